//! Counts the lines of a message or a log that should have been read, and were not.

use std::ops::Range;

use super::line::Line;
use super::unread::Losses;
use super::{Place, UnreadKind, sdp_text, signs};
use crate::trace::sip;

/// What was made of some lines.
#[derive(Default)]
pub struct Coverage {
    /// The lines of each SDP body, in order.
    pub bodies: Vec<Range<usize>>,
    /// So many lines are the start line and the headers of a message.
    pub head: usize,
    /// So many lines are surely a message's own, and may quote another's start line.
    pub own: usize,
}

impl Coverage {
    pub fn count_missed(
        &self,
        lines: &[Line<'_>],
        mut place_of: impl FnMut(Line<'_>) -> Place,
        losses: &mut Losses,
    ) {
        let mut bodies = self.bodies.iter().peekable();
        let mut in_fmtp = false;
        for (index, &line) in lines.iter().enumerate() {
            bodies.next_if(|body| body.end <= index);
            let is_in_body = bodies.peek().is_some_and(|body| body.contains(&index));
            let is_wrapped = in_fmtp && sdp_text::may_continue_fmtp(line);
            in_fmtp = is_in_body && (is_wrapped || sdp_text::is_floor_fmtp(line));
            if is_in_body && sdp_text::is_sdp(line) {
                continue;
            }
            let is_own = index < self.own || index < self.head && sip::is_header(line.trimmed());
            if !is_own && signs::holds_start_line(line.trimmed()) {
                losses.add(UnreadKind::StartLine, true, place_of(line));
            }
            if is_wrapped && is_in_body && self.head > 0 || signs::holds_floor_line(line.trimmed())
            {
                losses.add(UnreadKind::FloorLine, true, place_of(line));
            }
        }
    }
}
