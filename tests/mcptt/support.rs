//! Short ways to write bodies and to say what came of them.

use mbcp::Role;
use mbcp::mcptt::{Agreed, Priority, Sdp};

pub use crate::hosts::{faults, floor as channel};

pub fn level(level: u8) -> Priority {
    Priority::from_level(level).unwrap()
}

/// What holds where a server answers the line, such as `MCPTT mc_queueing`, with itself.
pub fn agreed(fmtp: &str) -> Agreed {
    agreed_between(fmtp, fmtp)
}

/// What holds where a server answers the line `offer` with the line `answer`.
pub fn agreed_between(offer: &str, answer: &str) -> Agreed {
    let lines = [offer, answer].map(|fmtp| format!("a=fmtp:{fmtp}"));
    let [offer, answer] = lines.each_ref().map(|line| Sdp::parse(line).unwrap());
    offer.check_answer(&answer, Role::Client).channels()[0].agreed().unwrap().clone()
}

/// The bytes of hex digits, which spaces may group.
pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    let byte = |pair| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).unwrap();
    digits.as_bytes().chunks(2).map(byte).collect()
}

/// An `MCPT` packet from SSRC 7.
pub fn datagram(subtype: u8, body: &[u8]) -> Vec<u8> {
    let words = u16::try_from(body.len() / 4 + 2).unwrap();
    [&[0x80 + subtype, 204], &words.to_be_bytes()[..], &[0, 0, 0, 7], b"MCPT", body].concat()
}
