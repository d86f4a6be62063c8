//! What a host reads from an exchange.

use mbcp::mcptt::{Format, Param, Policy, Sdp, Value};
use mbcp::{Direction, Reason, Role};

use crate::hosts::{AUDIO, CLIENT, body, phrases};
use crate::support::{agreed, agreed_between, channel, level};

#[test]
fn each_getter_gives_its_own_parameter() {
    let flags = |fmtp| {
        let it = agreed(fmtp);
        (it.queueing(), it.implicit_request(), it.no_floor_ctrl())
    };
    assert_eq!(flags("MCPTT mc_queueing"), (true, false, false));
    assert_eq!(flags("MCPTT mc_implicit_request"), (false, true, false));
    assert_eq!(flags("MCPTT mc_no_floor_ctrl"), (false, false, true));

    let video = agreed("MCVideo mc_priority=2;mc_reception_priority=3");
    assert_eq!((video.priority(), video.reception_priority()), (Some(level(2)), Some(level(3))));
}

#[test]
fn the_agreed_parameters_are_those_of_the_format() {
    let params: Vec<_> = agreed("MCPTT mc_queueing").params().collect();
    assert_eq!(params[..2], [(Param::Queueing, Some(Value::Flag(true))), (Param::Priority, None)]);
    assert!(params.iter().all(|(param, _)| *param != Param::ReceptionPriority));
}

#[test]
fn an_answer_tells_where_each_accepted_channel_goes_and_writes_them_all() {
    let (video, speech) = (channel(2000, "MCVideo"), channel(2002, "MCPTT mc_priority=5"));
    let offer = body(CLIENT, 1, &[AUDIO, &video, &speech, "a=sendonly\r\n"]);
    let offer = Sdp::parse(&offer).unwrap();
    let answer = Policy::server().formats([Format::Mcptt]).max_priority(level(5)).answer(&offer);

    let [accepted] = answer.accepted().collect::<Vec<_>>()[..] else { panic!("{answer:?}") };
    assert_eq!((accepted.index(), accepted.direction()), (2, Direction::RecvOnly));
    assert_eq!(accepted.peer().unwrap().to_string(), "192.0.2.1:2002");
    assert_eq!(accepted.decisions().map(|it| it.reason()).collect::<Vec<_>>(), [Reason::AsOffered]);

    let mut written = String::new();
    answer.write_channels(&mut written, [5000]).unwrap();
    let accepted = channel(5000, "MCPTT mc_priority=5");
    assert_eq!(written, [&channel(0, "MCVideo"), &accepted, "a=recvonly\r\n"].concat());
}

#[test]
fn each_change_has_its_phrase() {
    let offer = "MCPTT mc_queueing;mc_priority=9;mc_granted;mc_implicit_request";
    let checked = |answer| agreed_between(offer, &format!("MCPTT {answer}"));
    for (one, other, there, back) in [
        ("", "mc_queueing", "queueing on", "queueing off"),
        ("", "mc_priority=2", "priority set to 2", "priority off"),
        ("", "mc_granted", "floor granted", "no grant this time"),
        ("", "mc_implicit_request", "floor requested", "no request this time"),
        ("", "mc_ssrc=7", "ssrc set to 7", "no ssrc this time"),
        (
            "mc_priority=2",
            "mc_priority=3",
            "priority raised from 2 to 3",
            "priority lowered from 3 to 2",
        ),
    ] {
        let (one, other) = (checked(one), checked(other));
        assert_eq!(phrases(&other.changes_since(&one)), [there]);
        assert_eq!(phrases(&one.changes_since(&other)), [back]);
    }
}

#[test]
fn only_an_error_fails_an_exchange() {
    let offer = Sdp::parse("a=fmtp:MCPTT mc_priority=5").unwrap();
    let passes =
        |answer| offer.check_answer(&Sdp::parse(answer).unwrap(), Role::Client).validate().is_ok();
    assert!(passes("a=fmtp:MCPTT mc_priority=4;mc_ssrc=7"));
    assert!(!passes("a=fmtp:MCPTT mc_priority=6"));
}

#[test]
fn the_help_for_a_raised_priority_suggests_no_level_below_the_lowest() {
    let answer = Sdp::parse("a=fmtp:MCPTT mc_priority=9").unwrap();
    for (offered, help) in [(1, "answer 1"), (2, "answer 2 or less")] {
        let offer = format!("a=fmtp:MCPTT mc_priority={offered}");
        let outcome = Sdp::parse(&offer).unwrap().check_answer(&answer, Role::Client);
        assert_eq!(outcome.answer_diagnostics().iter().next().unwrap().help(), help);
    }
}
