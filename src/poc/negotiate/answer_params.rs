//! Our answer to the parameters of one format.

use super::agreed::{Agreed, Silence};
use super::decision::{comparing, needing};
use super::policy::Policy;
use super::standing::counted;
use crate::control::protocol::{Parameter, Store};
use crate::control::reason::Reason;
use crate::control::role::Role;
use crate::control::settled::{Reasons, Terms};
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::fmtp::row::Rule;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::{Scheme, Value};

/// What to do with one parameter.
enum Reply {
    /// Write the value, which is then agreed.
    Write(Value, Reason),
    /// Write nothing, though the offer's value is agreed.
    Accept(Value, Reason),
    /// Write nothing, so that the default holds.
    Omit(Reason),
}

impl Policy {
    pub(super) fn answer_params(&self, offer: &Fmtp) -> Terms<Poc> {
        let mut answer = Fmtp::empty(offer.format());
        let (mut agreed, mut reasons) = (Agreed::defaults(offer.format()), Reasons::default());
        for &param in Param::ALL {
            match self.reply(param, offer, &agreed) {
                Some(Reply::Write(value, reason)) => {
                    // The peer may know no other spelling than its own.
                    answer.0.set_as(param, offer.0.spelling(param), value);
                    agreed.values.set(param, Some(value));
                    reasons.set(param, reason);
                }
                Some(Reply::Accept(value, reason)) => {
                    agreed.values.set(param, Some(value));
                    reasons.set(param, reason);
                }
                Some(Reply::Omit(reason)) => reasons.set(param, reason),
                None => {}
            }
        }
        let offered = offer.0.values;
        let agreed = Agreed { silence: Silence::of(offer, &answer, self.role.peer()), ..agreed }
            .wanting_listener(offered.is_listen_only() || self.limits.is_listen_only());
        Terms { offered, answer, agreed, reasons }
    }

    /// `so_far` is settled for the parameters before `param`, which include all it depends on.
    fn reply(&self, param: Param, offer: &Fmtp, so_far: &Agreed) -> Option<Reply> {
        if param.row().rule == Rule::ServerDecides
            && so_far.unmet_need(param).is_none()
            && let Some(reply) = self.reply_to_scheme(offer.mbc_scheme())
        {
            return Some(reply);
        }
        Some(match counted(offer, param, self.role.peer()).transpose()? {
            Err(reason) => Reply::Omit(reason),
            Ok(offered) => match so_far.unmet_need(param) {
                Some(flag) => Reply::Omit(needing(flag)),
                None => self.reply_to_value(param, offered, so_far),
            },
        })
    }

    fn reply_to_value(&self, param: Param, offered: Value, so_far: &Agreed) -> Reply {
        let (row, off) = (param.row(), param.kind().off());
        let is_listener = || self.limits.is_listen_only() || so_far.values.is_listen_only();
        let write = |value| Reply::Write(value, comparing(offered, value));
        match (row.rule, self.limits.get(param).or(off), off) {
            (Rule::OfferOnly, ..) => Reply::Accept(offered, Reason::OfferOnly),
            (Rule::ServerDecides, ..) | (_, None, _) => Reply::Omit(Reason::LeftOut),
            _ if offered.is_off() => write(offered),
            (.., Some(off)) if row.for_talkers && is_listener() => {
                Reply::Write(off, Reason::ListenOnly)
            }
            (Rule::AllOrNothing, Some(max), Some(off)) if offered > max && max > off => {
                Reply::Write(off, Reason::TooLarge)
            }
            (Rule::Propose, ..) if offered < Value::Number(self.min_still_alive) => {
                write(Value::Number(self.min_still_alive))
            }
            (_, Some(max), _) => write(offered.at_most(max)),
        }
    }

    /// A scheme has no order to lower it in, and a server may name one that was not offered.
    fn reply_to_scheme(&self, offered: Option<Scheme>) -> Option<Reply> {
        if self.role == Role::Client {
            return Some(Reply::Accept(Value::Scheme(offered?), Reason::ServerScheme));
        }
        let scheme =
            self.limits.mbc_scheme.or(offered.filter(|&it| self.allowed_schemes.allow(it)))?;
        let reason = if offered == Some(scheme) { Reason::AsOffered } else { Reason::ServerScheme };
        Some(Reply::Write(Value::Scheme(scheme), reason))
    }
}
