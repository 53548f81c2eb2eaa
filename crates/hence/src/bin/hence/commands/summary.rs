//! What `closure` says at its end.

use std::time::Duration;

use anyhow::Result;
use hence_io::{Format, Written};
use indicatif::HumanCount;
use serde_json::json;

use super::stats::Stats;
use crate::args::Closure;
use crate::console::{self, counted};
use crate::input::Input;

pub(super) struct Summary {
    pub(super) format: Format,
    pub(super) written: Written,
    /// From the start to the end of reading, of reasoning and of writing.
    pub(super) times: [Duration; 3],
    pub(super) stats: Option<Stats>,
    /// The bytes sent to the other processes of a cluster.
    pub(super) sent: Option<u64>,
}

impl Summary {
    pub(super) fn show(&self, args: &Closure, input: &Input) -> Result<()> {
        let Self {
            format,
            written,
            times: [read, reasoned, total],
            stats,
            sent,
        } = self;
        if written.dropped_names > 0 {
            let quads = counted(written.dropped_names, "quad");
            input.console.report_loss(&format!(
                "{format} has no named graphs, so {quads} lost the graph name; N-Quads and TriG keep it"
            ));
        }
        if written.unwritable > 0 {
            input.console.report_loss(&format!(
                "left out {} that {format} cannot hold, starting with:",
                counted(written.unwritable, "triple")
            ));
            written
                .examples
                .iter()
                .for_each(|triple| console::line(&format!("  {triple} .")));
        }
        let statements: usize = input
            .loader
            .documents
            .iter()
            .map(|document| document.len)
            .sum();
        if !args.json {
            stats
                .iter()
                .for_each(|stats| console::line(&stats.to_string()));
            let [read, inferred, wrote] =
                [statements, written.inferred, written.statements].map(|n| HumanCount(n as u64));
            input.console.say(&format!(
                "read {read}, inferred {inferred}, wrote {wrote} in {:.2} s",
                total.as_secs_f64()
            ));
            return Ok(());
        }
        let [read, reason, write] =
            [*read, *reasoned - *read, *total - *reasoned].map(|phase| phase.as_secs_f64());
        let summary = json!({
            "read": statements, "inferred": written.inferred, "written": written.statements,
            "seconds": { "read": read, "reason": reason, "write": write }, "stats": stats, "bytes_sent": sent,
        });
        if args
            .output
            .as_ref()
            .is_some_and(|path| path.as_os_str() != "-")
        {
            return console::print_json(&summary);
        }
        console::line(&summary.to_string());
        Ok(())
    }
}
