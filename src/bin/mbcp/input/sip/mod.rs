//! As much of SIP as it takes to find the SDP and pair it.
//!
//! SIP crates parse what is on the wire. Saved text has other line ends, indentation and wrong
//! lengths, and each body has to keep its line number, so the few headers needed are read here.

mod headers;
mod length;
mod mime;
mod start_line;

use std::fmt;

use super::line::Line;
use super::{Body, Place, encoding, line};
use headers::{Headers, Name};
pub(super) use headers::{is_header, is_known_header};
use mime::Followed;
pub use start_line::{Method, StartLine};

/// A SIP request or response.
#[derive(Debug)]
pub struct Message {
    pub place: Place,
    pub start: StartLine,
    pub call_id: Option<String>,
    pub cseq: Option<CSeq>,
    pub from: Party,
    pub to: Party,
    /// The branch of the topmost Via, which tells one hop's transaction from the next.
    pub branch: String,
    /// The number of a reliable provisional response: its RSeq, or the RAck of its PRACK.
    pub rseq: Option<u32>,
    /// The Contact carries the feature tag `isfocus`.
    pub is_focus: bool,
    /// The SDP that describes the session.
    pub sdp: Option<Body>,
    /// Any further SDP parts, such as an `early-session`.
    other_sdp: Vec<Body>,
    /// The message has SDP, or may have, that the file does not give in readable form.
    pub sdp_is_unreadable: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct CSeq {
    pub number: u32,
    pub method: Method,
}

/// What a From or To header says. Whatever is absent is empty.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Party {
    pub uri: String,
    pub tag: String,
}

impl Message {
    pub fn has_sdp(&self) -> bool {
        self.bodies().next().is_some()
    }

    pub(super) fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.sdp.iter().chain(&self.other_sdp)
    }

    /// Every SDP body, in the order of the file.
    pub fn into_bodies(self) -> impl Iterator<Item = Body> {
        let mut bodies = self.other_sdp;
        bodies.extend(self.sdp);
        bodies.sort_by_key(|body| body.first_line);
        bodies.into_iter()
    }

    /// Forgets the SDP of a message whose end is missing: half a value would read as another.
    pub(super) fn discard_sdp(&mut self) {
        (self.sdp, self.other_sdp, self.sdp_is_unreadable) = (None, Vec::new(), true);
    }
}

/// "INVITE", or "200 OK to INVITE".
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.start, &self.cseq) {
            (StartLine::Response { .. }, Some(cseq)) => {
                write!(f, "{} to {}", self.start, cseq.method)
            }
            _ => self.start.fmt(f),
        }
    }
}

/// A message, and what it means for the lines after it.
pub(super) struct Read {
    pub message: Message,
    pub lines_used: usize,
    /// Its body is itself a SIP message, and follows these lines.
    pub encloses_next: bool,
}

/// Reads the message that starts on the first line, unless it has no SIP header at all.
pub(super) fn read(lines: &[Line<'_>], origin: &str, place: Place) -> Option<Read> {
    let (_, start) = StartLine::find(lines.first()?.content())?;
    let (headers, body_start) = Headers::read(lines, 1);
    if headers.is_empty() {
        return None;
    }
    let first_line = place.line();
    let followed = if place.frame().is_some() { Followed::ByNothing } else { Followed::ByLog };
    let body = &lines[body_start..];
    let length = length::Declared::read(&headers, lines, first_line);
    let content = mime::read(&headers, body, followed, length.as_ref());

    let value = |name| headers.value(name).unwrap_or_default();
    let party = |name| Party {
        uri: headers::uri(value(name)).to_owned(),
        tag: headers::parameter(value(name), "tag").unwrap_or_default().to_owned(),
    };
    let first_word = |name| value(name).split_ascii_whitespace().next();
    let mut message = Message {
        place,
        start,
        call_id: first_word(Name::CallId).map(str::to_owned),
        cseq: cseq(value(Name::CSeq)),
        from: party(Name::From),
        to: party(Name::To),
        branch: headers::parameter(value(Name::Via), "branch").unwrap_or_default().to_owned(),
        rseq: first_word(Name::RSeq).or(first_word(Name::RAck)).and_then(|n| n.parse().ok()),
        is_focus: headers::is_focus(value(Name::Contact)),
        sdp: None,
        other_sdp: Vec::new(),
        sdp_is_unreadable: content.sdp_is_unreadable,
    };

    let mut notice = length.and_then(|length| length.check(body, content.end));
    for part in content.sdp {
        let found = Body {
            text: line::join(&body[part.lines.clone()]),
            origin: origin.to_owned(),
            first_line: first_line + body_start + part.lines.start,
            frame: place.frame(),
            context: Some(format!("{message}, {place}")),
            notices: notice.take().into_iter().collect(),
        };
        match message.sdp {
            None if part.is_session => message.sdp = Some(found),
            _ => message.other_sdp.push(found),
        }
    }
    Some(Read { message, lines_used: body_start + content.end, encloses_next: content.is_sip })
}

/// How long the body is that follows these header lines in a stream.
pub(super) enum BodyLength {
    Bytes(usize),
    /// There is a Content-Type, but no usable Content-Length.
    Unknown,
}

pub(super) fn body_length(head: &[u8]) -> BodyLength {
    let lines: Vec<Line<'_>> = line::split(head).collect();
    let (headers, _) = Headers::read(&lines, 1);
    match headers.value(Name::ContentLength).and_then(|length| length.parse().ok()) {
        Some(length) => BodyLength::Bytes(length),
        None if headers.value(Name::ContentType).is_some() => BodyLength::Unknown,
        None => BodyLength::Bytes(0),
    }
}

fn cseq(value: &str) -> Option<CSeq> {
    let mut words = value.split_ascii_whitespace();
    Some(CSeq { number: words.next()?.parse().ok()?, method: Method::new(words.next()?) })
}

/// Text to be shown as a message's name, which a damaged file must not make endless.
fn short(text: &[u8]) -> String {
    encoding::decode(text.trim_ascii()).chars().take(40).collect()
}
