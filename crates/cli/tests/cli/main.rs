//! Tests of the real binary.
#![cfg(test)]

mod cases;
mod follow;
mod input;
mod output;
mod proofs;
mod real;
mod replay;
mod search_limits;
mod support;
mod w3c;
