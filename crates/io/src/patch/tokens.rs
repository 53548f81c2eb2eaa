//! Splits a line of a patch into tokens. What is within a term is left to the N-Quads reader.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// From `<` to `>`, or a mark of a triple term.
    Bracketed,
    /// A string with its quotes.
    Quoted,
    /// A code, a label, a number, a boolean, or what follows a string.
    Word,
    /// The end of a row.
    Dot,
}

pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
}

/// The tokens of the row that starts at `from`, with its dot if it has one. None if only a comment
/// is left.
pub(super) fn of_row(line: &[u8], mut from: usize) -> Vec<Token> {
    let mut tokens = Vec::new();
    while let Some(token) = next(line, from) {
        from = token.range.end;
        let is_last = token.kind == Kind::Dot;
        tokens.push(token);
        if is_last {
            break;
        }
    }
    tokens
}

fn next(line: &[u8], from: usize) -> Option<Token> {
    let rest = line[from..].trim_ascii_start();
    let (kind, len) = match rest {
        [] | [b'#', ..] => return None,
        [b'<', b'<', b'(', ..] | [b')', b'>', b'>', ..] => (Kind::Bracketed, 3),
        [b'<', ..] => {
            let end = memchr::memchr(b'>', rest);
            (Kind::Bracketed, end.map_or(rest.len(), |at| at + 1))
        }
        [b'"', ..] => (Kind::Quoted, quoted_len(rest)),
        [b'.', after @ ..] if !after.first().is_some_and(u8::is_ascii_digit) => (Kind::Dot, 1),
        _ => (Kind::Word, word_len(rest)),
    };
    let start = line.len() - rest.len();
    Some(Token {
        kind,
        range: start..start + len,
    })
}

fn quoted_len(text: &[u8]) -> usize {
    let mut from = 1;
    while let Some(rest) = text.get(from..)
        && let Some(at) = memchr::memchr2(b'"', b'\\', rest)
    {
        if rest[at] == b'"' {
            return from + at + 1;
        }
        from += at + 2;
    }
    text.len()
}

/// A word has dots within it, but none at its end.
fn word_len(text: &[u8]) -> usize {
    let ends_word = |byte: &u8| byte.is_ascii_whitespace() || b"<\"#)".contains(byte);
    let mut len = 1 + text[1..].iter().take_while(|b| !ends_word(b)).count();
    while len > 1 && text[len - 1] == b'.' {
        len -= 1;
    }
    len
}
