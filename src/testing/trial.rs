use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::render;
use crate::control::role::Role;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::poc::floor::sdp::Sdp;

/// One offer of a [`conformance`](super::conformance) run, and what came of it.
///
/// It displays as its name and verdict, then the offer and each diagnostic under its line.
#[derive(Clone, Debug)]
pub struct Trial {
    name: String,
    offer: String,
    answer: Option<Vec<u8>>,
    verdict: Verdict,
    diagnostics: Vec<Diagnostic>,
    /// The panic's message, or why the answer cannot be read.
    cause: Option<String>,
}

/// How an answerer dealt with one offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The answer is valid and accepts a floor.
    Accepted,
    /// There is no answer, or a valid one that rejects every floor.
    Refused,
    /// The answer breaks a rule.
    Invalid,
    /// The answer is not SDP, or is over a limit.
    Unreadable,
    /// The answerer panicked.
    Panicked,
}

impl Trial {
    pub(super) fn run(
        name: String,
        offer: String,
        offerer: Role,
        answer: impl FnOnce(&[u8]) -> Option<Vec<u8>>,
    ) -> Self {
        // A panic fails the run, so whatever state it leaves behind cannot lead to a pass.
        let reply = catch_unwind(AssertUnwindSafe(|| answer(offer.as_bytes())));
        let (verdict, diagnostics) = (Verdict::Refused, Vec::new());
        let mut trial = Self { name, offer, answer: None, verdict, diagnostics, cause: None };
        match reply {
            Ok(Some(answer)) => {
                trial.judge(&answer, offerer);
                trial.answer = Some(answer);
            }
            Ok(None) => {}
            Err(panic) => (trial.verdict, trial.cause) = (Verdict::Panicked, message_of(&*panic)),
        }
        trial
    }

    fn judge(&mut self, answer: &[u8], offerer: Role) {
        let checked = Sdp::parse(&self.offer)
            .and_then(|offer| Ok(offer.check_answer(&Sdp::parse(answer)?, offerer)));
        let outcome = match checked {
            Ok(outcome) => outcome,
            Err(error) => {
                (self.verdict, self.cause) = (Verdict::Unreadable, Some(error.to_string()));
                return;
            }
        };
        // An answer does well to repeat the offer's misspelling: the peer may know no other.
        let is_misspelt = outcome.offer_diagnostics().iter().any(|it| it.code() == Code::Alias);
        let is_own_fault = |found: &&Diagnostic| {
            found.severity() > Severity::Note && !(is_misspelt && found.code() == Code::Alias)
        };
        let found = outcome.answer_diagnostics();
        self.diagnostics = found.iter().filter(is_own_fault).cloned().collect();
        if found.validate().is_err() {
            self.verdict = Verdict::Invalid;
        } else if outcome.floors().iter().any(|floor| floor.agreed().is_some()) {
            self.verdict = Verdict::Accepted;
        }
    }

    /// The offer's name, such as `listen-only-tbcp`. It starts with `faulty-` if the offer has
    /// a fault on purpose.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The offer that was made.
    pub fn offer(&self) -> &str {
        &self.offer
    }

    /// The answer, if one was given.
    pub fn answer(&self) -> Option<&[u8]> {
        self.answer.as_deref()
    }

    /// How the answerer did.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The answer's errors and warnings, never the offer's. Spans refer to the answer.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(super) fn failed(&self) -> bool {
        !matches!(self.verdict, Verdict::Accepted | Verdict::Refused)
    }
}

fn message_of(panic: &(dyn Any + Send)) -> Option<String> {
    let literal = panic.downcast_ref::<&str>().map(|&message| message.to_owned());
    literal.or_else(|| panic.downcast_ref::<String>().cloned())
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "offer `{}`: {}", self.name, self.verdict)?;
        if let Some(cause) = &self.cause {
            write!(f, ": {cause}")?;
        }
        write!(f, "\n{}", render::body(self.offer.as_bytes()))?;
        let answer = self.answer().unwrap_or_default();
        self.diagnostics.iter().try_for_each(|it| f.write_str(&it.render(answer)))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Accepted => "accepted",
            Self::Refused => "refused",
            Self::Invalid => "invalid answer",
            Self::Unreadable => "unreadable answer",
            Self::Panicked => "the answerer panicked",
        })
    }
}
