//! The terminals of the grammar (section 19.8). Of those that fit, the longest is taken.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Iri,
    PrefixedName,
    BlankNode,
    Variable,
    String,
    LongString,
    LanguageTag,
    Integer,
    Decimal,
    Double,
    /// In upper case, but for `a`.
    Keyword(&'static str),
    Symbol(&'static str),
    /// Text that is no terminal.
    Unknown,
    UnclosedString,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

/// The longer of two that start alike comes first.
const SYMBOLS: [&str; 32] = [
    "<<(", ")>>", "<<", ">>", "{|", "|}", "||", "&&", "!=", "<=", ">=", "^^", "{", "}", "(", ")",
    "[", "]", ".", ",", ";", "*", "+", "-", "/", "|", "^", "!", "?", "=", "<", ">",
];

const KEYWORDS: &str = "ABS ADD ADJUST ALL AS ASC ASK AVG BASE BIND BNODE BOUND BY CEIL CLEAR \
    COALESCE CONCAT CONSTRUCT CONTAINS COPY COUNT CREATE DATA DATATYPE DAY DEFAULT DELETE DESC \
    DESCRIBE DISTINCT DROP ENCODE_FOR_URI EXISTS FALSE FILTER FLOOR FROM GRAPH GROUP GROUP_CONCAT \
    HASLANG HASLANGDIR HAVING HOURS IF IN INSERT INTO IRI ISBLANK ISIRI ISLITERAL ISNUMERIC \
    ISTRIPLE ISURI LANG LANGDIR LANGMATCHES LATERAL LCASE LIMIT LOAD MAX MD5 MIN MINUS MINUTES \
    MONTH MOVE NAMED NOT NOW OBJECT OFFSET OPTIONAL ORDER PREDICATE PREFIX RAND REDUCED REGEX \
    REPLACE ROUND SAMETERM SAMPLE SECONDS SELECT SEPARATOR SERVICE SHA1 SHA256 SHA384 SHA512 \
    SILENT STR STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLANGDIR STRLEN STRSTARTS STRUUID SUBJECT \
    SUBSTR SUM TIMEZONE TO TRIPLE TRUE TZ UCASE UNDEF UNION URI USING UUID VALUES VERSION WHERE \
    WITH YEAR";
/// No run of keywords without a space between them is longer.
const LONGEST_WORD: usize = 64;

/// The first token of `text` from `offset` on.
pub(super) fn token(text: &str, mut offset: usize) -> Token<'_> {
    loop {
        let rest = text[offset..].trim_start_matches([' ', '\t', '\n', '\r']);
        offset = text.len() - rest.len();
        if !rest.starts_with('#') {
            let (kind, len) = terminal(rest);
            return Token {
                kind,
                text: &rest[..len],
                offset,
            };
        }
        offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
    }
}

fn terminal(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else {
        return (Kind::End, 0);
    };
    let found = match first {
        '<' => iri(text),
        '?' | '$' => variable(text),
        '"' | '\'' => Some(string(text)),
        '@' => language_tag(text),
        '_' => blank_node(text),
        '0'..='9' | '+' | '-' | '.' => number(text),
        '~' => Some((Kind::Symbol("~"), 1)),
        _ if first == ':' || is_base(first) => Some(name(text)),
        _ => None,
    };
    found.unwrap_or_else(
        || match SYMBOLS.iter().find(|&symbol| text.starts_with(symbol)) {
            Some(symbol) => (Kind::Symbol(symbol), symbol.len()),
            None => (Kind::Unknown, first.len_utf8()),
        },
    )
}

/// PN_CHARS_BASE
fn is_base(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// PN_CHARS_U, or a digit.
fn starts_label(c: char) -> bool {
    is_base(c) || c == '_' || c.is_ascii_digit()
}

/// PN_CHARS
fn is_in_name(c: char) -> bool {
    starts_label(c) || matches!(c, '-' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// The length of the start of `text` whose characters pass `test`.
fn span(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The length of a name that may have dots, though not at its end.
fn dotted(text: &str) -> usize {
    text[..span(text, |c| c == '.' || is_in_name(c))]
        .trim_end_matches('.')
        .len()
}

fn iri(text: &str) -> Option<(Kind, usize)> {
    let is_outside = |byte: u8| byte <= b' ' || b"<>\"{}|^`".contains(&byte);
    let end = 1 + text.bytes().skip(1).position(is_outside)?;
    text[end..].starts_with('>').then_some((Kind::Iri, end + 1))
}

fn variable(text: &str) -> Option<(Kind, usize)> {
    let name = Some(&text[1..]).filter(|name| name.starts_with(starts_label))?;
    Some((
        Kind::Variable,
        1 + span(name, |c| c != '-' && is_in_name(c)),
    ))
}

fn blank_node(text: &str) -> Option<(Kind, usize)> {
    let label = text
        .strip_prefix("_:")
        .filter(|label| label.starts_with(starts_label))?;
    Some((Kind::BlankNode, 2 + dotted(label)))
}

fn language_tag(text: &str) -> Option<(Kind, usize)> {
    let len = span(&text[1..], |c| c == '-' || c.is_ascii_alphanumeric());
    let tag = text[1..=len].trim_end_matches('-');
    (!tag.is_empty()).then_some((Kind::LanguageTag, 1 + tag.len()))
}

fn string(text: &str) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let quotes = [bytes[0]; 3];
    let (kind, mark) = if bytes.starts_with(&quotes) {
        (Kind::LongString, &quotes[..])
    } else {
        (Kind::String, &quotes[..1])
    };
    let mut at = mark.len();
    while let Some(&byte) = bytes.get(at) {
        match byte {
            _ if byte == mark[0] && bytes[at..].starts_with(mark) => {
                return (kind, at + mark.len());
            }
            b'\n' | b'\r' if kind == Kind::String => break,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    (Kind::UnclosedString, 1)
}

fn number(text: &str) -> Option<(Kind, usize)> {
    let digits = |from: usize| from + span(&text[from..], |c| c.is_ascii_digit());
    let sign = |from: usize| from + usize::from(text[from..].starts_with(['+', '-']));
    let start = sign(0);
    let whole = digits(start);
    let end = if text[whole..].starts_with('.') {
        digits(whole + 1)
    } else {
        whole
    };
    let has_fraction = end > whole + 1;
    if whole == start && !has_fraction {
        return None;
    }
    if text[end..].starts_with(['e', 'E']) && digits(sign(end + 1)) > sign(end + 1) {
        Some((Kind::Double, digits(sign(end + 1))))
    } else if has_fraction {
        Some((Kind::Decimal, end))
    } else {
        Some((Kind::Integer, whole))
    }
}

/// A prefixed name or a keyword.
fn name(text: &str) -> (Kind, usize) {
    let prefix = dotted(text);
    if let Some(local) = text[prefix..].strip_prefix(':') {
        return (Kind::PrefixedName, prefix + 1 + local_name(local));
    }
    let word = &text[..span(text, starts_label)];
    match keyword(word).filter(|_| prefix <= LONGEST_WORD) {
        Some(keyword) => (Kind::Keyword(keyword), keyword.len()),
        None => (Kind::Unknown, prefix),
    }
}

/// The keyword that `word` is, or starts with if a number or more keywords follow, as in `LIMIT10`.
fn keyword(word: &str) -> Option<&'static str> {
    if word == "a" {
        return Some("a");
    }
    static ALL: LazyLock<Vec<&str>> = LazyLock::new(|| KEYWORDS.split(' ').collect());
    let starts = |keyword: &&str| {
        word.get(..keyword.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(keyword))
    };
    let longest = ALL
        .iter()
        .copied()
        .filter(starts)
        .max_by_key(|keyword| keyword.len())?;
    let rest = &word[longest.len()..];
    let fits = rest.bytes().all(|byte| byte.is_ascii_digit())
        || word.len() <= LONGEST_WORD && keyword(rest).is_some();
    fits.then_some(longest)
}

/// The length of a PN_LOCAL.
fn local_name(text: &str) -> usize {
    let mut at = 0;
    let mut end = 0;
    while let Some(c) = text[at..].chars().next() {
        at += match &text.as_bytes()[at..] {
            [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 3,
            [b'\\', escaped, ..] if b"_~.-!$&'()*+,;=/?#@%".contains(escaped) => 2,
            _ if c == ':' || starts_label(c) => c.len_utf8(),
            _ if at > 0 && (c == '.' || is_in_name(c)) => c.len_utf8(),
            _ => break,
        };
        if c != '.' {
            end = at;
        }
    }
    end
}
