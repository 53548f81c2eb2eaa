//! The built-in comparisons.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use hence_datatypes::{Datatypes, compare_numbers};
use hence_terms::text::{self, LiteralText};
use hence_terms::{Dictionary, Id};

use super::Slot;

/// The namespace of the N3 built-ins.
pub(super) const NAMESPACE: &str = "http://www.w3.org/2000/10/swap/";

#[derive(Clone, Copy, Debug)]
enum Comparison {
    /// Whether the two are the same term.
    Terms(bool),
    /// Whether the first has no greater id. No rule file can ask that.
    Ascending,
    Numbers(&'static [Ordering]),
    Strings(fn(&str, &str) -> bool),
    DifferentValues,
}

const BUILT_INS: &[(&str, Comparison)] = &[
    ("log#equalTo", Comparison::Terms(true)),
    ("log#notEqualTo", Comparison::Terms(false)),
    ("math#equalTo", Comparison::Numbers(&[Equal])),
    ("math#notEqualTo", Comparison::Numbers(&[Less, Greater])),
    ("math#lessThan", Comparison::Numbers(&[Less])),
    ("math#notLessThan", Comparison::Numbers(&[Equal, Greater])),
    ("math#greaterThan", Comparison::Numbers(&[Greater])),
    ("math#notGreaterThan", Comparison::Numbers(&[Less, Equal])),
    ("string#lessThan", Comparison::Strings(|a, b| a < b)),
    ("string#notLessThan", Comparison::Strings(|a, b| a >= b)),
    ("string#greaterThan", Comparison::Strings(|a, b| a > b)),
    ("string#notGreaterThan", Comparison::Strings(|a, b| a <= b)),
    ("string#contains", Comparison::Strings(|a, b| a.contains(b))),
    (
        "string#startsWith",
        Comparison::Strings(|a, b| a.starts_with(b)),
    ),
    (
        "string#endsWith",
        Comparison::Strings(|a, b| a.ends_with(b)),
    ),
    (
        "string#containsIgnoringCase",
        Comparison::Strings(|a, b| a.to_lowercase().contains(&b.to_lowercase())),
    ),
    (
        "string#equalIgnoringCase",
        Comparison::Strings(|a, b| a.to_lowercase() == b.to_lowercase()),
    ),
    (
        "string#notEqualIgnoringCase",
        Comparison::Strings(|a, b| a.to_lowercase() != b.to_lowercase()),
    ),
];

/// A comparison of two slots in a rule's body.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    comparison: Comparison,
    pub(crate) operands: [Slot; 2],
}

impl Test {
    /// The built-in of this name in [`NAMESPACE`].
    pub(super) fn named(name: &str, operands: [Slot; 2]) -> Option<Self> {
        let found = BUILT_INS.iter().find(|(known, _)| *known == name);
        found.map(|&(_, comparison)| Self {
            comparison,
            operands,
        })
    }

    /// Holds of two literals that have values, and different ones.
    pub(super) fn different_values(operands: [Slot; 2]) -> Self {
        Self {
            comparison: Comparison::DifferentValues,
            operands,
        }
    }

    pub(super) fn ascending(operands: [Slot; 2]) -> Self {
        Self {
            comparison: Comparison::Ascending,
            operands,
        }
    }

    /// Whether the test fails when `one` and `other` are the same term.
    pub(crate) fn tells_apart(self, one: Slot, other: Slot) -> bool {
        matches!(
            self.comparison,
            Comparison::Terms(false) | Comparison::DifferentValues
        ) && [[one, other], [other, one]].contains(&self.operands)
    }

    /// Whether the test looks at the text of a literal.
    pub(crate) fn reads_literals(self) -> bool {
        !matches!(
            self.comparison,
            Comparison::Terms(_) | Comparison::Ascending
        )
    }

    /// Whether the test holds, given values for its variables. An operand of the wrong type fails it.
    pub fn holds(self, values: &[Id], dictionary: &Dictionary, recognized: Datatypes) -> bool {
        let [left, right] = self.operands.map(|slot| slot.value(values));
        let literals = || {
            let literal = |id: Id| LiteralText::new(id.is_literal().then(|| dictionary.text(id))?);
            literal(left).zip(literal(right))
        };
        let outcome = |(a, b): (text::LiteralText<'_>, text::LiteralText<'_>)| match self.comparison
        {
            Comparison::Numbers(accepted) => {
                let order =
                    compare_numbers((&a.lexical(), a.datatype()?), (&b.lexical(), b.datatype()?))?;
                Some(accepted.contains(&order))
            }
            Comparison::Strings(compare) => Some(compare(&a.lexical(), &b.lexical())),
            _ => Some(a.value_key(recognized)? != b.value_key(recognized)?),
        };
        match self.comparison {
            Comparison::Terms(same) => (left == right) == same,
            Comparison::Ascending => left <= right,
            _ => literals().and_then(outcome) == Some(true),
        }
    }
}
