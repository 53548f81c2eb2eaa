//! The restrictions on `owl:topDataProperty` and on the definitions of datatypes.

use hence_terms::{Dictionary, text};
use rustc_hash::FxHashMap;

use super::breach::{Breach, Fault};
use super::dependencies::Dependencies;
use crate::vocabulary::{Word, is_reserved};
use crate::{Axiom, Kind};

pub(super) fn check_top_property(axioms: &[Axiom], dictionary: &Dictionary) -> Result<(), Breach> {
    let Some(top) = Word::TopDataProperty.id(dictionary) else {
        return Ok(());
    };
    for (place, axiom) in axioms.iter().enumerate() {
        let mut has_top = false;
        axiom.for_each_entity(&mut |kind, entity| {
            has_top |= kind == Kind::DataProperty && entity == top;
        });
        if has_top && !matches!(axiom, Axiom::SubDataPropertyOf { sup, .. } if *sup == top) {
            return Err(Breach {
                name: top,
                axioms: vec![place],
                fault: Fault::TopDataProperty,
            });
        }
    }
    Ok(())
}

pub(super) fn check_definitions(axioms: &[Axiom], dictionary: &Dictionary) -> Result<(), Breach> {
    let mut definitions = FxHashMap::default();
    let mut order = Dependencies::new();
    let mut uses = Vec::new();
    for (place, axiom) in axioms.iter().enumerate() {
        let &Axiom::DatatypeDefinition {
            datatype: name,
            ref range,
        } = axiom
        else {
            continue;
        };
        let breach = |axioms, fault| Breach {
            name,
            axioms,
            fault,
        };
        if text::iri(dictionary.text(name)).is_some_and(is_reserved) {
            return Err(breach(vec![place], Fault::BuiltInDatatype));
        }
        let first = *definitions.entry(name).or_insert(place);
        if axioms[first] != *axiom {
            return Err(breach(vec![place, first], Fault::DefinedTwice));
        }
        range.for_each_entity(&mut |_, used| {
            order.add(used, name, place);
            uses.push((place, used, name));
        });
    }
    let in_one_cycle = order.in_one_cycle();
    for (place, used, name) in uses {
        if in_one_cycle(used, name) {
            let back = order.reach([name]).path_to(used);
            return Err(Breach {
                name,
                axioms: [vec![place], back.map_or(Vec::new(), |path| path.axioms)].concat(),
                fault: Fault::CyclicDefinition,
            });
        }
    }
    Ok(())
}
