//! The numbers that reading and writing share.

/// RTCP counts and aligns in 32-bit words.
pub const WORD: usize = 4;

// The first byte of the header holds the version, the P bit and the subtype.
pub const VERSION: u8 = 2;
pub const VERSION_SHIFT: u32 = 6;
pub const P_BIT: u8 = 0x20;
pub const SUBTYPE_MASK: u8 = 0x1f;

/// The RTCP packet type APP.
pub const APP: u8 = 204;
pub const NAME: [u8; 4] = *b"PoC1";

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

/// What one SDES item of a message is: its id, and its name in errors.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub id: u8,
    pub name: &'static str,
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
