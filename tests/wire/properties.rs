//! What holds for every packet and for any bytes.

use mbcp::wire::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{encoded, only_packet};

// Packets borrow, so the strategies draw on fixed text and bytes. The lengths
// give every amount of padding, and the last is the longest that fits.
const LONGEST: &str = match str::from_utf8(&[b'x'; 255]) {
    Ok(text) => text,
    Err(_) => unreachable!(),
};
const TEXTS: &[&str] = &["", "a", "\0\u{1}", "Zoë", "\u{2}\0d", "sip:alice@example.com", LONGEST];
const BYTES: &[u8] = &[0, 1, 2, 100, 2, 0, 255, 0, 7, 0, 0, 0];

fn text() -> impl Strategy<Value = Text<'static>> {
    prop::sample::select(TEXTS).prop_map(Text::from)
}

fn bytes() -> impl Strategy<Value = &'static [u8]> {
    (0..=BYTES.len()).prop_map(|start| &BYTES[start..])
}

fn priority() -> impl Strategy<Value = PriorityCode> {
    (1..=3u16).prop_map(PriorityCode::from_code)
}

fn field() -> impl Strategy<Value = Field<'static>> {
    prop_oneof![
        prop_oneof![
            Just(Participants::Unknown),
            (1..u16::MAX).prop_map(Participants::Count),
            Just(Participants::TooManyToCount),
        ]
        .prop_map(Field::Participants),
        stop_talking(),
        priority().prop_map(Field::Priority),
        any::<(u32, u32)>()
            .prop_map(|(seconds, fraction)| Field::Timestamp(NtpTime { seconds, fraction })),
        prop_oneof![
            Just(AlertMargin::StartNotification),
            (1..300u16).prop_map(AlertMargin::Seconds),
            Just(AlertMargin::Unknown),
        ]
        .prop_map(Field::AlertMargin),
        (0..=1u16).prop_map(|code| Field::Privacy(Privacy::from_code(code))),
        text().prop_map(Field::AnonymousIdentity),
        (0..=1u16).prop_map(|code| Field::Restrict(Restrict::from_code(code))),
        bytes().prop_map(Field::MediaStreams),
        text().prop_map(Field::ReasonHeader),
        (prop_oneof![3..100u8, 110..=255u8], bytes())
            .prop_map(|(id, value)| Field::Unknown { id, value }),
    ]
}

/// Always above the alert margins of `field`.
fn stop_talking() -> impl Strategy<Value = Field<'static>> {
    prop_oneof![
        Just(StopTalking::Unknown),
        (300..u16::MAX).prop_map(StopTalking::Seconds),
        Just(StopTalking::Unlimited),
    ]
    .prop_map(Field::StopTalking)
}

/// Every known message but Connect.
fn message() -> impl Strategy<Value = Message<'static>> {
    let position = prop_oneof![
        (0..65534u16).prop_map(QueuePosition::Ahead),
        Just(QueuePosition::NotQueued),
        Just(QueuePosition::Unknown),
    ];
    prop_oneof![
        prop::sample::select(vec![
            Message::Request,
            Message::Granted,
            Message::Idle,
            Message::QueueStatusRequest,
            Message::Disconnect,
        ]),
        (any::<(bool, u32)>(), text(), prop::option::of(text())).prop_map(
            |((ack_requested, talker_ssrc), talker, talker_name)| {
                Message::Taken { ack_requested, talker_ssrc, talker, talker_name }
            }
        ),
        (any::<u8>().prop_map(DenyReason::from_code), text())
            .prop_map(|(reason, phrase)| Message::Deny { reason, phrase }),
        any::<Option<u16>>().prop_map(|last_sequence| Message::Release { last_sequence }),
        (0..8u16, any::<u16>()).prop_map(|(code, seconds)| Message::Revoke {
            reason: RevokeReason::from_code(code),
            retry_after: if matches!(code, 1 | 3 | 4) { 0 } else { seconds },
        }),
        ((0..32u8).prop_map(Subtype::from_code), (0..2048u16).prop_map(AckReason::from_code))
            .prop_map(|(acknowledged, reason)| Message::Ack { acknowledged, reason }),
        (priority(), position)
            .prop_map(|(priority, position)| Message::QueueStatusResponse { priority, position }),
    ]
}

prop_compose! {
    fn connect()(
        session_type in (0..7u8).prop_map(SessionType::from_code),
        [a, b, c, d, e] in [text(), text(), text(), text(), text()],
        [has_a, has_b, has_d, has_e, manual, dispatch, dispatcher, subgroup] in any::<[bool; 8]>(),
    ) -> Connect<'static> {
        let needs_e = matches!(session_type, SessionType::PREARRANGED | SessionType::CHAT);
        let mut connect = Connect::new(session_type, c).with_manual_answer_override(manual);
        if has_a { connect = connect.with_inviter(a) }
        if has_b { connect = connect.with_inviter_name(b) }
        if has_d { connect = connect.with_group_name(d) }
        if has_e || needs_e { connect = connect.with_group_id(e) }
        if dispatch { connect = connect.with_dispatch(Dispatch { dispatcher, subgroup }) }
        connect
    }
}

/// A true header before a body rich in ids and small lengths, which gets past
/// the first checks as random bytes would not.
fn plausible_datagram() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![4 => 0..4u8, 2 => 100..111u8, 1 => any::<u8>()];
    (0..32u8, prop::collection::vec(prop::array::uniform4(byte), 0..8)).prop_map(
        |(subtype, body)| {
            let header = [0x80 + subtype, 204, 0, body.len() as u8 + 2, 1, 2, 3, 4];
            [&header[..], b"PoC1", body.as_flattened()].concat()
        },
    )
}

fn assert_reads_safely(datagram: &[u8]) {
    let results: Vec<_> = decode(datagram).collect();
    assert!((1..=datagram.len() / 4 + 1).contains(&results.len()));
    for result in results {
        match result {
            Err(error) => assert!(error.offset() <= datagram.len()),
            Ok(packet) => {
                assert!(packet.skipped().all(|error| error.offset() < datagram.len()));
                if packet.encode(&mut [0; 1024]).is_ok() {
                    assert_eq!(only_packet(&encoded(packet)), packet);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1024,
        rng_seed: RngSeed::Fixed(204),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn encoding_then_decoding_is_the_identity(
        ssrc: u32,
        message in message(),
        mut fields in prop::collection::vec(field(), 0..5),
        stop_talking in stop_talking(),
    ) {
        if message == Message::Granted {
            fields.push(stop_talking);
        }
        let bytes = encoded(Packet::new(ssrc, message, &fields));
        let read = only_packet(&bytes);
        prop_assert_eq!((read.ssrc(), read.message()), (ssrc, message));
        prop_assert_eq!(read.fields().collect::<Vec<_>>(), fields);
        prop_assert_eq!(read.skipped().count(), 0);
    }

    #[test]
    fn encoding_then_decoding_a_connect_is_the_identity(
        connect in connect(),
        invited in prop::collection::vec(text(), 0..4),
        fields in prop::collection::vec(field(), 0..3),
    ) {
        let packet = Packet::new(1, Message::Connect(connect.with_invited(&invited)), &fields);
        let bytes = encoded(packet);
        prop_assert_eq!(only_packet(&bytes), packet);
    }

    #[test]
    fn a_packet_cut_anywhere_is_an_error(datagram in plausible_datagram()) {
        for length in 0..datagram.len() {
            let kinds: Vec<_> =
                decode(&datagram[..length]).map(|result| result.map_err(|e| e.kind())).collect();
            prop_assert_eq!(kinds, [Err(DecodeErrorKind::Cut)]);
        }
    }

    #[test]
    fn arbitrary_bytes_never_panic(datagram: Vec<u8>) {
        assert_reads_safely(&datagram);
    }

    #[test]
    fn arbitrary_bodies_never_panic_and_are_sent_on_unchanged_or_not_at_all(
        packets in prop::collection::vec(plausible_datagram(), 1..6),
    ) {
        assert_reads_safely(&packets.concat());
    }
}
