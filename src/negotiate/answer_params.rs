//! Our answer to the parameters of one format.

use super::standing::counted;
use super::terms::{Terms, report_listen_only_lost};
use super::{Agreed, Policy, Reason};
use crate::diagnostic::{Diagnostics, Span};
use crate::fmtp::{Fmtp, Param, Priority, Role, Rule, Value};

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
    #[inline]
    pub(super) fn answer_params(&self, offer: &Fmtp) -> Terms {
        let mut terms = Terms::new(offer.format());
        terms.offered = *offer.values();
        for param in Param::ALL {
            let Some(reply) = self.reply(param, offer, &terms.agreed) else { continue };
            let (Reply::Write(_, reason) | Reply::Accept(_, reason) | Reply::Omit(reason)) = reply;
            terms.reasons[param as usize] = Some(reason);
            if let Reply::Write(value, _) | Reply::Accept(value, _) = reply {
                terms.agreed.values.set(param, Some(value));
            }
            if let Reply::Write(value, _) = reply {
                // The peer may know no other spelling than its own.
                terms.answer.set_spelled(param, offer.spelling(param), value);
            }
        }
        terms
    }

    /// `so_far` is settled for the parameters before `param`, which include all it depends on.
    #[inline]
    fn reply(&self, param: Param, offer: &Fmtp, so_far: &Agreed) -> Option<Reply> {
        let offered = counted(offer, param, self.role.peer());
        if let Some(own) = self.own_value(param)
            && so_far.unmet_need(param).is_none()
        {
            let reason =
                if offered == Ok(Some(own)) { Reason::AsOffered } else { Reason::ServerScheme };
            return Some(Reply::Write(own, reason));
        }
        Some(match (offered.transpose()?, so_far.unmet_need(param)) {
            (Err(reason), _) => Reply::Omit(reason),
            (Ok(_), Some(flag)) => Reply::Omit(Reason::needing(flag)),
            (Ok(offered), None) => self.reply_to_value(param, offered, so_far),
        })
    }

    /// The value that a server states whether or not one was offered.
    #[inline]
    fn own_value(&self, param: Param) -> Option<Value> {
        let decides = param.row().rule == Rule::ServerDecides && self.role == Role::Server;
        if decides { self.limits.get(param) } else { None }
    }

    #[inline]
    fn reply_to_value(&self, param: Param, offered: Value, so_far: &Agreed) -> Reply {
        let row = param.row();
        let is_listener = || self.is_listen_only() || so_far.priority() == Priority::LISTEN_ONLY;
        if let Some(off) = row.kind.off()
            && (row.for_talkers && !offered.is_off() && is_listener())
        {
            return Reply::Write(off, Reason::ListenOnly);
        }
        let write = |value| Reply::Write(value, Reason::comparing(offered, value));
        match (row.rule, self.limits.get(param).or(row.kind.off())) {
            (Rule::OfferOnly, _) => Reply::Accept(offered, Reason::OfferOnly),
            (Rule::ServerDecides, _) => self.reply_to_scheme(offered),
            (_, None) => Reply::Omit(Reason::LeftOut),
            (Rule::AllOrNothing, Some(max)) if offered.exceeds(max) && !max.is_off() => {
                Reply::Write(Value::Number(0), Reason::TooLarge)
            }
            (Rule::Propose, Some(max)) if !offered.is_off() => {
                let min = Value::Number(self.min_still_alive);
                write(if min.exceeds(offered) { min } else { offered.at_most(max) })
            }
            (_, Some(max)) => write(offered.at_most(max)),
        }
    }

    fn reply_to_scheme(&self, offered: Value) -> Reply {
        match offered {
            _ if self.role == Role::Client => Reply::Accept(offered, Reason::ServerScheme),
            Value::Scheme(scheme) if self.allowed_schemes.allow(scheme) => {
                Reply::Write(offered, Reason::AsOffered)
            }
            _ => Reply::Omit(Reason::LeftOut),
        }
    }

    /// Warns if the offer or this policy wants a listener, and `agreed` makes a talker.
    #[inline]
    pub(super) fn report_lost_listener(
        &self,
        offer: &Fmtp,
        agreed: &Agreed,
        floor: Span,
        faults: &mut Diagnostics,
    ) {
        if agreed.priority() == Priority::LISTEN_ONLY {
            return;
        }
        let span = offer.span(Param::Priority).unwrap_or(floor);
        if counted(offer, Param::Priority, self.role.peer()) == Ok(Some(Value::LISTEN_ONLY)) {
            report_listen_only_lost("the offer", span, faults);
        } else if self.is_listen_only() {
            report_listen_only_lost("the policy", span, faults);
        }
    }
}
