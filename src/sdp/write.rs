//! Floor sections as text.

use std::slice;

use super::Section;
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
        for fmtp in formats {
            self.out.push(' ');
            self.out.push_str(fmtp.format().name());
        }
        self.end_media_line();
        formats.iter().for_each(|fmtp| fmtp.push_line(self.out, self.line_end));
    }

    pub fn rejected(&mut self, offered: &Section<'_>) {
        offered.push_rejection_line(self.out);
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
    fn end_media_line(&mut self) {
        self.out.push_str(self.line_end);
        if let Some(connection) = self.connection {
            self.out.extend(["c=", connection, self.line_end]);
        }
    }
}
