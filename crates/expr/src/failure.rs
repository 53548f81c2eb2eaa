//! The two ways in which an expression has no value.

use hence_budget::Exhausted;

/// Why an expression has no value.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    /// The standard's *error*: a filter fails, and a variable stays unbound.
    Error,
    /// The value exists, but is past the budget or a limit. The whole request must fail.
    Stop(Exhausted),
}

/// A value, or why there is none.
pub type Outcome<T> = Result<T, Failure>;

impl From<Exhausted> for Failure {
    fn from(cause: Exhausted) -> Self {
        Self::Stop(cause)
    }
}

impl Failure {
    /// Turns the standard's error into `None`.
    #[inline]
    pub fn catch<T>(outcome: Outcome<T>) -> Result<Option<T>, Exhausted> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Self::Error) => Ok(None),
            Err(Self::Stop(cause)) => Err(cause),
        }
    }
}

/// Turns an absent value into the standard's error.
pub(crate) trait OrError<T> {
    fn or_error(self) -> Outcome<T>;
}

impl<T> OrError<T> for Option<T> {
    #[inline]
    fn or_error(self) -> Outcome<T> {
        self.ok_or(Failure::Error)
    }
}

impl<T, E> OrError<T> for Result<T, E> {
    fn or_error(self) -> Outcome<T> {
        self.map_err(|_| Failure::Error)
    }
}

/// The readers take no longer term, so a result could not be read back.
const LONGEST_STRING: usize = 64 << 20;

/// Fails if a string of `len` bytes may not be made.
pub(crate) fn check_string(len: usize) -> Result<(), Exhausted> {
    if len > LONGEST_STRING {
        return Err(Exhausted::Limit(
            "a computed string is longer than the limit of 64 MiB",
        ));
    }
    Ok(())
}
