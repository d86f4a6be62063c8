//! Servers that break no rule outright, and that only a strict run catches.

use mbcp::testing::{Conformance, Peer, Suite, Verdict, conformance};
use mbcp::{Code, Policy, Role};

use crate::{permissive, text};

fn strict(role: Role) -> Conformance {
    Conformance::new(role).strict(true)
}

/// Asserts that our server with its answers rewritten by `spoil` passes the plain run, and that
/// the strict one fails it by this rule on this offer.
#[track_caller]
fn assert_caught(code: Code, offer: &str, spoil: impl Fn(String) -> String) {
    let server = |offer: &[u8]| Some(spoil(text(permissive(Role::Server).answer(offer).ok()?)));
    conformance(Role::Server, server).assert_passed();

    let report = strict(Role::Server).run(server);
    let trial = report.trials().iter().find(|trial| trial.name() == offer).unwrap();
    assert!(!report.passed() && trial.verdict() == Verdict::Invalid, "{report}");
    assert!(trial.diagnostics().iter().any(|found| found.code() == code), "{trial}");
    assert!(report.to_string().contains(&format!("warning[{code}] on ")), "{report}");
}

fn without(answer: &str, starts: &[&str]) -> String {
    let stays = |line: &&str| !starts.iter().any(|start| line.starts_with(start));
    answer.split_inclusive('\n').filter(stays).collect()
}

fn swapped(answer: &str, one: &str, other: &str) -> String {
    match answer.contains(one) && answer.contains(other) {
        true => answer.replace(one, "\0").replace(other, one).replace('\0', other),
        false => answer.to_owned(),
    }
}

#[test]
fn ours_passes_in_both_roles_and_refuses_nothing() {
    for role in [Role::Server, Role::Client] {
        let report = strict(role).run(|offer| permissive(role).answer(offer).ok());
        report.assert_passed();
        assert_eq!(report.refused(), 0);
        let poc1 = Peer::new(Policy::poc1(role));
        strict(role).run(|offer| poc1.answer(offer).ok()).assert_passed();
    }
}

#[test]
fn swaps_the_bindings() {
    let spoil = |answer: String| swapped(&answer, "mstrm:1\r", "mstrm:2\r");
    assert_caught(Code::BindingChanged, "multimedia", spoil);
}

#[test]
fn swaps_the_labels() {
    assert_caught(Code::BindingChanged, "multimedia", |it| swapped(&it, "label:1\r", "label:2\r"));
}

#[test]
fn binds_floors_to_streams_by_their_order() {
    let spoil = |answer: String| swapped(&answer, "mstrm:view", "mstrm:talk");
    assert_caught(Code::BindingChanged, "floors-in-reverse-tbcp", spoil);
}

#[test]
fn numbers_the_floors_itself() {
    let spoil = |it: String| it.replace("floorid:7", "floorid:0").replace("floorid:3", "floorid:1");
    assert_caught(Code::BindingChanged, "floors-in-reverse-mbcp", spoil);
}

#[test]
fn leaves_the_bindings_out() {
    assert_caught(Code::BindingChanged, "multimedia", |it| without(&it, &["a=floorid"]));
}

#[test]
fn leaves_the_labels_out() {
    assert_caught(Code::UnknownLabel, "multimedia", |it| without(&it, &["a=label"]));
}

#[test]
fn gives_no_address() {
    assert_caught(Code::NoAddress, "poc1", |answer| without(&answer, &["c="]));
}

#[test]
fn gives_no_session_lines_at_all() {
    assert_caught(Code::NoAddress, "poc1", |it| without(&it, &["v=", "o=", "s=", "c=", "t="]));
}

#[test]
fn gives_an_address_that_nothing_can_be_sent_to() {
    for address in ["0.0.0.0", "", "127.0.0"] {
        let spoil = |it: String| it.replace("c=IN IP4 127.0.0.1", &format!("c=IN IP4 {address}"));
        assert_caught(Code::NoAddress, "poc1", spoil);
    }
}

#[test]
fn gives_two_floors_one_port() {
    assert_caught(Code::SharedPort, "multimedia", |answer| answer.replace(" 50002 ", " 50000 "));
}

#[test]
fn rejects_every_stream() {
    assert_caught(Code::FloorWithoutStream, "poc1", |answer| {
        answer.replace(" 40000 ", " 0 ").replace(" 40002 ", " 0 ")
    });
}

#[test]
fn keeps_video_without_its_floor() {
    assert_caught(Code::StreamWithoutFloor, "multimedia", |it| it.replace(" 50002 ", " 0 "));
}

#[test]
fn ignores_the_direction() {
    for offer in ["floor-inactive-tbcp", "session-on-hold-mbcp"] {
        assert_caught(Code::BadDirection, offer, |it| without(&it, &["a=inactive", "a=recvonly"]));
    }
}

#[test]
fn a_suite_has_the_offers_with_its_format() {
    let names = |suites: &[Suite]| -> Vec<String> {
        let report = strict(Role::Server).suites(suites.to_vec()).run(|_| None::<String>);
        report.trials().iter().map(|trial| trial.name().to_owned()).collect()
    };
    let (tbcp, mbcp) = (names(&[Suite::Tbcp]), names(&[Suite::Mbcp]));
    let in_both: Vec<_> = tbcp.iter().filter(|name| mbcp.contains(name)).collect();
    assert_eq!(in_both, ["tbcp-or-mbcp", "mbcp-or-tbcp"]);
    assert_eq!(names(&[Suite::Mbcp, Suite::Tbcp]).len(), tbcp.len() + mbcp.len() - 2);

    let poc1 = Peer::new(Policy::poc1(Role::Server));
    let run = strict(Role::Server).suites([Suite::Tbcp]);
    assert_eq!(run.run(|offer| poc1.answer(offer).ok()).refused(), 0);
}
