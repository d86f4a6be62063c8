//! Reads a text file: plain SDP, one SIP message, or a log of many.
//!
//! Content-Length cannot be trusted in saved text. So the file is cut into passages, each from
//! one start line to the next, and a body is recognised by its own lines.

use std::borrow::Cow;
use std::io::BufRead;
use std::mem;

use super::line::{self, Line};
use super::sip::{self, StartLine};
use super::{Body, Error, Event, MAX_BODY, Place, Visit, sdp_text};

/// Past this size a passage ends at the first line that is not the middle of an SDP body.
const LONG_PASSAGE: usize = MAX_BODY + (256 << 10);

/// Past this size it ends anywhere: the body in progress is too long for the library by then.
const MAX_PASSAGE: usize = LONG_PASSAGE + MAX_BODY + 1;

/// How tools show the CR of a CRLF: ngrep, `cat -v` and loggers that escape it.
const VISIBLE_CRS: [&[u8]; 3] = [b".", b"^M", b"\\r"];

pub fn read(mut reader: impl BufRead, origin: &str, visit: &mut Visit<'_>) -> Result<(), Error> {
    let mut log = Log { origin, visit, passage: Passage::at(1), has_sip: false, enclosed: false };
    let mut candidate: Option<Candidate> = None;
    let (mut number, mut raw, mut is_skipping) = (1, Vec::new(), false);
    loop {
        raw.clear();
        let is_ended = line::read(&mut reader, &mut raw, MAX_PASSAGE)
            .map_err(|cause| Error::read(origin, cause))?;
        if raw.is_empty() {
            return log.cut(log.passage.text.len(), number);
        }
        let line = Line::new(&raw);
        let continues_sdp = line.is_blank() || sdp_text::is_sdp(line);
        let starts_sdp = sdp_text::is_version(line);
        is_skipping &= continues_sdp && !starts_sdp;

        let start = if line.is_blank() { None } else { candidate.take() };
        if let Some((start, wrapping)) = start.and_then(|start| start.confirmed_by(line)) {
            log.has_sip = true;
            log.cut(start.offset, start.number)?;
            log.passage.message = Some(wrapping);
            log.passage.in_headers = true;
        } else if log.passage.ends_before(continues_sdp, starts_sdp) {
            log.cut(log.passage.text.len(), number)?;
            candidate = None;
        }

        if is_skipping {
            log.passage.first_line = number + usize::from(is_ended);
        } else {
            candidate = Candidate::find(line, number, &log.passage).or(candidate);
            log.passage.push(line);
        }
        number += usize::from(is_ended);

        if log.passage.text.len() >= MAX_PASSAGE {
            if !log.has_sip && log.passage.starts_with_sdp() {
                // One oversized SDP file: there is no point in reading on.
                return log.cut(log.passage.text.len(), number);
            }
            log.cut(log.passage.text.len(), number)?;
            (candidate, is_skipping) = (None, continues_sdp);
        }
    }
}

/// A line that starts a SIP message, if a header follows it.
struct Candidate {
    /// Where the message would start in the passage.
    offset: usize,
    number: usize,
    /// The width of the logger's own text before it, in bytes.
    prefix: usize,
    /// It could be a header that quotes a start line.
    is_doubtful: bool,
    visible_cr: Option<&'static [u8]>,
}

impl Candidate {
    fn find(line: Line<'_>, number: usize, passage: &Passage) -> Option<Self> {
        let content = line.content();
        let visible_cr = VISIBLE_CRS.into_iter().find(|mark| content.ends_with(mark));
        let unmarked = &content[..content.len() - visible_cr.map_or(0, <[u8]>::len)];
        let (column, _) = StartLine::find(unmarked)?;
        // After a body with no final line end, the next message starts on that body's last line.
        let (skipped, prefix) = if sdp_text::is_sdp(line) { (column, 0) } else { (0, column) };
        let is_doubtful = passage.in_headers && sip::is_header(line.trimmed());
        Some(Self { offset: passage.text.len() + skipped, number, prefix, is_doubtful, visible_cr })
    }

    fn confirmed_by(self, next: Line<'_>) -> Option<(Self, Wrapping)> {
        let visible_cr = self.visible_cr.filter(|mark| next.content().ends_with(mark));
        let is_indented = next.indent() >= self.prefix;
        let after_prefix = next.content().get(self.prefix..).unwrap_or_default();
        let margin = if sip::is_known_header(next.trimmed()) && !self.is_doubtful {
            0
        } else if !is_indented && sip::is_known_header(after_prefix) {
            self.prefix
        } else if sip::is_header(next.trimmed()) && !self.is_doubtful {
            0
        } else {
            return None;
        };
        Some((self, Wrapping { margin, visible_cr }))
    }
}

/// What a logger has added to every line of a message.
#[derive(Clone, Copy)]
struct Wrapping {
    /// The width of a prefix such as a time stamp.
    margin: usize,
    visible_cr: Option<&'static [u8]>,
}

impl Wrapping {
    /// Turns the margin into blanks, so that lines and columns stay as they are in the file.
    fn remove(self, text: &[u8]) -> Cow<'_, [u8]> {
        if self.margin == 0 && self.visible_cr.is_none() {
            return Cow::Borrowed(text);
        }
        let mut plain = Vec::with_capacity(text.len());
        for line in line::split(text) {
            let (content, end) = line.raw().split_at(line.content().len());
            let content =
                self.visible_cr.and_then(|cr| content.strip_suffix(cr)).unwrap_or(content);
            let margin = self.margin.min(content.len());
            plain.resize(plain.len() + margin, b' ');
            plain.extend_from_slice(&content[margin..]);
            plain.extend_from_slice(end);
        }
        Cow::Owned(plain)
    }
}

/// A SIP message with the log lines after it, or text outside any message.
struct Passage {
    text: Vec<u8>,
    first_line: usize,
    message: Option<Wrapping>,
    in_headers: bool,
    has_sdp: bool,
}

impl Passage {
    fn at(first_line: usize) -> Self {
        Self { text: Vec::new(), first_line, message: None, in_headers: false, has_sdp: false }
    }

    fn push(&mut self, line: Line<'_>) {
        self.text.extend_from_slice(line.raw());
        self.in_headers &= !line.is_blank() && line.trimmed() != b".";
        self.has_sdp = self.has_sdp || sdp_text::is_evidence(line);
    }

    fn ends_before(&self, continues_sdp: bool, starts_sdp: bool) -> bool {
        let is_next_body = starts_sdp && self.has_sdp && self.message.is_none();
        is_next_body || self.text.len() > LONG_PASSAGE && (starts_sdp || !continues_sdp)
    }

    fn starts_with_sdp(&self) -> bool {
        self.has_sdp
            && line::split(&self.text).find(|line| !line.is_blank()).is_some_and(sdp_text::is_sdp)
    }
}

struct Log<'a, 'v> {
    origin: &'a str,
    visit: &'a mut Visit<'v>,
    passage: Passage,
    has_sip: bool,
    /// The last message said that its body is a SIP message, as the NOTIFY of a REFER does.
    enclosed: bool,
}

impl Log<'_, '_> {
    /// Ends the passage at `offset`. The rest starts the next one, on line `number`.
    fn cut(&mut self, offset: usize, number: usize) -> Result<(), Error> {
        let mut passage = mem::replace(&mut self.passage, Passage::at(number));
        self.passage.text = passage.text.split_off(offset);
        let events = if mem::take(&mut self.enclosed) { Vec::new() } else { self.events(passage) };
        events.into_iter().try_for_each(&mut *self.visit).map_err(Error::Output)
    }

    fn events(&mut self, passage: Passage) -> Vec<Event<'static>> {
        let first_line = passage.first_line;
        let bare = |text, first_line| {
            let origin = self.origin.to_owned();
            Event::Sdp(Body { text, origin, first_line, context: None, notices: Vec::new() })
        };
        if passage.message.is_none() && !passage.has_sdp {
            return Vec::new();
        }
        // A plain SDP file is handed over whole, since `--into` has to keep every byte of it.
        if !self.has_sip && (passage.text.len() <= MAX_BODY || passage.starts_with_sdp()) {
            return vec![bare(passage.text, first_line)];
        }

        let text = match passage.message {
            Some(wrapping) => wrapping.remove(&passage.text),
            None => Cow::Borrowed(&passage.text[..]),
        };
        let lines: Vec<Line<'_>> = line::split(&text).collect();
        let (mut events, mut used) = (Vec::new(), 0);
        let place = Place::Line(first_line);
        if let Some(read) = passage.message.and_then(|_| sip::read(&lines, self.origin, place)) {
            (used, self.enclosed) = (read.lines_used, read.encloses_next);
            events.push(Event::Sip(Box::new(read.message)));
        }
        let rest = &lines[used..];
        for body in sdp_text::find_all(rest) {
            events.push(bare(line::join(&rest[body.clone()]), first_line + used + body.start));
        }
        events
    }
}
