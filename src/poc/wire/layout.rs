//! The numbers that reading and writing share.

use crate::rtcp::reader::Item;

pub const NAME: &str = "PoC1";

/// Set in a Release whose sequence number means nothing.
pub const IGNORE_SEQUENCE: u16 = 0x8000;

// An Acknowledgement packs a 5-bit subtype above an 11-bit reason.
pub const ACK_SUBTYPE_SHIFT: u32 = 11;
pub const ACK_REASON_MASK: u16 = 0x07ff;

/// The ids of SDES items (RFC 3550, 6.5) and of fields (User Plane, 6.5.1.2).
pub mod id {
    pub const PADDING: u8 = 0;
    pub const CNAME: u8 = 1;
    pub const NAME: u8 = 2;
    pub const PARTICIPANTS: u8 = 100;
    pub const STOP_TALKING: u8 = 101;
    pub const PRIORITY: u8 = 102;
    pub const TIMESTAMP: u8 = 103;
    pub const ALERT_MARGIN: u8 = 104;
    pub const PRIVACY: u8 = 105;
    pub const ANONYMOUS_IDENTITY: u8 = 106;
    pub const RESTRICT: u8 = 107;
    pub const MEDIA_STREAMS: u8 = 108;
    pub const RESTRICT_IN_MARCH_2007: u8 = 108;
    pub const REASON_HEADER: u8 = 109;
}

pub const TALKER: Item = Item { id: id::CNAME, name: "the talker's identity" };
pub const TALKER_NAME: Item = Item { id: id::NAME, name: "the talker's name" };

/// Items A to E of a Connect, in the order of their bits.
pub const CONNECT_ITEMS: [Item; 5] = [
    Item { id: id::CNAME, name: "the inviter's identity" },
    Item { id: id::NAME, name: "the inviter's name" },
    Item { id: id::CNAME, name: "the session identity" },
    Item { id: id::NAME, name: "the group name" },
    Item { id: id::CNAME, name: "the group identity" },
];
/// Item F of a Connect, which may repeat.
pub const INVITED: Item = Item { id: id::CNAME, name: "an invited party's identity" };
