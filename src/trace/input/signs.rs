//! Tells whether bytes that could not be read hold SIP or floor control, however it is wrapped.

use std::ops::Range;

use memchr::{memchr_iter, memchr2_iter, memmem};

use crate::trace::sip::{Method, StartLine};

/// How far before its version a request line may start.
const MAX_REQUEST_LINE: usize = 1024;

/// The formats of floor sections, each with the index of its first `C`.
const FORMATS: [(&[u8], usize); 4] = [(b"TBCP", 2), (b"MBCP", 2), (b"MCPTT", 1), (b"MCVideo", 1)];

pub fn is_floor_format(word: &[u8]) -> bool {
    FORMATS.iter().any(|(name, _)| word.eq_ignore_ascii_case(name))
}

/// Whether a body may have an MCPTT or MCVideo channel.
pub fn names_channel(body: &[u8]) -> bool {
    let starts_with = |at: usize, name: &[u8]| {
        body.get(at..at + name.len()).is_some_and(|word| word.eq_ignore_ascii_case(name))
    };
    memchr2_iter(b'M', b'm', body)
        .any(|at| starts_with(at, b"MCPTT") || starts_with(at, b"MCVideo"))
}

pub fn holds_sip(bytes: &[u8]) -> bool {
    holds_start_line(bytes) || holds_floor_line(bytes)
}

/// Each `SIP/2.0`, also where JSON has escaped the slash.
pub fn versions(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    memmem::find_iter(bytes, b"/2.0").filter_map(|slash| {
        let name_end = 1 + bytes[..slash].iter().rposition(|&byte| byte != b'\\')?;
        bytes[..name_end].ends_with(b"SIP").then(|| name_end - 3..slash + 4)
    })
}

pub fn holds_start_line(bytes: &[u8]) -> bool {
    versions(bytes).any(|version| match &bytes[version.end..] {
        [b' ', b'1'..=b'6', b'0'..=b'9', b'0'..=b'9', rest @ ..] => {
            !rest.first().is_some_and(u8::is_ascii_digit)
        }
        // A Via goes on with its transport.
        [b'/', ..] | [b' ' | b'\\', b'/', ..] => false,
        _ => ends_request(&bytes[version.start.saturating_sub(MAX_REQUEST_LINE)..version.start]),
    })
}

/// Whether a method and a URI end the text. Prose about the version has no capitals there.
fn ends_request(text: &[u8]) -> bool {
    let line = &text[memchr::memrchr2(b'\r', b'\n', text).map_or(0, |end| end + 1)..];
    match StartLine::request(line) {
        Some((_, Method::Other(name))) => {
            name.ends_with(|c: char| c.is_ascii_uppercase()) && !line.ends_with(b": ")
        }
        other => other.is_some(),
    }
}

pub fn holds_floor_line(bytes: &[u8]) -> bool {
    floor_lines(bytes) > 0
}

/// The number of places that read like `udp TBCP` or `fmtp:MCPTT`.
pub fn floor_lines(bytes: &[u8]) -> usize {
    let starts_format = |at: usize, name: &[u8]| {
        let (before, after) = bytes.split_at(at);
        after.split_at_checked(name.len()).is_some_and(|(word, rest)| {
            word.eq_ignore_ascii_case(name)
                && !rest.first().is_some_and(u8::is_ascii_alphabetic)
                && [&b"fmtp:"[..], b"udp"].iter().any(|lead| ends_with_word(before, lead))
        })
    };
    let is_in_format = |&c: &usize| {
        FORMATS.iter().any(|&(name, index)| c >= index && starts_format(c - index, name))
    };
    memchr2_iter(b'C', b'c', bytes).filter(is_in_format).count()
}

fn ends_with_word(text: &[u8], word: &[u8]) -> bool {
    let text = text.trim_ascii_end();
    text[text.len().saturating_sub(word.len())..].eq_ignore_ascii_case(word)
}

/// Whether there is an RTCP APP packet with the name of a floor protocol.
pub fn holds_floor_packet(bytes: &[u8]) -> bool {
    const APP: u8 = 204;
    let names: [&[u8]; 4] = [b"PoC1", b"MCP", b"MCV", b"MCMC"];
    memchr_iter(APP, bytes).any(|at| match &bytes[at.saturating_sub(1)..] {
        // RTCP's version, and a length far below 256 words.
        [0x80..=0xbf, APP, 0, _, _, _, _, _, rest @ ..] => {
            names.iter().any(|name| rest.starts_with(name))
        }
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn start_lines_and_floor_lines_are_seen_inside_anything() {
        for bytes in [
            &b"\x01\x00\x9cINVITE sip:b@h SIP/2.0\r\nVia"[..],
            b"\xffxNOTIFY tel:1 SIP/2.0..Via",
            br#"{"a":"SIP\/2.0 180 Ringing"}"#,
            b"<m=application 9 UDP MCVideo>",
            b"#012a=fmtp:MCPTT mc_queueing",
            b"a=fmtp:tbcp",
        ] {
            assert!(holds_sip(bytes), "{}", bytes.escape_ascii());
        }
    }

    #[test]
    fn other_mentions_are_no_sign() {
        for text in [
            "DEBUG Via: SIP/2.0/UDP h",
            "INFO we speak only SIP/2.0",
            "DEBUG version: SIP/2.0",
            "SIP/2.0 2000 calls",
            "TBCP over udp",
            "udp MCPTTServer",
        ] {
            assert!(!holds_sip(text.as_bytes()), "{text}");
        }
    }
}
