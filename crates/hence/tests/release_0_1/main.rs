//! What release 0.1 promised: its library, its commands, its JSON, its routes and its journal.
//!
//! These tests pass on that release, and are never edited to follow a change. If one fails, the
//! change breaks a promise. What a later release adds is pinned in a folder of its own.
//!
//! They use nothing outside this folder. They leave open what may improve: the wording of
//! messages, the number of clashes, the choice of a proof, the order of results, and any new
//! field, flag or route.
#![cfg(test)]

mod commands;
mod journal;
mod json;
mod library;
mod routes;
mod support;
