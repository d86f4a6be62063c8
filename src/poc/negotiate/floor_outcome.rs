use super::agreed::Agreed;
use super::decision::Decision;
use crate::control::rejection::Rejection;
use crate::control::settled::{Settled, Terms};
use crate::poc::floor::view::Floor;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::protocol::Poc;
use crate::sdp::address::Endpoint;
use crate::sdp::binding::Binding;
use crate::sdp::direction::Direction;
use crate::sdp::few::Few;

/// What became of one offered floor, in our answer or in someone else's.
#[derive(Clone, Debug)]
pub struct FloorOutcome<'a> {
    pub(crate) settled: Settled<'a, Poc>,
    pub(super) controls_speech: bool,
}

pub(crate) type FloorOutcomes<'a> = Few<FloorOutcome<'a>>;

impl<'a> FloorOutcome<'a> {
    /// Our answer to `floor`, with all of the streams that it was offered with.
    pub(super) fn answering(floor: &Floor<'a>, terms: Result<Terms<Poc>, Rejection>) -> Self {
        let settled = match terms {
            Ok(terms) => Settled::accepted(&floor.control, terms, floor.bindings.clone()),
            Err(why) => Settled::rejected(floor.index(), why),
        };
        Self { settled, controls_speech: floor.controls_speech() }
    }

    /// The position among the offer's `m=` lines, from 0.
    pub fn index(&self) -> usize {
        self.settled.index
    }

    /// Whether the offer binds the speech stream to it. See [`Floor::controls_speech`].
    pub fn controls_speech(&self) -> bool {
        self.controls_speech
    }

    /// What holds on the floor, or `None` if it is not accepted.
    pub fn agreed(&self) -> Option<&Agreed> {
        self.settled.terms().map(|terms| &terms.agreed)
    }

    /// Whether a listener was wanted, and the answer could not say so.
    ///
    /// The agreed priority is then normal, as the peer sees it, so a server must deny the
    /// user's floor requests itself. [`Agreed::is_listener`] keeps the fact.
    pub fn listen_only_lost(&self) -> bool {
        self.agreed().is_some_and(|agreed| agreed.listen_only_lost)
    }

    /// Why the floor is not accepted, or `None` if it is.
    pub fn rejection(&self) -> Option<Rejection> {
        self.settled.rejection()
    }

    /// The answer's format and parameters, if the floor is accepted.
    pub fn fmtp(&self) -> Option<&Fmtp> {
        self.settled.terms().map(|terms| &terms.answer)
    }

    /// One decision for each known parameter that the offer or the answer has.
    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        self.settled.terms.iter().flat_map(|terms| terms.decisions(Decision::new))
    }

    /// The streams that the offer binds to the floor, less those that are rejected. Our own
    /// answer learns of those that the host rejects from
    /// [`Answer::with_media`](crate::Answer::with_media).
    pub fn bindings(&self) -> &[Binding<'a>] {
        &self.settled.bindings
    }

    /// Where to send an accepted floor's packets: to the offerer if this is our answer, to the
    /// answerer if it was checked. `None` if that body has no readable address, or 0.0.0.0 or
    /// `::`.
    pub fn peer(&self) -> Option<Endpoint<'a>> {
        self.settled.peer()
    }

    /// Which way packets flow between us and the [`peer`](Self::peer), as we would state it.
    pub fn direction(&self) -> Direction {
        self.settled.direction
    }

    pub(crate) fn is_accepted(&self) -> bool {
        self.settled.is_accepted()
    }
}
