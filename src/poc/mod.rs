//! OMA PoC: the formats TBCP and MBCP.

pub(crate) mod error;
pub(crate) mod floor;
pub(crate) mod fmtp;
pub(crate) mod negotiate;
pub(crate) mod session;
pub mod wire;
