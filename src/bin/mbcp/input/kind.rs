//! Tells what sort of file this is from its first bytes.

use std::io::Read;

use memchr::memmem;

use super::encoding::{self, Encoding};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// pcap or pcapng.
    Capture,
    Text(Encoding),
    /// Something that is not read, in words that follow "looks like".
    Other(&'static str),
}

const CAPTURES: [&[u8]; 6] = [
    b"\xd4\xc3\xb2\xa1", // pcap with microseconds, in each byte order
    b"\xa1\xb2\xc3\xd4",
    b"\x4d\x3c\xb2\xa1", // pcap with nanoseconds
    b"\xa1\xb2\x3c\x4d",
    b"\x34\xcd\xb2\xa1", // the "modified" pcap of some routers
    b"\x0a\x0d\x0d\x0a", // pcapng
];

const OTHERS: [(&[u8], &str); 18] = [
    (b"\x1f\x8b", "gzip data; unpack it first, or pipe it through zcat"),
    (b"BZh", "bzip2 data; unpack it first"),
    (b"\xfd7zXZ", "xz data; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "zstd data; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"PK\x03\x04", "a zip archive or an office document; unpack it, or save it as plain text"),
    (b"\xd0\xcf\x11\xe0", "an office document; save it as plain text"),
    (b"{\\rtf", "an RTF document; save it as plain text"),
    (b"%PDF-", "a PDF document; copy the text into a plain file"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"\x7fELF", "an ELF program"),
    (b"SQLite format", "an SQLite database"),
    (b"snoop\0", "a snoop capture; convert it with `editcap -F pcapng`"),
    (b"GMBU", "a Network Monitor capture; convert it with `editcap -F pcapng`"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
];

impl Kind {
    pub fn of(head: &[u8]) -> Self {
        // pcapng's first four bytes are line ends, which text may start with too.
        if CAPTURES.iter().any(|magic| head.starts_with(magic))
            && (head[0] != b'\n' || head.iter().take(8).any(|&byte| byte == 0))
        {
            return Self::Capture;
        }
        if let Some((_, sort)) = OTHERS.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Self::Other(sort);
        }
        match Encoding::of(head) {
            Encoding::Bytes if is_binary(head) => Self::Other("binary data, not text or a capture"),
            encoding => Self::Text(encoding),
        }
    }
}

/// A log may hold stray binary, so any sign of SIP or SDP makes it text.
fn is_binary(head: &[u8]) -> bool {
    let is_odd = |byte: &&u8| byte.is_ascii_control() && !b"\t\n\r\x0c\x1b".contains(byte);
    let signs = ["sip/2.0", "v=0", "m=audio", "m=application", "a=fmtp"];
    let head = &head.to_ascii_lowercase();
    head.iter().filter(is_odd).count() > 1 + head.len() / 16
        && !signs.iter().any(|sign| memmem::find(head, sign.as_bytes()).is_some())
}

/// Wireshark prints the start line and headers of a message, but its own words for the SDP.
pub fn is_wireshark_export(head: &[u8]) -> bool {
    memmem::find(head, b"Session Description Protocol").is_some()
}

/// Says what a text file without SDP or SIP seems to hold.
pub fn describe_text(head: &[u8], encoding: Encoding) -> &'static str {
    let mut converted = Vec::new();
    let head = encoding.decoded(head).read_to_end(&mut converted).map_or(head, |_| &converted);
    let text = encoding::decode(head);
    let text = text.trim_start_matches('\u{feff}').trim();
    if text.is_empty() {
        "it is empty"
    } else if text.contains("\\nm=") {
        "it looks like SDP with its line ends written as \\n; turn them into real ones"
    } else if text.contains("#012m=") {
        "it looks like SDP with its line ends written as #012; turn them into real ones"
    } else if text.starts_with('<') {
        "it looks like XML or HTML"
    } else if text.starts_with('{') || text.starts_with('[') && text.ends_with(']') {
        "it looks like JSON"
    } else if text.chars().all(|c| c.is_ascii_hexdigit() || c.is_whitespace() || ":x".contains(c)) {
        "it looks like hex; `mbcp decode` reads floor packets"
    } else if text.contains('=') && text.lines().all(is_setting) {
        "it looks like settings, such as a TOML policy file"
    } else {
        "it is text with no SIP message and no line that starts with v=, m= or a=fmtp:"
    }
}

/// Whether the line is `key = value`, or a comment or a heading among such lines.
fn is_setting(line: &str) -> bool {
    let line = line.trim();
    let is_key =
        |key: &str| key.trim_end().chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    line.is_empty()
        || line.starts_with('#')
        || line.starts_with('[') && line.ends_with(']')
        || line.split_once('=').is_some_and(|(key, _)| is_key(key))
}
