//! Counts the floor lines that ended up in no body, whatever a logger has done to them.

use crate::input::line::{self, Line};
use crate::input::unread::Losses;
use crate::input::{Event, Place, UnreadKind, sdp_text, signs};

/// Holds the lines of a passage against the bodies that were found in it.
pub fn count(lines: &[Line<'_>], first_line: usize, found: &[Event<'_>], to: &mut Losses) {
    let mut is_in_body = vec![false; lines.len()];
    for body in found.iter().flat_map(|event| match event {
        Event::Sip(m) => m.bodies().collect(),
        Event::Sdp(b) => vec![b],
        Event::Rtcp(_) => vec![],
    }) {
        let length = line::split(&body.text).count();
        is_in_body[body.first_line - first_line..][..length].fill(true);
    }
    for (index, &line) in lines.iter().enumerate() {
        let is_read = is_in_body[index] && sdp_text::is_sdp(line);
        if !is_read && signs::holds_floor_line(line.raw()) {
            to.add(UnreadKind::FloorLine, true, Place::Line(first_line + index));
        }
    }
}
