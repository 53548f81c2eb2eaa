//! The terms while rules are solved. Those that are computed go straight into the dictionary.

use std::cell::{Cell, RefCell};

use hence_core::{Error, Literals};
use hence_datatypes::Datatypes;
use hence_sparql::Alike;
use hence_terms::{Dictionary, Id};
use rustc_hash::FxHashMap;

/// So many bytes of a new term count as one more.
const BYTES_OF_A_TERM: usize = 100;
/// So many computations of a known term count as a new one. Else a rule that adds up all pairs of its
/// results would take the square of the limit to reach it.
const REPEATS_OF_A_TERM: usize = 50;

pub(crate) struct Terms {
    /// The dictionary at the start. It never changes, so it can lend its texts.
    known: Dictionary,
    current: RefCell<Dictionary>,
    new_texts: boxcar::Vec<Box<str>>,
    places: RefCell<FxHashMap<Id, usize>>,
    recognized: Datatypes,
    made: Cell<usize>,
    repeats: Cell<usize>,
    /// How many may be made, and what to say when that is past.
    pub(crate) allowance: Option<Allowance>,
}

pub(crate) struct Allowance {
    pub(crate) left: usize,
    pub(crate) limit: usize,
}

impl Allowance {
    pub(crate) fn exceeded(&self) -> Error {
        Error::TooLarge(format!(
            "the rule goes on making terms from its own results, past the limit of {}, which \
             --max-new-terms sets",
            self.limit
        ))
    }
}

impl Terms {
    pub(crate) fn new(dictionary: &Dictionary, recognized: Datatypes) -> Self {
        Self {
            known: dictionary.clone(),
            current: RefCell::new(dictionary.clone()),
            new_texts: boxcar::Vec::new(),
            places: RefCell::default(),
            recognized,
            made: Cell::new(0),
            repeats: Cell::new(0),
            allowance: None,
        }
    }

    pub(crate) fn into_dictionary(self) -> Dictionary {
        self.current.into_inner()
    }

    /// The number of new terms, in which a long one counts as several. Repeats count only beside
    /// a new term, because a rule that makes none comes to an end.
    pub(crate) fn made(&self) -> usize {
        match self.made.get() {
            0 => 0,
            made => made + self.repeats.get() / REPEATS_OF_A_TERM,
        }
    }

    fn check_allowance(&self) -> Result<(), Error> {
        match &self.allowance {
            Some(allowance) if self.made() > allowance.left => Err(allowance.exceeded()),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn text(&self, term: Id) -> &str {
        match self.known.text(term) {
            "" => {
                let place = self.places.borrow().get(&term).copied();
                place
                    .and_then(|place| self.new_texts.get(place))
                    .map_or("", |text| text)
            }
            text => text,
        }
    }

    pub(crate) fn id(&self, text: &str) -> Option<Id> {
        self.current.borrow().id(text)
    }

    pub(crate) fn intern(&self, text: &str) -> Result<Id, Error> {
        if let Some(term) = self.id(text) {
            self.repeats.set(self.repeats.get() + 1);
            return self.check_allowance().map(|()| term);
        }
        self.made
            .set(self.made.get() + 1 + text.len() / BYTES_OF_A_TERM);
        self.check_allowance()?;
        hence_io::check_line(text.len()).map_err(Error::TooLarge)?;
        let term = self.current.borrow_mut().intern(text)?;
        let place = self.new_texts.push(text.into());
        self.places.borrow_mut().insert(term, place);
        Ok(term)
    }

    pub(crate) fn with_literals<T>(&self, work: impl FnOnce(Literals<'_>) -> T) -> T {
        work(Literals {
            dictionary: &self.current.borrow(),
            recognized: self.recognized,
        })
    }
}

impl Alike for Terms {
    #[inline]
    fn spelling(&self, term: Id) -> &str {
        self.text(term)
    }

    #[inline]
    fn by_value(&self) -> Datatypes {
        self.recognized
    }
}
