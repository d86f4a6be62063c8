//! Each answerer is ours with one mistake put in.

use mbcp::testing::{Peer, Report, Verdict, conformance};
use mbcp::{Code, Policy, Role, Severity};

use crate::{permissive, text};

/// Runs `peer` with each of its answers rewritten by `spoil`, which also gets the offer.
fn spoilt(peer: &Peer, role: Role, spoil: impl Fn(&str, String) -> String) -> Report {
    conformance(role, |offer| {
        Some(spoil(str::from_utf8(offer).unwrap(), text(peer.answer(offer).ok()?)))
    })
}

fn server(spoil: impl Fn(&str, String) -> String) -> Report {
    spoilt(&permissive(Role::Server), Role::Server, spoil)
}

fn replacing(from: &str, to: &str) -> Report {
    server(|_, answer| answer.replace(from, to))
}

/// Asserts that exactly these rules broke, each on the offer named with it.
#[track_caller]
fn assert_caught(report: &Report, expected: &[(Code, &str)]) {
    assert!(!report.passed());
    let mut broken = Vec::new();
    for trial in report.trials() {
        let errors = trial.diagnostics().iter().filter(|it| it.severity() == Severity::Error);
        broken.extend(errors.map(|it| (it.code(), trial.name())));
        let has_error = broken.last().is_some_and(|&(_, name)| name == trial.name());
        assert_eq!(trial.verdict() == Verdict::Invalid, has_error, "{trial}");
    }
    assert!(expected.iter().all(|it| broken.contains(it)), "{report}");
    assert!(broken.iter().all(|it| expected.iter().any(|(code, _)| *code == it.0)), "{report}");
}

#[test]
fn echoes_the_offer() {
    assert_caught(
        &server(|offer, _| offer.to_owned()),
        &[
            (Code::OfferOnly, "all-on-tbcp"),
            (Code::NeedsQueuing, "faulty-timestamp-without-queuing-tbcp"),
            (Code::NeedsMultimedia, "faulty-options-without-multimedia"),
            (Code::BadValue, "faulty-values-mbcp"),
            (Code::MultimediaRequired, "faulty-video-without-multimedia"),
            (Code::BadPort, "faulty-port"),
            (Code::BadTransport, "faulty-transport"),
        ],
    );
}

#[test]
fn sends_fixed_parameters() {
    let report = spoilt(&Peer::new(Policy::poc1(Role::Server)), Role::Server, |_, answer| {
        let kept = answer.split_inclusive('\n').filter(|line| !line.starts_with("a=fmtp:TBCP"));
        let fixed = "a=fmtp:TBCP queuing=1; tb_priority=2; timestamp=1";
        kept.collect::<String>().replace("50000 udp TBCP", &format!("50000 udp TBCP\r\n{fixed}"))
    });
    assert_caught(&report, &[(Code::NotOffered, "no-fmtp"), (Code::Raised, "listen-only-tbcp")]);
}

#[test]
fn raises_priority() {
    let report = replacing("b_priority=1", "b_priority=2");
    assert_caught(&report, &[(Code::Raised, "normal-priority-mbcp")]);
}

#[test]
fn turns_on_any_flag_that_was_offered_off() {
    let flags = "multimedia queuing timestamp tb_granted poc_sess_priority poc_lock local_grant \
                 imp_mb_req mdr_ctrl tb_seg_preload still_alive";
    for flag in flags.split(' ') {
        let offer = match flag {
            "multimedia" => "multimedia-off-tbcp",
            "timestamp" => "normal-priority-tbcp",
            _ => "all-off-tbcp",
        };
        let report = replacing(&format!("{flag}=0"), &format!("{flag}=1"));
        assert_caught(&report, &[(Code::Raised, offer)]);
    }
}

#[test]
fn raises_the_compression_factor() {
    let report = replacing("compfactor=1.01", "compfactor=1.5");
    assert_caught(&report, &[(Code::Raised, "small-numbers-tbcp")]);
}

#[test]
fn raises_the_preload_which_only_mbcp_forbids() {
    let report = replacing("seg_preload=1;", "seg_preload=500;");
    assert_caught(&report, &[(Code::Raised, "small-numbers-mbcp")]);
    assert_eq!(report.trials().iter().filter(|it| it.verdict() == Verdict::Invalid).count(), 1);
}

#[test]
fn lowers_txbufsize() {
    let report = replacing("txbufsize=4294967295", "txbufsize=65536");
    assert_caught(&report, &[(Code::MustMatch, "large-numbers-tbcp")]);
}

#[test]
fn answers_txbw() {
    let report = replacing("tb_txbufsize=8000", "tb_txbufsize=8000; tb_txbw=64");
    assert_caught(&report, &[(Code::OfferOnly, "all-on-tbcp")]);
}

#[test]
fn keeps_timestamp_without_queuing() {
    let report = replacing("TBCP queuing=1", "TBCP queuing=0");
    assert_caught(&report, &[(Code::NeedsQueuing, "poc1")]);
}

#[test]
fn keeps_buffers_without_multimedia() {
    let report = server(|offer, answer| match offer.matches("m=").count() {
        2 => answer.replace("multimedia=1", "multimedia=0"),
        _ => answer,
    });
    assert_caught(&report, &[(Code::NeedsMultimedia, "all-on-tbcp")]);
}

#[test]
fn keeps_video_without_multimedia() {
    let poc1 = Peer::new(Policy::poc1(Role::Server));
    let report = spoilt(&poc1, Role::Server, |_, it| it.replace("m=video 0", "m=video 4000"));
    assert_caught(&report, &[(Code::MultimediaRequired, "multimedia")]);
}

#[test]
fn drops_the_section() {
    let report = server(|_, answer| answer[..answer.find("m=application").unwrap()].to_owned());
    assert_caught(&report, &[(Code::SectionMismatch, "poc1")]);
}

#[test]
fn always_puts_the_floor_last() {
    let report = server(|_, answer| {
        let (floor, audio) =
            (answer.find("m=application").unwrap(), answer.find("m=audio").unwrap());
        if audio < floor {
            return answer;
        }
        [&answer[..floor], &answer[audio..], &answer[floor..audio]].concat()
    });
    assert_caught(&report, &[(Code::SectionMismatch, "floor-first")]);
}

#[test]
fn answers_tbcp_with_mbcp() {
    let report = server(|_, answer| answer.replace("udp TBCP\r", "udp MBCP\r"));
    assert_caught(&report, &[(Code::FormatNotOffered, "poc1")]);
}

#[test]
fn accepts_a_floor_offered_at_port_0() {
    let report = server(|offer, answer| match offer.contains("m=application 0 ") {
        true => answer.replace(" 0 udp TBCP\r\n", " 9 udp TBCP\r\na=fmtp:TBCP multimedia=1\r\n"),
        false => answer,
    });
    assert_caught(&report, &[(Code::NotRejected, "floor-at-port-0")]);
}

#[test]
fn writes_flags_as_words() {
    assert_caught(&replacing("poc_lock=1", "poc_lock=true"), &[(Code::BadValue, "poc1")]);
}

#[test]
fn a_client_answers_as_a_server_would() {
    let report = spoilt(&permissive(Role::Server), Role::Client, |_, answer| answer);
    assert_caught(&report, &[(Code::WrongRole, "faulty-role-tbcp")]);
}

#[test]
fn granting_the_floor_to_a_listener_is_only_warned_of() {
    let report = replacing("b_priority=0; tb_granted=0", "b_priority=0; tb_granted=1");
    assert!(report.passed());
    assert!(report.to_string().contains("warning[grant-to-listener] on 1: listen-only-tbcp\n"));
}
