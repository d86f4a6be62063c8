//! The values that parameters take.

use std::fmt;

use super::priority::Priority;

/// The value of any parameter. It displays as its number, or as `yes` or `no`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A flag is on by its bare name and off by its absence, so only
    /// [`Agreed`](crate::mcptt::Agreed) has one that is off.
    Flag(bool),
    /// The value of `priority` or `reception_priority`.
    Priority(Priority),
    /// A synchronization source of RTP or RTCP.
    Ssrc(u32),
}

impl Value {
    pub(crate) const ON: Self = Self::Flag(true);
    pub(crate) const OFF: Self = Self::Flag(false);
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(on) => f.pad(if *on { "yes" } else { "no" }),
            Self::Priority(priority) => priority.fmt(f),
            Self::Ssrc(ssrc) => ssrc.fmt(f),
        }
    }
}

/// Which variant of [`Value`] a parameter takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Flag,
    Priority,
    Ssrc,
}

impl Kind {
    pub(crate) fn expected(self) -> &'static str {
        match self {
            Self::Flag => "the name alone, or nothing to decline it",
            Self::Priority => "a whole number from 1 to 255",
            Self::Ssrc => "a whole number from 0 to 4294967295",
        }
    }
}
