//! The built-in comparisons.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use hence_datatypes::{Datatypes, compare_numbers};
use hence_terms::text::LiteralText;
use hence_terms::{Dictionary, Id};

use super::pattern::Slot;

/// The namespace of the N3 built-ins.
pub(super) const NAMESPACE: &str = "http://www.w3.org/2000/10/swap/";

#[derive(Clone, Copy, Debug)]
enum Comparison {
    /// One term, or two spellings of one value.
    Same,
    Distinct,
    Numbers(&'static [Ordering]),
    Strings(fn(&str, &str) -> bool),
    /// Two literals that have values, and different ones.
    DifferentValues,
    NotBothLiterals,
    /// An order of all terms that has nothing to do with the order in which they were read.
    Outranks,
}

const BUILT_INS: &[(&str, Comparison)] = &[
    ("log#equalTo", Comparison::Same),
    ("log#notEqualTo", Comparison::Distinct),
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
    // Only hence's own rules can name these.
    ("differentValue", Comparison::DifferentValues),
    ("notBothLiterals", Comparison::NotBothLiterals),
    ("outranks", Comparison::Outranks),
];

/// What a test needs to read a literal.
#[derive(Clone, Copy)]
pub struct Literals<'a> {
    /// The texts.
    pub dictionary: &'a Dictionary,
    /// The datatypes whose literals have values.
    pub recognized: Datatypes,
}

impl<'a> Literals<'a> {
    fn text(self, term: Id) -> Option<LiteralText<'a>> {
        if term.is_literal() {
            LiteralText::new(self.dictionary.text(term))
        } else {
            None
        }
    }

    fn value(self, term: Id) -> Option<String> {
        self.text(term)?.value_key(self.recognized)
    }

    /// Whether the two have one value, if both have any.
    fn have_one_value(self, left: Id, right: Id) -> Option<bool> {
        Some(self.value(left)? == self.value(right)?)
    }

    fn order(self, left: Id, right: Id) -> Option<Ordering> {
        let [left, right] = [self.text(left)?, self.text(right)?];
        compare_numbers(
            (&left.lexical(), left.datatype()?),
            (&right.lexical(), right.datatype()?),
        )
    }
}

/// A comparison of two slots in a rule's body.
#[derive(Clone, Copy, Debug)]
pub struct Test {
    comparison: Comparison,
    pub(crate) operands: [Slot; 2],
}

impl Test {
    /// The built-in of this name, with its operands still to be set.
    pub(super) fn named(name: &str) -> Option<Self> {
        let &(_, comparison) = BUILT_INS.iter().find(|(known, _)| *known == name)?;
        Some(Self {
            comparison,
            operands: [Slot::Term(Id::NONE); 2],
        })
    }

    /// The comparison that users know by this name, as in `math#lessThan`, of the variables 0 and 1.
    pub fn of_pair(name: &str) -> Option<Self> {
        let mut test = Self::named(name).filter(|_| name.contains('#'))?;
        test.operands = [Slot::Variable(0), Slot::Variable(1)];
        Some(test)
    }

    /// Whether the test is on `one` and `other`, and fails when they are the same term.
    pub(crate) fn tells_apart(self, one: Slot, other: Slot) -> bool {
        matches!(
            self.comparison,
            Comparison::Distinct | Comparison::DifferentValues
        ) && self.is_on(one, other)
    }

    /// Whether the test is on `one` and `other`, and only keeps two literals from matching.
    pub(crate) fn spares_literals(self, one: Slot, other: Slot) -> bool {
        matches!(self.comparison, Comparison::NotBothLiterals) && self.is_on(one, other)
    }

    fn is_on(self, one: Slot, other: Slot) -> bool {
        self.operands == [one, other] || self.operands == [other, one]
    }

    /// Whether the test can tell one name of a thing from another.
    pub(crate) fn sees_names(self) -> bool {
        matches!(self.comparison, Comparison::Same | Comparison::Distinct)
    }

    /// Of a test that [tells apart](Self::tells_apart) or [spares literals](Self::spares_literals):
    /// whether comparing each term of a set with `term` says all that comparing each pair would.
    pub(crate) fn can_lead(self, term: Id, literals: Literals<'_>) -> bool {
        match self.comparison {
            Comparison::DifferentValues => literals.value(term).is_some(),
            Comparison::NotBothLiterals => !term.is_literal(),
            _ => true,
        }
    }

    /// Whether the test holds, given values for its variables. An operand of the wrong type fails it.
    #[inline]
    pub fn holds(self, values: &[Id], literals: Literals<'_>) -> bool {
        let [left, right] = self.operands.map(|slot| slot.value(values));
        let is_same = || left == right || literals.have_one_value(left, right) == Some(true);
        match self.comparison {
            Comparison::Same => is_same(),
            Comparison::Distinct => !is_same(),
            Comparison::Numbers(accepted) => literals
                .order(left, right)
                .is_some_and(|order| accepted.contains(&order)),
            Comparison::Strings(compare) => match (literals.text(left), literals.text(right)) {
                (Some(left), Some(right)) => compare(&left.lexical(), &right.lexical()),
                _ => false,
            },
            Comparison::DifferentValues => literals.have_one_value(left, right) == Some(false),
            Comparison::NotBothLiterals => !(left.is_literal() && right.is_literal()),
            Comparison::Outranks => shuffle(left) > shuffle(right),
        }
    }
}

/// A different number for each term, as if drawn at random. Each step can be undone.
fn shuffle(term: Id) -> u32 {
    let mut bits = term.0;
    for _ in 0..3 {
        bits = (bits ^ bits >> 16).wrapping_mul(0x9E37_79B1);
    }
    bits
}
