use std::fmt;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer};

/// A value whose parameter is not known yet.
pub(super) enum Untyped {
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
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
