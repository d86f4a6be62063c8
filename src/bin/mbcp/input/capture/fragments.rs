//! Puts fragmented IP datagrams back together. A PoC INVITE is often too long for one frame.

use std::net::IpAddr;
use std::time::Duration;

use etherparse::IpNumber;
use etherparse::defrag::IpDefragBuf;

use super::ip::Packet;
use crate::input::{Place, Table, Tally, Unread};

const MAX_DATAGRAMS: usize = 4096;
const MAX_BYTES: usize = 16 << 20;

/// As in RFC 8200, 4.5. After that the same identification belongs to a new datagram.
const TIMEOUT: Duration = Duration::from_secs(60);

#[derive(PartialEq, Eq, Hash)]
struct Key {
    source: IpAddr,
    destination: IpAddr,
    protocol: IpNumber,
    id: u32,
}

struct Partial {
    buffer: IpDefragBuf,
    first: Place,
}

pub struct Fragments(Table<Key, Partial>);

impl Fragments {
    pub fn new() -> Self {
        Self(Table::new(MAX_DATAGRAMS, MAX_BYTES))
    }

    /// Returns the datagram's payload if this fragment completes it.
    pub fn add(
        &mut self,
        packet: &Packet<'_>,
        place: Place,
        unread: &mut Tally<Unread>,
    ) -> Option<Vec<u8>> {
        let Packet { source, destination, protocol, .. } = *packet;
        let fragment = packet.fragment?;
        let key = Key { source, destination, protocol, id: fragment.id };

        let mut partial = self.0.take(&key);
        if let Some(stale) = partial.take_if(|partial| has_timed_out(partial.first, place)) {
            unread.add(Unread::Fragments, stale.first);
        }
        let mut partial = partial.unwrap_or_else(|| Partial {
            buffer: IpDefragBuf::new(protocol, Vec::new(), Vec::new()),
            first: place,
        });
        if partial.buffer.add(fragment.offset, fragment.has_more, packet.payload).is_err() {
            unread.add(Unread::Fragments, partial.first);
            return None;
        }
        if partial.buffer.is_complete() {
            return Some(partial.buffer.take_bufs().0);
        }

        let bytes = partial.buffer.data().capacity();
        self.0.put(key, partial, bytes);
        while let Some(oldest) = self.0.pop_excess() {
            unread.add(Unread::Fragments, oldest.first);
        }
        None
    }

    pub fn finish(mut self, unread: &mut Tally<Unread>) {
        while let Some(partial) = self.0.pop_oldest() {
            unread.add(Unread::Fragments, partial.first);
        }
    }
}

fn has_timed_out(first: Place, now: Place) -> bool {
    matches!((first, now), (Place::Frame { time: then, .. }, Place::Frame { time, .. })
        if time.saturating_sub(then) > TIMEOUT)
}
