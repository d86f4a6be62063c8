//! Hands the bytes of any reader to the reader for their kind. `origin` names them in messages.

use std::io::{self, Read};

use super::gzip::{self, Unpacked};
use super::kind::Kind;
use super::peek::Peeked;
use super::refusal;
use super::unread::Losses;
use super::{Body, Error, Flaw, Found, Note, UnreadKind, Visit};
use crate::trace::{capture, log};

/// Visits all that the file holds, each as soon as its bytes have come, and returns what could not
/// be read. A file without any SDP is an error.
pub fn each_found(
    mut reader: impl Read,
    origin: &str,
    mut visit: impl FnMut(Found<'_>) -> io::Result<()>,
) -> Result<Vec<Note>, Error> {
    let mut file = Peeked::new(&mut reader as &mut dyn Read);
    if Kind::of(file.head()) != Kind::Gzip {
        return plain(file, origin, &mut visit);
    }
    let mut unpacked = Unpacked::new(&mut file);
    let unpacked = Peeked::new(&mut unpacked as &mut dyn Read);
    match unpacked.failure().and_then(gzip::flaw).filter(|_| unpacked.head().is_empty()) {
        Some(Flaw::Cut) => Err(Error::other_sort(origin, "gzip data that is cut short")),
        Some(Flaw::Damaged) => Err(Error::other_sort(origin, "gzip data that is damaged")),
        None => plain(unpacked, origin, &mut visit),
    }
}

fn plain(
    mut file: Peeked<&mut dyn Read>,
    origin: &str,
    visit: &mut Visit<'_>,
) -> Result<Vec<Note>, Error> {
    let (mut messages, mut has_sdp) = (0, false);
    let visit = &mut |event: Found<'_>| {
        has_sdp = has_sdp || event.has_sdp();
        messages += usize::from(matches!(event, Found::Sip(_)));
        visit(event)
    };
    let kind = Kind::of(file.head());
    let losses: Losses = match kind {
        Kind::Capture => capture::read(&mut file, origin, visit)?,
        Kind::Text(encoding) => log::read(encoding.decoded(&mut file), origin, visit)?,
        Kind::Gzip => return Err(Error::other_sort(origin, "gzip inside gzip; unpack it first")),
        Kind::Other(sort) => return Err(Error::other_sort(origin, sort)),
    };
    if has_sdp {
        return Ok(losses.into_notes(origin));
    }
    let has_start_lines = losses.has(|why, held_sip| match kind {
        Kind::Capture => held_sip && !matches!(why, UnreadKind::Capture(..)),
        _ => why == UnreadKind::StartLine,
    });
    let cause = refusal::cause(kind, file.head(), messages, has_start_lines);
    Err(Error::no_sdp(origin, &cause, &losses.into_notes(origin)))
}

/// Visits each SDP body in plain SDP, a SIP message, a log or a capture, and returns notes on what
/// could not be read. `name` stands for the file in those, and in findings.
///
/// ```
/// let invite = "INVITE sip:crew@example.net SIP/2.0\nCall-ID: 1\nContent-Type: application/sdp\n\n\
///     v=0\nm=application 2000 udp TBCP\na=fmtp:TBCP queuing=7\n";
/// mbcp::trace::bodies(invite.as_bytes(), "invite.sip", |body| {
///     let sdp = mbcp::Sdp::parse(&body).unwrap();
///     let findings = mbcp::trace::Findings::of(&body, &[sdp.diagnostics()]);
///     assert_eq!(findings.iter().next().unwrap().line(), Some(7));
///     Ok(())
/// })?;
/// # Ok::<(), mbcp::trace::Error>(())
/// ```
///
/// # Errors
///
/// If the reader fails, the file has no SDP, or `visit` returns an error.
pub fn bodies(
    reader: impl Read,
    name: &str,
    mut visit: impl FnMut(Body) -> io::Result<()>,
) -> Result<Vec<Note>, Error> {
    each_found(reader, name, |found| match found {
        Found::Sip(message) => message.into_bodies().try_for_each(&mut visit),
        Found::Sdp(body) => visit(body),
        Found::Rtcp(_) => Ok(()),
    })
}

/// Text in any encoding, with LF line ends and every line in its place.
#[cfg(feature = "cli")]
pub fn text(reader: impl Read, origin: &str) -> Result<String, Error> {
    let file = Peeked::new(reader);
    let encoding = match Kind::of(file.head()) {
        Kind::Text(encoding) => Ok(encoding),
        Kind::Capture => Err("a packet capture, not text; `mbcp trace` reads those"),
        Kind::Gzip => Err("gzip data; unpack it first, or pipe it through zcat"),
        Kind::Other(sort) => Err(sort),
    };
    let encoding = encoding.map_err(|sort| Error::other_sort(origin, sort))?;
    let mut bytes = Vec::new();
    encoding.decoded(file).read_to_end(&mut bytes).map_err(|cause| Error::read(origin, cause))?;

    let mut text = String::with_capacity(bytes.len());
    for line in super::line::split(&bytes) {
        let content = super::decode(line.content());
        text += content.trim_start_matches('\u{feff}').trim_end_matches('\0');
        text.push('\n');
    }
    Ok(text)
}
