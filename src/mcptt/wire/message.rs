use super::codes::Subtype;

/// What a packet says. All of its values are [`Field`](super::Field)s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message<'a> {
    /// A participant asks for the floor.
    Request,
    /// The server gives a participant the floor.
    Granted,
    /// The server tells the others who has the floor.
    Taken,
    /// The server turns a request down.
    Deny,
    /// A participant gives the floor up.
    Release,
    /// The server says that nobody has the floor.
    Idle,
    /// The server takes the floor back.
    Revoke,
    /// A participant asks where its request stands in the queue.
    QueuePositionRequest,
    /// The server says where a request stands.
    QueuePositionInfo,
    /// The reply to a message that asked for one.
    Ack,
    /// Any other subtype, such as those of later releases.
    Unknown {
        /// The subtype in the header.
        subtype: Subtype,
        /// All that follows the header, as it came.
        body: &'a [u8],
    },
}

impl Message<'_> {
    /// The subtype in this message's header.
    pub const fn subtype(&self) -> Subtype {
        match self {
            Self::Request => Subtype::REQUEST,
            Self::Granted => Subtype::GRANTED,
            Self::Taken => Subtype::TAKEN,
            Self::Deny => Subtype::DENY,
            Self::Release => Subtype::RELEASE,
            Self::Idle => Subtype::IDLE,
            Self::Revoke => Subtype::REVOKE,
            Self::QueuePositionRequest => Subtype::QUEUE_POSITION_REQUEST,
            Self::QueuePositionInfo => Subtype::QUEUE_POSITION_INFO,
            Self::Ack => Subtype::ACK,
            Self::Unknown { subtype, .. } => *subtype,
        }
    }

    pub(super) fn known(subtype: Subtype) -> Option<Self> {
        use Message::*;
        [
            Request,
            Granted,
            Taken,
            Deny,
            Release,
            Idle,
            Revoke,
            QueuePositionRequest,
            QueuePositionInfo,
            Ack,
        ]
        .into_iter()
        .find(|message| message.subtype() == subtype)
    }

    pub(super) fn may_request_ack(&self) -> bool {
        !matches!(self, Self::Request | Self::Revoke | Self::QueuePositionRequest | Self::Ack)
    }
}
