//! Reads a text file: plain SDP, one SIP message, or a log of many.
//!
//! Content-Length cannot be trusted in saved text. So the file is cut into passages, each from
//! one start line to the next, and a body is recognised by its own lines.

mod missed;
mod start;

use std::borrow::Cow;
use std::io::{BufReader, Read};
use std::mem;

use super::line::{self, Line};
use super::unread::Losses;
use super::{Body, Error, Event, MAX_BODY, Place, UnreadKind, Visit, gzip, sdp_text, sip};
use start::{Candidate, Wrapping};

/// Past this size a passage ends at the first line that is not the middle of an SDP body.
const LONG_PASSAGE: usize = MAX_BODY + (256 << 10);

/// Past this size it ends anywhere: the body in progress is too long for the library by then.
const MAX_PASSAGE: usize = LONG_PASSAGE + MAX_BODY + 1;

/// Visits what the text holds, and returns remarks on what could not be read.
pub fn read(reader: impl Read, origin: &str, visit: &mut Visit<'_>) -> Result<Losses, Error> {
    let mut reader = BufReader::new(reader);
    let mut log = Log::new(origin, visit);
    let (mut raw, mut is_whole) = (Vec::new(), true);
    loop {
        raw.clear();
        let is_start = is_whole;
        is_whole = match line::read(&mut reader, &mut raw, MAX_PASSAGE) {
            Ok(is_whole) => is_whole,
            Err(cause) => {
                let flaw = gzip::flaw(&cause).ok_or(Error::read(origin, cause))?;
                log.unread.add(UnreadKind::Gzip(flaw), true, Place::Line(log.number));
                raw.clear();
                false
            }
        };
        if raw.is_empty() {
            log.end_passage()?;
            break;
        }
        let line = Line::new(&raw);
        if is_start || !log.is_skipping {
            log.take(line)?;
        }
        log.number += usize::from(is_whole);

        if log.passage.text.len() >= MAX_PASSAGE {
            // Nothing is gained by reading to the end of one oversized SDP file.
            let is_hopeless = !log.has_sip && log.passage.starts_with_sdp();
            log.end_passage()?;
            log.is_skipping = continues_sdp(line);
            if is_hopeless {
                break;
            }
        }
    }
    Ok(log.unread)
}

fn continues_sdp(line: Line<'_>) -> bool {
    line.is_blank() || sdp_text::is_sdp(line) && !sdp_text::is_version(line)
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

    fn ends_before(&self, line: Line<'_>) -> bool {
        let is_next_body = self.message.is_none() && self.has_sdp && sdp_text::is_version(line);
        is_next_body || self.text.len() > LONG_PASSAGE && !continues_sdp(line)
    }

    fn starts_with_sdp(&self) -> bool {
        self.has_sdp
            && line::split(&self.text).find(|line| !line.is_blank()).is_some_and(sdp_text::is_sdp)
    }
}

struct Log<'a, 'v> {
    origin: &'a str,
    visit: &'a mut Visit<'v>,
    /// The number of the line that is being read.
    number: usize,
    passage: Passage,
    /// The last line that is not blank, if it may start a message.
    candidate: Option<Candidate>,
    has_sip: bool,
    /// The last message said that its body is a SIP message, as the NOTIFY of a REFER does.
    enclosed: bool,
    /// The rest of an oversized body is being passed over.
    is_skipping: bool,
    unread: Losses,
}

impl<'a, 'v> Log<'a, 'v> {
    fn new(origin: &'a str, visit: &'a mut Visit<'v>) -> Self {
        let (number, passage, candidate) = (1, Passage::at(1), None);
        Self {
            origin,
            visit,
            number,
            passage,
            candidate,
            has_sip: false,
            enclosed: false,
            is_skipping: false,
            unread: Losses::default(),
        }
    }

    fn take(&mut self, line: Line<'_>) -> Result<(), Error> {
        if self.is_skipping {
            if continues_sdp(line) {
                return Ok(());
            }
            (self.is_skipping, self.passage) = (false, Passage::at(self.number));
        }
        let candidate = self.candidate.take_if(|_| !line.is_blank());
        if let Some((start, wrapping)) = candidate.and_then(|start| start.confirmed_by(line)) {
            self.has_sip = true;
            self.cut(start.offset, start.number)?;
            (self.passage.message, self.passage.in_headers) = (Some(wrapping), true);
        } else if self.passage.ends_before(line) {
            self.end_passage()?;
        }
        if !line.is_blank() {
            self.candidate = Candidate::find(line, self.number, &self.passage);
        }
        self.passage.push(line);
        Ok(())
    }

    fn end_passage(&mut self) -> Result<(), Error> {
        self.candidate = None;
        self.cut(self.passage.text.len(), self.number)
    }

    /// Ends the passage at `offset`. The rest starts the next one, on line `number`.
    fn cut(&mut self, offset: usize, number: usize) -> Result<(), Error> {
        let mut passage = mem::replace(&mut self.passage, Passage::at(number));
        self.passage.text = passage.text.split_off(offset);

        let text = match passage.message {
            Some(wrapping) => wrapping.remove(&passage.text),
            None => Cow::Borrowed(&passage.text[..]),
        };
        let lines: Vec<Line<'_>> = line::split(&text).collect();
        let is_enclosed = mem::take(&mut self.enclosed);
        let events = if is_enclosed { Vec::new() } else { self.events(&passage, &lines) };
        missed::count(&lines, passage.first_line, &events, &mut self.unread);
        events.into_iter().try_for_each(&mut *self.visit).map_err(Error::Output)
    }

    /// What a passage holds, given its lines without the logger's wrapping.
    fn events(&mut self, passage: &Passage, lines: &[Line<'_>]) -> Vec<Event<'static>> {
        let first_line = passage.first_line;
        let bare = |text, first_line| {
            let origin = self.origin.to_owned();
            let (frame, context, notices) = (None, None, Vec::new());
            Event::Sdp(Body { text, origin, first_line, frame, context, notices })
        };
        if passage.message.is_none() && !passage.has_sdp {
            return Vec::new();
        }
        // A plain SDP file is handed over whole, since `--into` has to keep every byte of it.
        if !self.has_sip && (passage.text.len() <= MAX_BODY || passage.starts_with_sdp()) {
            return vec![bare(passage.text.clone(), first_line)];
        }

        let (mut events, mut used) = (Vec::new(), 0);
        let place = Place::Line(first_line);
        if let Some(read) = passage.message.and_then(|_| sip::read(lines, self.origin, place)) {
            (used, self.enclosed) = (read.lines_used, read.encloses_next);
            if read.message.sdp_is_unreadable {
                self.unread.add(UnreadKind::Body, false, place);
            }
            events.push(Event::Sip(Box::new(read.message)));
        }
        let rest = &lines[used..];
        for body in sdp_text::find_all(rest) {
            events.push(bare(line::join(&rest[body.clone()]), first_line + used + body.start));
        }
        events
    }
}
