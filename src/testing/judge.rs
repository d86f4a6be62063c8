//! From an offer and its answer to a verdict.

use super::exchange::{Exchange, OurCall};
use super::trial::Verdict;
use crate::control::role::Role;
use crate::diagnostic::Severity::{self, Note, Warning};
use crate::diagnostic::{Code, Diagnostic};
use crate::error::ParseError;

/// Judges the exchanges of one call, in turn.
pub(super) struct Judge {
    pub call: OurCall,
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
    if strict { Warning } else { Severity::Error }
}

impl Judge {
    pub fn exchange(&mut self, offer: &str, answer: &[u8]) -> Result<Judgement, ParseError> {
        let mut exchange = self.call.take(offer, answer, self.offerer)?;
        if self.strict {
            report_useless_floors(&mut exchange);
        }
        // An answer does well to repeat the offer's misspelling: the peer may know no other.
        let is_misspelt = exchange.of_offer.iter().any(|it| it.code() == Code::Alias);
        let is_own_fault = |found: &&Diagnostic| {
            found.severity() > Note && !(is_misspelt && found.code() == Code::Alias)
        };
        let diagnostics: Vec<_> = exchange.of_answer.iter().filter(is_own_fault).cloned().collect();
        let verdict = match diagnostics.iter().any(|it| it.severity() >= failing(self.strict)) {
            true => Verdict::Invalid,
            false if exchange.accepted.is_empty() => Verdict::Refused,
            false => Verdict::Accepted,
        };
        Ok(Judgement { verdict, diagnostics })
    }
}

/// The check of one exchange must allow for fragments, for a hold by 0.0.0.0 and for a channel
/// by itself. The offers here are of whole calls, which no such answer can carry.
fn report_useless_floors(exchange: &mut Exchange<'_>) {
    let has_stream = exchange.answer.streams().next().is_some();
    for floor in &exchange.accepted {
        let line = exchange.answer.sections[floor.index].media_line();
        let mut report = |code, message: &'static str, help: &'static str| {
            if !exchange.of_answer.iter().any(|it| it.code() == code && it.span == line) {
                exchange.of_answer.add(Warning, code, line, move || (message, help));
            }
        };
        if floor.is_unreachable {
            let message = "this floor is accepted, but its packets cannot be sent anywhere";
            report(Code::NoAddress, message, "write a `c=` line with your own address");
        }
        if !has_stream {
            let message = "this floor is accepted, but every stream is rejected";
            report(Code::FloorWithoutStream, message, "accept a stream, or refuse the offer");
        }
    }
}
