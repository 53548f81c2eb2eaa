//! Random ontologies, against a search for small models and against HermiT. `HENCE_SEEDS=n` runs n
//! times as many seeds.
#![cfg(test)]

mod generator;
mod hermit;
mod random;
mod small_models;

use std::ops::Range;

fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("HENCE_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}
