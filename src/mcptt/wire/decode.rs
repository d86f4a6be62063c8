//! From a datagram to packets.

use std::iter::FusedIterator;

use super::codes::Subtype;
use super::field::Received;
use super::layout::{ACK_BIT, NAME, UNDECODED_NAMES};
use super::message::Message;
use super::packet::Packet;
use crate::rtcp::app::{App, Apps, names};
use crate::rtcp::error::{DecodeError, DecodeErrorKind};
use crate::rtcp::fields::Fields;

/// Reads the `MCPT` packets of one UDP datagram, passing over other RTCP packets.
///
/// There is always at least one item: a datagram with no such packet gives an error. Before
/// blaming a sender for one, ask [`may_be_encrypted`].
pub fn decode(datagram: &[u8]) -> Packets<'_> {
    Packets(Apps::named(NAME, datagram))
}

/// Whether a datagram makes no sense in the ways that SRTCP would cause. That leaves the first
/// eight bytes readable, garbles the name and the fields, and appends bytes that are no RTCP.
///
/// ```
/// use mbcp::mcptt::wire::may_be_encrypted;
///
/// assert!(!may_be_encrypted(b"\x85\xcc\x00\x02\0\0\0\x07MCPT"));
/// assert!(may_be_encrypted(b"\x85\xcc\x00\x03\0\0\0\x07MCPT\x5a\xe1\x09\x77"));
/// ```
pub fn may_be_encrypted(datagram: &[u8]) -> bool {
    let Some(name) = names(datagram).next() else { return false };
    let makes_no_sense = |packet: Result<Packet<'_>, DecodeError>| match packet {
        Ok(packet) => packet.skipped().next().is_some(),
        Err(error) => error.kind() == DecodeErrorKind::NotRtcp,
    };
    !name.iter().all(u8::is_ascii_graphic) || decode(datagram).any(makes_no_sense)
}

/// The name of each packet in a datagram that is 3GPP's but is not decoded: `MCPC`, `MCMC`, and
/// MCVideo's `MCV0` to `MCV2`.
#[doc(hidden)]
pub fn undecoded_names(datagram: &[u8]) -> impl Iterator<Item = &'static str> {
    names(datagram).filter_map(|name| UNDECODED_NAMES.into_iter().find(|it| it.as_bytes() == name))
}

/// The packets of a datagram, from [`decode`].
#[derive(Clone, Debug)]
#[must_use = "nothing is read until this is iterated"]
pub struct Packets<'a>(Apps<'a>);

impl<'a> Iterator for Packets<'a> {
    type Item = Result<Packet<'a>, DecodeError>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(read_packet))
    }
}

impl FusedIterator for Packets<'_> {}

fn read_packet(mut app: App<'_>) -> Packet<'_> {
    let subtype = Subtype::from_code(app.subtype & !ACK_BIT);
    let message = Message::known(subtype)
        .unwrap_or_else(|| Message::Unknown { subtype, body: app.body.take_rest() });
    Packet {
        ssrc: app.ssrc,
        message,
        ack_requested: app.subtype & ACK_BIT != 0,
        fields: Fields::Received(Received(app.body)),
    }
}
