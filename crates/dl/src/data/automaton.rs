//! Regular languages, as deterministic automata over ranges of characters.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::MANY;

/// The most states and edges that an automaton may have together.
pub(super) const MAX_SIZE: usize = 2_000_000;

/// An automaton would pass its limit.
#[derive(Debug)]
pub(super) struct TooLarge;

/// A step on the code points from `first` up to, but without, `end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge<T> {
    pub(super) first: u32,
    pub(super) end: u32,
    pub(super) target: T,
}

#[derive(Debug)]
pub(super) struct State<T> {
    pub(super) is_final: bool,
    /// Ascending and disjoint.
    pub(super) edges: Vec<Edge<T>>,
}

/// It starts in state 0. Each edge leads to a state from which a final one can be reached.
#[derive(Debug)]
pub(super) struct Automaton {
    states: Vec<State<u32>>,
    /// How many strings it accepts.
    pub(super) count: u64,
}

impl Automaton {
    /// The automaton of all that `expand` reaches from `start`.
    pub(super) fn explore<T: Clone + Eq + Hash>(
        start: T,
        limit: usize,
        mut expand: impl FnMut(&T) -> Result<State<T>, TooLarge>,
    ) -> Result<Self, TooLarge> {
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut keys = vec![start];
        let mut states = Vec::new();
        let mut size = 0_usize;
        while let Some(key) = keys.get(states.len()) {
            let State { is_final, edges } = expand(key)?;
            size += 1 + edges.len();
            if size > limit {
                return Err(TooLarge);
            }
            let edges = edges.into_iter().map(|Edge { first, end, target }| {
                let target = *numbers.entry(target).or_insert_with_key(|key| {
                    keys.push(key.clone());
                    keys.len() as u32 - 1
                });
                Edge { first, end, target }
            });
            let edges = edges.collect();
            states.push(State { is_final, edges });
        }
        trim(&mut states);
        let count = count(&states);
        Ok(Self { states, count })
    }

    pub(super) fn accepts(&self, string: &str) -> bool {
        let mut state = &self.states[0];
        for code in string.chars().map(u32::from) {
            let position = state.edges.partition_point(|edge| edge.end <= code);
            match state.edges.get(position) {
                Some(edge) if edge.first <= code => state = &self.states[edge.target as usize],
                _ => return false,
            }
        }
        state.is_final
    }

    pub(super) fn intersection(&self, other: &Self) -> Result<Self, TooLarge> {
        self.product(other, true, MAX_SIZE)
    }

    /// The strings that `other` does not accept. `self` must be small, as there is no limit.
    pub(super) fn difference(&self, other: &Self) -> Self {
        self.product(other, false, usize::MAX)
            .unwrap_or_else(|TooLarge| unreachable!("no size is above usize::MAX"))
    }

    /// The strings of `self` for which `other` gives the `verdict`.
    fn product(&self, other: &Self, verdict: bool, limit: usize) -> Result<Self, TooLarge> {
        Self::explore(
            (0, Some(0)),
            limit,
            |&(ours, theirs): &(u32, Option<u32>)| {
                let ours = &self.states[ours as usize];
                let theirs = theirs.map(|state| &other.states[state as usize]);
                let mut rest = theirs.map_or([].as_slice(), |state| &state.edges);
                let mut edges = Vec::new();
                for edge in &ours.edges {
                    let mut first = edge.first;
                    while first < edge.end {
                        rest = &rest[rest.partition_point(|next| next.end <= first)..];
                        let (end, paired) = match rest.first() {
                            Some(next) if next.first <= first => (next.end, Some(next.target)),
                            Some(next) => (next.first, None),
                            None => (edge.end, None),
                        };
                        let end = end.min(edge.end);
                        if paired.is_some() || !verdict {
                            let target = (edge.target, paired);
                            edges.push(Edge { first, end, target });
                        }
                        first = end;
                    }
                }
                let is_final =
                    ours.is_final && theirs.is_some_and(|state| state.is_final) == verdict;
                Ok(State { is_final, edges })
            },
        )
    }

    /// Visits each string, of which there must be few.
    pub(super) fn for_each_string(&self, mut visit: impl FnMut(&str)) {
        let mut pending = vec![(String::new(), 0)];
        while let Some((prefix, state)) = pending.pop() {
            let State { is_final, edges } = &self.states[state as usize];
            if *is_final {
                visit(&prefix);
            }
            for edge in edges {
                for next in (edge.first..edge.end).filter_map(char::from_u32) {
                    pending.push((format!("{prefix}{next}"), edge.target));
                }
            }
        }
    }
}

/// For each state, the source of each edge into it.
fn sources(states: &[State<u32>]) -> Vec<Vec<u32>> {
    let mut sources = vec![Vec::new(); states.len()];
    for (source, state) in (0..).zip(states) {
        for edge in &state.edges {
            sources[edge.target as usize].push(source);
        }
    }
    sources
}

/// Removes the edges into states from which no final one can be reached.
fn trim(states: &mut [State<u32>]) {
    let sources = sources(states);
    let mut is_live: Vec<bool> = states.iter().map(|state| state.is_final).collect();
    let mut pending: Vec<usize> = (0..states.len()).filter(|&state| is_live[state]).collect();
    while let Some(state) = pending.pop() {
        for &source in &sources[state] {
            if !std::mem::replace(&mut is_live[source as usize], true) {
                pending.push(source as usize);
            }
        }
    }
    for state in states {
        state.edges.retain(|edge| is_live[edge.target as usize]);
    }
}

/// Counts from the last states back. One that leads into a cycle is never reached, and keeps `MANY`.
fn count(states: &[State<u32>]) -> u64 {
    let sources = sources(states);
    let mut counts = vec![MANY; states.len()];
    let mut waiting: Vec<usize> = states.iter().map(|state| state.edges.len()).collect();
    let mut ready: Vec<usize> = (0..states.len())
        .filter(|&state| waiting[state] == 0)
        .collect();
    while let Some(state) = ready.pop() {
        let mut count = u64::from(states[state].is_final);
        for edge in &states[state].edges {
            let width = u64::from(edge.end - edge.first);
            count = count.saturating_add(counts[edge.target as usize].saturating_mul(width));
        }
        counts[state] = count;
        for &source in &sources[state] {
            waiting[source as usize] -= 1;
            if waiting[source as usize] == 0 {
                ready.push(source as usize);
            }
        }
    }
    counts[0]
}
