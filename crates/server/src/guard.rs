//! Who may ask: the token, and the checks that keep the pages of other sites out.

use std::net::IpAddr;

use axum::http::{HeaderMap, StatusCode};

use crate::refusal::Refusal;

/// Who is let in.
#[derive(Clone, Default)]
pub struct Access {
    /// The bearer token that every request for data must carry.
    pub token: Option<String>,
    /// The other origins whose pages may use the server.
    pub origins: Vec<String>,
    /// The names that the server is reached by, beside `localhost` and its addresses.
    pub hosts: Vec<String>,
}

pub(crate) fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers
        .get(name)
        .map(|value| value.to_str().unwrap_or("\0"))
}

impl Access {
    /// The request's origin, if a flag lets it in.
    pub(crate) fn allowed_origin<'a>(&self, headers: &'a HeaderMap) -> Option<&'a str> {
        header(headers, "origin").filter(|origin| {
            self.origins
                .iter()
                .any(|allowed| allowed.trim_end_matches('/').eq_ignore_ascii_case(origin))
        })
    }

    /// A site can point its own name at this server, and its pages are then of the same origin. It
    /// cannot do that with an address.
    pub(crate) fn check_host(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let Some(host) = header(headers, "host") else {
            return Ok(());
        };
        let name = match host.rsplit_once(':') {
            Some((name, port)) if port.parse::<u16>().is_ok() => name,
            _ => host,
        };
        let is_known =
            |known: &str| known.eq_ignore_ascii_case(name) || known.eq_ignore_ascii_case(host);
        if name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || is_known("localhost")
            || self.hosts.iter().any(|h| is_known(h))
        {
            return Ok(());
        }
        Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "this server does not go by that host name; --allow-host adds one",
        ))
    }

    pub(crate) fn check_origin(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let is_own = match header(headers, "origin") {
            Some(origin) => origin
                .split_once("://")
                .is_some_and(|(_, host)| Some(host) == header(headers, "host")),
            // A page's links, images and scripts carry no origin.
            None => !matches!(
                header(headers, "sec-fetch-site"),
                Some("cross-site" | "same-site")
            ),
        };
        if is_own || self.allowed_origin(headers).is_some() {
            return Ok(());
        }
        Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "pages of another origin may not use this server; --allow-origin lets one in",
        ))
    }

    pub(crate) fn check_token(&self, headers: &HeaderMap) -> Result<(), Refusal> {
        let Some(token) = &self.token else {
            return Ok(());
        };
        if let Some(value) = header(headers, "authorization")
            && let Some((scheme, given)) = value.split_once(' ')
            && scheme.eq_ignore_ascii_case("bearer")
            && constant_time_eq::constant_time_eq(given.trim().as_bytes(), token.as_bytes())
        {
            return Ok(());
        }
        Err(Refusal::unauthorized(
            "this server needs its token, as Authorization: Bearer TOKEN",
        ))
    }
}
