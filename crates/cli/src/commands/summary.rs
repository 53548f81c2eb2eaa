//! What `closure` says at its end.

use std::time::Duration;

use anyhow::Result;
use hence_io::{Format, Written};
use indicatif::HumanCount;
use serde_json::json;

use super::stats::Stats;
use super::target::Target;
use crate::args::Closure;
use crate::console::{self, Console, counted};

/// From the start to the end of each phase.
#[derive(Default)]
pub(super) struct Times {
    pub(super) read: Duration,
    pub(super) reasoned: Duration,
    pub(super) written: Duration,
}

impl Times {
    pub(super) fn to_json(&self) -> serde_json::Value {
        json!({
            "read": self.read.as_secs_f64(),
            "reason": (self.reasoned - self.read).as_secs_f64(),
            "write": (self.written - self.reasoned).as_secs_f64(),
        })
    }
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
        if args.json {
            return Target::new(args.output.as_deref()).print_summary(&self.to_json());
        }
        self.show_text(console);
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
        json!({
            "read": self.statements,
            "inferred": self.written.inferred,
            "written": self.written.statements,
            "seconds": self.times.to_json(),
            "stats": self.stats,
            "bytes_sent": self.sent,
            "notes": self.notes,
        })
    }
}
