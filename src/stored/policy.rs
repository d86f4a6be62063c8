//! The policy file.

use std::fmt;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::fmtp::Typed;
use crate::negotiate::Schemes;
use crate::{BuildError, Compfactor, Format, Param, Policy, Priority, Role, Scheme};

/// Lists the keys that each set one of the policy's limits, with their parameters.
macro_rules! policy_file {
    ($($key:ident: $type:ty = $param:ident,)+) => {
        #[derive(Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = "a policy")]
        struct PolicyFile {
            role: Option<Role>,
            formats: Option<Vec<Format>>,
            $(#[serde(skip_serializing_if = "Option::is_none")]
            $key: Option<$type>,)+
            #[serde(skip_serializing_if = "Option::is_none")]
            allowed_schemes: Option<Schemes>,
            #[serde(skip_serializing_if = "Option::is_none")]
            still_alive: Option<Interval>,
        }

        impl PolicyFile {
            fn set_limits(&self, policy: &mut Policy) {
                $(policy.set_limit(Param::$param, self.$key.map(Typed::into_value));)+
            }

            fn of(policy: &Policy) -> Self {
                let max_still_alive =
                    policy.limits.get(Param::StillAlive).and_then(u32::from_value);
                let accepted = Format::ALL.into_iter().filter(|&it| policy.formats[it as usize]);
                Self {
                    role: Some(policy.role),
                    formats: Some(accepted.collect()),
                    $($key: policy.limits.get(Param::$param).and_then(Typed::from_value),)+
                    allowed_schemes: Some(policy.allowed_schemes.clone())
                        .filter(|schemes| *schemes != Schemes::NONE),
                    still_alive: max_still_alive
                        .map(|max| Interval { min: policy.min_still_alive, max }),
                }
            }
        }
    };
}

policy_file! {
    multimedia: bool = Multimedia,
    mbc_scheme: Scheme = MbcScheme,
    queuing: bool = Queuing,
    max_priority: Priority = Priority,
    timestamp: bool = Timestamp,
    granted: bool = Granted,
    max_compfactor: Compfactor = Compfactor,
    max_seg_preload: u32 = SegPreload,
    max_txbufsize: u32 = Txbufsize,
    poc_sess_priority: bool = PocSessPriority,
    poc_lock: bool = PocLock,
    local_grant: bool = LocalGrant,
    imp_mb_req: bool = ImpMbReq,
    mdr_ctrl: bool = MdrCtrl,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a range such as { min = 10, max = 120 }")]
struct Interval {
    min: u32,
    max: u32,
}

impl PolicyFile {
    fn into_policy(self) -> Result<Policy, BuildError> {
        let mut policy = Policy::nothing(self.role.unwrap_or(Role::Server));
        self.set_limits(&mut policy);
        policy.allowed_schemes = self.allowed_schemes.unwrap_or(Schemes::NONE);
        let policy = policy.formats(self.formats.unwrap_or(Format::ALL.to_vec()));
        match self.still_alive {
            Some(Interval { min, max }) => policy.still_alive(min..=max),
            None => Ok(policy),
        }
    }
}

impl Serialize for Policy {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        PolicyFile::of(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Policy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        PolicyFile::deserialize(deserializer)?.into_policy().map_err(de::Error::custom)
    }
}

const ANY: &str = "any";

impl Serialize for Schemes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Any => ANY.serialize(serializer),
            Self::Only(schemes) => schemes.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Schemes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SchemesVisitor)
    }
}

struct SchemesVisitor;

impl<'de> Visitor<'de> for SchemesVisitor {
    type Value = Schemes;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a list of scheme names, or {ANY:?}")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Schemes, E> {
        if word == ANY {
            Ok(Schemes::Any)
        } else {
            Err(E::invalid_type(Unexpected::Str(word), &self))
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Schemes, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Schemes::Only)
    }
}
