//! The fast path of Turtle against oxttl alone, on random statements and on damaged ones.

use hence_io::{Format, Loader, ReadOptions};
use rand::prelude::*;

use crate::quads;

const NAMES: &[&str] = &[
    ":a",
    ":b",
    "e:c",
    ":",
    "e:1",
    ":a.b",
    ":a:b",
    ":a-",
    "true:x",
    "a:a",
    "<urn:x>",
    "<http://e.org/a#b>",
];
const VALUES: &[&str] = &[
    "1",
    "-0.50",
    "+1e3",
    "1.E-2",
    "true",
    "false",
    "\"\"",
    "\"a # . \\\" \\n\"",
    "\"é\"@en-GB",
    "\"x\"@de",
    "\"1\"^^e:t",
    "\"s\"^^xsd:string",
    "\"1\"^^<urn:t>",
    "_:b",
    "_:1",
    "_:a.b",
    "[]",
    "()",
];
/// What the fast path must leave alone, be it valid or not.
const ODD: &[&str] = &[
    "<x>",
    "<http://e.org/a/../b>",
    "<urn:a b>",
    ":-a",
    ":a..",
    ":a\\.",
    ":a%20",
    ":é",
    ":a+b",
    "no:a",
    "_:",
    "_:-a",
    "_:a:b",
    "_:0000000000000001",
    "_:g0_0",
    ".5",
    "1.",
    "1e",
    "-",
    "'x'",
    "\"\"\"x\"\"\"",
    "\"\\u0041\"",
    "\"a\tb\"",
    "\"x\"@en--ltr",
    "\"x\"@",
    "\"x\" @en",
    "\"x\"^^",
    "\"x\"^^rdf:langString",
    "\"x\"^^<t>",
    "a",
    "truer",
    ";",
    ",",
    ".",
    "[",
    ")",
    "{",
    "~",
    "<<( :a :b :c )>>",
];

fn pick(rng: &mut SmallRng, usual: &[&'static str]) -> &'static str {
    let options = if rng.random_ratio(1, 40) { ODD } else { usual };
    options.choose(rng).unwrap()
}

fn space(rng: &mut SmallRng) -> &'static str {
    let usual = [" ", " ", " ", "\n\t", "\r\n", " # a . <c>\n"];
    if rng.random_ratio(1, 30) {
        ""
    } else {
        usual.choose(rng).unwrap()
    }
}

fn object(rng: &mut SmallRng, depth: usize) -> String {
    match rng.random_range(0..8) {
        0 if depth < 3 => format!("[{}{}]", space(rng), properties(rng, depth + 1)),
        1 if depth < 3 => format!("({} {})", object(rng, depth + 1), object(rng, depth + 1)),
        0..4 => pick(rng, NAMES).into(),
        _ => pick(rng, VALUES).into(),
    }
}

fn properties(rng: &mut SmallRng, depth: usize) -> String {
    let mut text = String::new();
    loop {
        text += if rng.random_ratio(1, 4) {
            "a"
        } else {
            pick(rng, NAMES)
        };
        text += space(rng);
        text += &object(rng, depth);
        while rng.random_ratio(1, 4) {
            text += &format!(",{}{}", space(rng), object(rng, depth));
        }
        match rng.random_range(0..6) {
            0 => return text + ";",
            1 => text += " ; ",
            _ => return text + ["", " "].choose(rng).unwrap(),
        }
    }
}

fn statement(rng: &mut SmallRng) -> String {
    let subject = match rng.random_range(0..8) {
        0 => return format!("{} .\n", object(rng, 0)),
        1 => object(rng, 0),
        _ => pick(rng, NAMES).into(),
    };
    format!(
        "{subject}{}{}.{}",
        space(rng),
        properties(rng, 0),
        space(rng)
    )
}

/// To keep the lines of statements, the loader feeds all text to oxttl.
fn read(text: &str, format: Format, keeps_lines: bool) -> Option<Vec<String>> {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    options.base = Some("http://base.org/".into());
    options.lines = keeps_lines;
    options.workers = 1;
    for name in ["", "e", "a", "true"] {
        options
            .prefixes
            .declare(name, &format!("http://e.org/{name}/"));
    }
    options.prefixes = options.prefixes.with_standard();
    let mut loader = Loader::new(options);
    loader.read_bytes("input", text.as_bytes()).ok()?;
    Some(quads(&loader))
}

#[test]
fn the_fast_path_gives_the_triples_the_labels_and_the_refusals_of_oxttl() {
    let mut valid = 0;
    for seed in 0..20_000 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let text = statement(&mut rng) + &statement(&mut rng);
        let format = [Format::Turtle, Format::TriG][seed as usize % 2];
        let expected = read(&text, format, true);
        assert_eq!(read(&text, format, false), expected, "seed {seed}: {text}");
        valid += usize::from(expected.is_some());
    }
    assert!((5_000..18_000).contains(&valid), "{valid}");
}
