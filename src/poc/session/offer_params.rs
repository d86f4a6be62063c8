//! The parameters of a session's own offer.

use crate::control::protocol::{Parameter, Store};
use crate::control::role::Role;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::priority::Priority;
use crate::poc::fmtp::row::Rule;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::Value;
use crate::poc::negotiate::agreed::Agreed;
use crate::poc::negotiate::policy::Policy;

/// What stands, as far as `policy` and its role allow, with `wishes` in it.
pub(super) fn again(
    standing: &Agreed,
    policy: &Policy,
    wishes: &[(Param, Value)],
) -> Result<Fmtp, String> {
    let (standing, mut fmtp) = (standing.lasting(), Fmtp::empty(standing.format));
    for &param in Param::ALL {
        let wished = wishes.iter().rfind(|(it, _)| *it == param).map(|&(_, value)| value);
        let kept = || {
            let value = policy.scheme_to_offer(param).or(standing.in_effect(param))?;
            let is_sayable = param.applies_when(policy.role) && fmtp.unmet_need(param).is_none();
            let lowered = policy.lower(param, value).filter(|_| is_sayable);
            lowered.filter(|&it| Some(it) != param.default_under(fmtp.format()))
        };
        if let Some(value) = wished.or_else(kept) {
            fmtp.0.set(param, value);
        }
    }
    check(&fmtp, policy).map(|()| fmtp)
}

/// Says why a session with `policy` cannot offer `fmtp`, if it cannot.
pub(super) fn check(fmtp: &Fmtp, policy: &Policy) -> Result<(), String> {
    if !policy.accepts(fmtp.format()) {
        return Err(format!("the policy does not accept {}", fmtp.format()));
    }
    fmtp.check_as_offer(policy.role).map_err(|refusal| refusal.to_string())?;
    match fmtp.params().find(|&(param, value)| policy.lower(param, value) != Some(value)) {
        Some((param, value)) => Err(format!("the policy does not allow `{param}` to be {value}")),
        None => Ok(()),
    }
}

impl Policy {
    /// The nearest to `value` that this policy lets its own side offer.
    fn lower(&self, param: Param, value: Value) -> Option<Value> {
        let (row, off) = (param.row(), param.kind().off());
        match (row.rule, self.limits.get(param), value) {
            (Rule::OfferOnly, ..) => Some(value),
            (_, _, Value::Scheme(scheme)) => self.allows_scheme(scheme).then_some(value),
            _ if value.is_off() => Some(value),
            _ if row.for_talkers && self.limits.is_listen_only() => off,
            (_, None, Value::Priority(priority)) => {
                Some(Value::Priority(priority.min(Priority::NORMAL)))
            }
            (_, None, _) => off,
            (Rule::AllOrNothing, Some(max), _) if value > max => off,
            (Rule::Propose, ..) if value < Value::Number(self.min_still_alive) => {
                Some(Value::Number(self.min_still_alive))
            }
            (_, Some(max), _) => Some(value.at_most(max)),
        }
    }

    /// A server's own scheme holds in whichever message it speaks.
    fn scheme_to_offer(&self, param: Param) -> Option<Value> {
        self.limits.get(param).filter(|_| param == Param::MbcScheme && self.role == Role::Server)
    }
}
