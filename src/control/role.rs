use std::fmt;
use std::str::FromStr;

use super::name::{UnknownName, named};

/// Which end of a call a party is. Some parameters are valid in one direction only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Role {
    /// A client, or a server that forwards a client's offer.
    Client,
    /// A server.
    Server,
}

impl Role {
    /// The role of the other party.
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

/// Reads `client` or `server`, in any letter case.
impl FromStr for Role {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        named(text, "role", &[Self::Client, Self::Server])
    }
}
