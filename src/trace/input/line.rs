//! Lines that end in CRLF, LF or CR.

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

    /// The line end, which the last line may lack.
    pub fn end(self) -> &'a [u8] {
        &self.raw[self.content().len()..]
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

/// The number of characters. A byte that is no UTF-8 is one, as in Latin-1.
pub fn width(text: &[u8]) -> usize {
    text.utf8_chunks().map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum()
}
