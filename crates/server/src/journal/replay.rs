//! What the transactions of a journal do to the quads of the files.

use hence_io::patch::read_committed;
use hence_terms::{Dataset, Dictionary, Edit, Edits, Quad};
use rustc_hash::FxHashMap;

/// The first and the last row about a quad.
#[derive(Clone, Copy)]
pub(super) struct History {
    pub(super) first: Edit,
    pub(super) last: Edit,
}

pub(super) type Histories = FxHashMap<Quad, History>;

struct Replay<'a> {
    dictionary: &'a mut Dictionary,
    histories: Histories,
}

impl Edits for Replay<'_> {
    fn dictionary(&mut self) -> &mut Dictionary {
        self.dictionary
    }

    fn edit(&mut self, quad: Quad, edit: Edit) {
        let new = History {
            first: edit,
            last: edit,
        };
        self.histories.entry(quad).or_insert(new).last = edit;
    }
}

/// Reads `text`, which has only whole transactions. `name` is for messages.
pub(super) fn read(
    text: &[u8],
    name: &str,
    workers: usize,
    dictionary: &mut Dictionary,
) -> Result<Histories, hence_io::Error> {
    let mut replay = Replay {
        dictionary,
        histories: Histories::default(),
    };
    read_committed(text, name, workers, &mut replay)?;
    Ok(replay.histories)
}

/// Lets the last row about each quad decide whether `dataset` has it.
pub(super) fn apply(histories: &Histories, dataset: &mut Dataset) {
    if histories.is_empty() {
        return;
    }
    for part in &mut dataset.parts {
        part.retain(|quad| !histories.contains_key(quad));
    }
    let all = histories.iter();
    let added = all.filter(|(_, history)| history.last == Edit::Insert);
    dataset.add_in_parts(added.map(|(&quad, _)| quad));
}
