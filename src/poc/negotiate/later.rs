//! What outlasts one exchange of a call.

use super::agreed::{Agreed, Silence};
use crate::control::protocol::{Parameter, Store};
use crate::control::role::Role;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::table::Param;

impl Silence {
    pub(super) fn of(offer: &Fmtp, answer: &Fmtp, offerer: Role) -> Self {
        Self {
            on_client_params: offerer == Role::Server,
            on_priority: offer.priority().is_none() && answer.priority().is_none(),
        }
    }
}

impl Agreed {
    /// What holds after this exchange on a floor where `earlier` held.
    ///
    /// A server may not offer the client's parameters, so an exchange that it opens leaves
    /// `poc_lock` and `poc_sess_priority` as they stand, and while multimedia stays on also
    /// `compfactor`, `seg_preload`, `txbufsize` and `txbw`. A listener whom the SDP cannot mark
    /// stays one until an exchange names a priority. All else is negotiated afresh.
    #[must_use]
    pub fn following(&self, earlier: &Self) -> Self {
        let mut now = Self { silence: Silence::default(), ..self.clone() };
        if self.silence.on_client_params {
            for &param in Param::ALL {
                let lasts = !param.applies_when(Role::Server) && !param.row().for_one_exchange;
                if lasts && self.unmet_need(param).is_none() {
                    now.values.set(param, earlier.get(param));
                }
            }
        }
        let cannot_be_said = earlier.listen_only_lost || self.unmet_need(Param::Priority).is_some();
        now.wanting_listener(self.silence.on_priority && earlier.is_listener() && cannot_be_said)
    }

    /// The same without what held for one exchange only.
    pub(crate) fn lasting(&self) -> Self {
        let mut rest = self.clone();
        for &param in Param::ALL.iter().filter(|param| param.row().for_one_exchange) {
            rest.values.set(param, param.default_under(self.format));
        }
        rest
    }
}
