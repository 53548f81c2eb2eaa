//! The restrictions on object properties: that some be simple, and that chains be regular.

use hence_terms::{Dictionary, Id};
use rustc_hash::FxHashMap;

use super::breach::{Breach, Composite, Fault};
use super::dependencies::Dependencies;
use crate::vocabulary::Word;
use crate::{Axiom, Characteristic, ClassExpression, ObjectProperty};

/// Visits each subproperty and superproperty that the axioms state, with the axiom's place.
fn for_each_inclusion(axioms: &[Axiom], mut visit: impl FnMut([ObjectProperty; 2], usize)) {
    for (place, axiom) in axioms.iter().enumerate() {
        let mut equate = |one, other| {
            visit([one, other], place);
            visit([other, one], place);
        };
        match axiom {
            Axiom::EquivalentObjectProperties(properties) => {
                for pair in properties.windows(2) {
                    equate(pair[0], pair[1]);
                }
            }
            Axiom::InverseObjectProperties([one, other]) => equate(*one, other.inverse()),
            Axiom::ObjectPropertyCharacteristic {
                property,
                characteristic: Characteristic::Symmetric,
            } => equate(*property, property.inverse()),
            Axiom::SubObjectPropertyOf { chain, sup } if chain.len() == 1 => {
                visit([chain[0], *sup], place);
            }
            _ => {}
        }
    }
}

/// The hierarchy of the names. A property is simple exactly if its inverse is.
fn hierarchy(axioms: &[Axiom]) -> Dependencies<Id> {
    let mut hierarchy = Dependencies::new();
    for_each_inclusion(axioms, |[sub, sup], place| {
        hierarchy.add(sub.name, sup.name, place);
    });
    hierarchy
}

pub(super) fn check_simple(axioms: &[Axiom], dictionary: &Dictionary) -> Result<(), Breach> {
    let built_in = [Word::TopObjectProperty, Word::BottomObjectProperty];
    let mut sources: Vec<Id> = built_in
        .iter()
        .filter_map(|word| word.id(dictionary))
        .collect();
    let mut reasons: FxHashMap<Id, (usize, Composite)> = FxHashMap::default();
    for (place, axiom) in axioms.iter().enumerate() {
        let (property, reason) = match axiom {
            Axiom::SubObjectPropertyOf { chain, sup } if chain.len() > 1 => {
                (sup, Composite::Chain(chain.clone()))
            }
            Axiom::ObjectPropertyCharacteristic {
                property,
                characteristic: Characteristic::Transitive,
            } => (property, Composite::Transitive),
            _ => continue,
        };
        sources.push(property.name);
        reasons.entry(property.name).or_insert((place, reason));
    }
    let not_simple = hierarchy(axioms).reach(sources);
    for (place, axiom) in axioms.iter().enumerate() {
        let mut found = None;
        for_each_simple_use(axiom, &mut |property, usage| {
            if found.is_none() {
                let path = not_simple.path_to(property.name);
                found = path.map(|path| (property.name, usage, path));
            }
        });
        if let Some((name, usage, path)) = found {
            let mut axioms = [vec![place], path.axioms].concat();
            let mut reason = Composite::BuiltIn;
            if let Some((place, stated)) = reasons.remove(&path.source) {
                axioms.push(place);
                reason = stated;
            }
            let fault = Fault::NotSimple {
                usage,
                composite: path.source,
                reason,
            };
            return Err(Breach {
                name,
                axioms,
                fault,
            });
        }
    }
    Ok(())
}

/// Visits each property that the axiom needs to be simple, with what it cannot do otherwise.
fn for_each_simple_use(axiom: &Axiom, visit: &mut impl FnMut(ObjectProperty, &'static str)) {
    for class in axiom.class_expressions() {
        for_each_simple_use_in(class, visit);
    }
    let usage = match axiom {
        Axiom::DisjointObjectProperties(_) => "be disjoint with a property",
        Axiom::ObjectPropertyCharacteristic { characteristic, .. } => match characteristic {
            Characteristic::Functional => "be functional",
            Characteristic::InverseFunctional => "be inverse functional",
            Characteristic::Irreflexive => "be irreflexive",
            Characteristic::Asymmetric => "be asymmetric",
            _ => return,
        },
        _ => return,
    };
    for property in axiom.object_properties() {
        visit(property, usage);
    }
}

fn for_each_simple_use_in(
    class: &ClassExpression,
    visit: &mut impl FnMut(ObjectProperty, &'static str),
) {
    match class {
        ClassExpression::ObjectIntersectionOf(operands)
        | ClassExpression::ObjectUnionOf(operands) => {
            for operand in operands {
                for_each_simple_use_in(operand, visit);
            }
        }
        ClassExpression::ObjectComplementOf(filler)
        | ClassExpression::ObjectSomeValuesFrom { filler, .. }
        | ClassExpression::ObjectAllValuesFrom { filler, .. } => {
            for_each_simple_use_in(filler, visit);
        }
        ClassExpression::ObjectHasSelf(property) => visit(*property, "be in a Self restriction"),
        ClassExpression::ObjectCardinality {
            property, filler, ..
        } => {
            visit(*property, "be in a cardinality restriction");
            if let Some(filler) = filler {
                for_each_simple_use_in(filler, visit);
            }
        }
        _ => {}
    }
}

/// A property depends on its subproperties, and strictly on the members of its chains, but for
/// itself at one end. No cycle may have a strict step.
pub(super) fn check_regular(axioms: &[Axiom], dictionary: &Dictionary) -> Result<(), Breach> {
    let mut directed = Dependencies::new();
    for_each_inclusion(axioms, |[sub, sup], place| {
        directed.add(sub, sup, place);
        directed.add(sub.inverse(), sup.inverse(), place);
    });
    let are_equivalent = directed.in_one_cycle();
    let top = Word::TopObjectProperty.id(dictionary);
    let mut order = hierarchy(axioms);
    let mut strict = Vec::new();
    for (place, axiom) in axioms.iter().enumerate() {
        let Axiom::SubObjectPropertyOf { chain, sup } = axiom else {
            continue;
        };
        let is_itself = |member: &ObjectProperty| are_equivalent(*member, *sup);
        let smaller = match chain.as_slice() {
            _ if Some(sup.name) == top => continue,
            [_] => continue,
            [first, last] if is_itself(first) && is_itself(last) => continue,
            [first, rest @ ..] if is_itself(first) => rest,
            [rest @ .., last] if is_itself(last) => rest,
            all => all,
        };
        for member in smaller {
            order.add(member.name, sup.name, place);
            strict.push((place, chain, member.name, sup.name));
        }
    }
    let in_one_cycle = order.in_one_cycle();
    for (place, chain, member, name) in strict {
        if in_one_cycle(member, name) {
            let back = order.reach([name]).path_to(member);
            return Err(Breach {
                name,
                axioms: [vec![place], back.map_or(Vec::new(), |path| path.axioms)].concat(),
                fault: Fault::Irregular {
                    chain: chain.clone(),
                    member,
                },
            });
        }
    }
    Ok(())
}
