//! A whole MCPTT or MCVideo call, at one of its ends.

mod answering;
pub(crate) mod endpoint;
mod negotiation;
pub(crate) mod stance;
pub(crate) mod wishes;
