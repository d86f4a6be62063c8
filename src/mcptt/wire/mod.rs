//! MCPTT's floor-control packets: RTCP APP packets named `MCPT` (TS 24.380, clause 8).
//!
//! A [`Packet`] is the sender's SSRC, a [`Message`] and any number of [`Field`]s. Neither
//! [`decode`] nor [`Packet::encode`] allocates. [`Packet::check`] holds a packet against what the
//! SDP [agreed](super::Agreed).
//!
//! ```
//! use mbcp::mcptt::wire::{self, Field, Indicator, Message, Packet};
//!
//! let fields = [Field::Duration(30), Field::Indicator(Indicator::EMERGENCY | Indicator::QUEUEING)];
//! let granted = Packet::new(7, Message::Granted, &fields).with_ack_requested(true);
//! let mut buffer = [0; 64];
//! let length = granted.encode(&mut buffer)?;
//!
//! let received = wire::decode(&buffer[..length]).next().unwrap()?;
//! assert_eq!((received.duration(), received.ack_requested()), (Some(30), true));
//! assert_eq!(received.indicator().unwrap().to_string(), "emergency, queueing");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The framing follows the standard's text. The layouts of messages and fields follow open
//! implementations and Wireshark. No field is required, since releases differ.

mod agreement;
mod codes;
mod decode;
mod encode;
mod field;
mod indicator;
mod layout;
mod message;
mod packet;
mod track_info;

pub use crate::rtcp::error::{DecodeError, DecodeErrorKind, EncodeError};
pub use crate::rtcp::text::Text;
pub use agreement::NotAllowed;
pub use codes::{DenyReason, Permission, RevokeReason, Source, Subtype};
pub use decode::{Packets, decode, may_be_encrypted, undecoded_names};
pub use field::{Field, QueueInfo, QueuePosition, RejectCause};
pub use indicator::Indicator;
pub use message::Message;
pub use packet::Packet;
pub use track_info::TrackInfo;
