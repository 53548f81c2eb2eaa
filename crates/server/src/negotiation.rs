//! The format that an Accept header asks for.

use axum::http::StatusCode;
use hence_io::Format;
use hence_sparql::ResultFormat;

use crate::refusal::Refusal;

/// The first is the default. Only a client that knows the parameter gets CSV that a spreadsheet
/// would run.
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

/// A format, and the media type that it is asked for by.
#[derive(Clone, Copy)]
pub(crate) struct Offer {
    pub(crate) media_type: &'static str,
    pub(crate) format: ResultFormat,
}

impl From<Format> for Offer {
    fn from(format: Format) -> Self {
        Self {
            media_type: format.media_type(),
            format: ResultFormat::Rdf(format),
        }
    }
}

/// How much a client wants an offer. The quality decides, and then the specificity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rating {
    /// In thousandths.
    quality: u32,
    /// From 0 for `*/*` to 3 for a type with its parameter.
    specificity: usize,
}

/// The format for the result of SELECT or ASK.
pub(crate) fn for_solutions(accept: Option<&str>) -> Result<Offer, Refusal> {
    let offers = SOLUTIONS.map(|(media_type, format)| Offer { media_type, format });
    choose(accept, &offers, |offer| offer.media_type)
}

/// The format for a graph.
pub(crate) fn for_graph(accept: Option<&str>) -> Result<Format, Refusal> {
    choose(accept, &Vec::from_iter(Format::all()), Format::media_type)
}

/// The format for a dataset that has named graphs.
pub(crate) fn for_named_graphs(accept: Option<&str>) -> Result<Format, Refusal> {
    let formats = Format::all().filter(|format| format.has_graphs());
    choose(accept, &Vec::from_iter(formats), Format::media_type)
}

/// The format for a dataset that has only a default graph.
pub(crate) fn for_dataset(accept: Option<&str>) -> Result<Format, Refusal> {
    let mut formats = Vec::from_iter(Format::all());
    formats.sort_by_key(|format| !format.has_graphs());
    choose(accept, &formats, Format::media_type)
}

/// The first of the offers that are rated best.
fn choose<T: Copy>(
    accept: Option<&str>,
    offers: &[T],
    media_type: impl Fn(T) -> &'static str,
) -> Result<T, Refusal> {
    let accept = accept
        .filter(|accept| !accept.trim().is_empty())
        .unwrap_or("*/*")
        .to_ascii_lowercase()
        .replace(' ', "");
    let mut best: Option<(Rating, T)> = None;
    for &offer in offers {
        if let Some(rating) = rating(&accept, media_type(offer))
            && rating.quality > 0
            && best.is_none_or(|(so_far, _)| rating > so_far)
        {
            best = Some((rating, offer));
        }
    }
    if let Some((_, offer)) = best {
        return Ok(offer);
    }
    let types: Vec<_> = offers.iter().copied().map(media_type).collect();
    Err(Refusal::new(
        StatusCode::NOT_ACCEPTABLE,
        format!("this result can be had as {}", types.join(", ")),
    ))
}

/// The rating of the most specific range that covers `offer`.
fn rating(accept: &str, offer: &str) -> Option<Rating> {
    accept
        .split(',')
        .filter_map(|range| rating_by_range(range, offer))
        .max_by_key(|rating| rating.specificity)
}

fn rating_by_range(range: &str, offer: &str) -> Option<Rating> {
    let name = range.split(';').next()?;
    let covers = name == offer
        || name == "*/*"
        || name
            .strip_suffix('*')
            .is_some_and(|start| offer.starts_with(start));
    let has_parameter = range.starts_with(offer) && offer.contains(';');
    if !covers && !has_parameter {
        return None;
    }
    let quality = range
        .split(';')
        .find_map(|parameter| parameter.strip_prefix("q=")?.parse().ok())
        .unwrap_or(1.0_f32);
    Some(Rating {
        quality: (quality * 1000.0) as u32,
        specificity: 2 + usize::from(has_parameter) - name.matches('*').count().min(2),
    })
}
