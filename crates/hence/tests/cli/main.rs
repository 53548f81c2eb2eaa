//! Tests of the real binary.
#![cfg(test)]

mod budgets;
mod cases;
mod cluster;
mod docs;
mod follow;
mod input;
mod journal;
mod library;
mod oracles;
mod output;
mod proofs;
mod rdf_xml;
mod real;
mod replay;
mod search_limits;
mod serve;
mod stores;
mod support;
mod w3c;
