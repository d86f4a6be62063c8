//! Offer and answer: policies, answering, checking, forwarding, and what was agreed.

mod agreed;
mod answer;
mod answer_params;
mod answer_text;
mod capabilities;
mod change;
mod check;
mod check_params;
mod decision;
mod floor_outcome;
mod forward;
mod forwarded_floor;
mod policy;
mod standing;
mod terms;

pub use agreed::Agreed;
pub use answer::{Answer, FmtpAnswer};
pub use change::Change;
pub use check::Outcome;
pub use decision::{Decision, Reason};
pub use floor_outcome::{FloorOutcome, Rejection};
pub use forward::Forwarding;
pub use forwarded_floor::ForwardedFloor;
pub use policy::Policy;
#[cfg(feature = "serde")]
pub(crate) use policy::Schemes;
