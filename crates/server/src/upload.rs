//! The RDF in the body of a request.

use std::convert::Infallible;
use std::io::ErrorKind;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use axum::body::Bytes;
use axum::http::StatusCode;
use hence_budget::{Budget, Lease};
use hence_input::{Input, Options, Purpose};
use hence_io::Format;
use hence_terms::{Dataset, Dictionary, Id, LimitError, Quad, text};
use rustc_hash::FxHashMap;
use tokio::runtime::Handle;
use uuid::Uuid;

use crate::body::too_large;
use crate::limits::Limits;
use crate::refusal::Refusal;
use crate::request::{MediaType, Request};

/// About the bytes that a quad takes on its way into the closure.
const QUAD_BYTES: usize = 250;

/// The media types that say nothing of the syntax. The content decides it, as that of a file does.
/// The form is what curl sends unless it is told otherwise.
const VAGUE: [&str; 13] = [
    "",
    "application/gzip",
    "application/json",
    "application/octet-stream",
    "application/x-bzip2",
    "application/x-gzip",
    "application/x-www-form-urlencoded",
    "application/x-xz",
    "application/xml",
    "application/zstd",
    "multipart/form-data",
    "text/plain",
    "text/xml",
];
/// The codings that are known by their first bytes.
const CODINGS: [&str; 7] = ["", "identity", "gzip", "x-gzip", "bzip2", "xz", "zstd"];

/// A body, or one file of a form.
struct Document {
    name: String,
    media_type: MediaType,
    bytes: Bytes,
}

/// Quads with ids of their own. They are read before the writer's turn.
pub(crate) struct Upload {
    documents: Vec<Dataset>,
    _lease: Lease,
}

fn unsupported(reason: String) -> Refusal {
    Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, reason)
}

fn format_of(media_type: &MediaType) -> Result<Option<Format>, Refusal> {
    let name = match &*media_type.name {
        "application/x-turtle" | "application/turtle" | "text/n3" => "text/turtle",
        "text/x-nquads" => "application/n-quads",
        "application/x-trig" => "application/trig",
        name if VAGUE.contains(&name) => return Ok(None),
        name => name,
    };
    let format = Format::readable().find(|format| format.media_type() == name);
    format.map(Some).ok_or_else(|| {
        let known: Vec<_> = Format::readable().map(Format::media_type).collect();
        unsupported(format!("RDF comes as {}", known.join(", ")))
    })
}

/// Whether the request says that its body is in a syntax without named graphs.
pub(crate) fn is_one_graph(request: &Request) -> Result<bool, Refusal> {
    Ok(format_of(&request.media_type)?.is_some_and(|format| !format.has_graphs()))
}

impl Upload {
    /// Takes the body out of `request`. Of the server's way to read files, only the local JSON-LD
    /// contexts apply.
    pub(crate) fn read(
        request: &mut Request,
        base: &str,
        options: &Options,
        limits: &Limits,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let codings = request.content_encoding.to_ascii_lowercase();
        if let Some(coding) = codings
            .split(',')
            .find(|coding| !CODINGS.contains(&coding.trim()))
        {
            let reason =
                format!("the body may be packed with gzip, bzip2, xz or zstd, not {coding}");
            return Err(unsupported(reason));
        }
        let mut body = request.body.take();
        let whole = Document {
            name: "body".into(),
            media_type: request.media_type.clone(),
            bytes: body
                .as_mut()
                .map(|body| std::mem::take(&mut body.bytes))
                .unwrap_or_default()
                .into(),
        };
        let documents = if whole.media_type.name == "multipart/form-data" {
            let refusal = |cause| Refusal::bad_request(format!("the form is malformed: {cause}"));
            Handle::current()
                .block_on(files_of(whole))
                .map_err(refusal)?
        } else {
            vec![whole]
        };

        let mut datasets = Vec::new();
        let mut lease = budget.lease();
        let room = Arc::new(AtomicU64::new(limits.body as u64));
        for document in documents {
            budget.check()?;
            let mut options = options.clone();
            let reading = &mut options.reading;
            reading.format = format_of(&document.media_type)?;
            reading.encoding = document.media_type.parameter("charset").map(Into::into);
            reading.base = Some(base.into());
            reading.lenient = false;
            reading.room = Some(Arc::clone(&room));
            let mut input = Input::new(options, Purpose::Materialize);
            match input.read_bytes(&document.name, &document.bytes) {
                Err(error) if error.io_kind() == Some(ErrorKind::FileTooLarge) => {
                    return Err(too_large(limits.body));
                }
                outcome => outcome?,
            }
            lease.grow(QUAD_BYTES * input.statements())?;
            datasets.push(input.into_dataset());
        }
        Ok(Self {
            documents: datasets,
            _lease: lease,
        })
    }

    pub(crate) fn len(&self) -> usize {
        let parts = self.documents.iter().flat_map(|document| &document.parts);
        parts.map(Vec::len).sum()
    }

    /// The quads in the ids of `dictionary`. Each blank node is one that no graph has yet.
    pub(crate) fn quads_in(
        &self,
        dictionary: &mut Dictionary,
    ) -> Result<impl Iterator<Item = Quad> + use<'_>, LimitError> {
        let mut translated = Vec::new();
        for document in &self.documents {
            let ids = intern(&document.dictionary, dictionary)?;
            translated.push(document.quads().map(move |quad| {
                let id = |own: Id| ids[own.index()];
                Quad::new(id(quad.graph), quad.triple().map(id))
            }));
        }
        Ok(translated.into_iter().flatten())
    }
}

/// The id in `dictionary` of each term of `own`, by its index there.
fn intern(own: &Dictionary, dictionary: &mut Dictionary) -> Result<Vec<Id>, LimitError> {
    let mut ids = vec![Id::NONE; own.index_bound()];
    let random = Uuid::new_v4().simple();
    let mut numbers = FxHashMap::<String, usize>::default();
    let mut relabel = |node: &str| {
        let next = numbers.len();
        format!("_:{random}_{}", numbers.entry(node.into()).or_insert(next))
    };
    let mut plain = Vec::new();
    let mut texts = Vec::new();
    for (term, text) in own.iter() {
        if term.is_blank() || term.is_triple() {
            ids[term.index()] =
                dictionary.intern(&text::respell_blank_nodes(text, &mut relabel))?;
        } else {
            plain.push(term);
            texts.push(text);
        }
    }
    for (term, id) in plain.into_iter().zip(dictionary.intern_all(&texts)?) {
        ids[term.index()] = id;
    }
    Ok(ids)
}

async fn files_of(form: Document) -> Result<Vec<Document>, multer::Error> {
    let boundary = form.media_type.parameter("boundary");
    let boundary = boundary.ok_or(multer::Error::NoBoundary)?;
    let bytes = futures_util::stream::iter([Ok::<_, Infallible>(form.bytes)]);
    let mut fields = multer::Multipart::new(bytes, boundary);
    let mut files = Vec::new();
    while let Some(field) = fields.next_field().await? {
        let media_type = field.content_type().map_or("", AsRef::as_ref);
        files.push(Document {
            name: field.file_name().or(field.name()).unwrap_or("body").into(),
            media_type: MediaType::parse(media_type),
            bytes: field.bytes().await?,
        });
    }
    Ok(files)
}
