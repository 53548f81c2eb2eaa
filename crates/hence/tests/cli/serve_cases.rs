//! The cases in `tests/cases` that take steps against a server.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::serve::Server;
use crate::support::{Folder, PREFIXES};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Step {
    query: Option<String>,
    update: Option<String>,
    restart: Option<String>,
    files: BTreeMap<String, String>,
    method: Option<String>,
    path: Option<String>,
    body: Option<String>,
    accept: Option<String>,
    /// Without it, any success.
    status: Option<u16>,
    rows: Option<Vec<String>>,
    has: Vec<String>,
    lacks: Vec<String>,
}

pub(crate) fn run(folder: &Folder, args: &str, steps: Vec<Step>) {
    let mut server = Server::start(folder, args);
    for step in steps {
        if let Some(args) = &step.restart {
            drop(server);
            for (name, text) in &step.files {
                folder.file(name, text);
            }
            server = Server::start(folder, args);
        } else {
            request(&server, step);
        }
    }
}

fn request(server: &Server, step: Step) {
    let (media_type, text) = match (&step.query, &step.update) {
        (Some(query), _) => ("application/sparql-query", Some(query)),
        (_, Some(update)) => ("application/sparql-update", Some(update)),
        _ => ("text/turtle", step.body.as_ref()),
    };
    let prologue = PREFIXES.map(|(prefix, iri)| format!("PREFIX {prefix}: <{iri}>\n"));
    let body = text.map_or(String::new(), |text| prologue.concat() + text);
    let method = step.method.as_deref().unwrap_or("POST");
    let line = format!("{method} {}", step.path.as_deref().unwrap_or("/sparql"));
    let accept = step.accept.as_deref();
    let accept = accept.unwrap_or("text/tab-separated-values, application/n-triples");
    let response = server.send(
        &line,
        &format!("Content-Type: {media_type}\nAccept: {accept}"),
        body,
    );

    let is_right = step
        .status
        .map_or(response.status < 300, |status| status == response.status)
        && step.has.iter().all(|text| response.body.contains(text))
        && !step.lacks.iter().any(|text| response.body.contains(text));
    assert!(is_right, "{line} {text:?}: {response:?}");
    if let Some(mut expected) = step.rows {
        let mut rows: Vec<_> = response
            .body
            .lines()
            .map(|row| row.replace('\t', " "))
            .collect();
        rows.sort();
        expected.sort();
        assert_eq!(rows, expected, "{line} {text:?}");
    }
}
