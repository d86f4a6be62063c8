//! A datagram as both protocols read it.

use mbcp::mcptt;
use mbcp::wire::{self, DecodeError, DecodeErrorKind, Numbering};

use super::details::Listed;

pub type Found<'a> = Result<Box<dyn Listed + 'a>, DecodeError>;

/// The `PoC1` packets, then the `MCPT` packets, with the fault of each that cannot be read.
pub fn packets(datagram: &[u8], numbering: Numbering) -> Vec<Found<'_>> {
    let poc = || wire::decode(datagram).with_numbering(numbering).map(boxed);
    let mcptt = || mcptt::wire::decode(datagram).map(boxed);
    // Both stop at a fault in the framing, which belongs after all that came before it.
    let fault = |last: Option<Found<'_>>| last?.err();
    let framing = fault(poc().last()).filter(|it| fault(mcptt().last()).as_ref() == Some(it));
    let is_of_a_packet = |found: &Found<'_>| match found {
        Ok(_) => true,
        Err(it) => it.kind() != DecodeErrorKind::NoFloorPacket && Some(it) != framing.as_ref(),
    };
    let mut found: Vec<_> = poc().chain(mcptt()).filter(is_of_a_packet).collect();
    found.extend(framing.map(Err));
    if found.is_empty() { poc().collect() } else { found }
}

fn boxed<'a>(packet: Result<impl Listed + 'a, DecodeError>) -> Found<'a> {
    Ok(Box::new(packet?))
}

/// Only MCPTT is known to use SRTCP.
pub fn may_be_encrypted(datagram: &[u8]) -> bool {
    mcptt::wire::may_be_encrypted(datagram) && wire::decode(datagram).all(|packet| packet.is_err())
}

/// What may explain a datagram that made no sense.
pub fn remarks(datagram: &[u8]) -> Vec<String> {
    let mut names: Vec<_> = mcptt::wire::undecoded_names(datagram).collect();
    names.dedup();
    let undecoded = names.iter().map(|name| format!("3GPP's {name} packets are not decoded"));
    let encrypted = may_be_encrypted(datagram).then(|| "it may be encrypted with SRTCP".to_owned());
    undecoded.chain(encrypted).collect()
}
