//! What concerns the floor, for the example or any other server: see [`Server::chosen`].

use crate::script::conformance;
use crate::server::{Calls, Server};

#[test]
fn a_priority_is_lowered() {
    Server::chosen().assert_succeeds(include_str!("lowered_priority.xml"), 1);
}

#[test]
fn mbcp_is_answered_with_the_floor_before_the_audio() {
    Server::chosen().assert_succeeds(include_str!("mbcp.xml"), 1);
}

#[test]
fn the_offer_is_found_in_a_multipart_body() {
    Server::chosen().assert_succeeds(include_str!("multipart.xml"), 1);
}

#[test]
fn a_re_invite_unlocks() {
    Server::chosen().assert_succeeds(include_str!("unlock.xml"), 1);
}

#[test]
fn a_refresh_gets_the_same_answer() {
    Server::chosen().assert_succeeds(include_str!("refresh.xml"), 1);
}

#[test]
fn no_acceptable_floor_gets_488() {
    Server::chosen().assert_succeeds(include_str!("not_acceptable.xml"), 1);
}

#[test]
fn malformed_bodies_are_survived() {
    Server::chosen().assert_succeeds(include_str!("malformed.xml"), 1);
}

#[test]
fn an_mcptt_call_is_taken() {
    Server::chosen().assert_succeeds(include_str!("mcptt.xml"), 1);
}

#[test]
fn a_thousand_calls_succeed() {
    Server::chosen().assert_succeeds(include_str!("lowered_priority.xml"), 1000);
}

#[test]
fn a_strict_conformance_run_passes_with_no_refusal() {
    for formats in ["TBCP,MBCP", "MCPTT,MCVideo"] {
        let server = Server::chosen();
        let report = conformance(&server.address, formats);
        assert!(report["passed"] == true && report["refused"] == 0, "{report:#}");
        server.stop();
    }
}

#[test]
fn a_call_fails_if_the_answer_lacks_the_expected_line() {
    let asks_for_less = include_str!("lowered_priority.xml").replace("priority=3", "priority=1");
    let server = Server::chosen();
    assert_eq!(server.call(&asks_for_less, 1), Calls { successful: 0, failed: 1 });
    assert!(server.file("sipp.log").contains("Failed regexp match"));
}
