//! The readers against oxttl alone, and against damaged input.
#![cfg(test)]

mod chunks;
mod fuzz;
mod owl;
mod turtle;

use hence_io::{Error, Format, Loader, ReadOptions};

/// The quads of a loader as N-Quads, in order.
fn quads(loader: &Loader) -> Vec<String> {
    loader
        .dataset
        .quads()
        .map(|quad| loader.dataset.dictionary.quad(quad).unwrap().to_string())
        .collect()
}

/// Whether a bad statement is an error, or is skipped.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Strict,
    Lenient,
}

fn load(text: &[u8], format: Option<Format>, mode: Mode) -> Result<Loader, Error> {
    let mut options = ReadOptions::default();
    options.format = format;
    options.lenient = mode == Mode::Lenient;
    options.workers = 3;
    let mut loader = Loader::new(options);
    loader.read_bytes("input", text)?;
    Ok(loader)
}
