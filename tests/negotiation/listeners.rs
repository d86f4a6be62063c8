//! A user who should only listen, where the answer cannot say so.

use mbcp::{Policy, Priority, Role, Sdp};

use crate::support::*;

#[test]
fn the_floor_says_when_the_host_must_deny_requests_itself() {
    let listener = permissive().max_priority(Priority::LISTEN_ONLY);
    for (policy, offered, is_lost) in [
        (&listener, "TBCP", true),
        (&listener, "TBCP tb_priority=2", false),
        (&Policy::server(), "TBCP tb_priority=0", true),
        (&Policy::server(), "TBCP tb_priority=1", false),
    ] {
        let body = floor(offered);
        let offer = Sdp::parse(&body).unwrap();
        assert_eq!(policy.answer(&offer).floors()[0].listen_only_lost(), is_lost, "{offered}");
        let reply = policy.answer_fmtp(&offered.parse().unwrap()).unwrap();
        assert_eq!(reply.listen_only_lost(), is_lost, "{offered}");
    }
}

#[test]
fn a_checked_floor_says_so_too() {
    let offer = Sdp::parse("a=fmtp:TBCP tb_priority=0").unwrap();
    for (answer, is_lost) in [("a=fmtp:TBCP", true), ("a=fmtp:TBCP tb_priority=0", false)] {
        let outcome = offer.check_answer(&Sdp::parse(answer).unwrap(), Role::Client);
        assert_eq!(outcome.floors()[0].listen_only_lost(), is_lost);
    }
}

#[test]
fn priority_0_is_wanted_even_where_it_lacks_its_need() {
    let both = "error[needs-queuing] warning[listen-only-lost]";
    assert_eq!(answer(&permissive(), "MBCP mb_priority=0").codes, both);
    assert_eq!(check("MBCP mb_priority=0", "MBCP").codes, both);
}

#[test]
fn a_floor_that_the_session_rejects_has_no_listener_to_lose() {
    let body = session(&[VIDEO, &floor("TBCP")]);
    let offer = Sdp::parse(&body).unwrap();
    let answer = permissive().max_priority(Priority::LISTEN_ONLY).answer(&offer);
    assert!(answer.needs_488() && !answer.floors()[0].listen_only_lost());
    assert_eq!(codes([answer.diagnostics()]), "error[multimedia-required]");
}
