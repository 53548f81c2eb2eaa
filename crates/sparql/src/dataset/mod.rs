//! A snapshot as the dataset of one request, under SPARQL 1.1 Entailment Regimes.

mod matcher;
mod terms;
mod view;

pub(crate) use matcher::{Matcher, Spellings};
pub(crate) use terms::Terms;
pub(crate) use view::View;
