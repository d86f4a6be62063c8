//! A server between the client and the controlling server.

use mbcp::{Forwarder, Policy, Priority, Role, SessionError};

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
