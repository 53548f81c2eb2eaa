//! Where a flag becomes an option. `hence_input::Input::settings` then makes it a setting.

use std::path::Path;

use anyhow::Result;
use hence_core::Graphs;
use hence_input::Options;

use crate::args::{Common, GraphMode, Reasoning};

/// The options that the flags stand for. Reads the rules, and checks that the contexts exist.
pub(crate) fn from_flags(flags: &Reasoning, common: &Common) -> Result<Options> {
    let mut options = Options::new(flags.regime);
    options.datatypes = flags.datatypes;
    options.graphs = match flags.graphs {
        GraphMode::Union => Graphs::Union,
        GraphMode::Separate => Graphs::Separate,
    };
    options.workers = flags.workers.map(usize::from);
    options.timeout = common.timeout;
    options.runs_views = flags.views;
    options.rules.max_new_terms = flags.max_new_terms;
    for path in &flags.rules {
        options.add_rules_file(path)?;
    }

    options.check()?;

    let reading = &mut options.reading;
    reading.format = flags.input_format;
    reading.encoding.clone_from(&flags.encoding);
    reading.base.clone_from(&flags.base);
    reading.lenient = flags.lenient;
    for context in &flags.context {
        match context.rsplit_once('=') {
            Some((url, path)) => reading.add_context(Some(url), Path::new(path))?,
            None => reading.add_context(None, Path::new(context))?,
        }
    }
    Ok(options)
}
