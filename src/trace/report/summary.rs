//! The totals of a trace.

use super::event::Event;
use crate::diagnostic::Severity;
use crate::trace::input::Note;

/// How much a trace found, and what it left out.
#[derive(Debug, Clone)]
pub struct Summary {
    pub(crate) calls: usize,
    negotiations: usize,
    packets: usize,
    errors: usize,
    warnings: usize,
    pub(crate) notes: Vec<Note>,
}

impl Summary {
    pub(crate) const EMPTY: Self =
        Self { calls: 0, negotiations: 0, packets: 0, errors: 0, warnings: 0, notes: Vec::new() };

    pub(crate) fn count(&mut self, event: Event<'_>) {
        self.negotiations += usize::from(matches!(event, Event::Negotiation(_)));
        self.packets += usize::from(matches!(event, Event::Packet(_)));
        self.errors += event.findings().count(Severity::Error);
        self.warnings += event.findings().count(Severity::Warning);
    }

    /// The number of calls.
    pub fn calls(&self) -> usize {
        self.calls
    }

    /// The number of answered offers.
    pub fn negotiations(&self) -> usize {
        self.negotiations
    }

    /// The number of packets on floors that were agreed.
    pub fn packets(&self) -> usize {
        self.packets
    }

    /// The number of findings that are errors.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// The number of findings that are warnings.
    pub fn warnings(&self) -> usize {
        self.warnings
    }

    /// In how many places SIP or a floor line was seen but not read. A fault may hide in each.
    pub fn unread(&self) -> usize {
        self.notes.iter().filter(|note| note.is_unread_sip()).map(Note::count).sum()
    }

    /// All that could not be read, or is in no negotiation.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}
