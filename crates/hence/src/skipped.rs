//! What lenient reading left out.

use std::fmt;

use hence_input::Input;

/// The bad statements of one file, which [`Options::with_lenient`](crate::Options::with_lenient)
/// let pass. `Display` gives one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The name of the file.
    pub file: String,
    /// The number of statements that were skipped.
    pub count: usize,
    /// File, place and cause of the first few.
    pub faults: Vec<String>,
}

impl Skipped {
    pub(crate) fn all(input: &Input) -> Vec<Self> {
        input
            .documents()
            .iter()
            .filter(|document| document.skipped > 0)
            .map(|document| Self {
                file: document.name.clone(),
                count: document.skipped,
                faults: document
                    .faults
                    .iter()
                    .map(hence_io::Error::headline)
                    .collect(),
            })
            .collect()
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ending = if self.count == 1 { "" } else { "s" };
        write!(
            f,
            "{}: skipped {} bad statement{ending}",
            self.file, self.count
        )?;
        if let Some(first) = self.faults.first() {
            write!(f, ", starting with {first}")?;
        }
        Ok(())
    }
}
