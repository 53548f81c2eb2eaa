//! Carries a literal as it is written from the view to the function that is called on it.

use std::cell::RefCell;

use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term};

thread_local! {
    /// The typed literal that an expression has just read from a variable, if it was one. spareval
    /// turns `"05"^^xsd:int` into the integer 5 before any function sees it, and offers no other
    /// way to the term.
    static JUST_READ: RefCell<Option<Literal>> = const { RefCell::new(None) };
}

pub(crate) fn note(term: &Term) {
    let typed = match term {
        Term::Literal(literal)
            if literal.language().is_none() && literal.datatype() != xsd::STRING =>
        {
            Some(literal.clone())
        }
        _ => None,
    };
    JUST_READ.set(typed);
}

pub(crate) fn take() -> Option<Literal> {
    JUST_READ.take()
}
