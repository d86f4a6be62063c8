//! The framing of RTCP APP packets (RFC 3550, section 6.7), whatever their name.

pub(crate) mod app;
pub(crate) mod codes;
pub(crate) mod error;
pub(crate) mod fields;
pub(crate) mod reader;
pub(crate) mod text;
pub(crate) mod writer;
