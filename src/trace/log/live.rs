//! Tells when a message that comes through a pipe is whole, before the next one shows it.

use super::wrapping::Wrapping;
use crate::trace::input::line::{self, Line};
use crate::trace::input::sdp_text;
use crate::trace::sip::{self, Gauge};

/// Follows a passage as it grows, and looks at each line once.
#[derive(Default)]
pub struct Progress {
    /// How much of the passage has been looked at.
    offset: usize,
    stage: Stage,
    lacks_media: bool,
}

enum Stage {
    /// With the lines so far, unwrapped.
    Headers(Vec<u8>),
    Body(Gauge),
    Ended(usize),
    /// Only the next message can end this one.
    Open,
}

impl Default for Stage {
    fn default() -> Self {
        Self::Headers(Vec::new())
    }
}

impl Progress {
    /// The offset in the passage where its Content-Length ends the message.
    pub fn end(&mut self, passage: &[u8], wrapping: &Wrapping) -> Option<usize> {
        for saved in line::split(passage.get(self.offset..)?) {
            self.offset += saved.raw().len();
            self.take(&[wrapping.content(saved), saved.end()].concat());
        }
        if let Stage::Ended(end) = self.stage { Some(end) } else { None }
    }

    fn take(&mut self, unwrapped: &[u8]) {
        let line = Line::new(unwrapped);
        self.lacks_media =
            sdp_text::is_version(line) || self.lacks_media && !sdp_text::is_media(line);
        match &mut self.stage {
            Stage::Headers(head) => {
                head.extend_from_slice(unwrapped);
                if line.is_blank() {
                    let lines: Vec<Line<'_>> = line::split(head).collect();
                    self.stage = sip::gauge(&lines).map_or(Stage::Open, Stage::Body);
                }
            }
            Stage::Body(gauge) => gauge.add(line),
            // The length was wrong, and is not to cut the body short.
            Stage::Ended(_) if sdp_text::is_sdp(line) => self.stage = Stage::Open,
            Stage::Ended(_) | Stage::Open => {}
        }
        if let Stage::Body(gauge) = &self.stage
            && (gauge.is_full() || gauge.is_full_as_saved())
            && !self.lacks_media
        {
            self.stage = Stage::Ended(self.offset);
        }
    }
}
