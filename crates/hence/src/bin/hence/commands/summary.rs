//! What `closure` says at its end.

use std::time::Duration;

use anyhow::Result;
use hence_io::{Format, Written};
use indicatif::HumanCount;
use serde_json::json;

use super::stats::Stats;
use crate::args::Closure;
use crate::console::{self, Console, counted};

/// From the start to the end of each phase.
pub(super) struct Times {
    pub(super) read: Duration,
    pub(super) reasoned: Duration,
    pub(super) written: Duration,
}

pub(super) struct Summary {
    pub(super) format: Format,
    /// The number of statements that were read.
    pub(super) statements: usize,
    pub(super) written: Written,
    pub(super) times: Times,
    pub(super) stats: Option<Stats>,
    /// The bytes sent to the other processes of a cluster.
    pub(super) sent: Option<u64>,
    /// On what the regime did not use.
    pub(super) notes: Vec<String>,
}

impl Summary {
    pub(super) fn show(&self, args: &Closure, console: Console) -> Result<()> {
        self.report_losses(console);
        let has_file = args
            .output
            .as_ref()
            .is_some_and(|path| path.as_os_str() != "-");
        if !args.json {
            self.show_text(console);
        } else if has_file {
            console::print_json(&self.to_json())?;
        } else {
            console::line(&self.to_json().to_string());
        }
        Ok(())
    }

    fn report_losses(&self, console: Console) {
        let Self {
            format, written, ..
        } = self;
        if written.dropped_names > 0 {
            let quads = counted(written.dropped_names, "quad");
            console.report_loss(&format!(
                "{format} has no named graphs, so {quads} lost the graph name; N-Quads and TriG \
                 keep it"
            ));
        }
        if written.unwritable > 0 {
            let triples = counted(written.unwritable, "triple");
            console.report_loss(&format!(
                "left out {triples} that {format} cannot hold, starting with:"
            ));
            for triple in &written.examples {
                console::line(&format!("  {triple} ."));
            }
        }
    }

    fn show_text(&self, console: Console) {
        if let Some(stats) = &self.stats {
            console::line(&stats.to_string());
        }
        console.say(&format!(
            "read {}, inferred {}, wrote {} in {:.2} s",
            HumanCount(self.statements as u64),
            HumanCount(self.written.inferred as u64),
            HumanCount(self.written.statements as u64),
            self.times.written.as_secs_f64()
        ));
    }

    fn to_json(&self) -> serde_json::Value {
        let times = &self.times;
        json!({
            "read": self.statements,
            "inferred": self.written.inferred,
            "written": self.written.statements,
            "seconds": {
                "read": times.read.as_secs_f64(),
                "reason": (times.reasoned - times.read).as_secs_f64(),
                "write": (times.written - times.reasoned).as_secs_f64(),
            },
            "stats": self.stats,
            "bytes_sent": self.sent,
            "notes": self.notes,
        })
    }
}
