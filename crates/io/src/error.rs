//! Errors that name the file, the place and the cause.

use std::{fmt, io};

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, counted from 1.
    pub line: u64,
    /// The character in the line, counted from 1.
    pub column: usize,
    /// The text around the place, safe to print.
    excerpt: String,
    /// The characters of `excerpt` before the place.
    caret: usize,
    is_utf8: bool,
}

impl Place {
    /// The place `offset` bytes into `text`, whose first line has the number `first_line`.
    pub fn new(text: &[u8], offset: usize, first_line: u64) -> Self {
        // The end of a file is shown at the end of its last line.
        let offset = offset.min(text.trim_ascii_end().len());
        let start = memchr::memrchr2(b'\n', b'\r', &text[..offset]).map_or(0, |at| at + 1);
        let end =
            memchr::memchr2(b'\n', b'\r', &text[offset..]).map_or(text.len(), |at| offset + at);
        let bad_byte = str::from_utf8(&text[start..end])
            .err()
            .map(|error| start + error.valid_up_to());
        let offset = bad_byte.unwrap_or(offset);
        let printable = |c: char| {
            if c == '\t' {
                ' '
            } else if c.is_control() {
                '\u{FFFD}'
            } else {
                c
            }
        };
        let (before, after) = (
            String::from_utf8_lossy(&text[start..offset]),
            &text[offset..end.min(offset + 400)],
        );
        let column = before.chars().count();
        let shown = before.chars().skip(column.saturating_sub(100));
        Self {
            line: first_line + count_lines(&text[..start]),
            column: column + 1,
            excerpt: shown
                .chain(String::from_utf8_lossy(after).chars().take(60))
                .map(printable)
                .collect(),
            caret: column.min(100),
            is_utf8: bad_byte.is_none(),
        }
    }

    /// The line, and below it a caret under the place.
    pub fn excerpt(&self) -> String {
        let margin = self.line.to_string();
        format!(
            "{margin} | {}\n{} | {}^",
            self.excerpt,
            " ".repeat(margin.len()),
            " ".repeat(self.caret)
        )
    }
}

/// The number of line ends, be they LF, CR LF or CR.
pub(crate) fn count_lines(text: &[u8]) -> u64 {
    let lone_returns =
        memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', text).count() + lone_returns.count()) as u64
}

/// A failure to read or write a file.
#[derive(Debug)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Debug, Default)]
pub(crate) struct Details {
    pub(crate) file: String,
    pub(crate) place: Option<Place>,
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
    pub(crate) io_kind: Option<io::ErrorKind>,
}

impl Error {
    pub(crate) fn new(message: impl ToString) -> Self {
        Self(Box::new(Details {
            message: message.to_string(),
            ..Details::default()
        }))
    }

    /// A syntax error, or the encoding error that is its true cause.
    pub fn at(place: Place, message: impl ToString) -> Self {
        let mut error = match place.is_utf8 {
            true => Self::new(message),
            false => Self::new("this is not UTF-8")
                .hint("name the file's encoding, as in --encoding windows-1252"),
        };
        // A parser's message can quote a whole token.
        if let Some((cut, _)) = error.0.message.char_indices().nth(300) {
            error.0.message.replace_range(cut.., "...");
        }
        error.0.message = error.0.message.replace(char::is_control, "\u{FFFD}");
        error.0.place = Some(place);
        error
    }

    pub(crate) fn not_utf8(error: &std::string::FromUtf8Error) -> Self {
        Self::at(
            Place::new(error.as_bytes(), error.utf8_error().valid_up_to(), 1),
            "this is not UTF-8",
        )
    }

    /// The same error, with this advice in place of any other.
    #[must_use]
    pub fn with_hint(mut self, hint: &str) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Gives the error a way out, unless it has one.
    pub(crate) fn hint(mut self, hint: impl ToString) -> Self {
        self.0.hint.get_or_insert_with(|| hint.to_string());
        self
    }

    /// The same error, of the file with this name.
    #[must_use]
    pub fn in_file(mut self, file: impl ToString) -> Self {
        self.0.file = file.to_string();
        self
    }

    pub(crate) fn after_lines(mut self, lines: u64) -> Self {
        self.0
            .place
            .iter_mut()
            .for_each(|place| place.line += lines);
        self
    }

    /// The place, if the error has one.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The kind of the operating system's error, if it is one.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    /// File, place and cause on one line.
    pub fn headline(&self) -> String {
        let Details {
            file,
            place,
            message,
            ..
        } = &*self.0;
        let place = place
            .as_ref()
            .map(|place| format!(":{}:{}", place.line, place.column))
            .unwrap_or_default();
        if file.is_empty() && place.is_empty() {
            message.clone()
        } else {
            format!("{file}{place}: {message}")
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        if let Some(place) = &self.0.place {
            write!(f, "\n{}", place.excerpt())?;
        }
        self.0
            .hint
            .iter()
            .try_for_each(|hint| write!(f, "\nhint: {hint}"))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let mut error = match cause.kind() {
            io::ErrorKind::UnexpectedEof => {
                Self::new("the file is truncated: its compressed data ends too early")
            }
            _ => Self::new(&cause),
        };
        error.0.io_kind = Some(cause.kind());
        error
    }
}

impl From<hence_terms::LimitError> for Error {
    fn from(cause: hence_terms::LimitError) -> Self {
        Self::new(cause)
    }
}
