//! PoC's `Session` and `Forwarder`.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::leg::StoredLeg;
use super::text::StoredText;
use crate::control::call::leg::{Leg, read_peer};
use crate::control::role::Role;
use crate::poc::fmtp::format::Format;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::negotiate::agreed::Agreed;
use crate::poc::negotiate::policy::Policy;
use crate::poc::session::endpoint::Session;
use crate::poc::session::forwarder::Forwarder;

impl Serialize for Session {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.leg.to_stored().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Session {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredLeg::<Policy, Agreed>::deserialize(deserializer)?;
        let leg = Leg::from_stored(stored.policy.role(), stored).map_err(de::Error::custom)?;
        Ok(Self { leg })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a forwarder")]
struct StoredForwarder {
    to_client: StoredLeg<Policy, Agreed>,
    to_server: StoredLeg<Policy, Agreed>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    server_format: Option<Format>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pending: Option<Pending>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Pending {
    from: Role,
    offer: StoredText,
}

impl Serialize for Forwarder {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pending = self.pending.as_ref();
        let stored = StoredForwarder {
            to_client: self.to_client.to_stored(),
            to_server: self.to_server.to_stored(),
            server_format: self.server_format,
            pending: pending
                .map(|(from, offer)| Pending { from: *from, offer: StoredText::of(offer) }),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Forwarder {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        StoredForwarder::deserialize(deserializer)?.into_forwarder().map_err(de::Error::custom)
    }
}

impl StoredForwarder {
    fn into_forwarder(self) -> Result<Forwarder, String> {
        let leg = |key, role, stored| {
            Leg::from_stored(role, stored).map_err(|why| format!("`{key}`: {why}"))
        };
        let forwarder = Forwarder {
            to_client: leg("to_client", Role::Server, self.to_client)?,
            to_server: leg("to_server", Role::Client, self.to_server)?,
            server_format: self.server_format,
            pending: self.pending.map(|it| (it.from, it.offer.into_bytes().into())),
        };
        if let Some((_, offer)) = &forwarder.pending {
            read_peer::<Poc>(offer).map_err(|why| format!("`pending`: {why}"))?;
        }
        let from = forwarder.pending.as_ref().map(|&(from, _)| from);
        let open = (forwarder.to_server.open.is_some(), forwarder.to_client.open.is_some());
        if open != (from == Some(Role::Client), from == Some(Role::Server)) {
            return Err("`pending` does not fit the offer that is open on a leg".to_owned());
        }
        Ok(forwarder)
    }
}
