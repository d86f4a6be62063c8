//! Wireshark reads our encoding of all 13 subtypes to the values that went in.
//!
//! Wireshark knows PoC 1.0, so nothing that PoC 2 added is sent here.

use std::collections::{BTreeMap, BTreeSet};

use mbcp::wire::*;

use crate::dissect;

const SSRC: u32 = 0xaabb_ccdd;

/// A packet, and all that tshark should find in it under `rtcp.app.poc1.`.
struct Case {
    packet: Packet<'static>,
    expected: &'static [(&'static str, &'static str)],
}

fn case(
    message: Message<'static>,
    fields: &'static [Field<'static>],
    expected: &'static [(&'static str, &'static str)],
) -> Case {
    Case { packet: Packet::new(SSRC, message, fields), expected }
}

fn cases() -> Vec<Case> {
    let taken = |ack_requested| Message::Taken {
        ack_requested,
        talker_ssrc: 287_454_020,
        talker: "sip:alice@example.com".into(),
        talker_name: Some("Alice".into()),
    };
    let connect = Connect::new(SessionType::PREARRANGED, "sip:s1@poc.example.com")
        .with_inviter("sip:alice@example.com")
        .with_inviter_name("Alice")
        .with_group_name("Team")
        .with_group_id("sip:team@example.com")
        .with_manual_answer_override(true);
    let queued = |priority, position| Message::QueueStatusResponse { priority, position };
    vec![
        case(
            Message::Request,
            &[
                Field::Priority(PriorityCode::HIGH),
                Field::Timestamp(NtpTime { seconds: 3_913_056_000, fraction: 1 << 31 }),
            ],
            &[("priority", "2"), ("request.ts", "Jan  1, 2024 00:00:00.500000000 UTC")],
        ),
        case(
            Message::Granted,
            &[
                Field::StopTalking(StopTalking::Seconds(30)),
                Field::Participants(Participants::Count(5)),
            ],
            &[("stt", "30"), ("participants", "5")],
        ),
        case(
            Message::Granted,
            &[
                Field::StopTalking(StopTalking::Unlimited),
                Field::Participants(Participants::Unknown),
            ],
            &[("stt", "65535"), ("participants", "0")],
        ),
        case(
            taken(false),
            &[Field::Participants(Participants::Count(3))],
            &[
                ("ssrc.granted", "287454020"),
                ("sip.uri", "sip:alice@example.com"),
                ("disp.name", "Alice"),
                ("participants", "3"),
            ],
        ),
        case(
            taken(true),
            &[],
            &[
                ("ssrc.granted", "287454020"),
                ("sip.uri", "sip:alice@example.com"),
                ("disp.name", "Alice"),
            ],
        ),
        case(
            Message::Deny { reason: DenyReason::LISTEN_ONLY, phrase: "Listen only".into() },
            &[],
            &[("reason.code", "5"), ("reason.phrase", "Listen only")],
        ),
        case(
            Message::Release { last_sequence: Some(4660) },
            &[],
            &[("last.pkt.seq.no", "4660"), ("ignore.seq.no", "0x0000")],
        ),
        case(
            Message::Release { last_sequence: None },
            &[],
            &[("last.pkt.seq.no", "0"), ("ignore.seq.no", "0x0001")],
        ),
        case(Message::Idle, &[], &[]),
        case(
            Message::Revoke { reason: RevokeReason::TOO_LONG, retry_after: 10 },
            &[],
            &[("reason.code", "2"), ("new.time.request", "10")],
        ),
        case(
            Message::Ack { acknowledged: Subtype::CONNECT, reason: AckReason::BUSY },
            &[],
            &[("ack.subtype", "15"), ("ack.reason.code", "1")],
        ),
        case(Message::QueueStatusRequest, &[], &[]),
        case(
            queued(PriorityCode::PREEMPTIVE, QueuePosition::Ahead(258)),
            &[],
            &[("qsresp.priority", "3"), ("qsresp.position", "258")],
        ),
        case(
            queued(PriorityCode::NONE, QueuePosition::NotQueued),
            &[],
            &[("qsresp.priority", "0"), ("qsresp.position", "0")],
        ),
        case(Message::Disconnect, &[], &[]),
        case(
            Message::Connect(connect),
            &[],
            &[
                ("conn.content.a.id", "1"),
                ("conn.content.a.dn", "1"),
                ("conn.content.sess.id", "1"),
                ("conn.content.grp.dn", "1"),
                ("conn.content.grp.id", "1"),
                ("conn.session.type", "3"),
                ("conn.add.ind.mao", "1"),
                ("conn.sdes.a.id", "sip:alice@example.com"),
                ("conn.sdes.a.dn", "Alice"),
                ("conn.sdes.sess.id", "sip:s1@poc.example.com"),
                ("conn.sdes.grp.dn", "Team"),
                ("conn.sdes.grp.id", "sip:team@example.com"),
            ],
        ),
    ]
}

#[test]
fn tshark_reads_every_subtype_to_the_same_values() {
    let cases = cases();
    let subtype = |case: &Case| case.packet.message().subtype().code();
    assert_eq!(cases.iter().map(subtype).collect::<BTreeSet<_>>().len(), 13);

    let frames = dissect(&cases, |case, buffer| case.packet.encode(buffer));
    assert_eq!(frames.len(), cases.len());
    for (case, frame) in cases.iter().zip(frames) {
        let about = format!("{:?} was read as {frame:#?}", case.packet);
        assert_eq!(frame["rtcp.app.subtype"], subtype(case).to_string(), "{about}");
        assert_eq!(frame["rtcp.ssrc.identifier"], "0xaabbccdd", "{about}");
        assert_eq!(frame["rtcp.length_check"], "1", "{about}");
        assert!(!frame.keys().any(|key| key.starts_with("_ws.")), "a complaint: {about}");

        let found: BTreeMap<_, _> = frame
            .iter()
            .filter_map(|(key, value)| Some((key.strip_prefix("rtcp.app.poc1.")?, value.as_str())))
            .collect();
        assert_eq!(found, case.expected.iter().copied().collect(), "{about}");
    }
}
