//! The rules and axioms of each entailment regime, embedded so that they ship with the binary.

/// A file of rules in N3, or of axioms in Turtle.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct File {
    /// The file's name. Without its extension, it names the axioms that the file states.
    pub name: &'static str,
    /// The file's content.
    pub text: &'static str,
}

macro_rules! embed {
    ($name:literal) => {
        File {
            name: $name,
            text: include_str!(concat!("../", $name)),
        }
    };
}

/// se1 and se2.
pub const SIMPLE: File = embed!("simple.n3");
/// rdfD1, rdfD2 and rdfax.
pub const RDF: [File; 2] = [embed!("rdf.n3"), embed!("rdfax.ttl")];
/// rdfs1 to rdfs14, and rdfsax.
pub const RDFS: [File; 2] = [embed!("rdfs.n3"), embed!("rdfsax.ttl")];
/// The rules of [`RDFS`] that make up the rhodf regime.
pub const RHODF: [&str; 6] = ["rdfs2", "rdfs3", "rdfs5", "rdfs7", "rdfs9", "rdfs11"];
/// The OWL 2 RL/RDF rules.
pub const OWL2RL: File = embed!("owl2rl.n3");
/// Rules that follow from [`OWL2RL`] with RDFS.
pub const OWL2RL_LEMMAS: File = embed!("owl2rl-lemmas.n3");
/// Replacement among the names of one datatype value.
pub const IDENTITY: File = embed!("identity.n3");

/// The namespace of the relations that these files use and no graph can state.
pub const NAMESPACE: &str = "urn:hence:";
