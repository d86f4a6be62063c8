//! Packets against what the SDP agreed.

use mbcp::wire::*;
use mbcp::{Agreed, Policy, Priority, Role};

use crate::SSRC;

const STAMP: Field<'_> = Field::Timestamp(NtpTime { seconds: 1, fraction: 0 });

/// What a server that allows everything agrees to.
fn agreed(parameters: &str) -> Agreed {
    let offer = format!("a=fmtp:TBCP {parameters}").parse().unwrap();
    Policy::permissive(Role::Server).answer_fmtp(&offer).unwrap().agreed().clone()
}

fn check(message: Message<'_>, fields: &[Field<'_>], parameters: &str) -> Result<(), NotAllowed> {
    Packet::new(SSRC, message, fields).check(&agreed(parameters))
}

fn priority(code: u16) -> Field<'static> {
    Field::Priority(PriorityCode::from_code(code))
}

fn above(requested: Priority, agreed: Priority) -> Result<(), NotAllowed> {
    Err(NotAllowed::PriorityAboveAgreed { requested, agreed })
}

#[test]
fn a_request_may_have_any_priority_up_to_the_agreed_one() {
    let request = |fields: &[_]| check(Message::Request, fields, "tb_priority=2");
    assert_eq!(request(&[]), Ok(()));
    assert_eq!(request(&[priority(1)]), Ok(()));
    assert_eq!(request(&[priority(2)]), Ok(()));
    assert_eq!(request(&[priority(3)]), above(Priority::PREEMPTIVE, Priority::HIGH));
    assert_eq!(request(&[priority(1), priority(3)]), above(Priority::PREEMPTIVE, Priority::HIGH));
}

#[test]
fn without_a_negotiated_priority_the_highest_is_normal() {
    let request = |code| check(Message::Request, &[priority(code)], "queuing=1");
    assert_eq!(request(1), Ok(()));
    assert_eq!(request(2), above(Priority::HIGH, Priority::NORMAL));
}

#[test]
fn a_reserved_priority_is_never_allowed() {
    for code in [0, 4, 257] {
        let refusal = NotAllowed::ReservedPriority(PriorityCode::from_code(code));
        assert_eq!(check(Message::Request, &[priority(code)], "tb_priority=3"), Err(refusal));
    }
}

#[test]
fn a_listener_may_not_request_but_may_release() {
    let listener = |message, fields: &[_]| check(message, fields, "tb_priority=0");
    assert_eq!(listener(Message::Request, &[]), Err(NotAllowed::RequestFromListener));
    assert_eq!(listener(Message::Request, &[priority(1)]), Err(NotAllowed::RequestFromListener));
    assert_eq!(listener(Message::Release { last_sequence: None }, &[]), Ok(()));
}

#[test]
fn a_timestamp_must_be_agreed() {
    assert_eq!(check(Message::Request, &[STAMP], "queuing=1; timestamp=1"), Ok(()));
    assert_eq!(check(Message::Request, &[STAMP], "queuing=1"), Err(NotAllowed::TimestampNotAgreed));
}

#[test]
fn a_priority_is_judged_before_a_timestamp() {
    let result = check(Message::Request, &[STAMP, priority(2)], "queuing=0");
    assert_eq!(result, above(Priority::HIGH, Priority::NORMAL));
}

#[test]
fn queue_messages_need_queuing() {
    let (priority, position) = (PriorityCode::NORMAL, QueuePosition::Ahead(0));
    for message in
        [Message::QueueStatusRequest, Message::QueueStatusResponse { priority, position }]
    {
        assert_eq!(check(message, &[], "queuing=1"), Ok(()));
        assert_eq!(check(message, &[], "queuing=0"), Err(NotAllowed::QueuingNotAgreed));
    }
}

#[test]
fn each_refusal_has_its_code_and_words() {
    let refusals = [
        NotAllowed::RequestFromListener,
        NotAllowed::ReservedPriority(PriorityCode::NONE),
        NotAllowed::PriorityAboveAgreed { requested: Priority::HIGH, agreed: Priority::NORMAL },
        NotAllowed::TimestampNotAgreed,
        NotAllowed::QueuingNotAgreed,
    ];
    let expected = [
        "request-from-listener: a client that may only listen asks for the floor",
        "reserved-priority: the Request has priority 0, which is reserved",
        "priority-above-agreed: the Request has high priority, but normal was agreed",
        "timestamp-not-agreed: the Request has a timestamp, but timestamps were not agreed",
        "queuing-not-agreed: the message is about the queue, but queuing was not agreed",
    ];
    assert_eq!(refusals.map(|refusal| format!("{}: {refusal}", refusal.code())), expected);
}

const MULTIMEDIA: &str = "multimedia=1; mbc_scheme=fleet; queuing=1; tb_priority=2; \
    tb_compfactor=1.5; tb_seg_preload=900; tb_txbufsize=8000; tb_txbw=64";

fn connect() -> Message<'static> {
    Message::Connect(Connect::new(SessionType::ONE_TO_ONE, "sip:s1@poc.example.com"))
}

#[test]
fn a_restricting_connect_turns_off_multimedia_and_all_that_needs_it() {
    let packet = Packet::new(SSRC, connect(), &[Field::Restrict(Restrict::NO_MULTIMEDIA)]);
    assert_eq!(packet.agreed_after(&agreed(MULTIMEDIA)), agreed("queuing=1; tb_priority=2"));
}

#[test]
fn no_other_packet_changes_what_was_agreed() {
    let restrict = |code| [Field::Restrict(Restrict::from_code(code))];
    for before in [agreed(MULTIMEDIA), agreed("queuing=1")] {
        for packet in [
            Packet::new(SSRC, connect(), &[]),
            Packet::new(SSRC, connect(), &restrict(0)),
            Packet::new(SSRC, connect(), &restrict(2)),
            Packet::new(SSRC, connect(), &[Field::MediaStreams(&[0, 1])]),
            Packet::new(SSRC, Message::Idle, &restrict(1)),
        ] {
            assert_eq!(packet.agreed_after(&before), before, "{packet:?}");
        }
    }
}
