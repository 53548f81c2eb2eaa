//! The tokens of the functional and the Manchester syntax.

use std::borrow::Cow;
use std::fmt;

use crate::error::Fault;
use crate::place::count_lines;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'t> {
    /// What stands between `<` and `>`.
    Iri(&'t str),
    /// A keyword, a number, or a name with or without a prefix.
    Word(&'t str),
    /// What stands between double quotes, with its escapes.
    Text(&'t str),
    /// The same for single quotes.
    Label(&'t str),
    /// What follows an `@`.
    Language(&'t str),
    Mark(&'t str),
    /// A double quote that nothing closes. It takes the rest of the text.
    Unclosed,
    End,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Iri(iri) => write!(f, "<{iri}>"),
            Self::Word(text) | Self::Mark(text) => f.write_str(text),
            Self::Text(text) => write!(f, "\"{text}\""),
            Self::Label(text) => write!(f, "'{text}'"),
            Self::Language(tag) => write!(f, "@{tag}"),
            Self::Unclosed => f.write_str("a string that does not end"),
            Self::End => f.write_str("the end of the text"),
        }
    }
}

/// A place in a text, with the token there. A copy looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'t> {
    text: &'t str,
    pub(super) token: Token<'t>,
    /// Where the token starts.
    pub(super) offset: usize,
    end: usize,
    /// Between `[` and `]`, where `<` can be a comparison.
    is_in_facets: bool,
}

impl<'t> Tokens<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        let mut tokens = Self {
            text,
            token: Token::End,
            offset: 0,
            end: 0,
            is_in_facets: false,
        };
        tokens.take();
        tokens
    }

    /// Goes on to the next token, and returns this one.
    pub(super) fn take(&mut self) -> Token<'t> {
        let mut rest = self.text[self.end..].trim_start_matches(is_space);
        while rest.starts_with('#') {
            let len = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
            rest = rest[len..].trim_start_matches(is_space);
        }
        let (token, len) = self.scan(rest);
        self.offset = self.text.len() - rest.len();
        self.end = self.offset + len;
        std::mem::replace(&mut self.token, token)
    }

    /// Takes only so many bytes of this token. What is left starts the next one.
    pub(super) fn take_part(&mut self, len: usize) {
        self.end = self.offset + len;
        self.take();
    }

    /// The token after this one.
    pub(super) fn following(mut self) -> Token<'t> {
        self.take();
        self.token
    }

    /// Takes the token if it is this mark.
    pub(super) fn take_mark(&mut self, mark: &str) -> bool {
        let is_there = self.token == Token::Mark(mark);
        if is_there {
            self.take();
        }
        is_there
    }

    pub(super) fn expect_mark(&mut self, mark: &str) -> Result<(), Fault> {
        if self.take_mark(mark) {
            Ok(())
        } else {
            Err(self.expected(mark))
        }
    }

    /// The fault that this token is not `what` belongs here.
    pub(super) fn expected(&self, what: &str) -> Fault {
        self.fault(match self.token {
            Token::Mark("<") if !self.is_in_facets => "this IRI has no > on its line".into(),
            token => format!("expected {what}, found {token}"),
        })
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.offset, message)
    }

    /// The token at the start of `rest`, and its length.
    fn scan(&mut self, rest: &'t str) -> (Token<'t>, usize) {
        let mark = |len| (Token::Mark(&rest[..len]), len);
        match rest.as_bytes() {
            [] => (Token::End, 0),
            [b'^', b'^', ..] | [b'-', b'>', ..] | [b'<' | b'>', b'=', ..] => mark(2),
            [b'<', next, ..] if !self.is_in_facets || next.is_ascii_alphabetic() => {
                match memchr::memchr3(b'>', b'\n', b'<', &rest.as_bytes()[1..]) {
                    Some(len) if rest.as_bytes()[len + 1] == b'>' => {
                        (Token::Iri(&rest[1..=len]), len + 2)
                    }
                    _ => mark(1),
                }
            }
            [b'"', ..] => match quoted(rest, b'"') {
                Some(text) => (Token::Text(text), text.len() + 2),
                None => (Token::Unclosed, rest.len()),
            },
            [b'\'', ..] => match quoted(rest, b'\'') {
                Some(text) => (Token::Label(text), text.len() + 2),
                None => mark(1),
            },
            [b'@', ..] => {
                let len = word_len(&rest[1..]);
                (Token::Language(&rest[1..=len]), len + 1)
            }
            [bracket @ (b'[' | b']'), ..] => {
                self.is_in_facets = *bracket == b'[';
                mark(1)
            }
            [b'?', ..] => mark(1),
            _ => match word_len(rest) {
                0 => mark(1),
                len => (Token::Word(&rest[..len]), len),
            },
        }
    }
}

/// Files that were joined have byte-order marks within them.
fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

fn word_len(text: &str) -> usize {
    let mut characters = text.char_indices();
    while let Some((at, c)) = characters.next() {
        match c {
            '\\' => _ = characters.next(),
            '(' | ')' | '[' | ']' | '{' | '}' | '<' | '>' | ',' | '"' | '=' | '^' | '#' => {
                return at;
            }
            _ if is_space(c) => return at,
            _ => {}
        }
    }
    text.len()
}

/// What stands between the quote at the start of `text` and the next. A label has only one line.
fn quoted(text: &str, quote: u8) -> Option<&str> {
    let stop = if quote == b'"' { quote } else { b'\n' };
    let mut at = 1;
    loop {
        at += memchr::memchr3(quote, b'\\', stop, text.as_bytes().get(at..)?)?;
        match text.as_bytes()[at] {
            b'\\' => at += 2,
            found => return (found == quote).then(|| &text[1..at]),
        }
    }
}

/// `text` without the backslashes that stand before one of `escaped`. Any other is itself.
pub(super) fn unescape(text: &str, escaped: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        let next = characters.next_if(|&next| c == '\\' && escaped(next));
        plain.push(next.unwrap_or(c));
    }
    plain.into()
}

/// The string that a [`Token::Text`] spells.
pub(super) fn string(text: &str) -> Cow<'_, str> {
    unescape(text, |c| c == '"' || c == '\\')
}

/// Finds the lines of offsets that do not fall.
pub(super) struct Lines<'t> {
    text: &'t str,
    counted: usize,
    line: u64,
}

impl<'t> Lines<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self {
            text,
            counted: 0,
            line: 1,
        }
    }

    pub(super) fn at(&mut self, offset: usize) -> u64 {
        if offset > self.counted {
            self.line += count_lines(&self.text.as_bytes()[self.counted..offset]);
            self.counted = offset;
        }
        self.line
    }
}
