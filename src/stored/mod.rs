//! The serde forms that are not derived. Reading one validates it as the builders do.
//!
//! What a released version wrote must open in every later one: add keys, but never rename them.

mod diagnostic;
mod params;
mod policy;
mod value;
