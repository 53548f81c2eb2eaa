//! A program that uses every new public item of the crate. That it compiles is half of the test.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Debug;
use std::hash::Hash;

use hence::oxrdf::vocab::rdf;
use hence::oxrdf::{GraphName, NamedNode, Quad};
use hence::{
    Class, Classification, Description, Error, ErrorKind, Filters, Format, Individual, Interrupt,
    Options, Proof, QueryResults, Regime, Skipped, Snapshot, Sources, UnsatisfiableClass, Verdict,
    parse_turtle,
};

use crate::support::ENDLESS;
use crate::{PREFIXES, folder};

const _TRAITS: () = {
    const fn data<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    const fn default<T: Default>() {}
    const fn equal<T: Eq>() {}
    const fn choice<T: Copy + Eq + Hash>() {}
    const fn copy<T: Copy>() {}

    data::<Class>();
    data::<Classification>();
    data::<Description>();
    data::<Filters>();
    data::<Format>();
    data::<Individual>();
    data::<Interrupt>();
    data::<Skipped>();
    data::<Sources>();
    data::<UnsatisfiableClass>();
    default::<Filters>();
    default::<Interrupt>();
    default::<Sources>();
    equal::<Filters>();
    equal::<Skipped>();
    choice::<Format>();
    copy::<Filters>();
};
const _RUN_COMMAND: fn(Vec<OsString>) -> u8 = hence::run_command;
const _FREE_MEMORY: fn() -> Option<usize> = hence::free_memory;

fn iri(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("http://example.org/{name}"))
}

fn typed(thing: &str, class: &str) -> Quad {
    Quad::new(iri(thing), rdf::TYPE, iri(class), GraphName::DefaultGraph)
}

fn has_plant(snapshot: &Snapshot) -> bool {
    snapshot.quads().any(|quad| quad == typed("oak", "Plant"))
}

fn select(snapshot: &Snapshot, change: impl FnOnce(&mut Filters)) -> Vec<Quad> {
    let mut filters = Filters::default();
    change(&mut filters);
    let mut quads = Vec::new();
    snapshot.select(filters, |quad| quads.push(quad)).unwrap();
    quads
}

#[test]
fn sources_mix_quads_and_files() -> Result<(), Error> {
    let folder = folder();
    let options = Options::new(Regime::Rhodf);
    let sources = Sources::new()
        .with_quads([typed("oak", "Tree")])
        .with_paths([folder.path("library")])
        .with_prefix("ex", "http://example.org/");
    let closure = options.closure(sources.clone())?;
    assert!(
        closure
            .prefixes()
            .any(|prefix| prefix == ("ex", "http://example.org/"))
    );
    assert!(matches!(
        closure.query("ASK { ex:oak a ex:Plant }")?,
        QueryResults::Boolean(true)
    ));
    assert!(has_plant(&options.for_sources(sources.clone())?.snapshot()));
    let claim = parse_turtle("[] a <http://example.org/Plant> .")?;
    assert_eq!(
        options.check_sources(sources.clone(), &claim)?.verdict,
        Verdict::Entailed
    );
    assert_eq!(
        options.consistent_sources(sources)?.verdict,
        Verdict::Consistent
    );

    let oak = [folder.path("oak.ttl")];
    let alone = options.for_files(&oak)?.snapshot();
    assert!(!has_plant(&alone) && !alone.notes().is_empty());
    let plant = folder.read("plant.rq");
    for options in [
        options.clone().with_imports(folder.path("library")),
        options
            .clone()
            .with_schema(Sources::new().with_paths([folder.path("library")])),
        options.clone().with_rules_file(folder.path("plant.rq"))?,
        options
            .clone()
            .with_construct_rule("plant", &plant)?
            .with_max_new_terms(10),
    ] {
        assert!(has_plant(&options.for_files(&oak)?.snapshot()));
    }
    Ok(())
}

#[test]
fn filters_and_clashes() -> Result<(), Error> {
    let graph = parse_turtle(&format!(
        "{PREFIXES}:Tree rdfs:subClassOf :Plant . :oak a :Tree . [] a :Tree ."
    ))?;
    let closure = Options::new(Regime::Rdfs).closure(&graph)?;
    assert_eq!(
        select(&closure, |filters| filters.skip_inferred = true).len(),
        3
    );
    let named = select(&closure, |filters| {
        filters.skip_asserted = true;
        filters.skip_trivial = true;
        filters.skip_anonymous = true;
    });
    assert!(named.contains(&typed("oak", "Plant")) && named.len() == 3);
    assert_eq!(closure.clash()?, None);
    let existential = Options::new(Regime::Rdfs)
        .with_existential()
        .closure(&graph)?;
    assert!(existential.quads().count() > closure.quads().count());

    let folder = folder();
    let clash = [folder.path("clash.ttl")];
    let options = Options::new(Regime::Rdfs)
        .with_all_datatypes()
        .with_limit(1);
    assert!(options.for_files(&clash)?.snapshot().clash()?.is_some());
    let report = options.consistent_files(&clash)?;
    assert_eq!(
        (report.verdict, report.clashes.len()),
        (Verdict::Inconsistent, 1)
    );
    let report = options
        .with_ignored_clashes()
        .check_files(&clash, folder.path("follows.ttl"))?;
    assert_eq!(report.verdict, Verdict::NotEntailed);
    Ok(())
}

#[test]
fn the_options_of_reading_and_the_place_of_an_error() -> Result<(), Error> {
    use Format::*;
    let formats = [
        Turtle, NTriples, NQuads, TriG, RdfXml, JsonLd, Manchester, Functional, OwlXml,
    ];
    let names = "turtle ntriples nquads trig rdfxml jsonld manchester functional owlxml";
    assert_eq!(
        names
            .split(' ')
            .map(str::parse)
            .collect::<Result<Vec<Format>, Error>>()?,
        formats
    );

    let folder = folder();
    folder.write("data", b"<oak> a <Plant> ; <name> '\xe9' .\n<oak> x:y 1 .");
    let data = [folder.path("data")];
    let options = Options::new(Regime::Simple)
        .with_format(Turtle)
        .with_encoding("latin1")
        .with_base("http://example.org/");
    let error = options.for_files(&data).err().unwrap();
    assert_eq!(
        (error.file(), error.line(), error.column()),
        (data[0].to_str(), Some(2), Some(7))
    );
    assert!(error.to_string().contains(&error.reason()));
    let reasoner = options.with_lenient().for_files(&data)?;
    assert!(has_plant(&reasoner.snapshot()));
    assert_eq!(reasoner.skipped(), reasoner.snapshot().skipped());
    let skipped: &Skipped = &reasoner.skipped()[0];
    assert_eq!((skipped.count, skipped.faults.len()), (1, 1));
    assert!(skipped.to_string().contains(&skipped.file));

    folder.write(
        "context.json",
        r#"{"@context": {"@vocab": "http://example.org/"}}"#,
    );
    folder.write(
        "oak.jsonld",
        r#"{"@context": "urn:context", "@id": "http://example.org/oak", "@type": "Plant"}"#,
    );
    let options = Options::new(Regime::Simple)
        .with_context(Some("urn:context"), folder.path("context.json"))?;
    assert!(has_plant(
        &options.for_files([folder.path("oak.jsonld")])?.snapshot()
    ));
    Ok(())
}

#[test]
fn views_have_proofs() -> Result<(), Error> {
    let folder = folder();
    folder.write("claim.ttl", format!("{PREFIXES}:bridge :thanks :cy ."));
    let options = Options::new(Regime::Simple).with_views().with_proofs();
    let report = options.check_files([folder.path("project.trig")], folder.path("claim.ttl"))?;
    let steps = report.proof.unwrap().steps;
    assert!(steps.iter().any(|step| step.graph.is_some()));
    assert!(
        steps
            .iter()
            .any(|step| !step.absent.is_empty() && step.aggregated.is_empty())
    );
    Ok(())
}

#[test]
fn interrupts_and_memory() -> Result<(), Error> {
    let graph = parse_turtle("<urn:a> <urn:b> <urn:c> .")?;
    let interrupt = Interrupt::new();
    let options = Options::new(Regime::Rdfs)
        .with_interrupt(&interrupt)
        .with_max_memory(1 << 20);
    let mut reasoner = options.for_graph(&graph)?;
    let sorted = reasoner
        .snapshot()
        .query("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i } ORDER BY ?i ?f");
    assert!(sorted.is_err());

    interrupt.raise();
    assert!(interrupt.is_raised());
    assert_eq!(
        reasoner.snapshot().query(ENDLESS).unwrap_err().kind(),
        ErrorKind::Interrupted
    );
    assert_eq!(
        options.closure(&graph).err().unwrap().kind(),
        ErrorKind::Interrupted
    );
    reasoner.set_interrupt(&Interrupt::new());
    reasoner.apply([], [typed("oak", "Plant").as_ref()])?;
    assert!(has_plant(&reasoner.snapshot()));
    Ok(())
}

#[test]
fn owl_2_dl() -> Result<(), Error> {
    let folder = folder();
    let menu = Sources::new().with_paths([folder.path("menu.omn")]);
    let options = Options::new(Regime::Owl2Dl).with_proofs();
    let found: Classification = options.classify(menu.clone())?;
    let _: (&BTreeMap<String, String>, &Vec<String>) = (&found.prefixes, &found.notes);
    let plain: &Class = &found.classes[&iri("Plain")];
    assert!(plain.equivalents.is_empty());
    assert_eq!(plain.direct_superclasses, [iri("Meatless")]);
    assert_eq!(plain.superclasses, ["Meatless", "Pizza"].map(iri));
    let lunch: &Individual = &found.individuals[&iri("lunch")];
    assert_eq!(
        (&lunch.direct_types[..], lunch.types.len()),
        (&[iri("Plain")][..], 3)
    );
    let empty: &UnsatisfiableClass = &found.unsatisfiable[0];
    assert!(empty.class == iri("Special") && empty.justification.is_some());

    let place: Description = options.describe(menu.clone(), "Pizza and topping some Cheese")?;
    let _: (&String, &Option<Proof>, &Vec<String>) =
        (&place.expression, &place.justification, &place.notes);
    assert!(place.is_satisfiable && place.equivalents.is_empty());
    assert_eq!(
        [place.superclasses, place.direct_superclasses],
        [[iri("Pizza")], [iri("Pizza")]]
    );
    assert_eq!(
        [place.subclasses, place.direct_subclasses],
        [[iri("Plain")], [iri("Plain")]]
    );
    assert_eq!(place.instances, [iri("lunch")]);

    assert!(
        options
            .closure(menu)?
            .quads()
            .any(|quad| quad == typed("lunch", "Meatless"))
    );
    let clash = options.for_files([folder.path("clash.ttl")]);
    assert_eq!(clash.err().unwrap().kind(), ErrorKind::Inconsistent);
    Ok(())
}
