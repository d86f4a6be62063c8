//! The parameters of an `a=fmtp:` line: what they are, and how they are read and written.

mod builder;
mod format;
mod grammar;
mod list;
mod names;
mod param_set;
mod priority;
mod read;
mod row;
mod table;
mod unknown;
mod value;
mod values;
mod write;

pub use builder::FmtpBuilder;
pub use format::{Format, Role};
pub(crate) use grammar::{floor_fmtp, unsigned};
pub use list::Fmtp;
pub(crate) use names::Spelling;
pub(crate) use param_set::ParamSet;
pub use priority::Priority;
pub(crate) use read::starts_with_param;
pub(crate) use row::{Rule, Scope};
pub use table::Param;
pub use unknown::UnknownParam;
#[cfg(feature = "serde")]
pub(crate) use value::Kind;
pub use value::{Compfactor, Scheme, Value};
pub(crate) use value::{Level, Typed};
pub(crate) use values::Values;
pub(crate) use write::push_number;
