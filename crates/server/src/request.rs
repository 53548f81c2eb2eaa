//! A request and its parameters.

use axum::http::StatusCode;
use hence_sparql::Graphs;
use oxrdf::NamedNode;

use crate::refusal::Refusal;

/// The parameters of the URL and of a form.
#[derive(Default)]
pub(crate) struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub(crate) fn add_form(&mut self, form: &[u8]) -> Result<(), Refusal> {
        let decode = |part: &[u8]| {
            let spaced: Vec<_> = part
                .iter()
                .map(|&byte| if byte == b'+' { b' ' } else { byte })
                .collect();
            utf8(percent_encoding::percent_decode(&spaced).collect())
        };
        for pair in form
            .split(|&byte| byte == b'&')
            .filter(|pair| !pair.is_empty())
        {
            let mut parts = pair.splitn(2, |&byte| byte == b'=');
            let name = decode(parts.next().unwrap_or_default())?;
            let value = decode(parts.next().unwrap_or_default())?;
            self.0.push((name, value));
        }
        Ok(())
    }

    pub(crate) fn add_body(
        &mut self,
        content_type: Option<&str>,
        body: Vec<u8>,
    ) -> Result<(), Refusal> {
        let content_type = content_type
            .unwrap_or_default()
            .to_ascii_lowercase()
            .replace([' ', '"'], "");
        let mut parts = content_type.split(';');
        let media_type = parts.next().unwrap_or_default();
        let is_utf8 = parts.all(|part| !part.starts_with("charset=") || part == "charset=utf-8");
        match media_type {
            "application/x-www-form-urlencoded" if is_utf8 => self.add_form(&body)?,
            "application/sparql-query" if is_utf8 => self.0.push(("query".into(), utf8(body)?)),
            "application/sparql-update" if is_utf8 => self.0.push(("update".into(), utf8(body)?)),
            _ => {
                let types = "a form, application/sparql-query or application/sparql-update";
                return Err(Refusal::new(
                    StatusCode::UNSUPPORTED_MEDIA_TYPE,
                    format!("a POST carries {types}, in UTF-8"),
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0
            .iter()
            .filter(move |(key, _)| key == name)
            .map(|(_, value)| &**value)
    }

    pub(crate) fn one<'a>(&'a self, name: &'a str) -> Result<&'a str, Refusal> {
        match Vec::from_iter(self.all(name))[..] {
            [value] => Ok(value),
            _ => Err(Refusal::bad_request(format!(
                "the request needs exactly one \"{name}\""
            ))),
        }
    }

    pub(crate) fn is_query(&self) -> bool {
        self.all("query").next().is_some()
    }

    pub(crate) fn is_update(&self) -> bool {
        self.all("update").next().is_some()
    }

    /// The dataset that the parameters with these names give, if they give one.
    pub(crate) fn graphs(&self, default: &str, named: &str) -> Result<Option<Graphs>, Refusal> {
        let iri = |text: &str| {
            NamedNode::new(text)
                .map_err(|cause| Refusal::bad_request(format!("a graph's name is no IRI: {cause}")))
        };
        let iris = |name| {
            self.all(name)
                .filter(|text| !text.is_empty())
                .map(iri)
                .collect::<Result<Vec<_>, _>>()
        };
        let default = iris(default)?;
        let named = iris(named)?;
        Ok((default.len() + named.len() > 0).then_some(Graphs {
            default: Some(default),
            named: Some(named),
        }))
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String, Refusal> {
    String::from_utf8(bytes).map_err(|_| Refusal::bad_request("the request is not UTF-8"))
}

/// A request that has been let in and read.
pub(crate) struct Request {
    pub(crate) path: String,
    pub(crate) is_post: bool,
    pub(crate) accept: Option<String>,
    /// The URL of the endpoint, which is the base of relative IRIs.
    pub(crate) endpoint: String,
    pub(crate) parameters: Parameters,
}
