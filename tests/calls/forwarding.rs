//! A server between the client and the controlling server.

use mbcp::{Format, Forwarder, Policy, Priority, Role, SessionError};

use crate::hosts::*;

fn forwarder() -> Forwarder {
    Forwarder::new(Policy::permissive(Role::Server).max_priority(Priority::HIGH))
}

fn sdp(role: Role, version: u32, floor: &str) -> String {
    body(if role == Role::Client { CLIENT } else { SERVER }, version, &[AUDIO, floor])
}

/// The floor of the offer that goes on.
fn onward(call: &mut Forwarder, from: Role, version: u32, floor: &str) -> String {
    let reply =
        call.forward_offer(from, sdp(from, version, floor), media(MIDDLE, &[AUDIO]), [7000]);
    text(reply.unwrap().body()).split_once(AUDIO).unwrap().1.to_owned()
}

/// The floor of the answer that goes back, and its faults.
fn back(call: &mut Forwarder, version: u32, fmtp: &str) -> (String, Vec<String>) {
    let answer = sdp(call.open_offer().unwrap().peer(), version, &floor(5000, fmtp));
    let reply = call.forward_answer(answer, media(MIDDLE, &[AUDIO]), [7002]).unwrap();
    (text(reply.body()).split_once(AUDIO).unwrap().1.to_owned(), faults(reply.diagnostics()))
}

#[test]
fn a_fall_back_to_tbcp_survives() {
    let both = |port| format!("m=application {port} udp MBCP TBCP\r\na=fmtp:TBCP queuing=1\r\n");
    let mut call = forwarder();
    assert_eq!(onward(&mut call, Role::Client, 1, &both(2000)), both(7000));
    assert_eq!(back(&mut call, 1, "TBCP queuing=1"), (floor(7002, "TBCP queuing=1"), vec![]));
}

#[test]
fn a_servers_invitation_goes_on_to_the_client() {
    let mut call = forwarder();
    let invitation = floor(2000, "TBCP queuing=1; tb_priority=3");
    assert_eq!(
        onward(&mut call, Role::Server, 1, &invitation),
        floor(7000, "TBCP queuing=1; tb_priority=2")
    );
    assert_eq!(
        back(&mut call, 1, "TBCP tb_priority=2").0,
        floor(7002, "TBCP queuing=0; tb_priority=2")
    );
    assert_eq!(call.floors(Role::Client)[0].peer().unwrap().to_string(), "192.0.2.1:5000");
}

#[test]
fn the_next_servers_listener_is_one_on_the_clients_leg() {
    let mut call = forwarder();
    onward(&mut call, Role::Client, 1, &floor(2000, "MBCP queuing=1; mb_priority=2"));
    let (_, faults) = back(&mut call, 1, "MBCP queuing=0; mb_priority=0");
    assert!(faults.contains(&"warning listen-only-lost".to_owned()), "{faults:?}");
    assert!(!may_request(&call.floors(Role::Client)[0]));
}

#[test]
fn a_failed_or_crossing_offer_leaves_both_legs_as_they_were() {
    let mut call = forwarder();
    onward(&mut call, Role::Client, 1, &floor(2000, "TBCP poc_lock=1"));
    back(&mut call, 1, "TBCP poc_lock=1");
    let legs = |call: &Forwarder| [Role::Client, Role::Server].map(|it| call.floors(it).to_vec());
    let before = legs(&call);

    onward(&mut call, Role::Client, 2, &floor(2000, "TBCP"));
    let crossing = sdp(Role::Server, 2, &floor(5000, "TBCP"));
    let refusal = call.forward_offer(Role::Server, crossing, media(MIDDLE, &[AUDIO]), []);
    assert_eq!(refusal.unwrap_err(), SessionError::OfferOpen);
    call.abandon_offer();
    assert_eq!((legs(&call), call.open_offer()), (before, None));
}

#[test]
fn the_server_is_offered_the_format_that_the_host_names() {
    let mut call = forwarder().server_format(Format::Tbcp);
    let (offered, as_tbcp) = (floor(2000, "MBCP queuing=1"), "TBCP multimedia=1; queuing=1");
    assert_eq!(onward(&mut call, Role::Client, 1, &offered), floor(7000, as_tbcp));
    assert_eq!(back(&mut call, 1, as_tbcp).0, floor(7002, "MBCP queuing=1"));
}

#[test]
fn a_new_policy_lowers_the_next_offer() {
    let (mut call, offered) = (forwarder(), floor(2000, "TBCP tb_priority=3"));
    call.set_policy(Policy::server().max_priority(Priority::NORMAL));
    assert_eq!(onward(&mut call, Role::Client, 1, &offered), floor(7000, "TBCP tb_priority=1"));
    call.abandon_offer();
    call.set_floor_policy(1, Policy::permissive(Role::Server));
    assert_eq!(onward(&mut call, Role::Server, 1, &offered), floor(7000, "TBCP tb_priority=3"));
}

#[test]
fn an_early_answer_holds_on_both_legs_until_its_request_ends() {
    let mut call = forwarder();
    onward(&mut call, Role::Client, 1, &floor(2000, "TBCP queuing=1"));
    let answer = |version, fmtp| sdp(Role::Server, version, &floor(5000, fmtp));
    let own = media(MIDDLE, &[AUDIO]);
    call.forward_early_answer(answer(1, "TBCP queuing=1"), &own, [7002]).unwrap();
    let queuing = |call: &Forwarder| {
        [Role::Client, Role::Server]
            .map(|it| call.floors(it).first().map(|it| it.agreed().queuing()))
    };
    assert_eq!(queuing(&call), [Some(true); 2]);

    let mut failed = call.clone();
    assert_eq!(phrases(&failed.abandon_offer()), ["section 1: closed"]);
    assert_eq!(queuing(&failed), [None; 2]);

    let mut confirmed = call.clone();
    confirmed.confirm();
    let late = confirmed.forward_answer(answer(2, "TBCP"), &own, [7002]);
    assert_eq!(late.unwrap_err(), SessionError::NoOffer);
    confirmed.abandon_offer();
    assert_eq!(queuing(&confirmed), [Some(true); 2]);

    let replaced = call.forward_answer(answer(2, "TBCP"), &own, [7002]).unwrap();
    assert_eq!(phrases(replaced.changes()), ["section 1: queuing off"]);
    assert_eq!(queuing(&call), [Some(false); 2]);
}

#[test]
fn a_new_answer_to_a_refresh_goes_back_too() {
    let (mut call, offered) = (forwarder(), floor(2000, "TBCP queuing=1"));
    for (version, answered) in [(1, "TBCP queuing=1"), (2, "TBCP queuing=0")] {
        onward(&mut call, Role::Client, 1, &offered);
        assert_eq!(back(&mut call, version, answered).0, floor(7002, answered));
    }
}
