//! The strongly connected components of a directed graph, by Tarjan's algorithm.

use hence_terms::Id;
use rustc_hash::FxHashMap;

const UNSEEN: u32 = u32::MAX;

/// For each number from 0, a list, and all of them in one array.
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            items: Vec::new(),
        }
    }
}

impl<T> Lists<T> {
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> &[T] {
        &self.items
            [self.starts[number as usize] as usize..self.starts[number as usize + 1] as usize]
    }
}

/// An edge never leads to a component of a higher number.
pub(crate) struct Components {
    pub(super) members: Lists<Id>,
    /// For each component, those that its edges lead to, from the highest number down. It is among
    /// them if it has a cycle.
    pub(super) successors: Lists<u32>,
    /// The component of each node.
    pub(super) numbers: FxHashMap<Id, u32>,
}

impl Components {
    /// Each edge is a source and a target.
    pub(crate) fn new(edges: impl Iterator<Item = [Id; 2]>) -> Self {
        let mut nodes = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut number = |node| {
            *numbers.entry(node).or_insert_with(|| {
                nodes.push(node);
                nodes.len() as u32 - 1
            })
        };
        let mut edges: Vec<[u32; 2]> = edges.map(|edge| edge.map(&mut number)).collect();
        edges.sort_unstable();
        let mut targets = Lists::default();
        let mut rest = &edges[..];
        for node in 0..nodes.len() as u32 {
            let (own, later) =
                rest.split_at(rest.iter().take_while(|edge| edge[0] == node).count());
            targets.push(own.iter().map(|edge| edge[1]));
            rest = later;
        }

        let mut components = Self {
            members: Lists::default(),
            successors: Lists::default(),
            numbers,
        };
        let mut component_of = vec![UNSEEN; nodes.len()];
        let mut successors = Vec::new();
        tarjan(&targets, |members| {
            for &member in members {
                component_of[member as usize] = components.members.len() as u32;
            }
            successors.extend(
                members
                    .iter()
                    .flat_map(|&member| targets.get(member))
                    .map(|&target| component_of[target as usize]),
            );
            successors.sort_unstable();
            successors.dedup();
            components.successors.push(successors.drain(..).rev());
            components
                .members
                .push(members.iter().map(|&member| nodes[member as usize]));
        });
        for number in components.numbers.values_mut() {
            *number = component_of[*number as usize];
        }
        components
    }

    /// The members of each component that has more than one.
    pub(crate) fn cycles(&self) -> impl Iterator<Item = &[Id]> {
        (0..self.members.len() as u32)
            .map(|number| self.members.get(number))
            .filter(|members| members.len() > 1)
    }

    pub(crate) fn are_together(&self, one: Id, other: Id) -> bool {
        self.numbers
            .get(&one)
            .is_some_and(|number| self.numbers.get(&other) == Some(number))
    }
}

/// A node that the search has entered and not left.
struct Visit {
    node: u32,
    /// Its position on the stack.
    position: u32,
    /// The lowest such position that it reaches.
    low: u32,
    edges_done: usize,
}

/// Gives `emit` each component, after all those that it leads to.
fn tarjan(targets: &Lists<u32>, mut emit: impl FnMut(&[u32])) {
    const DONE: u32 = UNSEEN - 1;
    let mut positions = vec![UNSEEN; targets.len()];
    let mut stack = Vec::new();
    let mut path: Vec<Visit> = Vec::new();
    for root in 0..targets.len() as u32 {
        let mut entering = (positions[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                let position = stack.len() as u32;
                positions[node as usize] = position;
                stack.push(node);
                path.push(Visit {
                    node,
                    position,
                    low: position,
                    edges_done: 0,
                });
            }
            let Some(visit) = path.last_mut() else { break };
            if let Some(&target) = targets.get(visit.node).get(visit.edges_done) {
                visit.edges_done += 1;
                match positions[target as usize] {
                    UNSEEN => entering = Some(target),
                    position => visit.low = visit.low.min(position),
                }
                continue;
            }
            let Visit { position, low, .. } = *visit;
            path.pop();
            if low == position {
                emit(&stack[position as usize..]);
                for member in stack.drain(position as usize..) {
                    positions[member as usize] = DONE;
                }
            } else if let Some(parent) = path.last_mut() {
                parent.low = parent.low.min(low);
            }
        }
    }
}
