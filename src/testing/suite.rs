use std::fmt;

use super::cases::{self, Case};
use crate::control::role::Role;
use crate::poc::floor::sdp::Sdp;
use crate::poc::fmtp::format::Format;

/// The offers of a conformance run that have a floor of one format. It displays as that format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Suite {
    /// PoC's `TBCP`.
    Tbcp,
    /// PoC's `MBCP`.
    Mbcp,
}

impl Suite {
    /// Every suite.
    pub const ALL: &[Self] = &[Self::Tbcp, Self::Mbcp];

    /// The format, as an `m=` line has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tbcp => "TBCP",
            Self::Mbcp => "MBCP",
        }
    }

    pub(super) fn cases(
        suites: &[Self],
        offerer: Role,
        strict: bool,
    ) -> impl Iterator<Item = Case> {
        let all = cases::all(offerer).into_iter().chain(cases::strict().filter(move |_| strict));
        all.filter(|(_, offer)| suites.iter().any(|suite| suite.has(offer)))
    }

    fn has(self, offer: &str) -> bool {
        let format = match self {
            Self::Tbcp => Format::Tbcp,
            Self::Mbcp => Format::Mbcp,
        };
        Sdp::parse(offer).is_ok_and(|offer| {
            offer.floors().iter().flat_map(|floor| floor.formats()).any(|it| it.format() == format)
        })
    }
}

impl fmt::Display for Suite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
