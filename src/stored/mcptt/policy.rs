//! A policy: the keys of a policy file's table `[mcptt]`, and a role.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::control::protocol::Store;
use crate::control::role::Role;
use crate::mcptt::fmtp::format::Format;
use crate::mcptt::fmtp::priority::Priority;
use crate::mcptt::fmtp::table::Values;
use crate::mcptt::negotiate::policy::Policy;
use crate::stored::spelled::{Named, Switch};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an MCPTT policy")]
struct StoredPolicy {
    role: Option<Named<Role>>,
    formats: Option<Vec<Named<Format>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    queueing: Option<Switch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_priority: Option<Priority>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_reception_priority: Option<Priority>,
    #[serde(skip_serializing_if = "Option::is_none")]
    granted: Option<Switch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implicit_request: Option<Switch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    no_floor_ctrl: Option<Switch>,
}

impl Serialize for Policy {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredPolicy {
            role: Some(Named(self.role)),
            formats: Some(
                Format::ALL.into_iter().filter(|&it| self.accepts(it)).map(Named).collect(),
            ),
            queueing: self.limits.queueing.map(Switch),
            max_priority: self.limits.priority,
            max_reception_priority: self.limits.reception_priority,
            granted: self.limits.granted.map(Switch),
            implicit_request: self.limits.implicit_request.map(Switch),
            no_floor_ctrl: self.limits.no_floor_ctrl.map(Switch),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Policy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredPolicy::deserialize(deserializer)?;
        let limits = Values {
            queueing: stored.queueing.map(|it| it.0),
            priority: stored.max_priority,
            reception_priority: stored.max_reception_priority,
            granted: stored.granted.map(|it| it.0),
            implicit_request: stored.implicit_request.map(|it| it.0),
            no_floor_ctrl: stored.no_floor_ctrl.map(|it| it.0),
            ..Values::default()
        };
        let mut policy = Self::nothing(stored.role.map_or(Role::Server, |role| role.0));
        limits.iter().for_each(|(param, max)| policy.limits.put(param, max));
        let formats = stored.formats.unwrap_or(Format::ALL.map(Named).to_vec());
        Ok(policy.formats(formats.into_iter().map(|format| format.0)))
    }
}
