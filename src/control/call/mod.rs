//! A whole call, whatever its floor protocol.
//!
//! [`state::Call`] is what holds after each exchange, as either party or an observer sees it.
//! [`leg::Leg`] is one party: it adds policies, the open offer, and the writing of bodies. A
//! protocol takes part by implementing [`negotiation::Negotiation`].

mod answering;
pub(crate) mod change;
mod compose;
pub(crate) mod error;
pub(crate) mod leg;
pub(crate) mod live_floor;
pub(crate) mod macros;
pub(crate) mod negotiation;
mod offering;
pub(crate) mod plan;
pub(crate) mod policies;
mod refreshing;
pub(crate) mod report;
pub(crate) mod state;
