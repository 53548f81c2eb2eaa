//! The legal triples of the closure, subject by subject, in blocks that threads can take apart.

use hence_terms::{Id, Quad};
use rustc_hash::FxHashMap;

use super::concluded::is_hidden;
use super::members::Members;
use super::reader::{About, Block, Digraphs, Packed, Reader};
use super::state::Closure;

/// A triple without its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// The predicate.
    pub predicate: Id,
    /// The object.
    pub object: Id,
    /// Whether the input has the triple.
    pub is_asserted: bool,
}

/// The groups of equal terms in arrays, for a pass that asks about every term.
#[derive(Default)]
struct Groups {
    /// By the index of a term: where its group in the default graph starts in `terms`, or 0.
    in_default: Vec<u32>,
    /// The same for the other graphs, by graph and term.
    in_named: FxHashMap<[Id; 2], u32>,
    /// For each group the number of its members, its leader, and then all members.
    terms: Vec<Id>,
}

#[derive(Clone, Copy)]
struct Group<'a> {
    leader: Id,
    members: &'a [Id],
}

impl Groups {
    fn new(closure: &Closure) -> Self {
        let mut groups = Self::default();
        let entries: Vec<_> = closure.aliases.members.range(&[]).collect();

        for group in
            entries.chunk_by(|one, other| [one.graph, one.subject] == [other.graph, other.subject])
        {
            groups.terms.push(Id(group.len() as u32));
            let start = groups.terms.len() as u32;
            groups.terms.push(group[0].subject);
            groups.terms.extend(group.iter().map(|entry| entry.object));
            for entry in group {
                if entry.graph == Id::NONE {
                    groups
                        .in_default
                        .resize(groups.in_default.len().max(entry.object.index() + 1), 0);
                    groups.in_default[entry.object.index()] = start;
                } else {
                    groups.in_named.insert([entry.graph, entry.object], start);
                }
            }
        }
        groups
    }

    #[inline]
    fn of(&self, graph: Id, term: Id) -> Option<Group<'_>> {
        let start = if graph == Id::NONE {
            self.in_default.get(term.index())
        } else {
            self.in_named.get(&[graph, term])
        };
        let start = *start.filter(|&&start| start > 0)? as usize;
        let len = self.terms[start - 1].0 as usize;
        Some(Group {
            leader: self.terms[start],
            members: &self.terms[start + 1..=start + len],
        })
    }
}

/// A pass over the closure.
pub struct Scan<'a> {
    closure: &'a Closure,
    digraphs: Digraphs,
    groups: Groups,
    members: Members,
}

impl<'a> Scan<'a> {
    pub(super) fn new(closure: &'a Closure) -> Self {
        let digraphs = Digraphs::new(closure, closure.tables.keys().copied());
        Self {
            closure,
            members: Members::new(closure, &digraphs),
            digraphs,
            groups: Groups::new(closure),
        }
    }

    /// Blocks that cover the closure.
    pub fn blocks(&self) -> Vec<Block> {
        Block::covering(self.closure)
    }

    /// Calls `visit` with each graph and subject of `block`, and the sorted, distinct statements
    /// about it. Equal subjects come together, in the block of their leader.
    pub fn visit(&self, block: Block, mut visit: impl FnMut(Id, Id, &[Statement])) {
        let mut reader = Reader::new(self.closure, &self.digraphs, block);
        let mut about = About::default();
        let mut statements = Vec::new();
        // Where the asserted statements of each subject end.
        let mut ends = Vec::new();
        while let Some([graph, node]) = reader.peek() {
            if !node.is_resource() && !node.is_internal() || is_hidden(graph) {
                // The rest of a graph that is not hidden is literals and triple terms.
                reader.skip_past(&[graph]);
                continue;
            }
            let group = self.groups.of(graph, node);
            if group.is_some_and(|group| group.leader != node) {
                reader.skip_past(&[graph, node]);
                continue;
            }
            let subjects = group.map_or(std::slice::from_ref(&node), |group| group.members);
            for &subject in subjects {
                if subject == node {
                    reader.gather(graph, node, &mut about);
                } else if !self.members.gather(graph, subject, &mut about) {
                    Reader::new(
                        self.closure,
                        &self.digraphs,
                        Block::of_subject(graph, subject),
                    )
                    .gather(graph, subject, &mut about);
                }
                ends.push(about.asserted.len());
            }
            self.finish(graph, node, &mut about.all);
            let mut start = 0;
            for (&subject, end) in subjects.iter().zip(ends.drain(..)) {
                if subject.is_resource() && !about.all.is_empty() {
                    mark_asserted(&about.all, &about.asserted[start..end], &mut statements);
                    if !self.closure.concluded.only.is_empty() {
                        self.mark_concluded(graph, subject, &mut statements);
                    }
                    visit(graph, subject, &statements);
                }
                start = end;
            }
            about.all.clear();
            about.asserted.clear();
        }
    }

    fn mark_concluded(&self, graph: Id, subject: Id, statements: &mut [Statement]) {
        for statement in statements
            .iter_mut()
            .filter(|statement| statement.is_asserted)
        {
            let quad = Quad::new(graph, [subject, statement.predicate, statement.object]);
            statement.is_asserted = !self.closure.is_only_concluded(quad);
        }
    }

    /// Leaves the legal statements about `leader` that belong to this process, in order, each once,
    /// and with all names of their objects.
    #[inline]
    fn finish(&self, graph: Id, leader: Id, all: &mut Vec<Packed>) {
        let mut has_groups = false;
        if !self.groups.terms.is_empty() {
            for packed in all.iter_mut() {
                if let Some(group) = self.groups.of(graph, packed.object()) {
                    *packed = Packed::new(packed.predicate(), group.leader);
                    has_groups = true;
                }
            }
        }
        all.sort_unstable();
        let mut last = None;
        all.retain(|&packed| {
            let quad = Quad::new(graph, [leader, packed.predicate(), packed.object()]);
            last.replace(packed) != Some(packed)
                && quad.is_legal()
                && self.closure.share.is_home(quad)
        });
        if has_groups {
            for at in 0..all.len() {
                let packed = all[at];
                if let Some(group) = self.groups.of(graph, packed.object()) {
                    let others = group
                        .members
                        .iter()
                        .filter(|&&member| member != group.leader);
                    all.extend(others.map(|&member| Packed::new(packed.predicate(), member)));
                }
            }
            all.sort_unstable();
        }
    }
}

/// Both lists are in order.
#[inline]
fn mark_asserted(all: &[Packed], mut asserted: &[Packed], statements: &mut Vec<Statement>) {
    statements.clear();
    for &packed in all {
        while let [first, rest @ ..] = asserted
            && *first < packed
        {
            asserted = rest;
        }
        statements.push(Statement {
            predicate: packed.predicate(),
            object: packed.object(),
            is_asserted: asserted.first() == Some(&packed),
        });
    }
}
