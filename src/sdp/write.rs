//! Floor sections as text.

use std::slice;

use super::Floor;
use super::lines::{token, words};
use super::media_line::MediaLine;
use crate::fmtp::{Fmtp, push_number};

/// Appends the lines of floor sections to a buffer.
pub(crate) struct FloorWriter<'w> {
    pub out: &'w mut String,
    pub line_end: &'static str,
    /// The value of a `c=` line, for a body that has none at session level.
    pub connection: Option<&'w str>,
}

impl<'w> FloorWriter<'w> {
    #[inline]
    pub fn with_crlf(out: &'w mut String) -> Self {
        Self { out, line_end: "\r\n", connection: None }
    }

    #[inline]
    pub fn accepted(&mut self, port: u16, fmtp: &Fmtp) {
        self.section(port, slice::from_ref(fmtp));
    }

    #[inline]
    pub fn section(&mut self, port: u16, formats: &[Fmtp]) {
        self.out.push_str("m=application ");
        push_number(self.out, port.into());
        self.out.push_str(" udp");
        formats.iter().for_each(|fmtp| self.word(fmtp.format().name()));
        self.end_media_line();
        formats.iter().for_each(|fmtp| fmtp.push_line(self.out, self.line_end));
    }

    /// Port 0 with the offered transport and formats (RFC 3264, section 6), less any word that
    /// is not plain text.
    pub fn rejected(&mut self, offered: &Floor<'_>) {
        let line = MediaLine::split(offered.media_line);
        self.out.push_str("m=application 0");
        self.word(token(line.transport).unwrap_or("udp"));
        words(line.formats).filter_map(token).for_each(|format| self.word(format));
        self.end_media_line();
    }

    pub fn binding(&mut self, floor_id: &str, labels: impl IntoIterator<Item = impl AsRef<str>>) {
        self.out.extend(["a=floorid:", floor_id]);
        for (nth, label) in labels.into_iter().enumerate() {
            self.out.extend([if nth == 0 { " mstrm:" } else { " " }, label.as_ref()]);
        }
        self.out.push_str(self.line_end);
    }

    #[inline]
    fn word(&mut self, word: &str) {
        self.out.push(' ');
        self.out.push_str(word);
    }

    #[inline]
    fn end_media_line(&mut self) {
        self.out.push_str(self.line_end);
        if let Some(connection) = self.connection {
            self.out.extend(["c=", connection, self.line_end]);
        }
    }
}
