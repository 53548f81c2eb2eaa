//! Mutation fuzzing. `HENCE_SEEDS=n` runs n times as many seeds, as `just fuzz` does.

use hence_io::patch::Patch;
use hence_io::{Format, Prefixes, Writer};
use hence_terms::{Dictionary, Edit, Edits};
use rand::prelude::*;

use crate::{Mode, load, quads};

const LINES: &str =
    "<http://example.org/a> <http://example.org/p#q> <https://example.org:80/b?c=%20> .
<http://example.org/a> <urn:p> \"x\\n\\\"\\u00E9é\"@en-us <http://example.org/g> .
_:b1 <http://example.org/p> \"1\"^^<http://www.w3.org/2001/XMLSchema#string> .
_:b1 <http://example.org/p> _:b-2 _:g .
<http://example.org/é> <http://example.org/p> <<( _:b1 <urn:p> \"x\"@de--ltr )>> . # note
";
const TURTLE: &str = "@prefix : <http://example.org/> . BASE <http://example.org/>
:g { <a> a :C ; :p [ :q (1 2.0 true) ], '''x\ny'''@en {| :r :s |} . }";
const XML: &str = r#"<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE r [ <!-- > --> <!ENTITY e '&f;/'>
<!ENTITY f "http://example.org"> ]><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&e;">
<C r:about="&e;a" xml:lang="en"><p><![CDATA[&e;]]></p><q r:parseType="Collection"><C r:nodeID="n"/></q></C></r:RDF>"#;
const JSON: &str = r#"{"@context": {"e": "http://example.org/"}, "@id": "e:a", "e:p": [1, {"@value": "x\"", "@language": "en"}, {"@list": [{}]}]}"#;
const PATCH: &str = "H id <urn:x> .\nTX .\nA <_:b> <urn:p> \"<_:c>\" <urn:g> .\nD _:b <urn:p> <urn:o> .\nTC .\nTX .\nTA .\n";
const PIECES: [&[u8]; 25] = [
    b"<",
    b">",
    b"\"",
    b"\\",
    b" ",
    b"\t",
    b"\n",
    b"\r",
    b".",
    b"#",
    b"@",
    b"^^",
    b"_:",
    b"%",
    b"-",
    b"&",
    b"\0",
    b"\xFF",
    "\u{FFFE}".as_bytes(),
    b"A",
    b"(",
    b")",
    b",",
    b":",
    b"'",
];

pub(crate) fn mutations(sample: &'static str, count: u64) -> impl Iterator<Item = Vec<u8>> {
    let factor = std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(|seed| {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut text = sample.as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let [at, from] = [text.len(), sample.len()].map(|len| rng.random_range(0..=len));
            let removed = at..text
                .len()
                .min(at + *[0, 0, 1, 1, 9].choose(&mut rng).unwrap());
            let copied = &sample.as_bytes()[from..sample.len().min(from + rng.random_range(0..12))];
            let new = if rng.random_bool(0.7) {
                PIECES.choose(&mut rng).unwrap()
            } else {
                copied
            };
            text.splice(removed, new.iter().copied());
        }
        text
    })
}

#[test]
fn the_line_reader_agrees_with_oxttl() {
    let mut valid = 0;
    for text in mutations(LINES, 20_000) {
        let expected: Option<Vec<_>> = oxttl::NQuadsParser::new()
            .for_slice(&text)
            .map(|quad| Some(quad.ok()?.to_string()))
            .collect();
        // With a zero among its first bytes, a file is UTF-16.
        if !text[..4].contains(&0) {
            let found = load(&text, Some(Format::NQuads), Mode::Strict).ok();
            assert_eq!(
                found.as_ref().map(quads),
                expected,
                "{}",
                text.escape_ascii()
            );
            if let Some(loader) = found {
                let dictionary = &loader.dataset.dictionary;
                for (id, text) in dictionary.iter() {
                    assert_eq!(hence_terms::text::of(&dictionary.term(id).unwrap()), text);
                }
                valid += 1;
            }
        }
    }
    assert!(valid > 1_000);
}

#[test]
fn whatever_is_read_can_be_written_and_read_strictly() {
    let rdf = [LINES, TURTLE, XML, JSON]
        .into_iter()
        .flat_map(|sample| mutations(sample, 2_000));
    let owl = crate::owl::SAMPLES
        .into_iter()
        .flat_map(|sample| mutations(sample, 300));
    for text in rdf.chain(owl) {
        for mode in [Mode::Strict, Mode::Lenient] {
            let loader = match load(&text, None, mode) {
                Ok(loader) => loader,
                Err(error) => {
                    // Showing the error must not panic either.
                    _ = error.to_string();
                    continue;
                }
            };
            for (format, prefixes) in [
                (Format::NQuads, &Prefixes::default()),
                (Format::TriG, &loader.prefixes),
                (Format::RdfXml, &loader.prefixes),
            ] {
                let mut out = Vec::new();
                let written = Writer::new(format, prefixes).quads(
                    &loader.dataset.dictionary,
                    loader.dataset.quads().collect(),
                    &mut out,
                );
                let again = load(&out, Some(format), Mode::Strict)
                    .unwrap_or_else(|error| panic!("{error} from {}", text.escape_ascii()));
                assert_eq!(
                    again.documents[0].len,
                    written.unwrap().statements,
                    "{}",
                    text.escape_ascii()
                );
            }
        }
    }
}

#[derive(Default)]
struct Unused(Dictionary);

impl Edits for Unused {
    fn dictionary(&mut self) -> &mut Dictionary {
        &mut self.0
    }

    fn edit(&mut self, _: hence_terms::Quad, _: Edit) {}
}

#[test]
fn a_damaged_patch_is_read_or_refused_with_its_place() {
    let mut edits = Unused::default();
    for text in mutations(PATCH, 5_000) {
        let mut patch = Patch::new(&text[..], "patch");
        let mut outcomes = std::iter::from_fn(|| patch.read_into(&mut edits).transpose());
        assert!(
            outcomes
                .find_map(Result::err)
                .is_none_or(|error| error.place().is_some()),
            "{}",
            text.escape_ascii()
        );
    }
}
