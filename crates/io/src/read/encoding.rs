//! Finds a file's encoding where the file marks it, and decodes it. A code page is never guessed.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Error;

/// `text` without the byte-order marks at its start.
pub(crate) fn without_mark(mut text: &[u8]) -> &[u8] {
    while let [0xEF, 0xBB, 0xBF, rest @ ..] = text {
        text = rest;
    }
    text
}

/// The encoding of the text that starts with `head`, or `None` for UTF-8.
pub(super) fn detect(head: &[u8], label: Option<&str>) -> Result<Option<&'static Encoding>, Error> {
    let encoding = match (head, Encoding::for_bom(head), label) {
        ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..], ..) => {
            return Err(Error::new("the file is UTF-32, which hence does not read")
                .hint("save it as UTF-8"));
        }
        (_, Some((marked, _)), _) => marked,
        ([1..=0x7F, 0, _, 0, ..], ..) => UTF_16LE,
        ([0, 1..=0x7F, 0, ..], ..) => UTF_16BE,
        (.., Some(label)) => named(label.as_bytes())?,
        // A declaration of UTF-16 that can be read as ASCII is left over from before a conversion.
        _ => declared(head)
            .map(named)
            .transpose()?
            .map_or(UTF_8, Encoding::output_encoding),
    };
    Ok((encoding != UTF_8).then_some(encoding))
}

fn named(label: &[u8]) -> Result<&'static Encoding, Error> {
    let known: &[u8] = if label.eq_ignore_ascii_case(b"latin-1") {
        b"latin1"
    } else {
        label
    };
    Encoding::for_label_no_replacement(known).ok_or_else(|| {
        let label = label.escape_ascii();
        Error::new(format!("the encoding \"{label}\" is unknown"))
    })
}

/// The label in an XML declaration.
fn declared(head: &[u8]) -> Option<&[u8]> {
    let declaration = head
        .trim_ascii_start()
        .strip_prefix(b"<?xml")?
        .split(|&b| b == b'>')
        .next()?;
    declaration[memchr::memmem::find(declaration, b"encoding")?..]
        .split(|b| b"\"'".contains(b))
        .nth(1)
}

/// Reads text in some encoding as UTF-8. A byte that the encoding does not have is an error.
pub(super) struct Decoder<R> {
    source: BufReader<R>,
    decoder: encoding_rs::Decoder,
    decoded: io::Cursor<Vec<u8>>,
    lines: usize,
    is_done: bool,
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(encoding: &'static Encoding, source: R) -> Self {
        Self {
            source: BufReader::with_capacity(1 << 16, source),
            decoder: encoding.new_decoder_with_bom_removal(),
            decoded: io::Cursor::default(),
            lines: 1,
            is_done: false,
        }
    }

    fn decode(&mut self) -> io::Result<()> {
        let bytes = self.source.fill_buf()?;
        self.is_done = bytes.is_empty();
        let mut text = vec![0; 3 * bytes.len() + 16];
        let (result, read, written) =
            self.decoder
                .decode_to_utf8_without_replacement(bytes, &mut text, self.is_done);
        self.source.consume(read);
        text.truncate(written);
        self.lines += memchr::memchr_iter(b'\n', &text).count();
        self.decoded = io::Cursor::new(text);
        if let DecoderResult::Malformed(..) = result {
            let message = format!(
                "line {} is not valid {}",
                self.lines,
                self.decoder.encoding().name()
            );
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        Ok(())
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() && !self.is_done {
            self.decode()?;
        }
        self.decoded.read(buffer)
    }
}
