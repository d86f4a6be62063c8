//! Hands events to the visitor, and keeps count.

use std::io;

use crate::trace::dialog::MAX_FORKS;
use crate::trace::input::{Note, Place, Tally};
use crate::trace::report::{Event, Summary};

/// What was read but is in no negotiation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum LeftOut {
    #[error("offers that were refused")]
    Refused,
    #[error("offers with no answer in the file")]
    NotAnswered,
    #[error("SDP bodies whose offer or answer is not in the file")]
    Unpaired,
    #[error("offers that differ from the sender's first in that transaction, which stands")]
    Changed,
    #[error("SDP bodies that are neither offer nor answer")]
    Aside,
    #[error("SDP bodies outside any SIP message")]
    Bare,
    #[error("SDP bodies outside any SIP message, with a floor line")]
    BareFloor,
    #[error("SIP messages without a Call-ID or a CSeq")]
    Anonymous,
    #[error("responses from more than {MAX_FORKS} forks of one request")]
    Forks,
    #[error("calls that were forgotten while open, to bound the memory")]
    Forgotten,
    #[error("{0} packets on no negotiated port")]
    Stray(&'static str),
    #[error("{0} packets, which are not decoded")]
    Undecoded(&'static str),
    #[error("packets on an MCPTT channel whose fields make no sense, as under SRTCP")]
    Encrypted,
}

impl LeftOut {
    fn is_unread_sip(self) -> bool {
        matches!(self, Self::BareFloor | Self::Anonymous | Self::Forks)
    }
}

pub struct Teller<'a> {
    pub file: &'a str,
    visit: &'a mut dyn FnMut(Event<'_>) -> io::Result<()>,
    summary: Summary,
    left_out: Tally<LeftOut>,
}

impl<'a> Teller<'a> {
    pub fn new(file: &'a str, visit: &'a mut dyn FnMut(Event<'_>) -> io::Result<()>) -> Self {
        Self { file, visit, summary: Summary::EMPTY, left_out: Tally::default() }
    }

    pub fn tell(&mut self, event: Event<'_>) -> io::Result<()> {
        self.summary.count(event);
        (self.visit)(event)
    }

    /// Counts a new call, and returns its number.
    pub fn count_call(&mut self) -> usize {
        self.summary.calls += 1;
        self.summary.calls
    }

    pub fn leave_out(&mut self, what: LeftOut, place: Place) {
        self.left_out.add(what, place);
    }

    pub fn into_summary(mut self, unread: Vec<Note>) -> Summary {
        self.summary.notes = unread;
        self.summary.notes.extend(self.left_out.into_notes(self.file, LeftOut::is_unread_sip));
        self.summary
    }
}
