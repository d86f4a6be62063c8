//! Compares Content-Length with the body that is there.

use super::headers::{Headers, Name};
use super::short;
use crate::input::line::Line;
use crate::input::{Notice, encoding};

/// A Content-Length header.
pub struct Declared<'a> {
    value: &'a str,
    line: usize,
    column: usize,
    /// The indentation of the message, which was never sent.
    indent: usize,
}

impl<'a> Declared<'a> {
    pub fn read(headers: &'a Headers, lines: &[Line<'_>], first_line: usize) -> Option<Self> {
        let (value, index) =
            (headers.value(Name::ContentLength)?, headers.line(Name::ContentLength)?);
        let header = lines[index];
        let column = 1 + header.content().trim_ascii_end().len().saturating_sub(value.len());
        Some(Self { value, line: first_line + index, column, indent: header.indent() })
    }

    pub fn is_zero(&self) -> bool {
        self.value.parse() == Ok(0_usize)
    }

    /// Each `end` for which `lines[..end]` could have had the declared length on the wire.
    ///
    /// Saving a message changes its line ends and encoding, pads its lines, and adds or drops
    /// blank lines at its end. None of that is the sender's fault.
    pub fn ends(&self, lines: &[Line<'_>]) -> impl Iterator<Item = usize> {
        let declared = self.value.parse().unwrap_or(0);
        let (mut raw, mut latin1, mut utf8, mut trimmed) = (0, 0, 0, 0);
        // A line takes a byte at least, so the log after the body is not gone through.
        (1..=lines.len().min(declared)).filter(move |&end| {
            let line = lines[end - 1];
            let text = encoding::decode(self.unindented(line));
            raw += line.raw().len();
            latin1 += text.chars().count();
            utf8 += text.len();
            trimmed += line.trimmed().len();

            let blanks = lines[end..].iter().take(2).take_while(|line| line.is_blank()).count();
            // Where the body has no final line end, a logger adds one before its own next line.
            let may_lack_end = end < lines.len() || line.raw().len() == line.content().len();
            let line_ends = end - usize::from(may_lack_end)..=end + blanks;
            let fits = |content| line_ends.clone().any(|count| declared == content + 2 * count);
            declared == raw || [latin1, utf8, trimmed].into_iter().any(fits)
        })
    }

    /// A warning, unless the body `lines[..end]` fits.
    pub fn check(&self, lines: &[Line<'_>], end: usize) -> Option<Notice> {
        if self.ends(lines).any(|fitting| fitting == end) {
            return None;
        }
        let length: usize = lines[..end].iter().map(|&line| self.unindented(line).len() + 2).sum();
        let declared = short(self.value.as_bytes());
        let declared = if declared.is_empty() { "empty" } else { &declared };
        Some(Notice {
            code: "content-length",
            line: self.line,
            column: self.column,
            message: format!("Content-Length is {declared}, but the body has {length} bytes"),
            help: format!(
                "all of the body was read; if the message was sent like this, write \
                 `Content-Length: {length}`"
            ),
        })
    }

    fn unindented<'l>(&self, line: Line<'l>) -> &'l [u8] {
        line.content().get(self.indent.min(line.indent())..).unwrap_or_default()
    }
}
