//! Each normative statement of the TBCP registration (OMA PoC Control Plane, E.3.1), in its
//! order. Expected values are written from that text.

use mbcp::{Agreed, Compfactor, Policy, Priority, Role};

use crate::statements::TBCP;
use crate::support::*;

#[track_caller]
fn assert_needs_multimedia(param: &str) {
    assert_eq!(TBCP.faults(param), "error[needs-multimedia]");
    assert_eq!(TBCP.faults(&format!("multimedia=0; {param}")), "error[needs-multimedia]");
    assert_eq!(TBCP.faults(&format!("{param}; multimedia=1")), "");
}

#[test]
fn no_parameter_is_required() {
    let bare = answer(&permissive(), "TBCP");
    assert_eq!((&*bare.fmtp, &*bare.codes), ("TBCP", ""));
}

#[test]
fn the_transport_is_udp() {
    assert_eq!(faults("m=application 2000 tcp TBCP"), "error[bad-transport]");
}

#[test]
fn multimedia_is_0_or_1() {
    TBCP.has_the_flag("multimedia");
}

#[test]
fn multimedia_0_or_absent_in_either_message_means_poc_1() {
    assert!(check("TBCP multimedia=1", "TBCP multimedia=1").agreed.multimedia());
    assert!(!check("TBCP multimedia=1", "TBCP multimedia=0").agreed.multimedia());
    assert!(!check("TBCP multimedia=1", "TBCP").agreed.multimedia());
    assert!(!check("TBCP", "TBCP").agreed.multimedia());
}

#[test]
fn multimedia_is_answered_lower_equal_or_not_at_all() {
    for answered in ["TBCP multimedia=1", "TBCP multimedia=0", "TBCP"] {
        assert_eq!(check("TBCP multimedia=1", answered).codes, "");
    }
    assert_eq!(check("TBCP multimedia=0", "TBCP multimedia=1").codes, "error[raised]");
}

#[test]
fn multimedia_may_be_off_only_for_one_speech_stream_and_its_floor() {
    assert_eq!(faults(&session(&[AUDIO, &floor("TBCP multimedia=0")])), "");
    assert_eq!(faults(&session(&[AUDIO, VIDEO, &floor("TBCP")])), "error[multimedia-required]");
    assert_eq!(faults(&session(&[AUDIO, VIDEO, &floor("TBCP multimedia=1")])), "");
}

#[test]
fn mbc_scheme_is_ascii_of_at_most_12_characters() {
    assert_eq!(TBCP.faults("multimedia=1; mbc_scheme=123456789012"), "");
    assert_eq!(TBCP.faults("multimedia=1; mbc_scheme=1234567890123"), "error[bad-value]");
    assert_eq!(TBCP.faults("multimedia=1; mbc_scheme=flötte"), "error[bad-value]");
}

#[test]
fn mbc_scheme_may_be_proposed_by_a_client() {
    let line = "TBCP multimedia=1; mbc_scheme=taxi";
    assert_eq!(answer(&permissive(), line).fmtp, line);
}

#[test]
fn mbc_scheme_from_the_server_is_in_use_whether_offered_or_answered() {
    let (with, without) = ("TBCP multimedia=1; mbc_scheme=taxi", "TBCP multimedia=1");
    for result in [check(without, with), check_from(Role::Server, with, without)] {
        assert_eq!(result.agreed.mbc_scheme().unwrap().as_str(), "taxi");
        assert_eq!(result.codes, "");
    }
}

#[test]
fn mbc_scheme_of_the_group_may_be_answered() {
    let policy = Policy::server().multimedia(true).mbc_scheme("fleet".parse().unwrap());
    assert_eq!(answer(&policy, "TBCP multimedia=1").fmtp, "TBCP multimedia=1; mbc_scheme=fleet");
}

#[test]
fn mbc_scheme_needs_multimedia() {
    assert_needs_multimedia("mbc_scheme=taxi");
}

#[test]
fn queuing_is_0_or_1() {
    TBCP.has_the_flag("queuing");
}

#[test]
fn queuing_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("multimedia=1", "queuing=1");
}

#[test]
fn queuing_happens_only_if_answered_with_1() {
    TBCP.turns_on_only_by_an_answered_1("queuing", Agreed::queuing);
}

#[test]
fn priority_is_receive_only_normal_high_or_preemptive() {
    let agreed =
        |level| answer(&permissive(), &format!("TBCP tb_priority={level}")).agreed.priority();
    let expected = [Priority::LISTEN_ONLY, Priority::NORMAL, Priority::HIGH, Priority::PREEMPTIVE];
    assert_eq!([0, 1, 2, 3].map(agreed), expected);
    assert_eq!(TBCP.faults("tb_priority=4"), "error[bad-value]");
}

#[test]
fn priority_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("queuing=1", "tb_priority=2");
}

#[test]
fn priority_may_be_lowered_but_not_increased() {
    let lowered = check("TBCP tb_priority=3", "TBCP tb_priority=2");
    assert_eq!((lowered.agreed.priority(), &*lowered.codes), (Priority::HIGH, ""));
    assert_eq!(check("TBCP tb_priority=2", "TBCP tb_priority=3").codes, "error[raised]");
}

#[test]
fn priority_left_out_of_the_answer_promotes_a_listener_to_normal() {
    let promoted = check("TBCP tb_priority=0", "TBCP");
    assert_eq!(promoted.agreed.priority(), Priority::NORMAL);
    assert_eq!(promoted.codes, "warning[listen-only-lost]");
}

#[test]
fn priority_does_not_need_queuing() {
    assert_eq!(TBCP.faults("queuing=0; tb_priority=2"), "");
}

#[test]
fn timestamp_is_0_or_1() {
    TBCP.has_the_flag("timestamp");
}

#[test]
fn timestamp_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("queuing=1", "timestamp=1");
}

#[test]
fn timestamp_is_used_only_if_answered_with_1_and_with_queuing() {
    let agreed =
        |it| check("TBCP queuing=1; timestamp=1", &format!("TBCP {it}")).agreed.timestamp();
    let answers = ["queuing=1; timestamp=1", "queuing=1; timestamp=0", "queuing=1", "timestamp=1"];
    assert_eq!(answers.map(agreed), [true, false, false, false]);
}

#[test]
fn timestamp_needs_queuing() {
    assert_eq!(TBCP.faults("timestamp=1"), "error[needs-queuing]");
    assert_eq!(TBCP.faults("queuing=0; timestamp=1"), "error[needs-queuing]");
}

#[test]
fn granted_is_0_or_1() {
    TBCP.has_the_flag("tb_granted");
}

#[test]
fn granted_may_be_1_only_if_offered_as_1() {
    TBCP.answers_only_if_offered("queuing=1", "tb_granted=1");
    assert_eq!(check("TBCP tb_granted=0", "TBCP tb_granted=1").codes, "error[raised]");
}

#[test]
fn granted_1_in_the_answer_is_a_grant_and_nothing_else_is() {
    TBCP.turns_on_only_by_an_answered_1("tb_granted", Agreed::granted);
}

#[test]
fn granted_is_not_for_a_servers_offer_or_a_clients_answer() {
    TBCP.keeps_from_a_servers_offer_and_a_clients_answer("tb_granted");
}

#[test]
fn compfactor_is_a_floating_number_as_iso_6093_writes_it() {
    let agreed = |text| {
        let line = format!("TBCP multimedia=1; tb_compfactor={text}");
        answer(&permissive(), &line).agreed.compfactor().map(Compfactor::get)
    };
    for text in ["1.5", "1,5", "+1.50", "1.5E0", "15e-1", "0,15E+1", ".15E1"] {
        assert_eq!(agreed(text), Some(1.5), "{text}");
    }
    assert_eq!(["2", "2.", "02"].map(agreed), [Some(2.0); 3]);
}

#[test]
fn compfactor_offered_is_a_maximum_and_the_answered_one_is_used() {
    let offered = "TBCP multimedia=1; tb_compfactor=2";
    let lowered = check(offered, "TBCP multimedia=1; tb_compfactor=1.25");
    assert_eq!((lowered.agreed.compfactor().unwrap().get(), &*lowered.codes), (1.25, ""));
    assert_eq!(check(offered, "TBCP multimedia=1; tb_compfactor=2.5").codes, "error[raised]");
}

#[test]
fn compfactor_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("multimedia=1", "tb_compfactor=1.5");
}

#[test]
fn compfactor_left_out_of_the_answer_means_no_compression() {
    let silent = check("TBCP multimedia=1; tb_compfactor=2", "TBCP multimedia=1");
    assert_eq!(silent.agreed.compfactor(), None);
}

#[test]
fn compfactor_needs_multimedia() {
    assert_needs_multimedia("tb_compfactor=1.5");
}

#[test]
fn seg_preload_is_a_non_negative_integer() {
    let faults = |value| TBCP.faults(&format!("multimedia=1; tb_seg_preload={value}"));
    assert_eq!(
        ["0", "900", "-1", "1.5"].map(faults),
        ["", "", "error[bad-value]", "error[bad-value]"]
    );
}

#[test]
fn seg_preload_offered_as_0_is_not_supported() {
    let raised =
        check("TBCP multimedia=1; tb_seg_preload=0", "TBCP multimedia=1; tb_seg_preload=9");
    assert_eq!((raised.agreed.seg_preload(), &*raised.codes), (0, "error[raised]"));
}

#[test]
fn seg_preload_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("multimedia=1", "tb_seg_preload=900");
}

#[test]
fn seg_preload_is_limited_by_the_answered_value_alone() {
    let agreed = |it| {
        let result =
            check("TBCP multimedia=1; tb_seg_preload=900", &format!("TBCP multimedia=1; {it}"));
        assert_eq!(result.codes, "");
        result.agreed.seg_preload()
    };
    let answers = ["tb_seg_preload=500", "tb_seg_preload=2000", "tb_seg_preload=0", ""];
    assert_eq!(answers.map(agreed), [500, 2000, 0, 0]);
}

#[test]
fn seg_preload_needs_multimedia() {
    assert_needs_multimedia("tb_seg_preload=900");
}

#[test]
fn txbufsize_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("multimedia=1", "tb_txbufsize=8000");
}

#[test]
fn txbufsize_allows_buffering_only_if_answered_equal_to_the_offer() {
    let agreed = |it| {
        let answered = format!("TBCP multimedia=1; {it}");
        check("TBCP multimedia=1; tb_txbufsize=8000", &answered).agreed.txbufsize()
    };
    let answers = ["tb_txbufsize=8000", "tb_txbufsize=4000", "tb_txbufsize=0", ""];
    assert_eq!(answers.map(agreed), [8000, 0, 0, 0]);
}

#[test]
fn txbufsize_needs_multimedia() {
    assert_needs_multimedia("tb_txbufsize=8000");
}

#[test]
fn txbw_in_the_offer_states_the_clients_bandwidth() {
    assert_eq!(check("TBCP multimedia=1; tb_txbw=64", "TBCP multimedia=1").agreed.txbw(), 64);
}

#[test]
fn txbw_is_not_valid_in_an_answer() {
    let line = "TBCP multimedia=1; tb_txbw=64";
    assert_eq!(answer(&permissive(), line).fmtp, "TBCP multimedia=1");
    assert_eq!(check(line, line).codes, "error[offer-only]");
}

#[test]
fn txbw_needs_multimedia() {
    assert_needs_multimedia("tb_txbw=64");
}

#[test]
fn poc_sess_priority_is_0_or_1() {
    TBCP.has_the_flag("poc_sess_priority");
}

#[test]
fn poc_sess_priority_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("queuing=1", "poc_sess_priority=1");
}

#[test]
fn poc_sess_priority_0_is_answered_with_0() {
    assert_eq!(answer(&permissive(), "TBCP poc_sess_priority=0").fmtp, "TBCP poc_sess_priority=0");
}

#[test]
fn poc_sess_priority_is_secondary_unless_answered_with_1() {
    TBCP.turns_on_only_by_an_answered_1("poc_sess_priority", Agreed::poc_sess_priority);
}

#[test]
fn poc_sess_priority_is_not_for_a_servers_offer_or_a_clients_answer() {
    TBCP.keeps_from_a_servers_offer_and_a_clients_answer("poc_sess_priority");
}

#[test]
fn poc_lock_is_0_or_1() {
    TBCP.has_the_flag("poc_lock");
}

#[test]
fn poc_lock_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("queuing=1", "poc_lock=1");
}

#[test]
fn poc_lock_0_is_answered_with_0() {
    assert_eq!(answer(&permissive(), "TBCP poc_lock=0").fmtp, "TBCP poc_lock=0");
}

#[test]
fn poc_lock_is_unlocked_unless_answered_with_1() {
    TBCP.turns_on_only_by_an_answered_1("poc_lock", Agreed::poc_lock);
}

#[test]
fn poc_lock_is_not_for_a_servers_offer_or_a_clients_answer() {
    TBCP.keeps_from_a_servers_offer_and_a_clients_answer("poc_lock");
}

#[test]
fn local_grant_is_0_or_1() {
    TBCP.has_the_flag("local_grant");
}

#[test]
fn local_grant_is_answered_only_if_offered() {
    TBCP.answers_only_if_offered("queuing=1", "local_grant=1");
}

#[test]
fn local_grant_may_be_offered_by_either_party_and_holds_if_answered_with_1() {
    for offerer in [Role::Client, Role::Server] {
        let agreed = |it| check_from(offerer, "TBCP local_grant=1", it).agreed.local_grant();
        let answers = ["TBCP local_grant=1", "TBCP local_grant=0", "TBCP"];
        assert_eq!(answers.map(agreed), [true, false, false]);
    }
}

#[test]
fn imp_mb_req_is_0_or_1() {
    TBCP.has_the_flag("imp_mb_req");
}

#[test]
fn imp_mb_req_may_be_1_only_if_offered_as_1() {
    TBCP.answers_only_if_offered("queuing=1", "imp_mb_req=1");
    assert_eq!(check("TBCP imp_mb_req=0", "TBCP imp_mb_req=1").codes, "error[raised]");
}

#[test]
fn imp_mb_req_belongs_to_the_floor_that_has_it() {
    let body = [floor("TBCP imp_mb_req=1"), floor("TBCP")].concat();
    let offer = mbcp::Sdp::parse(&body).unwrap();
    let answer = permissive().answer(&offer);
    let requested: Vec<_> =
        answer.floors().iter().map(|it| it.agreed().unwrap().imp_mb_req()).collect();
    assert_eq!(requested, [true, false]);
}

#[test]
fn imp_mb_req_answered_is_a_request_and_not_a_grant() {
    let agreed = check("TBCP imp_mb_req=1", "TBCP imp_mb_req=1").agreed;
    assert!(agreed.imp_mb_req() && !agreed.granted());
    assert!(!check("TBCP imp_mb_req=1", "TBCP").agreed.imp_mb_req());
}

#[test]
fn still_alive_0_or_absent_in_either_message_means_not_used() {
    let pairs = [("still_alive=0", "still_alive=9"), ("", "still_alive=9"), ("still_alive=9", "")];
    for (offered, answered) in pairs {
        let agreed = check(&format!("TBCP {offered}"), &format!("TBCP {answered}")).agreed;
        assert_eq!(agreed.still_alive(), 0);
    }
}

#[test]
fn still_alive_may_be_answered_the_same_smaller_greater_or_0() {
    for offerer in [Role::Client, Role::Server] {
        for seconds in [30, 10, 90, 0] {
            let result =
                check_from(offerer, "TBCP still_alive=30", &format!("TBCP still_alive={seconds}"));
            assert_eq!((result.agreed.still_alive(), &*result.codes), (seconds, ""));
        }
    }
}

#[test]
fn mdr_ctrl_is_0_or_1() {
    TBCP.has_the_flag("mdr_ctrl");
}

#[test]
fn mdr_ctrl_is_proposed_with_1_and_accepted_with_1() {
    assert!(check("TBCP mdr_ctrl=1", "TBCP mdr_ctrl=1").agreed.mdr_ctrl());
    assert!(!check("TBCP mdr_ctrl=1", "TBCP mdr_ctrl=0").agreed.mdr_ctrl());
    assert!(!check("TBCP mdr_ctrl=0", "TBCP mdr_ctrl=1").agreed.mdr_ctrl());
}
