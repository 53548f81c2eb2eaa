//! Around the parser: the prefixes that need no declaring, limits, and errors with their place.

use hence_io::{Place, Prefixes};
use spargebra::{SparqlParser, SparqlSyntaxError};

use crate::Error;

/// Brackets within each other.
const DEPTH: usize = 200;
/// The stack that each operator of a text may take. The parser, the optimizer and the evaluator recurse
/// along a chain of them.
const STACK_PER_OPERATOR: usize = 8 << 10;
const MOST_OPERATORS: usize = 100_000;

/// What a text is read with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The text's name in messages.
    pub name: &'a str,
    /// The prefixes that need no declaring.
    pub prefixes: &'a Prefixes,
    /// The base of relative IRIs.
    pub base: Option<&'a str>,
}

/// Each byte of `text` outside strings, IRIs and comments, with its offset.
fn code(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (bytes, mut next) = (text.as_bytes(), 0);
    let skip = move |at: usize| match bytes[at] {
        b'#' => bytes[at..]
            .iter()
            .position(|b| b"\r\n".contains(b))
            .or(Some(bytes.len())),
        b'\\' => Some(2),
        b'<' => {
            let len = bytes[at + 1..]
                .iter()
                .position(|&b| b <= b' ' || b"<>\"{}|^`".contains(&b))?;
            // `1<((2))&&3>4` holds no IRI, so its brackets must count.
            (bytes[at + 1 + len] == b'>'
                && bytes[at..at + len].iter().filter(|&&b| b == b'(').count() < 8)
                .then_some(len + 2)
        }
        quote @ (b'"' | b'\'') => {
            let mark = &[quote; 3][..if bytes[at..].starts_with(&[quote; 3]) {
                3
            } else {
                1
            }];
            let mut end = at + mark.len();
            while end < bytes.len() && !bytes[end..].starts_with(mark) {
                end += if bytes[end] == b'\\' { 2 } else { 1 };
            }
            Some(end + mark.len() - at)
        }
        _ => None,
    };
    std::iter::from_fn(move || {
        loop {
            let (at, &byte) = (next, bytes.get(next)?);
            let skipped = skip(at);
            next += skipped.unwrap_or(1);
            if skipped.is_none() {
                return Some((at, byte));
            }
        }
    })
}

/// Runs `work`, which parses and evaluates `text`, on a stack that is deep enough for it.
pub fn with_stack_for<T: Send>(text: &str, work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    let size = (16 << 20) + STACK_PER_OPERATOR * text.len().min(MOST_OPERATORS);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(size)
            .spawn_scoped(scope, work)?;
        Ok(thread
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

impl Context<'_> {
    pub(crate) fn parse<T>(
        self,
        text: &str,
        parse: fn(SparqlParser, &str) -> Result<T, SparqlSyntaxError>,
    ) -> Result<T, Error> {
        self.check_limits(text)?;
        let mut parser = SparqlParser::new();
        for (name, namespace) in self.prefixes.iter() {
            parser = parser
                .with_prefix(name, namespace)
                .map_err(|cause| Error::Refused(cause.to_string()))?;
        }
        if let Some(base) = self.base {
            parser = parser
                .with_base_iri(base)
                .map_err(|cause| Error::Refused(format!("the base is no IRI: {cause}")))?;
        }
        parse(parser, &with_lower_case_booleans(text))
            .map_err(|error| self.explain(text, &error.to_string()))
    }

    fn error(self, text: &str, offset: usize, message: &str) -> Error {
        Error::Syntax(
            hence_io::Error::at(Place::new(text.as_bytes(), offset, 1), message).in_file(self.name),
        )
    }

    fn check_limits(self, text: &str) -> Result<(), Error> {
        let (mut depth, mut operators) = (0_usize, 0);
        for (at, byte) in code(text) {
            let pair = text.as_bytes().get(at..at + 2);
            match byte {
                _ if pair == Some(b"<<") => depth += 1,
                _ if pair == Some(b">>") => depth = depth.saturating_sub(1),
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            operators += usize::from(b"+*/|&!{(".contains(&byte) || byte == b'-' && depth > 2);
            if depth > DEPTH {
                return Err(self.error(
                    text,
                    at,
                    "brackets are nested deeper than the limit of 200",
                ));
            } else if operators > MOST_OPERATORS {
                return Err(self.error(
                    text,
                    at,
                    "the text has more operators and brackets than the limit of 100,000",
                ));
            }
        }
        Ok(())
    }

    /// The parser says `error at LINE:COLUMN: expected ...`, and lists every token that could have come.
    fn explain(self, text: &str, message: &str) -> Error {
        if let Some((at, message)) = counted_path(text) {
            return self.error(text, at, &message);
        }
        let place = || {
            let (line, rest) = message.strip_prefix("error at ")?.split_once(':')?;
            let (column, expected) = rest.split_once(": ")?;
            let start: usize = text
                .split_inclusive('\n')
                .take(line.parse::<usize>().ok()? - 1)
                .map(str::len)
                .sum();
            let offset = text[start..]
                .char_indices()
                .nth(column.parse::<usize>().ok()? - 1);
            Some((offset.map_or(text.len(), |(at, _)| start + at), expected))
        };
        let (at, expected) = place().unwrap_or((0, message));
        let word = text[..at]
            .trim_end()
            .rsplit(|c: char| c.is_whitespace() || "{(/|^;,".contains(c))
            .next()
            .unwrap_or_default();
        match word
            .split_once(':')
            .filter(|_| expected.contains("Prefix not found"))
        {
            Some((name, _)) => self.error(
                text,
                text[..at].trim_end().len() - word.len(),
                &format!("the prefix {name}: is not declared"),
            ),
            None => self.error(
                text,
                at,
                cause(expected).unwrap_or("this is not valid SPARQL, at or just before the mark"),
            ),
        }
    }
}

/// The sentence among what the parser expected. The rest misleads: it names the longest keyword that it tried.
fn cause(expected: &str) -> Option<&str> {
    let list = expected
        .trim_start_matches("expected ")
        .trim_start_matches("one of ");
    let is_sentence = |item: &&str| item.starts_with(char::is_alphabetic) && item.contains(' ');
    list.split(", ")
        .find(is_sentence)
        .map(|sentence| match sentence {
            "The SELECT contains a variable that is unbound" => {
                "beside an aggregate, SELECT can name only the variables of GROUP BY"
            }
            _ => sentence,
        })
}

/// Keywords have no case, but the parser knows only `true` and `false`.
fn with_lower_case_booleans(text: &str) -> String {
    let is_word =
        |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_:?$@-.%".contains(byte);
    let (bytes, mut lowered) = (text.as_bytes(), text.to_owned());
    for (at, _) in code(text)
        .filter(|&(at, byte)| b"tTfF".contains(&byte) && !bytes[..at].last().is_some_and(is_word))
    {
        let word = text[at..][..bytes[at..].iter().take_while(|byte| is_word(byte)).count()]
            .trim_end_matches('.');
        if word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false") {
            lowered[at..at + word.len()].make_ascii_lowercase();
        }
    }
    lowered
}

/// Whether a query is `SELECT *`: it has a star before any bracket.
pub(crate) fn selects_all(text: &str) -> bool {
    code(text)
        .map(|(_, byte)| byte)
        .find(|byte| b"*({".contains(byte))
        == Some(b'*')
}

/// The place of a path such as `:p{2,4}`, and how to spell it in standard SPARQL.
fn counted_path(text: &str) -> Option<(usize, String)> {
    code(text)
        .filter(|&(_, byte)| byte == b'{')
        .find_map(|(at, _)| {
            let inside =
                &text[at + 1..][..text[at + 1..].bytes().take(24).position(|b| b == b'}')?];
            let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
            let number = |text: &str| {
                if text.trim().is_empty() {
                    Some(None)
                } else {
                    text.trim().parse::<usize>().ok().map(Some)
                }
            };
            let (least, most) =
                Some((number(least)?, number(most)?)).filter(|bounds| *bounds != (None, None))?;
            let path = text[..at]
                .split_whitespace()
                .last()
                .filter(|word| !word.starts_with(['?', '$']))?;
            let path = if path.ends_with(')') {
                "(...)"
            } else {
                path.rsplit(|c| "(|".contains(c) || c == '/' && !path.ends_with('>'))
                    .next()?
            };
            let least = least.unwrap_or(0);
            let optional = most.map_or(vec![format!("{path}*")], |most| {
                vec![format!("{path}?"); most.saturating_sub(least).min(20)]
            });
            let spelling = [vec![path.to_owned(); least.min(20)], optional]
                .concat()
                .join("/");
            let spelling = if least.max(most.unwrap_or(0)) > 20 {
                format!("each step, as in {path}/{path}/{path}?")
            } else {
                spelling
            };
            Some((
                at,
                format!("SPARQL has no counted path such as {path}{{{inside}}}; write {spelling}"),
            ))
        })
}
