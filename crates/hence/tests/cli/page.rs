//! The server's page, in a real browser. The tours are in `testsuite/clients/page.py`.

use crate::serve::Server;
use crate::support::{Folder, in_crate, outside, quoted};

const CELLS: &str = "
    :C1 rdfs:label 'cell', 'cellule'@fr, 'Zelle'@de, 'cellula'@it .
    :P1 rdfs:label 'parte di'@it, 'part of', 'partie de'@fr .
    :C2 rdfs:label 'neuron' ; rdfs:subClassOf :C1,
        [ owl:onProperty :P1 ;
          owl:someValuesFrom [ owl:unionOf (:C1 [ owl:complementOf :Neuropil ]) ] ],
        [ owl:onProperty [ owl:inverseOf :P1 ] ; owl:minQualifiedCardinality 2 ;
          owl:onClass [ owl:oneOf (:n1) ] ],
        [ owl:onProperty :size ; owl:allValuesFrom
            [ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 5 ]) ] ] .
    :C3 <http://www.w3.org/2004/02/skos/core#prefLabel> 'interneuron'@en .
    :n1 a :C2 .
    :Loop owl:equivalentClass _:itself, [ owl:intersectionOf _:ring ] .
    _:itself owl:complementOf _:itself .
    _:ring rdf:first :C1 ; rdf:rest _:ring .";

fn take_tour(tour: &str, folder: &Folder, args: &str) {
    if folder.has("which chromium chromedriver && python3 -c 'import selenium'") {
        let server = Server::start(folder, args);
        let script = quoted(&in_crate("../../testsuite/clients/page.py"));
        let command = format!("python3 {script} {tour} {}", server.address);
        folder.shell(&command).exits(0);
    }
}

#[test]
fn each_screen_works_has_a_url_and_keeps_text_as_text() {
    let folder = Folder::with(
        "d.ttl",
        ":Tree rdfs:subClassOf :Plant . :sheds rdfs:domain :Tree .
        :oak :sheds <javascript:alert(1)> ; rdfs:label '<img src=x onerror=alert(1)>' .",
    );
    take_tour("screens", &folder, "d.ttl");
}

#[test]
fn the_editor_highlights_completes_and_marks_errors() {
    take_tour("editor", &Folder::with("d.ttl", CELLS), "d.ttl");
}

#[test]
fn labels_are_in_the_browsers_language_and_expressions_are_lines() {
    take_tour("names", &Folder::with("d.ttl", CELLS), "d.ttl");
}

fn many_items() -> Folder {
    let items: String = (0..250)
        .map(|n| format!(":item{n} a :Big . :Kind{n} rdfs:subClassOf :Big .\n"))
        .collect();
    Folder::with("d.ttl", &items)
}

#[test]
fn long_lists_page_on() {
    take_tour("lists", &many_items(), "d.ttl");
}

#[test]
fn cancelling_a_query_frees_the_server() {
    let args = "d.ttl --max-concurrency 1 --timeout 600";
    take_tour("cancel", &many_items(), args);
}

#[test]
fn separate_graphs_a_token_and_the_clash_that_an_update_brings() {
    let folder = Folder::with(
        "d.trig",
        ":g { :g rdfs:label 'Wood' . :Tree rdfs:subClassOf :Plant . :oak a :Tree .
              :Plant owl:disjointWith :Stone }
         :h { :oak a :Stone }",
    );
    folder.file("token", "sesame");
    let args = "d.trig --graphs separate --regime owl2rl --journal j --token-file token";
    take_tour("graphs", &folder, args);
}

#[test]
fn a_word_leads_to_its_class_and_a_proof_in_brick() {
    if let Some(real) = outside("REAL_FILES") {
        let files = ["Brick-1.4.4.ttl", "soda_brick.ttl"].map(|name| quoted(&real.join(name)));
        take_tour("brick", &Folder::new(), &files.join(" "));
    }
}
