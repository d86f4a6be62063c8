use std::fmt;
use std::ops::BitOr;

/// The Floor Indicator: the kind of call and what it supports, as bits that combine with `|`.
///
/// It displays as the names of its bits, with those that have none in hexadecimal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Indicator(u16);

impl Indicator {
    /// A normal call.
    pub const NORMAL: Self = Self(0x8000);
    /// A broadcast group call.
    pub const BROADCAST: Self = Self(0x4000);
    /// A system call.
    pub const SYSTEM: Self = Self(0x2000);
    /// An emergency call.
    pub const EMERGENCY: Self = Self(0x1000);
    /// An imminent peril call.
    pub const IMMINENT_PERIL: Self = Self(0x0800);
    /// Queueing is supported.
    pub const QUEUEING: Self = Self(0x0400);
    /// There are two floors.
    pub const DUAL_FLOOR: Self = Self(0x0200);
    /// A temporary group call.
    pub const TEMPORARY_GROUP: Self = Self(0x0100);
    /// Several may talk at once.
    pub const MULTI_TALKER: Self = Self(0x0080);

    const NAMED: [(Self, &str); 9] = [
        (Self::NORMAL, "normal"),
        (Self::BROADCAST, "broadcast"),
        (Self::SYSTEM, "system"),
        (Self::EMERGENCY, "emergency"),
        (Self::IMMINENT_PERIL, "imminent peril"),
        (Self::QUEUEING, "queueing"),
        (Self::DUAL_FLOOR, "dual floor"),
        (Self::TEMPORARY_GROUP, "temporary group"),
        (Self::MULTI_TALKER, "multi-talker"),
    ];

    /// The indicator with these bits, named or not.
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    /// The 16 bits in the packet.
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// Whether every bit of `other` is set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Indicator {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Display for Indicator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut unnamed, mut separator) = (self.0, "");
        for (bit, name) in Self::NAMED.into_iter().filter(|&(bit, _)| self.contains(bit)) {
            write!(f, "{separator}{name}")?;
            (unnamed, separator) = (unnamed & !bit.0, ", ");
        }
        match (self.0, unnamed) {
            (0, _) => f.write_str("none"),
            (_, 0) => Ok(()),
            _ => write!(f, "{separator}{unnamed:#06x}"),
        }
    }
}
