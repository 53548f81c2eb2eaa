//! The format that an Accept header asks for.

use axum::http::StatusCode;
use hence_io::Format;
use hence_sparql::ResultFormat;

use crate::reply::Refusal;

/// The first is the default. Only a client that knows the parameter gets CSV that a spreadsheet would run.
const SOLUTIONS: [(&str, ResultFormat); 8] = [
    ("application/sparql-results+json", ResultFormat::Json),
    ("application/sparql-results+xml", ResultFormat::Xml),
    ("text/tab-separated-values", ResultFormat::Tsv),
    ("text/csv", ResultFormat::Csv),
    ("text/csv;raw=true", ResultFormat::CsvRaw),
    ("text/plain", ResultFormat::Table),
    ("application/json", ResultFormat::Json),
    ("application/xml", ResultFormat::Xml),
];

pub(crate) fn choose(
    accept: Option<&str>,
    is_graph: bool,
) -> Result<(&'static str, ResultFormat), Refusal> {
    let graphs = Format::all().map(|format| (format.media_type(), ResultFormat::Rdf(format)));
    let offers: Vec<_> = if is_graph {
        graphs.collect()
    } else {
        SOLUTIONS.to_vec()
    };
    let accept = accept
        .filter(|accept| !accept.trim().is_empty())
        .unwrap_or("*/*")
        .to_ascii_lowercase()
        .replace(' ', "");
    let rated = offers.iter().rev().filter_map(|&offer| {
        Some((
            rating(&accept, offer.0).filter(|rating| rating.0 > 0)?,
            offer,
        ))
    });
    rated
        .max_by_key(|(rating, _)| *rating)
        .map(|(_, offer)| offer)
        .ok_or_else(|| {
            let types: Vec<_> = offers.iter().map(|offer| offer.0).collect();
            Refusal::new(
                StatusCode::NOT_ACCEPTABLE,
                format!("this result can be had as {}", types.join(", ")),
            )
        })
}

/// The quality, in thousandths, of the most specific range that covers `offer`, and how specific that is.
fn rating(accept: &str, offer: &str) -> Option<(u32, usize)> {
    let ranges = accept.split(',').filter_map(|range| {
        let name = range.split(';').next()?;
        let covers = name == offer
            || name == "*/*"
            || name
                .strip_suffix('*')
                .is_some_and(|start| offer.starts_with(start));
        let is_whole = range.starts_with(offer) && offer.contains(';');
        let quality = range
            .split(';')
            .find_map(|parameter| parameter.strip_prefix("q=")?.parse().ok())
            .unwrap_or(1.0_f32);
        (covers || is_whole).then(|| {
            (
                (quality * 1000.0) as u32,
                2 + usize::from(is_whole) - name.matches('*').count().min(2),
            )
        })
    });
    ranges.max_by_key(|&(_, specificity)| specificity)
}
