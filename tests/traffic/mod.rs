//! Writes SIP calls and captures for the tests and the benchmark.
//!
//! The bytes are laid out here, and not by the crates that `mbcp` reads them with.

// Each test crate uses another part of this.
#![allow(dead_code)]

pub mod capture;
pub mod net;
pub mod run;
pub mod sip;
