//! The bodies that are in force in a call, and what a later body owes to them.

use super::body::Body;
use super::lines::Lines;
use super::origin::{Origin, is_repeat};
use crate::diagnostic::Severity::{Error, Warning};
use crate::diagnostic::{Code, Diagnostics, Span};

/// One of the two parties to a call. A session is the near one; an observer picks either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub(crate) enum Party {
    Near,
    Far,
}

impl Party {
    pub fn other(self) -> Self {
        if self == Self::Near { Self::Far } else { Self::Near }
    }
}

/// An offer and its answer.
#[derive(Clone, Debug)]
pub(crate) struct Exchange {
    pub offerer: Party,
    pub offer: Box<[u8]>,
    pub answer: Box<[u8]>,
}

impl Exchange {
    pub fn body_of(&self, party: Party) -> &[u8] {
        if party == self.offerer { &self.offer } else { &self.answer }
    }

    /// Whether `sender` says in `body` just what it said here.
    pub fn is_repeated_in(&self, sender: Party, body: &[u8]) -> bool {
        is_repeat(self.body_of(sender), body)
    }

    /// Reports the faults of the next offer that only this exchange can show.
    pub fn review_offer(&self, sender: Party, offer: &Body<'_>, faults: &mut Diagnostics) {
        report_if_stale(self.body_of(sender), offer.text, faults);
        let had = Lines::of_body(&self.offer).filter(|line| line.kind == Some(b'm')).count();
        let has = offer.sections.len();
        if has < had && !self.is_repeated_in(sender, offer.text) {
            let span = offer.sections.last().map(|last| last.media_line()).unwrap_or_default();
            faults.add(Error, Code::SectionRemoved, span, move || {
                (
                    format!("the call has {had} section(s), but this offer has {has}"),
                    "keep each section in its place, with port 0 to remove it",
                )
            });
        }
    }
}

/// Warns if `later` differs from `earlier`, its sender's last body, and its version does not.
pub(crate) fn report_if_stale(earlier: &[u8], later: &[u8], faults: &mut Diagnostics) {
    if let Some((before, now)) = Origin::of(earlier).zip(Origin::of(later))
        && now.has_version_of(before)
        && !is_repeat(earlier, later)
    {
        faults.add(Warning, Code::StaleVersion, Span::of(later, now.version), || {
            (
                "this body differs from its sender's last one, but has the same version",
                "raise the version by one, or a peer may take it for a refresh and not read it",
            )
        });
    }
}
