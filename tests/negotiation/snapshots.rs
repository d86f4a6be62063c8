//! The example of the MBCP registration in full, and what else only the library prints.

use std::fmt::Write;

use mbcp::{Format, Policy, Priority, Role, Sdp};

use crate::snapshot::assert_snapshot;
use crate::support::*;

#[test]
fn the_example_parsed_and_written_back() {
    let body = floor_at(20000, EXAMPLE);
    let sdp = Sdp::parse(&body).unwrap();
    let [floor] = sdp.floors() else { panic!("the example is one floor") };
    let fmtp = &floor.formats()[0];
    let mut text = format!("read:\n{}\n", body.replace('\r', ""));
    let (index, port) = (floor.index(), floor.port().unwrap());
    writeln!(text, "section {index} is a floor of {} on port {port}", fmtp.format()).unwrap();
    for (param, value) in fmtp.params() {
        writeln!(text, "  {:17}  is  {param:17}  {value}", fmtp.name_of(param)).unwrap();
    }
    let (unknown, faults) = (fmtp.unknown().len(), sdp.diagnostics().len());
    write!(text, "{unknown} unknown parameters, {faults} diagnostics\n\nwritten:\n{fmtp}").unwrap();
    assert_snapshot("example_parsed", &text);
}

#[test]
fn the_example_answered_under_several_policies() {
    let policies = [
        ("permissive server", permissive()),
        ("server with multimedia alone", Policy::server().multimedia(true)),
        ("server up to normal priority", permissive().max_priority(Priority::NORMAL)),
        ("server for a listener", permissive().max_priority(Priority::LISTEN_ONLY)),
        ("PoC 1.0 server", Policy::poc1(Role::Server)),
        ("permissive client", Policy::permissive(Role::Client)),
    ];
    let (body, mut text) = (floor_at(20000, EXAMPLE), String::new());
    let offer = Sdp::parse(&body).unwrap();
    for (name, policy) in policies {
        let answer = policy.answer(&offer);
        write!(text, "# {name}\n{}", floors_of(&answer).replace('\r', "")).unwrap();
        answer.floors()[0].decisions().for_each(|it| writeln!(text, "  {it}").unwrap());
        answer.diagnostics().iter().for_each(|it| writeln!(text, "  {it}").unwrap());
        text.push('\n');
    }
    assert_snapshot("example_answered", &text);
}

/// No command forwards, so this one diagnostic is not among the commands' snapshots.
#[test]
fn a_loss_in_forwarding_as_rendered() {
    let body = floor("TBCP multimedia=1; tb_priority=2");
    let offer = Sdp::parse(&body).unwrap();
    let forwarding = permissive().forward(&offer, Some(Format::Mbcp));
    let text: String = forwarding.diagnostics().iter().map(|it| it.render(&body)).collect();
    assert_snapshot("diagnostics_in_forwarding", &text);
}
