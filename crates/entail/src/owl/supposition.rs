//! What to suppose for a conclusion that no rule has in its head: two things differ if their being
//! the same is a clash, and a property is transitive if a path of two new nodes gives the short
//! cut. OWL makes each of these conditions an if-and-only-if.

use hence_terms::vocabulary::{SAME_AS, TYPE};
use hence_terms::{Id, Triple};

use super::descriptions::name;
use super::groups::Kind;
use super::sorts::Sorts;

/// Triples to suppose, and what must then follow.
pub(super) struct Supposition {
    pub(super) supposed: Vec<Triple>,
    /// `None` if only a clash will do.
    pub(super) goal: Option<Triple>,
}

impl Supposition {
    pub(super) fn refuting(supposed: &[Triple]) -> Self {
        Self {
            supposed: supposed.to_vec(),
            goal: None,
        }
    }

    fn leading_to(supposed: &[Triple], goal: Triple) -> Self {
        Self {
            supposed: supposed.to_vec(),
            goal: Some(goal),
        }
    }

    /// Those that together would prove a triple without blank nodes. `x`, `y` and `z` are new nodes.
    pub(super) fn for_triple(
        sorts: &Sorts<'_>,
        triple: Triple,
        new_nodes: [Id; 3],
    ) -> Option<Vec<Self>> {
        let [s, p, o] = triple;
        let [x, y, _] = new_nodes;
        let dictionary = sorts.snapshot.dictionary();
        let property = |term| sorts.is_property(term);
        let class = |term| sorts.is_class(term);
        let only = match name(dictionary, p) {
            "inverseOf" if property(s) && property(o) => {
                return Some(vec![
                    Self::leading_to(&[[x, s, y]], [y, o, x]),
                    Self::leading_to(&[[x, o, y]], [y, s, x]),
                ]);
            }
            "differentFrom" => Self::for_pair(Kind::Individuals, s, o, new_nodes),
            "disjointWith" if class(s) && class(o) => {
                Self::for_pair(Kind::Classes, s, o, new_nodes)
            }
            "propertyDisjointWith" if property(s) && property(o) => {
                Self::for_pair(Kind::Properties, s, o, new_nodes)
            }
            "type" => Self::for_characteristic(s, name(dictionary, o), new_nodes)
                .filter(|_| property(s))?,
            "domain" if property(s) && class(o) => Self::leading_to(&[[x, s, y]], [x, TYPE, o]),
            "range" if property(s) && class(o) => Self::leading_to(&[[x, s, y]], [y, TYPE, o]),
            "subPropertyOf" if property(s) && property(o) => {
                Self::leading_to(&[[x, s, y]], [x, o, y])
            }
            "subClassOf" if class(s) && class(o) => Self::leading_to(&[[x, TYPE, s]], [x, TYPE, o]),
            _ => return None,
        };
        Some(vec![only])
    }

    /// The one that would prove two terms different or disjoint.
    pub(super) fn for_pair(kind: Kind, one: Id, other: Id, [x, y, _]: [Id; 3]) -> Self {
        match kind {
            Kind::Individuals => Self::refuting(&[[one, SAME_AS, other]]),
            Kind::Classes => Self::refuting(&[[x, TYPE, one], [x, TYPE, other]]),
            Kind::Properties => Self::refuting(&[[x, one, y], [x, other, y]]),
        }
    }

    /// The one that would prove the property `p` to be of the class with this local name.
    fn for_characteristic(p: Id, class: &str, [x, y, z]: [Id; 3]) -> Option<Self> {
        Some(match class {
            "TransitiveProperty" => Self::leading_to(&[[x, p, y], [y, p, z]], [x, p, z]),
            "SymmetricProperty" => Self::leading_to(&[[x, p, y]], [y, p, x]),
            "FunctionalProperty" => Self::leading_to(&[[x, p, y], [x, p, z]], [y, SAME_AS, z]),
            "InverseFunctionalProperty" => {
                Self::leading_to(&[[y, p, x], [z, p, x]], [y, SAME_AS, z])
            }
            "AsymmetricProperty" => Self::refuting(&[[x, p, y], [y, p, x]]),
            "IrreflexiveProperty" => Self::refuting(&[[x, p, x]]),
            _ => return None,
        })
    }

    /// What a proof calls the step.
    pub(super) fn name(&self) -> &'static str {
        match self.goal {
            Some(_) => "generalization",
            None => "refutation",
        }
    }
}
