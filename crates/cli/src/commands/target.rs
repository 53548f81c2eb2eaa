//! Where a command writes RDF, and in which format.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::Result;
use hence_io::{Format, Output};

use crate::console::{self, Console};
use crate::exit;

/// A file, or standard output.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    path: Option<&'a Path>,
}

impl<'a> Target<'a> {
    /// What `-o` names.
    pub(super) fn new(flag: Option<&'a Path>) -> Self {
        Self {
            path: flag.filter(|&path| path != Path::new("-")),
        }
    }

    /// Begins the output. Unless a flag has settled the format, the name of a file should.
    pub(super) fn open(self, has_format: bool, console: Console) -> Result<Output> {
        let Some(path) = self.path else {
            return Ok(Output::stdout());
        };
        exit::clean_up_on_signals()?;
        let output = Output::create(path)?;
        if path.extension().is_some() && !has_format && Format::of_path(path).is_none() {
            console.say(&format!(
                "note: the name {} shows no RDF format, so it gets N-Triples or N-Quads; see --format",
                path.display()
            ));
        }
        Ok(output)
    }

    /// Refuses a format that is only read.
    pub(super) fn check_format(self, stated: Option<Format>) -> Result<()> {
        let format = self.format(stated, false);
        format.for_output().map_err(anyhow::Error::msg)?;
        Ok(())
    }

    pub(super) fn is_terminal(self) -> bool {
        self.path.is_none() && io::stdout().is_terminal()
    }

    /// The format to write: that of the flag, else of the file's name, else one that suits the output.
    pub(super) fn format(self, stated: Option<Format>, has_graphs: bool) -> Format {
        match stated.or(self.path.and_then(Format::of_path)) {
            Some(format) => format,
            None if self.is_terminal() && has_graphs => Format::TriG,
            None if self.is_terminal() => Format::Turtle,
            None if has_graphs => Format::NQuads,
            None => Format::NTriples,
        }
    }

    /// Writes a summary to standard output if that is free, and else to standard error.
    pub(super) fn print_summary(self, summary: &serde_json::Value) -> Result<()> {
        if self.path.is_some() {
            return console::print_json(summary);
        }
        console::line(&summary.to_string());
        Ok(())
    }
}
