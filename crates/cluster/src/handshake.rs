//! Connects each pair of processes twice, for timely and for the watch, and compares their terms.
//!
//! timely's own set-up would wait for ever, and compare nothing.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream, ToSocketAddrs};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use hence_io::file_url;

use crate::{Error, Hosts};

const GREETING: &str = "hence cluster";
const PAUSE: Duration = Duration::from_millis(20);
/// The time for one attempt to connect, and for a stranger to say who it is.
const ATTEMPT: Duration = Duration::from_secs(2);

/// For timely and for the watch: a connection to each process, and `None` for this one.
pub(crate) type Sockets = [Vec<Option<TcpStream>>; 2];

/// What the processes have after they have met.
pub(crate) struct Met {
    pub(crate) sockets: Sockets,
    /// The URL of the folder in which process 0 runs.
    pub(crate) first_folder: String,
}

struct Hello {
    process: usize,
    channel: usize,
    first_folder: String,
    terms: String,
}

impl Hello {
    fn send(&self, mut socket: &TcpStream) -> io::Result<()> {
        let text = format!(
            "{GREETING}\n{}\n{}\n{}\n{}",
            self.process, self.channel, self.first_folder, self.terms
        );
        socket.write_all(&[&(text.len() as u32).to_be_bytes(), text.as_bytes()].concat())
    }

    fn receive(mut socket: &TcpStream, patience: Duration) -> Option<Self> {
        socket.set_nonblocking(false).ok()?;
        socket.set_nodelay(true).ok()?;
        socket.set_read_timeout(Some(patience)).ok()?;
        let mut len = [0; 4];
        let mut text = String::new();
        socket.read_exact(&mut len).ok()?;
        socket
            .take(u32::from_be_bytes(len).min(1 << 24).into())
            .read_to_string(&mut text)
            .ok()?;
        socket.set_read_timeout(None).ok()?;
        let mut parts = text.strip_prefix(GREETING)?.splitn(5, '\n').skip(1);
        Some(Self {
            process: parts.next()?.parse().ok()?,
            channel: parts.next()?.parse().ok()?,
            first_folder: parts.next()?.into(),
            terms: parts.next()?.into(),
        })
    }
}

/// One of the two connections to a peer.
struct Connection {
    peer: usize,
    channel: usize,
}

/// This process's side of the meeting. It calls those before it, and answers those after it.
struct Meeting<'a> {
    hosts: &'a Hosts,
    terms: &'a str,
    deadline: Instant,
    sockets: Sockets,
    /// This process's own, until process 0 has told of its.
    first_folder: String,
    /// A refusal waits for the other peers, so that each learns of the difference for itself.
    refusal: Option<Error>,
}

/// `terms` has a line for each thing that all processes must agree on.
pub(crate) fn connect(hosts: &Hosts, terms: &str, patience: Duration) -> Result<Met, Error> {
    let own = hosts.process;
    let unconnected = || hosts.addresses.iter().map(|_| None).collect();
    let folder = std::env::current_dir()?;
    let mut meeting = Meeting {
        hosts,
        terms,
        deadline: Instant::now() + patience,
        sockets: [unconnected(), unconnected()],
        first_folder: file_url(Path::new(&*folder.to_string_lossy())).unwrap_or_default(),
        refusal: None,
    };
    let listener = TcpListener::bind(&hosts.addresses[own])
        .map_err(|cause| Error::Start(format!("cannot listen as {}: {cause}", hosts.name(own))))?;
    listener.set_nonblocking(true)?;
    loop {
        let missing = meeting.missing();
        let Some(first) = missing.first() else {
            return match meeting.refusal {
                Some(refusal) => Err(refusal),
                None => Ok(Met {
                    sockets: meeting.sockets,
                    first_folder: meeting.first_folder,
                }),
            };
        };
        if Instant::now() > meeting.deadline {
            let name = hosts.name(first.peer);
            let absent = format!("{name} did not come within {} s", patience.as_secs_f64());
            return Err(meeting.refusal.unwrap_or(Error::Start(absent)));
        }
        while let Ok((socket, _)) = listener.accept() {
            if let Some(theirs) = meeting.answer(&socket) {
                meeting.admit(&theirs, socket);
            }
        }
        for connection in missing.iter().filter(|connection| connection.peer < own) {
            if let Some((theirs, socket)) = meeting.call(connection) {
                meeting.admit(&theirs, socket);
            }
        }
        thread::sleep(PAUSE);
    }
}

impl Meeting<'_> {
    fn missing(&self) -> Vec<Connection> {
        let mut missing = Vec::new();
        for peer in 0..self.hosts.addresses.len() {
            for (channel, sockets) in self.sockets.iter().enumerate() {
                if peer != self.hosts.process && sockets[peer].is_none() {
                    missing.push(Connection { peer, channel });
                }
            }
        }
        missing
    }

    fn hello(&self, channel: usize) -> Hello {
        Hello {
            process: self.hosts.process,
            channel,
            first_folder: self.first_folder.clone(),
            terms: self.terms.into(),
        }
    }

    fn call(&self, connection: &Connection) -> Option<(Hello, TcpStream)> {
        let mut addresses = self.hosts.addresses[connection.peer]
            .to_socket_addrs()
            .ok()?;
        let socket =
            addresses.find_map(|address| TcpStream::connect_timeout(&address, ATTEMPT).ok())?;
        self.hello(connection.channel).send(&socket).ok()?;
        let left = self.deadline.saturating_duration_since(Instant::now());
        let theirs = Hello::receive(&socket, left.max(PAUSE))?;
        Some((theirs, socket))
    }

    fn answer(&self, socket: &TcpStream) -> Option<Hello> {
        let theirs = Hello::receive(socket, ATTEMPT)?;
        self.hello(theirs.channel).send(socket).ok()?;
        Some(theirs)
    }

    /// Keeps the connection, and notes a refusal if the peer's terms differ.
    fn admit(&mut self, theirs: &Hello, socket: TcpStream) {
        let own_lines = self.terms.lines().chain([""]);
        let their_lines = theirs.terms.lines().chain([""]);
        if let Some((here, there)) = own_lines.zip(their_lines).find(|(a, b)| a != b) {
            let peer = if theirs.process < self.hosts.addresses.len() {
                self.hosts.name(theirs.process)
            } else {
                format!("process {}", theirs.process)
            };
            self.refusal = Some(Error::Start(format!(
                "{peer} differs from this one. It has {there:?}, and this has {here:?}"
            )));
        }
        if theirs.process == 0 {
            self.first_folder.clone_from(&theirs.first_folder);
        }
        if theirs.process != self.hosts.process
            && let Some(sockets) = self.sockets.get_mut(theirs.channel)
            && let Some(place) = sockets.get_mut(theirs.process)
        {
            *place = Some(socket);
        }
    }
}
