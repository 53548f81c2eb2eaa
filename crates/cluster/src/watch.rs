//! Notices a peer that fails, dies or is cut off. Each process sends an empty line every so often,
//! and at the end one that says `done`, or why it failed.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use hence_terms::parallel::lock;

use crate::Hosts;

const DONE: &str = "done";

/// The watch over the peers.
#[derive(Clone)]
pub struct Watch {
    sockets: Arc<Mutex<Vec<TcpStream>>>,
    done: Arc<Mutex<Receiver<()>>>,
}

impl Watch {
    /// `abort` is called on another thread, with a message that names the peer, and must end the
    /// process: timely has no way to give up a round.
    pub(crate) fn start(
        hosts: &Hosts,
        sockets: Vec<Option<TcpStream>>,
        patience: Duration,
        abort: impl Fn(&str) + Clone + Send + 'static,
    ) -> io::Result<Self> {
        let (finished, done) = mpsc::channel();
        let writers = sockets
            .iter()
            .flatten()
            .map(TcpStream::try_clone)
            .collect::<io::Result<_>>()?;
        let watch = Self {
            sockets: Arc::new(Mutex::new(writers)),
            done: Arc::new(Mutex::new(done)),
        };
        for (peer, socket) in sockets.into_iter().enumerate() {
            let Some(socket) = socket else {
                continue;
            };
            socket.set_read_timeout(Some(patience))?;
            let name = hosts.name(peer);
            let finished = finished.clone();
            let abort = abort.clone();
            let watch = watch.clone();
            thread::spawn(move || {
                if let Some(message) = wait_for_failure(socket, &name, patience) {
                    // The others would else blame this process, which is about to go too.
                    watch.say(&message);
                    abort(&message);
                }
                drop(finished);
            });
        }
        let beating = watch.clone();
        thread::spawn(move || {
            loop {
                beating.say("");
                thread::sleep((patience / 8).min(Duration::from_secs(1)));
            }
        });
        Ok(watch)
    }

    /// Tells the peers why this process fails.
    pub fn say(&self, message: &str) {
        let line = format!("{}\n", message.lines().next().unwrap_or_default());
        for socket in lock(&self.sockets).iter_mut() {
            _ = socket.write_all(line.as_bytes());
        }
    }

    /// Returns when every process has called this.
    pub fn finish(&self) {
        self.say(DONE);
        _ = lock(&self.done).recv();
    }
}

/// Listens to the peer `name` until it ends. Says how it failed, or `None` if it is done.
fn wait_for_failure(socket: TcpStream, name: &str, patience: Duration) -> Option<String> {
    let is_timeout = |error: &io::Error| {
        matches!(
            error.kind(),
            io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut
        )
    };
    match last_word(socket) {
        Ok(word) if word == DONE => None,
        Ok(word) if !word.is_empty() => Some(format!("{name} gave up: {word}")),
        Err(error) if is_timeout(&error) => Some(format!(
            "{name} has been silent for {} s",
            patience.as_secs_f64()
        )),
        _ => Some(format!("{name} has died, or its connection broke")),
    }
}

/// The first line that is not empty, or an empty one if the connection ends first.
fn last_word(socket: TcpStream) -> io::Result<String> {
    let mut reader = BufReader::new(socket);
    let mut line = String::new();
    while line.trim().is_empty() {
        line.clear();
        if reader.by_ref().take(4096).read_line(&mut line)? == 0 {
            break;
        }
    }
    Ok(line.trim().into())
}
