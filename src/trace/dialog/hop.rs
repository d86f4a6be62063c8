//! The two ends of one hop, which may be the parties or proxies between them.

use std::fmt;
use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use super::digest;
use super::parties::{Roles, Side};
use crate::trace::input::Flow;
use crate::trace::sip::{Message, StartLine};

/// Who sent a message over its hop. It displays as `the callee`, or `the proxy at 192.0.2.9`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sender {
    /// The caller or the callee, or whatever stands for them at the edge of the file.
    Party(Side),
    /// A proxy or a B2BUA whose other hop is in the file too, by its address or its Via's host.
    /// The name is empty if the file has neither.
    Proxy(Arc<str>),
}

impl fmt::Display for Sender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Party(side) => write!(f, "the {side}"),
            Self::Proxy(name) if name.is_empty() => f.write_str("a proxy"),
            Self::Proxy(name) => write!(f, "the proxy at {name}"),
        }
    }
}

/// A host may use several ports, so they count only between two sockets of one host.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Host {
    pub ip: IpAddr,
    port: Option<u16>,
}

impl Host {
    /// The sender and the receiver.
    fn both(Flow { source, destination }: Flow) -> [Self; 2] {
        let is_local = source.ip() == destination.ip();
        [source, destination].map(|it| Self { ip: it.ip(), port: is_local.then_some(it.port()) })
    }
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.port {
            Some(port) => SocketAddr::new(self.ip, port).fmt(f),
            None => self.ip.fmt(f),
        }
    }
}

/// What is known of one end. A log knows no hosts.
#[derive(Debug, Clone, Default)]
pub struct End {
    pub host: Option<Host>,
    /// Stands for the host in the topmost Via of its requests.
    pub via: Option<u64>,
    /// Its name, once it is seen to pass the call on.
    pub proxy: Option<Arc<str>>,
    pub is_focus: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Hop([End; 2]);

impl Hop {
    /// As one message from `side` shows it.
    pub(super) fn of(message: &Message, side: Side) -> Self {
        let mut hop = Self::default();
        if let Some([from, to]) = message.flow.map(Host::both) {
            (hop[side].host, hop[side.other()].host) = (Some(from), Some(to));
        }
        let requester = match message.start {
            StartLine::Request(_) => side,
            StartLine::Response { .. } => side.other(),
        };
        hop[requester].via = message.sent_by.as_ref().map(digest);
        hop[side].is_focus = message.is_focus;
        hop
    }

    pub(super) fn hosts(&self) -> [Option<Host>; 2] {
        self.0.each_ref().map(|end| end.host)
    }

    /// Whether this hop ends at the host where `next` starts, on the way from `side`.
    pub(super) fn leads_to(&self, next: &Self, side: Side) -> bool {
        self[side.other()].host.zip(next[side].host).is_some_and(|(end, start)| end.ip == start.ip)
    }

    /// Adds what a later transaction shows of the same leg, which may take another way.
    pub(super) fn learn(&mut self, later: &Self) {
        for (end, later) in self.0.iter_mut().zip(&later.0) {
            let is_same_host = end.host.map(|it| it.ip) == later.host.map(|it| it.ip);
            let known = end.proxy.take().filter(|_| is_same_host);
            *end = End {
                host: later.host,
                via: later.via.or(end.via),
                proxy: later.proxy.clone().or(known),
                is_focus: end.is_focus || later.is_focus,
            };
        }
    }

    pub fn sender(&self, side: Side) -> Sender {
        self[side].proxy.clone().map_or(Sender::Party(side), Sender::Proxy)
    }

    pub fn roles(&self) -> Roles {
        Roles::by_focus(self[Side::Caller].is_focus, self[Side::Callee].is_focus)
    }
}

impl std::ops::Index<Side> for Hop {
    type Output = End;

    fn index(&self, side: Side) -> &End {
        &self.0[side as usize]
    }
}

impl std::ops::IndexMut<Side> for Hop {
    fn index_mut(&mut self, side: Side) -> &mut End {
        &mut self.0[side as usize]
    }
}
