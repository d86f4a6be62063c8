//! The forms of the module `mcptt`.

mod params;
mod policy;
mod session;
mod value;
