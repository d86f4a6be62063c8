//! A whole PoC call: at one of its ends, or at a server that joins two legs.

mod answering;
pub(crate) mod endpoint;
pub(crate) mod forwarder;
mod negotiation;
mod offer_params;
pub(crate) mod wishes;
