//! From a datagram to packets.

use std::iter::FusedIterator;

use super::codes::{AckReason, DenyReason, PriorityCode, RevokeReason, Subtype};
use super::connect::Connect;
use super::field::{Numbering, Received};
use super::layout::{
    ACK_REASON_MASK, ACK_SUBTYPE_SHIFT, IGNORE_SEQUENCE, NAME, TALKER, TALKER_NAME,
};
use super::message::Message;
use super::packet::Packet;
use super::values::{Quantity, QueuePosition};
use crate::rtcp::app::{App, Apps};
use crate::rtcp::error::DecodeError;
use crate::rtcp::fields::Fields;
use crate::rtcp::reader::Reader;
use crate::rtcp::text::Text;

/// Reads the `PoC1` packets of one UDP datagram, passing over other RTCP packets.
///
/// There is always at least one item, since a datagram without a `PoC1` packet
/// gives an error. Reading goes on after a faulty packet as long as its RTCP
/// header says where the next one starts.
///
/// ```
/// use mbcp::wire::{self, Message};
///
/// let datagram = b"\x85\xcc\x00\x02\xaa\xbb\xcc\xddPoC1";
/// let idle = wire::decode(datagram).next().unwrap()?;
/// assert_eq!(idle.message(), Message::Idle);
///
/// let error = wire::decode(&datagram[..10]).next().unwrap().unwrap_err();
/// assert_eq!(error.to_string(), "at offset 0: the packet is cut short: 10 of 12 bytes");
/// # Ok::<(), wire::DecodeError>(())
/// ```
pub fn decode(datagram: &[u8]) -> Packets<'_> {
    Packets { apps: Apps::named(NAME, datagram), numbering: Numbering::default() }
}

/// The packets of a datagram, from [`decode`].
#[derive(Clone, Debug)]
#[must_use = "nothing is read until this is iterated"]
pub struct Packets<'a> {
    apps: Apps<'a>,
    numbering: Numbering,
}

impl Packets<'_> {
    /// Reads fields by this numbering, for a peer known to use it.
    pub fn with_numbering(self, numbering: Numbering) -> Self {
        Self { numbering, ..self }
    }
}

impl<'a> Iterator for Packets<'a> {
    type Item = Result<Packet<'a>, DecodeError>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.apps.next()?.and_then(|app| read_packet(app, self.numbering)))
    }
}

impl FusedIterator for Packets<'_> {}

fn read_packet(mut app: App<'_>, numbering: Numbering) -> Result<Packet<'_>, DecodeError> {
    let message = read_message(Subtype::from_code(app.subtype), &mut app.body)?;
    let fields = Fields::Received(Received::after_message(app.body, numbering));
    Ok(Packet { ssrc: app.ssrc, message, fields, numbering })
}

/// Reads the fixed part of a body and leaves `body` at its fields.
fn read_message<'a>(subtype: Subtype, body: &mut Reader<'a>) -> Result<Message<'a>, DecodeError> {
    Ok(match subtype {
        Subtype::REQUEST => Message::Request,
        Subtype::GRANTED => Message::Granted,
        Subtype::TAKEN | Subtype::TAKEN_ACK_REQUESTED => Message::Taken {
            ack_requested: subtype == Subtype::TAKEN_ACK_REQUESTED,
            talker_ssrc: body.u32("the talker's SSRC")?,
            talker: body.item(TALKER)?,
            // A malformed name stays in `body`, to be skipped like any optional field.
            talker_name: body.item(TALKER_NAME).ok(),
        },
        Subtype::DENY => Message::Deny {
            reason: DenyReason::from_code(body.u8("the reason of a Deny")?),
            phrase: Text(body.counted("the phrase of a Deny")?),
        },
        Subtype::RELEASE => {
            let sequence = body.u16("the sequence number of a Release")?;
            let ignore = body.u16("the flag of a Release")? & IGNORE_SEQUENCE != 0;
            Message::Release { last_sequence: (!ignore).then_some(sequence) }
        }
        Subtype::IDLE => Message::Idle,
        Subtype::REVOKE => {
            let reason = RevokeReason::from_code(body.u16("the reason of a Revoke")?);
            let seconds = body.u16("the retry time of a Revoke")?;
            let retry_after = if reason.is_followed_by_padding() { 0 } else { seconds };
            Message::Revoke { reason, retry_after }
        }
        Subtype::ACK => {
            let [high, low, _, _] = body.array("the body of an Acknowledgement")?;
            let bits = u16::from_be_bytes([high, low]);
            Message::Ack {
                acknowledged: Subtype::from_code((bits >> ACK_SUBTYPE_SHIFT) as u8),
                reason: AckReason::from_code(bits & ACK_REASON_MASK),
            }
        }
        Subtype::QUEUE_STATUS_REQUEST => Message::QueueStatusRequest,
        Subtype::QUEUE_STATUS_RESPONSE => {
            let [priority, high, low, _] = body.array("the body of a Queue Status Response")?;
            let priority = PriorityCode::from_code(priority.into());
            let position = match priority {
                PriorityCode::NONE => QueuePosition::NotQueued,
                _ => QueuePosition::from_number(u16::from_be_bytes([high, low])),
            };
            Message::QueueStatusResponse { priority, position }
        }
        Subtype::DISCONNECT => Message::Disconnect,
        Subtype::CONNECT => Message::Connect(Connect::read(body)?),
        _ => Message::Unknown { subtype, body: body.take_rest() },
    })
}
