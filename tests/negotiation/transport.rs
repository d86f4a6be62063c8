//! Where a floor's packets go, which way, and what the floor controls.

use mbcp::{Role, Sdp};

use crate::support::*;

const NO_AUDIO: &str = "m=audio 0 RTP/AVP 97\r\n";
const NO_VIDEO: &str = "m=video 0 RTP/AVP 98\r\n";

fn written(offer: &str, local: &str) -> String {
    let offer = Sdp::parse(offer).unwrap();
    String::from_utf8(permissive().answer(&offer).write_into(local, [7000, 7002]).unwrap()).unwrap()
}

fn checked(offer: &str, answer: &str) -> String {
    let (offer, answer) = (Sdp::parse(offer).unwrap(), Sdp::parse(answer).unwrap());
    codes([offer.check_answer(&answer, Role::Client).answer_diagnostics()])
}

fn without_address(sections: &[&str]) -> String {
    session(sections).replacen("c=IN IP4 192.0.2.1\r\n", "", 1)
}

/// Audio and video, each with its floor.
fn two_floors([first, second]: [(u16, &str); 2]) -> String {
    let bound = |(port, binding)| floor_at(port, "MBCP") + &format!("a=floorid:{binding}\r\n");
    session(&[AUDIO, VIDEO, &bound(first), &bound(second)])
}

const SOUND: [(u16, &str); 2] = [(2000, "0 mstrm:a"), (2002, "1 mstrm:v")];

#[test]
fn an_address_comes_from_a_bound_stream_and_never_from_a_rejected_one() {
    let (of_video, of_audio) = ("c=IN IP4 127.0.0.1\r\n", "c=IN IP4 192.0.2.7\r\n");
    let offer = session(&[VIDEO, AUDIO, &bound_floor("MBCP", "0 mstrm:a")]);
    for video in ["m=video 0 RTP/AVP 98\r\n", "m=video 9 RTP/AVP 98\r\n"] {
        let local = without_address(&[video, of_video, "m=audio 9 RTP/AVP 97\r\n", of_audio]);
        assert!(written(&offer, &local).contains(&format!("udp MBCP\r\n{of_audio}")));
    }
}

#[test]
fn the_hosts_own_lines_under_its_floor_stay_unless_that_has_port_0() {
    let offer = session(&[AUDIO, &floor("TBCP queuing=1")]);
    let own = "c=IN IP4 192.0.2.7\r\nb=AS:2\r\na=mid:f\r\n";
    let local =
        |port| session(&[AUDIO, &floor_at(port, "TBCP"), own, "a=fmtp:TBCP x\r\na=inactive\r\n"]);
    let kept = written(&offer, &local(9));
    assert!(kept.contains(own) && !kept.contains("TBCP x") && !kept.contains("inactive"), "{kept}");
    assert_eq!(written(&offer, &local(0)), session(&[AUDIO, &floor_at(7000, "TBCP queuing=1")]));
}

#[test]
fn a_peer_at_the_unspecified_address_is_none() {
    for address in ["IP4 0.0.0.0", "IP6 ::"] {
        let offer = session(&[AUDIO, &floor("TBCP"), &format!("c=IN {address}\r\n")]);
        assert_eq!(permissive().answer(&Sdp::parse(&offer).unwrap()).floors()[0].peer(), None);
    }
}

#[test]
fn a_direction_is_mirrored_and_written_only_where_the_body_says_another() {
    for (of_session, of_audio, of_floor, of_local, expected) in [
        ("", "", "a=inactive\r\n", "", "a=inactive\r\n"),
        ("", "", "a=sendonly\r\n", "", "a=recvonly\r\n"),
        ("a=recvonly\r\n", "", "", "", "a=sendonly\r\n"),
        ("a=recvonly\r\n", "", "", "a=sendonly\r\n", ""),
        ("", "a=sendonly\r\n", "", "", ""),
        ("", "a=sendonly\r\n", "", "a=recvonly\r\n", "a=sendrecv\r\n"),
    ] {
        let offer = session(&[of_session, AUDIO, of_audio, &floor("TBCP"), of_floor]);
        let answer = written(&offer, &session(&[of_local, AUDIO]));
        assert_eq!(answer, session(&[of_local, AUDIO, &floor_at(7000, "TBCP"), expected]));
        assert_eq!(checked(&offer, &answer), "");
    }
}

#[test]
fn a_floor_whose_streams_the_host_rejects_gets_port_0_and_uses_up_its_port() {
    let answer = written(&two_floors(SOUND), &session(&[NO_AUDIO, VIDEO]));
    let floors = floor_at(0, "MBCP") + &floor_at(7002, "MBCP") + "a=floorid:1 mstrm:v\r\n";
    assert_eq!(answer, session(&[NO_AUDIO, VIDEO, &floors]));
}

#[test]
fn with_no_media_left_the_cue_is_488_and_nothing_is_granted() {
    let offer = session(&[AUDIO, &floor("TBCP tb_granted=1")]);
    let offer = Sdp::parse(&offer).unwrap();
    let answer = permissive().answer(&offer).with_media(session(&[NO_AUDIO])).unwrap();
    assert!(answer.needs_488() && answer.floors()[0].agreed().is_none());
}

#[test]
fn what_peers_get_away_with_is_a_warning() {
    let offer = two_floors(SOUND);
    for (answer, code) in [
        (two_floors([(2000, "0 mstrm:v"), (2002, "1 mstrm:a")]), "binding-changed"),
        (two_floors([(2000, "0 mstrm:a"), (2002, "0 mstrm:v")]), "binding-changed"),
        (session(&[AUDIO, VIDEO, &floor("MBCP"), &floor_at(2002, "MBCP")]), "binding-changed"),
        (two_floors([(2000, "0 mstrm:a"), (2000, "1 mstrm:v")]), "shared-port"),
        (two_floors([(2000, "0 mstrm:a"), (0, "1 mstrm:v")]), "stream-without-floor"),
        (offer.replace("m=video 3458 RTP/AVP 98\r\n", NO_VIDEO), "floor-without-stream"),
        (offer.replace("c=IN IP4 192.0.2.1\r\n", ""), "no-address"),
    ] {
        let found = checked(&offer, &answer);
        assert!(
            !found.is_empty() && found.replace(&format!("warning[{code}]"), "").trim().is_empty(),
            "{code}: {found}"
        );
    }
    assert_eq!(checked(&offer, &offer), "");
}

#[test]
fn the_offers_bindings_count_where_the_answer_swaps_them() {
    let (offer, answer) =
        (two_floors(SOUND), two_floors([(2000, "0 mstrm:v"), (2002, "1 mstrm:a")]));
    let outcome =
        Sdp::parse(&offer).unwrap().check_answer(&Sdp::parse(&answer).unwrap(), Role::Client);
    assert!(outcome.floors()[0].bindings()[0].streams().eq([0]));
}
