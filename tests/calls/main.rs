//! Whole calls: `Session` and `Forwarder`.
#![cfg(feature = "serde")]

mod forwarding;
mod hosts;
mod offers;
#[path = "../policies/mod.rs"]
#[expect(dead_code, reason = "other tests use the rest")]
mod policies;
mod properties;
mod rules;
mod stored;
mod world;
