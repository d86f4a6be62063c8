//! A checked offer and answer, in the terms that PoC and MCPTT have in common.

use super::suite::Family;
use crate::control::call::negotiation::{Checked, Negotiation};
use crate::control::call::state::{Call, Step, Turn};
use crate::control::protocol::Protocol;
use crate::control::role::Role;
use crate::control::settled::Settled;
use crate::diagnostic::Diagnostics;
use crate::error::ParseError;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::poc::fmtp::protocol::Poc;
use crate::sdp::body::Body;
use crate::sdp::history::Party;

pub(super) struct Exchange<'a> {
    pub answer: Body<'a>,
    pub of_offer: Diagnostics,
    pub of_answer: Diagnostics,
    pub accepted: Vec<Accepted>,
}

/// An accepted floor or channel.
pub(super) struct Accepted {
    pub index: usize,
    /// Whether the answerer would receive packets, and names no place to send them to.
    pub is_unreachable: bool,
}

/// A call in which we make every offer.
pub(super) enum OurCall {
    Poc(Call<Poc>),
    Mcptt(Call<Mcptt>),
}

impl OurCall {
    pub fn new(family: Family) -> Self {
        match family {
            Family::Poc => Self::Poc(Call::default()),
            Family::Mcptt => Self::Mcptt(Call::default()),
        }
    }

    /// Checks the next exchange, and moves on by it.
    pub fn take<'a>(
        &mut self,
        offer: &'a str,
        answer: &'a [u8],
        offerer: Role,
    ) -> Result<Exchange<'a>, ParseError> {
        match self {
            Self::Poc(call) => take(call, offer, answer, offerer),
            Self::Mcptt(call) => take(call, offer, answer, offerer),
        }
    }
}

fn take<'a, P: Negotiation>(
    call: &mut Call<P>,
    offer: &'a str,
    answer: &'a [u8],
    offerer: Role,
) -> Result<Exchange<'a>, ParseError> {
    let (offer, answer) = (&P::parse(offer.as_bytes())?, &P::parse(answer)?);
    let turn = Turn { sender: Party::Near, offerer, offer, answer };
    let Step { mut outcome, call: next } = call.after(&turn, |_, agreed| agreed);
    *call = next;
    let Checked { floors, offer_faults, answer_faults } = P::parts(&mut outcome);
    Ok(Exchange {
        answer: P::body(answer).clone(),
        of_offer: offer_faults.clone(),
        of_answer: answer_faults.clone(),
        accepted: floors.iter().filter_map(|floor| Accepted::of(floor)).collect(),
    })
}

impl Accepted {
    fn of<P: Protocol>(floor: &Settled<'_, P>) -> Option<Self> {
        let is_unreachable = floor.direction.sends() && floor.peer().is_none();
        floor.is_accepted().then_some(Self { index: floor.index, is_unreachable })
    }
}
