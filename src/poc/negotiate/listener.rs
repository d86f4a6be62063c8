//! A user who should only listen, where the answer cannot say so.

use super::agreed::Agreed;
use crate::control::settled::Terms;
use crate::diagnostic::{Code, Diagnostics, Severity, Span};
use crate::poc::fmtp::protocol::Poc;

impl Agreed {
    /// The same, given whether anyone wanted priority 0.
    pub(super) fn wanting_listener(self, is_wanted: bool) -> Self {
        Self { listen_only_lost: is_wanted && !self.values.is_listen_only(), ..self }
    }
}

/// Warns at `span` if the terms make a talker of a listener.
pub(super) fn report_if_lost(terms: &Terms<Poc>, span: Span, faults: &mut Diagnostics) {
    if terms.agreed.listen_only_lost {
        report_lost(if terms.offered.is_listen_only() { "offer" } else { "policy" }, span, faults);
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
