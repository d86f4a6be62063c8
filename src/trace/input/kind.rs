//! Tells what sort of file this is from its first bytes.

use memchr::memmem;

use super::encoding::Encoding;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// pcap or pcapng.
    Capture,
    Text(Encoding),
    Gzip,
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

const GZIP: &[u8] = b"\x1f\x8b";

const OTHERS: [(&[u8], &str); 17] = [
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

/// A log may hold stray binary, so any of these makes it text.
const SIGNS_OF_TEXT: [&str; 5] = ["sip/2.0", "v=0", "m=audio", "m=application", "a=fmtp"];

/// No magic number or sign is longer.
const MAX_SIGN: usize = 16;

impl Kind {
    pub fn of(head: &[u8]) -> Self {
        if is_capture(head) {
            return Self::Capture;
        }
        if head.starts_with(GZIP) {
            return Self::Gzip;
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

/// Whether more bytes would leave the kind as it is. The first `had` bytes alone did not settle it.
pub fn is_settled(head: &[u8], had: usize) -> bool {
    // A sign that came before there were enough bytes is still within reach.
    let new = &head[had.saturating_sub(MAX_SIGN)..];
    head.len() >= MAX_SIGN
        && (is_capture(head)
            || head.starts_with(GZIP)
            || Encoding::of(head) != Encoding::Bytes
            || has_sign_of_text(new))
}

fn is_capture(head: &[u8]) -> bool {
    // pcapng's first four bytes are line ends, which text may start with too.
    CAPTURES.iter().any(|magic| head.starts_with(magic))
        && (head[0] != b'\n' || head.iter().take(8).any(|&byte| byte == 0))
}

fn is_binary(head: &[u8]) -> bool {
    let is_odd = |byte: &&u8| byte.is_ascii_control() && !b"\t\n\r\x0c\x1b".contains(byte);
    head.iter().filter(is_odd).count() > 1 + head.len() / 16 && !has_sign_of_text(head)
}

fn has_sign_of_text(bytes: &[u8]) -> bool {
    let bytes = bytes.to_ascii_lowercase();
    SIGNS_OF_TEXT.iter().any(|sign| memmem::find(&bytes, sign.as_bytes()).is_some())
}
