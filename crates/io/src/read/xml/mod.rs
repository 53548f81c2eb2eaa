//! XML as a stream of elements and text. quick-xml finds the tags; entities, line ends, the values of
//! attributes and namespaces are as the standard has them for a processor that does not validate.

mod doctype;
mod element;
mod window;

use std::io::{BufRead, Read};

use quick_xml::Reader;
use quick_xml::events::Event;

use self::doctype::{Doctype, Reference, after_remark, reference};
pub(super) use self::element::{Element, Name, XML};
use self::element::{Namespaces, text};
use self::window::Window;
use super::encoding::without_mark;
use crate::Error;
use crate::error::Fault;

pub(super) enum Item<'a, 'e> {
    Start(&'a mut Element<'e>),
    End,
    /// A piece of character data. One text may come in many.
    Text(&'a str),
    Comment(&'a str),
    /// A processing instruction, without its marks.
    Instruction(&'a str),
}

/// Where in the file an item is. For one in an entity, that is where the reference is.
pub(super) struct Position<'p, 'a>(&'p mut Window<'a>);

impl Position<'_, '_> {
    pub(super) fn line(&mut self) -> u64 {
        self.0.line()
    }

    pub(super) fn error(&self, message: impl ToString) -> Error {
        Error::at(self.0.place(0), message)
    }

    /// The line where the item starts.
    pub(super) fn start_line(&mut self) -> u64 {
        self.0.start_line()
    }

    /// Where the item starts, for [`Position::error_of`].
    pub(super) fn offset(&self) -> usize {
        self.0.offset()
    }

    /// Keeps the text from this item on, until the next call, so that errors can show it.
    pub(super) fn hold(&mut self) {
        self.0.hold();
    }

    /// The error for a fault at an item that has been held.
    pub(super) fn error_of(&self, fault: Fault) -> Error {
        Error::at(self.0.place_of(fault.offset), fault.message)
    }
}

/// Takes the items of a document in order.
pub(super) trait Handler {
    fn take(&mut self, item: Item<'_, '_>, at: &mut Position<'_, '_>) -> Result<(), Error>;

    /// Whether white space that comes next means nothing, so that it need not become an item.
    fn ignores_space(&self) -> bool {
        false
    }
}

/// Reads the document in `stream`, which is UTF-8 whatever it declares.
pub(super) fn read(
    stream: Box<dyn Read + Send + '_>,
    handler: &mut impl Handler,
) -> Result<(), Error> {
    let mut window = Window::new(stream);
    let doctype = read_prolog(&mut window)?;
    let mut document = Document {
        doctype: &doctype,
        namespaces: Namespaces::new(),
        has_root: false,
        handler,
    };
    let mut reader = Reader::from_reader(window);
    let mut buffer = Vec::new();
    let mut is_after_text = false;
    loop {
        buffer.clear();
        // After a text, the parser is already within the next tag.
        if !is_after_text && document.handler.ignores_space() {
            reader.get_mut().skip_space();
        }
        reader.get_mut().start_event();
        let event = reader.read_event_into(&mut buffer);
        let window = reader.get_mut();
        doctype.read.set(window.total);
        let event = event.map_err(|cause| syntax_error(cause, window))?;
        if let Err(cause) = str::from_utf8(&event) {
            let place = window.place(cause.valid_up_to() + 1);
            return Err(Error::at(place, "this is not UTF-8"));
        }
        is_after_text = matches!(event, Event::Text(_));
        let mut at = Position(window);
        match event {
            Event::Eof if document.has_root && document.namespaces.depth() == 0 => return Ok(()),
            Event::Eof => {
                return Err(at.error("the file is truncated: it ends before its root element does"));
            }
            event => document.take(&event, 0, &mut at)?,
        }
    }
}

fn syntax_error(cause: quick_xml::Error, window: &mut Window<'_>) -> Error {
    let message = match cause {
        quick_xml::Error::Io(cause) => {
            return std::io::Error::new(cause.kind(), cause.to_string()).into();
        }
        quick_xml::Error::Syntax(cause) if window.fill_buf().is_ok_and(<[u8]>::is_empty) => {
            format!("the file is truncated: {cause}")
        }
        cause => cause.to_string(),
    };
    Position(window).error(message)
}

/// Reads up to the end of the DOCTYPE, if there is one. quick-xml would end that at a `>` in quotes.
fn read_prolog(window: &mut Window<'_>) -> Result<Doctype, Error> {
    loop {
        let has_more = window.extend()?;
        let bytes = without_mark(window.unread());
        let mark_len = window.unread().len() - bytes.len();
        let head = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let is_whole = !has_more || bytes.len() - head.len() > 3;
        let mut rest = head.trim_start();
        while let Some(after) = after_remark(rest) {
            rest = after.trim_start();
        }
        let fail = |offset, message: &str| Error::at(window.place(mark_len + offset), message);
        let start = head.len() - rest.len();
        let mut doctype = Doctype::default();
        let len = if rest.starts_with("<!DOCTYPE") {
            match doctype.declare(rest).map_err(|cause| fail(start, &cause))? {
                Some(after) => head.len() - after.len(),
                None if !is_whole => continue,
                None if head.len() < bytes.len() => {
                    return Err(fail(head.len(), "this is not UTF-8"));
                }
                None => return Err(fail(start, "the file is truncated within its DOCTYPE")),
            }
        } else if "<!DOCTYPE".starts_with(rest) && !is_whole {
            continue;
        } else {
            0
        };
        window.consume(mark_len + len);
        return Ok(doctype);
    }
}

struct Document<'d, H> {
    doctype: &'d Doctype,
    namespaces: Namespaces,
    has_root: bool,
    handler: &'d mut H,
}

impl<H: Handler> Document<'_, H> {
    /// Takes an event that is within so many entities.
    fn take(
        &mut self,
        event: &Event<'_>,
        depth: usize,
        at: &mut Position<'_, '_>,
    ) -> Result<(), Error> {
        let content = || text(event).map_err(Error::new);
        match event {
            Event::Start(tag) | Event::Empty(tag) => {
                self.has_root = true;
                match &mut self.namespaces.open(tag, self.doctype) {
                    Ok(element) => self.handler.take(Item::Start(element), at)?,
                    Err(cause) => return Err(at.error(cause)),
                }
                if matches!(event, Event::Empty(_)) {
                    self.end(at)?;
                }
                Ok(())
            }
            Event::End(_) => self.end(at),
            Event::Text(_) => self.content(content()?, depth, at),
            Event::CData(_) => self.handler.take(Item::Text(content()?), at),
            Event::Comment(_) => self.handler.take(Item::Comment(content()?), at),
            Event::PI(_) => self.handler.take(Item::Instruction(content()?), at),
            Event::DocType(_) => Err(at.error("a DOCTYPE belongs before the first element, once")),
            Event::Decl(_) | Event::Eof => Ok(()),
        }
    }

    fn end(&mut self, at: &mut Position<'_, '_>) -> Result<(), Error> {
        self.namespaces.close();
        self.handler.take(Item::End, at)
    }

    /// Takes text with references.
    fn content(
        &mut self,
        mut text: &str,
        depth: usize,
        at: &mut Position<'_, '_>,
    ) -> Result<(), Error> {
        while let Some((before, after)) = text.split_once('&') {
            self.handler.take(Item::Text(before), at)?;
            let (found, rest) = reference(after).map_err(|cause| at.error(cause))?;
            match found {
                Reference::Character(character) => {
                    self.handler
                        .take(Item::Text(character.encode_utf8(&mut [0; 4])), at)?;
                }
                Reference::Entity(name) => self.entity(name, depth, at)?,
            }
            text = rest;
        }
        self.handler.take(Item::Text(text), at)
    }

    fn entity(&mut self, name: &str, depth: usize, at: &mut Position<'_, '_>) -> Result<(), Error> {
        let replacement = self.doctype.replacement(name, depth);
        let mut reader = Reader::from_str(replacement.map_err(|cause| at.error(cause))?);
        let open = self.namespaces.depth();
        loop {
            match reader.read_event() {
                Ok(Event::Eof) if self.namespaces.depth() == open => return Ok(()),
                Ok(Event::Eof) => return Err(at.error(format!("&{name}; leaves an element open"))),
                Ok(event) => self.take(&event, depth + 1, at)?,
                Err(cause) => return Err(at.error(format!("in &{name};: {cause}"))),
            }
        }
    }
}
