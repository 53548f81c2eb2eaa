//! Errors that name the file, the place and the cause.

use std::{fmt, io};

use crate::Place;

/// What is wrong at some byte of a text. The caller, who knows where the text lies, makes it an
/// [`Error`].
pub(crate) struct Fault {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

impl Fault {
    pub(crate) fn new(offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
        }
    }
}

/// A failure to read or write a file.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug, Default)]
struct Details {
    file: String,
    place: Option<Place>,
    message: String,
    hint: Option<String>,
    io_kind: Option<io::ErrorKind>,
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
        let mut error = if place.is_utf8 {
            Self::new(message)
        } else {
            Self::new("this is not UTF-8")
                .hint("name the file's encoding, as in --encoding windows-1252")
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
        if let Some(place) = &mut self.0.place {
            place.line += lines;
        }
        self
    }

    /// The cause alone.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the file, if the error has one.
    pub fn file(&self) -> Option<&str> {
        Some(self.0.file.as_str()).filter(|file| !file.is_empty())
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
        if let Some(hint) = &self.0.hint {
            write!(f, "\nhint: {hint}")?;
        }
        Ok(())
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
