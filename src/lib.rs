//! Push-to-talk floor control (OMA PoC TBCP and MBCP) in SDP.
#![forbid(unsafe_code)]

mod diagnostic;
mod error;
mod fmtp;
mod inline_vec;
mod limits;
mod negotiate;
mod scan;
mod sdp;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "testing")]
pub mod testing;
#[cfg(feature = "webrtc-sdp")]
pub mod webrtc;
pub mod wire;

pub use diagnostic::{Code, Diagnostic, Diagnostics, Excerpt, Faults, Severity};
pub use error::{BuildError, ParseError, WriteError};
pub use fmtp::{
    CompFactor, Fmtp, FmtpBuilder, Format, Param, Priority, Role, Scheme, UnknownParam, Value,
};
pub use negotiate::{
    Agreed, Answer, Change, Decision, FloorOutcome, FmtpAnswer, Forwarding, Outcome, Policy,
    Reason, Rejection,
};
pub use sdp::{Binding, Endpoint, Floor, FloorSection, Host, Sdp, Section};
