//! The fast path of Turtle: statements in the forms that programs write, straight to the texts of
//! their terms. A chunk with anything else, and so every error, goes to oxttl, whose order of triples
//! and of nodes without a label this keeps.

use hence_terms::vocabulary::{RDF, XSD};
use hence_terms::{Id, Quad};
use rustc_hash::FxHashMap;

use super::collector::Collector;
use super::labels::looks_random;
use super::lines;
use super::turtle::Declarations;

/// Brackets within each other. oxttl, which does not recurse, reads deeper ones.
const DEPTH: usize = 64;

/// Reads all of `text` into `collector`, or gives up at some point.
pub(super) fn read(
    text: &[u8],
    declarations: &Declarations,
    collector: &mut Collector,
) -> Option<()> {
    let mut reader = Reader {
        rest: text,
        declarations,
        collector,
        words: FxHashMap::default(),
        buffer: Vec::new(),
        completed: Vec::new(),
        nodes: 0,
        depth: 0,
    };
    while reader.peek().is_some() {
        reader.statement()?;
    }
    Some(())
}

#[derive(Clone, Copy)]
enum Node {
    Term(Id),
    /// It gets its label with its first triple.
    Anonymous(u64),
}

struct Reader<'a, 'c> {
    rest: &'a [u8],
    declarations: &'a Declarations,
    collector: &'c mut Collector,
    /// The prefixed names and numbers that have been read.
    words: FxHashMap<&'a [u8], Id>,
    buffer: Vec<u8>,
    /// The triples that the current token completes. oxttl gives those last first, and their order
    /// decides the labels.
    completed: Vec<(Node, Id, Node)>,
    /// The number of nodes without a label.
    nodes: u64,
    depth: usize,
}

impl<'a> Reader<'a, '_> {
    /// The first byte after white space and comments.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.rest {
                [b' ' | b'\n' | b'\t' | b'\r', rest @ ..] => self.rest = rest,
                [b'#', rest @ ..] => {
                    let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                    self.rest = &rest[end..];
                }
                rest => return rest.first().copied(),
            }
        }
    }

    #[inline]
    fn eat(&mut self, mark: u8) -> bool {
        let is_next = self.peek() == Some(mark);
        if is_next {
            self.rest = &self.rest[1..];
        }
        is_next
    }

    fn statement(&mut self) -> Option<()> {
        let before = self.collector.parsed.batch.quads.len();
        let subject = match self.peek()? {
            b'[' => self.described()?,
            _ => Node::Term(self.resource()?),
        };
        self.end_token()?;
        let has_said_something = self.collector.parsed.batch.quads.len() > before;
        if !(has_said_something && self.peek()? == b'.') {
            self.properties(subject)?;
        }
        self.end_token()?;
        // With a digit after it, the dot would start a number.
        (self.eat(b'.') && !self.rest.first().is_some_and(u8::is_ascii_digit)).then_some(())
    }

    fn properties(&mut self, subject: Node) -> Option<()> {
        loop {
            let predicate = match (self.peek()?, self.rest) {
                (b'_', _) => return None,
                (_, [b'a', b' ' | b'\t' | b'\n', rest @ ..]) => {
                    self.rest = rest;
                    self.of_rdf("type")?
                }
                _ => self.resource()?,
            };
            loop {
                self.object(subject, predicate)?;
                if !self.eat(b',') {
                    break;
                }
                self.end_token()?;
            }
            if !self.eat(b';') {
                return Some(());
            }
            self.end_token()?;
            if matches!(self.peek()?, b'.' | b']') {
                return Some(());
            }
        }
    }

    /// Reads an object, and adds its triple.
    #[inline]
    fn object(&mut self, subject: Node, predicate: Id) -> Option<()> {
        let term = match self.peek()? {
            b'[' | b'(' if self.depth == DEPTH => return None,
            b'[' => {
                let node = self.described()?;
                return self.add(subject, predicate, node);
            }
            b'(' => return self.collection(subject, predicate),
            b'"' => {
                self.end_token()?;
                let before = self.rest;
                let literal = self.literal()?;
                if before[..before.len() - self.rest.len()].ends_with(b"\"") {
                    // Only the next token shows that the string has no suffix.
                    self.completed
                        .push((subject, predicate, Node::Term(literal)));
                    return Some(());
                }
                literal
            }
            b'0'..=b'9' | b'-' | b'+' => self.number()?,
            _ if self.rest.starts_with(b"true") || self.rest.starts_with(b"false") => {
                let word = self.word();
                self.bare(word).or_else(|| self.prefixed(word))?
            }
            _ => self.resource()?,
        };
        self.add(subject, predicate, Node::Term(term))
    }

    fn anonymous(&mut self) -> Node {
        self.nodes += 1;
        Node::Anonymous(self.nodes)
    }

    fn described(&mut self) -> Option<Node> {
        self.eat(b'[');
        self.end_token()?;
        self.depth += 1;
        let node = self.anonymous();
        if self.peek()? != b']' {
            self.properties(node)?;
        }
        self.depth -= 1;
        self.eat(b']').then_some(node)
    }

    fn collection(&mut self, mut subject: Node, mut predicate: Id) -> Option<()> {
        self.eat(b'(');
        self.end_token()?;
        self.depth += 1;
        while !self.eat(b')') {
            let cell = self.anonymous();
            self.completed.push((subject, predicate, cell));
            let first = self.of_rdf("first")?;
            self.object(cell, first)?;
            (subject, predicate) = (cell, self.of_rdf("rest")?);
        }
        self.depth -= 1;
        let nil = self.of_rdf("nil")?;
        self.add(subject, predicate, Node::Term(nil))
    }

    /// Adds the last triple that the current token completes.
    #[inline]
    fn add(&mut self, subject: Node, predicate: Id, object: Node) -> Option<()> {
        self.completed.push((subject, predicate, object));
        self.end_token()
    }

    #[inline]
    fn end_token(&mut self) -> Option<()> {
        while let Some((subject, predicate, object)) = self.completed.pop() {
            let mut id = |node| match node {
                Node::Term(id) => Some(id),
                Node::Anonymous(number) => self.collector.blank_node(&format!("{number:016x}")),
            };
            let triple = [id(subject)?, predicate, id(object)?];
            self.collector.push(Quad::new(Id::NONE, triple), None);
        }
        Some(())
    }

    /// An absolute IRI, a prefixed name or a label.
    #[inline]
    fn resource(&mut self) -> Option<Id> {
        if self.rest.starts_with(b"<") {
            let (id, rest) = lines::iri(self.rest, self.collector)?;
            let written = &self.rest[..self.rest.len() - rest.len()];
            self.rest = rest;
            // To resolve it would remove its dot segments.
            return (!written
                .windows(2)
                .any(|pair| pair == b"/." || pair == b":."))
            .then_some(id);
        }
        let word = self.word();
        match word.strip_prefix(b"_:") {
            Some(label) => {
                let label = str::from_utf8(label).ok()?;
                let is_plain = !label.contains([':', '+']) && !label.starts_with(['-', '.']);
                let is_taken = !label.is_empty() && is_plain && !looks_random(label);
                is_taken.then(|| self.collector.blank_node(label))?
            }
            None => self.prefixed(word),
        }
    }

    /// The ASCII name or number that comes next. It is empty unless a space or a mark ends it.
    #[inline]
    fn word(&mut self) -> &'a [u8] {
        let is_within = |byte: &u8| {
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b':' | b'.' | b'+')
        };
        let mut len = self.rest.iter().take_while(|byte| is_within(byte)).count();
        if !matches!(
            self.rest.get(len),
            Some(b' ' | b'\n' | b'\t' | b'\r' | b',' | b';' | b']' | b')')
        ) {
            return &[];
        }
        if self.rest[..len].ends_with(b".") {
            len -= 1;
        }
        let (word, rest) = self.rest.split_at(len);
        self.rest = rest;
        if word.ends_with(b".") { &[] } else { word }
    }

    #[inline]
    fn prefixed(&mut self, word: &'a [u8]) -> Option<Id> {
        if let Some(&id) = self.words.get(word) {
            return Some(id);
        }
        self.buffer.clear();
        self.push_iri(word)?;
        let id = self
            .collector
            .parsed
            .batch
            .term(&self.buffer, lines::is_canonical_iri)?;
        self.words.insert(word, id);
        Some(id)
    }

    /// Appends the text of the IRI that a prefixed name stands for.
    fn push_iri(&mut self, word: &[u8]) -> Option<()> {
        let (prefix, local) = str::from_utf8(word).ok()?.split_once(':')?;
        if local.starts_with(['-', '.']) || local.contains('+') {
            return None;
        }
        for part in ["<", self.declarations.prefixes.get(prefix)?, local, ">"] {
            self.buffer.extend_from_slice(part.as_bytes());
        }
        Some(())
    }

    fn of_rdf(&mut self, local: &'static str) -> Option<Id> {
        self.buffer.clear();
        for part in ["<", RDF, local, ">"] {
            self.buffer.extend_from_slice(part.as_bytes());
        }
        self.collector.parsed.batch.term(&self.buffer, |_| true)
    }

    fn number(&mut self) -> Option<Id> {
        let word = self.word();
        self.bare(word)
    }

    /// A number or a boolean.
    fn bare(&mut self, word: &[u8]) -> Option<Id> {
        let datatype = super::bare::datatype(word)?;
        self.buffer.clear();
        for part in [
            b"\"",
            word,
            b"\"^^<",
            XSD.as_bytes(),
            datatype.as_bytes(),
            b">",
        ] {
            self.buffer.extend_from_slice(part);
        }
        self.collector.parsed.batch.term(&self.buffer, |_| true)
    }

    fn literal(&mut self) -> Option<Id> {
        if self.rest.starts_with(b"\"\"\"") {
            return None;
        }
        let (quoted, rest) = self.rest.split_at(lines::quoted_len(self.rest)?);
        self.buffer.clear();
        self.buffer.extend_from_slice(quoted);
        self.rest = rest;
        match rest {
            [b'@', tag @ ..] => {
                self.rest = tag;
                let tag = self.word();
                self.buffer.push(b'@');
                self.buffer.extend(tag.iter().map(u8::to_ascii_lowercase));
            }
            [b'^', b'^', b'<', ..] => {
                let (suffix, rest) = rest.split_at(memchr::memchr(b'>', rest)? + 1);
                if suffix.windows(2).any(|pair| pair == b"/." || pair == b":.") {
                    return None;
                }
                self.buffer.extend_from_slice(suffix);
                self.rest = rest;
            }
            [b'^', b'^', name @ ..] => {
                self.rest = name;
                let name = self.word();
                self.buffer.extend_from_slice(b"^^");
                self.push_iri(name)?;
            }
            _ => {}
        }
        if let Some(datatype) = self.buffer[quoted.len()..].strip_prefix(b"^^<")
            && datatype.strip_prefix(XSD.as_bytes()) == Some(b"string>")
        {
            self.buffer.truncate(quoted.len());
        }
        let is_canonical = |term: &str| lines::is_canonical_literal(term, quoted.len());
        self.collector.parsed.batch.term(&self.buffer, is_canonical)
    }
}
