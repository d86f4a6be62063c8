//! The `PoC1` packets, through the public API.

mod agreement;
#[cfg(feature = "cli")]
mod command;
mod decoding;
mod encoding;
mod properties;
#[cfg(feature = "cli")]
#[path = "../snapshot/mod.rs"]
mod snapshot;
#[cfg(feature = "cli")]
#[path = "../traffic/mod.rs"]
mod traffic;
mod vectors;

use mbcp::wire::{self, Packet};

const SSRC: u32 = 0xaabb_ccdd;

/// The bytes of hex digits, which spaces may group.
fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

/// A packet from `SSRC` with this subtype and body.
fn datagram(subtype: u8, body: &str) -> Vec<u8> {
    let body = hex(body);
    assert_eq!(body.len() % 4, 0, "a body is whole words");
    let words = u16::try_from(body.len() / 4 + 2).unwrap();
    [&[0x80 + subtype, 204], &words.to_be_bytes()[..], &SSRC.to_be_bytes(), b"PoC1", &body].concat()
}

#[track_caller]
fn only_packet(datagram: &[u8]) -> Packet<'_> {
    match wire::decode(datagram).collect::<Vec<_>>()[..] {
        [Ok(packet)] => packet,
        ref other => panic!("expected one packet, found {other:?}"),
    }
}

#[track_caller]
fn encoded(packet: Packet<'_>) -> Vec<u8> {
    // Not zeros, so that padding left unwritten would show.
    let mut buffer = vec![0xee; 8192];
    let length = packet.encode(&mut buffer).unwrap();
    buffer.truncate(length);
    buffer
}

#[test]
fn the_types_can_cross_threads() {
    fn shareable<T: Send + Sync + std::fmt::Debug>() {}
    shareable::<(Packet<'_>, wire::Packets<'_>, wire::DecodeError, wire::EncodeError)>();
}
