use std::fmt;

use super::cases;
use super::trial::{Trial, Verdict};
use crate::control::role::Role;
use crate::diagnostic::Severity;

/// Tries a server or client, as `answerer` says, on named offers that cover the rules.
///
/// `answer` gets each whole offer as a new call, and returns the whole answer or `None` to
/// refuse it. Some offers are faulty on purpose; only the answers are judged. A panic in
/// `answer` is caught, and fails that offer. Later versions may add offers.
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
    mut answer: impl FnMut(&[u8]) -> Option<B>,
) -> Report {
    let offerer = answerer.peer();
    let run = |(name, offer)| Trial::run(name, offer, offerer, |it| answer(it).map(Into::into));
    Report { trials: cases::all(offerer).into_iter().map(run).collect() }
}

/// The result of a [`conformance`] run.
///
/// It displays as the counts, the offers under each rule that broke, and in full the first
/// offer on which each rule broke.
#[derive(Clone, Debug)]
#[must_use = "a run fails no test by itself: call `assert_passed`"]
pub struct Report {
    trials: Vec<Trial>,
}

/// What went wrong or stood out, such as `error[raised]`, and on which offers.
type Finding<'r> = (String, Vec<&'r Trial>);

impl Report {
    /// Every offer, in the order in which they were made.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// How many offers were refused, outright or by rejecting every floor. A permissive
    /// answerer refuses none.
    pub fn refused(&self) -> usize {
        self.count(Verdict::Refused)
    }

    /// Whether every offer was accepted or refused, and at least one accepted. Warnings pass.
    pub fn passed(&self) -> bool {
        !self.trials.iter().any(Trial::failed) && self.count(Verdict::Accepted) > 0
    }

    /// Asserts that the run [passed](Self::passed).
    ///
    /// # Panics
    ///
    /// If it did not, at the caller's line and with the report as the message.
    #[track_caller]
    pub fn assert_passed(&self) {
        assert!(self.passed(), "{self}");
    }

    fn count(&self, verdict: Verdict) -> usize {
        self.trials.iter().filter(|trial| trial.verdict() == verdict).count()
    }

    fn findings(&self, labels_of: impl Fn(&Trial) -> Vec<String>) -> Vec<Finding<'_>> {
        let mut findings: Vec<Finding<'_>> = Vec::new();
        for trial in &self.trials {
            let mut labels = labels_of(trial);
            labels.sort();
            labels.dedup();
            for label in labels {
                match findings.iter_mut().find(|(known, _)| *known == label) {
                    Some((_, trials)) => trials.push(trial),
                    None => findings.push((label, vec![trial])),
                }
            }
        }
        findings
    }
}

fn failures(trial: &Trial) -> Vec<String> {
    match trial.verdict() {
        Verdict::Unreadable | Verdict::Panicked => vec![trial.verdict().to_string()],
        _ => rules(trial, Severity::Error),
    }
}

fn remarks(trial: &Trial) -> Vec<String> {
    let refusal = (trial.verdict() == Verdict::Refused).then(|| trial.verdict().to_string());
    rules(trial, Severity::Warning).into_iter().chain(refusal).collect()
}

fn rules(trial: &Trial, severity: Severity) -> Vec<String> {
    let found = trial.diagnostics().iter().filter(|it| it.severity() == severity);
    found.map(|it| format!("{severity}[{}]", it.code())).collect()
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (all, accepted, refused) =
            (self.trials.len(), self.count(Verdict::Accepted), self.refused());
        let (result, failed) =
            (if self.passed() { "passed" } else { "failed" }, all - accepted - refused);
        writeln!(
            f,
            "conformance {result}: of {all} offers, {accepted} accepted, {refused} refused, \
             {failed} failed"
        )?;
        if refused == all {
            return writeln!(f, "every offer was refused, so no rule was put to the test");
        }
        let failures = self.findings(failures);
        for (label, trials) in failures.iter().chain(&self.findings(remarks)) {
            write_names(f, label, trials)?;
        }
        let is_first = |trial: &&Trial| failures.iter().any(|(_, on)| on[0].name() == trial.name());
        self.trials.iter().filter(is_first).try_for_each(|trial| write!(f, "\n{trial}"))
    }
}

/// Wraps the names to 80 columns.
fn write_names(f: &mut fmt::Formatter<'_>, label: &str, trials: &[&Trial]) -> fmt::Result {
    let mut line = format!("{label} on {}:", trials.len());
    for name in trials.iter().map(|trial| trial.name()) {
        if line.len() + 1 + name.len() > 80 {
            writeln!(f, "{line}")?;
            line = "   ".to_owned();
        }
        line.extend([" ", name]);
    }
    writeln!(f, "{line}")
}
