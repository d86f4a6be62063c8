//! Finds SDP, SIP messages and floor packets in what people have saved.
//!
//! ```text
//! file -> kind -+- text ---- encoding -> log ----------+-> sip -> Event
//!               +- capture - frames -> ip -> udp, tcp -+
//! ```
//!
//! The fuzz targets include this module by path, so it uses nothing else of the binary.

mod capture;
mod encoding;
mod error;
mod kind;
mod line;
mod log;
mod sdp_text;
pub mod sip;
mod source;
mod table;
mod unread;

use std::fmt;
use std::io;
use std::net::SocketAddr;
use std::path::Path;
use std::time::Duration;

pub use encoding::decode;
pub use error::Error;
pub use source::Source;
pub use table::Table;
pub use unread::{Tally, Unread};

/// The most that the library reads as one body. A longer one is handed over for it to refuse.
const MAX_BODY: usize = 1 << 20;

/// How many bodies a refusal lists.
const MAX_LISTED: usize = 8;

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

/// Where a message or a packet stands in its file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// The first line of a message in a text file.
    Line(usize),
    /// The frame that completed it, numbered as Wireshark does, and the time since the first.
    Frame { number: usize, time: Duration },
}

impl Place {
    /// The line that a message here starts on. In a capture, each message counts its own lines.
    pub fn line(self) -> usize {
        if let Self::Line(number) = self { number } else { 1 }
    }

    pub fn frame(self) -> Option<usize> {
        if let Self::Frame { number, .. } = self { Some(number) } else { None }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Frame { number, .. } => write!(f, "frame {number}"),
        }
    }
}

/// A UDP datagram that starts as RTCP does.
#[derive(Debug, Clone, Copy)]
pub struct Datagram<'a> {
    pub place: Place,
    pub source: SocketAddr,
    pub destination: SocketAddr,
    pub payload: &'a [u8],
}

/// One thing found in a file.
#[derive(Debug)]
pub enum Event<'a> {
    Sip(Box<sip::Message>),
    /// SDP outside any SIP message.
    Sdp(Body),
    Rtcp(Datagram<'a>),
}

impl Event<'_> {
    fn bodies(&self) -> Vec<&Body> {
        match self {
            Self::Sip(message) => message.bodies().collect(),
            Self::Sdp(body) => vec![body],
            Self::Rtcp(_) => Vec::new(),
        }
    }
}

/// Takes what a reader finds, and stops it by returning an error.
type Visit<'v> = dyn FnMut(Event<'_>) -> io::Result<()> + 'v;

/// Visits each SDP body of a file in turn, and returns remarks on what could not be read.
pub fn each_body(
    path: &Path,
    mut visit: impl FnMut(Body) -> io::Result<()>,
) -> Result<Vec<String>, Error> {
    Source::open(path)?.each_event(|event| match event {
        Event::Sip(message) => message.into_bodies().try_for_each(&mut visit),
        Event::Sdp(body) => visit(body),
        Event::Rtcp(_) => Ok(()),
    })
}

/// The only SDP body of a file, with remarks on what could not be read.
pub fn one_body(path: &Path) -> Result<(Body, Vec<String>), Error> {
    let (mut bodies, mut count, mut oversized) = (Vec::new(), 0, None);
    let read = each_body(path, |body| {
        // The library will refuse it, so the rest of the file cannot change the outcome.
        if body.text.len() > MAX_BODY {
            oversized = Some(body);
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        count += 1;
        if bodies.len() < MAX_LISTED {
            bodies.push(body);
        }
        Ok(())
    });
    if let Some(body) = oversized {
        return Ok((body, Vec::new()));
    }
    let remarks = read?;
    if count == 1 {
        return Ok((bodies.swap_remove(0), remarks));
    }
    let place =
        |body: &Body| body.context.clone().unwrap_or(Place::Line(body.first_line).to_string());
    let listed = bodies.iter().map(place).collect();
    Err(Error::Several { origin: bodies.swap_remove(0).origin, count, listed })
}

/// A text file in any encoding, with LF line ends and every line in its place.
pub fn text(path: &Path) -> Result<String, Error> {
    let bytes = Source::open(path)?.into_text()?;
    let mut text = String::with_capacity(bytes.len());
    for line in line::split(&bytes) {
        let content = encoding::decode(line.content());
        text += content.trim_start_matches('\u{feff}').trim_end_matches('\0');
        text.push('\n');
    }
    Ok(text)
}

/// "1 frame" or "2 frames".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
