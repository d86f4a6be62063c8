//! Short ways to write bodies and to say what came of them.

use mbcp::mcptt::{Agreed, Priority, Sdp};
use mbcp::{Diagnostics, Role};

/// A channel's section for a line such as `MCPTT mc_queueing`.
pub fn channel(port: u16, fmtp: &str) -> String {
    match fmtp.split_once(' ') {
        Some((format, _)) => format!("m=application {port} udp {format}\r\na=fmtp:{fmtp}\r\n"),
        None => format!("m=application {port} udp {fmtp}\r\n"),
    }
}

pub fn level(level: u8) -> Priority {
    Priority::from_level(level).unwrap()
}

/// Each diagnostic as `severity code`.
pub fn faults(diagnostics: &Diagnostics) -> Vec<String> {
    diagnostics.iter().map(|it| format!("{} {}", it.severity(), it.code())).collect()
}

/// What holds where a server answers the line, such as `MCPTT mc_queueing`, with itself.
pub fn agreed(fmtp: &str) -> Agreed {
    let line = format!("a=fmtp:{fmtp}");
    let sdp = Sdp::parse(&line).unwrap();
    sdp.check_answer(&sdp, Role::Client).channels()[0].agreed().unwrap().clone()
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
