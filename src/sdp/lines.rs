//! Splits a body into lines, whatever its line ends.

use memchr::memchr2;

use super::grammar::{self, is_blank, is_word};

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A line that is not blank, without the blanks around it.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub text: &'a [u8],
    /// The letter before `=`, in lower case. `None` if the line is no SDP field.
    pub kind: Option<u8>,
    pub value: &'a [u8],
}

impl<'a> Line<'a> {
    fn new(text: &'a [u8]) -> Self {
        if let [letter, rest @ ..] = text
            && let [b'=', value @ ..] = rest.trim_ascii_start()
        {
            Self { text, kind: Some(letter.to_ascii_lowercase()), value: value.trim_ascii_start() }
        } else {
            Self { text, kind: None, value: text }
        }
    }

    /// What follows the colon, if this line is `a=<name>:`.
    pub fn attribute(&self, name: &'static str) -> Option<&'a [u8]> {
        let (word, rest) = self.value.split_at_checked(name.len())?;
        let is_named = self.kind == Some(b'a') && is_word(word, name);
        is_named.then(|| grammar::colon(rest).ok())?.map(|(value, ())| value)
    }

    /// The format and its list, if this line is `a=fmtp:`.
    pub fn fmtp(&self) -> Option<(&'a [u8], &'a [u8])> {
        grammar::whole(grammar::fmtp, self.attribute("fmtp")?)
    }
}

/// The lines of a text that are not blank.
#[derive(Clone)]
pub(crate) struct Lines<'a> {
    rest: &'a [u8],
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { rest: text }
    }

    /// The lines of a whole body, past a byte-order mark and up to the terminator that C programs
    /// send along with their string.
    pub fn of_body(body: &'a [u8]) -> Self {
        let tail = body.iter().rposition(|&b| b != 0 && !is_blank(b)).map_or(0, |last| last + 1);
        let nul = body[tail..].iter().position(|&byte| byte == 0);
        let body = nul.map_or(body, |nul| &body[..tail + nul]);
        Self::new(body.strip_prefix(BYTE_ORDER_MARK).unwrap_or(body))
    }

    /// What follows the line end of the last line handed out.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let text = Some(self.rest.trim_ascii_start()).filter(|text| !text.is_empty())?;
        let (line, tail) = text.split_at(memchr2(b'\r', b'\n', text).unwrap_or(text.len()));
        self.rest = match tail {
            [b'\r', b'\n', rest @ ..] | [_, rest @ ..] | rest => rest,
        };
        Some(Line::new(line.trim_ascii_end()))
    }
}

/// The line end of the first line that is not blank, or CRLF if it has none.
pub(super) fn line_end_of(body: &[u8]) -> &'static str {
    let text = body.trim_ascii_start();
    match memchr2(b'\r', b'\n', text).map(|end| &text[end..]) {
        Some([b'\r', b'\n', ..]) | None => "\r\n",
        Some([b'\r', ..]) => "\r",
        Some(_) => "\n",
    }
}
