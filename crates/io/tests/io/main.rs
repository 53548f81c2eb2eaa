//! The readers against oxttl alone, and against damaged input.
#![cfg(test)]

mod chunks;
mod fuzz;

use hence_io::{Error, Format, Loader, ReadOptions};

/// The quads of a loader as N-Quads, in order.
fn quads(loader: &Loader) -> Vec<String> {
    loader
        .dataset
        .quads()
        .map(|quad| loader.dataset.dictionary.quad(quad).unwrap().to_string())
        .collect()
}

fn load(text: &[u8], format: Option<Format>, lenient: bool) -> Result<Loader, Error> {
    let mut options = ReadOptions::default();
    (options.format, options.lenient, options.workers) = (format, lenient, 3);
    let mut loader = Loader::new(options);
    loader.read_bytes("input", text).map(|()| loader)
}
