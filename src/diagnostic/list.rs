use std::{fmt, slice};

use super::{Code, Diagnostic, Severity, Span};

use crate::limits::MAX_DIAGNOSTICS;

/// The diagnostics of one body, in the order of the text.
///
/// At most 100 are kept. Past that a graver one displaces a milder one, so an error is never
/// lost behind warnings, and [`omitted`](Self::omitted) counts the rest.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "stored::Stored"))]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    omitted: usize,
}

impl Diagnostics {
    #[inline]
    pub(crate) const fn new() -> Self {
        Self { kept: Vec::new(), omitted: 0 }
    }

    /// The diagnostics that were kept.
    pub fn iter(&self) -> slice::Iter<'_, Diagnostic> {
        self.kept.iter()
    }

    /// How many were kept.
    pub fn len(&self) -> usize {
        self.kept.len()
    }

    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// How many more were found than kept.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    /// Turns errors into a `Result`. Warnings and notes pass.
    ///
    /// # Errors
    ///
    /// The diagnostics of severity [`Error`](Severity::Error), if there are any.
    pub fn validate(&self) -> Result<(), Faults> {
        Faults::among(self)
    }

    /// Takes the wording unformatted, so that a flood of faults costs little past the limit.
    #[cold]
    pub(crate) fn add(
        &mut self,
        severity: Severity,
        code: Code,
        span: Span,
        message: impl fmt::Display,
        help: impl fmt::Display,
    ) {
        if self.make_room(severity) {
            let (message, help) = (message.to_string(), help.to_string());
            self.insert(Diagnostic { code, severity, span, message, help });
        }
    }

    /// Takes over `other`'s diagnostics, with none graver than `gravest`.
    pub(crate) fn absorb(&mut self, other: Self, gravest: Severity) {
        self.omitted = self.omitted.saturating_add(other.omitted);
        for mut diagnostic in other.kept {
            diagnostic.severity = diagnostic.severity.min(gravest);
            if self.make_room(diagnostic.severity) {
                self.insert(diagnostic);
            }
        }
    }

    fn make_room(&mut self, severity: Severity) -> bool {
        if self.kept.len() < MAX_DIAGNOSTICS {
            return true;
        }
        self.omitted = self.omitted.saturating_add(1);
        let milder = self.kept.iter().rposition(|kept| kept.severity < severity);
        milder.map(|index| self.kept.remove(index)).is_some()
    }

    fn insert(&mut self, diagnostic: Diagnostic) {
        let place = self.kept.partition_point(|kept| kept.span.start <= diagnostic.span.start);
        self.kept.insert(place, diagnostic);
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// One or more diagnostics of severity [`Error`](Severity::Error), as an error value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Faults(Vec<Diagnostic>);

impl Faults {
    pub(crate) fn among<'a>(all: impl IntoIterator<Item = &'a Diagnostic>) -> Result<(), Self> {
        let errors: Vec<_> =
            all.into_iter().filter(|found| found.severity == Severity::Error).cloned().collect();
        if errors.is_empty() { Ok(()) } else { Err(Self(errors)) }
    }

    /// The errors. There is at least one.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (nth, error) in self.0.iter().enumerate() {
            let separator = if nth == 0 { "" } else { "; " };
            write!(f, "{separator}{} ({})", error.message, error.code)?;
        }
        Ok(())
    }
}

impl std::error::Error for Faults {}

#[cfg(feature = "serde")]
mod stored {
    use super::{Diagnostic, Diagnostics, Severity};

    #[derive(serde::Deserialize)]
    pub(super) struct Stored {
        kept: Vec<Diagnostic>,
        omitted: usize,
    }

    /// Puts what was read in order and under the limit.
    impl From<Stored> for Diagnostics {
        fn from(Stored { kept, omitted }: Stored) -> Self {
            let mut list = Self::new();
            list.absorb(Self { kept, omitted }, Severity::Error);
            list
        }
    }
}
