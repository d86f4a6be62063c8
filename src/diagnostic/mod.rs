//! What is wrong with a body, where, and what to write instead.

mod code;
mod excerpt;
mod list;
mod quote;

use std::fmt;
use std::ops::Range;

pub use code::Code;
pub use excerpt::Excerpt;
pub use list::{Diagnostics, Faults};
pub(crate) use quote::Quoted;

use crate::limits::MAX_BODY;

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
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Diagnostic {
    code: Code,
    severity: Severity,
    span: Span,
    message: String,
    help: String,
}

impl Diagnostic {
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
        &self.message
    }

    /// What to write or do instead.
    pub fn help(&self) -> &str {
        &self.help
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
        format!("{self}\n{}\n     = help: {}\n", Excerpt::new(body, self.span()), self.help)
    }
}

/// Writes `error[bad-value]: ` and the message.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity, self.code, self.message)
    }
}

/// A byte range of a body. The limit on a body's size lets it be half the size of a `Range`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Range<u32>"))]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) const NOWHERE: Self = Self { start: 0, end: 0 };

    /// Where `part`, a slice of `body`, lies in it.
    #[inline]
    pub(crate) fn of(body: &[u8], part: &[u8]) -> Self {
        let start = part.as_ptr().addr().saturating_sub(body.as_ptr().addr());
        Self { start: start as u32, end: (start + part.len()) as u32 }
    }

    #[inline]
    pub(crate) fn through(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A span in half the room, for the place that each parameter keeps. It is cut at 2,047 bytes,
/// far more than an excerpt shows.
#[derive(Clone, Copy)]
pub(crate) struct ShortSpan(u32);

impl ShortSpan {
    pub(crate) const NOWHERE: Self = Self(0);
    const START_BITS: u32 = MAX_BODY.ilog2() + 1;

    #[inline]
    pub(crate) fn of(Span { start, end }: Span) -> Self {
        Self(start | (end - start).min(u32::MAX >> Self::START_BITS) << Self::START_BITS)
    }

    pub(crate) fn span(self) -> Span {
        let start = self.0 % (1 << Self::START_BITS);
        Span { start, end: start + (self.0 >> Self::START_BITS) }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Range<u32>> for Span {
    type Error = &'static str;

    fn try_from(Range { start, end }: Range<u32>) -> Result<Self, Self::Error> {
        if start <= end { Ok(Self { start, end }) } else { Err("a span ends before it starts") }
    }
}
