//! The forms of the module `mcptt`.

mod params;
pub(super) mod policy;
mod session;
mod value;
