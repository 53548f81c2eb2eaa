//! Results in the Evaluation and Report Language.

use hence_terms::text;

use crate::{Outcome, Status};

/// An EARL report in Turtle.
pub fn earl(outcomes: &[Outcome]) -> String {
    let mut report = format!(
        r#"@prefix doap: <http://usefulinc.com/ns/doap#> .
@prefix earl: <http://www.w3.org/ns/earl#> .

_:hence a doap:Project, earl:Software, earl:TestSubject, earl:Assertor ;
    doap:name "hence" ;
    doap:programming-language "Rust" ;
    doap:release [ doap:revision "{}" ] .
"#,
        env!("CARGO_PKG_VERSION")
    );
    for outcome in outcomes {
        report += &assertion(outcome);
    }
    report
}

fn assertion(outcome: &Outcome) -> String {
    let result = match outcome.status {
        Status::Passed => "passed",
        Status::Failed | Status::Excepted => "failed",
        Status::Undecided => "cantTell",
        Status::Broken => "untested",
        Status::Skipped => "inapplicable",
    };
    let test = match oxrdf::NamedNodeRef::new(&outcome.test) {
        Ok(iri) => text::of(iri),
        Err(_) => "[]".into(),
    };
    let info = if outcome.reason.is_empty() {
        String::new()
    } else {
        format!(" ; earl:info {}", text::quoted(&outcome.reason))
    };
    format!(
        "
[] a earl:Assertion ;
    earl:assertedBy _:hence ;
    earl:subject _:hence ;
    earl:test {test} ;
    earl:mode earl:automatic ;
    earl:result [ a earl:TestResult ; earl:outcome earl:{result}{info} ] .
"
    )
}
