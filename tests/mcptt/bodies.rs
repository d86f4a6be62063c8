//! Reading whole bodies, and answering and checking them.

use mbcp::mcptt::{Fmtp, Format, Policy, Sdp, Ssrcs};
use mbcp::{Rejection, Role};

use crate::hosts::{AUDIO, CLIENT, SERVER, VIDEO, media, text};
use crate::support::{channel, faults, level};

fn answer(policy: &Policy, offer: &[&str], local: &[&str]) -> String {
    let offer = media(CLIENT, offer);
    let offer = Sdp::parse(&offer).unwrap();
    text(policy.answer(&offer).write_into(media(SERVER, local), [5000, 5002]).unwrap())
}

fn permissive() -> Policy {
    Policy::permissive(Role::Server)
}

#[test]
fn case_blanks_and_the_colon_as_separator_are_no_faults() {
    for section in [
        "m=application 2000 UDP mcptt\na=fmtp:mcptt MC_QUEUEING;Mc_Priority=5",
        "m=application 2000 udp MCPTT\na=fmtp:MCPTT  mc_queueing ; mc_priority = 5 ;",
        "m=application 2000 udp MCPTT\na=fmtp:MCPTT mc_queueing:mc_priority=5",
        "m=application 2000 udp MCPTT\na=floorid:x\na=fmtp:MCPTT mc_priority=5;mc_queueing",
    ] {
        let sdp = Sdp::parse(section).unwrap();
        assert_eq!(faults(sdp.diagnostics()), [""; 0], "{section}");
        assert_eq!(sdp.channels()[0].formats()[0].to_list_string(), "mc_queueing;mc_priority=5");
    }
}

#[test]
fn a_format_that_is_named_twice_is_read_as_once() {
    let sdp = Sdp::parse("a=fmtp:MCPTT MCPTT mc_priority=5").unwrap();
    assert_eq!(sdp.channels()[0].formats()[0].priority(), Some(level(5)));
    assert_eq!(faults(sdp.diagnostics()), ["warning duplicate"]);
}

#[test]
fn a_fault_has_the_span_of_its_parameter_and_costs_no_other() {
    let line = "a=fmtp:MCPTT mc_priority=300;x-acme=a:b;mc_queueing";
    let sdp = Sdp::parse(line).unwrap();
    let quoted: Vec<_> = sdp.diagnostics().iter().map(|it| &line[it.span()]).collect();
    assert_eq!(quoted, ["mc_priority=300", "x-acme=a:b"]);
    assert_eq!(sdp.channels()[0].formats()[0].to_list_string(), "mc_queueing;x-acme=a:b");
}

#[test]
fn the_builder_refuses_what_would_change_the_line() {
    for (name, value) in
        [("x", "1;mc_granted"), ("x", "1:mc_granted"), ("x", "1\r\nm="), ("mc_ssrc", "1")]
    {
        assert!(Fmtp::offer(Format::Mcptt).unknown(name, value).build().is_err(), "{value}");
    }
}

#[test]
fn a_channel_is_answered_in_its_place() {
    let offer = [AUDIO, &channel(2000, "MCVideo mc_queueing"), VIDEO];
    let expected = media(SERVER, &[AUDIO, &channel(5000, "MCVideo mc_queueing"), VIDEO]);
    assert_eq!(answer(&permissive(), &offer, &[AUDIO, VIDEO]), expected);
}

#[test]
fn without_parameters_there_is_no_fmtp_line() {
    let offer = [AUDIO, &channel(2000, "MCPTT mc_queueing")];
    let expected = media(SERVER, &[AUDIO, &channel(5000, "MCPTT")]);
    assert_eq!(answer(&Policy::server(), &offer, &[AUDIO]), expected);
}

#[test]
fn each_channel_is_answered_by_itself_and_no_media_goes_with_one() {
    let offer = [AUDIO, &channel(2000, "MCPTT"), VIDEO, &channel(2002, "MCVideo")];
    let expected = media(SERVER, &[AUDIO, &channel(0, "MCPTT"), VIDEO, &channel(5000, "MCVideo")]);
    assert_eq!(answer(&permissive().formats([Format::McVideo]), &offer, &[AUDIO, VIDEO]), expected);
}

#[test]
fn a_call_may_have_no_channel() {
    assert_eq!(answer(&permissive(), &[AUDIO], &[AUDIO]), media(SERVER, &[AUDIO]));
}

#[test]
fn an_inactive_channel_is_answered_as_inactive() {
    let inactive = |port| channel(port, "MCPTT") + "a=inactive\r\n";
    let expected = media(SERVER, &[AUDIO, &inactive(5000)]);
    assert_eq!(answer(&permissive(), &[AUDIO, &inactive(2000)], &[AUDIO]), expected);
}

#[test]
fn the_hosts_ssrc_comes_before_the_first_of_the_stream() {
    let (audio, video) = ("a=ssrc:11 cname:a\r\na=ssrc:12 cname:a\r\n", "a=ssrc:21 cname:a\r\n");
    let request = channel(2000, "MCVideo mc_implicit_request");
    let offer = media(CLIENT, &[AUDIO, audio, VIDEO, video, &request]);
    let offer = Sdp::parse(&offer).unwrap();
    let assigned = |ssrcs| {
        let answer = permissive().answer_with(&offer, ssrcs);
        let agreed = answer.channels()[0].agreed().unwrap();
        (agreed.audio_ssrc(), agreed.video_ssrc())
    };
    assert_eq!(assigned(Ssrcs::new()), (Some(11), Some(21)));
    assert_eq!(assigned(Ssrcs::new().video(9)), (Some(11), Some(9)));
}

#[test]
fn each_side_names_the_ssrc_for_packets_to_itself() {
    let offer = Sdp::parse("a=fmtp:MCPTT mc_floor_ssrc=1").unwrap();
    let answer = Sdp::parse("a=fmtp:MCPTT mc_floor_ssrc=2").unwrap();
    for offerer in [Role::Client, Role::Server] {
        let outcome = offer.check_answer(&answer, offerer);
        let agreed = outcome.channels()[0].agreed().unwrap();
        assert_eq!(
            [offerer, offerer.peer()].map(|it| agreed.control_ssrc_to(it)),
            [Some(1), Some(2)]
        );
    }
}

#[test]
fn the_sections_of_an_answer_are_checked_too() {
    let check = |offered: &str, answered: &[&str]| {
        let (offer, answer) = (media(CLIENT, &[AUDIO, offered]), media(SERVER, answered));
        let (offer, answer) = (Sdp::parse(&offer).unwrap(), Sdp::parse(&answer).unwrap());
        let outcome = offer.check_answer(&answer, Role::Client);
        (outcome.channels()[0].rejection(), faults(outcome.answer_diagnostics()).concat())
    };
    let (live, gone) = (channel(2000, "MCPTT"), channel(0, "MCPTT"));
    assert_eq!(check(&live, &[AUDIO, &gone]), (Some(Rejection::ByAnswerer), String::new()));
    assert_eq!(check(&live, &[AUDIO]).1, "error section-mismatch");
    assert_eq!(check(&gone, &[AUDIO, &live]).1, "error not-rejected");
    assert_eq!(check(&live, &[AUDIO, &channel(1, "MCVideo")]).1, "error format-not-offered");
    assert_eq!(
        check(&(live.clone() + "a=inactive\r\n"), &[AUDIO, &live]).1,
        "warning bad-direction"
    );
}
