//! The parameters of an `a=fmtp:` line.

mod priority;

pub use priority::Priority;
