//! A checked offer and answer, in the terms that PoC and MCPTT have in common.

use super::suite::Family;
use crate::control::protocol::Protocol;
use crate::control::role::Role;
use crate::control::settled::Settled;
use crate::diagnostic::Diagnostics;
use crate::error::ParseError;
use crate::sdp::body::Body;
use crate::{mcptt, poc};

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

impl<'a> Exchange<'a> {
    pub fn check(
        family: Family,
        offer: &str,
        answer: &'a [u8],
        offerer: Role,
    ) -> Result<Self, ParseError> {
        Ok(match family {
            Family::Poc => {
                use poc::floor::sdp::Sdp;
                let answer = Sdp::parse(answer)?;
                let outcome = Sdp::parse(offer)?.check_answer(&answer, offerer);
                let floors = outcome.floors().iter();
                Self {
                    accepted: floors.filter_map(|it| Accepted::of(&it.settled)).collect(),
                    of_offer: outcome.offer_diagnostics().clone(),
                    of_answer: outcome.answer_diagnostics().clone(),
                    answer: answer.body,
                }
            }
            Family::Mcptt => {
                use mcptt::channel::sdp::Sdp;
                let answer = Sdp::parse(answer)?;
                let outcome = Sdp::parse(offer)?.check_answer(&answer, offerer);
                Self {
                    accepted: outcome
                        .channels
                        .iter()
                        .filter_map(|it| Accepted::of(&it.0))
                        .collect(),
                    of_offer: outcome.offer_diagnostics,
                    of_answer: outcome.answer_diagnostics,
                    answer: answer.body,
                }
            }
        })
    }
}

impl Accepted {
    fn of<P: Protocol>(floor: &Settled<'_, P>) -> Option<Self> {
        let is_unreachable = floor.direction.sends() && floor.peer().is_none();
        floor.is_accepted().then_some(Self { index: floor.index, is_unreachable })
    }
}
