//! The encodings that text is saved in.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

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
}

/// Reads bytes as UTF-8 where they are valid as such, and as Latin-1 otherwise.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// Turns UTF-16 into UTF-8 without a mark, as it is read.
pub struct Utf16<R> {
    inner: R,
    order: ByteOrder,
    /// The bytes of a character that the last read ended inside.
    held: Vec<u8>,
    ready: Cursor<String>,
}

impl<R: Read> Utf16<R> {
    pub fn new(inner: R, order: ByteOrder) -> Self {
        Self { inner, order, held: Vec::new(), ready: Cursor::default() }
    }

    /// Converts another chunk, and says whether there was one.
    fn refill(&mut self) -> io::Result<bool> {
        let is_last = self.inner.by_ref().take(8 << 10).read_to_end(&mut self.held)? == 0;
        let unit = match self.order {
            ByteOrder::Little => u16::from_le_bytes,
            ByteOrder::Big => u16::from_be_bytes,
        };
        let mut units: Vec<u16> = self.held.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        if !is_last {
            const HIGH_SURROGATES: std::ops::Range<u16> = 0xd800..0xdc00;
            units.pop_if(|last| HIGH_SURROGATES.contains(last));
        }
        self.held.drain(..2 * units.len());
        let mut text = String::from_utf16_lossy(&units);
        text.retain(|c| c != '\u{feff}');
        if is_last && self.held.pop().is_some() {
            text.push(char::REPLACEMENT_CHARACTER);
        }
        let has_more = !is_last || !text.is_empty();
        self.ready = Cursor::new(text);
        Ok(has_more)
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() || !self.refill()? {
                return Ok(count);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn converted(bytes: &[u8]) -> String {
        io::read_to_string(Utf16::new(bytes, ByteOrder::Little)).unwrap()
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
}
