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
    let mut may_go_on = false;
    for (index, &line) in lines.iter().enumerate() {
        let (is_sdp, names_floor) = (sdp_text::is_sdp(line), names_floor(line));
        let is_read = is_sdp && is_in_body[index];
        if names_floor && !is_read {
            to.add(Unread::FloorLine, Place::Line(first_line + index));
        } else if may_go_on && !is_sdp && starts_with_parameter(line) {
            to.add(Unread::WrappedLine, Place::Line(first_line + index));
        }
        may_go_on = names_floor && is_read && line.trimmed().ends_with(b";");
    }
}

fn names_floor(line: Line<'_>) -> bool {
    let leads: [&[u8]; 4] = [b"fmtp:T", b"fmtp:M", b"udp T", b"udp M"];
    let text = line.trimmed();
    memchr::memchr_iter(b'B', text).any(|at| {
        text[at..].starts_with(b"BCP") && leads.iter().any(|lead| text[..at].ends_with(lead))
    })
}

fn starts_with_parameter(line: Line<'_>) -> bool {
    let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    line.trimmed().iter().find(|byte| !is_in_name(byte)) == Some(&b'=')
}
