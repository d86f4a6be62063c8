//! The values of a `PoC1` packet.

use mbcp::wire::{
    AlertMargin, Connect, DecodeError, Field, Message, Packet, Participants, QueuePosition,
    RevokeReason, StopTalking, Subtype,
};
use serde_json::json;

use super::details::{self, Detail, Header, Listed, bits, code, detail, flag, raw, text};
use super::time;

impl Listed for Packet<'_> {
    fn header(&self) -> Header {
        let subtype = self.message().subtype();
        Header { name: None, subtype: subtype.code(), message: subtype.name(), ssrc: self.ssrc() }
    }

    fn details(&self) -> Vec<Detail> {
        let mut details = of_message(self.message());
        details.extend(details::of_fields(self.fields(), |field| [of_field(field)]));
        details
    }

    fn skipped_fields(&self) -> Vec<DecodeError> {
        self.skipped().collect()
    }
}

fn of_message(message: Message<'_>) -> Vec<Detail> {
    let details = match message {
        Message::Taken { ack_requested, talker_ssrc, talker, talker_name } => vec![
            Some(text("talker", talker)),
            talker_name.map(|name| text("talker_name", name)),
            Some(detail("talker_ssrc", talker_ssrc, format!("{talker_ssrc:#010x}"))),
            Some(flag("ack_requested", ack_requested)),
        ],
        Message::Deny { reason, phrase } => vec![
            Some(code("reason", reason.code(), reason.name())),
            (!phrase.as_bytes().is_empty()).then(|| text("phrase", phrase)),
        ],
        Message::Release { last_sequence } => {
            let words = last_sequence.map_or("to be ignored".into(), |number| number.to_string());
            vec![Some(detail("last_sequence", last_sequence, words))]
        }
        Message::Revoke { reason, retry_after } => vec![
            Some(code("reason", reason.code(), reason.name())),
            match (reason, retry_after) {
                (RevokeReason::TOO_LONG, seconds) => {
                    Some(detail("retry_after", seconds, format!("{seconds} s")))
                }
                (_, 0) => None,
                (_, unknown) => Some(raw("after_reason", &unknown.to_be_bytes())),
            },
        ],
        Message::Ack { acknowledged, reason } => vec![
            Some(code("acknowledged", acknowledged.code(), acknowledged.name())),
            match (acknowledged, reason.code()) {
                (Subtype::CONNECT, number) => Some(code("reason", number, reason.name())),
                (_, 0) => None,
                (_, number) => Some(code("reason", number, None)),
            },
        ],
        Message::QueueStatusResponse { priority, position } => {
            let json = match position {
                QueuePosition::Ahead(ahead) => json!(ahead),
                QueuePosition::NotQueued => json!("not-queued"),
                QueuePosition::Unknown => json!("unknown"),
            };
            vec![
                Some(detail("position", json, position)),
                Some(code("queue_priority", priority.code(), priority.name())),
            ]
        }
        Message::Connect(connect) => of_connect(&connect),
        Message::Unknown { body, .. } => vec![Some(raw("body", body))],
        _ => Vec::new(),
    };
    details.into_iter().flatten().collect()
}

fn of_connect(connect: &Connect<'_>) -> Vec<Option<Detail>> {
    let session_type = connect.session_type();
    let invited: Vec<_> = connect.invited().map(|address| address.to_string()).collect();
    let dispatch = connect.dispatch();
    let (items, indications) = (connect.item_bits(), connect.indication_bits());
    vec![
        Some(code("session_type", session_type.code(), session_type.name())),
        connect.inviter().map(|item| text("inviter", item)),
        connect.inviter_name().map(|item| text("inviter_name", item)),
        connect.session_id().map(|item| text("session_id", item)),
        connect.group_name().map(|item| text("group_name", item)),
        connect.group_id().map(|item| text("group_id", item)),
        (!invited.is_empty()).then(|| detail("invited", invited.clone(), invited.join(", "))),
        Some(flag("manual_answer_override", connect.manual_answer_override())),
        Some(flag("dispatch", dispatch.is_some())),
        dispatch.map(|dispatch| flag("dispatcher", dispatch.dispatcher)),
        dispatch.map(|dispatch| flag("subgroup", dispatch.subgroup)),
        Some(bits("item_bits", items, format!("{items:#06x}"))),
        Some(bits("indication_bits", indications.into(), format!("{indications:#04x}"))),
    ]
}

fn of_field(field: Field<'_>) -> Detail {
    match field {
        Field::Participants(participants) => {
            let json = match participants {
                Participants::Unknown => json!("unknown"),
                Participants::Count(count) => json!(count),
                Participants::TooManyToCount => json!("65535-or-more"),
            };
            detail("participants", json, participants)
        }
        Field::StopTalking(time) => {
            let json = match time {
                StopTalking::Unknown => json!("unknown"),
                StopTalking::Seconds(seconds) => json!(seconds),
                StopTalking::Unlimited => json!("unlimited"),
            };
            detail("stop_talking", json, time)
        }
        Field::AlertMargin(margin) => {
            let json = match margin {
                AlertMargin::StartNotification => json!("start-notification"),
                AlertMargin::Seconds(seconds) => json!(seconds),
                AlertMargin::Unknown => json!("unknown"),
            };
            detail("alert_margin", json, margin)
        }
        Field::Timestamp(time) => {
            let utc = time::utc(time);
            let json = json!({ "utc": utc, "seconds": time.seconds, "fraction": time.fraction });
            detail("timestamp", json, utc)
        }
        Field::Priority(priority) => code("priority", priority.code(), priority.name()),
        Field::Privacy(privacy) => code("privacy", privacy.code(), privacy.name()),
        Field::Restrict(restrict) => code("restrict", restrict.code(), restrict.name()),
        Field::AnonymousIdentity(identity) => text("anonymous_identity", identity),
        Field::ReasonHeader(header) => text("reason_header", header),
        Field::MediaStreams(value) => raw("media_streams", value),
        Field::Unknown { id, value } => details::unknown_field(id, value),
        other => details::unlisted_field(other),
    }
}
