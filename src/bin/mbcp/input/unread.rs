//! Counts what could not be read, so that nothing is dropped in silence.

use std::collections::BTreeMap;
use std::fmt;

use super::Place;

/// Why something in a file could not be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unread {
    LinkType(i32),
    Protocol(&'static str),
    ObsoleteBlock,
    Damaged,
    Snapped,
    Fragments,
    StreamGap,
    StreamMessage,
    Tls,
    Message,
    Body,
    NotSip,
    FloorLine,
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LinkType(link) => return write!(f, "frames of unsupported link type {link}"),
            Self::Protocol(name) => return write!(f, "{name} packets, which are not read"),
            Self::ObsoleteBlock => "frames in pcapng's obsolete Packet Block",
            Self::Damaged => "frames with a damaged or cut header",
            Self::Snapped => "packets cut short, as by a snapshot length",
            Self::Fragments => "IP datagrams with fragments missing or at odds",
            Self::StreamGap => "gaps in TCP streams that carry SIP",
            Self::StreamMessage => "incomplete, compressed or oversized SIP messages over TCP",
            Self::Tls => "TLS streams, which are not decrypted",
            Self::Message => "SIP messages whose headers cannot be read",
            Self::Body => "SDP bodies that are announced but missing, cut or encoded",
            Self::NotSip => "datagrams on port 5060 that are not plain SIP, such as SigComp",
            Self::FloorLine => {
                "floor lines that were not read, being quoted, joined to other text or in a body \
                 of another type"
            }
        })
    }
}

/// How often each kind of thing happened, and where it was first.
#[derive(Debug)]
pub struct Tally<K>(BTreeMap<K, (usize, Place)>);

impl<K> Default for Tally<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Ord + fmt::Display> Tally<K> {
    pub fn add(&mut self, kind: K, place: Place) {
        self.0.entry(kind).or_insert((0, place)).0 += 1;
    }

    pub fn remarks(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(kind, (count, place))| match count {
            1 => format!("{kind}: 1, at {place}"),
            _ => format!("{kind}: {count}, the first at {place}"),
        })
    }
}
