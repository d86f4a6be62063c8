//! Hands the bytes of any reader to the reader for their kind. `origin` names them in messages.

use std::io::{self, Read};

use super::gzip::{self, Unpacked};
use super::kind::Kind;
use super::peek::Peeked;
use super::unread::Losses;
use super::{Body, Error, Event, Flaw, MAX_BODY, Place, Unread, UnreadKind, Visit};
use super::{capture, encoding, line, log, refusal};

/// How many bodies a refusal lists.
const MAX_LISTED: usize = 8;

/// Visits all that the file holds, each as soon as its bytes have come, and returns what could not
/// be read. A file without any SDP is an error.
pub fn each_event(
    mut reader: impl Read,
    origin: &str,
    mut visit: impl FnMut(Event<'_>) -> io::Result<()>,
) -> Result<Vec<Unread>, Error> {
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
) -> Result<Vec<Unread>, Error> {
    let (mut messages, mut has_sdp) = (0, false);
    let visit = &mut |event: Event<'_>| {
        has_sdp = has_sdp || event.has_sdp();
        messages += usize::from(matches!(event, Event::Sip(_)));
        visit(event)
    };
    let kind = Kind::of(file.head());
    let losses: Losses = match kind {
        Kind::Capture => capture::read(&mut file, origin, visit)?,
        Kind::Text(encoding) => log::read(encoding.decoded(&mut file), origin, visit)?,
        Kind::Gzip => return Err(Error::other_sort(origin, "gzip inside gzip; unpack it first")),
        Kind::Other(sort) => return Err(Error::other_sort(origin, sort)),
    };
    let unread = losses.into_unread(origin);
    if has_sdp {
        return Ok(unread);
    }
    let has_start_lines = unread.iter().any(|it| match kind {
        Kind::Capture => it.held_sip && !matches!(it.kind, UnreadKind::Capture(..)),
        _ => it.kind == UnreadKind::StartLine,
    });
    let cause = refusal::cause(kind, file.head(), messages, has_start_lines);
    Err(Error::NoSdp { origin: origin.to_owned(), cause, unread })
}

/// Visits each SDP body in turn, and returns what could not be read.
pub fn each_body(
    reader: impl Read,
    origin: &str,
    mut visit: impl FnMut(Body) -> io::Result<()>,
) -> Result<Vec<Unread>, Error> {
    each_event(reader, origin, |event| match event {
        Event::Sip(message) => message.into_bodies().try_for_each(&mut visit),
        Event::Sdp(body) => visit(body),
        Event::Rtcp(_) => Ok(()),
    })
}

/// The only SDP body, with what could not be read.
pub fn one_body(reader: impl Read, origin: &str) -> Result<(Body, Vec<Unread>), Error> {
    let (mut bodies, mut count, mut oversized) = (Vec::new(), 0, None);
    let read = each_body(reader, origin, |body| {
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
    let unread = read?;
    if count == 1 {
        return Ok((bodies.swap_remove(0), unread));
    }
    let place = |body: Body| body.context.unwrap_or(Place::Line(body.first_line).to_string());
    let listed = bodies.into_iter().map(place).collect();
    Err(Error::Several { origin: origin.to_owned(), count, listed })
}

/// Text in any encoding, with LF line ends and every line in its place.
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
    for line in line::split(&bytes) {
        let content = encoding::decode(line.content());
        text += content.trim_start_matches('\u{feff}').trim_end_matches('\0');
        text.push('\n');
    }
    Ok(text)
}
