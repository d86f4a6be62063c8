//! The values of a packet, listed once for JSON, the table and the summary.

use std::fmt::Display;
use std::mem::discriminant;

use mbcp::wire::{DecodeError, Text};
use serde_json::{Value, json};

use super::hex;

/// A packet of either protocol.
pub trait Listed {
    fn header(&self) -> Header;

    /// The values of the message, then of the fields, in the packet's order.
    fn details(&self) -> Vec<Detail>;

    fn skipped_fields(&self) -> Vec<DecodeError>;
}

pub struct Header {
    /// The APP name, unless it is `PoC1`.
    pub name: Option<&'static str>,
    pub subtype: u8,
    pub message: Option<&'static str>,
    pub ssrc: u32,
}

/// One value of a packet.
pub struct Detail {
    pub key: &'static str,
    pub json: Value,
    /// For people, but not yet escaped.
    pub text: String,
    pub standing: Standing,
}

/// What sort of value a detail is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// One that a receiver acts on.
    Counts,
    /// Raw bits, of which other details give the known ones.
    Bits,
    /// A field whose id came before.
    Repeated,
    /// A field whose id has no meaning.
    Unknown,
}

/// The details of each field, of which those that came before are marked as repeated.
pub fn of_fields<F, D: IntoIterator<Item = Detail>>(
    fields: impl Iterator<Item = F>,
    describe: impl Fn(F) -> D,
) -> Vec<Detail> {
    let (mut details, mut seen) = (Vec::new(), Vec::new());
    for field in fields {
        let is_repeated = seen.contains(&discriminant(&field));
        seen.extend((!is_repeated).then(|| discriminant(&field)));
        details.extend(describe(field).into_iter().map(|detail| match detail.standing {
            Standing::Counts if is_repeated => Detail { standing: Standing::Repeated, ..detail },
            _ => detail,
        }));
    }
    details
}

pub fn unknown_field(id: u8, value: &[u8]) -> Detail {
    let Detail { json, text, .. } = raw("value", value);
    unknown(json!({ "id": id, "value": json }), format!("id {id}: {text}"))
}

/// A field that the library knows and this command does not.
pub fn unlisted_field(field: impl std::fmt::Debug) -> Detail {
    unknown(json!({ "value": format!("{field:?}") }), format!("{field:?}"))
}

pub fn detail(key: &'static str, json: impl Into<Value>, text: impl Display) -> Detail {
    Detail { key, json: json.into(), text: text.to_string(), standing: Standing::Counts }
}

pub fn bits(key: &'static str, bits: u16, text: String) -> Detail {
    Detail { standing: Standing::Bits, ..detail(key, bits, text) }
}

fn unknown(json: Value, text: String) -> Detail {
    Detail { key: "unknown_field", json, text, standing: Standing::Unknown }
}

pub fn text(key: &'static str, text: Text<'_>) -> Detail {
    let text = text.to_string();
    detail(key, text.as_str(), if text.is_empty() { "(empty)" } else { &text })
}

pub fn flag(key: &'static str, on: bool) -> Detail {
    detail(key, on, if on { "yes" } else { "no" })
}

pub fn code(key: &'static str, number: impl Into<u16>, name: Option<&str>) -> Detail {
    let number = number.into();
    detail(key, number, format!("{number} ({})", name.unwrap_or("no known meaning")))
}

pub fn raw(key: &'static str, bytes: &[u8]) -> Detail {
    let digits = hex::write(bytes);
    detail(key, digits.as_str(), if bytes.is_empty() { "(empty)" } else { &digits })
}
