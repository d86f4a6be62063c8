//! One fmtp line by itself, for a stack that parses and assembles SDP on its own.

use super::agreed::Agreed;
use super::decision::Decision;
use super::listener::report_if_lost;
use super::policy::Policy;
use super::standing::report_wrong_roles;
use crate::control::rejection::Rejection;
use crate::control::settled::Terms;
use crate::diagnostic::Diagnostics;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::protocol::{Poc, report_if_need_is_unmet};
use crate::poc::fmtp::table::Param;

impl Policy {
    /// Answers one fmtp line, for a stack that parses and assembles SDP itself. The rules for
    /// whole sessions are then the caller's.
    ///
    /// # Errors
    ///
    /// If the policy does not accept the line's format.
    pub fn answer_fmtp(&self, offer: &Fmtp) -> Result<FmtpAnswer, Rejection> {
        if !self.accepts(offer.format()) {
            return Err(Rejection::NoAcceptableFormat);
        }
        let (terms, mut diagnostics) = (self.answer_params(offer), Diagnostics::new());
        offer.0.mentioned().for_each(|it| report_if_need_is_unmet(offer, it, &mut diagnostics));
        report_wrong_roles(offer, self.role.peer(), &mut diagnostics);
        report_if_lost(&terms, offer.0.span(Param::Priority).unwrap_or_default(), &mut diagnostics);
        Ok(FmtpAnswer { terms, diagnostics })
    }
}

/// Our answer to one fmtp line. See [`Policy::answer_fmtp`].
#[derive(Clone, Debug)]
pub struct FmtpAnswer {
    terms: Terms<Poc>,
    diagnostics: Diagnostics,
}

impl FmtpAnswer {
    /// The parameters to send. If it [is empty](Fmtp::is_empty), send no fmtp line.
    pub fn fmtp(&self) -> &Fmtp {
        &self.terms.answer
    }

    /// What holds on the floor.
    pub fn agreed(&self) -> &Agreed {
        &self.terms.agreed
    }

    /// As [`FloorOutcome::listen_only_lost`](crate::FloorOutcome::listen_only_lost).
    pub fn listen_only_lost(&self) -> bool {
        self.terms.agreed.listen_only_lost
    }

    /// One decision for each known parameter that the offer or the answer has.
    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        self.terms.decisions(Decision::new)
    }

    /// Unmet needs, wrong roles, and a listener whom the answer cannot mark as one. Spans refer
    /// to the text that the offer was read from.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }
}
