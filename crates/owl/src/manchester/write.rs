//! Writes one axiom or class expression on a line, as Protégé shows it in an explanation.

use hence_terms::{Dictionary, Id};

use crate::vocabulary::Word;
use crate::{Axiom, Bound, ClassExpression, DataRange, Facet, ObjectProperty};

/// The axiom, such as `Odd SubClassOf topping min 1 Meat`. `name` spells entities and literals.
pub fn write_axiom(axiom: &Axiom, dictionary: &Dictionary, name: &dyn Fn(Id) -> String) -> String {
    Writer { dictionary, name }.axiom(axiom)
}

/// The class expression, with no more parentheses than a reader needs.
pub fn write_class(
    class: &ClassExpression,
    dictionary: &Dictionary,
    name: &dyn Fn(Id) -> String,
) -> String {
    Writer { dictionary, name }.class(class)
}

pub(crate) fn write_chain(chain: &[ObjectProperty], name: &dyn Fn(Id) -> String) -> String {
    join(chain, " o ", |&property| write_property(property, name))
}

fn write_property(property: ObjectProperty, name: &dyn Fn(Id) -> String) -> String {
    if property.is_inverse {
        format!("inverse {}", name(property.name))
    } else {
        name(property.name)
    }
}

fn join<T>(items: &[T], separator: &str, write: impl Fn(&T) -> String) -> String {
    let texts: Vec<String> = items.iter().map(write).collect();
    texts.join(separator)
}

/// Two items stand on either side of `infix`. Any other number follows `heading`.
fn relate<T>(items: &[T], infix: &str, heading: &str, write: impl Fn(&T) -> String) -> String {
    match items {
        [one, other] => format!("{} {infix} {}", write(one), write(other)),
        _ => format!("{heading}: {}", join(items, ", ", write)),
    }
}

struct Writer<'a> {
    dictionary: &'a Dictionary,
    name: &'a dyn Fn(Id) -> String,
}

impl Writer<'_> {
    fn axiom(&self, axiom: &Axiom) -> String {
        let name = |id: &Id| (self.name)(*id);
        let class = |class: &ClassExpression| self.class(class);
        let role = |property: &ObjectProperty| write_property(*property, self.name);
        let [subject, verb, object] = match axiom {
            Axiom::EquivalentClasses(classes) => {
                return relate(classes, "EquivalentTo", "EquivalentClasses", class);
            }
            Axiom::DisjointClasses(classes) => {
                return relate(classes, "DisjointWith", "DisjointClasses", class);
            }
            Axiom::EquivalentObjectProperties(properties) => {
                return relate(properties, "EquivalentTo", "EquivalentProperties", role);
            }
            Axiom::DisjointObjectProperties(properties) => {
                return relate(properties, "DisjointWith", "DisjointProperties", role);
            }
            Axiom::EquivalentDataProperties(properties) => {
                return relate(properties, "EquivalentTo", "EquivalentProperties", name);
            }
            Axiom::DisjointDataProperties(properties) => {
                return relate(properties, "DisjointWith", "DisjointProperties", name);
            }
            Axiom::SameIndividual(individuals) => {
                return relate(individuals, "SameAs", "SameIndividual", name);
            }
            Axiom::DifferentIndividuals(individuals) => {
                return relate(individuals, "DifferentFrom", "DifferentIndividuals", name);
            }
            Axiom::ObjectPropertyCharacteristic {
                property,
                characteristic,
            } => return format!("{characteristic:?}: {}", role(property)),
            Axiom::FunctionalDataProperty(property) => {
                return format!("Functional: {}", name(property));
            }
            Axiom::SubClassOf { sub, sup } => [class(sub), "SubClassOf".into(), class(sup)],
            Axiom::DisjointUnion {
                class: whole,
                parts,
            } => [
                name(whole),
                "DisjointUnionOf".into(),
                join(parts, ", ", class),
            ],
            Axiom::SubObjectPropertyOf { chain, sup } => [
                write_chain(chain, self.name),
                "SubPropertyOf".into(),
                role(sup),
            ],
            Axiom::InverseObjectProperties([one, other]) => {
                [role(one), "InverseOf".into(), role(other)]
            }
            Axiom::ObjectPropertyDomain { property, domain } => {
                [role(property), "Domain".into(), class(domain)]
            }
            Axiom::ObjectPropertyRange { property, range } => {
                [role(property), "Range".into(), class(range)]
            }
            Axiom::SubDataPropertyOf { sub, sup } => [name(sub), "SubPropertyOf".into(), name(sup)],
            Axiom::DataPropertyDomain { property, domain } => {
                [name(property), "Domain".into(), class(domain)]
            }
            Axiom::DataPropertyRange { property, range } => {
                [name(property), "Range".into(), self.range(range)]
            }
            Axiom::DatatypeDefinition { datatype, range } => {
                [name(datatype), "EquivalentTo".into(), self.range(range)]
            }
            Axiom::HasKey {
                class: keyed,
                object_properties,
                data_properties,
            } => {
                let roles = object_properties.iter().map(role);
                let key: Vec<String> = roles.chain(data_properties.iter().map(name)).collect();
                [class(keyed), "HasKey".into(), key.join(", ")]
            }
            Axiom::ClassAssertion {
                class: kind,
                individual,
            } => [name(individual), "Type".into(), class(kind)],
            Axiom::ObjectPropertyAssertion {
                property,
                source,
                target,
            }
            | Axiom::NegativeObjectPropertyAssertion {
                property,
                source,
                target,
            } => [name(source), role(property), name(target)],
            Axiom::DataPropertyAssertion {
                property,
                source,
                target,
            }
            | Axiom::NegativeDataPropertyAssertion {
                property,
                source,
                target,
            } => [source, property, target].map(name),
        };
        match axiom {
            Axiom::NegativeObjectPropertyAssertion { .. }
            | Axiom::NegativeDataPropertyAssertion { .. } => {
                format!("not ({subject} {verb} {object})")
            }
            _ => format!("{subject} {verb} {object}"),
        }
    }

    fn class(&self, class: &ClassExpression) -> String {
        let name = self.name;
        let role = |property: &ObjectProperty| write_property(*property, name);
        match class {
            ClassExpression::Class(class) => name(*class),
            ClassExpression::ObjectIntersectionOf(operands) => {
                join(operands, " and ", |operand| self.operand(operand))
            }
            ClassExpression::ObjectUnionOf(operands) => {
                join(operands, " or ", |operand| self.operand(operand))
            }
            ClassExpression::ObjectComplementOf(operand) => format!("not {}", self.filler(operand)),
            ClassExpression::ObjectOneOf(individuals) => self.one_of(individuals),
            ClassExpression::ObjectSomeValuesFrom { property, filler } => {
                format!("{} some {}", role(property), self.filler(filler))
            }
            ClassExpression::ObjectAllValuesFrom { property, filler } => {
                format!("{} only {}", role(property), self.filler(filler))
            }
            ClassExpression::ObjectHasValue {
                property,
                individual,
            } => format!("{} value {}", role(property), name(*individual)),
            ClassExpression::ObjectHasSelf(property) => format!("{} Self", role(property)),
            ClassExpression::ObjectCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let filler = filler.as_ref().map(|filler| self.filler(filler));
                cardinality(&role(property), *bound, *count, filler)
            }
            ClassExpression::DataSomeValuesFrom { property, filler } => {
                format!("{} some {}", name(*property), self.inner_range(filler))
            }
            ClassExpression::DataAllValuesFrom { property, filler } => {
                format!("{} only {}", name(*property), self.inner_range(filler))
            }
            ClassExpression::DataHasValue { property, literal } => {
                format!("{} value {}", name(*property), name(*literal))
            }
            ClassExpression::DataCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let filler = filler.as_ref().map(|filler| self.inner_range(filler));
                cardinality(&name(*property), *bound, *count, filler)
            }
        }
    }

    /// An operand of `and` or `or`. Few readers know which binds more tightly.
    fn operand(&self, class: &ClassExpression) -> String {
        match class {
            ClassExpression::ObjectIntersectionOf(_) | ClassExpression::ObjectUnionOf(_) => {
                format!("({})", self.class(class))
            }
            _ => self.class(class),
        }
    }

    /// What follows `not`, `some` and their kin.
    fn filler(&self, class: &ClassExpression) -> String {
        match class {
            ClassExpression::Class(_) | ClassExpression::ObjectOneOf(_) => self.class(class),
            _ => format!("({})", self.class(class)),
        }
    }

    fn one_of(&self, members: &[Id]) -> String {
        format!("{{{}}}", join(members, ", ", |&member| (self.name)(member)))
    }

    fn range(&self, range: &DataRange) -> String {
        let inner = |operand: &DataRange| self.inner_range(operand);
        match range {
            DataRange::Datatype(datatype) => (self.name)(*datatype),
            DataRange::DataIntersectionOf(operands) => join(operands, " and ", inner),
            DataRange::DataUnionOf(operands) => join(operands, " or ", inner),
            DataRange::DataComplementOf(operand) => format!("not {}", inner(operand)),
            DataRange::DataOneOf(literals) => self.one_of(literals),
            DataRange::DatatypeRestriction { datatype, facets } => {
                let facets = join(facets, ", ", |facet| self.facet(facet));
                format!("{}[{facets}]", (self.name)(*datatype))
            }
        }
    }

    fn inner_range(&self, range: &DataRange) -> String {
        match range {
            DataRange::DataIntersectionOf(_)
            | DataRange::DataUnionOf(_)
            | DataRange::DataComplementOf(_) => format!("({})", self.range(range)),
            _ => self.range(range),
        }
    }

    fn facet(&self, facet: &Facet) -> String {
        let value = (self.name)(facet.value);
        match Word::of(facet.name, self.dictionary) {
            Some(Word::MinInclusive) => format!(">= {value}"),
            Some(Word::MinExclusive) => format!("> {value}"),
            Some(Word::MaxInclusive) => format!("<= {value}"),
            Some(Word::MaxExclusive) => format!("< {value}"),
            Some(word) => format!("{} {value}", word.parts().1),
            None => format!("{} {value}", (self.name)(facet.name)),
        }
    }
}

fn cardinality(property: &str, bound: Bound, count: u32, filler: Option<String>) -> String {
    let keyword = match bound {
        Bound::Min => "min",
        Bound::Max => "max",
        Bound::Exact => "exactly",
    };
    match filler {
        Some(filler) => format!("{property} {keyword} {count} {filler}"),
        None => format!("{property} {keyword} {count}"),
    }
}
