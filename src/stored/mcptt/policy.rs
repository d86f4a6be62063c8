//! A policy: the keys of a policy file's table `[mcptt]`, and a role.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::control::protocol::Store;
use crate::control::role::Role;
use crate::mcptt::fmtp::format::Format;
use crate::mcptt::fmtp::priority::Priority;
use crate::mcptt::fmtp::table::Values;
use crate::mcptt::negotiate::policy::Policy;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an MCPTT policy")]
struct StoredPolicy {
    role: Option<Role>,
    formats: Option<Vec<Format>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    queueing: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_priority: Option<Priority>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_reception_priority: Option<Priority>,
    #[serde(skip_serializing_if = "Option::is_none")]
    granted: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implicit_request: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    no_floor_ctrl: Option<bool>,
}

impl Serialize for Policy {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredPolicy {
            role: Some(self.role),
            formats: Some(Format::ALL.into_iter().filter(|&it| self.accepts(it)).collect()),
            queueing: self.limits.queueing,
            max_priority: self.limits.priority,
            max_reception_priority: self.limits.reception_priority,
            granted: self.limits.granted,
            implicit_request: self.limits.implicit_request,
            no_floor_ctrl: self.limits.no_floor_ctrl,
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Policy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredPolicy::deserialize(deserializer)?;
        let limits = Values {
            queueing: stored.queueing,
            priority: stored.max_priority,
            reception_priority: stored.max_reception_priority,
            granted: stored.granted,
            implicit_request: stored.implicit_request,
            no_floor_ctrl: stored.no_floor_ctrl,
            ..Values::default()
        };
        let mut policy = Self::nothing(stored.role.unwrap_or(Role::Server));
        limits.iter().for_each(|(param, max)| policy.limits.put(param, max));
        Ok(policy.formats(stored.formats.unwrap_or(Format::ALL.to_vec())))
    }
}
