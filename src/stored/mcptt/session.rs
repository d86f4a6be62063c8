use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::control::call::leg::Leg;
use crate::mcptt::negotiate::agreed::Agreed;
use crate::mcptt::session::endpoint::Session;
use crate::mcptt::session::stance::Stance;
use crate::stored::leg::StoredLeg;

impl Serialize for Session {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.leg.to_stored().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Session {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredLeg::<Stance, Agreed>::deserialize(deserializer)?;
        let leg = Leg::from_stored(stored.policy.policy.role(), stored);
        Ok(Self { leg: leg.map_err(de::Error::custom)? })
    }
}
