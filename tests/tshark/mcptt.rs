//! Wireshark reads our encoding of the ten `MCPT` messages and of fields 0 to 14.

use std::collections::{BTreeMap, BTreeSet};

use mbcp::mcptt::wire::*;

use crate::dissect;

/// A field, its id, and what tshark should find in it.
type Part = (Field<'static>, u8, &'static [(&'static str, &'static str)]);

fn cause(code: u16, phrase: &'static str) -> Field<'static> {
    Field::RejectCause(RejectCause { code, phrase: phrase.into() })
}

fn queued(position: QueuePosition, priority: u8) -> Field<'static> {
    Field::QueueInfo(QueueInfo { position, priority })
}

/// Each message with its subtype on the wire. Between them, the texts need every padding.
fn cases() -> Vec<(Message<'static>, u8, Vec<Part>)> {
    let priority: Part = (Field::Priority(200), 0, &[("priority", "200")]);
    let user: Part = (Field::UserId("sip:a@x.org".into()), 6, &[("user_id", "sip:a@x.org")]);
    let indicator = Field::Indicator(Indicator::EMERGENCY | Indicator::QUEUEING);
    let indicator: Part = (indicator, 13, &[("floor_ind", "5120")]);
    let ssrc: Part = (Field::Ssrc(0x1122_3344), 14, &[("rtcp", "287454020")]);
    let sequence: Part = (Field::SequenceNumber(513), 8, &[("msg_seq_num", "513")]);
    let track: Part = (
        Field::TrackInfo(TrackInfo::new(true, "dispatcher".into(), &[7, 65_536])),
        11,
        &[
            ("queueing_cap", "1"),
            ("part_type_len", "10"),
            ("participant_type", "dispatcher"),
            ("floor_participant_ref", "7,65536"),
        ],
    );
    let granted: Vec<Part> = vec![
        (Field::Duration(300), 1, &[("duration", "300")]),
        ssrc,
        (Field::QueueSize(2), 7, &[("queue_size", "2")]),
        (Field::QueuedUserId("sip:bo@x.org".into()), 9, &[("queued_user_id", "sip:bo@x.org")]),
        (queued(QueuePosition::At(3), 9), 3, &[("queue_pos_inf", "3"), ("queue_pri_lev", "9")]),
    ];
    let taken: Vec<Part> = vec![
        (Field::GrantedParty("sip:cyd@x.org".into()), 4, &[("granted_partys_id", "sip:cyd@x.org")]),
        (Field::Permission(Permission::GIVEN), 5, &[("perm_to_req_floor", "1")]),
        (Field::UserId("sip:dina@x.org".into()), 6, &[("user_id", "sip:dina@x.org")]),
        sequence,
    ];
    let denied: Part = (
        cause(DenyReason::QUEUE_FULL.code(), "Full!"),
        2,
        &[("rej_cause.floor_deny", "7"), ("rej_phrase", "Full!")],
    );
    let revoked: Part =
        (cause(RevokeReason::PREEMPTED.code(), ""), 2, &[("rej_cause.floor_revoke", "4")]);
    let not_queued: Part = (
        queued(QueuePosition::NotQueued, 0),
        3,
        &[("queue_pos_inf", "254"), ("queue_pri_lev", "0")],
    );
    let ack: Vec<Part> = vec![
        (Field::Source(Source::CONTROLLING_FUNCTION), 10, &[("source", "2")]),
        (Field::MessageType(Subtype::RELEASE), 12, &[("msg_type", "4")]),
    ];
    vec![
        (Message::Request, 0, vec![priority, user, track, indicator]),
        (Message::Granted, 1, granted.clone()),
        (Message::Granted, 17, granted),
        (Message::Taken, 18, taken),
        (Message::Deny, 3, vec![denied, indicator]),
        (Message::Release, 20, vec![user]),
        (Message::Idle, 5, vec![sequence, indicator]),
        (Message::Revoke, 6, vec![revoked, indicator]),
        (Message::QueuePositionRequest, 8, vec![]),
        (Message::QueuePositionInfo, 25, vec![not_queued, ssrc]),
        (Message::Ack, 10, ack),
    ]
}

#[test]
fn tshark_reads_every_message_and_field_to_the_same_values() {
    let cases = cases();
    let ids = cases.iter().flat_map(|(.., parts)| parts).map(|&(_, id, _)| id);
    assert_eq!(ids.collect::<BTreeSet<_>>(), (0..=14).collect());
    assert_eq!(cases.iter().map(|case| case.1 & 0xf).collect::<BTreeSet<_>>().len(), 10);

    let frames = dissect(&cases, |(message, subtype, parts), buffer| {
        let fields: Vec<_> = parts.iter().map(|&(field, ..)| field).collect();
        Packet::new(7, *message, &fields).with_ack_requested(*subtype >= 16).encode(buffer)
    });
    assert_eq!(frames.len(), cases.len());
    for ((message, subtype, parts), frame) in cases.iter().zip(frames) {
        let about = format!("{message:?} was read as {frame:#?}");
        assert_eq!(frame["rtcp.app.name"], "MCPT", "{about}");
        assert_eq!(frame["rtcp.app.subtype"], subtype.to_string(), "{about}");
        assert_eq!(frame["rtcp.length_check"], "1", "{about}");
        assert!(!frame.keys().any(|key| key.starts_with("_ws.")), "a complaint: {about}");

        let mut found: BTreeMap<_, _> = frame
            .iter()
            .filter_map(|(key, value)| Some((key.split_once(".mcptt.")?.1, value.as_str())))
            .collect();
        let ids: Vec<_> = parts.iter().map(|(_, id, _)| id.to_string()).collect();
        assert_eq!(found.remove("fld_id").unwrap_or(""), ids.join(","), "{about}");
        found.remove("fld_len");
        let expected = parts.iter().flat_map(|(.., values)| values.iter().copied());
        assert_eq!(found, expected.collect(), "{about}");
    }
}
