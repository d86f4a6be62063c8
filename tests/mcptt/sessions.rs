//! A whole call.

use mbcp::mcptt::wire::{Field, Message, Packet};
use mbcp::mcptt::{ChannelSection, Fmtp, Format, Policy, Reply, Session, Ssrcs, Wishes};
use mbcp::{Direction, FloorChange, Rejection, Role};

use crate::hosts::{AUDIO, CLIENT, SERVER, VIDEO, body, media, phrases, text, version};
use crate::support::{channel, faults, level};

const ALL: &str = "MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request";

/// A client and a server after a first exchange that granted the floor.
fn call() -> (Session, Session) {
    let mut client = Session::new(Policy::client().queueing(true));
    let mut server = Session::new(Policy::permissive(Role::Server));
    client.set_ssrcs(Ssrcs::new().control(1));
    server.set_ssrcs(Ssrcs::new().audio(9).control(2));
    let fmtp = Fmtp::offer(Format::Mcptt).queueing(true).priority(level(5));
    let section =
        ChannelSection::new(2000, fmtp.granted(true).implicit_request(true).build().unwrap());
    let offer = client.offer(media(CLIENT, &[AUDIO]), section).unwrap();
    client.take_answer(answer(&mut server, offer).body()).unwrap();
    (client, server)
}

fn answer(session: &mut Session, offer: impl AsRef<[u8]>) -> Reply {
    let host = if session.role() == Role::Client { CLIENT } else { SERVER };
    session.answer(offer, media(host, &[AUDIO]), [5000]).unwrap()
}

fn offer_at(version: u32, fmtp: &str) -> String {
    body(CLIENT, version, &[AUDIO, &channel(2000, fmtp)])
}

#[test]
fn both_ends_hold_what_the_first_exchange_agreed() {
    let (client, server) = call();
    let (near, far) = (&client.channels()[0], &server.channels()[0]);
    assert_eq!(near.agreed(), far.agreed());
    assert_eq!((near.agreed().granted(), near.agreed().ssrc()), (true, Some(9)));
    assert_eq!(
        [Role::Client, Role::Server].map(|it| near.agreed().control_ssrc_to(it)),
        [Some(1), Some(2)]
    );
    assert_eq!(
        [near, far].map(|it| it.peer().unwrap().to_string()),
        ["192.0.2.2:5000", "192.0.2.1:2000"]
    );
}

#[test]
fn a_later_offer_neither_asks_for_the_floor_nor_gets_it() {
    let reply = answer(&mut call().1, offer_at(2, ALL));
    assert!(text(reply.body()).ends_with("a=fmtp:MCPTT mc_queueing;mc_priority=5\r\n"));
}

#[test]
fn an_upgrade_asks_for_the_floor_and_leaves_the_grant_to_a_packet() {
    let upgrade = |mut server: Session| {
        text(server.answer_upgrade(offer_at(2, ALL), media(SERVER, &[AUDIO]), []).unwrap().body())
    };
    let (_, mut server) = call();
    assert!(upgrade(server.clone()).ends_with("=5;mc_implicit_request;mc_ssrc=9\r\n"));
    server.set_policy(server.policy().clone().implicit_request(false));
    assert!(upgrade(server).ends_with("mc_priority=5\r\n"));
}

#[test]
fn a_grant_in_a_later_answer_does_not_count() {
    let (mut client, _) = call();
    client.offer(media(CLIENT, &[AUDIO]), Wishes::new().priority(level(5))).unwrap();
    let reply = client.take_answer(body(SERVER, 2, &[AUDIO, &channel(5000, ALL)])).unwrap();
    assert_eq!(faults(reply.diagnostics()), ["error not-offered", "error not-offered"]);
    assert!(!client.channels()[0].agreed().granted());
}

#[test]
fn a_refresh_from_either_side_changes_nothing_that_lasts() {
    for by_server in [false, true] {
        let (client, server) = call();
        let (mut sender, mut receiver) =
            if by_server { (server, client) } else { (client, server) };
        let offer = sender.refresh().unwrap();
        let reply = answer(&mut receiver, &offer);
        assert!(reply.diagnostics().is_empty() && reply.changes().is_empty(), "{reply:?}");
        assert!(sender.take_answer(reply.body()).unwrap().diagnostics().is_empty());
        let agreed = sender.channels()[0].agreed();
        assert_eq!(agreed, receiver.channels()[0].agreed());
        assert_eq!(
            (agreed.queueing(), agreed.priority(), agreed.granted()),
            (true, Some(level(5)), false)
        );
    }
}

#[test]
fn a_server_lowers_the_priority_with_an_offer_of_its_own() {
    let (mut client, mut server) = call();
    let request = Packet::new(1, Message::Request, &[Field::Priority(5)]);
    assert!(server.channels()[0].check(&request).is_ok());

    server.set_policy(server.policy().clone().max_priority(level(2)));
    let offer = server.offer(media(SERVER, &[AUDIO]), Wishes::new()).unwrap();
    assert_eq!(version(&offer), 2);
    let reply = answer(&mut client, offer);
    assert!(
        phrases(reply.changes()).contains(&"section 1: priority lowered from 5 to 2".to_owned())
    );
    assert!(server.channels()[0].check(&request).is_ok(), "nothing changes before the answer");
    server.take_answer(reply.body()).unwrap();
    assert!(server.channels()[0].check(&request).is_err());
}

#[test]
fn crossed_offers_are_refused_and_leave_no_trace() {
    let (mut client, _) = call();
    let before = client.channels().to_vec();
    client.offer(media(CLIENT, &[AUDIO]), Wishes::new().queueing(false)).unwrap();
    let crossing = body(SERVER, 2, &[AUDIO, &channel(5000, "MCPTT")]);
    assert_eq!(client.answer(crossing, media(CLIENT, &[AUDIO]), []).unwrap_err().status(), 491);
    client.abandon_offer();
    assert_eq!(client.channels(), before);
}

#[test]
fn a_channel_keeps_its_place_when_it_is_held_and_removed() {
    let (mut client, mut server) = call();
    let mut exchange = |wishes| {
        let offer = client.offer(media(CLIENT, &[AUDIO, VIDEO]), wishes).unwrap();
        let reply = server.answer(offer, media(SERVER, &[AUDIO, VIDEO]), []).unwrap();
        client.take_answer(reply.body()).unwrap();
        reply
    };
    let held = exchange(Wishes::new().direction(Direction::Inactive));
    assert!(text(held.body()).ends_with(&format!("a=inactive\r\n{VIDEO}")));
    let removed = exchange(Wishes::new().remove());
    assert_eq!(text(removed.body()), body(SERVER, 3, &[AUDIO, &channel(0, "MCPTT"), VIDEO]));
    assert_eq!(removed.changes(), [FloorChange::Closed(1)]);
}

#[test]
fn a_rejected_channel_refuses_no_offer() {
    let mut server = Session::new(Policy::server());
    let reply = answer(&mut server, offer_at(1, "MCPTT mc_no_floor_ctrl"));
    assert_eq!(reply.rejections().collect::<Vec<_>>(), [(1, Rejection::FloorControlRequired)]);
    assert_eq!(text(reply.body()), media(SERVER, &[AUDIO, &channel(0, "MCPTT")]));
}

#[test]
fn a_wish_beyond_the_policy_or_the_format_is_refused() {
    let (_, mut server) = call();
    server.set_policy(Policy::server().max_priority(level(5)));
    for wishes in [
        Wishes::new().priority(level(6)),
        Wishes::new().queueing(true),
        Wishes::new().reception_priority(level(1)),
        Wishes::new().fmtp("MCPTT mc_priority=6".parse().unwrap()),
        Wishes::new().on_channel(0).remove(),
    ] {
        assert_eq!(server.offer(media(SERVER, &[AUDIO]), wishes).unwrap_err().status(), 500);
    }
}

#[test]
fn a_later_offer_names_the_hosts_ssrc_or_else_the_one_that_stands() {
    let offered = |ssrcs| {
        let (mut client, _) = call();
        client.set_ssrcs(ssrcs);
        let offer = text(client.offer(media(CLIENT, &[AUDIO]), Wishes::new()).unwrap());
        offer.trim_end().rsplit_once("MCPTT ").unwrap().1.to_owned()
    };
    assert_eq!(offered(Ssrcs::new()), "mc_queueing;mc_priority=5;mc_floor_ssrc=1");
    assert_eq!(offered(Ssrcs::new().control(3)), "mc_queueing;mc_priority=5;mc_floor_ssrc=3");
}

#[test]
fn the_description_of_a_call_has_what_lasts_and_our_own_ssrc() {
    let (client, server) = call();
    for (session, ssrc) in [(client, 1), (server, 2)] {
        let expected = format!("MCPTT mc_queueing;mc_priority=5;mc_floor_ssrc={ssrc}\r\n");
        assert!(text(session.in_use().unwrap()).ends_with(&expected));
    }
}

#[test]
fn a_new_answer_to_a_repeated_offer_changes_what_stands() {
    let (mut client, _) = call();
    client.refresh().unwrap();
    let answer = body(SERVER, 2, &[AUDIO, &channel(5000, "MCPTT mc_priority=5")]);
    assert_eq!(
        phrases(client.take_answer(answer).unwrap().changes()),
        ["section 1: queueing off", "section 1: the server names no SSRC"]
    );
}

#[test]
fn a_client_may_wish_for_any_priority_but_queues_only_if_its_policy_does() {
    let (mut client, _) = call();
    client.set_policy(Policy::client());
    let mut offer = |wishes| client.offer(media(CLIENT, &[AUDIO]), wishes);
    let refusal = offer(Wishes::new().queueing(true)).unwrap_err().to_string();
    assert!(refusal.ends_with("does not allow `queueing`"), "{refusal}");
    let offer = text(offer(Wishes::new().priority(level(200))).unwrap());
    assert!(offer.ends_with("MCPTT mc_priority=200;mc_floor_ssrc=1\r\n"), "{offer}");
}

#[test]
fn each_wish_shows_in_the_offer() {
    let standing = "MCPTT mc_queueing;mc_priority=5";
    for (wishes, port, fmtp) in [
        (Wishes::new().port(2010), 2010, standing),
        (Wishes::new().implicit_request(true), 2000, &format!("{standing};mc_implicit_request")),
        (Wishes::new().no_floor_ctrl(true), 2000, &format!("{standing};mc_no_floor_ctrl")),
        (Wishes::new().fmtp("MCPTT mc_priority=1".parse().unwrap()), 2000, "MCPTT mc_priority=1"),
    ] {
        let offer = call().0.offer(media(CLIENT, &[AUDIO]), wishes).unwrap();
        let section = channel(port, &format!("{fmtp};mc_floor_ssrc=1"));
        assert_eq!(text(offer), body(CLIENT, 2, &[AUDIO, &section]));
    }
}

#[test]
fn an_answer_names_the_hosts_ssrc_or_else_the_one_that_stands() {
    let (_, mut server) = call();
    server.set_policy(Policy::server());
    assert_eq!(server.ssrcs(), Ssrcs::new().audio(9).control(2));
    server.set_ssrcs(Ssrcs::new());
    let reply = answer(&mut server, offer_at(2, "MCPTT mc_floor_ssrc=1"));
    assert!(text(reply.body()).ends_with("a=fmtp:MCPTT mc_floor_ssrc=2\r\n"));
}
