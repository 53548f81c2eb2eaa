//! timely's networking, over connections that the caller has made, and the parcels that travel beside the facts.

use std::any::Any;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use hence_terms::{Id, Quad};
use serde::{Deserialize, Serialize};
use timely::communication::allocator::ProcessBuilder;
use timely::communication::allocator::zero_copy::initialize::initialize_networking_from_sockets;
use timely::communication::allocator::zero_copy::stream::Stream;
use timely::communication::{AllocatorBuilder, Hooks};

/// What one process sends another in one exchange.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Parcel {
    pub(crate) quads: Vec<Quad>,
    pub(crate) ids: Vec<Id>,
    pub(crate) text: String,
    pub(crate) lengths: Vec<u32>,
}

impl Parcel {
    pub(crate) fn push_text(&mut self, text: &str) {
        self.text.push_str(text);
        self.lengths.push(text.len() as u32);
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &str> {
        self.lengths.iter().scan(&self.text[..], |rest, &len| {
            let (text, after) = rest.split_at_checked(len as usize)?;
            *rest = after;
            Some(text)
        })
    }
}

pub(crate) struct Network {
    /// A connection to each process, and `None` for this one.
    pub(crate) sockets: Vec<Option<TcpStream>>,
    pub(crate) sent: Arc<AtomicU64>,
}

impl Network {
    pub(crate) fn process(&self) -> usize {
        self.sockets.iter().position(Option::is_none).unwrap_or(0)
    }

    pub(super) fn allocators(self) -> Result<(Vec<AllocatorBuilder>, Box<dyn Any + Send>), String> {
        let hooks = Hooks::default();
        let process = self.process();
        let local = ProcessBuilder::new_typed_vector(1, hooks.refill.clone(), None);
        let sockets = self
            .sockets
            .into_iter()
            .map(|socket| socket.map(|socket| Counted(socket, Arc::clone(&self.sent))));
        let started =
            initialize_networking_from_sockets(local, sockets.collect(), process, 1, hooks);
        let (builders, guard) = started.map_err(|error| error.to_string())?;
        Ok((
            builders.into_iter().map(AllocatorBuilder::Tcp).collect(),
            Box::new(guard),
        ))
    }
}

/// A connection that counts the bytes written to it.
struct Counted(TcpStream, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Write for Counted {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.0.write(bytes)?;
        self.1.fetch_add(len as u64, Ordering::Relaxed);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Stream for Counted {
    fn try_clone(&self) -> io::Result<Self> {
        Ok(Self(self.0.try_clone()?, Arc::clone(&self.1)))
    }

    fn set_nonblocking(&self, nonblocking: bool) -> io::Result<()> {
        self.0.set_nonblocking(nonblocking)
    }

    fn shutdown(&self, how: Shutdown) -> io::Result<()> {
        self.0.shutdown(how)
    }
}
