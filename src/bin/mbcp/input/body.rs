//! An SDP body as it was found.

use super::line;
use super::text::{Anchor, Position, Text, Walker};

/// One SDP body, and where it stands.
#[derive(Debug, Clone)]
pub struct Body {
    /// The file's bytes, without what a logger did to them. UTF-16 has become UTF-8.
    pub text: Vec<u8>,
    /// The file's name.
    pub origin: String,
    /// The line where `text` starts, from 1: of the file, or in a capture of the SIP message.
    pub first_line: usize,
    /// In a capture, the frame that completed that message.
    pub frame: Option<usize>,
    /// The message that carried it, such as "INVITE, frame 3".
    pub context: Option<String>,
    /// Warnings about the wrapping.
    pub notices: Vec<Notice>,
    /// It is shorter than its Content-Length, by more than saving it can explain.
    #[allow(dead_code, reason = "the judging does not ask yet")]
    pub cut: Option<Cut>,
    pub(super) anchors: Vec<Anchor>,
}

/// Where a body that is too short stops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    /// Its last line is known to be whole.
    AfterLine,
    /// Its last line may be the start of a longer one, and its last value part of another.
    MaybeInLine,
}

impl Body {
    /// SDP that is in no SIP message.
    pub(super) fn bare(text: Text, origin: &str) -> Self {
        Self {
            first_line: text.walker().position(0).line,
            text: text.bytes,
            anchors: text.anchors,
            origin: origin.to_owned(),
            frame: None,
            context: None,
            notices: Vec::new(),
            cut: None,
        }
    }

    /// Where the byte at this offset of `text` stands in the file as given. Lines are counted as
    /// `first_line` is.
    pub fn position(&self, offset: usize) -> Position {
        Walker::new(&self.text, &self.anchors, self.first_line).position(offset)
    }

    /// `text`, without a last line that may have been cut.
    #[allow(dead_code, reason = "the judging does not ask yet")]
    pub fn whole_lines(&self) -> &[u8] {
        let doubtful =
            line::split(&self.text).last().filter(|_| self.cut == Some(Cut::MaybeInLine));
        &self.text[..self.text.len() - doubtful.map_or(0, |line| line.raw().len())]
    }

    /// The lines that say something, however they were indented and ended.
    pub fn lines(&self) -> impl Iterator<Item = &[u8]> {
        line::split(&self.text).map(line::Line::trimmed).filter(|line| !line.is_empty())
    }
}

/// A warning about what surrounds a body, such as a wrong Content-Length.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice {
    pub code: &'static str,
    /// Counted as [`Body::first_line`] is.
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub help: String,
}
