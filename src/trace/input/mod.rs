//! What the readers of captures and of logs share, and the way into both.
//!
//! ```text
//! bytes -> gzip -> kind -+- text ---- encoding -> log --------------------+-> sip -> Found
//!                        +- capture - frames -> layers -> udp, tcp, sctp -+
//! ```

mod body;
pub mod encoding;
mod error;
mod found;
pub mod gzip;
mod kind;
pub mod line;
pub mod missed;
pub mod peek;
pub mod read;
mod refusal;
pub mod sdp_text;
pub mod signs;
mod table;
pub mod text;
pub mod unread;

use std::io;

pub(crate) use crate::limits::MAX_BODY;
pub use body::{Body, Cut, WrongLength};
#[cfg(feature = "cli")]
pub use encoding::decode;
pub use error::{Error, ErrorKind};
pub use found::{Datagram, Flow, Found, Place};
pub use read::bodies;
pub use table::Table;
pub use text::Position;
pub use unread::{Flaw, Note, Tally, UnreadKind};

/// Takes what a reader finds, and stops it by returning an error.
pub type Visit<'v> = dyn FnMut(Found<'_>) -> io::Result<()> + 'v;

/// "1 frame" or "2 frames".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
