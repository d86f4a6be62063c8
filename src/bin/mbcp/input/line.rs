//! Lines that end in CRLF, LF or CR.

use std::io::{self, BufRead};

use memchr::memchr2;

use super::encoding::UTF8_MARK;

/// One line, with its indentation and its line end.
#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    raw: &'a [u8],
    trimmed: &'a [u8],
    indent: usize,
}

impl<'a> Line<'a> {
    pub fn new(raw: &'a [u8]) -> Self {
        // A mark also turns up in the middle of files that were joined.
        let unmarked = raw.strip_prefix(UTF8_MARK).unwrap_or(raw);
        let rest = unmarked.trim_ascii_start();
        Self { raw, trimmed: rest.trim_ascii_end(), indent: unmarked.len() - rest.len() }
    }

    pub fn raw(self) -> &'a [u8] {
        self.raw
    }

    /// Without the line end.
    pub fn content(self) -> &'a [u8] {
        match self.raw {
            [content @ .., b'\r', b'\n'] | [content @ .., b'\r' | b'\n'] | content => content,
        }
    }

    /// Without blanks on either side.
    pub fn trimmed(self) -> &'a [u8] {
        self.trimmed
    }

    /// The number of blanks before the text.
    pub fn indent(self) -> usize {
        self.indent
    }

    pub fn is_blank(self) -> bool {
        self.trimmed.is_empty()
    }
}

pub fn split(mut text: &[u8]) -> impl Iterator<Item = Line<'_>> {
    std::iter::from_fn(move || {
        let length = match memchr2(b'\r', b'\n', text) {
            Some(at) if text[at..].starts_with(b"\r\n") => at + 2,
            Some(at) => at + 1,
            None => text.len(),
        };
        let raw = text.split_off(..length)?;
        (length > 0).then(|| Line::new(raw))
    })
}

/// The bytes that the lines were split from.
pub fn join(lines: &[Line<'_>]) -> Vec<u8> {
    lines.iter().map(|line| line.raw).collect::<Vec<_>>().concat()
}

/// Appends one line to `text`, and says whether its end was reached. It gives up once `text` is
/// `limit` bytes long, so that an endless line cannot fill the memory.
pub fn read(reader: &mut impl BufRead, text: &mut Vec<u8>, limit: usize) -> io::Result<bool> {
    loop {
        let chunk = reader.fill_buf()?;
        let end = memchr2(b'\r', b'\n', chunk);
        let length = end.map_or(chunk.len(), |at| at + 1);
        text.extend_from_slice(&chunk[..length]);
        reader.consume(length);
        if end.is_some() {
            if text.ends_with(b"\r") && reader.fill_buf()?.starts_with(b"\n") {
                text.push(b'\n');
                reader.consume(1);
            }
            return Ok(true);
        }
        if length == 0 || text.len() >= limit {
            return Ok(false);
        }
    }
}
