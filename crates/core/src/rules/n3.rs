//! Reads rules from N3, and refuses what the engine cannot run.

use hence_terms::vocabulary::{FALSE, FIRST_AUXILIARY, LIST, RELATIONS};
use hence_terms::{Dictionary, Id, text};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{BlankNode, GraphName, Literal, TermRef};
use oxttl::n3::{N3Quad, N3Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin::Test;
use super::computing::{Computing, computes};
use super::file::{RuleFile, Statement};
use super::list::{Index, List};
use super::pattern::{Atom, Slot};
use super::rule::{Author, Piece, Rule};
use crate::Error;

const IMPLIES: &str = "http://www.w3.org/2000/10/swap/log#implies";
const IMPLIED_BY: &str = "http://www.w3.org/2000/10/swap/log#isImpliedBy";
const NESTED: &str = "has a formula as a term, which hence does not support";

impl RuleFile {
    /// Checks the rules in `text`. `name` is for messages and proofs, and `base` resolves relative
    /// IRIs.
    pub fn new(name: &str, text: &str, base: Option<&str>) -> Result<Self, Error> {
        Self::checked(name, text, base, Author::User)
    }

    /// The same for the N3 that rules of another language have been translated into.
    pub fn translated(name: &str, text: &str) -> Result<Self, Error> {
        Self::checked(name, text, None, Author::Translator)
    }

    fn checked(name: &str, text: &str, base: Option<&str>, author: Author) -> Result<Self, Error> {
        let mut file = Self {
            name: name.into(),
            text: text.into(),
            base: base.map(Into::into),
            author,
            computing: Vec::new(),
        };
        let mut dictionary = Dictionary::default();
        let mut reader = Reader::new(&mut dictionary);
        reader.read(&file)?;
        file.computing = reader.computing;
        Ok(file)
    }
}

/// Reads files into rules whose terms are in one dictionary.
pub(super) struct Reader<'a> {
    dictionary: &'a mut Dictionary,
    internal: FxHashMap<String, Id>,
    /// By the number of the file, and the label there.
    blank_nodes: FxHashMap<(usize, BlankNode), Id>,
    files: usize,
    /// The rules that have been left out.
    computing: Vec<Computing>,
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
            computing: Vec::new(),
        }
    }

    pub(super) fn read(&mut self, file: &RuleFile) -> Result<Vec<Rule>, Error> {
        self.files += 1;
        let statements = file.statements()?;
        let mut formulas = Formulas::default();
        let mut top = Vec::new();
        let mut bodies = FxHashSet::default();
        let mut labels = FxHashMap::default();
        let mut comments = FxHashMap::default();
        for statement @ Statement { quad, .. } in &statements {
            if let GraphName::BlankNode(formula) = &quad.graph_name {
                formulas.entry(formula).or_default().push(quad);
                continue;
            }
            top.push(statement);
            if has(quad, IMPLIES) {
                bodies.insert(&quad.subject);
            } else if has(quad, rdfs::LABEL.as_str())
                && let N3Term::Literal(label) = &quad.object
            {
                labels.insert(&quad.subject, label.value());
            } else if has(quad, rdfs::COMMENT.as_str())
                && let N3Term::Literal(comment) = &quad.object
            {
                comments.insert(&quad.subject, comment.value());
            }
        }
        let name = match file.author {
            Author::Hence => file.name.trim_end_matches(".ttl").trim_end_matches(".n3"),
            Author::User | Author::Translator => &file.name,
        };
        let mut facts = Rule {
            name: name.into(),
            body: Vec::new(),
            tests: Vec::new(),
            head: Vec::new(),
            variables: 0,
            list: None,
            author: file.author,
            message: Vec::new(),
        };
        let mut rules = Vec::new();
        for &Statement { ref quad, line } in top {
            let mut scope = Scope {
                file,
                formulas: &formulas,
                variables: Vec::new(),
            };
            if has(quad, IMPLIES) {
                let label = labels.get(&quad.subject).copied();
                let name = label.map_or_else(|| format!("{}:{line}", file.name), Into::into);
                let subject = label.map_or("this rule".into(), |label| format!("rule \"{label}\""));
                let refusal = |cause| file.error(line, format!("{subject} {cause}"));
                let body = formula(&quad.subject, &formulas).map_err(refusal)?;
                let head =
                    Some(&quad.object).filter(|&head| *head != N3Term::Literal(false.into()));
                let head = head
                    .map(|head| formula(head, &formulas))
                    .transpose()
                    .map_err(refusal)?;
                if computes(file, body, head.unwrap_or_default()) {
                    let quads = body.iter().chain(head.unwrap_or_default());
                    check_flat(quads.copied(), &formulas).map_err(refusal)?;
                    let owned = |quads: &[&N3Quad]| quads.iter().copied().cloned().collect();
                    self.computing.push(Computing {
                        name,
                        subject: refusal(String::new()).to_string(),
                        body: owned(body),
                        head: head.map(owned),
                        comment: comments.get(&quad.subject).map(|&comment| comment.into()),
                    });
                    continue;
                }
                let mut rule = self.rule(body, head, name, &mut scope).map_err(refusal)?;
                if rule.head.iter().any(|atom| atom.predicate() == Some(FALSE))
                    && let Some(comment) = comments.get(&quad.subject)
                {
                    rule.message = message(comment, &scope.variables);
                }
                rules.push(rule);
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
        if !facts.head.is_empty() {
            rules.push(facts);
        }
        Ok(rules)
    }

    fn rule<'a>(
        &mut self,
        patterns: &[&'a N3Quad],
        conclusion: Option<&[&'a N3Quad]>,
        name: String,
        scope: &mut Scope<'a>,
    ) -> Result<Rule, String> {
        let mut body = Vec::new();
        let mut comparisons = Vec::new();
        for &quad in patterns {
            match built_in(quad, scope.file) {
                Some(name) => comparisons.push((name, quad)),
                None => body.push(self.atom(quad, Part::Body, scope)?),
            }
        }
        let mut tests = Vec::new();
        for (name, quad) in comparisons {
            let lacking = || {
                format!(
                    "uses {}, a built-in that hence lacks",
                    name.replace('#', ":")
                )
            };
            let mut test = Test::named(name).ok_or_else(lacking)?;
            test.operands = [
                self.slot(&quad.subject, Part::Head, scope)?,
                self.slot(&quad.object, Part::Head, scope)?,
            ];
            tests.push(test);
        }
        let list_atom = body
            .iter()
            .position(|atom| atom.predicate() == Some(LIST))
            .map(|at| body.remove(at));
        let mut head = Vec::new();
        if let Some(conclusion) = conclusion {
            // The two ends of a chain are named in the head alone.
            let part = if list_atom.is_some() {
                Part::Body
            } else {
                Part::Head
            };
            for quad in conclusion {
                head.push(self.atom(quad, part, scope)?);
            }
        } else {
            head.push(contradiction(&body));
        }
        let list = list_atom
            .map(|atom| self.list(atom, &scope.variables))
            .transpose()?;
        Ok(Rule {
            name,
            body,
            tests,
            head,
            variables: scope.variables.len(),
            list,
            author: scope.file.author,
            message: Vec::new(),
        })
    }

    /// The meaning of the `variables` of a rule that has this `hence:list` atom.
    fn list(&mut self, atom: Atom, variables: &[&N3Term]) -> Result<List, String> {
        let names: Vec<_> = variables.iter().map(ToString::to_string).collect();
        let mut indices = Vec::new();
        for (number, name) in names.iter().enumerate() {
            let (stem, suffix) = name.split_once('_').unwrap_or_default();
            let each = names.iter().position(|other| *other == format!("{stem}_i"));
            indices.push(match (suffix, each) {
                _ if atom.subject() == Slot::Variable(number) => Index::List,
                _ if atom.object() == Slot::Variable(number) => Index::Member,
                ("i", _) => Index::Each,
                ("next", Some(each)) => Index::Next(each),
                ("first", Some(each)) => Index::First(each),
                ("last", Some(each)) => Index::Last(each),
                _ => Index::Fixed,
            });
        }
        Ok(List {
            indices,
            first: self.intern(rdf::FIRST.into())?,
            rest: self.intern(rdf::REST.into())?,
            nil: self.intern(rdf::NIL.into())?,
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
        Ok(Atom([
            self.slot(&quad.subject, part, scope)?,
            self.slot(&quad.predicate, part, scope)?,
            self.slot(&quad.object, part, scope)?,
        ]))
    }

    fn slot<'a>(
        &mut self,
        term: &'a N3Term,
        part: Part,
        scope: &mut Scope<'a>,
    ) -> Result<Slot, String> {
        let id = match term {
            N3Term::BlankNode(node) if scope.formulas.contains_key(node) => {
                return Err(NESTED.into());
            }
            N3Term::BlankNode(node) if part == Part::Fact => self.blank_node(node)?,
            N3Term::Variable(_) | N3Term::BlankNode(_) => return variable(term, part, scope),
            N3Term::NamedNode(iri) => match iri.as_str().strip_prefix(hence_rules::NAMESPACE) {
                Some(name) if scope.file.author == Author::Hence => self.internal(name),
                _ => self.intern(iri.into())?,
            },
            N3Term::Literal(literal) => self.intern(literal.into())?,
            N3Term::Triple(_) => {
                return Err("has a triple term, which hence does not support in rules".into());
            }
        };
        Ok(Slot::Term(id))
    }

    fn intern(&mut self, term: TermRef<'_>) -> Result<Id, String> {
        self.dictionary
            .intern(&text::of(term))
            .map_err(|error| error.to_string())
    }

    fn internal(&mut self, name: &str) -> Id {
        let next = Id(FIRST_AUXILIARY.0 + (self.internal.len() - RELATIONS.len()) as u32);
        *self.internal.entry(name.to_owned()).or_insert(next)
    }

    fn blank_node(&mut self, node: &BlankNode) -> Result<Id, String> {
        let key = (self.files, node.clone());
        if let Some(&id) = self.blank_nodes.get(&key) {
            return Ok(id);
        }
        let label = BlankNode::new_unchecked(format!("r_{}", self.blank_nodes.len()));
        let id = self.intern(label.as_ref().into())?;
        self.blank_nodes.insert(key, id);
        Ok(id)
    }
}

/// The statements of the formula that `term` stands for.
fn formula<'f, 'a>(term: &N3Term, formulas: &'f Formulas<'a>) -> Result<&'f [&'a N3Quad], String> {
    match term {
        N3Term::BlankNode(node) => Ok(formulas.get(node).map_or(&[][..], Vec::as_slice)),
        N3Term::Literal(literal) if *literal == Literal::from(true) => Ok(&[]),
        other => Err(format!("has {other} where a formula in braces belongs")),
    }
}

/// Fails if one of `quads` has a formula as a term.
fn check_flat<'a>(
    mut quads: impl Iterator<Item = &'a N3Quad>,
    formulas: &Formulas<'_>,
) -> Result<(), String> {
    let is_formula =
        |term: &N3Term| matches!(term, N3Term::BlankNode(node) if formulas.contains_key(node));
    if let Some(quad) = quads.find(|quad| is_formula(&quad.subject) || is_formula(&quad.object)) {
        return Err(match Computing::built_in(quad) {
            Some(name) => format!(
                "uses {}, a built-in that hence lacks",
                name.replace('#', ":")
            ),
            None => NESTED.into(),
        });
    }
    Ok(())
}

fn has(quad: &N3Quad, predicate: &str) -> bool {
    matches!(&quad.predicate, N3Term::NamedNode(iri) if iri.as_str() == predicate)
}

/// The head of a rule that derives false. Two of the variables tell one clash from another: the
/// last ones, which name the data.
fn contradiction(body: &[Atom]) -> Atom {
    let nodes = body
        .iter()
        .rev()
        .flat_map(|atom| [atom.subject(), atom.object()]);
    let mut culprits = nodes.filter(|slot| slot.is_variable());
    let mut next = || culprits.next().unwrap_or(Slot::Term(FALSE));
    Atom::new(next(), FALSE, next())
}

/// Cuts a comment at each `?name` that is one of `variables`, and puts it on one line.
fn message(comment: &str, variables: &[&N3Term]) -> Vec<Piece> {
    let line = comment.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut pieces = Vec::new();
    let mut done = 0;
    for (at, _) in line.match_indices('?') {
        let mut words = line[at + 1..].split(|c: char| !c.is_alphanumeric() && c != '_');
        let name = words.next().unwrap_or_default();
        let number = variables
            .iter()
            .position(|term| matches!(term, N3Term::Variable(known) if known.as_str() == name));
        if let Some(number) = number {
            pieces.push(Piece::Text(line[done..at].into()));
            pieces.push(Piece::Variable(number));
            done = at + 1 + name.len();
        }
    }
    if done < line.len() {
        pieces.push(Piece::Text(line[done..].into()));
    }
    pieces
}

/// Only the patterns of a body bind variables. There, a blank node is a variable too.
fn variable<'a>(term: &'a N3Term, part: Part, scope: &mut Scope<'a>) -> Result<Slot, String> {
    if let Some(number) = scope.variables.iter().position(|known| *known == term) {
        return Ok(Slot::Variable(number));
    }
    match (part, term) {
        (Part::Body, _) => scope.variables.push(term),
        (Part::Fact, _) => return Err(format!("has the variable {term} outside a rule")),
        _ => return Err(format!("uses {term}, which no pattern of its body binds")),
    }
    Ok(Slot::Variable(scope.variables.len() - 1))
}

/// The name of the built-in that is the predicate of `quad`.
fn built_in<'a>(quad: &'a N3Quad, file: &RuleFile) -> Option<&'a str> {
    if let N3Term::NamedNode(iri) = &quad.predicate
        && let Some(name) = iri.as_str().strip_prefix(hence_rules::NAMESPACE)
    {
        return (file.author != Author::User && Test::named(name).is_some()).then_some(name);
    }
    Computing::built_in(quad)
}
