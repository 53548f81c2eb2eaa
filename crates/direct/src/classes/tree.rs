//! The hierarchy as indented text.

use std::io::{self, Write};

use hence_terms::Id;
use hence_terms::vocabulary::{NOTHING, THING};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Hierarchy, Links};

/// A set of equivalent classes.
#[derive(Default)]
struct Node {
    names: Vec<String>,
    /// The leaders of the sets right below it.
    children: Vec<Id>,
    individuals: Vec<String>,
}

impl Hierarchy {
    /// Writes each class below its direct superclasses, and each individual, after a dash, below its
    /// most specific classes. What is below a class is written only the first time.
    pub fn write_tree(&self, out: &mut dyn Write) -> io::Result<()> {
        let nodes = self.nodes();
        let mut shown = FxHashSet::default();
        let mut open = vec![(NOTHING, 0), (THING, 0)];
        while let Some((leader, indent)) = open.pop() {
            let node = &nodes[&leader];
            let is_leaf = node.children.is_empty() && node.individuals.is_empty();
            if leader == NOTHING && is_leaf {
                continue;
            }
            write!(out, "{:indent$}{}", "", node.names.join(" = "))?;
            if !shown.insert(leader) && !is_leaf {
                writeln!(out, " (see above)")?;
                continue;
            }
            writeln!(out)?;
            for individual in &node.individuals {
                writeln!(out, "{:indent$}  - {individual}", "")?;
            }
            let mut children = node.children.clone();
            children.sort_by_cached_key(|child| order(&nodes[child].names[0]));
            open.extend(children.into_iter().rev().map(|child| (child, indent + 2)));
        }
        Ok(())
    }

    /// The class that stands for all that are equivalent to `class`.
    fn leader(&self, class: Id) -> Id {
        if class == NOTHING {
            return class;
        }
        let equivalents = self.equivalents(class);
        if equivalents.contains(&THING) {
            THING
        } else {
            equivalents.into_iter().fold(class, Id::min)
        }
    }

    /// The leaders of `classes`, or else `owl:Thing`.
    fn parents(&self, classes: &[Id]) -> Vec<Id> {
        let mut parents: Vec<_> = classes.iter().map(|&class| self.leader(class)).collect();
        parents.sort_unstable();
        parents.dedup();
        if parents.is_empty() {
            parents.push(THING);
        }
        parents
    }

    fn nodes(&self) -> FxHashMap<Id, Node> {
        let speller = self.speller();
        let mut nodes = FxHashMap::<Id, Node>::default();
        for root in [THING, NOTHING] {
            nodes
                .entry(root)
                .or_default()
                .names
                .push(speller.term(root));
        }
        for &class in self.classes() {
            let leader = self.leader(class);
            nodes
                .entry(leader)
                .or_default()
                .names
                .push(speller.name(class));
            if leader == class {
                for parent in self.parents(&self.superclasses(class, Links::Direct)) {
                    nodes.entry(parent).or_default().children.push(class);
                }
            }
        }
        for individual in self.individuals() {
            for parent in self.parents(self.types(individual, Links::Direct)) {
                let node = nodes.entry(parent).or_default();
                node.individuals.push(speller.name(individual));
            }
        }
        for (&leader, node) in &mut nodes {
            node.names[usize::from(leader == THING)..].sort_by_cached_key(|name| order(name));
            node.individuals.sort_by_cached_key(|name| order(name));
        }
        nodes
    }
}

/// The key by which names are sorted, as a reader would look for them.
pub(super) fn order(name: &str) -> (String, String) {
    let word = name.trim_start_matches(['\'', ':']);
    (word.to_lowercase(), name.into())
}
