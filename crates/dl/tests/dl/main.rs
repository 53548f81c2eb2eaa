//! Random ontologies, against a search for small models and against HermiT. `HENCE_SEEDS=n` runs n
//! times as many seeds.
#![cfg(test)]

mod generator;
mod hermit;
mod random;
mod small_models;

use hence_dl::Error;

/// Runs `check` on so many seeds. A few in ten thousand ontologies are too hard to decide.
fn for_each_seed(count: u64, mut check: impl FnMut(u64) -> Result<(), Error>) {
    let count = count * std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    let mut undecided = Vec::new();
    for seed in 0..count {
        match check(seed) {
            Ok(()) => {}
            Err(Error::Exhausted(_)) => undecided.push(seed),
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
    println!("of {count} seeds, these are undecided: {undecided:?}");
    assert!(undecided.len() as u64 <= count / 500);
}
