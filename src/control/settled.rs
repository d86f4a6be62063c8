//! What became of one offered floor, as far as it is the same under every protocol.

use super::protocol::{MAX_ROWS, Parameter, Protocol, Store, Wraps};
use super::reason::Reason;
use super::rejection::Rejection;
use super::section::Control;
use crate::sdp::address::{Address, Endpoint};
use crate::sdp::binding::Bindings;
use crate::sdp::direction::Direction;

#[derive(Clone, Debug)]
pub(crate) struct Settled<'a, P: Protocol> {
    pub index: usize,
    pub terms: Result<Terms<P>, Rejection>,
    /// The offerer's if this is our answer, and the answerer's if it was checked.
    pub peer: Address<'a>,
    /// Empty unless the floor is accepted.
    pub bindings: Bindings<'a>,
    /// As the party that is not the peer would state it.
    pub direction: Direction,
    /// A second format, for an offer that is passed on.
    pub fallback: Option<Box<P::Fmtp>>,
}

/// The negotiation of one accepted format: what each side wrote, what holds, and why.
#[derive(Clone, Debug)]
pub(crate) struct Terms<P: Protocol> {
    pub offered: P::Values,
    pub answer: P::Fmtp,
    pub agreed: P::Agreed,
    pub reasons: Reasons,
}

/// Why each parameter that the offer or the answer has ended as it did.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reasons([Option<Reason>; MAX_ROWS]);

impl<'a, P: Protocol> Settled<'a, P> {
    /// `peer` is the floor in the other party's body.
    pub fn accepted(peer: &Control<'a, P>, terms: Terms<P>, bindings: Bindings<'a>) -> Self {
        Self {
            index: peer.index,
            terms: Ok(terms),
            peer: peer.address,
            bindings,
            direction: peer.direction.mirrored(),
            fallback: None,
        }
    }

    /// As `accepted`, for an answer to our own floor: nothing flows that we did not offer.
    pub fn checked(
        offered: &Control<'_, P>,
        answered: &Control<'a, P>,
        terms: Terms<P>,
        bindings: Bindings<'a>,
    ) -> Self {
        let direction = offered.direction.and(answered.direction.mirrored());
        Self { direction, ..Self::accepted(answered, terms, bindings) }
    }

    pub fn rejected(index: usize, why: Rejection) -> Self {
        let peer = Address { connection: None, port: None };
        let (bindings, direction) = (Bindings::new(), Direction::Inactive);
        Self { index, terms: Err(why), peer, bindings, direction, fallback: None }
    }

    pub fn terms(&self) -> Option<&Terms<P>> {
        self.terms.as_ref().ok()
    }

    pub fn is_accepted(&self) -> bool {
        self.terms.is_ok()
    }

    pub fn rejection(&self) -> Option<Rejection> {
        self.terms.as_ref().err().copied()
    }

    pub fn peer(&self) -> Option<Endpoint<'a>> {
        self.peer.peer()
    }
}

impl<P: Protocol> Terms<P> {
    /// `decision` is given each parameter, its offered and answered values, and its reason.
    pub fn decisions<D>(
        &self,
        decision: impl Fn(P::Param, Option<P::Value>, Option<P::Value>, Reason) -> D,
    ) -> impl Iterator<Item = D> {
        P::Param::ALL.iter().filter_map(move |&param| {
            let (offered, answered) = (self.offered.get(param), self.answer.list().get(param));
            Some(decision(param, offered, answered, self.reasons.get(param)?))
        })
    }
}

impl Reasons {
    pub fn get(&self, param: impl Parameter) -> Option<Reason> {
        self.0[param.index()]
    }

    pub fn set(&mut self, param: impl Parameter, reason: Reason) {
        self.0[param.index()] = Some(reason);
    }
}
