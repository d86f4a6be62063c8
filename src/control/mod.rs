//! What the floor protocols share: roles and reasons, a list of parameters read by a table, a
//! floor's section, and the parts of answering and checking that no parameter plays a part in.
//!
//! A protocol takes part by implementing [`protocol::Protocol`].

pub(crate) mod answer_text;
pub(crate) mod call;
pub(crate) mod check;
pub(crate) mod list;
pub(crate) mod list_faults;
pub(crate) mod list_text;
pub(crate) mod macros;
pub(crate) mod name;
pub(crate) mod protocol;
pub(crate) mod reason;
pub(crate) mod rejection;
pub(crate) mod role;
pub(crate) mod section;
pub(crate) mod settled;
pub(crate) mod unknown;
