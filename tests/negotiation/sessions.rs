//! Which floors and streams of a whole offer stay.

use mbcp::{Answer, Format, Policy, Rejection, Role, Sdp};

use crate::support::*;

const CLOSED_VIDEO: &str = "m=video 0 RTP/AVP 98\r\na=label:v\r\n";

/// The answer's floor sections on one line, and the media to reject.
fn settle(policy: &Policy, sections: &[&str]) -> (String, Vec<usize>) {
    let body = session(sections);
    let offer = Sdp::parse(&body).unwrap();
    let answer = policy.answer(&offer);
    let text = floors_of(&answer).replace("m=application ", "");
    (text.lines().collect::<Vec<_>>().join(" | "), answer.reject_media().collect())
}

fn no_multimedia() -> Policy {
    permissive().multimedia(false)
}

#[test]
fn the_first_acceptable_format_is_taken_with_its_own_parameters() {
    let both =
        "m=application 1 udp MBCP TBCP\r\na=fmtp:MBCP queuing=0\r\na=fmtp:TBCP queuing=1\r\n";
    assert_eq!(settle(&permissive(), &[both]).0, "2000 udp MBCP | a=fmtp:MBCP queuing=0");
    for policy in [no_multimedia(), permissive().formats([Format::Tbcp])] {
        assert_eq!(settle(&policy, &[both]).0, "2000 udp TBCP | a=fmtp:TBCP queuing=1");
    }
}

#[test]
fn a_floor_is_rejected_with_port_0_its_formats_and_no_attributes() {
    let cases = [
        ("0 udp TBCP", "0 udp TBCP", Rejection::PortZero),
        ("99999 udp TBCP", "0 udp TBCP", Rejection::BadPort),
        ("9 TCP/X tbcp  BFCP", "0 TCP/X tbcp BFCP", Rejection::BadTransport),
        ("9 \x1b[2J TBCP \x07", "0 udp TBCP", Rejection::BadTransport),
        ("9 udp MBCP", "0 udp MBCP", Rejection::NoAcceptableFormat),
    ];
    for (offered, answered, why) in cases {
        let body =
            session(&[AUDIO, &format!("m=application {offered}\r\na=floorid:0 mstrm:a\r\n")]);
        let offer = Sdp::parse(&body).unwrap();
        let answer = no_multimedia().answer(&offer);
        assert_eq!(floors_of(&answer), format!("m=application {answered}\r\n"));
        assert_eq!((answer.floors()[0].rejection(), answer.floors()[0].peer()), (Some(why), None));
        assert!(answer.needs_488() && answer.reject_media().eq([0]));
    }
}

#[test]
fn an_offer_without_floors_is_no_cue_for_488() {
    let body = session(&[AUDIO, VIDEO, "a=fmtp:TBCP queuing=1\r\n"]);
    let offer = Sdp::parse(&body).unwrap();
    let answer = permissive().answer(&offer);
    assert!(!answer.needs_488() && answer.reject_media().eq([]));
    assert_eq!(codes([answer.diagnostics()]), "warning[stray-fmtp]");
}

#[test]
fn bindings_keep_their_id_and_order_and_only_streams_that_exist() {
    for binding in ["7 mstrm:v a", "7  M-Stream: v x a v"] {
        let result = settle(&permissive(), &[&bound_floor("MBCP", binding), AUDIO, VIDEO]);
        assert_eq!(result, ("2000 udp MBCP | a=floorid:7 mstrm:v a".into(), vec![]));
    }
    let floor = bound_floor("MBCP", "7 mstrm:v") + "a=floorid:8 mstrm:a\r\n";
    let result = settle(&permissive(), &[AUDIO, CLOSED_VIDEO, &floor]);
    assert_eq!(result, ("2000 udp MBCP | a=floorid:7 | a=floorid:8 mstrm:a".into(), vec![]));
}

#[test]
fn a_binding_that_cannot_be_followed_is_reported() {
    let faults = |binding| faults(&session(&[AUDIO, &bound_floor("TBCP", binding)]));
    assert_eq!(["0 mstrm:A", "0 mstrm:b"].map(faults), ["warning[unknown-label]"; 2]);
    assert_eq!(["", "mstrm:a", "0 a", "\x07 mstrm:a"].map(faults), ["warning[bad-binding]"; 4]);
}

#[test]
fn an_only_floor_controls_the_speech_stream() {
    let bound = |sections: &[&str]| {
        let body = session(sections);
        let sdp = Sdp::parse(&body).unwrap();
        let floor = sdp.floors().last().unwrap();
        floor.bindings().iter().flat_map(|it| it.streams()).collect::<Vec<_>>()
    };
    let (mbcp, speech) = (floor("MBCP"), "m=audio 4 RTP/AVP 0\r\ni=Speech\r\n");
    assert_eq!(bound(&[VIDEO, AUDIO, AUDIO, &mbcp]), [1]);
    assert_eq!(bound(&[AUDIO, "i=music\r\n", speech, &mbcp]), [1]);
    assert_eq!(bound(&["m=audio 0 RTP/AVP 0\r\ni=speech\r\n", AUDIO, &mbcp]), [1]);
    assert_eq!(bound(&[AUDIO, &floor_at(0, "MBCP"), &mbcp]), [0]);
    assert_eq!(bound(&[AUDIO, &mbcp, &mbcp]), []);
    assert_eq!(bound(&[VIDEO, "i=speech\r\n", &mbcp]), []);
}

#[test]
fn more_than_speech_and_one_floor_requires_multimedia() {
    let (tbcp, required) = (floor("TBCP"), "error[multimedia-required]");
    assert_eq!(faults(&session(&[VIDEO, &tbcp])), required);
    assert_eq!(faults(&session(&[AUDIO, AUDIO, &tbcp])), required);
    assert_eq!(faults(&session(&[AUDIO, &floor("MBCP"), &tbcp])), required);
    assert_eq!(faults(&session(&[AUDIO, VIDEO, "m=application 1 udp TBCP MBCP"])), "");
    assert_eq!(faults(&session(&[AUDIO, CLOSED_VIDEO, &floor_at(0, "TBCP"), &tbcp])), "");
}

#[test]
fn a_fragment_with_no_media_is_exempt() {
    let sections = [floor("TBCP"), floor("MBCP")].concat();
    assert_eq!(faults(&sections), "");
    assert_eq!(settle(&permissive(), &[&sections]).0, "2000 udp TBCP | 2002 udp MBCP");
}

#[test]
fn beside_a_floor_with_multimedia_one_without_goes_with_its_streams() {
    let (speech, video) = (bound_floor("MBCP", "0 mstrm:a"), bound_floor("TBCP", "1 mstrm:a v"));
    let result = settle(&permissive(), &[AUDIO, VIDEO, &video, &speech]);
    assert_eq!(result, ("0 udp TBCP | 2000 udp MBCP | a=floorid:0 mstrm:a".into(), vec![1]));
}

#[test]
fn without_multimedia_only_speech_and_its_floor_stay() {
    let (speech, video) = (bound_floor("TBCP", "0 mstrm:v a"), bound_floor("TBCP", "1 mstrm:v"));
    let chat = "m=message 9 TCP/MSRP *\r\n";
    let result = settle(&no_multimedia(), &[VIDEO, AUDIO, chat, CLOSED_VIDEO, &video, &speech]);
    assert_eq!(result, ("0 udp TBCP | 2000 udp TBCP | a=floorid:0 mstrm:a".into(), vec![0, 2]));
}

#[test]
fn without_multimedia_the_first_floor_stays_if_none_accepted_is_for_speech() {
    let result = settle(&permissive(), &[AUDIO, &floor("TBCP"), &floor("TBCP")]);
    assert_eq!(result, ("2000 udp TBCP | 0 udp TBCP".into(), vec![]));
}

#[test]
fn without_multimedia_a_floor_for_video_goes_with_its_stream() {
    let (speech, video) = (bound_floor("MBCP", "0 mstrm:a"), bound_floor("TBCP", "1 mstrm:v"));
    let result = settle(&no_multimedia(), &[AUDIO, VIDEO, &speech, &video]);
    assert_eq!(result, ("0 udp MBCP | 0 udp TBCP".into(), vec![1]));
}

#[test]
fn without_multimedia_or_audio_nothing_stays() {
    assert_eq!(settle(&permissive(), &[VIDEO, &floor("TBCP")]), ("0 udp TBCP".into(), vec![0]));
}

#[test]
fn a_rejected_floor_takes_only_its_own_streams_with_it() {
    assert_eq!(settle(&no_multimedia(), &[AUDIO, VIDEO, &floor("MBCP")]).1, [0]);
    assert_eq!(settle(&no_multimedia(), &[CLOSED_VIDEO, &bound_floor("MBCP", "0 mstrm:v")]).1, []);
}

#[test]
fn each_floor_may_have_its_own_policy_and_port() {
    let floors = ["1 mstrm:v", "0 mstrm:a"].map(|it| bound_floor("MBCP mb_granted=1", it));
    let body = session(&[AUDIO, VIDEO, &floors[0], &floors[1]]);
    let offer = Sdp::parse(&body).unwrap();
    let answer = Answer::per_floor(&offer, |floor| permissive().granted(floor.controls_speech()));
    let mut text = String::new();
    answer.write_floors(&mut text, [7000, 9]).unwrap();
    assert_eq!(
        text,
        "m=application 7000 udp MBCP\r\na=fmtp:MBCP mb_granted=0\r\na=floorid:1 mstrm:v\r\n\
         m=application 9 udp MBCP\r\na=fmtp:MBCP mb_granted=1\r\na=floorid:0 mstrm:a\r\n"
    );
    assert_eq!(answer.floors()[1].peer().unwrap().to_string(), "192.0.2.1:2000");
    assert_eq!(answer.floors()[1].index(), 3);
}

#[test]
fn too_few_ports_leave_the_buffer_as_it_was() {
    let body = floor("MBCP").repeat(2);
    let offer = Sdp::parse(&body).unwrap();
    for ports in [&[7000][..], &[7000, 0]] {
        let mut text = "kept".to_owned();
        let refusal = permissive().answer(&offer).write_floors(&mut text, ports.iter().copied());
        assert_eq!(
            refusal.unwrap_err().to_string(),
            "no port above 0 was given for the floor in section 1"
        );
        assert_eq!(text, "kept");
    }
}

#[test]
fn a_lone_fmtp_line_is_answered_by_one_or_by_nothing() {
    let answered = |line| floors_of(&Policy::poc1(Role::Server).answer(&Sdp::parse(line).unwrap()));
    assert_eq!(answered("a=fmtp:TBCP queuing=1"), "a=fmtp:TBCP queuing=1\r\n");
    assert_eq!(["a=fmtp:TBCP", "a=fmtp:MBCP queuing=1"].map(answered), ["", ""]);
}

#[test]
fn a_floor_keeps_its_own_port_when_another_is_rejected() {
    let speech = floor_at(0, "MBCP") + "a=floorid:0 mstrm:a\r\n";
    let body = session(&[AUDIO, VIDEO, &speech, &bound_floor("MBCP", "1 mstrm:v")]);
    let offer = Sdp::parse(&body).unwrap();
    let (answer, mut floors) = (permissive().answer(&offer), String::new());
    let ports = answer.accepted().map(|floor| if floor.controls_speech() { 5000 } else { 6000 });
    answer.write_floors(&mut floors, ports).unwrap();

    assert!(answer.floors()[0].controls_speech());
    assert_eq!(
        floors,
        "m=application 0 udp MBCP\r\nm=application 6000 udp MBCP\r\na=floorid:1 mstrm:v\r\n"
    );
}
