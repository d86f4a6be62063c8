//! What passes a conformance run, and what its report says.

use std::collections::HashSet;

use mbcp::testing::{Peer, Refusal, Report, Trial, Verdict, conformance};
use mbcp::{Format, Policy, Priority, Role, Sdp, Severity};

use crate::{permissive, text};

const ROLES: [Role; 2] = [Role::Server, Role::Client];

fn run(policy: &Policy) -> Report {
    let peer = Peer::new(policy.clone());
    conformance(policy.role(), |offer| peer.answer(offer).ok())
}

#[test]
fn ours_passes_under_several_policies_in_both_roles() {
    for role in ROLES {
        let all = Policy::permissive(role);
        let policies = [
            if role == Role::Server { Policy::server() } else { Policy::client() },
            Policy::poc1(role),
            all.clone().formats([Format::Mbcp]),
            all.clone().queuing(false),
            all.clone().max_priority(Priority::LISTEN_ONLY),
            all.clone().mbc_scheme("fleet".parse().unwrap()).max_txbufsize(100).max_seg_preload(9),
            all.clone().still_alive(10..=20).unwrap(),
            all,
        ];
        policies.iter().for_each(|policy| run(policy).assert_passed());
    }
}

#[test]
fn a_permissive_answerer_refuses_nothing_and_is_blamed_for_no_faulty_offer() {
    for role in ROLES {
        for trial in run(&Policy::permissive(role)).trials() {
            assert_eq!(trial.verdict(), Verdict::Accepted, "{trial}");
            assert!(trial.diagnostics().is_empty(), "{trial}");
        }
    }
}

#[test]
fn refusals_are_counted_and_named() {
    let report = run(&Policy::poc1(Role::Server));
    let lacks_tbcp = |trial: &&Trial| {
        let offer = Sdp::parse(trial.offer()).unwrap();
        offer.floors().iter().flat_map(|it| it.formats()).all(|it| it.format() != Format::Tbcp)
    };
    let count = report.trials().iter().filter(lacks_tbcp).count();
    assert_eq!(report.refused(), count);
    assert!(report.to_string().contains(&format!("refused on {count}: mbcp ")), "{report}");
}

#[test]
fn refusing_everything_is_no_pass() {
    let outright = conformance(Role::Server, |_| None::<String>);
    let by_port = conformance(Role::Server, |offer| {
        let answer = text(permissive(Role::Server).answer(offer).unwrap());
        Some(answer.replace(" 50000 ", " 0 ").replace(" 50002 ", " 0 "))
    });
    for report in [outright, by_port] {
        assert!(!report.passed());
        assert_eq!(report.refused(), report.trials().len());
        assert!(report.to_string().ends_with("so no rule was put to the test\n"), "{report}");
    }
}

#[test]
fn an_answer_that_is_not_sdp_fails() {
    let report = conformance(Role::Server, |_| Some("OK"));
    assert!(!report.passed());
    assert!(report.trials().iter().all(|trial| trial.verdict() == Verdict::Unreadable));
    assert_eq!(report.trials()[0].answer(), Some(&b"OK"[..]));
    assert!(report.to_string().contains("offer `poc1`: unreadable answer: no SDP"), "{report}");
}

#[test]
fn a_panic_fails_its_offer_and_the_run_goes_on() {
    let report = conformance(Role::Server, |offer| {
        assert!(!String::from_utf8_lossy(offer).contains("70000"), "port out of range");
        permissive(Role::Server).answer(offer).ok()
    });
    assert!(!report.passed());
    assert_eq!(report.trials().last().unwrap().verdict(), Verdict::Accepted);
    let expected = "offer `faulty-port`: the answerer panicked: port out of range\n";
    assert!(report.to_string().contains(expected), "{report}");
}

#[test]
fn an_offer_has_faults_exactly_if_its_name_says_so() {
    for role in ROLES {
        let (policy, mut names) = (Policy::permissive(role), HashSet::new());
        for trial in run(&policy).trials() {
            let offer = Sdp::parse(trial.offer()).unwrap();
            let answer = policy.answer(&offer);
            let is_faulty = answer.diagnostics().iter().any(|it| it.severity() > Severity::Note);
            assert_eq!(is_faulty, trial.name().starts_with("faulty-"), "{trial}");
            assert!(names.insert(trial.name().to_owned()), "{trial}");
        }
    }
}

#[test]
fn a_clients_offers_hold_all_16_parameters_under_each_format() {
    let mut offered = HashSet::new();
    for trial in run(&Policy::server()).trials() {
        for fmtp in Sdp::parse(trial.offer()).unwrap().floors().iter().flat_map(|it| it.formats()) {
            offered.extend(fmtp.params().map(|(param, _)| (fmtp.format(), param)));
        }
    }
    assert_eq!(offered.len(), 2 * 16);
}

#[test]
fn the_manual_shows_a_real_report() {
    let report = conformance(Role::Server, |offer| {
        let answer = text(permissive(Role::Server).answer(offer).ok()?);
        Some(answer.replace("txbufsize=4294967295", "txbufsize=65536"))
    });
    let manual = include_str!("../../docs/testing.md");
    assert!(manual.contains(&format!("```text\n{report}```")), "{report}");
}

#[test]
fn the_types_can_cross_threads() {
    fn is_shareable<T: Send + Sync + std::fmt::Debug>() {}
    is_shareable::<(Peer, Refusal, Report, Trial, Verdict)>();
}
