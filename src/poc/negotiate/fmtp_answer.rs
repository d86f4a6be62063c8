//! One fmtp line by itself, for a stack that parses and assembles SDP on its own.

use super::agreed::Agreed;
use super::check_params::Exchange;
use super::decision::Decision;
use super::listener::report_if_lost;
use super::policy::Policy;
use super::standing::report_wrong_roles;
use crate::control::rejection::Rejection;
use crate::control::role::Role;
use crate::control::settled::Terms;
use crate::diagnostic::{Diagnostics, Span};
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
        let (terms, mut diagnostics) =
            (self.answer_params(offer), faults_of(offer, self.role.peer()));
        let priority = offer.0.span(Param::Priority).unwrap_or_default();
        report_if_lost(&terms, "policy", priority, &mut diagnostics);
        Ok(FmtpAnswer { terms, diagnostics })
    }
}

impl Fmtp {
    /// Checks one answered line against this one, which `offerer` offered.
    ///
    /// ```
    /// use mbcp::{Code, Fmtp, Format, Priority, Role};
    ///
    /// let (offer, _) = Fmtp::read(Format::Tbcp, "tb_priority=1; queuing=1")?;
    /// let (answer, faults) = Fmtp::read(Format::Tbcp, "tb_priority=3; queuing=yes")?;
    /// assert_eq!(faults.iter().next().unwrap().code(), Code::BadValue);
    ///
    /// let checked = offer.check_answer(&answer, Role::Client)?;
    /// assert_eq!(checked.diagnostics().iter().next().unwrap().code(), Code::Raised);
    /// assert_eq!(checked.agreed().priority(), Priority::NORMAL);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the two have different formats.
    pub fn check_answer(&self, answer: &Self, offerer: Role) -> Result<FmtpAnswer, Rejection> {
        if answer.format() != self.format() {
            return Err(Rejection::FormatNotOffered);
        }
        let mut diagnostics = faults_of(answer, offerer);
        let exchange = Exchange { offer: self, answer, offerer, media_line: Span::default() };
        Ok(FmtpAnswer { terms: exchange.check(&mut diagnostics), diagnostics })
    }
}

/// The faults that a line's values show, given who made the offer.
fn faults_of(fmtp: &Fmtp, offerer: Role) -> Diagnostics {
    let mut faults = Diagnostics::new();
    fmtp.0.mentioned().for_each(|param| report_if_need_is_unmet(fmtp, param, &mut faults));
    report_wrong_roles(fmtp, offerer, &mut faults);
    faults
}

/// The answer to one fmtp line: ours from [`Policy::answer_fmtp`], or a peer's from
/// [`Fmtp::check_answer`].
#[derive(Clone, Debug)]
pub struct FmtpAnswer {
    terms: Terms<Poc>,
    diagnostics: Diagnostics,
}

impl FmtpAnswer {
    /// The answer's parameters. If it [is empty](Fmtp::is_empty), send no fmtp line.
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

    /// Unmet needs, wrong roles, a listener whom the answer cannot mark as one, and where a
    /// peer's answer departs from the offer. Spans refer to the text that the peer's line was
    /// read from.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }
}
