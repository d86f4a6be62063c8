use std::fmt;

use smallvec::SmallVec;

use super::protocol::{Parameter, Protocol};
use crate::sdp::items::{Item, items};

/// A parameter that its protocol does not define, kept byte for byte as it came.
///
/// It displays as written, with U+FFFD for bytes that are not UTF-8.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct UnknownParam(SmallVec<[u8; 32]>);

/// Why a text cannot be an unknown parameter.
pub(crate) struct BadUnknown {
    pub text: String,
    pub why: &'static str,
}

impl UnknownParam {
    pub(super) fn from_item(item: Item<'_>) -> Self {
        Self(SmallVec::from_slice(item.text))
    }

    /// Accepts text only if it is read back from an fmtp line as this one unknown parameter.
    pub(crate) fn from_text<P: Protocol>(text: &[u8]) -> Result<Self, BadUnknown> {
        let why = match P::items(text).next() {
            _ if text.contains(&b'\r') || text.contains(&b'\n') => "it holds a line end",
            Some(item) if P::Param::named(item.name).is_some() => "a registration defines its name",
            Some(item) if item.text == text => return Ok(Self::from_item(item)),
            Some(_) if items(text).all(|item| item.text == text) => "it holds a separator",
            _ => "it is empty, holds `;`, or has blanks at an end",
        };
        Err(BadUnknown { text: String::from_utf8_lossy(text).into_owned(), why })
    }

    pub(crate) fn all_from_parts<P: Protocol>(
        parts: &[(String, String)],
    ) -> Result<Vec<Self>, BadUnknown> {
        parts.iter().map(|(name, value)| Self::from_parts::<P>(name, value)).collect()
    }

    /// Accepts a name and a value of the user's only if they are plain text.
    fn from_parts<P: Protocol>(name: &str, value: &str) -> Result<Self, BadUnknown> {
        let text = format!("{name}={value}");
        let why = if name.is_empty() || name.contains(['=', ' ']) {
            "its name is empty, or holds `=` or a blank"
        } else if text.contains(|c: char| c.is_control() || c == ';' || c == '"') {
            "it holds a control character, `;` or `\"`"
        } else if value.trim() != value {
            "its value has blanks at an end"
        } else {
            return Self::from_text::<P>(text.as_bytes());
        };
        Err(BadUnknown { text, why })
    }

    /// The name, in its own letter case.
    pub fn name(&self) -> &[u8] {
        self.item().map_or(&[], |item| item.name)
    }

    /// The value without its quotes, or `None` if there is no `=`.
    pub fn value(&self) -> Option<&[u8]> {
        self.item()?.value
    }

    /// The whole `name=value`.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    fn item(&self) -> Option<Item<'_>> {
        items(&self.0).next()
    }
}

impl fmt::Display for UnknownParam {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.0))
    }
}

impl fmt::Debug for UnknownParam {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "UnknownParam(\"{}\")", self.0.escape_ascii())
    }
}
