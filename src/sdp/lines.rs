//! Splits a body into lines, whatever its line ends, and groups them by section.

use crate::scan::{is_blank, is_word, split_at_either};

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A line that is not blank, without the blanks around it.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub text: &'a [u8],
    /// The letter before `=`, in lower case. `None` if the line is no SDP field.
    pub kind: Option<u8>,
    pub value: &'a [u8],
}

impl<'a> Line<'a> {
    #[inline(always)]
    fn new(raw: &'a [u8]) -> Self {
        match raw {
            // Nearly every line is of this form, and has nothing to trim.
            [kind @ b'a'..=b'z', b'=', b'!'..=b'~', .., b'!'..=b'~'] => {
                Self { text: raw, kind: Some(*kind), value: &raw[2..] }
            }
            _ => Self::trimmed(raw.trim_ascii()),
        }
    }

    #[inline]
    fn trimmed(text: &'a [u8]) -> Self {
        if let [letter, rest @ ..] = text
            && let [b'=', value @ ..] = rest.trim_ascii_start()
        {
            let kind = Some(letter.to_ascii_lowercase());
            return Self { text, kind, value: value.trim_ascii_start() };
        }
        Self { text, kind: None, value: text }
    }

    /// What follows the colon, if this line is `a=<name>:`.
    #[inline]
    pub fn attribute(&self, name: &str) -> Option<&'a [u8]> {
        if self.kind == Some(b'a') { after_keyword(self.value, name) } else { None }
    }
}

/// What follows `<keyword>:` at the start of `text`, in any letter case.
#[inline]
pub(super) fn after_keyword<'a>(text: &'a [u8], keyword: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(keyword.len())?;
    if !is_word(start, keyword) {
        return None;
    }
    Some(rest.trim_ascii_start().strip_prefix(b":")?.trim_ascii_start())
}

/// The first word of `text`, and the rest from the next word on.
#[inline]
pub(super) fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (word, rest) = text.split_at(text.iter().position(|&b| is_blank(b)).unwrap_or(text.len()));
    (word, rest.trim_ascii_start())
}

pub(super) fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty())
}

/// A word of input as text that is safe to write into an answer.
pub(super) fn token(word: &[u8]) -> Option<&str> {
    let is_plain = |c: char| !c.is_control() && !c.is_whitespace();
    str::from_utf8(word).ok().filter(|text| !text.is_empty() && text.chars().all(is_plain))
}

/// Yields the lines up to the next `m=` line; `next_section` then moves past that one.
pub(crate) struct Lines<'a> {
    body: &'a [u8],
    position: usize,
    media_line: Option<Line<'a>>,
    /// The offset past the line end of the last line handed out.
    pub end: usize,
}

impl<'a> Lines<'a> {
    #[inline]
    pub fn new(body: &'a [u8]) -> Self {
        // C programs send their string's terminator along.
        let tail = body.iter().rposition(|&b| b != 0 && !is_blank(b)).map_or(0, |last| last + 1);
        let nul = body[tail..].iter().position(|&byte| byte == 0);
        let body = nul.map_or(body, |nul| &body[..tail + nul]);
        let position = if body.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { body, position, media_line: None, end: position }
    }

    /// The `m=` line at which iteration stopped.
    #[inline]
    pub fn next_section(&mut self) -> Option<Line<'a>> {
        let line = self.media_line.take()?;
        self.end = self.position;
        Some(line)
    }

    #[inline(always)]
    fn next_raw(&mut self) -> Option<&'a [u8]> {
        let rest = self.body.get(self.position..).filter(|rest| !rest.is_empty())?;
        let (text, tail) = split_at_either(b'\r', b'\n', rest);
        self.position +=
            text.len() + if tail.starts_with(b"\r\n") { 2 } else { lone_line_end(tail) };
        Some(text)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Line<'a>> {
        while self.media_line.is_none() {
            let line = Line::new(self.next_raw()?);
            if line.kind == Some(b'm') {
                self.media_line = Some(line);
            } else if !line.text.is_empty() {
                self.end = self.position;
                return Some(line);
            }
        }
        None
    }
}

/// Cold, so that CRLF is a predicted branch and the next line's search need not wait for it.
#[cold]
#[inline(never)]
fn lone_line_end(tail: &[u8]) -> usize {
    tail.len().min(1)
}

/// The line end of the first line that is not blank, or CRLF if it has none.
pub(super) fn line_end_of(body: &[u8]) -> &'static str {
    match split_at_either(b'\r', b'\n', body.trim_ascii_start()).1 {
        [b'\r', b'\n', ..] | [] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}
