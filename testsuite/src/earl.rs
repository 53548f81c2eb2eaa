//! Results in the Evaluation and Report Language.

use hence_terms::text;

use crate::{Outcome, Status};

/// An EARL report in Turtle.
pub fn earl(outcomes: &[Outcome]) -> String {
    let mut report = format!(
        "@prefix doap: <http://usefulinc.com/ns/doap#> .\n@prefix earl: <http://www.w3.org/ns/earl#> .\n\n\
         _:hence a doap:Project, earl:Software, earl:TestSubject, earl:Assertor ;\n    doap:name \"hence\" ;\n    \
         doap:programming-language \"Rust\" ;\n    doap:release [ doap:revision \"{}\" ] .\n",
        env!("CARGO_PKG_VERSION")
    );
    for Outcome {
        test,
        status,
        reason,
        ..
    } in outcomes
    {
        let outcome = match status {
            Status::Passed => "passed",
            Status::Failed | Status::Excepted => "failed",
            Status::Broken => "untested",
            Status::Skipped => "inapplicable",
        };
        let test = oxrdf::NamedNodeRef::new(test).map_or_else(|_| "[]".into(), text::of);
        let info = if reason.is_empty() {
            String::new()
        } else {
            format!(" ; earl:info {}", text::quoted(reason))
        };
        report += &format!(
            "\n[] a earl:Assertion ;\n    earl:assertedBy _:hence ;\n    earl:subject _:hence ;\n    earl:test {test} ;\n    \
             earl:mode earl:automatic ;\n    earl:result [ a earl:TestResult ; earl:outcome earl:{outcome}{info} ] .\n"
        );
    }
    report
}
