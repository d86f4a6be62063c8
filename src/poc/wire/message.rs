use super::codes::{AckReason, DenyReason, PriorityCode, RevokeReason, Subtype};
use super::connect::Connect;
use super::values::QueuePosition;
use crate::rtcp::text::Text;

/// What a packet says, with the values that have a fixed place in it.
///
/// The protocol grows by adding [`Field`](super::Field)s, which follow the
/// message and are read from the [`Packet`](super::Packet).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// A client asks for the floor. A priority and a timestamp may follow.
    Request,
    /// The server gives a client the floor. The stop-talking time follows, and
    /// the number of participants may.
    Granted,
    /// The server tells the others who has the floor. The number of
    /// participants may follow.
    Taken {
        /// Whether the client is to send an [`Ack`](Self::Ack).
        ack_requested: bool,
        /// The SSRC of the talker's media.
        talker_ssrc: u32,
        /// The talker's address (SDES CNAME).
        talker: Text<'a>,
        /// The talker's name for display (SDES NAME).
        talker_name: Option<Text<'a>>,
    },
    /// The server turns a Request down.
    Deny {
        /// Why it does.
        reason: DenyReason,
        /// The reason in words, often empty.
        phrase: Text<'a>,
    },
    /// A client gives the floor up.
    Release {
        /// The sequence number of its last RTP packet, or `None` where the
        /// packet says to ignore that number.
        last_sequence: Option<u16>,
    },
    /// The server says that nobody has the floor.
    Idle,
    /// The server takes the floor back.
    Revoke {
        /// Why it does.
        reason: RevokeReason,
        /// With [`RevokeReason::TOO_LONG`], the seconds until the client may ask
        /// again. It is 0 with the other named reasons, and as it came with an
        /// unknown one.
        retry_after: u16,
    },
    /// A client acknowledges a message.
    Ack {
        /// The subtype of that message.
        acknowledged: Subtype,
        /// The reply to a Connect. No meaning is known for other messages.
        reason: AckReason,
    },
    /// A client asks where its request stands in the queue.
    QueueStatusRequest,
    /// The server says where a request stands (User Plane, 6.5.11).
    QueueStatusResponse {
        /// The priority that the request holds. [`PriorityCode::NONE`] goes only
        /// with [`QueuePosition::NotQueued`] and picks PoC 1.0's form of it,
        /// position 0. With any other priority "not queued" is sent as 65534.
        priority: PriorityCode,
        /// Its place.
        position: QueuePosition,
    },
    /// The server ends a call on a pre-established session (User Plane, 6.5.12).
    /// A Reason header may follow.
    Disconnect,
    /// The server starts a call on a pre-established session (User Plane, 6.5.13).
    /// The number of participants and MBCP-restrict may follow.
    Connect(Connect<'a>),
    /// A subtype whose layout is not known. A receiver is to ignore it.
    Unknown {
        /// The subtype in the header.
        subtype: Subtype,
        /// All that follows the header, padding included.
        body: &'a [u8],
    },
}

impl Message<'_> {
    /// The subtype in this message's header.
    pub const fn subtype(&self) -> Subtype {
        match self {
            Self::Request => Subtype::REQUEST,
            Self::Granted => Subtype::GRANTED,
            Self::Taken { ack_requested: false, .. } => Subtype::TAKEN,
            Self::Taken { ack_requested: true, .. } => Subtype::TAKEN_ACK_REQUESTED,
            Self::Deny { .. } => Subtype::DENY,
            Self::Release { .. } => Subtype::RELEASE,
            Self::Idle => Subtype::IDLE,
            Self::Revoke { .. } => Subtype::REVOKE,
            Self::Ack { .. } => Subtype::ACK,
            Self::QueueStatusRequest => Subtype::QUEUE_STATUS_REQUEST,
            Self::QueueStatusResponse { .. } => Subtype::QUEUE_STATUS_RESPONSE,
            Self::Disconnect => Subtype::DISCONNECT,
            Self::Connect(_) => Subtype::CONNECT,
            Self::Unknown { subtype, .. } => *subtype,
        }
    }
}
