//! The entailed triples about named things.

use hence_core::Graphs;
use hence_terms::vocabulary::{
    EQUIVALENT_CLASS, EQUIVALENT_PROPERTY, OWL, SAME_AS, SUB_PROPERTY_OF,
};
use hence_terms::{Dictionary, Id, Quad, QuadSource, Triple};
use rustc_hash::FxHashSet;

use crate::{Direct, Error, Links, Premise};

/// What the input states, and what it entails of its named classes, properties and individuals.
/// What holds of anything, such as `rdfs:subClassOf owl:Thing`, is not among that.
pub struct Closure {
    /// The terms.
    pub dictionary: Dictionary,
    /// The quads of the input, in order. The schema is in each graph that is closed.
    pub asserted: Vec<Quad>,
    /// The others, in order. Each is in the graph that was closed.
    pub inferred: Vec<Quad>,
    /// On the triples that map to no axiom.
    pub notes: Vec<String>,
}

impl Direct {
    /// Closes the union of the graphs, or each on its own.
    pub fn closure(&self) -> Result<Closure, Error> {
        let mut closure = Closure {
            dictionary: self.stated.dictionary().clone(),
            asserted: self.stated.quads().collect(),
            inferred: Vec::new(),
            notes: Vec::new(),
        };
        self.close(Id::NONE, &mut closure)?;
        if self.graphs == Graphs::Separate {
            for graph in self.stated.named_graphs() {
                self.close(graph, &mut closure)?;
            }
        }
        for quads in [&mut closure.asserted, &mut closure.inferred] {
            quads.sort_unstable();
            quads.dedup();
        }
        closure.notes.dedup();
        Ok(closure)
    }

    fn close(&self, graph: Id, closure: &mut Closure) -> Result<(), Error> {
        let scope = self.scope_of(graph);
        let mut premise = self.premise_of(&scope)?;
        closure.notes.extend(premise.note());
        let mut entailed = premise.entailed_triples(&mut closure.dictionary)?;
        let known: FxHashSet<_> = self.stated.triples(&scope).collect();
        entailed.retain(|triple| !known.contains(triple));
        let in_graph = |triple| Quad::new(graph, triple);
        closure.inferred.extend(entailed.into_iter().map(in_graph));
        closure.asserted.extend(self.stated.schema().map(in_graph));
        Ok(())
    }
}

impl Premise {
    /// The triples of the [`Closure`], stated or not. Their predicates are added to `dictionary`.
    pub(crate) fn entailed_triples(
        &mut self,
        dictionary: &mut Dictionary,
    ) -> Result<Vec<Triple>, Error> {
        let hierarchy = self.classify()?;
        let (quads, _) = hierarchy.triples(Links::All).collect(1);
        let mut triples: Vec<_> = quads.into_iter().map(Quad::triple).collect();
        for &class in hierarchy.classes() {
            for equivalent in hierarchy.equivalents(class) {
                triples.push([class, EQUIVALENT_CLASS, equivalent]);
            }
        }
        self.add_property_hierarchy(&mut triples, dictionary)?;
        let mut add = |predicate, pairs: Vec<[Id; 2]>| {
            for [subject, object] in pairs {
                triples.push([subject, predicate, object]);
            }
        };
        add(SAME_AS, self.reasoner.same_individuals()?);
        for &property in &self.ontology.signature.object_properties {
            add(property, self.reasoner.related(property)?);
        }
        for &property in &self.ontology.signature.data_properties {
            add(property, self.reasoner.values(property)?);
        }
        Ok(triples)
    }

    fn add_property_hierarchy(
        &mut self,
        triples: &mut Vec<Triple>,
        dictionary: &mut Dictionary,
    ) -> Result<(), Error> {
        let inverse_of = dictionary.intern(&format!("<{OWL}inverseOf>"))?;
        let mut below = FxHashSet::from_iter(self.reasoner.data_subproperties()?);
        let mut below_inverse = FxHashSet::default();
        for [sub, sup] in self.reasoner.object_subproperties()? {
            if sup.is_inverse {
                below_inverse.insert([sub.name, sup.name]);
            } else {
                below.insert([sub.name, sup.name]);
            }
        }
        for &[sub, sup] in &below {
            triples.push([sub, SUB_PROPERTY_OF, sup]);
            if below.contains(&[sup, sub]) {
                triples.push([sub, EQUIVALENT_PROPERTY, sup]);
            }
        }
        for &[sub, sup] in &below_inverse {
            if below_inverse.contains(&[sup, sub]) {
                triples.push([sub, inverse_of, sup]);
            }
        }
        Ok(())
    }
}
