//! The axioms that lie outside OWL 2 RL (OWL 2 Profiles, section 4.2), of which the rules use only
//! a part.

use hence_terms::text::LiteralText;
use hence_terms::{Id, Triple};

use super::descriptions::{Descriptions, name};
use crate::premise::Premise;

const DEEPEST: usize = 16;

/// Where a class expression stands.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Sub,
    Super,
}

impl Premise {
    /// The asserted triples that state an axiom outside the profile.
    pub fn axioms_outside_rl(&self) -> Vec<Triple> {
        let dictionary = self.snapshot.dictionary();
        let asserted = self
            .snapshot
            .asserted(Id::NONE)
            .map(|quad| quad.triple())
            .filter(|triple| !self.lemmas.contains_key(triple));
        let mut axioms: Vec<_> = asserted
            .filter(|&[s, p, o]| {
                !name(dictionary, p).is_empty() && (s.is_blank() || !o.is_literal())
            })
            .collect();
        let graph = Descriptions::new(dictionary, axioms.iter().copied());
        axioms.retain(|&axiom| !graph.is_in_profile(axiom));
        axioms
    }
}

impl Descriptions<'_> {
    fn is_in_profile(&self, [s, p, o]: Triple) -> bool {
        let fits = |node, side| self.fits(node, side, 0);
        match name(self.dictionary, p) {
            "subClassOf" => fits(s, Side::Sub) && fits(o, Side::Super),
            "equivalentClass" => [s, o]
                .into_iter()
                .all(|node| fits(node, Side::Sub) && fits(node, Side::Super)),
            "disjointWith" => fits(s, Side::Sub) && fits(o, Side::Sub),
            "type" => name(self.dictionary, o) != "ReflexiveProperty" && fits(o, Side::Super),
            "domain" | "range" => fits(o, Side::Super),
            "disjointUnionOf" => false,
            // On a named class, these state an equivalence.
            "unionOf" | "intersectionOf" | "oneOf" | "complementOf" if s.is_iri() => {
                self.has_form(s, Side::Sub, 0) && self.has_form(s, Side::Super, 0)
            }
            _ => true,
        }
    }

    fn fits(&self, node: Id, side: Side, depth: usize) -> bool {
        !node.is_blank() || depth < DEEPEST && self.has_form(node, side, depth)
    }

    fn has_form(&self, node: Id, side: Side, depth: usize) -> bool {
        let fits = |part, side| self.fits(part, side, depth + 1);
        let all_fit = |list| {
            self.list(list)
                .is_some_and(|cells| cells.iter().all(|cell| fits(cell.member, side)))
        };
        let is_at_most_one = |count| {
            LiteralText::new(self.dictionary.text(count))
                .is_some_and(|count| matches!(count.escaped.parse(), Ok(0 | 1)))
        };
        self.of(node).iter().all(
            |&[_, predicate, part]| match name(self.dictionary, predicate) {
                "intersectionOf" => all_fit(part),
                "unionOf" => side == Side::Sub && all_fit(part),
                "oneOf" => side == Side::Sub,
                "someValuesFrom" => side == Side::Sub && fits(part, Side::Sub),
                "allValuesFrom" => side == Side::Super && fits(part, Side::Super),
                "complementOf" | "onClass" => side == Side::Super && fits(part, Side::Sub),
                "maxCardinality" | "maxQualifiedCardinality" => {
                    side == Side::Super && is_at_most_one(part)
                }
                "cardinality"
                | "minCardinality"
                | "qualifiedCardinality"
                | "minQualifiedCardinality"
                | "hasSelf"
                | "withRestrictions"
                | "datatypeComplementOf" => false,
                _ => true,
            },
        )
    }
}
