//! Reads rules from N3, and refuses what the engine cannot run.

use hence_terms::vocabulary::{FALSE, FIRST_AUXILIARY, RELATIONS};
use hence_terms::{Dictionary, Id, text};
use oxrdf::{BlankNode, GraphName, Literal, TermRef};
use oxttl::n3::{N3Parser, N3Quad, N3Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Rule, Slot, Test, builtin};
use crate::Error;

const IMPLIES: &str = "http://www.w3.org/2000/10/swap/log#implies";
const IMPLIED_BY: &str = "http://www.w3.org/2000/10/swap/log#isImpliedBy";

/// A file of forward rules in N3, with facts beside them.
#[derive(Clone, Debug)]
pub struct RuleFile {
    name: String,
    text: String,
    base: Option<String>,
    /// Only hence's own files can name internal terms.
    is_embedded: bool,
}

impl RuleFile {
    /// Checks the rules in `text`. `name` is for messages and proofs, and `base` resolves relative IRIs.
    pub fn new(name: &str, text: &str, base: Option<&str>) -> Result<Self, Error> {
        let file = Self {
            name: name.into(),
            text: text.into(),
            base: base.map(Into::into),
            is_embedded: false,
        };
        Reader::new(&mut Dictionary::default()).read(&file)?;
        Ok(file)
    }

    pub(super) fn embedded(file: hence_rules::File) -> Self {
        Self {
            name: file.name.into(),
            text: file.text.into(),
            base: None,
            is_embedded: true,
        }
    }

    /// The N3 text.
    pub fn text(&self) -> &str {
        &self.text
    }

    fn error(&self, line: u64, message: impl ToString) -> Error {
        Error::Rule {
            file: self.name.clone(),
            line,
            message: message.to_string(),
        }
    }

    /// Each statement, with the line on which it is complete.
    fn statements(&self) -> Result<Vec<(N3Quad, u64)>, Error> {
        let mut parser = N3Parser::new();
        if let Some(base) = &self.base {
            parser = parser
                .with_base_iri(base)
                .map_err(|error| self.error(1, error))?;
        }
        let (mut parser, mut statements) = (parser.low_level(), Vec::new());
        let mut lines = self
            .text
            .trim_start_matches('\u{FEFF}')
            .split_inclusive('\n')
            .zip(1..)
            .peekable();
        while let Some((text, line)) = lines.next() {
            parser.extend_from_slice(text.as_bytes());
            if lines.peek().is_none() {
                parser.end();
            }
            while let Some(statement) = parser.parse_next() {
                let statement =
                    statement.map_err(|e| self.error(e.location().start.line + 1, e.message()))?;
                statements.push((statement, line));
            }
        }
        Ok(statements)
    }
}

/// Reads files into rules whose terms are in one dictionary.
pub(super) struct Reader<'a> {
    dictionary: &'a mut Dictionary,
    internal: FxHashMap<String, Id>,
    blank_nodes: FxHashMap<(usize, BlankNode), Id>,
    files: usize,
}

/// The formulas of a file, by the blank node that stands for each.
type Formulas<'a> = FxHashMap<&'a BlankNode, Vec<&'a N3Quad>>;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Body,
    Head,
    Fact,
}

/// What is known while one rule is read.
struct Scope<'a> {
    file: &'a RuleFile,
    formulas: &'a Formulas<'a>,
    variables: Vec<&'a N3Term>,
}

impl<'d> Reader<'d> {
    pub(super) fn new(dictionary: &'d mut Dictionary) -> Self {
        let internal = RELATIONS
            .iter()
            .map(|&(name, id)| (name.to_owned(), id))
            .collect();
        Self {
            dictionary,
            internal,
            blank_nodes: FxHashMap::default(),
            files: 0,
        }
    }

    pub(super) fn read(&mut self, file: &RuleFile) -> Result<Vec<Rule>, Error> {
        self.files += 1;
        let statements = file.statements()?;
        let (mut formulas, mut top) = (Formulas::default(), Vec::new());
        for (quad, line) in &statements {
            match &quad.graph_name {
                GraphName::BlankNode(formula) => formulas.entry(formula).or_default().push(quad),
                _ => top.push((quad, *line)),
            }
        }
        let has = |quad: &N3Quad, iri: &str| matches!(&quad.predicate, N3Term::NamedNode(p) if p.as_str() == iri);
        let bodies: FxHashSet<_> = top
            .iter()
            .filter(|(q, _)| has(q, IMPLIES))
            .map(|(q, _)| &q.subject)
            .collect();
        let is_label = |quad: &N3Quad| has(quad, oxrdf::vocab::rdfs::LABEL.as_str());
        let labels: FxHashMap<_, _> = top
            .iter()
            .filter(|(q, _)| is_label(q))
            .map(|(q, _)| (&q.subject, &q.object))
            .collect();
        let stem = file.name.trim_end_matches(".ttl").trim_end_matches(".n3");
        let name = if file.is_embedded { stem } else { &file.name };
        let mut facts = Rule {
            name: name.into(),
            body: vec![],
            tests: vec![],
            head: vec![],
            variables: 0,
        };
        let mut rules = Vec::new();
        for (quad, line) in top {
            let mut scope = Scope {
                file,
                formulas: &formulas,
                variables: Vec::new(),
            };
            if has(quad, IMPLIES) {
                let label = match labels.get(&quad.subject) {
                    Some(N3Term::Literal(label)) => Some(label.value()),
                    _ => None,
                };
                let name = label.map_or_else(|| format!("{}:{line}", file.name), Into::into);
                let refusal = |cause| match label {
                    Some(label) => file.error(line, format!("rule \"{label}\" {cause}")),
                    None => file.error(line, format!("this rule {cause}")),
                };
                rules.push(self.rule(quad, name, &mut scope).map_err(refusal)?);
            } else if has(quad, IMPLIED_BY) {
                return Err(file.error(
                    line,
                    "this rule has log:isImpliedBy; write it forward, with =>",
                ));
            } else if !bodies.contains(&quad.subject) {
                let fact = self.atom(quad, Part::Fact, &mut scope);
                facts
                    .head
                    .push(fact.map_err(|cause| file.error(line, format!("this fact {cause}")))?);
            }
        }
        rules.extend((!facts.head.is_empty()).then_some(facts));
        Ok(rules)
    }

    fn rule<'a>(
        &mut self,
        quad: &'a N3Quad,
        name: String,
        scope: &mut Scope<'a>,
    ) -> Result<Rule, String> {
        let formulas = scope.formulas;
        let formula = |term: &N3Term| match term {
            N3Term::BlankNode(node) => Ok(formulas.get(node).map_or(&[][..], Vec::as_slice)),
            N3Term::Literal(literal) if *literal == Literal::from(true) => Ok(&[][..]),
            other => Err(format!("has {other} where a formula in braces belongs")),
        };
        let (mut body, mut tests) = (Vec::new(), Vec::new());
        let (comparisons, patterns): (Vec<&N3Quad>, Vec<_>) = formula(&quad.subject)?
            .iter()
            .partition(|quad| built_in(quad, scope.file).is_some());
        for quad in patterns {
            body.push(self.atom(quad, Part::Body, scope)?);
        }
        for quad in comparisons {
            let name = built_in(quad, scope.file).unwrap_or_default();
            let test = |operands| match name {
                "differentValue" => Some(Test::different_values(operands)),
                _ => Test::named(name, operands),
            };
            let lacking = || {
                format!(
                    "uses {}, a built-in that hence lacks",
                    name.replace('#', ":")
                )
            };
            test([Slot::Term(Id::NONE); 2]).ok_or_else(lacking)?;
            tests.extend(test([
                self.slot(&quad.subject, Part::Head, scope)?,
                self.slot(&quad.object, Part::Head, scope)?,
            ]));
        }
        let head = if quad.object == N3Term::Literal(false.into()) {
            // Two of the variables tell one clash from another. The last ones name the data.
            let last = body
                .iter()
                .rev()
                .flat_map(|atom| [atom.0[0], atom.0[2]])
                .filter(|slot| slot.is_variable());
            let mut culprits = last.chain([Slot::Term(FALSE); 2]);
            let mut next = || culprits.next().unwrap_or(Slot::Term(FALSE));
            vec![Atom([next(), Slot::Term(FALSE), next()])]
        } else {
            let atoms = formula(&quad.object)?
                .iter()
                .map(|quad| self.atom(quad, Part::Head, scope));
            atoms.collect::<Result<_, _>>()?
        };
        Ok(Rule {
            name,
            body,
            tests,
            head,
            variables: scope.variables.len(),
        })
    }

    fn atom<'a>(
        &mut self,
        quad: &'a N3Quad,
        part: Part,
        scope: &mut Scope<'a>,
    ) -> Result<Atom, String> {
        if let Some(name) = built_in(quad, scope.file) {
            return Err(format!(
                "states the built-in {}, which can only be tested",
                name.replace('#', ":")
            ));
        }
        let [subject, predicate] = [
            self.slot(&quad.subject, part, scope)?,
            self.slot(&quad.predicate, part, scope)?,
        ];
        Ok(Atom([
            subject,
            predicate,
            self.slot(&quad.object, part, scope)?,
        ]))
    }

    fn slot<'a>(
        &mut self,
        term: &'a N3Term,
        part: Part,
        scope: &mut Scope<'a>,
    ) -> Result<Slot, String> {
        let constant: TermRef<'_> = match term {
            N3Term::BlankNode(node) if scope.formulas.contains_key(node) => {
                return Err("has a formula as a term, which hence does not support".into());
            }
            N3Term::BlankNode(node) if part == Part::Fact => {
                return self.blank_node(node).map(Slot::Term);
            }
            N3Term::Variable(name) if scope.file.is_embedded && name.as_str().contains('_') => {
                let (family, cell) = name.as_str().split_once('_').unwrap_or_default();
                let number = scope
                    .variables
                    .iter()
                    .position(|known| matches!(known, N3Term::Variable(v) if v.as_str() == cell));
                return number
                    .map(|number| Slot::Relation(number, family == "key"))
                    .ok_or_else(|| format!("has {term} before ?{cell}"));
            }
            N3Term::Variable(_) | N3Term::BlankNode(_) => return variable(term, part, scope),
            N3Term::NamedNode(iri) => match iri.as_str().strip_prefix(hence_rules::NAMESPACE) {
                Some(name) if scope.file.is_embedded => return Ok(Slot::Term(self.internal(name))),
                _ => iri.into(),
            },
            N3Term::Literal(literal) => literal.into(),
            N3Term::Triple(_) => {
                return Err("has a triple term, which hence does not support in rules".into());
            }
        };
        self.dictionary
            .intern(&text::of(constant))
            .map(Slot::Term)
            .map_err(|error| error.to_string())
    }

    fn internal(&mut self, name: &str) -> Id {
        let next = Id(FIRST_AUXILIARY.0 + (self.internal.len() - RELATIONS.len()) as u32);
        *self.internal.entry(name.to_owned()).or_insert(next)
    }

    fn blank_node(&mut self, node: &BlankNode) -> Result<Id, String> {
        let label = format!("_:r_{}", self.blank_nodes.len());
        let key = (self.files, node.clone());
        if let Some(&id) = self.blank_nodes.get(&key) {
            return Ok(id);
        }
        let id = self
            .dictionary
            .intern(&label)
            .map_err(|error| error.to_string())?;
        Ok(*self.blank_nodes.entry(key).or_insert(id))
    }
}

/// Only the patterns of a body bind variables. There, a blank node is a variable too.
fn variable<'a>(term: &'a N3Term, part: Part, scope: &mut Scope<'a>) -> Result<Slot, String> {
    if let Some(number) = scope.variables.iter().position(|known| *known == term) {
        return Ok(Slot::Variable(number));
    }
    match (part, term) {
        (Part::Body, _) => scope.variables.push(term),
        (Part::Fact, _) => return Err(format!("has the variable {term} outside a rule")),
        (_, N3Term::Variable(_)) => {
            return Err(format!("uses {term}, which no pattern of its body binds"));
        }
        _ => {
            return Err(
                "has a blank node or a list in its head or in a built-in; hence makes no new nodes"
                    .into(),
            );
        }
    }
    Ok(Slot::Variable(scope.variables.len() - 1))
}

/// The name of the built-in that is the predicate of `quad`.
fn built_in<'a>(quad: &'a N3Quad, file: &RuleFile) -> Option<&'a str> {
    const FAMILIES: [&str; 9] = [
        "log#", "math#", "string#", "list#", "time#", "crypto#", "graph#", "os#", "set#",
    ];
    const FOREIGN: [&str; 3] = [
        "http://eulersharp.sourceforge.net/2003/03swap/",
        "http://www.w3.org/2007/rif-builtin-function#",
        "http://www.w3.org/2007/rif-builtin-predicate#",
    ];
    let N3Term::NamedNode(iri) = &quad.predicate else {
        return None;
    };
    let iri = iri.as_str();
    let own = iri
        .strip_prefix(hence_rules::NAMESPACE)
        .filter(|name| file.is_embedded && *name == "differentValue");
    let standard = iri
        .strip_prefix(builtin::NAMESPACE)
        .filter(|name| FAMILIES.iter().any(|f| name.starts_with(f)));
    own.or(standard).or_else(|| {
        FOREIGN
            .iter()
            .any(|namespace| iri.starts_with(namespace))
            .then_some(iri)
    })
}
