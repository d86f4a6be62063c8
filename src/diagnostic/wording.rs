//! The text of a diagnostic, which is made only when someone reads it.

use std::fmt;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, LazyLock};

/// A closure that holds the facts of a fault, and words them as a message and its help.
pub(crate) trait Facts: Send + UnwindSafe + 'static {
    fn word(self) -> Text;
}

impl<F, Message: Into<String>, Help: Into<String>> Facts for F
where
    F: FnOnce() -> (Message, Help) + Send + UnwindSafe + 'static,
{
    fn word(self) -> Text {
        let (message, help) = self();
        Text { message: message.into(), help: help.into() }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Text {
    pub message: String,
    pub help: String,
}

#[derive(Clone)]
pub(super) struct Wording(Arc<dyn Deref<Target = Text> + Send + Sync + RefUnwindSafe>);

impl Wording {
    pub fn of(facts: impl Facts) -> Self {
        Self(Arc::new(LazyLock::new(|| facts.word())))
    }

    pub fn text(&self) -> &Text {
        &self.0
    }
}

impl PartialEq for Wording {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl Eq for Wording {}

impl fmt::Debug for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(f)
    }
}
