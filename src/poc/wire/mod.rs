//! The floor-control packets: RTCP APP packets named `PoC1`.
//!
//! A [`Packet`] is the sender's SSRC, a [`Message`] and any number of
//! [`Field`]s. [`decode`] borrows from the datagram, [`Packet::encode`] writes
//! into the caller's buffer, and neither allocates. [`Packet::check`] holds a
//! packet against what the SDP [agreed](crate::Agreed).
//!
//! ```
//! use mbcp::wire::{self, Field, Message, Packet, StopTalking};
//!
//! let fields = [Field::StopTalking(StopTalking::Seconds(30))];
//! let granted = Packet::new(0xaabb_ccdd, Message::Granted, &fields);
//! let mut buffer = [0; 64];
//! let length = granted.encode(&mut buffer)?;
//!
//! for packet in wire::decode(&buffer[..length]) {
//!     let packet = packet?;
//!     assert_eq!(packet.message(), Message::Granted);
//!     assert_eq!(packet.stop_talking(), Some(StopTalking::Seconds(30)));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The header, the fields, Connect, Disconnect and Queue Status Response follow
//! drafts of the OMA PoC 2 User Plane, whose clauses are cited here. The other
//! messages follow Wireshark's reading of PoC 1.0. There is no floor state
//! machine: nothing here knows whose turn it is.

mod agreement;
mod codes;
mod connect;
mod decode;
mod encode;
mod field;
mod layout;
mod message;
mod packet;
mod values;

pub use crate::rtcp::error::{DecodeError, DecodeErrorKind, EncodeError};
pub use crate::rtcp::text::Text;
pub use agreement::NotAllowed;
pub use codes::{
    AckReason, DenyReason, PriorityCode, Privacy, Restrict, RevokeReason, SessionType, Subtype,
};
pub use connect::{Connect, Dispatch};
pub use decode::{Packets, decode};
pub use field::{Field, Numbering};
pub use message::Message;
pub use packet::Packet;
pub use values::{AlertMargin, NtpTime, Participants, QueuePosition, StopTalking};
