//! Cuts an ordered byte stream into SIP messages (RFC 3261, 18.3).

use std::io;
use std::mem;

use super::Output;
use crate::input::sip::{self, BodyLength, StartLine};
use crate::input::{MAX_BODY, Place, Unread};

/// Room for a body that the library will refuse by name, and for its headers.
const MAX_MESSAGE: usize = 2 * MAX_BODY;

/// How much is kept of bytes that are no message, in case a start line ends them.
const MAX_NOISE: usize = 8 << 10;

#[derive(Default)]
pub struct Framer {
    buffer: Vec<u8>,
    /// Everything before this is done with.
    start: usize,
    /// Where the line starts that is not yet complete.
    line: usize,
    /// How far that line has been searched for its end.
    searched: usize,
    state: State,
    /// Some bytes have left the buffer.
    has_advanced: bool,
    carries_sip: bool,
}

#[derive(Default, Clone, Copy, PartialEq)]
enum State {
    /// Looking for a start line: the stream may be caught midway, or not be SIP at all.
    #[default]
    Between,
    Headers,
    /// In a body, of a message that is this long in all.
    Counted(usize),
    /// In a body without Content-Length, which only the next message can end.
    Uncounted,
}

impl Framer {
    /// Unless SIP is expected, what is no message counts as unread only after the first message.
    pub fn new(expects_sip: bool) -> Self {
        Self { carries_sip: expects_sip, ..Self::default() }
    }

    pub fn weight(&self) -> usize {
        self.buffer.capacity()
    }

    pub fn carries_sip(&self) -> bool {
        self.carries_sip
    }

    /// An empty framer for another stretch of the same stream.
    pub fn sibling(&self) -> Self {
        Self { has_advanced: true, carries_sip: self.carries_sip, ..Self::default() }
    }

    /// Gives back all that was pushed, if it is little and nothing was made of it yet.
    pub fn take_back(&mut self) -> Option<Vec<u8>> {
        let is_untouched = !self.has_advanced && self.buffer.len() <= MAX_NOISE;
        is_untouched.then(|| mem::replace(self, Self::new(self.carries_sip)).buffer)
    }

    pub fn push(&mut self, data: &[u8], place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        // A handshake record at the very start of the stream.
        if !self.has_advanced && self.buffer.is_empty() && matches!(data, [0x16, 3, 0..=4, ..]) {
            out.unread.add(Unread::Tls, place);
        }
        self.buffer.extend_from_slice(data);
        self.scan(place, out)?;
        let held = self.buffer.len() - self.start;
        if self.state == State::Between && held > MAX_NOISE {
            self.skip_to(self.line.max(self.buffer.len() - MAX_NOISE / 2));
        } else if held > MAX_MESSAGE {
            self.abandon(place, out)?;
        }
        if self.start > self.buffer.len() / 2 {
            self.buffer = self.buffer.split_off(self.start);
            self.line -= self.start;
            self.searched -= self.start;
            self.start = 0;
        }
        Ok(())
    }

    /// The stream has ended.
    pub fn finish(&mut self, place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        if self.state == State::Uncounted {
            self.deliver(self.buffer.len(), place, out)?;
        }
        if self.state == State::Between && self.carries_sip {
            self.end_previous(self.buffer.len(), place, out)?;
        }
        self.abandon(place, out)
    }

    /// The message in progress will never be whole. If it was only its Content-Length that was
    /// wrong, others follow it in the buffer.
    pub fn abandon(&mut self, place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        while self.state != State::Between {
            out.unread.add(Unread::StreamMessage, place);
            self.skip_to(self.line);
            self.scan(place, out)?;
        }
        *self = self.sibling();
        Ok(())
    }

    fn scan(&mut self, place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        loop {
            if let State::Counted(length) = self.state {
                if self.buffer.len() - self.start < length {
                    return Ok(());
                }
                self.deliver(self.start + length, place, out)?;
            }
            let Some(at) = memchr::memchr(b'\n', &self.buffer[self.searched..]) else {
                self.searched = self.buffer.len();
                return Ok(());
            };
            let line = self.line..self.searched + at + 1;
            let text = &self.buffer[line.clone()];
            if self.state == State::Headers {
                if text.trim_ascii().is_empty() {
                    self.end_headers(line.end, place, out);
                }
            } else if let Some((column, _)) = StartLine::find(text) {
                self.end_previous(line.start + column, place, out)?;
                (self.state, self.carries_sip) = (State::Headers, true);
            }
            (self.line, self.searched) = (line.end, line.end);
        }
    }

    fn end_headers(&mut self, end: usize, place: Place, out: &mut Output<'_, '_>) {
        let head = &self.buffer[self.start..end];
        match sip::body_length(head) {
            BodyLength::Bytes(body) if body <= MAX_MESSAGE => {
                self.state = State::Counted(head.len() + body);
            }
            BodyLength::Bytes(_) => {
                out.unread.add(Unread::StreamMessage, place);
                self.skip_to(end);
            }
            BodyLength::Unknown => self.state = State::Uncounted,
        }
    }

    /// Deals with what stands before `end`, where a message or the stream's end comes.
    fn end_previous(
        &mut self,
        end: usize,
        place: Place,
        out: &mut Output<'_, '_>,
    ) -> io::Result<()> {
        if self.state == State::Uncounted {
            return self.deliver(end, place, out);
        }
        // Blank lines are keep-alives (RFC 5626, 3.5.1). Anything else is the end of a message.
        if !self.buffer[self.start..end].trim_ascii().is_empty() {
            out.unread.add(Unread::StreamMessage, place);
        }
        self.skip_to(end);
        Ok(())
    }

    fn deliver(&mut self, end: usize, place: Place, out: &mut Output<'_, '_>) -> io::Result<()> {
        let start = self.start;
        self.skip_to(end);
        out.message(&self.buffer[start..end], place, false)
    }

    fn skip_to(&mut self, at: usize) {
        self.has_advanced |= at > self.start;
        (self.start, self.line, self.searched, self.state) = (at, at, at, State::Between);
    }
}
