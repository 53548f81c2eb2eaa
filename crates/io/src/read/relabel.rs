//! Gives the first file back the labels that hence itself wrote.
//!
//! While the file is read, a label like `g0_7` is kept apart from the one that is made up for a node
//! without a label, as `f0_g0_7`. Once all are known, it is the made-up ones that give way.

use hence_terms::{Dataset, Id, LimitError, Quad, text};
use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::file_of;

const KEPT_APART: &str = "_:f0_";

/// Relabels `dataset`, which has one file. Returns the numbers of files that its labels now have.
/// `has_rules` keeps apart the labels that the nodes of a rule file get.
pub(super) fn restore(
    dataset: &mut Dataset,
    has_rules: bool,
) -> Result<FxHashSet<usize>, LimitError> {
    let terms = dataset.dictionary.iter();
    let terms: Vec<_> = terms
        .filter(|(id, _)| id.is_blank() || id.is_triple())
        .collect();
    let mut taken = FxHashSet::default();
    let mut has_any = false;
    for (_, term) in &terms {
        text::for_each_blank_node(term, &mut |node| {
            if let Some(label) = node.strip_prefix(KEPT_APART) {
                has_any = true;
                taken.extend(file_of(label));
            }
        });
    }
    if !has_any {
        return Ok(taken);
    }
    let own = (0..).find(|number| !taken.contains(number)).unwrap_or(0);
    taken.insert(own);
    let mut relabel = |node: &str| match (node.strip_prefix(KEPT_APART), node.strip_prefix("_:g0_"))
    {
        (Some(label), _) if has_rules && label.starts_with("r_") => format!("_:f{own}_{label}"),
        (Some(label), _) => format!("_:{label}"),
        (_, Some(rest)) => format!("_:g{own}_{rest}"),
        _ => node.to_owned(),
    };
    let texts: Vec<_> = terms
        .iter()
        .map(|&(id, term)| (id, text::respell_blank_nodes(term, &mut relabel)))
        .collect();
    let mut new_ids = FxHashMap::default();
    for (id, text) in texts {
        new_ids.insert(id, dataset.dictionary.intern(&text)?);
    }
    let new = |id: Id| new_ids.get(&id).copied().unwrap_or(id);
    for quad in dataset.parts.iter_mut().flatten() {
        *quad = Quad::new(new(quad.graph), quad.triple().map(new));
    }
    Ok(taken)
}
