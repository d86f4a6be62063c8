//! Counts the floor lines that ended up in no body, whatever a logger has done to them.

use crate::input::line::{self, Line};
use crate::input::{Event, Place, Tally, Unread, sdp_text};

/// Holds the lines of a passage against the bodies that were found in it.
pub fn count(lines: &[Line<'_>], first_line: usize, found: &[Event<'_>], to: &mut Tally<Unread>) {
    let mut is_in_body = vec![false; lines.len()];
    for body in found.iter().flat_map(Event::bodies) {
        let length = line::split(&body.text).count();
        is_in_body[body.first_line - first_line..][..length].fill(true);
    }
    for (index, &line) in lines.iter().enumerate() {
        let is_read = is_in_body[index] && sdp_text::is_sdp(line);
        if !is_read && names_floor(line) {
            to.add(Unread::FloorLine, Place::Line(first_line + index));
        }
    }
}

fn names_floor(line: Line<'_>) -> bool {
    let leads: [&[u8]; 4] = [b"fmtp:T", b"fmtp:M", b"udp T", b"udp M"];
    let text = line.trimmed();
    memchr::memchr_iter(b'B', text).any(|at| {
        text[at..].starts_with(b"BCP") && leads.iter().any(|lead| text[..at].ends_with(lead))
    })
}
