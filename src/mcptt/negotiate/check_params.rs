//! Someone else's answer to the parameters of one format.

use super::agreed::Agreed;
use super::standing::{Stage, counted, counted_in_offer};
use crate::control::list_faults::{not_offered, raised};
use crate::control::protocol::{Parameter, Store};
use crate::control::reason::Reason;
use crate::control::role::Role;
use crate::control::settled::{Reasons, Terms};
use crate::diagnostic::Severity::{Error, Warning};
use crate::diagnostic::{Code, Diagnostics};
use crate::mcptt::fmtp::format::Format;
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::priority::Priority;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::mcptt::fmtp::row::Rule;
use crate::mcptt::fmtp::table::{Param, Values};
use crate::mcptt::fmtp::value::Value;

/// One offered format and its answer. Spans and faults are the answer's.
pub(super) struct Exchange<'e> {
    pub offer: &'e Fmtp,
    pub answer: &'e Fmtp,
    pub offerer: Role,
    pub stage: Stage,
}

impl Exchange<'_> {
    pub fn check(&self, faults: &mut Diagnostics) -> Terms<Mcptt> {
        let (mut values, mut reasons) = (Values::default(), Reasons::default());
        let is_named = |&&it: &&Param| self.offer.0.mentions(it) || self.answer.0.mentions(it);
        for &param in Param::ALL.iter().filter(is_named) {
            let (value, reason) = self.judge(param);
            self.report(param, reason, faults);
            values.set(param, value);
            reasons.set(param, reason);
        }
        if !values.is_on(Param::ImplicitRequest) {
            let unasked = values.iter().filter(|(param, _)| param.row().needs_request);
            unasked.for_each(|(param, _)| self.report_needs_request(param, faults));
        }
        let agreed = Agreed::new(self.offer, self.offerer, values);
        Terms { offered: self.offer.0.values, answer: self.answer.clone(), agreed, reasons }
    }

    /// The safe value of a parameter.
    fn judge(&self, param: Param) -> (Option<Value>, Reason) {
        let rule = param.row().rule;
        let offered = counted_in_offer(self.offer, param, self.stage);
        let answered = match counted(self.answer, param) {
            Ok(Some(answered)) => answered,
            absent => {
                let unanswered =
                    if rule == Rule::Accept { Reason::Declined } else { Reason::LeftOut };
                return (None, absent.and(offered).err().unwrap_or(unanswered));
            }
        };
        match (rule, offered.unwrap_or(None), answered) {
            (Rule::Assign(_), ..) => (Some(answered), Reason::Assigned),
            (Rule::Own { may_be_unoffered: true }, ..) | (Rule::Own { .. }, Some(_), _) => {
                (Some(answered), Reason::OwnValue)
            }
            (_, None, _) => (None, Reason::NotOffered),
            (_, Some(offered), _) if offered == answered => (Some(answered), Reason::AsOffered),
            (_, Some(Value::Priority(max)), Value::Priority(given)) if given > max => {
                (Some(Value::Priority(max)), Reason::Raised)
            }
            _ => (Some(answered), Reason::Lowered),
        }
    }

    fn report(&self, param: Param, reason: Reason, faults: &mut Diagnostics) {
        match (reason, self.offer.get(param), self.answer.get(param)) {
            (Reason::NotOffered, offered, _) => {
                // To echo what a later offer repeats from the first does no harm.
                let is_mild = self.offer.format() == Format::McVideo || offered.is_some();
                let severity = if is_mild { Warning } else { Error };
                not_offered(severity, &self.offer.0, &self.answer.0, param, faults);
            }
            (Reason::Raised, Some(offered), Some(answered)) => {
                let is_lowest = offered == Value::Priority(Priority::MIN);
                let span = self.answer.0.span(param).unwrap_or_default();
                raised(self.answer.name_of(param), offered, answered, is_lowest, span, faults);
            }
            _ => {}
        }
    }

    fn report_needs_request(&self, param: Param, faults: &mut Diagnostics) {
        let (name, span) = (self.answer.name_of(param), self.answer.0.span(param));
        faults.add(Warning, Code::NeedsRequest, span.unwrap_or_default(), move || {
            (
                format!("`{name}` is answered, but no request for the floor is accepted"),
                format!("answer an offered `mc_implicit_request` with it, or leave `{name}` out"),
            )
        });
    }
}
