//! A request and its parameters.

use std::net::SocketAddr;

use axum::http::request::Parts;
use axum::http::{Method, StatusCode};
use hence_sparql::Graphs;
use oxrdf::NamedNode;

use crate::body::Received;
use crate::guard::header;
use crate::refusal::Refusal;

pub(crate) const STORE: &str = "/store";
pub(crate) const SPARQL_METHODS: &str = "GET, HEAD, POST, OPTIONS";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Route {
    Sparql,
    GraphStore,
    Health,
    Metrics,
    /// The page has all other paths.
    Page,
}

/// A `Content-Type`.
#[derive(Clone)]
pub(crate) struct MediaType {
    /// In lower case. Empty if none is given.
    pub(crate) name: String,
    parameters: String,
}

impl MediaType {
    pub(crate) fn parse(text: &str) -> Self {
        let (name, parameters) = text.split_once(';').unwrap_or((text, ""));
        Self {
            name: name.trim().to_ascii_lowercase(),
            parameters: parameters.into(),
        }
    }

    pub(crate) fn parameter(&self, wanted: &str) -> Option<&str> {
        let mut pairs = self
            .parameters
            .split(';')
            .filter_map(|pair| pair.split_once('='));
        let (_, value) = pairs.find(|(name, _)| name.trim().eq_ignore_ascii_case(wanted))?;
        Some(value.trim().trim_matches('"'))
    }
}

/// The parameters of the URL and of a form.
#[derive(Default)]
pub(crate) struct Parameters(Vec<(String, String)>);

impl Parameters {
    fn add_form(&mut self, form: &[u8]) -> Result<(), Refusal> {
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

    fn add_body(&mut self, media_type: &MediaType, body: Vec<u8>) -> Result<(), Refusal> {
        let charset = media_type.parameter("charset");
        let is_utf8 = charset.is_none_or(|charset| charset.eq_ignore_ascii_case("utf-8"));
        match &*media_type.name {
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

    pub(crate) fn has(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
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

pub(crate) struct Request {
    pub(crate) method: Method,
    /// The scheme and the host that the client has asked.
    pub(crate) origin: String,
    /// Without a slash at its end.
    pub(crate) path: String,
    pub(crate) route: Route,
    pub(crate) accept: Option<String>,
    pub(crate) media_type: MediaType,
    pub(crate) content_encoding: String,
    pub(crate) parameters: Parameters,
    /// Only the graph store's is more than parameters.
    pub(crate) body: Option<Received>,
}

impl Request {
    /// One without parameters and body, to a server at `address`.
    pub(crate) fn new(head: &Parts, address: SocketAddr) -> Self {
        let header = |name| header(&head.headers, name);
        let path = head.uri.path().trim_end_matches('/');
        let route = match path {
            "/sparql" | "/query" | "/update" => Route::Sparql,
            "/health" => Route::Health,
            "/metrics" => Route::Metrics,
            _ if path == STORE || path.starts_with(&format!("{STORE}/")) => Route::GraphStore,
            _ => Route::Page,
        };
        Self {
            method: head.method.clone(),
            origin: match header("host") {
                Some(host) => format!("http://{host}"),
                None => format!("http://{address}"),
            },
            path: path.into(),
            route,
            accept: header("accept").map(Into::into),
            media_type: MediaType::parse(header("content-type").unwrap_or_default()),
            content_encoding: header("content-encoding").unwrap_or_default().into(),
            parameters: Parameters::default(),
            body: None,
        }
    }

    /// Adds the parameters of the URL. The name of a graph among them is for the graph store.
    pub(crate) fn add_query(&mut self, query: &str) -> Result<(), Refusal> {
        self.parameters.add_form(query.as_bytes())?;
        let has = |name| self.parameters.has(name);
        let is_sparql = has("query")
            || has("update")
            || self.media_type.name.starts_with("application/sparql-");
        if self.route == Route::Sparql && (has("graph") || has("default")) && !is_sparql {
            self.route = Route::GraphStore;
        }
        Ok(())
    }

    pub(crate) fn add_body(&mut self, mut body: Received) -> Result<(), Refusal> {
        if self.route != Route::GraphStore {
            let bytes = std::mem::take(&mut body.bytes);
            self.parameters.add_body(&self.media_type, bytes)?;
        }
        self.body = Some(body);
        Ok(())
    }

    pub(crate) fn check_method(&self) -> Result<(), Refusal> {
        let allowed = match self.route {
            Route::GraphStore => "GET, HEAD, POST, PUT, DELETE, OPTIONS",
            Route::Health | Route::Metrics => "GET, HEAD, OPTIONS",
            Route::Sparql | Route::Page => SPARQL_METHODS,
        };
        if allowed.split(", ").any(|method| self.method == method) {
            return Ok(());
        }
        Err(Refusal::wrong_method(
            allowed,
            format!("this path takes {allowed}"),
        ))
    }

    pub(crate) fn is_change(&self) -> bool {
        match self.route {
            Route::Sparql => self.parameters.has("update"),
            Route::GraphStore => !self.method.is_safe(),
            _ => false,
        }
    }

    /// A word for the log and the metrics.
    pub(crate) fn kind(&self) -> &'static str {
        match self.route {
            Route::Sparql if self.is_change() => "update",
            Route::Sparql => "query",
            Route::GraphStore if self.is_change() => "store-write",
            Route::GraphStore => "store-read",
            Route::Health => "health",
            Route::Metrics => "metrics",
            Route::Page => "page",
        }
    }

    /// Without its parameters.
    pub(crate) fn url(&self) -> String {
        format!("{}{}", self.origin, self.path)
    }

    /// The URL of the endpoint, which is the base of relative IRIs in SPARQL.
    pub(crate) fn endpoint(&self) -> String {
        format!("{}/sparql", self.origin)
    }
}
