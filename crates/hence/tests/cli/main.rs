//! Tests of the real binary.
#![cfg(test)]

mod budgets;
mod cases;
mod classify;
mod cluster;
mod compaction;
mod docs;
mod follow;
mod graph_store;
mod input;
mod journal;
mod library;
mod library_dl;
mod operation;
mod oracles;
mod output;
mod owl_syntaxes;
mod page;
mod proofs;
mod rdf_xml;
mod real;
mod replay;
mod search_limits;
mod serve;
mod serve_cases;
mod stores;
mod support;
mod w3c;
