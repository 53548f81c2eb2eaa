//! What the user sees beside the results: warnings, progress and summaries, on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use hence_direct::Progress;
use indicatif::{HumanCount, ProgressBar, ProgressStyle};

/// Writes a line to standard error, if anyone still reads it.
pub(crate) fn line(text: &str) {
    _ = writeln!(io::stderr(), "{text}");
}

/// Writes a result. A closed pipe does not change the exit code, which is part of the answer.
pub(crate) fn print(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

pub(crate) fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    Ok(print(&(serde_json::to_string_pretty(value)? + "\n"))?)
}

/// `3 triples`, `1 triple`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 {
        ""
    } else if noun.ends_with("sh") || noun.ends_with("ss") {
        "es"
    } else {
        "s"
    };
    format!("{} {noun}{ending}", HumanCount(count as u64))
}

/// How far some work has come.
#[derive(Clone, Copy)]
pub(crate) enum Measure<'a> {
    Fixed {
        done: &'a AtomicU64,
        total: u64,
    },
    /// The reasoner for OWL 2 DL learns its totals on the way.
    Reasoner(&'a Progress),
}

impl Measure<'_> {
    fn show_on(self, bar: &ProgressBar) {
        let (done, total) = match self {
            Self::Fixed { done, total } => (done.load(Ordering::Relaxed), total),
            Self::Reasoner(Progress { done, total }) => (
                done.load(Ordering::Relaxed) as u64,
                total.load(Ordering::Relaxed) as u64,
            ),
        };
        bar.set_length(total.max(1));
        bar.set_position(done);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Console {
    pub(crate) is_quiet: bool,
}

impl Console {
    /// Something may be wrong.
    pub(crate) fn warn(self, text: &str) {
        self.say(&format!("warning: {text}"));
    }

    /// What the user should know about the answer.
    pub(crate) fn notes(self, notes: &[String]) {
        for note in notes {
            self.say(&format!("note: {note}"));
        }
    }

    /// Something was left out. Not even `--quiet` hides that.
    pub(crate) fn report_loss(self, text: &str) {
        line(&format!("warning: {text}"));
    }

    pub(crate) fn say(self, text: &str) {
        if !self.is_quiet {
            line(text);
        }
    }

    /// Runs `work` under OWL 2 DL, with a bar for the classes and then the individuals.
    pub(crate) fn reasoning<T>(self, progress: &Progress, work: impl FnOnce() -> T) -> T {
        self.progress("reasoning", Some(Measure::Reasoner(progress)), work)
    }

    /// Runs `work`. If it takes a while and there is a terminal, shows a bar or a spinner.
    pub(crate) fn progress<T>(
        self,
        phase: &'static str,
        measure: Option<Measure<'_>>,
        work: impl FnOnce() -> T,
    ) -> T {
        if self.is_quiet || !io::stderr().is_terminal() {
            return work();
        }
        let (working, finished) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || draw_until(&finished, phase, measure));
            let _until_done = working;
            work()
        })
    }
}

/// Draws the progress until the sender of `finished` is dropped.
fn draw_until(finished: &Receiver<()>, phase: &'static str, measure: Option<Measure<'_>>) {
    let is_working_after = |millis| {
        finished.recv_timeout(Duration::from_millis(millis)) == Err(RecvTimeoutError::Timeout)
    };
    if !is_working_after(250) {
        return;
    }
    let template = match measure {
        Some(_) => "{msg:9} {wide_bar} {percent:>3}% {elapsed}",
        None => "{msg:9} {spinner} {elapsed}",
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(1).with_style(style).with_message(phase);
    while is_working_after(80) {
        if let Some(measure) = measure {
            measure.show_on(&bar);
        }
        bar.tick();
    }
    bar.finish_and_clear();
}
