use std::fmt;

use super::Param;
use super::grammar::{self, Item};
use crate::BuildError;

/// A parameter that neither registration defines, kept byte for byte as it came.
///
/// It displays as written, with U+FFFD for bytes that are not UTF-8.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct UnknownParam(Box<[u8]>);

impl UnknownParam {
    pub(super) fn from_item_text(text: &[u8]) -> Self {
        Self(text.into())
    }

    /// Accepts text only if it is read back from an fmtp line as this one unknown parameter.
    pub(crate) fn from_text(text: &[u8]) -> Result<Self, BuildError> {
        let why = match grammar::items(text).next() {
            _ if text.contains(&b'\r') || text.contains(&b'\n') => "it holds a line end",
            Some(item) if Param::named(item.name).is_some() => "a registration defines its name",
            Some(item) if item.text == text => return Ok(Self::from_item_text(text)),
            _ => "it is empty, holds `;`, or has blanks at an end",
        };
        Err(BuildError::BadUnknown { text: String::from_utf8_lossy(text).into_owned(), why })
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
        grammar::items(&self.0).next()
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
