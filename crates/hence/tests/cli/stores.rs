//! Another store, kept current from `closure` and `follow`.

use rand::prelude::*;

use crate::support::Folder;

const FEED: &str = r#"
import pyoxigraph as ox
def load(name):
    store = ox.Store()
    store.load(path=name, format=ox.RdfFormat.N_QUADS)
    return store
store = load("start.nq")
for request in open("requests.ru", encoding="utf-8", newline="\n"):
    store.update(request)
fed, fresh = set(store), set(load("end.nq"))
assert fed == fresh, fed ^ fresh
"#;

fn random_quad(rng: &mut SmallRng) -> String {
    let mut pick = |options: &[&'static str]| *options.choose(rng).unwrap();
    let nodes = ["<urn:a>", "<urn:b>", "<urn:c>", "_:x", "_:y"];
    let values = [
        r#""a\nb . }""#,
        r#""\\u0041""#,
        "<<( _:x <urn:p> <urn:a> )>>",
    ];
    let predicate = pick(&[
        "<urn:p>",
        "<urn:v>",
        "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>",
        "<http://www.w3.org/2000/01/rdf-schema#subClassOf>",
    ]);
    let object = pick(if predicate == "<urn:v>" {
        &values
    } else {
        &nodes
    });
    let graph = pick(&["", "", "<urn:g>", "_:y"]);
    format!("{} {predicate} {object} {graph} .\n", pick(&nodes))
}

#[test]
fn a_store_that_follow_feeds_equals_a_fresh_closure() {
    let folder = Folder::with("feed.py", FEED);
    if !folder.has("python3 -c 'import pyoxigraph'") {
        return;
    }
    for seed in 0..6 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut quads: Vec<_> = (0..12).map(|_| random_quad(&mut rng)).collect();
        folder.file("start.in.nq", &quads.concat());
        let mut patch = String::new();
        for _ in 0..25 {
            let gone = quads.choose(&mut rng).unwrap().clone();
            let new = random_quad(&mut rng);
            patch += &format!("TX .\nD {gone}A {new}TC .\n");
            quads.retain(|quad| *quad != gone);
            quads.push(new);
        }
        folder.file("end.in.nq", &quads.concat());
        let filter = ["", "--into urn:i", "--skip-anonymous"][seed as usize % 3];
        let flags = format!("--skolem urn:genid: {filter}");
        for state in ["start", "end"] {
            let closure = format!("closure {state}.in.nq {flags} -o {state}.nq");
            folder.run(&closure).exits(0);
        }
        let follow = format!("follow start.in.nq {flags} --format sparql-update");
        let requests = folder.feed(&follow, patch).exits(0).out;
        assert_eq!(requests.lines().count(), 25);
        folder.file("requests.ru", &requests);
        folder.shell("python3 feed.py").exits(0);
    }
}
