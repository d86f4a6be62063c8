//! Values as plain booleans, numbers and strings.

use std::fmt;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::control::reason::Reason;
use crate::poc::error::BuildError;
use crate::poc::fmtp::priority::Priority;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::{Compfactor, Kind, Scheme, Value};
use crate::poc::negotiate::decision::Decision;

/// A bare value does not tell a priority from another number, so it is read with its parameter.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Flag(on) => on.serialize(serializer),
            Self::Priority(priority) => priority.level().serialize(serializer),
            Self::Number(number) => number.serialize(serializer),
            Self::Compfactor(factor) => factor.get().serialize(serializer),
            Self::Scheme(scheme) => scheme.as_str().serialize(serializer),
        }
    }
}

/// A value whose parameter is not known yet.
pub(super) enum Untyped {
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
}

impl Untyped {
    pub fn for_param(self, param: Param) -> Result<Value, BuildError> {
        let value = match (param.kind(), self) {
            (Kind::Flag, Self::Bool(on)) => Some(Value::Flag(on)),
            (Kind::Priority, Self::Integer(level)) => {
                level.try_into().ok().and_then(Priority::from_level).map(Value::Priority)
            }
            (Kind::Number, Self::Integer(number)) => number.try_into().ok().map(Value::Number),
            (Kind::Compfactor, Self::Integer(whole)) => {
                Some(Value::Compfactor(Compfactor::new(whole as f64)?))
            }
            (Kind::Compfactor, Self::Float(factor)) => {
                Some(Value::Compfactor(Compfactor::new(factor)?))
            }
            (Kind::Scheme, Self::Text(name)) => Some(Value::Scheme(name.parse()?)),
            _ => None,
        };
        value.ok_or(BuildError::BadValue { param })
    }
}

impl<'de> Deserialize<'de> for Untyped {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(UntypedVisitor)
    }
}

struct UntypedVisitor;

impl Visitor<'_> for UntypedVisitor {
    type Value = Untyped;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a boolean, a number or a string")
    }

    fn visit_bool<E>(self, on: bool) -> Result<Untyped, E> {
        Ok(Untyped::Bool(on))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Untyped, E> {
        Ok(Untyped::Integer(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Untyped, E> {
        Ok(Untyped::Integer(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Untyped, E> {
        Ok(Untyped::Float(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Untyped, E> {
        Ok(Untyped::Text(text.to_owned()))
    }
}

macro_rules! stored_as_value_of {
    ($($type:ident: $param:ident),+) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Value::$type(*self).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let param = Param::$param;
                match Untyped::deserialize(deserializer)?.for_param(param) {
                    Ok(Value::$type(value)) => Ok(value),
                    _ => Err(de::Error::custom(BuildError::BadValue { param })),
                }
            }
        }
    )+};
}

stored_as_value_of!(Priority: Priority, Compfactor: Compfactor, Scheme: MbcScheme);

impl<'de> Deserialize<'de> for Decision {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Stored {
            param: Param,
            offered: Option<Untyped>,
            answered: Option<Untyped>,
            reason: Reason,
        }

        let Stored { param, offered, answered, reason } = Stored::deserialize(deserializer)?;
        let typed = |value: Option<Untyped>| {
            value.map(|value| value.for_param(param)).transpose().map_err(de::Error::custom)
        };
        Ok(Self::new(param, typed(offered)?, typed(answered)?, reason))
    }
}
