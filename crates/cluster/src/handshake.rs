//! Connects each pair of processes twice, for timely and for the watch, and compares their terms.
//!
//! timely's own set-up would wait for ever, and compare nothing.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream, ToSocketAddrs};
use std::thread;
use std::time::{Duration, Instant};

use crate::{Error, Hosts};

const GREETING: &str = "hence cluster";
const PAUSE: Duration = Duration::from_millis(20);
/// The time for one attempt to connect, and for a stranger to say who it is.
const ATTEMPT: Duration = Duration::from_secs(2);

/// For timely and for the watch: a connection to each process, and `None` for this one.
pub(crate) type Sockets = [Vec<Option<TcpStream>>; 2];

struct Hello {
    process: usize,
    channel: usize,
    terms: String,
}

impl Hello {
    fn send(&self, mut socket: &TcpStream) -> io::Result<()> {
        let text = format!(
            "{GREETING}\n{}\n{}\n{}",
            self.process, self.channel, self.terms
        );
        socket.write_all(&[&(text.len() as u32).to_be_bytes(), text.as_bytes()].concat())
    }

    fn receive(mut socket: &TcpStream, patience: Duration) -> Option<Self> {
        socket
            .set_nonblocking(false)
            .and(socket.set_nodelay(true))
            .and(socket.set_read_timeout(Some(patience)))
            .ok()?;
        let (mut len, mut text) = ([0; 4], String::new());
        socket.read_exact(&mut len).ok()?;
        socket
            .take(u32::from_be_bytes(len).min(1 << 24).into())
            .read_to_string(&mut text)
            .ok()?;
        socket.set_read_timeout(None).ok()?;
        let mut parts = text.strip_prefix(GREETING)?.splitn(4, '\n').skip(1);
        Some(Self {
            process: parts.next()?.parse().ok()?,
            channel: parts.next()?.parse().ok()?,
            terms: parts.next()?.into(),
        })
    }
}

/// `terms` has a line for each thing that all processes must agree on.
pub(crate) fn connect(hosts: &Hosts, terms: &str, patience: Duration) -> Result<Sockets, Error> {
    let (deadline, own, count) = (
        Instant::now() + patience,
        hosts.process,
        hosts.addresses.len(),
    );
    let listener = TcpListener::bind(&hosts.addresses[own]);
    let listener = listener
        .map_err(|cause| Error::Start(format!("cannot listen as {}: {cause}", hosts.name(own))))?;
    listener.set_nonblocking(true)?;
    let hello = |channel| Hello {
        process: own,
        channel,
        terms: terms.into(),
    };
    let (mut sockets, mut refusal): (Sockets, _) =
        ([(); 2].map(|()| (0..count).map(|_| None).collect()), None);
    loop {
        let missing: Vec<_> = (0..count)
            .flat_map(|peer| [(peer, 0), (peer, 1)])
            .filter(|&(peer, channel)| peer != own && sockets[channel][peer].is_none())
            .collect();
        // A refusal waits for the others, so that each learns of the difference for itself.
        let Some(&(first, _)) = missing.first() else {
            return refusal.map_or(Ok(sockets), Err);
        };
        if Instant::now() > deadline {
            let absent = || {
                Error::Start(format!(
                    "{} did not come within {} s",
                    hosts.name(first),
                    patience.as_secs_f64()
                ))
            };
            return Err(refusal.unwrap_or_else(absent));
        }
        // Each process calls those before it, and answers those after it.
        let called =
            missing
                .iter()
                .filter(|(peer, _)| *peer < own)
                .filter_map(|&(peer, channel)| {
                    let mut addresses = hosts.addresses[peer].to_socket_addrs().ok()?;
                    let socket = addresses
                        .find_map(|address| TcpStream::connect_timeout(&address, ATTEMPT).ok())?;
                    hello(channel).send(&socket).ok()?;
                    Some((
                        Hello::receive(
                            &socket,
                            deadline
                                .saturating_duration_since(Instant::now())
                                .max(PAUSE),
                        )?,
                        socket,
                    ))
                });
        let answered = listener
            .incoming()
            .map_while(Result::ok)
            .filter_map(|socket| {
                let theirs = Hello::receive(&socket, ATTEMPT)?;
                hello(theirs.channel)
                    .send(&socket)
                    .ok()
                    .map(|()| (theirs, socket))
            });
        for (theirs, socket) in answered.chain(called).collect::<Vec<_>>() {
            if let Some((here, there)) = terms
                .lines()
                .chain([""])
                .zip(theirs.terms.lines().chain([""]))
                .find(|(a, b)| a != b)
            {
                let peer = if theirs.process < count {
                    hosts.name(theirs.process)
                } else {
                    format!("process {}", theirs.process)
                };
                refusal = Some(Error::Start(format!(
                    "{peer} differs from this one. It has {there:?}, and this has {here:?}"
                )));
            }
            sockets
                .get_mut(theirs.channel)
                .and_then(|sockets| {
                    sockets
                        .get_mut(theirs.process)
                        .filter(|_| theirs.process != own)
                })
                .map(|place| place.replace(socket));
        }
        thread::sleep(PAUSE);
    }
}
