//! Which offers a conformance run makes, and how hard it judges the answers.

use std::convert::Infallible;
use std::fmt::Display;

use super::cases;
use super::judge::Judge;
use super::report::Report;
use super::suite::Suite;
use super::trial::{Reply, Trial};
use crate::control::role::Role;

/// Tries a server or client, as `answerer` says, on named offers that cover PoC's rules.
///
/// `answer` gets each whole offer as a new call, and returns the whole answer or `None` to
/// refuse it. Some offers are faulty on purpose; only the answers are judged. A panic in
/// `answer` is caught, and fails that offer. Later versions may add offers.
///
/// [`Conformance`] has the same run with options.
///
/// ```
/// use mbcp::Role;
/// use mbcp::testing::conformance;
///
/// let echo = conformance(Role::Server, |offer| Some(offer.to_vec()));
/// assert!(!echo.passed());
/// assert!(echo.to_string().contains("error[offer-only]"));
/// ```
pub fn conformance<B: Into<Vec<u8>>>(
    answerer: Role,
    answer: impl FnMut(&[u8]) -> Option<B>,
) -> Report {
    Conformance::new(answerer).run(answer)
}

/// A [`conformance`] run with options.
///
/// ```
/// use mbcp::testing::{Conformance, Peer, Suite};
/// use mbcp::{Policy, Role};
///
/// let server = Peer::new(Policy::poc1(Role::Server));
/// let run = Conformance::new(Role::Server).suites([Suite::Tbcp]).strict(true);
/// run.run(|offer| server.answer(offer).ok()).assert_passed();
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Conformance {
    offerer: Role,
    suites: Vec<Suite>,
    strict: bool,
}

impl Conformance {
    /// For an answerer in this role: PoC's offers, and warnings pass.
    pub fn new(answerer: Role) -> Self {
        Self { offerer: answerer.peer(), suites: vec![Suite::Tbcp, Suite::Mbcp], strict: false }
    }

    /// Makes the offers of these suites, in place of PoC's. An offer that is in several is made once.
    pub fn suites(self, suites: impl IntoIterator<Item = Suite>) -> Self {
        Self { suites: suites.into_iter().collect(), ..self }
    }

    /// Whether a warning about an answer fails its offer, as an error does.
    ///
    /// A strict run also makes the offers that only a warning can come of: those on hold, and
    /// those with unusual bindings and addresses.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Makes each offer as a new call. `answer` returns the whole answer, or `None` to refuse.
    pub fn run<B: Into<Vec<u8>>>(&self, mut answer: impl FnMut(&[u8]) -> Option<B>) -> Report {
        self.try_run(|offer| Ok::<_, Infallible>(answer(offer)))
    }

    /// As [`run`](Self::run), for an answerer that may give no reply at all, such as a server
    /// across a network. An error fails that offer, and the run goes on.
    pub fn try_run<B: Into<Vec<u8>>, E: Display>(
        &self,
        mut answer: impl FnMut(&[u8]) -> Result<Option<B>, E>,
    ) -> Report {
        let Self { offerer, strict, .. } = *self;
        let trials = cases::of(&self.suites, offerer, strict).into_iter().map(|(family, case)| {
            let (judge, (name, offer)) = (Judge { family, offerer, strict }, case);
            let reply = Reply::of(|| answer(offer.as_bytes()));
            Trial::new(name, offer, reply, |offer, answer| judge.exchange(offer, answer))
        });
        Report::new(trials.collect(), self.strict)
    }
}
