//! Someone else's answer to the parameters of one format.

use super::standing::counted;
use super::terms::Terms;
use super::{Agreed, Reason};
use crate::diagnostic::Severity::{Error, Warning};
use crate::diagnostic::{Code, Diagnostics, Span};
use crate::fmtp::{Fmtp, Format, Param, Role, Rule, Value};

/// One offered format and its answer. Spans and faults are the answer's.
pub(super) struct Exchange<'e> {
    pub offer: &'e Fmtp,
    pub answer: &'e Fmtp,
    pub offerer: Role,
    pub media_line: Span,
}

impl Exchange<'_> {
    pub fn check(&self, faults: &mut Diagnostics) -> Terms {
        let mut terms = Terms::BLANK;
        terms.start(self.offer);
        terms.answer = self.answer.clone();
        for param in Param::ALL {
            if !self.offer.mentions(param) && !self.answer.mentions(param) {
                continue;
            }
            let (value, reason) = self.judge(param);
            self.report(param, reason, faults);
            let reason = match terms.agreed.unmet_need(param) {
                // A fault says more than the need, which it may itself have caused.
                Some(flag) if !is_fault(reason) => Reason::needing(flag),
                Some(_) => reason,
                None => {
                    terms.agreed.values.set(param, value);
                    reason
                }
            };
            terms.reasons[param as usize] = Some(reason);
        }
        // The answerer's policy is not known here.
        terms.note_lost_listener(false, || self.media_line);
        terms.report_lost_listener(faults);
        self.report_grant_to_listener(&terms.agreed, faults);
        terms
    }

    /// The safe value of a parameter, supposing that its need is agreed.
    fn judge(&self, param: Param) -> (Option<Value>, Reason) {
        let (rule, default) = (param.row().rule, param.default_under(self.offer.format()));
        let in_offer = counted(self.offer, param, self.offerer);
        let in_answer = counted(self.answer, param, self.offerer);
        let (offered, answered) = (in_offer.unwrap_or(None), in_answer.unwrap_or(None));
        let why_absent = in_answer.and(in_offer).err().unwrap_or(Reason::LeftOut);
        let server_offers = self.offerer == Role::Server;

        match (rule, offered, answered) {
            (Rule::OfferOnly, Some(_), _) | (Rule::OfferOnly, _, Some(_)) => {
                (offered.or(default), Reason::OfferOnly)
            }
            (Rule::ServerDecides, Some(_), _) if server_offers => (offered, Reason::ServerScheme),
            (Rule::ServerDecides, _, Some(_)) if !server_offers => {
                let is_echo = offered == answered;
                (answered, if is_echo { Reason::AsOffered } else { Reason::ServerScheme })
            }
            // Under MBCP a silent answer has multimedia, but that takes both parties.
            (_, Some(Value::Flag(false)), None) => (offered, why_absent),
            (_, _, None) => (default, why_absent),
            (_, None, Some(answered)) => {
                (default.map(|it| it.at_most(answered)), Reason::NotOffered)
            }
            (_, Some(offered), Some(answered)) => self.compare(param, offered, answered),
        }
    }

    fn compare(&self, param: Param, offered: Value, answered: Value) -> (Option<Value>, Reason) {
        let rule = param.row().rule;
        let may_rise = match rule {
            Rule::Propose => !offered.is_off(),
            Rule::LowerUnderMbcp => !offered.is_off() && self.offer.format() != Format::Mbcp,
            _ => false,
        };
        if rule == Rule::AllOrNothing && answered != offered && !answered.is_off() {
            (Some(Value::Number(0)), Reason::MustMatch)
        } else if answered.exceeds(offered) && !may_rise {
            (Some(offered), Reason::Raised)
        } else {
            (Some(answered), Reason::comparing(param, offered.level(), answered.level()))
        }
    }

    fn report(&self, param: Param, reason: Reason, faults: &mut Diagnostics) {
        let (Some(answered), Some(span)) = (self.answer.get(param), self.answer.span(param)) else {
            return;
        };
        let name = self.answer.name_of(param);
        let counts = counted(self.answer, param, self.offerer).is_ok();
        match (reason, self.offer.get(param)) {
            _ if param.row().rule == Rule::OfferOnly && counts => faults.add(
                Error,
                Code::OfferOnly,
                span,
                format_args!("`{name}` is not valid in an answer"),
                "leave it out; the offer's value holds",
            ),
            (Reason::NotOffered, _) => faults.add(
                self.answer.severity_of_misplaced(param),
                Code::NotOffered,
                span,
                match self.offer.mentions(param) {
                    true => format!("`{name}` is answered, but the offer's does not count"),
                    false => format!("`{name}` is answered but was not offered"),
                },
                "leave it out: an answer holds only what was offered",
            ),
            (Reason::Raised, Some(offered)) => faults.add(
                Error,
                Code::Raised,
                span,
                format_args!("`{name}` is raised from {offered} to {answered}"),
                format_args!(
                    "answer {offered}{}",
                    if is_lowest(offered) { "" } else { " or less" }
                ),
            ),
            (Reason::MustMatch, Some(offered)) => faults.add(
                Error,
                Code::MustMatch,
                span,
                format_args!("`{name}` is changed from {offered} to {answered}"),
                format_args!("answer {offered} to accept it, or 0 to decline"),
            ),
            _ => {}
        }
    }

    fn report_grant_to_listener(&self, agreed: &Agreed, faults: &mut Diagnostics) {
        if agreed.values.is_listen_only() && agreed.granted() {
            faults.add(
                Warning,
                Code::GrantToListener,
                self.answer.span(Param::Granted).unwrap_or(self.media_line),
                "the floor is granted to a user who may only listen",
                format_args!("answer `{}=0`", self.answer.name_of(Param::Granted)),
            );
        }
    }
}

fn is_fault(reason: Reason) -> bool {
    use Reason::{BadValue, MustMatch, NotOffered, Raised, WrongRole};
    matches!(reason, BadValue | WrongRole | NotOffered | Raised | MustMatch)
}

fn is_lowest(value: Value) -> bool {
    value.is_off() || value == Value::LISTEN_ONLY
}
