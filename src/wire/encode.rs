//! From a packet to bytes.

use super::error::{EncodeError, Unwritable};
use super::layout::{
    ACK_REASON_MASK, ACK_SUBTYPE_SHIFT, APP, CONNECT_ITEMS, IGNORE_SEQUENCE, INVITED, Item, NAME,
    SUBTYPE_MASK, TALKER, TALKER_NAME, VERSION, VERSION_SHIFT, WORD, id,
};
use super::values::Quantity;
use super::{
    AlertMargin, Connect, Field, Message, Numbering, Packet, PriorityCode, QueuePosition,
    SessionType, StopTalking, Subtype, Text,
};

type Outcome<T = ()> = Result<T, Unwritable>;

impl Packet<'_> {
    /// Writes the packet at the start of `buffer` and returns its length.
    ///
    /// # Errors
    ///
    /// Nothing is written if the buffer is too small, or if the packet
    /// - holds a value that the drafts forbid, such as a reserved priority or an
    ///   alert margin that is not below the stop-talking time;
    /// - lacks what its message needs: a Granted its stop-talking time, a
    ///   Connect its session identity or, for a standing group, group identity;
    /// - would be read as something else, such as a count of 0 participants;
    /// - holds text that is over 255 bytes or not UTF-8.
    ///
    /// Unknown subtypes, fields, reasons and session types are written as they are.
    pub fn encode(&self, buffer: &mut [u8]) -> Result<usize, EncodeError> {
        self.check_and_write(buffer).map_err(EncodeError)
    }

    fn check_and_write(&self, buffer: &mut [u8]) -> Outcome<usize> {
        self.check_fields_together()?;
        // A dry run finds every fault, and the length, before the buffer is touched.
        let needed = self.write(&mut [], 0)?;
        let words = needed / WORD - 1;
        let words = u16::try_from(words).map_err(|_| Unwritable::PacketTooLong(needed))?;
        if needed > buffer.len() {
            return Err(Unwritable::BufferTooSmall { needed, available: buffer.len() });
        }
        self.write(buffer, words)
    }

    fn check_fields_together(&self) -> Outcome {
        match (self.message, self.stop_talking(), self.alert_margin()) {
            (Message::Granted, None, _) => {
                Err(Unwritable::Rule("a Granted needs a stop-talking time"))
            }
            (Message::Unknown { .. }, ..) if self.fields().next().is_some() => {
                Err(Unwritable::Rule("fields cannot follow a message whose layout is unknown"))
            }
            (_, Some(StopTalking::Seconds(limit)), Some(AlertMargin::Seconds(margin)))
                if margin >= limit =>
            {
                Err(Unwritable::AlertTooEarly { margin, limit })
            }
            _ => Ok(()),
        }
    }

    fn write(&self, buffer: &mut [u8], words_after_first: u16) -> Outcome<usize> {
        let mut out = Writer { buffer, length: 0 };
        out.bytes(&[VERSION << VERSION_SHIFT | five_bits(self.message.subtype())?, APP]);
        out.u16(words_after_first);
        out.u32(self.ssrc);
        out.bytes(&NAME);
        out.message(self.message)?;
        out.align();
        self.fields().try_for_each(|field| out.field(field, self.numbering))?;
        out.align();
        Ok(out.length)
    }
}

/// Writes what fits and counts all of it, so that an empty buffer makes a dry run.
struct Writer<'b> {
    buffer: &'b mut [u8],
    length: usize,
}

impl Writer<'_> {
    fn message(&mut self, message: Message<'_>) -> Outcome {
        match message {
            Message::Request
            | Message::Granted
            | Message::Idle
            | Message::QueueStatusRequest
            | Message::Disconnect => {}
            Message::Taken { talker_ssrc, talker, talker_name, .. } => {
                self.u32(talker_ssrc);
                self.item(TALKER, talker)?;
                talker_name.map_or(Ok(()), |name| self.item(TALKER_NAME, name))?;
            }
            Message::Deny { reason, phrase } => {
                self.bytes(&[reason.code()]);
                self.text(phrase, "the phrase of a Deny")?;
            }
            Message::Release { last_sequence } => {
                self.u16(last_sequence.unwrap_or(0));
                self.u16(if last_sequence.is_some() { 0 } else { IGNORE_SEQUENCE });
            }
            Message::Revoke { reason, retry_after } => {
                if retry_after != 0 && reason.is_followed_by_padding() {
                    return refuse("the retry time", retry_after, "this reason has none");
                }
                self.u16(reason.code());
                self.u16(retry_after);
            }
            Message::Ack { acknowledged, reason } => {
                if reason.code() > ACK_REASON_MASK {
                    return refuse("the reason", reason.code(), "it has 11 bits");
                }
                self.u16(u16::from(five_bits(acknowledged)?) << ACK_SUBTYPE_SHIFT | reason.code());
            }
            Message::QueueStatusResponse {
                priority: PriorityCode::NONE,
                position: QueuePosition::NotQueued,
            } => self.bytes(&[0; WORD]),
            Message::QueueStatusResponse { priority, position } => {
                self.bytes(&[level(priority)?]);
                self.u16(number(position, "the count of clients ahead")?);
            }
            Message::Connect(connect) => self.connect(&connect)?,
            Message::Unknown { subtype, body } => {
                if subtype.name().is_some() {
                    return refuse("an unknown subtype", subtype.code().into(), "that is known");
                }
                if !body.len().is_multiple_of(WORD) {
                    return Err(Unwritable::Rule("an unknown body must be whole 32-bit words"));
                }
                self.bytes(body);
            }
        }
        Ok(())
    }

    fn connect(&mut self, connect: &Connect<'_>) -> Outcome {
        let session_type = connect.session_type();
        let standing_group = matches!(session_type, SessionType::PREARRANGED | SessionType::CHAT);
        if connect.session_id().is_none() {
            return Err(Unwritable::Rule("a Connect needs a session identity"));
        }
        if standing_group && connect.group_id().is_none() {
            return Err(Unwritable::Rule("a prearranged or chat Connect needs a group identity"));
        }
        if connect.has_reserved_bits() {
            return Err(Unwritable::Rule("the reserved bits of a Connect must be 0"));
        }
        self.u16(connect.item_bits());
        self.bytes(&[session_type.code(), connect.indication_bits()]);
        for (item, text) in CONNECT_ITEMS.into_iter().zip(connect.items) {
            text.map_or(Ok(()), |text| self.item(item, text))?;
        }
        connect.invited().try_for_each(|address| self.item(INVITED, address))
    }

    fn field(&mut self, field: Field<'_>, numbering: Numbering) -> Outcome {
        match field {
            Field::Participants(count) => {
                self.short_field(id::PARTICIPANTS, number(count, "the count of participants")?)
            }
            Field::StopTalking(time) => {
                self.short_field(id::STOP_TALKING, number(time, "the stop-talking time")?)
            }
            Field::Priority(priority) => self.short_field(id::PRIORITY, level(priority)?.into()),
            Field::Timestamp(time) => {
                let bits = u64::from(time.seconds) << 32 | u64::from(time.fraction);
                self.raw_field(id::TIMESTAMP, &bits.to_be_bytes())
            }
            Field::AlertMargin(margin) => {
                self.short_field(id::ALERT_MARGIN, number(margin, "the alert margin")?)
            }
            Field::Privacy(privacy) if privacy.name().is_none() => {
                refuse("privacy", privacy.code(), "only 0 and 1 are used")
            }
            Field::Privacy(privacy) => self.short_field(id::PRIVACY, privacy.code()),
            Field::AnonymousIdentity(text) => {
                self.item(Item { id: id::ANONYMOUS_IDENTITY, name: "the anonymous identity" }, text)
            }
            Field::Restrict(restrict) if restrict.name().is_none() => {
                refuse("MBCP-restrict", restrict.code(), "only 0 and 1 are used")
            }
            Field::Restrict(restrict) => self.short_field(numbering.restrict_id(), restrict.code()),
            Field::MediaStreams(_) if numbering == Numbering::March2007 => {
                Err(Unwritable::Rule("the March 2007 numbering has no Media-Streams field"))
            }
            Field::MediaStreams(value) => self.raw_field(id::MEDIA_STREAMS, value),
            Field::ReasonHeader(text) => {
                self.item(Item { id: id::REASON_HEADER, name: "the Reason header" }, text)
            }
            Field::Unknown { id, value } => {
                let taken = matches!(id, id::PADDING | id::CNAME | id::NAME)
                    || Field::parse(id, value, numbering) != Ok(field);
                if taken {
                    return refuse("the id of an unknown field", id.into(), "that has a meaning");
                }
                self.raw_field(id, value)
            }
        }
    }

    fn short_field(&mut self, id: u8, value: u16) -> Outcome {
        self.raw_field(id, &value.to_be_bytes())
    }

    fn raw_field(&mut self, id: u8, value: &[u8]) -> Outcome {
        self.bytes(&[id]);
        self.counted(value, "the value of a field")
    }

    fn item(&mut self, item: Item, text: Text<'_>) -> Outcome {
        self.bytes(&[item.id]);
        self.text(text, item.name)
    }

    fn text(&mut self, text: Text<'_>, what: &'static str) -> Outcome {
        let text = text.to_str().ok_or(Unwritable::NotUtf8(what))?;
        self.counted(text.as_bytes(), what)
    }

    fn counted(&mut self, value: &[u8], what: &'static str) -> Outcome {
        let length = value.len();
        self.bytes(&[u8::try_from(length).map_err(|_| Unwritable::ValueTooLong { what, length })?]);
        self.bytes(value);
        Ok(())
    }

    fn align(&mut self) {
        let padding = self.length.next_multiple_of(WORD) - self.length;
        self.bytes(&[id::PADDING; WORD][..padding]);
    }

    fn u16(&mut self, value: u16) {
        self.bytes(&value.to_be_bytes());
    }

    fn u32(&mut self, value: u32) {
        self.bytes(&value.to_be_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        let end = self.length + bytes.len();
        if let Some(place) = self.buffer.get_mut(self.length..end) {
            place.copy_from_slice(bytes);
        }
        self.length = end;
    }
}

fn five_bits(subtype: Subtype) -> Outcome<u8> {
    match subtype.code() {
        code @ ..=SUBTYPE_MASK => Ok(code),
        code => refuse("a subtype", code.into(), "it has 5 bits"),
    }
}

fn level(priority: PriorityCode) -> Outcome<u8> {
    match priority.to_priority() {
        Some(priority) => Ok(priority.level()),
        None => refuse("the priority", priority.code(), "a request has 1, 2 or 3"),
    }
}

fn number(quantity: impl Quantity, what: &'static str) -> Outcome<u16> {
    if !quantity.reads_back() {
        return refuse(what, quantity.number(), "that number has a meaning of its own");
    }
    Ok(quantity.number())
}

fn refuse<T>(what: &'static str, number: u16, why: &'static str) -> Outcome<T> {
    Err(Unwritable::Number { what, number, why })
}
