//! One party's side of one dialog.

use std::mem;

use super::change::{self, FloorChange};
use super::error::SessionError;
use super::negotiation::Negotiation;
use super::policies::Policies;
use super::state::Call;
use crate::control::role::Role;
use crate::sdp::direction::Direction;
use crate::sdp::history::Party;
use crate::sdp::origin;

/// Its methods change nothing when they fail. `answering` and `offering` have the rest of them.
#[derive(Clone, Debug)]
pub(crate) struct Leg<P: Negotiation> {
    pub policies: Policies<P>,
    pub call: Call<P>,
    /// What held before an early answer, for as long as its request can still fail.
    pub fallback: Option<Call<P>>,
    /// Our last body. Even if it was refused, the peer has seen its version.
    pub written: Option<Box<[u8]>>,
    /// Present if `written` is an offer whose final answer has not come.
    pub open: Option<OpenOffer>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct OpenOffer {
    /// The directions that the host wished for, by position.
    pub holds: Vec<(usize, Direction)>,
    pub is_answered_early: bool,
}

/// Whether an answer is in a provisional response, so that its request may still fail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Finality {
    Early,
    Final,
}

impl<P: Negotiation> Leg<P> {
    pub fn new(role: Role, policy: P::Policy) -> Self {
        let policies = Policies::new(role, policy);
        Self { policies, call: Call::default(), fallback: None, written: None, open: None }
    }

    pub fn role(&self) -> Role {
        self.policies.role()
    }

    pub fn has_open_offer(&self) -> bool {
        self.open.as_ref().is_some_and(|open| !open.is_answered_early)
    }

    pub fn confirm(&mut self) {
        self.fallback = None;
        self.open.take_if(|open| open.is_answered_early);
    }

    pub fn abandon_offer(&mut self) -> Vec<FloorChange<P::Change>> {
        let was_open = self.has_open_offer();
        self.open = None;
        match self.fallback.take_if(|_| !was_open) {
            Some(before) => self.move_on(before, Finality::Final),
            None => Vec::new(),
        }
    }

    pub(super) fn ensure_no_open_offer(&self) -> Result<(), SessionError> {
        if self.has_open_offer() { Err(SessionError::OfferOpen) } else { Ok(()) }
    }

    /// Our body in force.
    pub(super) fn own_body(&self) -> Option<&[u8]> {
        self.call.exchange().map(|last| last.body_of(Party::Near))
    }

    /// Our body in force, unless we have used a higher version since.
    pub(super) fn repeatable_body(&self) -> Option<&[u8]> {
        self.own_body()
            .filter(|&own| self.written.as_deref().is_some_and(|it| origin::is_repeat(own, it)))
    }

    /// Gives `body` the version that it must have as our next one.
    pub(super) fn stamp(&self, body: Vec<u8>) -> Result<Vec<u8>, SessionError> {
        origin::stamp(body, self.written.as_deref()).ok_or(SessionError::NoOrigin)
    }

    pub(super) fn move_on(
        &mut self,
        next: Call<P>,
        finality: Finality,
    ) -> Vec<FloorChange<P::Change>> {
        let before = mem::replace(&mut self.call, next);
        let changes = change::between::<P>(&before.floors, &self.call.floors);
        if finality == Finality::Early {
            self.fallback.get_or_insert(before);
        }
        changes
    }
}

/// Reads a body of the peer's.
pub(crate) fn read_peer<P: Negotiation>(text: &[u8]) -> Result<P::Sdp<'_>, SessionError> {
    let sdp = P::parse(text).map_err(SessionError::Unreadable)?;
    if P::body(&sdp).is_lone_fmtp() { Err(SessionError::LoneFmtp) } else { Ok(sdp) }
}
