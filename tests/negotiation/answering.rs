//! Our answer to one floor.

use mbcp::{Compfactor, Format, Policy, Priority, Rejection, Role};

use crate::support::*;

const EVERYTHING: &str = "TBCP multimedia=1; mbc_scheme=taxi; queuing=1; tb_priority=3; timestamp=1; \
    tb_granted=1; tb_compfactor=1.75; tb_seg_preload=900; tb_txbufsize=8000; tb_txbw=64; \
    poc_sess_priority=1; poc_lock=1; local_grant=1; imp_mb_req=1; still_alive=30; mdr_ctrl=1";

#[test]
fn the_permissive_policy_takes_everything() {
    assert_eq!(answer(&permissive(), EVERYTHING).fmtp, EVERYTHING.replace("tb_txbw=64; ", ""));
}

#[test]
fn a_new_policy_allows_nothing() {
    assert_eq!(
        answer(&Policy::server(), EVERYTHING).fmtp,
        "TBCP multimedia=0; queuing=0; tb_granted=0; poc_sess_priority=0; poc_lock=0; \
         local_grant=0; imp_mb_req=0; still_alive=0; mdr_ctrl=0"
    );
}

#[test]
fn the_poc_1_policy_takes_its_six_parameters() {
    assert_eq!(
        answer(&Policy::poc1(Role::Server), EVERYTHING).fmtp,
        "TBCP multimedia=0; queuing=1; tb_priority=3; timestamp=1; tb_granted=1; \
         poc_sess_priority=1; poc_lock=1; local_grant=0; imp_mb_req=0; still_alive=0; mdr_ctrl=0"
    );
}

#[test]
fn each_flag_of_a_policy_allows_its_own_parameter() {
    type Setter = fn(Policy, bool) -> Policy;
    let flags: [(Setter, &str); 9] = [
        (Policy::multimedia, "multimedia"),
        (Policy::queuing, "queuing"),
        (Policy::timestamp, "timestamp"),
        (Policy::granted, "tb_granted"),
        (Policy::poc_sess_priority, "poc_sess_priority"),
        (Policy::poc_lock, "poc_lock"),
        (Policy::local_grant, "local_grant"),
        (Policy::imp_mb_req, "imp_mb_req"),
        (Policy::mdr_ctrl, "mdr_ctrl"),
    ];
    for (set, name) in flags {
        let answered = answer(&set(permissive(), false), EVERYTHING).fmtp;
        assert!(answered.contains(&format!(" {name}=0")) && answered.matches("=0").count() == 1);
    }
}

#[test]
fn limits_lower_what_can_be_lowered_and_decline_a_buffer() {
    let offered =
        "MBCP queuing=1; mb_priority=3; mb_compfactor=2; mb_seg_preload=900; mb_txbufsize=8000";
    let policy = (permissive().max_priority(Priority::HIGH).max_seg_preload(500))
        .max_compfactor(Compfactor::new(1.5).unwrap());
    let result = answer(&policy.clone().max_txbufsize(7999), offered);
    assert_eq!(
        result.fmtp,
        "MBCP queuing=1; mb_priority=2; mb_compfactor=1.5; mb_seg_preload=500; mb_txbufsize=0"
    );
    assert_eq!(
        result.reasons,
        "queuing:AsOffered priority:Lowered compfactor:Lowered seg_preload:Lowered txbufsize:TooLarge"
    );
    assert_eq!(answer(&policy.max_txbufsize(8000), offered).agreed.txbufsize(), 8000);
}

#[test]
fn without_a_limit_sizes_are_declined_and_the_rest_left_out() {
    let offered =
        "MBCP queuing=1; mb_priority=3; mb_compfactor=2; mb_seg_preload=9; mb_txbufsize=8";
    let result = answer(&Policy::server().multimedia(true).queuing(true), offered);
    assert_eq!(result.fmtp, "MBCP queuing=1; mb_seg_preload=0; mb_txbufsize=0");
    assert_eq!(
        result.reasons,
        "queuing:AsOffered priority:LeftOut compfactor:LeftOut seg_preload:Declined txbufsize:Declined"
    );
}

#[test]
fn still_alive_is_moved_into_the_policys_range() {
    let policy = Policy::server().still_alive(20..=60).unwrap();
    let agreed =
        |seconds| answer(&policy, &format!("TBCP still_alive={seconds}")).agreed.still_alive();
    assert_eq!([0, 5, 20, 30, 60, 61].map(agreed), [0, 20, 20, 30, 60, 60]);
    assert_eq!(answer(&policy, "TBCP still_alive=5").reasons, "still_alive:Increased");
}

#[test]
fn what_does_not_count_is_left_out_with_its_reason() {
    let result = answer(&permissive(), "TBCP queuing=7; timestamp=1; tb_txbw=8; x-acme=1");
    assert_eq!(result.fmtp, "TBCP");
    assert_eq!(result.reasons, "queuing:BadValue timestamp:NeedsQueuing txbw:NeedsMultimedia");
}

#[test]
fn declining_a_flag_drops_what_needs_it() {
    let policy = permissive().multimedia(false).mbc_scheme("fleet".parse().unwrap());
    let result = answer(&policy, "TBCP multimedia=1; mbc_scheme=taxi; tb_txbw=64");
    assert_eq!((&*result.fmtp, result.agreed.txbw()), ("TBCP multimedia=0", 0));
    assert_eq!(
        result.reasons,
        "multimedia:Declined mbc_scheme:NeedsMultimedia txbw:NeedsMultimedia"
    );
}

#[test]
fn mbcp_can_be_offered_without_multimedia() {
    let result = answer(&permissive(), "MBCP multimedia=0; mb_seg_preload=9");
    assert_eq!((&*result.fmtp, result.agreed.multimedia()), ("MBCP multimedia=0", false));
}

#[test]
fn names_are_answered_as_spelled_in_lower_case_and_in_a_fixed_order() {
    let result = answer(&permissive(), "MBCP TB_Bufsize=80; Priority=2; queuing=1");
    assert_eq!(result.fmtp, "MBCP queuing=1; priority=2; tb_bufsize=80");
}

#[test]
fn a_servers_own_scheme_beats_the_offered_one() {
    let policy = permissive().mbc_scheme("fleet".parse().unwrap());
    let result = answer(&policy, "MBCP mbc_scheme=taxi");
    assert_eq!(
        (&*result.fmtp, &*result.reasons),
        ("MBCP mbc_scheme=fleet", "mbc_scheme:ServerScheme")
    );
    assert_eq!(answer(&policy, "MBCP mbc_scheme=fleet").reasons, "mbc_scheme:AsOffered");
}

#[test]
fn a_client_takes_the_servers_scheme_and_answers_none() {
    let policy = Policy::client().multimedia(true).mbc_scheme("mine".parse().unwrap());
    let result = answer(&policy, "MBCP mbc_scheme=fleet");
    assert_eq!((&*result.fmtp, result.agreed.mbc_scheme()), ("MBCP", "fleet".parse().ok()));
}

#[test]
fn a_client_ignores_what_belongs_in_a_clients_offer() {
    let result = answer(&Policy::permissive(Role::Client), EVERYTHING);
    assert_eq!(
        result.fmtp,
        "TBCP multimedia=1; queuing=1; tb_priority=3; timestamp=1; local_grant=1; \
         still_alive=30; mdr_ctrl=1"
    );
    let severities = result.codes.replace("[wrong-role]", "");
    assert_eq!(severities, "error warning warning warning warning error error warning");
    assert_eq!(answer(&Policy::client(), "TBCP poc_lock=0").codes, "warning[wrong-role]");
}

#[test]
fn a_listener_gets_nothing_that_lets_it_talk() {
    let talking = "tb_granted=1; tb_seg_preload=9; local_grant=1; imp_mb_req=1";
    let declined = "tb_granted=0; tb_seg_preload=0; local_grant=0; imp_mb_req=0";
    let by_offer = answer(&permissive(), &format!("TBCP multimedia=1; tb_priority=0; {talking}"));
    assert_eq!(by_offer.fmtp, format!("TBCP multimedia=1; tb_priority=0; {declined}"));
    assert_eq!((by_offer.reasons.matches("ListenOnly").count(), &*by_offer.codes), (4, ""));

    let policy = permissive().max_priority(Priority::LISTEN_ONLY);
    let by_policy = answer(&policy, &format!("TBCP multimedia=1; {talking}"));
    assert_eq!(by_policy.fmtp, format!("TBCP multimedia=1; {declined}"));
    assert_eq!(answer(&policy, "TBCP tb_granted=0").reasons, "granted:AsOffered");
}

#[test]
fn a_listener_whom_the_answer_cannot_mark_is_reported() {
    let listen_only = permissive().max_priority(Priority::LISTEN_ONLY);
    let cases = [
        (listen_only.clone(), "TBCP"),
        (listen_only.clone().queuing(false), "MBCP queuing=1; mb_priority=2"),
        (Policy::server(), "TBCP tb_priority=0"),
    ];
    for (policy, offered) in cases {
        let result = answer(&policy, offered);
        assert_eq!(
            (result.agreed.priority(), &*result.codes),
            (Priority::NORMAL, "warning[listen-only-lost]")
        );
    }
    assert_eq!(answer(&listen_only, "TBCP tb_priority=2").codes, "");
}

#[test]
fn one_fmtp_can_be_answered_by_itself() {
    let offer = "TBCP tb_priority=0; timestamp=0; poc_lock=1".parse().unwrap();
    let reply = Policy::client().answer_fmtp(&offer).unwrap();
    assert!(reply.fmtp().is_empty());
    assert_eq!((reply.agreed().format(), reply.decisions().count()), (Format::Tbcp, 3));
    assert_eq!(
        codes([reply.diagnostics()]),
        "warning[listen-only-lost] warning[needs-queuing] error[wrong-role]"
    );
    let refusal = Policy::server().answer_fmtp(&"MBCP".parse().unwrap()).unwrap_err();
    assert_eq!(refusal, Rejection::NoAcceptableFormat);
}
