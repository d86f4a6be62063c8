//! The `mc_` parameters of an `a=fmtp:` line, and how they are read and written.

pub(crate) mod builder;
pub(crate) mod format;
mod grammar;
pub(crate) mod list;
pub(crate) mod priority;
pub(crate) mod protocol;
pub(crate) mod row;
pub(crate) mod table;
pub(crate) mod value;
