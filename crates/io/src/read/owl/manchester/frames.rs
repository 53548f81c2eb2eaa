//! A file in the Manchester syntax: its header, its frames, and the way on after a fault.

use hence_owl::{Annotation, Kind, Statement};
use hence_terms::Id;

use super::grammar::Parser;
use super::keyword::{self, is_keyword, is_outermost, kind_of_frame};
use super::sections::Subject;
use crate::Error;
use crate::error::Fault;
use crate::read::job::Job;
use crate::read::owl::document::{Document, error_in};
use crate::read::owl::tokens::{Lines, Token, Tokens};
use crate::read::parsed::Parsed;

pub(in crate::read) fn read(text: &str, job: &Job<'_>) -> Result<Parsed, Error> {
    let mut reader = Reader {
        text,
        parser: Parser::new(text, Document::new(job)),
        lines: Lines::new(text),
        is_whole: false,
    };
    reader.note_declarations(job);
    while reader.parser.tokens.token != Token::End {
        reader.outermost()?;
    }
    Ok(reader.parser.names.finish())
}

struct Reader<'t> {
    text: &'t str,
    parser: Parser<'t, Document>,
    lines: Lines<'t>,
    /// Whether the last statement was read to its end, though it may have had a bad term.
    is_whole: bool,
}

/// What was read, with its annotations and its own line.
struct Annotated<T> {
    annotations: Vec<Annotation>,
    line: u64,
    value: T,
}

/// Where reading goes on after a fault.
#[derive(Clone, Copy, PartialEq)]
enum Resume {
    Item,
    Section,
    Frame,
}

impl<'t> Reader<'t> {
    fn keyword(&self) -> Option<&'t str> {
        self.parser.keyword_of(self.parser.tokens.token)
    }

    fn take_keyword(&mut self, keyword: &str) {
        self.parser.tokens.take_part(keyword.len() + 1);
    }

    /// A first pass, since the grammar depends on the kinds of names, and a frame may come after a
    /// use. It leaves all faults to the second pass.
    fn note_declarations(&mut self, job: &Job<'_>) {
        while self.parser.tokens.token != Token::End {
            let Some(keyword) = self.keyword() else {
                self.parser.tokens.take();
                continue;
            };
            self.take_keyword(keyword);
            if keyword == "Prefix" {
                _ = self.prefix();
            } else if let Some(kind) = kind_of_frame(keyword) {
                let subject = self
                    .parser
                    .annotations()
                    .and_then(|_| self.parser.subject(kind));
                if let Ok(subject) = self.parser.first_fault(subject)
                    && let Some(entity) = subject.name()
                {
                    self.parser.names.note_declaration(kind, entity);
                }
            }
        }
        self.parser.names.reset_prefixes(job);
        self.parser.tokens = Tokens::new(self.text);
    }

    /// Reads a frame, or something else that stands outside of one.
    fn outermost(&mut self) -> Result<(), Error> {
        let start = self.parser.tokens;
        let Some(keyword) = self.keyword() else {
            let fault = start.expected("a keyword such as Class: or Prefix:");
            self.parser.tokens.take();
            return self.skip(fault, self.parser.tokens, Resume::Frame);
        };
        self.take_keyword(keyword);
        let after = self.parser.tokens;
        let outcome = match keyword {
            "Prefix" => self.prefix(),
            "Ontology" => self.header(start.offset),
            "Import" => self.import(),
            "Annotations" => return self.items(keyword, Self::ontology_annotation),
            _ if !is_keyword(keyword) => Err(start.fault(keyword::unknown(&format!("{keyword}:")))),
            _ if !is_outermost(keyword) => {
                Err(start.fault(format!("{keyword}: belongs in a frame, such as Class:")))
            }
            _ => match kind_of_frame(keyword) {
                Some(kind) => return self.frame(keyword, kind),
                None => self.lone_section(keyword),
            },
        };
        match self.parser.first_fault(outcome) {
            Ok(()) => Ok(()),
            Err(fault) if matches!(keyword, "Ontology" | "Import") => {
                self.skip(fault, after, Resume::Section)
            }
            Err(fault) => self.skip(fault, after, Resume::Frame),
        }
    }

    fn prefix(&mut self) -> Result<(), Fault> {
        let tokens = &mut self.parser.tokens;
        let name = match tokens.token {
            Token::Word(word) => word.strip_suffix(':'),
            _ => None,
        };
        let name = name.ok_or_else(|| tokens.expected("a prefix with its colon"))?;
        tokens.take();
        let Token::Iri(namespace) = tokens.token else {
            return Err(tokens.expected("an IRI between < and >"));
        };
        tokens.take();
        self.parser.names.declare_prefix(name, namespace);
        Ok(())
    }

    fn header(&mut self, offset: usize) -> Result<(), Fault> {
        let line = self.lines.at(offset);
        let mut names = [None; 2];
        for name in &mut names {
            if matches!(self.parser.tokens.token, Token::Word(word) if !word.contains(':')) {
                break;
            } else if self.parser.is_name(self.parser.tokens.token) {
                *name = Some(self.iri()?);
            }
        }
        let [iri, version] = names;
        self.parser.names.header(iri, version, line);
        Ok(())
    }

    fn import(&mut self) -> Result<(), Fault> {
        let line = self.lines.at(self.parser.tokens.offset);
        let imported = self.iri()?;
        self.parser.names.import(imported, line);
        Ok(())
    }

    fn iri(&mut self) -> Result<Id, Fault> {
        let tokens = self.parser.tokens;
        if !self.parser.is_name(tokens.token) {
            return Err(tokens.expected("an IRI"));
        }
        let iri = self.parser.names.entity(self.parser.tokens.take());
        iri.map_err(|cause| tokens.fault(cause))
    }

    /// Reads something with the annotations before it, and makes sure that it has ended.
    fn annotated<T>(
        &mut self,
        is_in_list: bool,
        read: impl FnOnce(&mut Parser<'t, Document>) -> Result<T, Fault>,
    ) -> Result<Annotated<T>, Fault> {
        let outcome = self.parser.annotations().and_then(|annotations| {
            let line = self.lines.at(self.parser.tokens.offset);
            let value = read(&mut self.parser)?;
            let tokens = self.parser.tokens;
            match tokens.token {
                Token::End => {}
                Token::Mark(",") if is_in_list => {}
                _ if self.keyword().is_some() => {}
                Token::Word(word) if is_keyword(word) => {
                    return Err(tokens.fault(format!("the keyword {word}: lacks its colon")));
                }
                _ if is_in_list => return Err(tokens.expected("a comma or a keyword")),
                _ => return Err(tokens.expected("a keyword")),
            }
            Ok(Annotated {
                annotations,
                line,
                value,
            })
        });
        self.is_whole = outcome.is_ok();
        self.parser.first_fault(outcome)
    }

    fn ontology_annotation(&mut self) -> Result<(), Fault> {
        let read = self.annotated(true, |parser| {
            Ok([parser.entity(Kind::AnnotationProperty)?, parser.value()?])
        })?;
        let [property, value] = read.value;
        let annotation = Annotation {
            annotations: read.annotations,
            property,
            value,
        };
        self.parser.names.annotate_ontology(annotation, read.line);
        Ok(())
    }

    fn lone_section(&mut self, keyword: &str) -> Result<(), Fault> {
        let read = self.annotated(false, |parser| parser.lone_section(keyword))?;
        if let Some(statement) = read.value {
            self.parser
                .names
                .state(&statement, &read.annotations, read.line);
        }
        Ok(())
    }

    fn frame(&mut self, frame: &str, kind: Kind) -> Result<(), Error> {
        let start = self.parser.tokens;
        let read = match self.annotated(false, |parser| parser.subject(kind)) {
            Ok(read) => read,
            Err(fault) => return self.skip(fault, start, Resume::Frame),
        };
        let document = &mut self.parser.names;
        // An anonymous individual has no IRI, and is not declared.
        if let Some(entity) = read
            .value
            .name()
            .filter(|&name| !document.iri_of(name).is_empty())
        {
            let declaration = Statement::Declaration { kind, entity };
            document.state(&declaration, &read.annotations, read.line);
        } else if !read.annotations.is_empty() {
            let cause = "these annotations are for a declaration, and only a name can have one";
            document.skip(self.text, start.fault(cause))?;
        }
        while let Some(section) = self
            .keyword()
            .filter(|&word| is_keyword(word) && !is_outermost(word))
        {
            let offset = self.parser.tokens.offset;
            self.take_keyword(section);
            let misplaced = || {
                Fault::new(
                    offset,
                    format!("this {frame}: frame has no section {section}:"),
                )
            };
            self.items(section, |this| this.item(&read.value, section, misplaced))?;
        }
        Ok(())
    }

    fn item(
        &mut self,
        subject: &Subject,
        section: &str,
        misplaced: impl Fn() -> Fault,
    ) -> Result<(), Fault> {
        let read = self.annotated(true, |parser| {
            parser.item(subject, section)?.ok_or_else(misplaced)
        })?;
        self.parser
            .names
            .state(&read.value, &read.annotations, read.line);
        Ok(())
    }

    /// Reads the items of a section.
    fn items(
        &mut self,
        section: &str,
        read: impl Fn(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Error> {
        // People leave a section empty, and the OWL API does where it has nothing to write.
        if self
            .keyword()
            .is_some_and(|keyword| keyword != "Annotations")
        {
            return Ok(());
        }
        loop {
            let start = self.parser.tokens;
            if let Err(fault) = read(self) {
                // The commas of annotations, and those within one axiom, do not end an item.
                let has_own_commas = matches!(section, "DisjointUnionOf" | "HasKey")
                    || self.parser.keyword_of(start.token) == Some("Annotations");
                if self.is_whole {
                    self.parser.names.skip(self.text, fault)?;
                } else if has_own_commas {
                    self.skip(fault, self.parser.tokens, Resume::Section)?;
                } else {
                    self.skip(fault, start, Resume::Item)?;
                }
            }
            if !self.parser.tokens.take_mark(",") {
                return Ok(());
            }
        }
    }

    /// Fails with `fault`, unless bad statements are skipped. Then it passes over the tokens from
    /// `start` to where reading can go on.
    fn skip(&mut self, fault: Fault, start: Tokens<'t>, mut resume: Resume) -> Result<(), Error> {
        let offset = self.parser.tokens.offset;
        self.parser.names.skip(self.text, fault)?;
        self.parser.tokens = start;
        let mut brackets = 0_usize;
        loop {
            let tokens = self.parser.tokens;
            match tokens.token {
                Token::End => return Ok(()),
                Token::Unclosed => {
                    return Err(error_in(
                        self.text,
                        tokens.fault("this string does not end"),
                    ));
                }
                Token::Mark("(" | "[" | "{") => brackets += 1,
                Token::Mark(")" | "]" | "}") => brackets = brackets.saturating_sub(1),
                Token::Mark(",")
                    if resume == Resume::Item && brackets == 0 && tokens.offset >= offset =>
                {
                    return Ok(());
                }
                // The sections after a frame's keyword that lacks its colon are not this frame's.
                Token::Word(word) if is_outermost(word) => resume = Resume::Frame,
                _ => {}
            }
            if self
                .keyword()
                .is_some_and(|keyword| resume != Resume::Frame || is_outermost(keyword))
            {
                return Ok(());
            }
            self.parser.tokens.take();
        }
    }
}
