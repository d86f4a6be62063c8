//! What is wrong with a body, where, and what to write instead.

mod code;
mod excerpt;
pub(crate) mod layout;
mod list;
mod quote;
mod span;
mod wording;

use std::fmt;
use std::ops::Range;

pub use code::Code;
pub use excerpt::Excerpt;
use layout::{Layout, Shown};
pub use list::{Diagnostics, Faults};
pub(crate) use quote::Quoted;
pub(crate) use span::Span;
pub(crate) use wording::Facts;
use wording::Wording;

/// How much a diagnostic matters. A graver one compares as greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Severity {
    /// Valid here, though another implementation may not know it.
    Note,
    /// Understood, but likely a mistake or a risk.
    Warning,
    /// Breaks a rule.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// One finding about one body.
///
/// The code is stable; the wording may improve. Input that the text quotes has its control
/// characters escaped, so it is safe to log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: Code,
    severity: Severity,
    pub(crate) span: Span,
    wording: Wording,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: Code, span: Span, facts: impl Facts) -> Self {
        Self { code, severity, span, wording: Wording::of(facts) }
    }

    /// Which rule this is about.
    pub fn code(&self) -> Code {
        self.code
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The bytes of the body that it points at. [`Excerpt`] turns them into a line and column.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.wording.text().message
    }

    /// What to write or do instead.
    pub fn help(&self) -> &str {
        &self.wording.text().help
    }

    /// The whole of it for a log or a terminal, given the body that it was reported for. Each
    /// line ends with LF.
    ///
    /// ```
    /// let body = "a=fmtp:TBCP queueing=1";
    /// let sdp = mbcp::Sdp::parse(body)?;
    /// assert_eq!(sdp.diagnostics().iter().next().unwrap().render(body), "\
    /// warning[unknown-parameter]: `queueing` is not a TBCP or MBCP parameter
    ///    1 | a=fmtp:TBCP queueing=1
    ///      |             ^^^^^^^^^^
    ///      = help: did you mean `queuing`?
    /// ");
    /// # Ok::<(), mbcp::ParseError>(())
    /// ```
    pub fn render(&self, body: impl AsRef<[u8]>) -> String {
        let (severity, code, excerpt) = (self.severity, self.code, Excerpt::new(body, self.span()));
        let (message, help) = (self.message(), self.help());
        let layout = Layout {
            number: &format!("{:>4}", excerpt.line()),
            place: None,
            wrap: |text, _| text.to_owned(),
            paint: &str::to_owned,
        };
        Shown { severity, code, message, help, excerpt: Some(&excerpt) }.render(&layout) + "\n"
    }
}

/// Writes `error[bad-value]: ` and the message.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.code, self.message())
    }
}
