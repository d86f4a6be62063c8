//! Offer and answer, through the library's public API.

mod answering;
mod borrowing;
mod building;
mod checking;
mod forwarding;
mod generate;
mod later_offers;
mod limits;
mod lines;
mod listeners;
mod mbcp_registration;
mod parameter_tables;
#[path = "../policies/mod.rs"]
mod policies;
mod properties;
mod reading;
mod sessions;
#[path = "../snapshot/mod.rs"]
mod snapshot;
mod snapshots;
mod statements;
mod support;
#[cfg(feature = "serde")]
#[path = "../snapshot/table.rs"]
mod table;
mod tbcp_registration;
mod transport;
mod whole_answers;
