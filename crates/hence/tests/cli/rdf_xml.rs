//! The RDF/XML reader against rapper on generated documents, and on files larger than its window.

use rand::prelude::*;

use crate::support::Folder;

const START: &str = r#"<?xml version="1.0"?>
<!DOCTYPE r:RDF [ <!ENTITY n "http://example.org/"> <!ENTITY t "a&#38;#38;&#62;'b'">
<!ENTITY m "<e:m xmlns:e='&n;'>in &t;</e:m>"> ]>
<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/"
  xml:base="http://example.org/a/b">"#;

struct Generator {
    rng: SmallRng,
    ids: usize,
}

impl Generator {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options.choose(&mut self.rng).unwrap()
    }

    fn some(&mut self, mut one: impl FnMut(&mut Self) -> String) -> String {
        (0..self.rng.random_range(0..4))
            .map(|_| one(self))
            .collect()
    }

    fn id(&mut self) -> String {
        self.ids += 1;
        format!(" r:ID='i{}'", self.ids)
    }

    fn text(&mut self) -> String {
        let pieces = [
            "x",
            " ",
            "\r\n",
            "é",
            "&t;",
            "&#xD;",
            "&lt;",
            "<![CDATA[ <&t; ]]>",
            "<!-- c -->",
        ];
        self.some(|own| own.pick(&pieces).into())
    }

    fn iri(&mut self) -> &'static str {
        self.pick(&["&n;x", "y", "../z", "#f", "", "urn:u"])
    }

    fn base(&mut self) -> &'static str {
        self.pick(&[
            "",
            "",
            "",
            " xml:base='sub/'",
            " xml:base='http://b.org/c/d'",
        ])
    }

    fn node(&mut self, depth: usize) -> String {
        let name = self.pick(&["r:Description", "e:C", "r:Seq"]);
        let identity = match self.rng.random_range(0..4) {
            0 => self.id(),
            1 => self.pick(&["", " r:nodeID='n'", " r:nodeID='o.p'"]).into(),
            _ => format!(" r:about='{}'", self.iri()),
        };
        // rapper gives a property attribute no language, and collapses its white space.
        let more = self.pick(&[
            "",
            " xml:lang='en'",
            " xml:lang='' e:a='1\n2&t;'",
            " r:type='T'",
        ]);
        let (base, properties) = (self.base(), self.some(|own| own.property(depth)));
        format!("<{name}{identity}{more}{base}>\n{properties}</{name}>")
    }

    fn property(&mut self, depth: usize) -> String {
        let (attributes, content) =
            match self.rng.random_range(if depth < 3 { 0..10 } else { 0..7 }) {
                0 => return "&m;".into(),
                1 => (
                    format!(" r:resource='{}'{}", self.iri(), self.base()),
                    String::new(),
                ),
                2 => (
                    self.pick(&[" r:nodeID='n'", " xml:lang='' e:a='v'"]).into(),
                    String::new(),
                ),
                3 => (" r:datatype='&n;t'".into(), self.text()),
                4 => {
                    let markup = [
                        "<b  z='\"' a='1'/>",
                        "<e:i><e:j>&gt;</e:j></e:i>",
                        "<p xmlns='urn:p'><q/></p>",
                        "x",
                    ];
                    (
                        " r:parseType='Literal'".into(),
                        self.some(|own| own.pick(&markup).into()),
                    )
                }
                5 | 6 => (
                    self.pick(&["", " xml:lang='de'", " xml:lang=''"]).into(),
                    self.text(),
                ),
                7 => (
                    " r:parseType='Resource'".into(),
                    self.some(|own| own.property(depth + 1)),
                ),
                8 => (
                    " r:parseType='Collection'".into(),
                    self.some(|own| own.node(depth + 1)),
                ),
                _ => (self.id(), format!(" {} <?p i?> ", self.node(depth + 1))),
            };
        let name = self.pick(&["e:p", "e:q", "r:li"]);
        format!("<{name}{attributes}>{content}</{name}>\n")
    }
}

#[test]
fn rapper_agrees_on_generated_documents() {
    let folder = Folder::new();
    if !folder.has("rapper --version") {
        return;
    }
    for seed in 0..40 {
        let mut generator = Generator {
            rng: SmallRng::seed_from_u64(seed),
            ids: 0,
        };
        let nodes: String = (0..8).map(|_| generator.node(0)).collect();
        folder.file("d.rdf", &format!("{START}{nodes}</r:RDF>"));
        println!("seed {seed}");
        folder.shell("rapper -q d.rdf > d.nt").exits(0);
        for files in ["d.rdf d.nt", "d.nt d.rdf"] {
            folder
                .run(&format!("check {files} --regime simple"))
                .exits(0);
        }
    }
}

#[test]
fn an_error_far_into_a_file_has_its_line_and_column() {
    let node = "<e:C e:p='é'/>";
    let folder = Folder::new();
    let lines = format!("{node}\r\n").repeat(30_000);
    folder.file(
        "d.rdf",
        &format!("{START}{lines}{}<no:C/></r:RDF>", node.repeat(30_000)),
    );
    folder
        .run("closure d.rdf")
        .exits(2)
        .says("d.rdf:30005:420001: the prefix no:");
}

#[test]
fn nodes_without_a_label_have_the_numbers_that_release_0_1_gave_them() {
    let list = "<e:C><e:p r:parseType='Collection'><e:D e:q='1'/><r:Description/></e:p></e:C>";
    let folder = Folder::with("d.rdf", &format!("{START}{list}</r:RDF>"));
    let rows = folder.run("closure d.rdf --regime simple").exits(0).rows();
    for row in [
        "_:g0_0 :p _:g0_2 .",
        "_:g0_2 rdf:rest _:g0_3 .",
        "_:g0_3 rdf:first _:g0_4 .",
    ] {
        assert!(rows.contains(&row.into()), "{rows:?}");
    }
}
