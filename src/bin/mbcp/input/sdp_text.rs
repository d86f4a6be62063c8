//! Tells the lines of an SDP body from the text around it. What they say is the library's business.

use std::ops::Range;

use super::line::Line;

/// How many foreign lines in a row a body may hold: a wrapped line, or one from another thread
/// of the logger.
const MAX_STRAY_LINES: usize = 2;

/// Whether the line has the form `x=...`.
pub fn is_sdp(line: Line<'_>) -> bool {
    matches!(line.trimmed(), [letter, b'=', ..] if letter.is_ascii_alphabetic())
}

/// Whether the line is `v=0`, with which a whole body starts.
pub fn is_version(line: Line<'_>) -> bool {
    matches!(line.trimmed(), [b'v' | b'V', b'=', version @ ..] if version.trim_ascii() == b"0")
}

/// Whether the line shows that this is SDP. A log's `t=12.5` does not.
pub fn is_evidence(line: Line<'_>) -> bool {
    match line.trimmed() {
        [b'm' | b'M', b'=', fields @ ..] => {
            fields.trim_ascii().first().is_some_and(u8::is_ascii_alphabetic)
        }
        [b'a' | b'A', b'=', name @ ..] => {
            name.trim_ascii().get(..4).is_some_and(|name| name.eq_ignore_ascii_case(b"fmtp"))
        }
        _ => is_version(line),
    }
}

/// The first body among `lines`, from its first SDP line to its last.
pub fn find(lines: &[Line<'_>]) -> Option<Range<usize>> {
    let start = lines.iter().position(|&line| is_sdp(line))?;
    let (mut end, mut strays, mut has_evidence) = (start, 0, false);
    for (index, &line) in lines.iter().enumerate().skip(start) {
        if is_sdp(line) {
            if has_evidence && is_version(line) {
                break;
            }
            has_evidence |= is_evidence(line);
            (end, strays) = (index + 1, 0);
        } else if !line.is_blank() {
            strays += 1;
            if strays > MAX_STRAY_LINES {
                break;
            }
        }
    }
    Some(start..end)
}

/// The body in lines that are known to hold nothing else.
pub fn trim(lines: &[Line<'_>]) -> Option<Range<usize>> {
    let first = lines.iter().position(|&line| is_sdp(line))?;
    Some(first..1 + lines.iter().rposition(|line| !line.is_blank())?)
}

/// Whether a body can end before `lines[end]`: an SDP line stands before it, and none goes on.
pub fn can_end_at(lines: &[Line<'_>], end: usize) -> bool {
    let (body, after) = lines.split_at(end);
    let goes_on = |&next: &Line<'_>| is_sdp(next) && !is_version(next);
    body.last().is_some_and(|&last| is_sdp(last))
        && !after.iter().find(|line| !line.is_blank()).is_some_and(goes_on)
}

/// Every body among lines that belong to no SIP message.
pub fn find_all(lines: &[Line<'_>]) -> Vec<Range<usize>> {
    let (mut bodies, mut from) = (Vec::new(), 0);
    while let Some(found) = find(&lines[from..]) {
        let body = from + found.start..from + found.end;
        from = body.end;
        if lines[body.clone()].iter().any(|&line| is_evidence(line)) {
            bodies.push(body);
        }
    }
    bodies
}
