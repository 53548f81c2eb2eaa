//! The list of processes.

use std::path::Path;

use crate::Error;

/// The address of each process, and the number of this one.
#[derive(Clone, Debug)]
pub struct Hosts {
    pub(crate) addresses: Vec<String>,
    pub(crate) process: usize,
}

impl Hosts {
    /// Reads a file with `HOST:PORT` on each line. Empty lines and those that start with `#` do not
    /// count.
    pub fn read(path: &Path, process: usize) -> Result<Self, Error> {
        let text = hence_io::read_text(path)?;
        let mut addresses = Vec::new();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let has_port = line
                .rsplit_once(':')
                .is_some_and(|(_, port)| port.parse::<u16>().is_ok());
            if !has_port || addresses.iter().any(|known| known == line) {
                return Err(Error::Start(format!(
                    "{}:{number}: each line needs a HOST:PORT of its own",
                    path.display()
                )));
            }
            addresses.push(line.to_owned());
        }
        if process >= addresses.len() {
            let count = addresses.len();
            return Err(Error::Start(format!(
                "{} lists {count} processes, counted from 0, so there is no process {process}",
                path.display()
            )));
        }
        Ok(Self { addresses, process })
    }

    pub(crate) fn name(&self, process: usize) -> String {
        format!("process {process} ({})", self.addresses[process])
    }
}
