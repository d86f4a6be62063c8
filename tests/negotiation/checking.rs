//! Someone else's answer.

use mbcp::{Priority, Rejection, Role, Sdp};

use crate::support::*;

fn check_sections(offer: &[&str], answer: &[&str]) -> (Vec<Option<Rejection>>, String) {
    let (offer, answer) = (session(offer), session(answer));
    let outcome =
        Sdp::parse(&offer).unwrap().check_answer(&Sdp::parse(&answer).unwrap(), Role::Client);
    (
        outcome.floors().iter().map(|it| it.rejection()).collect(),
        codes([outcome.answer_diagnostics()]),
    )
}

#[test]
fn what_was_not_offered_holds_at_the_lower_of_default_and_answer() {
    let result = |level| {
        let result = check("TBCP", &format!("TBCP tb_priority={level}"));
        (result.agreed.priority().level(), result.codes.replace("[not-offered]", ""))
    };
    assert_eq!(
        [0, 1, 2].map(result),
        [(0, "error".into()), (1, "warning".into()), (1, "error".into())]
    );
    assert!(!check("MBCP", "MBCP multimedia=0").agreed.multimedia());
    assert_eq!(check("MBCP", "MBCP mb_compfactor=2").agreed.compfactor(), None);
}

#[test]
fn what_does_not_count_in_the_offer_was_not_offered() {
    let result = check("TBCP queuing=7", "TBCP queuing=1");
    assert_eq!(result.codes, "error[bad-value] error[not-offered]");
    assert_eq!((result.agreed.queuing(), &*result.reasons), (false, "queuing:NotOffered"));
}

#[test]
fn a_raised_value_holds_as_offered() {
    let result = check("TBCP tb_priority=2; poc_lock=0", "TBCP tb_priority=3; poc_lock=1");
    assert_eq!((result.agreed.priority(), result.agreed.poc_lock()), (Priority::HIGH, false));
    assert_eq!(result.reasons, "priority:Raised poc_lock:Raised");
}

#[test]
fn a_changed_buffer_size_holds_as_0() {
    for (offered, answered) in [(800, 400), (800, 900), (0, 1)] {
        let result = check(
            &format!("MBCP mb_txbufsize={offered}"),
            &format!("MBCP mb_txbufsize={answered}"),
        );
        assert_eq!((result.agreed.txbufsize(), &*result.codes), (0, "error[must-match]"));
    }
    assert_eq!(check("MBCP mb_txbufsize=800", "MBCP mb_txbufsize=0").codes, "");
}

#[test]
fn an_answered_bandwidth_never_counts() {
    let result = check("TBCP multimedia=1", "TBCP multimedia=1; tb_txbw=64");
    assert_eq!((result.agreed.txbw(), &*result.codes), (0, "error[offer-only]"));
    assert_eq!(result.reasons, "multimedia:AsOffered txbw:OfferOnly");
}

#[test]
fn a_value_falls_to_its_default_when_its_need_is_not_agreed() {
    let result = check("TBCP queuing=0", "TBCP queuing=1; timestamp=1");
    assert_eq!(
        (result.agreed.timestamp(), &*result.reasons),
        (false, "queuing:Raised timestamp:NotOffered")
    );

    let result = check("TBCP multimedia=1; tb_txbw=64", "TBCP");
    assert_eq!(
        (result.agreed.txbw(), &*result.reasons),
        (0, "multimedia:LeftOut txbw:NeedsMultimedia")
    );

    let result = check("MBCP multimedia=0", "MBCP mbc_scheme=fleet");
    assert_eq!((result.agreed.multimedia(), result.agreed.mbc_scheme()), (false, None));
}

#[test]
fn a_clients_scheme_never_counts() {
    let result = check_from(Role::Server, "MBCP", "MBCP mbc_scheme=mine");
    assert_eq!((result.agreed.mbc_scheme(), &*result.codes), (None, "error[not-offered]"));
}

#[test]
fn a_scheme_is_as_offered_only_if_it_is_the_same() {
    let reasons = |answered| check("MBCP mbc_scheme=taxi", answered).reasons;
    assert_eq!(reasons("MBCP mbc_scheme=taxi"), "mbc_scheme:AsOffered");
    assert_eq!(reasons("MBCP mbc_scheme=Taxi"), "mbc_scheme:ServerScheme");
}

#[test]
fn a_grant_to_a_listener_stands_with_a_warning() {
    let line = "TBCP tb_priority=0; tb_granted=1";
    let result = check(line, line);
    assert_eq!((result.agreed.granted(), &*result.codes), (true, "warning[grant-to-listener]"));
    assert_eq!(check(line, "TBCP tb_priority=0").codes, "");
}

#[test]
fn port_0_rejects_whatever_follows() {
    for rejection in ["m=application 0 udp 19\r\n", "m=application 0 x MBCP\r\n"] {
        let result = check_sections(&[AUDIO, &floor("TBCP")], &[AUDIO, rejection]);
        let faults = "warning[stream-without-floor]".to_owned();
        assert_eq!(result, (vec![Some(Rejection::ByAnswerer)], faults));
    }
}

#[test]
fn another_format_is_not_accepted() {
    for other in [floor("MBCP"), floor("BFCP")] {
        let result = check_sections(&[&floor("TBCP")], &[&other]);
        assert_eq!(
            result,
            (vec![Some(Rejection::FormatNotOffered)], "error[format-not-offered]".into())
        );
    }
    let both = "m=application 1 udp MBCP TBCP\r\n";
    assert_eq!(check_sections(&[&floor("TBCP")], &[both]), (vec![None], String::new()));
}

#[test]
fn sections_are_matched_by_position() {
    let (mbcp, mismatch) = (floor("MBCP"), "error[section-mismatch]");
    let missing = (vec![Some(Rejection::NoCounterpart)], mismatch.to_owned());
    assert_eq!(check_sections(&[AUDIO, &mbcp], &[AUDIO]), missing);
    assert_eq!(check_sections(&[AUDIO, &mbcp], &[AUDIO, VIDEO]), missing);
    assert_eq!(
        check_sections(&[AUDIO, &mbcp], &[AUDIO, &mbcp, VIDEO]),
        (vec![None], mismatch.into())
    );
    assert_eq!(check_sections(&[AUDIO, &mbcp], &[&mbcp, AUDIO]).1, [mismatch; 2].join(" "));
    let closed_in_its_place = check_sections(&[AUDIO, &mbcp], &[&floor_at(0, "TBCP"), &mbcp]);
    assert_eq!(closed_in_its_place.1, "warning[floor-without-stream]");
}

#[test]
fn a_floor_offered_at_port_0_stays_rejected() {
    let closed = floor_at(0, "TBCP");
    let result = check_sections(&[&closed], &[&floor("TBCP")]);
    assert_eq!(result, (vec![Some(Rejection::PortZero)], "error[not-rejected]".into()));
    assert_eq!(check_sections(&[&closed], &[&closed]).1, "");
}

#[test]
fn a_floor_that_cannot_be_reached_is_not_accepted() {
    let (good, bad) = (floor("TBCP"), "m=application x udp TBCP\r\n");
    assert_eq!(check_sections(&[&good], &[bad]).0, [Some(Rejection::BadPort)]);
    assert_eq!(check_sections(&[bad], &[&good]).0, [Some(Rejection::BadPort)]);
}

#[test]
fn the_peer_and_the_bindings_are_the_answers() {
    let offer = session(&[AUDIO, VIDEO, &bound_floor("MBCP", "0 mstrm:a v")]);
    let answer =
        offer.replace("192.0.2.1", "192.0.2.2").replace("2000", "7000").replace("3458", "0");
    let outcome =
        Sdp::parse(&offer).unwrap().check_answer(&Sdp::parse(&answer).unwrap(), Role::Client);
    let floor = &outcome.floors()[0];
    assert_eq!(floor.peer().unwrap().socket_addr(), "192.0.2.2:7000".parse().ok());
    assert!(floor.bindings()[0].streams().eq([0]));
}

#[test]
fn validating_gives_the_errors_of_both_bodies() {
    let offer = Sdp::parse("a=fmtp:TBCP poc_lock=7; x=1").unwrap();
    let outcome = offer.check_answer(&Sdp::parse("a=fmtp:TBCP queuing=1").unwrap(), Role::Client);
    let faults = outcome.validate().unwrap_err();
    assert_eq!(
        faults.errors().iter().map(|it| it.code()).collect::<Vec<_>>(),
        [mbcp::Code::BadValue, mbcp::Code::NotOffered]
    );
}

#[test]
fn multimedia_must_be_had_by_the_format_that_is_agreed() {
    let offers_both = "m=application 2000 udp MBCP TBCP\r\n\
        a=fmtp:MBCP multimedia=0\r\na=fmtp:TBCP multimedia=1\r\n";
    let offer = session(&[AUDIO, VIDEO, offers_both]);
    for (video, answered, expected) in [
        (VIDEO, "MBCP", "error[multimedia-required]"),
        (VIDEO, "TBCP", "error[multimedia-required]"),
        (VIDEO, "TBCP multimedia=1", ""),
        ("m=video 0 RTP/AVP 98\r\n", "MBCP", ""),
    ] {
        let answer = session(&[AUDIO, video, &floor(answered)]);
        let (offer, answer) = (Sdp::parse(&offer).unwrap(), Sdp::parse(&answer).unwrap());
        let outcome = offer.check_answer(&answer, Role::Client);
        assert_eq!(codes([outcome.answer_diagnostics()]), expected, "{answered}");
    }
}

#[test]
fn an_answered_txbw_that_does_not_count_is_reported_for_that_alone() {
    let result = check_from(Role::Server, "TBCP multimedia=1", "TBCP multimedia=1; tb_txbw=5");
    assert_eq!(result.codes, "warning[wrong-role]");
    assert_eq!(check("TBCP", "TBCP tb_txbw=5").codes, "error[needs-multimedia]");
}

fn first_help(offer: &str, answer: &str) -> String {
    let (offer, answer) = (Sdp::parse(offer).unwrap(), Sdp::parse(answer).unwrap());
    let outcome = offer.check_answer(&answer, Role::Client);
    outcome.answer_diagnostics().iter().next().unwrap().help().to_owned()
}

#[test]
fn the_help_for_a_raised_value_offers_a_lower_one_only_if_there_is_one() {
    let help = |offered, answered| first_help(&floor(offered), &floor(answered));
    assert_eq!(help("TBCP tb_priority=1", "TBCP tb_priority=2"), "answer 1 or less");
    assert_eq!(help("TBCP tb_priority=0", "TBCP tb_priority=2"), "answer 0");
    assert_eq!(help("TBCP queuing=0", "TBCP queuing=1"), "answer 0");
}

#[test]
fn floors_alone_in_answer_to_a_whole_offer_get_their_own_help() {
    let is_hinted = |offer: &[&str], answer: &[&str]| {
        first_help(&session(offer), &session(answer)).starts_with("a whole offer takes")
    };
    let floor = &floor("MBCP");
    assert!(is_hinted(&[floor, AUDIO], &[floor]));
    assert!(!is_hinted(&[AUDIO, floor], &[AUDIO]));
    assert!(!is_hinted(&[floor], &[floor, floor]));
    assert!(!is_hinted(&[floor], &[]));
}
