//! The Direct Semantics over a domain of a fixed size, as a formula for a SAT solver.

use std::collections::HashMap;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use hence_owl::ClassExpression::{self, *};
use hence_owl::{Axiom, Bound, Characteristic, DataRange, ObjectProperty};
use hence_terms::Id;
use hence_terms::vocabulary::{NOTHING, THING};

use crate::generator::Generator;

/// All interpretations whose individuals are `0..size`, and whose values are the generator's.
pub(crate) struct Models<'a> {
    names: &'a Generator,
    size: usize,
    solver: BasicSolver,
    truth: Lit,
    /// Whether a name holds of two things. A class or an individual has 0 for the second.
    facts: HashMap<(Id, usize, usize), Lit>,
}

impl<'a> Models<'a> {
    pub(crate) fn new(axioms: &[Axiom], size: usize, names: &'a Generator) -> Self {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        let mut models = Self {
            names,
            size,
            solver,
            truth,
            facts: HashMap::new(),
        };
        models.require(&[truth]);
        for &individual in &names.signature.individuals {
            let places = models.each(|models, x| models.fact(individual, x, 0));
            let has_one = models.count(Bound::Exact, 1, &places);
            models.require(&[has_one]);
        }
        for axiom in axioms {
            let holds = models.holds(axiom);
            models.require(&[holds]);
        }
        models
    }

    pub(crate) fn exist(&mut self) -> bool {
        self.solver.solve_limited(&[]) == lbool::TRUE
    }

    /// Whether `axiom` fails in one of the models.
    pub(crate) fn refute(&mut self, axiom: &Axiom) -> bool {
        let holds = self.holds(axiom);
        self.solver.solve_limited(&[!holds]) == lbool::TRUE
    }

    fn require(&mut self, clause: &[Lit]) {
        self.solver.add_clause_reuse(&mut clause.to_vec());
    }

    fn fact(&mut self, name: Id, x: usize, y: usize) -> Lit {
        let fresh = || Lit::new(self.solver.new_var_default(), true);
        *self.facts.entry((name, x, y)).or_insert_with(fresh)
    }

    fn and(&mut self, parts: &[Lit]) -> Lit {
        let all = Lit::new(self.solver.new_var_default(), true);
        for &part in parts {
            self.require(&[!all, part]);
        }
        self.require(&Vec::from_iter(
            parts.iter().map(|&part| !part).chain([all]),
        ));
        all
    }

    fn or(&mut self, parts: &[Lit]) -> Lit {
        !self.and(&Vec::from_iter(parts.iter().map(|&part| !part)))
    }

    fn at_least(&mut self, count: u32, parts: &[Lit]) -> Lit {
        match parts {
            _ if count == 0 => self.truth,
            [] => !self.truth,
            [first, rest @ ..] => {
                let others = self.at_least(count - 1, rest);
                let ways = [self.and(&[*first, others]), self.at_least(count, rest)];
                self.or(&ways)
            }
        }
    }

    fn count(&mut self, bound: Bound, count: u32, parts: &[Lit]) -> Lit {
        let enough = self.at_least(count, parts);
        let few = !self.at_least(count + 1, parts);
        match bound {
            Bound::Min => enough,
            Bound::Max => few,
            Bound::Exact => self.and(&[enough, few]),
        }
    }

    fn each(&mut self, mut formula: impl FnMut(&mut Self, usize) -> Lit) -> Vec<Lit> {
        (0..self.size).map(|x| formula(self, x)).collect()
    }

    /// That no individual makes all of the formulas true.
    fn never(&mut self, mut formulas: impl FnMut(&mut Self, usize) -> Vec<Lit>) -> Lit {
        let cases = self.each(|models, x| {
            let parts = formulas(models, x);
            models.and(&parts)
        });
        !self.or(&cases)
    }

    /// The same for pairs of individuals.
    fn never_two(&mut self, formulas: impl Fn(&mut Self, usize, usize) -> Vec<Lit>) -> Lit {
        self.never(|models, x| vec![!models.never(|models, y| formulas(models, x, y))])
    }

    /// The same for an individual and a value.
    fn never_value(&mut self, formulas: impl Fn(&mut Self, usize, usize) -> Vec<Lit>) -> Lit {
        let values = 0..self.names.literals.len();
        let cases: Vec<_> = values
            .map(|value| self.never(|models, x| formulas(models, x, value)))
            .collect();
        self.and(&cases)
    }

    fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    fn edge(&mut self, property: ObjectProperty, x: usize, y: usize) -> Lit {
        if property.name == self.names.top_property {
            self.truth
        } else if property.is_inverse {
            self.fact(property.name, y, x)
        } else {
            self.fact(property.name, x, y)
        }
    }

    fn path(&mut self, chain: &[ObjectProperty], x: usize, z: usize) -> Lit {
        match chain {
            [] => self.constant(x == z),
            [first, rest @ ..] => {
                !self.never(|models, y| vec![models.edge(*first, x, y), models.path(rest, y, z)])
            }
        }
    }

    fn contains(&self, range: &DataRange, value: usize) -> bool {
        let literals = &self.names.literals;
        match range {
            DataRange::Datatype(_) => true,
            DataRange::DataOneOf(some) => some.contains(&literals[value]),
            DataRange::DataComplementOf(other) => !self.contains(other, value),
            DataRange::DatatypeRestriction { facets, .. } => {
                assert_eq!(facets[0].name, self.names.min_inclusive);
                literals[..=value].contains(&facets[0].value)
            }
            _ => unreachable!("the generator makes no {range:?}"),
        }
    }

    fn values(&mut self, property: Id, x: usize, fits: impl Fn(&Self, usize) -> bool) -> Vec<Lit> {
        let mut values: Vec<_> = (0..self.names.literals.len()).collect();
        values.retain(|&value| fits(self, value));
        Vec::from_iter(
            values
                .into_iter()
                .map(|value| self.fact(property, x, value)),
        )
    }

    fn members(&mut self, classes: &[ClassExpression], x: usize) -> Vec<Lit> {
        classes.iter().map(|class| self.member(class, x)).collect()
    }

    fn member(&mut self, class: &ClassExpression, x: usize) -> Lit {
        let any = match class {
            Class(THING) => vec![self.truth],
            Class(NOTHING) => vec![],
            Class(name) => return self.fact(*name, x, 0),
            ObjectIntersectionOf(operands) => {
                let parts = self.members(operands, x);
                return self.and(&parts);
            }
            ObjectUnionOf(operands) => self.members(operands, x),
            ObjectComplementOf(operand) => return !self.member(operand, x),
            ObjectOneOf(names) => names.iter().map(|&name| self.fact(name, x, 0)).collect(),
            ObjectSomeValuesFrom { property, filler } => {
                return !self.never(|m, y| vec![m.edge(*property, x, y), m.member(filler, y)]);
            }
            ObjectAllValuesFrom { property, filler } => {
                return self.never(|m, y| vec![m.edge(*property, x, y), !m.member(filler, y)]);
            }
            ObjectHasValue {
                property,
                individual,
            } => {
                return !self
                    .never(|m, y| vec![m.edge(*property, x, y), m.fact(*individual, y, 0)]);
            }
            ObjectHasSelf(property) => return self.edge(*property, x, x),
            ObjectCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let filler = filler.as_deref().unwrap_or(&Class(THING));
                let parts = self.each(|m, y| {
                    let both = [m.edge(*property, x, y), m.member(filler, y)];
                    m.and(&both)
                });
                return self.count(*bound, *count, &parts);
            }
            DataSomeValuesFrom { property, filler } => {
                self.values(*property, x, |m, value| m.contains(filler, value))
            }
            DataAllValuesFrom { property, filler } => {
                let outside = self.values(*property, x, |m, value| !m.contains(filler, value));
                return !self.or(&outside);
            }
            DataHasValue { property, literal } => {
                self.values(*property, x, |m, value| m.names.literals[value] == *literal)
            }
            DataCardinality {
                bound,
                count,
                property,
                filler,
            } => {
                let fits = |m: &Self, value| filler.iter().all(|range| m.contains(range, value));
                let parts = self.values(*property, x, fits);
                return self.count(*bound, *count, &parts);
            }
        };
        self.or(&any)
    }

    fn is_instance(&mut self, individual: Id, class: &ClassExpression) -> Lit {
        self.never(|m, x| vec![m.fact(individual, x, 0), !m.member(class, x)])
    }

    fn includes(&mut self, chain: &[ObjectProperty], sup: ObjectProperty) -> Lit {
        self.never_two(|m, x, y| vec![m.path(chain, x, y), !m.edge(sup, x, y)])
    }

    fn is_functional(&mut self, property: ObjectProperty) -> Lit {
        self.never(|m, x| {
            let edges = m.each(|m, y| m.edge(property, x, y));
            vec![m.at_least(2, &edges)]
        })
    }

    fn is_named(&mut self, x: usize) -> Lit {
        self.member(&ObjectOneOf(self.names.signature.individuals.clone()), x)
    }

    fn holds(&mut self, axiom: &Axiom) -> Lit {
        match *axiom {
            Axiom::SubClassOf { ref sub, ref sup } => {
                self.never(|m, x| vec![m.member(sub, x), !m.member(sup, x)])
            }
            Axiom::EquivalentClasses(ref classes) => self.never(|m, x| {
                let parts = m.members(classes, x);
                vec![m.or(&parts), !m.and(&parts)]
            }),
            Axiom::DisjointClasses(ref classes) => self.never(|m, x| {
                let parts = m.members(classes, x);
                vec![m.at_least(2, &parts)]
            }),
            Axiom::SubObjectPropertyOf { ref chain, sup } => self.includes(chain, sup),
            Axiom::InverseObjectProperties([first, second]) => {
                let ways = [
                    self.includes(&[first], second.inverse()),
                    self.includes(&[second], first.inverse()),
                ];
                self.and(&ways)
            }
            Axiom::DisjointObjectProperties(ref two) => {
                self.never_two(|m, x, y| vec![m.edge(two[0], x, y), m.edge(two[1], x, y)])
            }
            Axiom::ObjectPropertyDomain {
                property,
                ref domain,
            } => self.never_two(|m, x, y| vec![m.edge(property, x, y), !m.member(domain, x)]),
            Axiom::ObjectPropertyRange {
                property,
                ref range,
            } => self.never_two(|m, x, y| vec![m.edge(property, x, y), !m.member(range, y)]),
            Axiom::ObjectPropertyCharacteristic {
                property,
                characteristic,
            } => match characteristic {
                Characteristic::Functional => self.is_functional(property),
                Characteristic::InverseFunctional => self.is_functional(property.inverse()),
                Characteristic::Reflexive => self.includes(&[], property),
                Characteristic::Irreflexive => self.never(|m, x| vec![m.edge(property, x, x)]),
                Characteristic::Symmetric => self.includes(&[property], property.inverse()),
                Characteristic::Asymmetric => {
                    self.never_two(|m, x, y| vec![m.edge(property, x, y), m.edge(property, y, x)])
                }
                Characteristic::Transitive => self.includes(&[property; 2], property),
            },
            Axiom::SubDataPropertyOf { sub, sup } => {
                self.never_value(|m, x, v| vec![m.fact(sub, x, v), !m.fact(sup, x, v)])
            }
            Axiom::DisjointDataProperties(ref two) => {
                self.never_value(|m, x, v| vec![m.fact(two[0], x, v), m.fact(two[1], x, v)])
            }
            Axiom::DataPropertyDomain {
                property,
                ref domain,
            } => self.never_value(|m, x, v| vec![m.fact(property, x, v), !m.member(domain, x)]),
            Axiom::DataPropertyRange {
                property,
                ref range,
            } => self.never_value(|m, x, v| {
                vec![m.fact(property, x, v), m.constant(!m.contains(range, v))]
            }),
            Axiom::FunctionalDataProperty(property) => self.never(|m, x| {
                let values = m.values(property, x, |_, _| true);
                vec![m.at_least(2, &values)]
            }),
            Axiom::HasKey {
                ref class,
                ref object_properties,
                ref data_properties,
            } => self.never_two(|m, x, y| {
                let mut parts = vec![m.constant(x != y), m.is_named(x), m.is_named(y)];
                parts.extend([m.member(class, x), m.member(class, y)]);
                for &p in object_properties {
                    parts.push(
                        !m.never(|m, z| vec![m.is_named(z), m.edge(p, x, z), m.edge(p, y, z)]),
                    );
                }
                for &p in data_properties {
                    parts.push(!m.never_value(|m, _, v| vec![m.fact(p, x, v), m.fact(p, y, v)]));
                }
                parts
            }),
            Axiom::SameIndividual(ref two) => self.is_instance(two[0], &ObjectOneOf(vec![two[1]])),
            Axiom::DifferentIndividuals(ref two) => {
                !self.is_instance(two[0], &ObjectOneOf(vec![two[1]]))
            }
            Axiom::ClassAssertion {
                ref class,
                individual,
            } => self.is_instance(individual, class),
            Axiom::ObjectPropertyAssertion {
                property,
                source,
                target: individual,
            } => self.is_instance(
                source,
                &ObjectHasValue {
                    property,
                    individual,
                },
            ),
            Axiom::NegativeObjectPropertyAssertion {
                property,
                source,
                target: individual,
            } => !self.is_instance(
                source,
                &ObjectHasValue {
                    property,
                    individual,
                },
            ),
            Axiom::DataPropertyAssertion {
                property,
                source,
                target: literal,
            } => self.is_instance(source, &DataHasValue { property, literal }),
            _ => unreachable!("the generator makes no {axiom:?}"),
        }
    }
}
