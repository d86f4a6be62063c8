//! The values that parameters take.

use std::fmt;
use std::str::FromStr;

use super::{Param, Priority};
use crate::BuildError;

/// The value of any parameter. It displays as on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// 0 or 1.
    Flag(bool),
    /// The value of `priority`.
    Priority(Priority),
    /// Octets, kbit/s or seconds, as the parameter has it.
    Number(u32),
    /// The value of `compfactor`.
    Compfactor(Compfactor),
    /// The value of `mbc_scheme`.
    Scheme(Scheme),
}

impl Value {
    pub(crate) const LISTEN_ONLY: Self = Self::Priority(Priority::LISTEN_ONLY);

    #[inline]
    pub(crate) const fn level(self) -> Level {
        Level(match self {
            Self::Flag(on) => on as u64,
            Self::Priority(priority) => priority.level() as u64,
            Self::Number(number) => number as u64,
            Self::Compfactor(Compfactor(bits)) => bits,
            // Schemes have no order.
            Self::Scheme(_) => 0,
        })
    }

    /// Whether this asks for more than `other`, a value of the same parameter.
    #[inline]
    pub(crate) fn exceeds(self, other: Self) -> bool {
        self.level() > other.level()
    }

    #[inline]
    pub(crate) fn at_most(self, limit: Self) -> Self {
        if self.exceeds(limit) { limit } else { self }
    }

    /// Whether this is the 0 that declines a parameter.
    #[inline]
    pub(crate) fn is_off(self) -> bool {
        matches!(self, Self::Flag(false) | Self::Number(0))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(on) => u8::from(*on).fmt(f),
            Self::Priority(priority) => priority.level().fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Compfactor(factor) => factor.fmt(f),
            Self::Scheme(scheme) => scheme.fmt(f),
        }
    }
}

/// A value as a number that sorts as the value does. The answer rules need no more than this,
/// and it fits a register.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Level(pub(super) u64);

impl Level {
    /// A flag that is off, a number that declines, or the priority of a listener.
    pub(crate) const ZERO: Self = Self(0);
}

/// A time-compression factor: a finite number above 0.
// The bits of positive floats sort as their values do, which gives `Eq`, `Ord` and `Hash`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Compfactor(pub(super) u64);

impl Compfactor {
    pub(crate) const MAX: Self = Self(f64::MAX.to_bits());

    /// Makes a factor.
    ///
    /// # Errors
    ///
    /// If `factor` is not finite or not above 0.
    pub fn new(factor: f64) -> Result<Self, BuildError> {
        if factor.is_finite() && factor > 0.0 {
            Ok(Self(factor.to_bits()))
        } else {
            Err(BuildError::BadValue { param: Param::Compfactor })
        }
    }

    /// The number.
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl fmt::Display for Compfactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl fmt::Debug for Compfactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Compfactor").field(&self.get()).finish()
    }
}

/// The name of a Media Burst Control Scheme: 1 to 12 printable ASCII characters, without `;`
/// or `"`. Make one with [`str::parse`]. Letter case matters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scheme([u8; 12]);

impl Scheme {
    pub(super) fn from_bytes(name: &[u8]) -> Option<Self> {
        let is_allowed = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b';' | b'"');
        let mut zero_padded = [0; 12];
        zero_padded.get_mut(..name.len())?.copy_from_slice(name);
        (!name.is_empty() && name.iter().all(is_allowed)).then_some(Self(zero_padded))
    }

    /// The name.
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }
}

impl FromStr for Scheme {
    type Err = BuildError;

    fn from_str(name: &str) -> Result<Self, BuildError> {
        Self::from_bytes(name.as_bytes()).ok_or(BuildError::BadValue { param: Param::MbcScheme })
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Scheme").field(&self.as_str()).finish()
    }
}

/// Which variant of [`Value`] a parameter takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Flag,
    Priority,
    Number,
    Compfactor,
    Scheme,
}

impl Kind {
    /// Whether 0 declines a parameter of this kind.
    #[inline]
    pub(crate) const fn has_off(self) -> bool {
        matches!(self, Self::Flag | Self::Number)
    }

    #[inline]
    pub(super) const fn default(self) -> Option<Value> {
        match self {
            Self::Flag => Some(Value::Flag(false)),
            Self::Priority => Some(Value::Priority(Priority::NORMAL)),
            Self::Number => Some(Value::Number(0)),
            Self::Compfactor | Self::Scheme => None,
        }
    }

    pub(crate) fn expected(self) -> &'static str {
        match self {
            Self::Flag => "0 or 1",
            Self::Priority => "0 (listen only), 1 (normal), 2 (high) or 3 (pre-emptive)",
            Self::Number => "a whole number from 0 to 4294967295",
            Self::Compfactor => "a finite decimal above 0, such as 1.5",
            Self::Scheme => "1 to 12 printable ASCII characters, without `;` or `\"`",
        }
    }
}

/// A Rust type that one variant of [`Value`] holds.
pub(crate) trait Typed: Sized {
    const KIND: Kind;
    fn from_value(value: Value) -> Option<Self>;
    fn into_value(self) -> Value;
}

macro_rules! typed {
    ($($type:ty => $variant:ident),+) => {$(
        impl Typed for $type {
            const KIND: Kind = Kind::$variant;

            #[inline]
            fn from_value(value: Value) -> Option<Self> {
                if let Value::$variant(inner) = value { Some(inner) } else { None }
            }

            #[inline]
            fn into_value(self) -> Value {
                Value::$variant(self)
            }
        }
    )+};
}

typed! {
    bool => Flag, Priority => Priority, u32 => Number, Compfactor => Compfactor, Scheme => Scheme
}
