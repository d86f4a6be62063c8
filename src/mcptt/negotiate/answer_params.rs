//! Our answer to the parameters of one format.

use super::agreed::Agreed;
use super::policy::Policy;
use super::ssrcs::Ssrcs;
use super::standing::{Stage, counted_in_offer};
use crate::control::list::List;
use crate::control::protocol::Parameter;
use crate::control::reason::Reason;
use crate::control::rejection::Rejection;
use crate::control::role::Role;
use crate::control::settled::{Reasons, Terms};
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::mcptt::fmtp::row::Rule;
use crate::mcptt::fmtp::table::Param;
use crate::mcptt::fmtp::value::Value;

/// One offered format, and all that its answer depends on.
pub(super) struct Question<'q> {
    pub offer: &'q Fmtp,
    pub policy: &'q Policy,
    pub ssrcs: Ssrcs,
    pub stage: Stage,
}

/// The value to write with its reason, or the reason to write none.
type Reply = Result<(Value, Reason), Reason>;

impl Question<'_> {
    pub fn answer(&self) -> Result<Terms<Mcptt>, Rejection> {
        if self.has_no_floor_control() && !self.policy.limits.is_on(Param::NoFloorCtrl) {
            return Err(Rejection::FloorControlRequired);
        }
        let (mut answer, mut reasons) = (List::empty(self.offer.format()), Reasons::default());
        for &param in Param::ALL {
            match self.assignment(param).or_else(|| self.reply(param)) {
                Some(Ok((value, reason))) => {
                    // The peer may know no other spelling than its own.
                    answer.set_as(param, self.offer.0.spelling(param), value);
                    reasons.set(param, reason);
                }
                Some(Err(reason)) => reasons.set(param, reason),
                None => {}
            }
        }
        let agreed = Agreed::new(self.offer, self.policy.role.peer(), answer.values);
        Ok(Terms { offered: self.offer.0.values, answer: Fmtp(answer), agreed, reasons })
    }

    /// An SSRC for the offerer's RTP, which no offer asks for.
    fn assignment(&self, param: Param) -> Option<Reply> {
        let Rule::Assign(media) = param.row().rule else { return None };
        let ssrc = self.ssrcs.of(media)?;
        (param.is_in(self.offer.format()) && self.accepts_request())
            .then_some(Ok((Value::Ssrc(ssrc), Reason::Assigned)))
    }

    fn reply(&self, param: Param) -> Option<Reply> {
        let offered = counted_in_offer(self.offer, param, self.stage).transpose()?;
        Some(offered.and_then(|offered| self.reply_to_value(param, offered)))
    }

    fn reply_to_value(&self, param: Param, offered: Value) -> Reply {
        let (row, is_client) = (param.row(), self.policy.role == Role::Client);
        if param.is_each_partys_own() {
            let own = self.ssrcs.control.ok_or(Reason::LeftOut)?;
            return Ok((Value::Ssrc(own), Reason::OwnValue));
        }
        match (offered, self.policy.limit(param)) {
            _ if is_client && row.by_server => Err(Reason::WrongRole),
            _ if self.has_no_floor_control() && param != Param::NoFloorCtrl => {
                Err(Reason::NoFloorControl)
            }
            // A server offers the priority that the invited user has.
            (Value::Priority(_), _) if is_client && self.stage != Stage::Refresh => {
                Ok((offered, Reason::AsOffered))
            }
            (Value::Priority(_), None) => Err(Reason::LeftOut),
            (Value::Priority(wanted), Some(Value::Priority(max))) if wanted > max => {
                Ok((Value::Priority(max), Reason::Lowered))
            }
            (_, None) => Err(Reason::Declined),
            _ if row.needs_request && !self.accepts_request() => Err(Reason::NeedsRequest),
            _ => Ok((offered, Reason::AsOffered)),
        }
    }

    fn accepts_request(&self) -> bool {
        matches!(self.reply(Param::ImplicitRequest), Some(Ok(_)))
    }

    fn has_no_floor_control(&self) -> bool {
        self.policy.role == Role::Server && self.offer.0.values.is_on(Param::NoFloorCtrl)
    }
}
