//! Every row of `tests/data/wire-vectors.tsv`. The rows are constructed, not captured.

use mbcp::wire::*;
use serde_json::{Map, Value, json};

use crate::{encoded, hex};

struct Row {
    id: &'static str,
    basis: &'static str,
    datagram: Vec<u8>,
    expected: Map<String, Value>,
}

fn rows() -> Vec<Row> {
    let row = |line: &'static str| {
        let cells: Vec<_> = line.split('\t').collect();
        let expected = serde_json::from_str(cells[3]).unwrap();
        Row { id: cells[0], basis: cells[1], datagram: hex(cells[2]), expected }
    };
    let rows: Vec<_> = include_str!("../data/wire-vectors.tsv").lines().skip(1).map(row).collect();
    assert_eq!(rows.len(), 88);
    rows
}

#[test]
fn every_valid_row_decodes_to_its_values_and_no_others() {
    for row in rows().into_iter().filter(|row| row.basis != "invalid") {
        let packets: Vec<_> = decode(&row.datagram).map(|packet| packet.expect(row.id)).collect();
        let mut found: Map<_, _> = packets.iter().flat_map(describe).collect();
        if let [first, second] = packets[..] {
            let [first, second] = [first, second].map(|packet| packet.message().subtype().code());
            found["subtype"] = json!(format!("{first},{second}"));
        }
        if !row.expected.contains_key("ssrc") {
            found.remove("ssrc");
        }
        assert_eq!(found, row.expected, "{}", row.id);
    }
}

#[test]
fn every_invalid_row_is_an_error_at_its_place() {
    let error = |row: Row| (row.id, decode(&row.datagram).next().unwrap().unwrap_err().to_string());
    let errors: Vec<_> =
        rows().into_iter().filter(|row| row.basis == "invalid").map(error).collect();
    let expected = [
        ("bad_length_too_long", "at offset 0: the packet is cut short: 16 of 24 bytes"),
        ("bad_cname_overrun", "at offset 18: the talker's identity is cut short: 6 of 40 bytes"),
        (
            "bad_release_no_body",
            "at offset 12: the sequence number of a Release is cut short: 0 of 2 bytes",
        ),
        ("bad_name_case", "at offset 8: no PoC1 packet: this APP packet is named \"POC1\""),
        ("bad_p_bit", "at offset 0: the P bit is set, which PoC1 forbids"),
    ];
    assert_eq!(errors, expected.map(|(id, error)| (id, error.to_owned())));
}

#[test]
fn source_rows_encode_to_the_same_bytes_unless_they_hold_what_is_passed_over() {
    let differs = |row: &Row| encoded(crate::only_packet(&row.datagram)) != row.datagram;
    let source = rows().into_iter().filter(|row| row.basis == "source");
    let different: Vec<_> = source.filter(differs).map(|row| row.id).collect();
    assert_eq!(
        different,
        [
            "taken_cname_nopad_pcount",
            "deny_nonzero_padding",
            "rr_then_request",
            "bad_priority_len1"
        ]
    );
}

/// A packet under the keys and numbers of the table.
fn describe(packet: &Packet<'_>) -> Map<String, Value> {
    let head = json!({
        "subtype": packet.message().subtype().code(),
        "ssrc": format!("{:#010x}", packet.ssrc()),
    });
    [head, describe_message(packet.message())]
        .into_iter()
        .chain(packet.fields().map(describe_field))
        .flat_map(|part| part.as_object().unwrap().clone())
        .filter(|(_, value)| !value.is_null())
        .collect()
}

fn describe_message(message: Message<'_>) -> Value {
    match message {
        Message::Taken { talker_ssrc, talker, talker_name, .. } => json!({
            "granted_ssrc": talker_ssrc, "cname": text(talker), "name": talker_name.map(text),
        }),
        Message::Deny { reason, phrase } => json!({
            "reason": reason.code(), "phrase": Some(text(phrase)).filter(|text| !text.is_empty()),
        }),
        Message::Release { last_sequence } => json!({
            "last_seq": last_sequence.unwrap_or(0), "ignore_seq": u8::from(last_sequence.is_none()),
        }),
        Message::Revoke { reason, retry_after } => json!({
            "reason": reason.code(), "retry_after": (retry_after > 0).then_some(retry_after),
        }),
        Message::Ack { acknowledged, reason } => json!({
            "acked": acknowledged.code(),
            "ack_reason": (acknowledged == Subtype::CONNECT).then_some(reason.code()),
        }),
        Message::QueueStatusResponse { priority, position } => json!({
            "queue_priority": priority.code(),
            "position": match position {
                QueuePosition::Ahead(ahead) => ahead,
                QueuePosition::NotQueued if priority == PriorityCode::NONE => 0,
                QueuePosition::NotQueued => 65534,
                QueuePosition::Unknown => 65535,
            },
        }),
        Message::Connect(connect) => json!({
            "content": format!("{:#06x}", connect.item_bits()),
            "session_type": connect.session_type().code(),
            "mao": u8::from(connect.manual_answer_override()),
            "inviter": connect.inviter().map(text),
            "inviter_name": connect.inviter_name().map(text),
            "session_id": connect.session_id().map(text),
            "group_name": connect.group_name().map(text),
            "group_id": connect.group_id().map(text),
            "invited": connect.invited().map(text).reduce(|list, next| format!("{list},{next}")),
            "dispatch": connect.dispatch().map(|_| 1),
            "dispatcher_role": connect.dispatch().map(|dispatch| u8::from(dispatch.dispatcher)),
            "subgroup": connect.dispatch().map(|dispatch| u8::from(dispatch.subgroup)),
        }),
        _ => json!({}),
    }
}

fn describe_field(field: Field<'_>) -> Value {
    // 2024-01-01 is 45,290 days after NTP's epoch.
    const NEW_YEAR: NtpTime = NtpTime { seconds: 45_290 * 86_400, fraction: 1 << 31 };
    match field {
        Field::Participants(Participants::Unknown) => json!({ "participants": 0 }),
        Field::Participants(Participants::Count(n @ 1..=65534)) => json!({ "participants": n }),
        Field::Participants(Participants::TooManyToCount) => json!({ "participants": 65535 }),
        Field::StopTalking(StopTalking::Unknown) => json!({ "t2": 0 }),
        Field::StopTalking(StopTalking::Seconds(n @ 1..=65534)) => json!({ "t2": n }),
        Field::StopTalking(StopTalking::Unlimited) => json!({ "t2": 65535 }),
        Field::Priority(priority) => json!({ "priority": priority.code() }),
        Field::Timestamp(NEW_YEAR) => json!({ "timestamp": "2024-01-01T00:00:00.5Z" }),
        Field::AlertMargin(AlertMargin::Seconds(n)) => json!({ "alert_margin": n }),
        Field::Privacy(privacy) => json!({ "privacy": privacy.code() }),
        Field::AnonymousIdentity(identity) => json!({ "anonymous_identity": text(identity) }),
        Field::Restrict(restrict) => json!({ "mbcp_restrict": restrict.code() }),
        Field::MediaStreams([high, low]) => json!({ "field108": format!("{high:02x}{low:02x}") }),
        Field::ReasonHeader(header) => json!({ "reason_header": text(header) }),
        Field::Unknown { id: 200, value: [0, 7] } => json!({}),
        other => panic!("no row holds {other:?}"),
    }
}

fn text(text: Text<'_>) -> String {
    text.to_str().unwrap().to_owned()
}
