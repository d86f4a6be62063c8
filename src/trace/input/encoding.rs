//! The encodings that text is saved in.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub const UTF8_MARK: &[u8] = "\u{feff}".as_bytes();

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, Latin-1 or anything else that agrees with ASCII. Such bytes are left as they are.
    Bytes,
    Utf16(ByteOrder),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

impl Encoding {
    /// Goes by the mark, or else by the zero that UTF-16 puts beside each ASCII character.
    pub fn of(head: &[u8]) -> Self {
        let sample = &head[..head.len().min(512)];
        let mostly = |is_ascii: fn(&[u8]) -> bool| {
            sample.chunks_exact(2).filter(|pair| is_ascii(pair)).count() > sample.len() / 4
        };
        match head {
            [0xff, 0xfe, ..] => Self::Utf16(ByteOrder::Little),
            [0xfe, 0xff, ..] => Self::Utf16(ByteOrder::Big),
            _ if mostly(|pair| matches!(pair, [b'\t'..=b'~', 0])) => Self::Utf16(ByteOrder::Little),
            _ if mostly(|pair| matches!(pair, [0, b'\t'..=b'~'])) => Self::Utf16(ByteOrder::Big),
            _ => Self::Bytes,
        }
    }

    /// Turns UTF-16 into UTF-8 without marks, as it is read.
    pub fn decoded<'r>(self, reader: impl Read + 'r) -> Box<dyn Read + 'r> {
        let encoding = match self {
            Self::Bytes => return Box::new(reader),
            Self::Utf16(ByteOrder::Little) => UTF_16LE,
            Self::Utf16(ByteOrder::Big) => UTF_16BE,
        };
        Box::new(Unmarked(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(reader)))
    }
}

/// Reads bytes as UTF-8 where they are valid as such, and as Latin-1 otherwise.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// Drops the marks that stand in the middle of files that were joined. The decoder under it gives
/// whole characters.
struct Unmarked<R>(R);

impl<R: Read> Read for Unmarked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            let Ok(text) = str::from_utf8(&buffer[..count]) else { return Ok(count) };
            let text = text.replace('\u{feff}', "");
            if count == 0 || !text.is_empty() {
                return text.as_bytes().read(buffer);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn converted(bytes: &[u8]) -> String {
        io::read_to_string(Encoding::Utf16(ByteOrder::Little).decoded(bytes)).unwrap()
    }

    #[test]
    fn a_surrogate_pair_survives_the_edge_of_a_chunk() {
        let text = format!("a{}", "🎙".repeat(5000));
        let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(converted(&bytes), text);
    }

    #[test]
    fn half_a_character_at_the_end_leaves_a_trace() {
        assert_eq!(converted(b"\xff\xfea\0b"), "a\u{fffd}");
        assert_eq!(converted(b"a\0\x3c\xd8"), "a\u{fffd}");
    }

    #[test]
    fn the_marks_of_joined_files_are_dropped() {
        assert_eq!(converted(b"\xff\xfea\0\xff\xfeb\0"), "ab");
    }
}
