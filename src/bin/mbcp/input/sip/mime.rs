//! Finds the SDP in a message's body, which may be multipart (RFC 2046, 5.1; RFC 5621).

use std::ops::Range;

use super::headers::{self, Headers, Name};
use super::length::Declared;
use crate::input::line::Line;
use crate::input::sdp_text;

/// How deep multiparts may nest. A deeper one counts as unreadable.
const MAX_DEPTH: usize = 8;

#[derive(Default)]
pub struct Content {
    pub sdp: Vec<SdpPart>,
    /// The number of lines that the body takes.
    pub end: usize,
    pub sdp_is_unreadable: bool,
    /// The body is a SIP message that these lines stop short of.
    pub is_sip: bool,
}

pub struct SdpPart {
    pub lines: Range<usize>,
    /// Its disposition is `session`, as it is by default.
    pub is_session: bool,
}

#[derive(PartialEq)]
enum MediaType {
    Sdp,
    Multipart,
    Sip,
    Other,
    /// There is no Content-Type, and nothing that shows a type.
    Absent,
}

impl MediaType {
    fn of(headers: &Headers, body: &[Line<'_>]) -> Self {
        let mut filled = body.iter().copied().filter(|line| !line.is_blank());
        match &headers::token(headers.value(Name::ContentType).unwrap_or_default())[..] {
            "application/sdp" => Self::Sdp,
            "message/sipfrag" | "message/sip" => Self::Sip,
            // A proxy that takes the other parts out may leave the type as it was.
            name if name.starts_with("multipart/") => match filled.next() {
                Some(first) if sdp_text::is_version(first) => Self::Sdp,
                _ => Self::Multipart,
            },
            "" => match filled.next() {
                Some(first) if sdp_text::is_evidence(first) => Self::Sdp,
                Some(first) if first_delimiter(first, filled.next()).is_some() => Self::Multipart,
                _ => Self::Absent,
            },
            _ => Self::Other,
        }
    }
}

/// What follows a body in the lines that are handed over.
#[derive(Clone, Copy, PartialEq)]
pub enum Followed {
    ByNothing,
    ByLog,
}

/// Reads the body that starts with `lines`.
pub fn read(
    headers: &Headers,
    lines: &[Line<'_>],
    followed: Followed,
    length: Option<&Declared<'_>>,
) -> Content {
    let mut content = Content::default();
    let first = lines.iter().copied().find(|line| !line.is_blank());
    let starts_body = |line| sdp_text::is_sdp(line) || line.trimmed().starts_with(b"--");
    if length.is_some_and(Declared::is_zero) && !first.is_some_and(starts_body) {
        return content;
    }
    match MediaType::of(headers, lines) {
        MediaType::Sdp => {
            let found = find_sdp(lines, followed, length);
            content.end = found.as_ref().map_or(0, |body| body.end);
            content.add_sdp(headers, lines, found);
        }
        MediaType::Multipart => content.end = content.add_parts(headers, lines, 0, 1),
        MediaType::Sip if first.is_none() => content.is_sip = true,
        MediaType::Sip | MediaType::Other => content.end = lines.len(),
        MediaType::Absent => {}
    }
    content
}

/// Content-Length settles where a body ends among log lines, but never cuts one short.
fn find_sdp(
    lines: &[Line<'_>],
    followed: Followed,
    length: Option<&Declared<'_>>,
) -> Option<Range<usize>> {
    if followed == Followed::ByNothing {
        return sdp_text::trim(lines);
    }
    let declared = length.and_then(|l| l.ends(lines).find(|&end| sdp_text::can_end_at(lines, end)));
    declared.map_or_else(|| sdp_text::find(lines), |end| sdp_text::trim(&lines[..end]))
}

impl Content {
    fn add_sdp(&mut self, headers: &Headers, lines: &[Line<'_>], found: Option<Range<usize>>) {
        let is_sdp =
            |body: &Range<usize>| lines[body.clone()].iter().any(|&l| sdp_text::is_evidence(l));
        let disposition = headers.value(Name::ContentDisposition).map(headers::token);
        let is_session = disposition.is_none_or(|name| name != "early-session");
        match found.filter(is_sdp) {
            Some(lines) => self.sdp.push(SdpPart { lines, is_session }),
            None => self.sdp_is_unreadable = true,
        }
    }

    /// Reads the multipart body in `lines[start..]`, and returns where it ends.
    fn add_parts(
        &mut self,
        headers: &Headers,
        lines: &[Line<'_>],
        start: usize,
        depth: usize,
    ) -> usize {
        let Some(boundary) = boundary(headers, &lines[start..]).filter(|_| depth <= MAX_DEPTH)
        else {
            self.sdp_is_unreadable = true;
            return start;
        };
        let mut part = None;
        for (index, &line) in lines.iter().enumerate().skip(start) {
            let Some(is_last) = delimits(line, boundary) else { continue };
            if let Some(part) = part {
                self.add_part(&lines[..index], part, depth, Followed::ByNothing);
            }
            if is_last {
                return index + 1;
            }
            part = Some(index + 1);
        }
        part.map_or(start, |part| self.add_part(lines, part, depth, Followed::ByLog))
    }

    /// Reads the part in `lines[start..]`, and returns where it ends.
    fn add_part(
        &mut self,
        lines: &[Line<'_>],
        start: usize,
        depth: usize,
        followed: Followed,
    ) -> usize {
        let (headers, start) = Headers::read(lines, start);
        let body = &lines[start..];
        let found = match MediaType::of(&headers, body) {
            MediaType::Multipart => return self.add_parts(&headers, lines, start, depth + 1),
            MediaType::Sdp => find_sdp(body, followed, None),
            _ => return lines.len(),
        };
        let found = found.map(|found| start + found.start..start + found.end);
        let end = found.as_ref().map_or(start, |found| found.end);
        self.add_sdp(&headers, lines, found);
        end
    }
}

/// The declared boundary if the body uses it, else the one that the body does use.
fn boundary<'a>(headers: &'a Headers, body: &[Line<'a>]) -> Option<&'a [u8]> {
    let content_type = headers.value(Name::ContentType).unwrap_or_default();
    let declared = headers::parameter(content_type, "boundary").map(str::as_bytes);
    declared.filter(|name| body.iter().any(|&line| delimits(line, name).is_some())).or_else(|| {
        let filled = || body.iter().copied().filter(|line| !line.is_blank());
        filled().zip(filled().skip(1)).find_map(|(line, next)| first_delimiter(line, Some(next)))
    })
}

/// The boundary in a line that opens a part. A log's row of dashes opens none.
fn first_delimiter<'a>(line: Line<'a>, next: Option<Line<'_>>) -> Option<&'a [u8]> {
    let next = next?;
    let is_content_header =
        next.trimmed().get(..8).is_some_and(|s| s.eq_ignore_ascii_case(b"content-"));
    let opens_part = is_content_header || headers::is_known_header(next.trimmed());
    line.trimmed().strip_prefix(b"--").filter(|_| opens_part || sdp_text::is_version(next))
}

/// Whether the line is a delimiter, and if so whether it is the closing one.
fn delimits(line: Line<'_>, boundary: &[u8]) -> Option<bool> {
    match line.trimmed().strip_prefix(b"--")?.strip_prefix(boundary)? {
        b"" => Some(false),
        b"--" => Some(true),
        _ => None,
    }
}
