//! From an offer and its answer to a verdict.

use super::trial::Verdict;
use crate::control::role::Role;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::error::ParseError;
use crate::poc::floor::sdp::Sdp;

#[derive(Clone, Copy)]
pub(super) struct Judge {
    pub offerer: Role,
    pub strict: bool,
}

pub(super) struct Judgement {
    pub verdict: Verdict,
    /// The answer's own errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// The mildest diagnostic that fails an offer.
pub(super) fn failing(strict: bool) -> Severity {
    if strict { Severity::Warning } else { Severity::Error }
}

impl Judge {
    pub fn exchange(self, offer: &str, answer: &[u8]) -> Result<Judgement, ParseError> {
        let outcome = Sdp::parse(offer)?.check_answer(&Sdp::parse(answer)?, self.offerer);
        let accepts = outcome.floors().iter().any(|floor| floor.agreed().is_some());
        Ok(self.weigh(outcome.offer_diagnostics(), outcome.answer_diagnostics(), accepts))
    }

    fn weigh(self, of_offer: &Diagnostics, of_answer: &Diagnostics, accepts: bool) -> Judgement {
        // An answer does well to repeat the offer's misspelling: the peer may know no other.
        let is_misspelt = of_offer.iter().any(|it| it.code() == Code::Alias);
        let is_own_fault = |found: &&Diagnostic| {
            found.severity() > Severity::Note && !(is_misspelt && found.code() == Code::Alias)
        };
        let diagnostics: Vec<_> = of_answer.iter().filter(is_own_fault).cloned().collect();
        let verdict = match diagnostics.iter().any(|it| it.severity() >= failing(self.strict)) {
            true => Verdict::Invalid,
            false if accepts => Verdict::Accepted,
            false => Verdict::Refused,
        };
        Judgement { verdict, diagnostics }
    }
}
