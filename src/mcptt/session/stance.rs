//! What a session's host has decided, and the offers that follow from it.

use crate::control::protocol::Store;
use crate::control::role::Role;
use crate::mcptt::fmtp::list::Fmtp;
use crate::mcptt::fmtp::table::{Param, Values};
use crate::mcptt::fmtp::value::Value;
use crate::mcptt::negotiate::agreed::Agreed;
use crate::mcptt::negotiate::policy::Policy;
use crate::mcptt::negotiate::ssrcs::Ssrcs;

/// A policy, which serves many calls, and the SSRCs of this one.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields, expecting = "an MCPTT session's policy"))]
pub(crate) struct Stance {
    #[cfg_attr(feature = "serde", serde(rename = "allows"))]
    pub policy: Policy,
    #[cfg_attr(feature = "serde", serde(default))]
    pub ssrcs: Ssrcs,
}

impl Stance {
    /// What stands, as far as the policy allows, with `wishes` in it.
    pub(super) fn offer_again(
        &self,
        standing: &Agreed,
        wishes: &[(Param, Value)],
    ) -> Result<Fmtp, String> {
        let mut values = Values::default();
        for (param, value) in standing.lasting().values.iter() {
            values.set(param, self.lower(param, value));
        }
        let own = self.ssrcs.control.or(standing.control_ssrc_to(self.policy.role));
        values.set(Param::control_ssrc(standing.format), own.map(Value::Ssrc));
        wishes.iter().for_each(|&(param, value)| values.put(param, value));

        values.check_format(standing.format).map_err(|refusal| refusal.to_string())?;
        let fmtp = Fmtp::of(standing.format, &values);
        self.check_offer(&fmtp).map(|()| fmtp)
    }

    /// Names the host's SSRC in a new channel that has none of its own.
    pub(super) fn complete(&self, fmtp: &mut Fmtp) {
        if let Some(ssrc) = self.ssrcs.control.filter(|_| fmtp.0.values.control_ssrc().is_none()) {
            fmtp.0.set(Param::control_ssrc(fmtp.format()), Value::Ssrc(ssrc));
        }
    }

    /// Says why `fmtp` cannot be offered, if it cannot.
    pub(super) fn check_offer(&self, fmtp: &Fmtp) -> Result<(), String> {
        if !self.policy.accepts(fmtp.format()) {
            return Err(format!("the policy does not accept {}", fmtp.format()));
        }
        fmtp.0.values.check_as_offer().map_err(|refusal| refusal.to_string())?;
        match fmtp.params().find(|&(param, value)| self.lower(param, value) != Some(value)) {
            Some((param, Value::ON)) => Err(format!("the policy does not allow `{param}`")),
            Some((param, value)) => {
                Err(format!("the policy does not allow `{param}` to be {value}"))
            }
            None => Ok(()),
        }
    }

    /// The nearest to `value` that the policy lets its own side offer.
    fn lower(&self, param: Param, value: Value) -> Option<Value> {
        let is_the_servers_to_limit = self.policy.role == Role::Client && param != Param::Queueing;
        if is_the_servers_to_limit || param.is_each_partys_own() {
            return Some(value);
        }
        match (value, self.policy.limit(param)?) {
            (Value::Priority(wanted), Value::Priority(max)) => {
                Some(Value::Priority(wanted.min(max)))
            }
            _ => Some(value),
        }
    }
}
