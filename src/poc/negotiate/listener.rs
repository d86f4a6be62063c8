//! A user who should only listen, where the answer cannot say so.

use super::agreed::Agreed;
use crate::control::settled::Terms;
use crate::diagnostic::{Code, Diagnostics, Severity, Span};
use crate::poc::fmtp::protocol::Poc;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::Value;

impl Agreed {
    /// The same, given whether one more party wanted priority 0.
    pub(crate) fn wanting_listener(self, is_wanted: bool) -> Self {
        let is_wanted = is_wanted || self.listen_only_lost;
        Self { listen_only_lost: is_wanted && !self.values.is_listen_only(), ..self }
    }

    /// The value of `param`, with priority 0 for any listener.
    pub(crate) fn in_effect(&self, param: Param) -> Option<Value> {
        let is_lowered = param == Param::Priority && self.is_listener();
        if is_lowered { Some(Value::LISTEN_ONLY) } else { self.get(param) }
    }
}

/// Warns at `span` if the terms make a talker of a listener. `limiter` is whose limits we
/// answered under.
pub(super) fn report_if_lost(
    terms: &Terms<Poc>,
    limiter: &'static str,
    span: Span,
    faults: &mut Diagnostics,
) {
    if terms.agreed.listen_only_lost {
        report_lost(if terms.offered.is_listen_only() { "offer" } else { limiter }, span, faults);
    }
}

pub(super) fn report_lost(wanted_by: &'static str, span: Span, faults: &mut Diagnostics) {
    faults.add(Severity::Warning, Code::ListenOnlyLost, span, move || {
        (
            format!("the {wanted_by} wants listen only, but no priority means normal"),
            "the server must deny this user's floor requests itself",
        )
    });
}
