//! The kit under MCPTT and MCVideo.

use std::collections::HashSet;

use mbcp::mcptt::{Format, Policy, Priority, Sdp};
use mbcp::testing::{
    Conformance, Peer, Refusal, Report, Suite, Verdict, assert_valid_mcptt_answer, conformance,
    mcptt_offer, mcvideo_offer,
};
use mbcp::{Code, Role, Severity};

use crate::text;

const ROLES: [Role; 2] = [Role::Server, Role::Client];

fn run(policy: Policy, spoil: impl Fn(&str, String) -> String) -> Report {
    let run = Conformance::new(policy.role()).suites([Suite::Mcptt, Suite::McVideo]).strict(true);
    let peer = Peer::mcptt(policy);
    run.run(|offer| Some(spoil(str::from_utf8(offer).unwrap(), text(peer.answer(offer).ok()?))))
}

fn server(spoil: impl Fn(&str, String) -> String) -> Report {
    run(Policy::permissive(Role::Server), spoil)
}

#[track_caller]
fn assert_caught(report: &Report, code: Code, offer: &str) {
    let trial = report.trials().iter().find(|trial| trial.name() == offer).unwrap();
    assert!(!report.passed() && trial.verdict() == Verdict::Invalid, "{report}");
    assert!(trial.diagnostics().iter().any(|found| found.code() == code), "{trial}");
}

#[test]
fn a_permissive_answerer_refuses_nothing_and_an_offer_has_faults_if_its_name_says_so() {
    for role in ROLES {
        let (policy, mut names) = (Policy::permissive(role), HashSet::new());
        for trial in run(policy.clone(), |_, answer| answer).trials() {
            assert_eq!(trial.verdict(), Verdict::Accepted, "{trial}");
            let offer = Sdp::parse(trial.offer()).unwrap();
            let answer = policy.answer(&offer);
            let is_faulty = answer.diagnostics().iter().any(|it| it.severity() > Severity::Note);
            assert_eq!(is_faulty, trial.name().starts_with("faulty-"), "{trial}");
            assert!(names.insert(trial.name().to_owned()), "{trial}");
        }
    }
}

#[test]
fn ours_passes_under_narrow_policies() {
    let low = Priority::from_level(2).unwrap();
    let policies = [
        Policy::server(),
        Policy::client(),
        Policy::server().granted(true).max_priority(low),
        Policy::permissive(Role::Server).formats([Format::McVideo]),
    ];
    policies.into_iter().for_each(|policy| run(policy, |_, answer| answer).assert_passed());
}

#[test]
fn a_clients_offers_hold_every_parameter() {
    let mut offered = HashSet::new();
    for trial in server(|_, answer| answer).trials() {
        let offer = Sdp::parse(trial.offer()).unwrap();
        let lists = offer.channels().iter().flat_map(|channel| channel.formats());
        offered.extend(lists.flat_map(|list| list.params().map(|(param, _)| param)));
    }
    assert_eq!(offered.len(), 11, "{offered:?}");
}

#[test]
fn the_released_run_keeps_to_poc() {
    for role in ROLES {
        let report = conformance(role, |_| None::<String>);
        let has_channel = |offer| !Sdp::parse(offer).unwrap().channels().is_empty();
        assert!(!report.trials().iter().any(|trial| has_channel(trial.offer())));
    }
}

#[test]
fn catches_one_line_for_every_offer() {
    let report = server(|_, answer| {
        let kept = answer.split_inclusive('\n').filter(|line| !line.starts_with("a=fmtp:MCPTT"));
        let fixed = "50000 udp MCPTT\r\na=fmtp:MCPTT mc_queueing;mc_priority=5";
        kept.collect::<String>().replace("50000 udp MCPTT", fixed)
    });
    assert_caught(&report, Code::NotOffered, "no-fmtp-mcptt");
    assert_caught(&report, Code::Raised, "lowest-priority-mcptt");
}

#[test]
fn catches_an_echo() {
    let report = server(|offer, _| offer.to_owned());
    assert_caught(&report, Code::NeedsRequest, "granted-without-request-mcptt");
    assert_caught(&report, Code::BadValue, "faulty-priority-0-mcvideo");
}

#[test]
fn catches_one_mistake() {
    for (from, to, code, offer) in [
        ("mc_queueing", "mc_queuing", Code::Alias, "mcptt"),
        (
            "reception_priority=1",
            "reception_priority=9",
            Code::Raised,
            "reception-priority-mcvideo",
        ),
        ("udp MCVideo\r", "udp MCPTT\r", Code::FormatNotOffered, "mcvideo"),
        ("c=IN IP4 127.0.0.1\r\n", "", Code::NoAddress, "mcptt"),
        (" 40000 ", " 0 ", Code::FloorWithoutStream, "mcptt"),
        ("a=inactive\r\n", "", Code::BadDirection, "floor-inactive-mcptt"),
    ] {
        assert_caught(&server(|_, answer| answer.replace(from, to)), code, offer);
    }
}

#[test]
fn the_ready_offers_agree_on_what_they_ask_for() {
    for offerer in ROLES {
        let peer = Peer::mcptt(Policy::permissive(offerer.peer()));
        let agreed = |offer: String| {
            assert_valid_mcptt_answer(&offer, peer.answer(&offer).unwrap(), offerer).remove(0)
        };
        let (speech, video) = (agreed(mcptt_offer(offerer)), agreed(mcvideo_offer(offerer)));
        let is_client = offerer == Role::Client;
        assert_eq!((speech.queueing(), speech.granted()), (true, is_client));
        assert_eq!(speech.priority(), Priority::from_level(5));
        assert_eq!(speech.ssrc(), is_client.then_some(1001));
        assert_eq!(
            (video.format(), video.video_ssrc()),
            (Format::McVideo, is_client.then_some(1002))
        );
    }
}

#[test]
fn the_peer_refuses_a_format_that_it_lacks_and_takes_a_call_with_no_channel() {
    let peer = Peer::mcptt(Policy::server().formats([Format::Mcptt]));
    assert_eq!(peer.answer(mcvideo_offer(Role::Client)), Err(Refusal::NotAcceptable));
    let private_call = text(peer.answer("v=0\r\nm=audio 2 RTP/AVP 0\r\n").unwrap());
    assert!(private_call.ends_with("m=audio 40000 RTP/AVP 0\r\n"), "{private_call}");
}

#[test]
#[should_panic = "error[raised]: `mc_priority` is raised from 5 to 9"]
fn the_assertion_shows_the_fault() {
    let (offer, answer) = ("a=fmtp:MCPTT mc_priority=5", "a=fmtp:MCPTT mc_priority=9");
    assert_valid_mcptt_answer(offer, answer, Role::Client);
}
