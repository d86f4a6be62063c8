use std::fmt;

use crate::scan::is_word;

/// A floor-control protocol, as named on an `m=application` line.
///
/// A format that a later version adds will be negotiated only where a policy names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "UPPERCASE"))]
#[non_exhaustive]
pub enum Format {
    /// Talk Burst Control Protocol. Names start with `tb_`, and `multimedia=1` turns the PoC 2
    /// extensions on.
    #[cfg_attr(feature = "serde", serde(alias = "tbcp"))]
    Tbcp,
    /// Media Burst Control Protocol. Names start with `mb_`, and the PoC 2 extensions are on
    /// unless `multimedia=0` says otherwise.
    #[cfg_attr(feature = "serde", serde(alias = "mbcp"))]
    Mbcp,
}

impl Format {
    pub(crate) const ALL: [Self; 2] = [Self::Tbcp, Self::Mbcp];

    #[inline]
    pub(crate) fn from_token(token: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|format| is_word(token, format.name()))
    }

    #[inline]
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Tbcp => "TBCP",
            Self::Mbcp => "MBCP",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Which end of a PoC session a party is. Some parameters are valid in one direction only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Role {
    /// A PoC Client, or a server that forwards a client's offer.
    Client,
    /// A PoC Server.
    Server,
}

impl Role {
    /// The role of the other party.
    #[inline]
    #[must_use]
    pub fn peer(self) -> Self {
        match self {
            Self::Client => Self::Server,
            Self::Server => Self::Client,
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Client => "client",
            Self::Server => "server",
        })
    }
}
