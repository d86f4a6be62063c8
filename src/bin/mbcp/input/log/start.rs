//! Finds where a SIP message starts in a log, and what the logger has put around its lines.

use std::borrow::Cow;

use super::Passage;
use crate::input::line::{self, Line};
use crate::input::sip::{self, StartLine};
use crate::input::{encoding, sdp_text};

/// What tools put at the end of each line: a CR as ngrep, `cat -v`, syslog and other loggers show
/// it, or the end of a terminal's colour.
const SUFFIXES: [&[u8]; 6] = [b".", b"^M", b"#015", b"\\r", b"\x1b[0m", b"\x1b[m"];

/// A line that starts a SIP message, if a header follows it.
pub struct Candidate {
    /// Where the message would start in the passage.
    pub offset: usize,
    pub number: usize,
    /// The width of the logger's own text before it, in bytes.
    prefix: usize,
    /// It could be a header that quotes a start line.
    is_doubtful: bool,
    suffix: Option<&'static [u8]>,
}

impl Candidate {
    pub fn find(line: Line<'_>, number: usize, passage: &Passage) -> Option<Self> {
        let content = line.content();
        let suffix = SUFFIXES.into_iter().find(|mark| content.ends_with(mark));
        let unmarked = &content[..content.len() - suffix.map_or(0, <[u8]>::len)];
        let (column, _) = StartLine::find(unmarked)?;
        // After a body with no final line end, the next message starts on that body's last line.
        let (skipped, prefix) = if sdp_text::is_sdp(line) { (column, 0) } else { (0, column) };
        let is_doubtful = passage.in_headers && sip::is_header(line.trimmed());
        Some(Self { offset: passage.text.len() + skipped, number, prefix, is_doubtful, suffix })
    }

    pub fn confirmed_by(self, next: Line<'_>) -> Option<(Self, Wrapping)> {
        let suffix = self.suffix.filter(|mark| next.content().ends_with(mark));
        let is_indented = next.indent() >= self.prefix;
        let after_prefix = next.content().get(self.prefix..).unwrap_or_default();
        // A prefix such as `pocd: ` looks like a header too, so a known one is looked for first.
        let margin = if sip::is_known_header(next.trimmed()) && !self.is_doubtful {
            0
        } else if !is_indented && sip::is_known_header(after_prefix) {
            self.prefix
        } else if sip::is_header(next.trimmed()) && !self.is_doubtful {
            0
        } else {
            return None;
        };
        Some((self, Wrapping { margin, suffix }))
    }
}

/// What a logger has added to every line of a message.
#[derive(Clone, Copy)]
pub struct Wrapping {
    /// The width of a prefix such as a time stamp.
    margin: usize,
    suffix: Option<&'static [u8]>,
}

impl Wrapping {
    /// Turns the margin into blanks, so that lines and columns stay as they are in the file.
    pub fn remove(self, text: &[u8]) -> Cow<'_, [u8]> {
        if self.margin == 0 && self.suffix.is_none() {
            return Cow::Borrowed(text);
        }
        let mut plain = Vec::with_capacity(text.len());
        for line in line::split(text) {
            let (content, end) = line.raw().split_at(line.content().len());
            let content =
                self.suffix.and_then(|mark| content.strip_suffix(mark)).unwrap_or(content);
            let margin = self.margin.min(content.len());
            let columns = encoding::decode(&content[..margin]).chars().count();
            plain.resize(plain.len() + columns, b' ');
            plain.extend_from_slice(&content[margin..]);
            // A line that was only its suffix must not let the line ends around it join to one.
            if plain.ends_with(b"\r") && end == b"\n" {
                plain.push(b'\r');
            }
            plain.extend_from_slice(end);
        }
        Cow::Owned(plain)
    }
}
