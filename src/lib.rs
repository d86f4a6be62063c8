//! Push-to-talk floor control (OMA PoC TBCP and MBCP) in SDP.
#![forbid(unsafe_code)]

mod fmtp;
pub mod wire;

pub use fmtp::Priority;
