//! A server between a client and the controlling server.

use mbcp::{Format, Policy, Priority, Reason, Rejection, Role, Sdp, Value};

use crate::support::*;

/// One floor's way there and back.
struct Trip {
    onward: String,
    onward_codes: String,
    back: String,
    back_codes: String,
}

fn trip(forwarder: &Policy, format: Option<Format>, offered: &str, upstream: &str) -> Trip {
    let (body, reply) = (floor(offered), floor(upstream));
    let offer = Sdp::parse(&body).unwrap();
    let forwarding = forwarder.forward(&offer, format);
    let mut sent = String::new();
    forwarding.write_floors(&mut sent, [2000]).unwrap();
    let outcome =
        Sdp::parse(&sent).unwrap().check_answer(&Sdp::parse(&reply).unwrap(), Role::Client);
    let answer = forwarding.answer(&outcome);
    let fmtp = |fmtp: Option<&mbcp::Fmtp>| fmtp.unwrap().to_string().replace("a=fmtp:", "");
    Trip {
        onward: fmtp(forwarding.floors().next().unwrap().fmtp()),
        onward_codes: codes([forwarding.diagnostics()]),
        back: fmtp(answer.floors()[0].fmtp()),
        back_codes: codes([answer.diagnostics()]),
    }
}

/// Both registrations say so of these three.
#[test]
fn granted_poc_sess_priority_and_poc_lock_travel_both_ways() {
    for line in ["TBCP tb_granted=1", "MBCP mb_granted=1"] {
        let line = format!("{line}; poc_sess_priority=1; poc_lock=1");
        let trip = trip(&Policy::permissive(Role::Client), None, &line, &line);
        assert_eq!([trip.onward, trip.back], [&*line; 2]);
    }
}

#[test]
fn the_offer_is_lowered_and_the_answer_is_the_lower_of_both() {
    let forwarder = permissive().max_priority(Priority::HIGH).poc_lock(false).max_seg_preload(500);
    let trip = trip(
        &forwarder,
        None,
        "TBCP multimedia=1; priority=3; tb_granted=1; tb_seg_preload=900; tb_txbw=64; poc_lock=1; x=1",
        "TBCP multimedia=1; tb_priority=2; tb_seg_preload=800",
    );
    assert_eq!(
        trip.onward,
        "TBCP multimedia=1; tb_priority=2; tb_granted=1; tb_seg_preload=500; tb_txbw=64; poc_lock=0"
    );
    assert_eq!(
        trip.back,
        "TBCP multimedia=1; priority=2; tb_granted=0; tb_seg_preload=500; poc_lock=0"
    );
}

#[test]
fn a_faulty_answer_from_upstream_becomes_a_valid_one() {
    let trip = trip(&permissive(), None, "TBCP tb_priority=1", "TBCP tb_priority=3; tb_granted=1");
    assert_eq!(trip.back, "TBCP tb_priority=1");
}

#[test]
fn the_scheme_is_the_controlling_servers_to_name() {
    let forwarder = Policy::server().multimedia(true).mbc_scheme("mine".parse().unwrap());
    let named = trip(&forwarder, None, "MBCP", "MBCP mbc_scheme=fleet");
    assert_eq!([named.onward, named.back], ["MBCP", "MBCP mbc_scheme=fleet"]);
    let refused = trip(&permissive(), None, "MBCP mbc_scheme=taxi", "MBCP");
    assert_eq!([refused.onward, refused.back], ["MBCP mbc_scheme=taxi", "MBCP"]);
}

#[test]
fn an_interval_outside_the_forwarders_range_turns_still_alive_off() {
    let forwarder = permissive().still_alive(20..=60).unwrap();
    let back =
        |it| trip(&forwarder, None, "TBCP still_alive=30", &format!("TBCP still_alive={it}")).back;
    let expected = [0, 20, 45, 60, 0].map(|it| format!("TBCP still_alive={it}"));
    assert_eq!([19, 20, 45, 60, 61].map(back), expected);
}

#[test]
fn mbcp_goes_on_as_tbcp_with_multimedia() {
    let onward = "TBCP multimedia=1; queuing=1; tb_priority=2; tb_seg_preload=9";
    let offered = "MBCP queuing=1; mb_priority=2; mb_seg_preload=9";
    let trip = trip(&permissive(), Some(Format::Tbcp), offered, onward);
    assert_eq!(
        [trip.onward, trip.onward_codes, trip.back, trip.back_codes],
        [onward, "", offered, ""]
    );
}

#[test]
fn a_poc_1_server_behind_an_mbcp_client_is_reported() {
    let trip = trip(
        &permissive(),
        Some(Format::Tbcp),
        "MBCP queuing=1; mb_seg_preload=9",
        "TBCP queuing=1",
    );
    assert_eq!(trip.back, "MBCP queuing=1; mb_seg_preload=0");
    assert_eq!(trip.back_codes, "warning[lost-in-forwarding]");
}

#[test]
fn tbcp_goes_on_as_mbcp_saying_whether_it_has_multimedia() {
    let onward = |offered| trip(&permissive(), Some(Format::Mbcp), offered, "MBCP").onward;
    assert_eq!(["TBCP", "TBCP multimedia=1"].map(onward), ["MBCP multimedia=0", "MBCP"]);
}

#[test]
fn a_priority_that_mbcp_cannot_carry_is_reported() {
    let lost = |level| {
        let trip =
            trip(&permissive(), Some(Format::Mbcp), &format!("TBCP tb_priority={level}"), "MBCP");
        assert_eq!(trip.onward, "MBCP multimedia=0");
        (trip.onward_codes, trip.back)
    };
    assert_eq!(lost(1), ("".into(), "TBCP tb_priority=1".into()));
    assert_eq!(lost(2), ("warning[lost-in-forwarding]".into(), "TBCP tb_priority=1".into()));
    let both = "warning[lost-in-forwarding] warning[listen-only-lost]";
    assert_eq!(lost(0), (both.into(), "TBCP tb_priority=0".into()));

    let back = |level| {
        let upstream = format!("TBCP multimedia=1; queuing=0; tb_priority={level}");
        trip(&permissive(), Some(Format::Tbcp), "MBCP queuing=1; mb_priority=2", &upstream)
            .back_codes
    };
    assert_eq!(
        [2, 1, 0].map(back),
        ["warning[lost-in-forwarding]", "", "warning[listen-only-lost]"]
    );
}

#[test]
fn lowering_never_makes_a_talker_of_a_listener_unreported() {
    let trip = trip(&Policy::server(), None, "TBCP tb_priority=0", "TBCP");
    assert_eq!([trip.onward_codes, trip.back_codes], ["warning[listen-only-lost]"; 2]);
}

#[test]
fn a_client_that_offers_the_next_hops_format_is_served_in_it() {
    let offer = Sdp::parse("m=application 9 udp MBCP TBCP\na=fmtp:TBCP queuing=1").unwrap();
    let onward = |policy: Policy| {
        policy.forward(&offer, Some(Format::Tbcp)).floors().next()?.fmtp().cloned()
    };
    assert_eq!(onward(permissive()), "TBCP queuing=1".parse().ok());
    assert_eq!(onward(permissive().formats([Format::Mbcp])), "TBCP multimedia=1".parse().ok());
}

#[test]
fn what_either_server_rejects_is_rejected() {
    let floors = [bound_floor("MBCP", "0 mstrm:a"), bound_floor("MBCP", "1 mstrm:v")];
    let chat = "m=message 9 TCP/MSRP *\r\n";
    let body = session(&[AUDIO, VIDEO, chat, &floors[0], &floors[1]]);
    let offer = Sdp::parse(&body).unwrap();

    let forwarding = permissive().forward(&offer, None);
    let sent = forwarding.write_into(&body, [4000, 4002]).unwrap();
    let reply = session(&[AUDIO, VIDEO, &chat.replace('9', "0"), &floors[0], &floor_at(0, "MBCP")]);
    let outcome =
        Sdp::parse(&sent).unwrap().check_answer(&Sdp::parse(&reply).unwrap(), Role::Client);
    let answer = forwarding.answer(&outcome);
    assert_eq!(answer.floors()[1].rejection(), Some(Rejection::ByAnswerer));
    assert!(answer.reject_media().eq([1, 2]) && !answer.needs_488() && !forwarding.needs_488());

    let refusing = Policy::poc1(Role::Server).forward(&offer, None);
    assert!(refusing.needs_488() && refusing.reject_media().eq([0, 1]));
    assert_eq!(
        refusing.answer(&outcome).floors()[0].rejection(),
        Some(Rejection::NoAcceptableFormat)
    );
}

#[test]
fn each_forwarded_floor_tells_what_became_of_it() {
    let floors =
        [bound_floor("TBCP multimedia=1; tb_priority=3", "0 mstrm:a"), floor_at(0, "TBCP")];
    let body = session(&[AUDIO, &floors[0], &floors[1]]);
    let offer = Sdp::parse(&body).unwrap();
    let forwarding = permissive().max_priority(Priority::HIGH).forward(&offer, None);
    let [speech, closed] = forwarding.floors().collect::<Vec<_>>()[..] else { panic!() };

    assert_eq!((speech.index(), speech.controls_speech(), speech.rejection()), (1, true, None));
    assert_eq!(speech.peer().unwrap().to_string(), "192.0.2.1:2000");
    let lowered = speech.decisions().last().unwrap().to_string();
    assert_eq!(lowered, "priority: offered 3, answered 2 (lowered by the answerer)");
    assert_eq!((closed.index(), closed.controls_speech(), closed.fmtp()), (2, false, None));
    assert_eq!(closed.rejection(), Some(Rejection::PortZero));
}

#[test]
fn the_servers_listener_reaches_the_client_through_a_forwarder_without_priorities() {
    let trip = trip(&Policy::server(), None, "TBCP tb_priority=2", "TBCP tb_priority=0");
    assert_eq!([trip.onward, trip.back], ["TBCP", "TBCP tb_priority=0"]);
}

#[test]
fn a_declined_parameter_goes_on_in_the_other_format_and_txbw_as_offered() {
    let body = floor("TBCP multimedia=1; queuing=1; tb_txbw=64");
    let offer = Sdp::parse(&body).unwrap();
    let forwarding = permissive().queuing(false).forward(&offer, Some(Format::Mbcp));
    let floor = forwarding.floors().next().unwrap();
    assert_eq!(floor.fmtp().unwrap().to_list_string(), "queuing=0; mb_txbw=64");

    let last_two: Vec<_> =
        floor.decisions().skip(1).map(|it| (it.offered(), it.answered(), it.reason())).collect();
    let (flag, kbits) = (|on| Some(Value::Flag(on)), Some(Value::Number(64)));
    assert_eq!(
        last_two,
        [(flag(true), flag(false), Reason::Declined), (kbits, kbits, Reason::AsOffered)]
    );
}
