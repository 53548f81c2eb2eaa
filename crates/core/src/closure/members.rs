//! What is said of the members of groups, read ahead in their own order. A pass needs it in the
//! order of their leaders, and to seek each member in each set would cost more than all the rest.

use hence_terms::{Id, parallel};

use super::reader::{About, Block, Digraphs, Packed, Reader};
use super::state::Closure;

/// A member with more statements than this is worth its seeks, and is not held twice.
const MOST_STATEMENTS: usize = 64;
/// So many members are read by one thread at a time.
const SHEET: usize = 4096;

/// Where the statements about one member are. By default, nowhere.
#[derive(Clone, Copy, Default)]
struct Place {
    sheet: u32,
    start: u32,
    /// First come so many statements in all, and then those of them that are asserted.
    all: u8,
    asserted: u8,
    is_held: bool,
}

/// The members in the default graph that are not leaders.
#[derive(Default)]
pub(super) struct Members {
    /// By the index of a term.
    places: Vec<Place>,
    sheets: Vec<Vec<Packed>>,
}

impl Members {
    pub(super) fn new(closure: &Closure, digraphs: &Digraphs) -> Self {
        let entries = closure.aliases.entries(&[Id::NONE]);
        let terms: Vec<Id> = entries
            .filter(|entry| entry.subject != entry.object)
            .map(|entry| entry.subject)
            .collect();
        let chunks = (0..).zip(terms.chunks(SHEET)).collect();
        let read = parallel::map(closure.workers, chunks, |(sheet, terms)| {
            read_sheet(closure, digraphs, sheet, terms)
        });
        let mut members = Self::default();
        let bound = terms.iter().map(|term| term.index() + 1).max();
        members.places.resize(bound.unwrap_or(0), Place::default());
        for (terms, (places, sheet)) in terms.chunks(SHEET).zip(read) {
            for (term, place) in terms.iter().zip(places) {
                members.places[term.index()] = place;
            }
            members.sheets.push(sheet);
        }
        members
    }

    /// Adds to `about` what is said of `member`, and says whether that was at hand.
    #[inline]
    pub(super) fn gather(&self, graph: Id, member: Id, about: &mut About) -> bool {
        let place = self.places.get(member.index());
        let Some(place) = place.filter(|place| graph == Id::NONE && place.is_held) else {
            return false;
        };
        let rest = &self.sheets[place.sheet as usize][place.start as usize..];
        let (all, rest) = rest.split_at(usize::from(place.all));
        about.all.extend_from_slice(all);
        about
            .asserted
            .extend_from_slice(&rest[..usize::from(place.asserted)]);
        true
    }
}

/// The place of each of `terms`, which are in order, and the statements.
fn read_sheet(
    closure: &Closure,
    digraphs: &Digraphs,
    sheet: u32,
    terms: &[Id],
) -> (Vec<Place>, Vec<Packed>) {
    let mut reader = Reader::new(closure, digraphs, Block::of_graph(Id::NONE));
    let mut about = About::default();
    let mut statements = Vec::new();
    let mut places = Vec::with_capacity(terms.len());
    for &term in terms {
        reader.skip_past(&[Id::NONE, Id(term.0 - 1)]);
        reader.gather(Id::NONE, term, &mut about);
        if about.all.len() <= MOST_STATEMENTS {
            places.push(Place {
                sheet,
                start: statements.len() as u32,
                all: about.all.len() as u8,
                asserted: about.asserted.len() as u8,
                is_held: true,
            });
            statements.extend(about.all.iter().chain(&about.asserted));
        } else {
            places.push(Place::default());
        }
        about.all.clear();
        about.asserted.clear();
    }
    (places, statements)
}
