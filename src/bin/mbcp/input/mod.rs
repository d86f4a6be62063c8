//! Finds SDP, SIP messages and floor packets in what people have saved.
//!
//! ```text
//! bytes -> gzip -> kind -+- text ---- encoding -> log --------------------+-> sip -> Event
//!                        +- capture - frames -> layers -> udp, tcp, sctp -+
//! ```
//!
//! Only `file` opens anything. The fuzz targets include this module by path, so it uses nothing
//! else of the binary.

mod body;
mod capture;
mod encoding;
mod error;
mod event;
mod file;
mod gzip;
mod kind;
mod line;
mod log;
mod missed;
mod peek;
pub mod read;
mod refusal;
mod sdp_text;
mod signs;
pub mod sip;
mod table;
mod text;
mod unread;

use std::io;

pub use body::{Body, Cut, Notice};
pub use encoding::decode;
pub use error::Error;
pub use event::{Datagram, Event, Flow, Place};
pub use file::{Source, each_body, one_body, text};
pub use table::Table;
pub use text::Position;
pub use unread::{Flaw, Tally, Unread, UnreadKind};

/// The most that the library reads as one body. A longer one is handed over for it to refuse.
const MAX_BODY: usize = 1 << 20;

/// Takes what a reader finds, and stops it by returning an error.
type Visit<'v> = dyn FnMut(Event<'_>) -> io::Result<()> + 'v;

/// "1 frame" or "2 frames".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
