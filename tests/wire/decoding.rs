//! What the vectors leave out: special values, unknown data and faults.

use mbcp::Priority;
use mbcp::wire::*;

use crate::{datagram, hex, only_packet};

/// The kind and the text of the one error that a datagram gives.
#[track_caller]
fn error(datagram: &[u8]) -> (DecodeErrorKind, String) {
    match &decode(datagram).collect::<Vec<_>>()[..] {
        [Err(error)] => (error.kind(), error.to_string()),
        other => panic!("expected one error, found {other:?}"),
    }
}

fn skipped(packet: Packet<'_>) -> Vec<String> {
    packet.skipped().map(|error| error.to_string()).collect()
}

fn connect(datagram: &[u8]) -> Connect<'_> {
    let Message::Connect(connect) = only_packet(datagram).message() else { panic!("no Connect") };
    connect
}

#[test]
fn zero_is_unknown_in_fields_100_and_101_but_not_in_104() {
    let bytes = datagram(1, "65020000 64020000 68020000");
    let packet = only_packet(&bytes);
    assert_eq!(packet.stop_talking(), Some(StopTalking::Unknown));
    assert_eq!(packet.participants(), Some(Participants::Unknown));
    assert_eq!(packet.alert_margin(), Some(AlertMargin::StartNotification));
}

#[test]
fn the_largest_number_means_something_else_in_each_field() {
    let bytes = datagram(1, "6502ffff 6402ffff 6802ffff");
    let packet = only_packet(&bytes);
    assert_eq!(packet.stop_talking(), Some(StopTalking::Unlimited));
    assert_eq!(packet.participants(), Some(Participants::TooManyToCount));
    assert_eq!(packet.alert_margin(), Some(AlertMargin::Unknown));
}

#[test]
fn not_queued_is_position_65534_or_priority_0() {
    for (body, priority, position) in [
        ("01 fffe 00", PriorityCode::NORMAL, QueuePosition::NotQueued),
        ("00 0000 00", PriorityCode::NONE, QueuePosition::NotQueued),
        ("00 0005 00", PriorityCode::NONE, QueuePosition::NotQueued),
        ("01 0000 00", PriorityCode::NORMAL, QueuePosition::Ahead(0)),
        ("02 fffd 00", PriorityCode::HIGH, QueuePosition::Ahead(65533)),
        ("03 ffff ee", PriorityCode::PREEMPTIVE, QueuePosition::Unknown),
    ] {
        let expected = Message::QueueStatusResponse { priority, position };
        assert_eq!(only_packet(&datagram(9, body)).message(), expected, "{body}");
    }
}

#[test]
fn reasons_have_the_numbers_that_wireshark_gives_them() {
    use {AckReason as A, DenyReason as D, RevokeReason as R};
    let deny = [D::FLOOR_TAKEN, D::SERVER_ERROR, D::ALONE, D::RETRY_TOO_SOON, D::LISTEN_ONLY];
    assert_eq!(deny.map(D::code), [1, 2, 3, 4, 5]);
    assert_eq!([R::ALONE, R::TOO_LONG, R::NO_PERMISSION, R::PREEMPTED].map(R::code), [1, 2, 3, 4]);
    assert_eq!([A::ACCEPTED, A::BUSY, A::NOT_ACCEPTED].map(A::code), [0, 1, 2]);
}

#[test]
fn only_codes_1_to_3_are_priorities() {
    let priorities = [0, 1, 2, 3, 4, 257].map(|code| PriorityCode::from_code(code).to_priority());
    let (normal, high, preemptive) = (Priority::NORMAL, Priority::HIGH, Priority::PREEMPTIVE);
    assert_eq!(priorities, [None, Some(normal), Some(high), Some(preemptive), None, None]);
    assert_eq!(PriorityCode::from(high), PriorityCode::HIGH);
}

#[test]
fn reserved_values_of_fields_are_kept() {
    let bytes = datagram(0, "66020107 69020002 6b020009");
    let packet = only_packet(&bytes);
    assert_eq!(packet.priority().unwrap().to_string(), "code 263");
    assert_eq!(packet.privacy(), Some(Privacy::from_code(2)));
    assert_eq!(packet.restrict(), Some(Restrict::from_code(9)));
}

#[test]
fn the_word_after_a_revoke_reason_is_kept_unless_known_to_be_padding() {
    let revoke =
        |code, retry_after| Message::Revoke { reason: RevokeReason::from_code(code), retry_after };
    assert_eq!(only_packet(&datagram(6, "0004 0007")).message(), revoke(4, 0));
    assert_eq!(only_packet(&datagram(6, "0109 0007")).message(), revoke(265, 7));
}

#[test]
fn an_unknown_subtype_keeps_its_body_unread() {
    let bytes = datagram(31, "66020002");
    let packet = only_packet(&bytes);
    let expected = Message::Unknown { subtype: Subtype::from_code(31), body: &[0x66, 2, 0, 2] };
    assert_eq!((packet.message(), packet.fields().count()), (expected, 0));
}

#[test]
fn repeated_and_unknown_fields_stay_in_order_and_the_first_counts() {
    let bytes = datagram(0, "66020001 c801ff 66020003 00");
    let packet = only_packet(&bytes);
    let fields = [
        Field::Priority(PriorityCode::NORMAL),
        Field::Unknown { id: 200, value: &[0xff] },
        Field::Priority(PriorityCode::PREEMPTIVE),
    ];
    assert_eq!(packet.fields().collect::<Vec<_>>(), fields);
    assert_eq!(packet.priority(), Some(PriorityCode::NORMAL));
}

#[test]
fn fields_104_to_106_are_read_after_every_message() {
    let bodies = [
        (0, ""),
        (1, ""),
        (2, "11223344 01016100"),
        (3, "01016100"),
        (4, "00010000"),
        (5, ""),
        (6, "00010000"),
        (7, "78000000"),
        (8, ""),
        (9, "01000000"),
        (11, ""),
        (15, "20000000 01016100"),
        (18, "11223344 01016100"),
    ];
    for (subtype, body) in bodies {
        let bytes = datagram(subtype, &format!("{body} 68020005 69020001 6a026869"));
        let packet = only_packet(&bytes);
        assert_eq!(packet.alert_margin(), Some(AlertMargin::Seconds(5)), "{subtype}");
        assert_eq!(packet.privacy(), Some(Privacy::REQUESTED), "{subtype}");
        assert_eq!(packet.anonymous_identity(), Some("hi".into()), "{subtype}");
    }
}

#[test]
fn a_field_of_the_wrong_length_costs_only_itself() {
    let bytes = datagram(0, "67020000 66020002");
    let packet = only_packet(&bytes);
    assert_eq!(packet.fields().collect::<Vec<_>>(), [Field::Priority(PriorityCode::HIGH)]);
    assert_eq!(skipped(packet), ["at offset 12: field 103 has length 2, not 8"]);
}

#[test]
fn a_field_that_overruns_the_packet_is_skipped_with_what_follows() {
    let bytes = datagram(1, "6502001e 6a400000 64020005");
    let packet = only_packet(&bytes);
    assert_eq!(packet.fields().collect::<Vec<_>>(), [Field::StopTalking(StopTalking::Seconds(30))]);
    assert_eq!(skipped(packet), ["at offset 16: field 106 runs past the end of the packet"]);
}

#[test]
fn a_talker_name_that_overruns_the_packet_is_skipped() {
    let bytes = datagram(2, "11223344 01026162 02406162");
    let packet = only_packet(&bytes);
    assert!(matches!(packet.message(), Message::Taken { talker_name: None, .. }));
    assert_eq!(skipped(packet), ["at offset 20: field 2 runs past the end of the packet"]);
}

#[test]
fn padding_between_text_and_a_field_may_hold_any_value() {
    for (subtype, message) in [
        (2, "00000001 010161 020162 ffff"),
        (2, "00000001 010161 020162 ff04"),
        (2, "00000001 010161 020162 00ff"),
        (2, "00000001 010161 02"),
        (3, "01 03 4e6f21 c80100"),
        (15, "2000 0100 010173 ee"),
    ] {
        let datagram = datagram(subtype, &format!("{message} 64020005"));
        let packet = only_packet(&datagram);
        let fields: Vec<_> = packet.fields().collect();
        assert_eq!(fields, [Field::Participants(Participants::Count(5))], "{message}");
        assert_eq!(packet.skipped().count(), 0, "{message}");
    }
}

#[test]
fn an_unknown_field_after_text_is_kept_with_padding_or_without() {
    for tail in ["c8020007 0000", "ffff c8020007"] {
        let datagram = datagram(2, &format!("00000001 010161 020162 {tail}"));
        let fields: Vec<_> = only_packet(&datagram).fields().collect();
        assert_eq!(fields, [Field::Unknown { id: 200, value: &[0, 7] }], "{tail}");
    }
}

#[test]
fn the_last_padding_may_hold_any_value() {
    for tail in ["ffffff", "640200", "640100", "010509", "0000ff"] {
        let bytes = datagram(15, &format!("24000200 010173 010161 010162 {tail}"));
        let packet = only_packet(&bytes);
        assert_eq!(connect(&bytes).invited().collect::<Vec<_>>(), ["a".into(), "b".into()]);
        assert_eq!((packet.fields().count(), packet.skipped().count()), (0, 0), "{tail}");
    }
}

#[test]
fn text_that_is_not_utf8_is_kept() {
    let bytes = datagram(3, "01 03 5a6feb 000000");
    let Message::Deny { phrase, .. } = only_packet(&bytes).message() else { panic!("no Deny") };
    assert_eq!((phrase.to_str(), phrase.as_bytes()), (None, &b"Zo\xeb"[..]));
    assert_eq!(phrase.to_string(), r"Zo\xeb");
}

#[test]
fn the_march_numbering_is_read_only_on_request() {
    let bytes = datagram(15, "20000000 01027331 6b020000 6c020001");
    let fields = |numbering| {
        let packet = decode(&bytes).with_numbering(numbering).next().unwrap().unwrap();
        packet.fields().collect::<Vec<_>>()
    };
    let may = [Field::Restrict(Restrict::UNRESTRICTED), Field::MediaStreams(&[0, 1])];
    let march =
        [Field::Unknown { id: 107, value: &[0, 0] }, Field::Restrict(Restrict::NO_MULTIMEDIA)];
    assert_eq!(fields(Numbering::default()), may);
    assert_eq!(fields(Numbering::March2007), march);
}

#[test]
fn each_indication_of_a_connect_has_its_bit() {
    let dispatch = |dispatcher, subgroup| Some(Dispatch { dispatcher, subgroup });
    for (bits, manual_answer_override, dispatch) in [
        ("80", true, None),
        ("40", false, dispatch(false, false)),
        ("60", false, dispatch(true, false)),
        ("50", false, dispatch(false, true)),
        ("30", false, None),
    ] {
        let bytes = datagram(15, &format!("2000 00 {bits} 01027331"));
        assert_eq!(connect(&bytes).manual_answer_override(), manual_answer_override, "{bits}");
        assert_eq!(connect(&bytes).dispatch(), dispatch, "{bits}");
    }
}

#[test]
fn a_connect_keeps_its_reserved_bits_and_session_type() {
    let bytes = datagram(15, "2201 09 0f 01027331");
    let connect = connect(&bytes);
    assert_eq!((connect.item_bits(), connect.indication_bits()), (0x2201, 0x0f));
    assert_eq!(connect.session_type(), SessionType::from_code(9));
}

#[test]
fn a_body_that_breaks_its_layout_is_an_error_at_that_place() {
    use DecodeErrorKind::{Cut, Inconsistent};
    for (subtype, body, kind, text) in [
        (2, "", Cut, "12: the talker's SSRC is cut short: 0 of 4 bytes"),
        (2, "11223344", Cut, "16: the packet ends before the talker's identity"),
        (3, "", Cut, "12: the reason of a Deny is cut short: 0 of 1 bytes"),
        (3, "01036162", Cut, "14: the phrase of a Deny is cut short: 2 of 3 bytes"),
        (6, "", Cut, "12: the reason of a Revoke is cut short: 0 of 2 bytes"),
        (7, "", Cut, "12: the body of an Acknowledgement is cut short: 0 of 4 bytes"),
        (9, "", Cut, "12: the body of a Queue Status Response is cut short: 0 of 4 bytes"),
        (15, "", Cut, "12: the body of a Connect is cut short: 0 of 4 bytes"),
        (15, "24000200 01027331", Cut, "20: the packet ends before an invited party's identity"),
        (
            15,
            "04000200 01026162 01096162",
            Cut,
            "22: an invited party's identity is cut short: 2 of 9 bytes",
        ),
        (
            15,
            "10000000 01027331",
            Inconsistent,
            "16: the group name must be SDES item 2, but the id here is 1",
        ),
    ] {
        assert_eq!(error(&datagram(subtype, body)), (kind, format!("at offset {text}")));
    }
}

#[test]
fn a_datagram_of_another_sort_says_what_it_is() {
    use DecodeErrorKind::{Cut, NoFloorPacket, NotRtcp};
    for (bytes, kind, text) in [
        ("", Cut, "0: the RTCP header is cut short: 0 of 4 bytes"),
        ("00010000", NotRtcp, "0: not RTCP: the version is 0, not 2"),
        ("80610001 00000000", NotRtcp, "0: not RTCP: the packet type is 97, not 192 to 223"),
        ("80cc0001 11223344", Cut, "8: the APP name is cut short: 0 of 4 bytes"),
        (
            "80c90001 11223344",
            NoFloorPacket,
            "0: no PoC1 packet: this RTCP packet has type 201, not 204 (APP)",
        ),
    ] {
        assert_eq!(error(&hex(bytes)), (kind, format!("at offset {text}")));
    }
}

#[test]
fn other_rtcp_packets_are_passed_over_wherever_they_stand() {
    let (report, padded_app) =
        (hex("80c90001 11223344"), hex("a0cc0003 11223344 4d435054 00000004"));
    let bytes = [&report[..], &datagram(5, ""), &padded_app, &datagram(8, ""), &report].concat();
    let messages: Vec<_> = decode(&bytes).map(|packet| packet.unwrap().message()).collect();
    assert_eq!(messages, [Message::Idle, Message::QueueStatusRequest]);
}

#[test]
fn reading_goes_on_after_a_bad_body_and_ends_at_a_bad_header() {
    let idle = datagram(5, "");
    let bytes = [&idle[..], &datagram(4, ""), &idle, &[0; 4], &idle].concat();
    let results: Vec<_> = decode(&bytes)
        .map(|result| result.map(|packet| packet.message()).map_err(|error| error.offset()))
        .collect();
    assert_eq!(results, [Ok(Message::Idle), Err(24), Ok(Message::Idle), Err(36)]);
}
