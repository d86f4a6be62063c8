//! Formats, roles, parameters and priorities from the words that people write for them.

use std::fmt::Display;

use crate::diagnostic::Quoted;

/// A text names no value of the type that it was parsed as.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text} is no {kind}; write one of: {choices}")]
pub struct UnknownName {
    text: String,
    kind: &'static str,
    choices: String,
}

impl UnknownName {
    pub(crate) fn new(
        text: &str,
        kind: &'static str,
        choices: impl IntoIterator<Item: Display>,
    ) -> Self {
        let choices: Vec<_> = choices.into_iter().map(|choice| choice.to_string()).collect();
        Self { text: Quoted::new(text.as_bytes()).to_string(), kind, choices: choices.join(", ") }
    }
}

/// The one of `all` that displays as `text`, whatever the letter case and the marks between words.
pub(crate) fn named<T: Copy + Display>(
    text: &str,
    kind: &'static str,
    all: &[T],
) -> Result<T, UnknownName> {
    let plain = |name: &str| name.trim().replace([' ', '-', '_'], "").to_ascii_lowercase();
    let found = all.iter().find(|value| plain(&value.to_string()) == plain(text));
    found.copied().ok_or_else(|| UnknownName::new(text, kind, all))
}
