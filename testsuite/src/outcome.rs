//! How a test can end.

/// How a test ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// hence gave the expected answer.
    Passed,
    /// It did not, or a listed exception passed.
    Failed,
    /// hence gave no answer: the time ran out, or it refused the question.
    Undecided,
    /// The test names a file that is not there.
    Broken,
    /// It did not pass, for a reason that `exceptions.txt` lists.
    Excepted,
    /// The test is for another regime or feature, and was not run.
    Skipped,
}

impl Status {
    /// Every status.
    pub const ALL: [Self; 6] = [
        Self::Passed,
        Self::Failed,
        Self::Undecided,
        Self::Broken,
        Self::Excepted,
        Self::Skipped,
    ];

    /// The word for reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Undecided => "undecided",
            Self::Broken => "broken",
            Self::Excepted => "excepted",
            Self::Skipped => "skipped",
        }
    }
}

/// A test that has ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The path of the manifest that lists the test.
    pub manifest: String,
    /// The test's IRI.
    pub test: String,
    /// How it ended.
    pub status: Status,
    /// Why, unless it passed.
    pub reason: String,
}

/// Why a test did not pass.
pub(crate) struct Shortfall {
    pub(crate) status: Status,
    pub(crate) reason: String,
}

/// Whether a test expects a yes or a no.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Polarity {
    Positive,
    Negative,
}

pub(crate) type Trial<T = ()> = Result<T, Shortfall>;

impl<E: std::error::Error> From<E> for Shortfall {
    fn from(error: E) -> Self {
        failed(error)
    }
}

pub(crate) fn failed(reason: impl ToString) -> Shortfall {
    Shortfall {
        status: Status::Failed,
        reason: reason.to_string(),
    }
}

pub(crate) fn undecided(reason: impl ToString) -> Shortfall {
    Shortfall {
        status: Status::Undecided,
        reason: reason.to_string(),
    }
}

pub(crate) fn broken(reason: impl ToString) -> Shortfall {
    Shortfall {
        status: Status::Broken,
        reason: reason.to_string(),
    }
}

pub(crate) fn skipped(reason: impl ToString) -> Shortfall {
    Shortfall {
        status: Status::Skipped,
        reason: reason.to_string(),
    }
}

pub(crate) fn expect(holds: bool, otherwise: impl FnOnce() -> String) -> Trial {
    if holds {
        Ok(())
    } else {
        Err(failed(otherwise()))
    }
}
