//! Our answer to the parameters of one format.

use super::standing::standing;
use super::terms::Terms;
use super::{Agreed, Policy, Reason};
use crate::diagnostic::Span;
use crate::fmtp::{Fmtp, Level, Param, Role, Rule, Value};

/// What to do with one parameter.
enum Reply {
    /// Write the value, which is then agreed.
    Write(Level, Reason),
    /// Write nothing, though the offer's value is agreed.
    Accept(Level, Reason),
    /// Write nothing, so that the default holds.
    Omit(Reason),
}

impl Policy {
    /// `floor` is where a warning points if the offer has no parameter for it.
    #[inline]
    pub(super) fn answer_params(&self, offer: &Fmtp, floor: Span, terms: &mut Terms) {
        terms.start(offer);
        for param in offer.mentioned().iter() {
            let reply = self.reply(param, offer, &terms.agreed);
            let (Reply::Write(_, reason) | Reply::Accept(_, reason) | Reply::Omit(reason)) = reply;
            terms.reasons[param as usize] = Some(reason);
            if let Reply::Write(level, _) | Reply::Accept(level, _) = reply {
                terms.agreed.values.set_level(param, level);
            }
            if let Reply::Write(level, _) = reply {
                // The peer may know no other spelling than its own.
                terms.answer.set_level(param, offer.spelling(param), level);
            }
        }
        if terms.agreed.unmet_need(Param::MbcScheme).is_none() {
            self.answer_scheme(offer, terms);
        }
        let span = || offer.span(Param::Priority).unwrap_or(floor);
        terms.note_lost_listener(self.limits.is_listen_only(), span);
    }

    /// `so_far` is settled for the parameters before `param`, which include all it depends on.
    #[inline]
    fn reply(&self, param: Param, offer: &Fmtp, so_far: &Agreed) -> Reply {
        match (standing(offer, param, self.role.peer()), so_far.unmet_need(param)) {
            (Err(reason), _) => Reply::Omit(reason),
            (Ok(_), Some(flag)) => Reply::Omit(Reason::needing(flag)),
            (Ok(offered), None) => self.reply_to_value(param, offered, so_far),
        }
    }

    #[inline]
    fn reply_to_value(&self, param: Param, offered: Level, so_far: &Agreed) -> Reply {
        let (row, is_wanted) = (param.row(), offered > Level::ZERO);
        let is_listener = || self.limits.is_listen_only() || so_far.values.is_listen_only();
        if row.for_talkers && is_wanted && is_listener() {
            return Reply::Write(Level::ZERO, Reason::ListenOnly);
        }
        let write = |level| Reply::Write(level, Reason::comparing(param, offered, level));
        let off = row.kind.has_off().then_some(Level::ZERO);
        match (row.rule, self.limits.level(param).or(off)) {
            (Rule::OfferOnly, _) => Reply::Accept(offered, Reason::OfferOnly),
            (Rule::ServerDecides, _) | (_, None) => Reply::Omit(Reason::LeftOut),
            (Rule::AllOrNothing, Some(max)) if offered > max && max > Level::ZERO => {
                Reply::Write(Level::ZERO, Reason::TooLarge)
            }
            (Rule::Propose, Some(max)) if is_wanted => {
                write(offered.min(max).max(Value::Number(self.min_still_alive).level()))
            }
            (_, Some(max)) => write(offered.min(max)),
        }
    }

    /// A scheme has no order to lower it in, and a server may name one that was not offered.
    #[inline]
    fn answer_scheme(&self, offer: &Fmtp, terms: &mut Terms) {
        let param = Param::MbcScheme;
        let offered = offer.mbc_scheme();
        let scheme = match self.role {
            Role::Client => offered,
            Role::Server => {
                self.own_scheme().or(offered.filter(|&it| self.allowed_schemes.allow(it)))
            }
        };
        let Some(value) = scheme.map(Value::Scheme) else { return };
        let is_echo = self.role == Role::Server && scheme == offered;
        terms.reasons[param as usize] =
            Some(if is_echo { Reason::AsOffered } else { Reason::ServerScheme });
        terms.agreed.values.set(param, Some(value));
        if self.role == Role::Server {
            terms.answer.set(param, value);
        }
    }
}
