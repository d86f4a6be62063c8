use std::fmt;
use std::str::FromStr;

use crate::control::name::UnknownName;

/// A priority from 1 to 255. A higher one compares as greater, and it displays as its number.
///
/// No level has a name, and none means that the user may only listen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Priority(u8);

impl Priority {
    /// Level 1.
    pub const MIN: Self = Self(1);
    /// Level 255.
    pub const MAX: Self = Self(u8::MAX);

    /// The priority with this level, unless it is 0.
    pub const fn from_level(level: u8) -> Option<Self> {
        if level >= Self::MIN.0 { Some(Self(level)) } else { None }
    }

    /// The number in SDP and in packets.
    pub const fn level(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Priority {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Reads a level, such as `5`.
impl FromStr for Priority {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let priority = text.trim().parse().ok().and_then(Self::from_level);
        priority.ok_or_else(|| UnknownName::new(text, "priority", ["the numbers 1 to 255"]))
    }
}
