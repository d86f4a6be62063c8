//! Each normative statement of the MBCP registration (OMA PoC Control Plane, E.3.1A and
//! E.3.1A.1), in its order. Expected values are written from that text.

use mbcp::{Agreed, Policy, Priority, Role, Sdp};

use crate::statements::MBCP;
use crate::support::*;

#[test]
fn no_parameter_is_required() {
    let bare = answer(&permissive(), "MBCP");
    assert_eq!((&*bare.fmtp, &*bare.codes), ("MBCP", ""));
}

#[test]
fn mbc_scheme_is_ascii_of_at_most_12_characters() {
    assert_eq!(MBCP.faults("mbc_scheme=twelve_chars"), "");
    assert_eq!(MBCP.faults("mbc_scheme=thirteen_char"), "error[bad-value]");
}

#[test]
fn mbc_scheme_of_the_group_may_be_answered() {
    let policy = permissive().mbc_scheme("fleet".parse().unwrap());
    assert_eq!(answer(&policy, "MBCP").fmtp, "MBCP mbc_scheme=fleet");
}

#[test]
fn mbc_scheme_from_the_server_is_in_use_whether_offered_or_answered() {
    let in_answer = check("MBCP mbc_scheme=taxi", "MBCP mbc_scheme=fleet");
    let in_offer = check_from(Role::Server, "MBCP mbc_scheme=fleet", "MBCP mbc_scheme=taxi");
    assert_eq!(
        [in_answer.agreed.mbc_scheme(), in_offer.agreed.mbc_scheme()],
        ["fleet".parse().ok(); 2]
    );
}

#[test]
fn mbc_scheme_from_a_client_is_used_if_the_server_allows_it() {
    let policy = Policy::server().multimedia(true).allowed_schemes(["taxi".parse().unwrap()]);
    assert_eq!(answer(&policy, "MBCP mbc_scheme=taxi").fmtp, "MBCP mbc_scheme=taxi");
    assert_eq!(answer(&policy, "MBCP mbc_scheme=fire").fmtp, "MBCP");
    assert_eq!(check("MBCP mbc_scheme=taxi", "MBCP").agreed.mbc_scheme(), None);
}

#[test]
fn queuing_is_0_or_1() {
    MBCP.has_the_flag("queuing");
}

#[test]
fn queuing_is_answered_only_if_offered() {
    MBCP.answers_only_if_offered("", "queuing=1");
}

#[test]
fn queuing_happens_only_if_answered_with_1() {
    MBCP.turns_on_only_by_an_answered_1("queuing", Agreed::queuing);
}

#[test]
fn priority_is_listen_only_normal_high_or_preemptive() {
    let name = |level| {
        let offered = format!("MBCP queuing=1; mb_priority={level}");
        answer(&permissive(), &offered).agreed.priority().to_string()
    };
    assert_eq!([0, 1, 2, 3].map(name), ["listen only", "normal", "high", "pre-emptive"]);
    assert_eq!(MBCP.faults("queuing=1; mb_priority=4"), "error[bad-value]");
}

#[test]
fn priority_is_answered_only_if_offered() {
    MBCP.answers_only_if_offered("queuing=1", "mb_priority=3");
}

#[test]
fn priority_may_be_lowered_but_not_increased() {
    let (high, normal) = ("MBCP queuing=1; mb_priority=2", "MBCP queuing=1; mb_priority=1");
    assert_eq!(answer(&permissive().max_priority(Priority::NORMAL), high).fmtp, normal);
    assert_eq!([check(high, normal).codes, check(normal, high).codes], ["", "error[raised]"]);
}

#[test]
fn priority_left_out_of_the_answer_promotes_a_listener_to_normal() {
    let result = check("MBCP queuing=1; mb_priority=0", "MBCP queuing=1");
    assert_eq!(
        (result.agreed.priority().level(), &*result.codes),
        (1, "warning[listen-only-lost]")
    );
}

#[test]
fn priority_needs_queuing() {
    assert_eq!(MBCP.faults("mb_priority=2"), "error[needs-queuing]");
    let no_queue = permissive().queuing(false);
    assert_eq!(answer(&no_queue, "MBCP queuing=1; mb_priority=2").fmtp, "MBCP queuing=0");
}

#[test]
fn timestamp_is_0_or_1() {
    MBCP.has_the_flag("timestamp");
}

#[test]
fn timestamp_is_answered_only_if_offered() {
    MBCP.answers_only_if_offered("queuing=1", "timestamp=1");
}

#[test]
fn timestamp_is_used_only_if_answered_with_1_and_with_queuing() {
    let both = "MBCP queuing=1; timestamp=1";
    assert!(check(both, both).agreed.timestamp());
    assert!(!check(both, "MBCP queuing=1; timestamp=0").agreed.timestamp());
    assert!(!check(both, "MBCP timestamp=1").agreed.timestamp());
}

#[test]
fn timestamp_needs_queuing() {
    assert_eq!(MBCP.faults("timestamp=1"), "error[needs-queuing]");
}

#[test]
fn granted_is_0_or_1() {
    MBCP.has_the_flag("mb_granted");
}

#[test]
fn granted_may_be_1_only_if_offered_as_1() {
    MBCP.answers_only_if_offered("", "mb_granted=1");
    assert_eq!(answer(&permissive(), "MBCP mb_granted=0").fmtp, "MBCP mb_granted=0");
}

#[test]
fn granted_1_in_the_answer_is_a_grant_and_nothing_else_is() {
    MBCP.turns_on_only_by_an_answered_1("mb_granted", Agreed::granted);
}

#[test]
fn granted_is_not_for_a_servers_offer_or_a_clients_answer() {
    MBCP.keeps_from_a_servers_offer_and_a_clients_answer("mb_granted");
}

#[test]
fn seg_preload_offered_is_the_clients_maximum() {
    for (offered, answered) in [(900, 901), (0, 1)] {
        let line = |octets| format!("MBCP mb_seg_preload={octets}");
        let result = check(&line(offered), &line(answered));
        assert_eq!((result.agreed.seg_preload(), &*result.codes), (offered, "error[raised]"));
    }
}

#[test]
fn seg_preload_is_answered_only_if_offered() {
    MBCP.answers_only_if_offered("", "mb_seg_preload=900");
}

#[test]
fn seg_preload_is_limited_to_the_answered_value() {
    let agreed = |answered| check("MBCP mb_seg_preload=900", answered).agreed.seg_preload();
    assert_eq!(
        ["MBCP mb_seg_preload=500", "MBCP mb_seg_preload=0", "MBCP"].map(agreed),
        [500, 0, 0]
    );
}

#[test]
fn txbufsize_is_answered_only_if_offered() {
    MBCP.answers_only_if_offered("", "mb_txbufsize=8000");
}

#[test]
fn txbufsize_allows_buffering_only_if_answered_equal_to_the_offer() {
    let agreed = |answered| check("MBCP mb_txbufsize=80", answered).agreed.txbufsize();
    let answers = ["MBCP mb_txbufsize=80", "MBCP mb_txbufsize=81", "MBCP mb_txbufsize=0", "MBCP"];
    assert_eq!(answers.map(agreed), [80, 0, 0, 0]);
}

#[test]
fn poc_sess_priority_is_0_or_1() {
    MBCP.has_the_flag("poc_sess_priority");
}

#[test]
fn poc_sess_priority_is_answered_only_if_offered_and_0_with_0() {
    MBCP.answers_only_if_offered("", "poc_sess_priority=1");
    assert_eq!(answer(&permissive(), "MBCP poc_sess_priority=0").fmtp, "MBCP poc_sess_priority=0");
}

#[test]
fn poc_sess_priority_is_secondary_unless_answered_with_1() {
    MBCP.turns_on_only_by_an_answered_1("poc_sess_priority", Agreed::poc_sess_priority);
}

#[test]
fn poc_sess_priority_is_not_for_a_servers_offer_or_a_clients_answer() {
    MBCP.keeps_from_a_servers_offer_and_a_clients_answer("poc_sess_priority");
}

#[test]
fn poc_lock_is_0_or_1() {
    MBCP.has_the_flag("poc_lock");
}

#[test]
fn poc_lock_is_answered_only_if_offered_and_0_with_0() {
    MBCP.answers_only_if_offered("", "poc_lock=1");
    assert_eq!(answer(&permissive(), "MBCP poc_lock=0").fmtp, "MBCP poc_lock=0");
}

#[test]
fn poc_lock_is_unlocked_unless_answered_with_1() {
    MBCP.turns_on_only_by_an_answered_1("poc_lock", Agreed::poc_lock);
}

#[test]
fn poc_lock_is_not_for_a_servers_offer_or_a_clients_answer() {
    MBCP.keeps_from_a_servers_offer_and_a_clients_answer("poc_lock");
}

#[test]
fn the_media_is_application() {
    assert!(Sdp::parse("m=audio 20000 udp MBCP").unwrap().floors().is_empty());
}

#[test]
fn the_port_field_holds_the_transport_port() {
    assert_eq!(Sdp::parse("m=application 20000 udp MBCP").unwrap().floors()[0].port(), Some(20000));
    assert_eq!(faults("m=application none udp MBCP"), "error[bad-port]");
}

#[test]
fn the_transport_is_udp() {
    assert_eq!(faults("m=application 20000 RTP/AVP MBCP"), "error[bad-transport]");
}

#[test]
fn the_format_list_may_hold_other_protocols() {
    let offer = Sdp::parse("m=application 20000 udp FUTURE MBCP").unwrap();
    assert_eq!(floors_of(&permissive().answer(&offer)), "m=application 2000 udp MBCP\r\n");
}

#[test]
fn mbcp_may_control_other_media_than_speech() {
    assert_eq!(faults(&session(&[AUDIO, VIDEO, &bound_floor("MBCP", "0 mstrm:a v")])), "");
}

#[test]
fn options_are_pairs_separated_by_semicolons() {
    let result = answer(&permissive(), EXAMPLE);
    assert_eq!((&*result.fmtp, &*result.codes), (EXAMPLE, ""));
}
