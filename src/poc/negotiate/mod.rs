//! Offer and answer: policies, answering, checking, forwarding, and what was agreed.

pub(crate) mod agreed;
pub(crate) mod answer;
mod answer_params;
mod capabilities;
pub(crate) mod change;
pub(crate) mod check;
mod check_bindings;
mod check_params;
pub(crate) mod decision;
pub(crate) mod floor_outcome;
pub(crate) mod fmtp_answer;
pub(crate) mod forward;
mod forward_params;
pub(crate) mod forwarded_floor;
mod later;
mod listener;
pub(crate) mod policy;
pub(crate) mod standing;
mod write;
