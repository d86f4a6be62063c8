//! An SDP body as it was found.

use super::line;

/// One SDP body, and where it stands.
#[derive(Debug, Clone)]
pub struct Body {
    /// The file's bytes, from the start of a line. UTF-16 has become UTF-8.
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
}

impl Body {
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
