//! From a regular expression to an automaton, by Thompson's and the subset construction.
//!
//! The engines of the `regex` family work on bytes, where a class such as `\w` takes hundreds of
//! states. So only their parser is used.

use std::rc::Rc;
use std::sync::Arc;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::automaton::{Automaton, Edge, MAX_SIZE, State, TooLarge};

/// The most nodes that the subset construction may visit.
const MAX_STEPS: usize = 10 * MAX_SIZE;

/// Why a pattern gives no automaton.
#[derive(Debug)]
pub(super) enum Refusal {
    Invalid,
    TooLarge,
}

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

/// The automaton of a pattern that is a part of this program.
pub(super) fn built_in(pattern: &str) -> Arc<Automaton> {
    Arc::new(compile(pattern).expect("a built-in pattern is valid and small"))
}

/// The automaton of the strings that match `pattern` as a whole. The syntax is that of `regex`.
pub(super) fn compile(pattern: &str) -> Result<Automaton, Refusal> {
    let expression = regex_syntax::parse(pattern).map_err(|_| Refusal::Invalid)?;
    let mut nodes = Nodes {
        nodes: vec![Node::Accept],
        steps: 0,
    };
    let start = nodes.add(&expression, ACCEPT)?;
    let start = nodes.closure(vec![start])?;
    Ok(Automaton::explore(start, MAX_SIZE, |set| {
        nodes.expand(set)
    })?)
}

/// A state of the nondeterministic automaton.
enum Node<'a> {
    Accept,
    Character(char, u32),
    Class(&'a regex_syntax::hir::ClassUnicode, u32),
    Choice(Vec<u32>),
}

const ACCEPT: u32 = 0;

struct Nodes<'a> {
    nodes: Vec<Node<'a>>,
    steps: usize,
}

impl<'a> Nodes<'a> {
    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.steps += steps;
        if self.steps > MAX_STEPS || self.nodes.len() > MAX_SIZE {
            return Err(TooLarge);
        }
        Ok(())
    }

    fn push(&mut self, node: Node<'a>) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The node that matches `expression` and goes on at `next`. The parser bounds the depth.
    fn add(&mut self, expression: &'a Hir, mut next: u32) -> Result<u32, Refusal> {
        self.spend(1)?;
        Ok(match expression.kind() {
            HirKind::Empty => next,
            HirKind::Literal(literal) => {
                let text = str::from_utf8(&literal.0).map_err(|_| Refusal::Invalid)?;
                for character in text.chars().rev() {
                    next = self.push(Node::Character(character, next));
                }
                next
            }
            HirKind::Class(Class::Unicode(class)) => self.push(Node::Class(class, next)),
            HirKind::Class(class) if class.is_empty() => self.push(Node::Choice(Vec::new())),
            HirKind::Class(_) | HirKind::Look(_) => return Err(Refusal::Invalid),
            HirKind::Capture(group) => self.add(&group.sub, next)?,
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.add(part, next)?;
                }
                next
            }
            HirKind::Alternation(branches) => {
                let starts = branches.iter().map(|branch| self.add(branch, next));
                let starts = starts.collect::<Result<_, _>>()?;
                self.push(Node::Choice(starts))
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next)?,
        })
    }

    fn repeat(&mut self, repetition: &'a Repetition, next: u32) -> Result<u32, Refusal> {
        let Repetition { min, max, sub, .. } = repetition;
        let mut start = next;
        if let Some(max) = max {
            for _ in *min..*max {
                let once_more = self.add(sub, start)?;
                start = self.push(Node::Choice(vec![once_more, next]));
            }
        } else {
            start = self.push(Node::Choice(Vec::new()));
            let once_more = self.add(sub, start)?;
            self.nodes[start as usize] = Node::Choice(vec![once_more, next]);
        }
        for _ in 0..*min {
            start = self.add(sub, start)?;
        }
        Ok(start)
    }

    /// The sorted nodes, but for choices, that `pending` reach without a character.
    fn closure(&mut self, mut pending: Vec<u32>) -> Result<Rc<[u32]>, TooLarge> {
        let mut seen = FxHashSet::default();
        let mut set = Vec::new();
        while let Some(node) = pending.pop() {
            self.spend(1)?;
            if seen.insert(node) {
                match &self.nodes[node as usize] {
                    Node::Choice(branches) => pending.extend(branches),
                    _ => set.push(node),
                }
            }
        }
        set.sort_unstable();
        Ok(set.into())
    }

    fn expand(&mut self, set: &[u32]) -> Result<State<Rc<[u32]>>, TooLarge> {
        let edge = |first: char, last: char, target| Edge {
            first: first.into(),
            end: u32::from(last) + 1,
            target,
        };
        let mut steps = Vec::new();
        for &node in set {
            let before = steps.len();
            match self.nodes[node as usize] {
                Node::Character(character, next) => steps.push(edge(character, character, next)),
                Node::Class(class, next) => {
                    steps.extend(
                        class
                            .iter()
                            .map(|range| edge(range.start(), range.end(), next)),
                    );
                }
                Node::Accept | Node::Choice(_) => {}
            }
            self.spend(steps.len() - before)?;
        }
        let mut bounds: Vec<u32> = steps
            .iter()
            .flat_map(|step| [step.first, step.end])
            .collect();
        bounds.sort_unstable();
        bounds.dedup();
        // The nodes that the characters between each two bounds lead to.
        let mut targets = vec![Vec::new(); bounds.len()];
        for step in steps {
            let [first, end] =
                [step.first, step.end].map(|at| bounds.partition_point(|&bound| bound < at));
            self.spend(end - first)?;
            for targets in &mut targets[first..end] {
                targets.push(step.target);
            }
        }
        let mut closures = FxHashMap::default();
        let mut edges = Vec::new();
        for (range, nodes) in bounds.windows(2).zip(&targets) {
            if nodes.is_empty() {
                continue;
            } else if !closures.contains_key(nodes) {
                closures.insert(nodes, self.closure(nodes.clone())?);
            }
            edges.push(Edge {
                first: range[0],
                end: range[1],
                target: Rc::clone(&closures[nodes]),
            });
        }
        Ok(State {
            is_final: set.first() == Some(&ACCEPT),
            edges,
        })
    }
}
