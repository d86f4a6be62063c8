//! The Connect message.

use std::fmt;

use super::codes::SessionType;
use super::layout::{CONNECT_ITEMS, INVITED};
use crate::rtcp::error::DecodeError;
use crate::rtcp::reader::Reader;
use crate::rtcp::text::Text;

// Places in `CONNECT_ITEMS`.
const INVITER: usize = 0;
const INVITER_NAME: usize = 1;
const SESSION_ID: usize = 2;
const GROUP_NAME: usize = 3;
const GROUP_ID: usize = 4;

// The item bits run from A at the top.
const ITEM_A: u16 = 0x8000;
const ITEM_F: u16 = 0x0400;
const RESERVED_ITEMS: u16 = 0x03ff;

// The additional indications, a to d.
const MANUAL_ANSWER_OVERRIDE: u8 = 0x80;
const DISPATCH: u8 = 0x40;
const DISPATCHER: u8 = 0x20;
const SUBGROUP: u8 = 0x10;
const RESERVED_INDICATIONS: u8 = 0x0f;

/// The call that a client's pre-established session has been connected to
/// (User Plane, 6.5.13).
///
/// ```
/// use mbcp::wire::{Connect, SessionType};
///
/// let connect = Connect::new(SessionType::PREARRANGED, "sip:s1@poc.example.com")
///     .with_inviter("sip:alice@example.com")
///     .with_group_id("sip:drivers@example.com");
/// assert_eq!(connect.inviter(), Some("sip:alice@example.com".into()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Connect<'a> {
    session_type: SessionType,
    indications: u8,
    pub(super) items: [Option<Text<'a>>; CONNECT_ITEMS.len()],
    invited: Invited<'a>,
    reserved_items: u16,
}

/// A client's part in a dispatch session.
///
/// It counts only if `+g.poc.dispatcher` was in the server's Contact header
/// when the pre-established session was set up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dispatch {
    /// Whether the role is dispatcher, as opposed to fleet member.
    pub dispatcher: bool,
    /// Whether the call is to a subgroup, as opposed to the entire group.
    pub subgroup: bool,
}

impl<'a> Connect<'a> {
    /// A Connect with the one item that it always needs, the session identity.
    pub fn new(session_type: SessionType, session_id: impl Into<Text<'a>>) -> Self {
        let empty = Self {
            session_type,
            indications: 0,
            items: Default::default(),
            invited: Invited::Given(&[]),
            reserved_items: 0,
        };
        empty.with_item(SESSION_ID, session_id.into())
    }

    /// Sets item A: the inviter's address, or an anonymous URI for privacy.
    #[must_use]
    pub fn with_inviter(self, address: impl Into<Text<'a>>) -> Self {
        self.with_item(INVITER, address.into())
    }

    /// Sets item B: the inviter's nickname.
    #[must_use]
    pub fn with_inviter_name(self, name: impl Into<Text<'a>>) -> Self {
        self.with_item(INVITER_NAME, name.into())
    }

    /// Sets item D: the group's name.
    #[must_use]
    pub fn with_group_name(self, name: impl Into<Text<'a>>) -> Self {
        self.with_item(GROUP_NAME, name.into())
    }

    /// Sets item E: the group's identity, which a prearranged or chat session needs.
    #[must_use]
    pub fn with_group_id(self, identity: impl Into<Text<'a>>) -> Self {
        self.with_item(GROUP_ID, identity.into())
    }

    /// Sets item F: the addresses of those invited to an ad hoc session.
    #[must_use]
    pub fn with_invited(self, addresses: &'a [Text<'a>]) -> Self {
        Self { invited: Invited::Given(addresses), ..self }
    }

    /// Sets whether the call overrides the client's manual answer mode.
    #[must_use]
    pub fn with_manual_answer_override(self, on: bool) -> Self {
        self.with_indication(MANUAL_ANSWER_OVERRIDE, on)
    }

    /// Makes this a dispatch session.
    #[must_use]
    pub fn with_dispatch(self, dispatch: Dispatch) -> Self {
        self.with_indication(DISPATCH, true)
            .with_indication(DISPATCHER, dispatch.dispatcher)
            .with_indication(SUBGROUP, dispatch.subgroup)
    }

    /// The kind of session.
    pub fn session_type(&self) -> SessionType {
        self.session_type
    }

    /// Item A: the inviter's address.
    pub fn inviter(&self) -> Option<Text<'a>> {
        self.items[INVITER]
    }

    /// Item B: the inviter's nickname.
    pub fn inviter_name(&self) -> Option<Text<'a>> {
        self.items[INVITER_NAME]
    }

    /// Item C: the session's identity. Only a faulty sender leaves it out.
    pub fn session_id(&self) -> Option<Text<'a>> {
        self.items[SESSION_ID]
    }

    /// Item D: the group's name.
    pub fn group_name(&self) -> Option<Text<'a>> {
        self.items[GROUP_NAME]
    }

    /// Item E: the group's identity.
    pub fn group_id(&self) -> Option<Text<'a>> {
        self.items[GROUP_ID]
    }

    /// Item F: the addresses of those invited.
    pub fn invited(&self) -> impl Iterator<Item = Text<'a>> + use<'a> {
        self.invited
    }

    /// Whether the call overrides the client's manual answer mode.
    pub fn manual_answer_override(&self) -> bool {
        self.indicates(MANUAL_ANSWER_OVERRIDE)
    }

    /// The client's part, if this is a dispatch session.
    pub fn dispatch(&self) -> Option<Dispatch> {
        self.indicates(DISPATCH).then(|| Dispatch {
            dispatcher: self.indicates(DISPATCHER),
            subgroup: self.indicates(SUBGROUP),
        })
    }

    /// The 16 bits that announce the items, reserved ones included.
    pub fn item_bits(&self) -> u16 {
        let present = self.items.iter().map(Option::is_some);
        present
            .chain([self.invited().next().is_some()])
            .enumerate()
            .filter(|&(_, present)| present)
            .fold(self.reserved_items, |bits, (place, _)| bits | ITEM_A >> place)
    }

    /// The 8 bits of additional indications, reserved ones included.
    pub fn indication_bits(&self) -> u8 {
        self.indications
    }

    pub(super) fn has_reserved_bits(&self) -> bool {
        self.reserved_items != 0 || self.indicates(RESERVED_INDICATIONS)
    }

    pub(super) fn read(body: &mut Reader<'a>) -> Result<Self, DecodeError> {
        let [high, low, session_type, indications] = body.array("the body of a Connect")?;
        let bits = u16::from_be_bytes([high, low]);
        let mut items = [None; CONNECT_ITEMS.len()];
        for (place, item) in CONNECT_ITEMS.into_iter().enumerate() {
            if bits & ITEM_A >> place != 0 {
                items[place] = Some(body.item(item)?);
            }
        }
        Ok(Self {
            session_type: SessionType::from_code(session_type),
            indications,
            items,
            invited: if bits & ITEM_F == 0 { Invited::Given(&[]) } else { Invited::read(body)? },
            reserved_items: bits & RESERVED_ITEMS,
        })
    }

    fn with_item(mut self, place: usize, text: Text<'a>) -> Self {
        self.items[place] = Some(text);
        self
    }

    fn with_indication(self, bit: u8, on: bool) -> Self {
        let indications = if on { self.indications | bit } else { self.indications & !bit };
        Self { indications, ..self }
    }

    fn indicates(&self, bit: u8) -> bool {
        self.indications & bit != 0
    }
}

/// The invited parties. Received ones stay as bytes, so that any number of them
/// can be held without allocating.
#[derive(Clone, Copy)]
enum Invited<'a> {
    Given(&'a [Text<'a>]),
    Received(Reader<'a>),
}

impl<'a> Invited<'a> {
    /// The draft gives no count, so the list runs until another id comes.
    fn read(body: &mut Reader<'a>) -> Result<Self, DecodeError> {
        let start = *body;
        body.item(INVITED)?;
        while body.peek() == Some(INVITED.id) {
            match body.item(INVITED) {
                Ok(_) => {}
                Err(_) if body.in_last_padding() => break,
                Err(error) => return Err(error),
            }
        }
        Ok(Self::Received(start))
    }
}

impl<'a> Iterator for Invited<'a> {
    type Item = Text<'a>;

    fn next(&mut self) -> Option<Text<'a>> {
        match self {
            Self::Given(addresses) => addresses.split_off_first().copied(),
            Self::Received(reader) => reader.item(INVITED).ok(),
        }
    }
}

impl PartialEq for Invited<'_> {
    fn eq(&self, other: &Self) -> bool {
        Iterator::eq(*self, *other)
    }
}

impl Eq for Invited<'_> {}

impl fmt::Debug for Invited<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(*self).finish()
    }
}
