//! Offer and answer on a control channel.

pub(crate) mod agreed;
pub(crate) mod answer;
mod answer_params;
pub(crate) mod change;
pub(crate) mod channel_outcome;
pub(crate) mod check;
mod check_params;
pub(crate) mod decision;
pub(crate) mod policy;
pub(crate) mod ssrcs;
pub(crate) mod standing;
