//! Each test shows what webrtc-sdp does alone, then what the bridge does. A later webrtc-sdp
//! that mends one fails the first half.

use webrtc_sdp::attribute_type::{SdpAttribute, SdpAttributeType};
use webrtc_sdp::{SdpSession, parse_sdp};

use crate::{AUDIO, FLOOR, HEAD, answer, read, session, warnings};

fn alone(body: &str) -> SdpSession {
    parse_sdp(body, false).unwrap()
}

fn unknown_tokens(session: &SdpSession) -> &[String] {
    match session.media[0].get_attribute(SdpAttributeType::Fmtp) {
        Some(SdpAttribute::Fmtp(fmtp)) => &fmtp.parameters.unknown_tokens,
        _ => panic!("no fmtp"),
    }
}

#[test]
fn floor_parameters_fail_the_whole_body() {
    let offer = session(&[FLOOR, AUDIO]);
    assert!(parse_sdp(&offer, false).unwrap_err().to_string().contains("a=fmtp:TBCP"));

    let media = read(&offer);
    assert_eq!((media.positions(), warnings(&media)), (&[1][..], vec![]));
    assert_eq!(answer(&offer), offer);
}

#[test]
fn an_unknown_transport_gives_its_address_and_direction_to_the_section_before() {
    for media_line in ["m=application 2000 udp TBCP\n", "m=message 2855 TCP/MSRP *\n"] {
        let offer = session(&[AUDIO, media_line, "c=IN IP4 192.0.2.99\na=sendonly\n"]);
        let is_tainted = |session: &SdpSession| {
            assert_eq!(session.media.len(), 1);
            let audio = &session.media[0];
            let direction = audio.get_attribute(SdpAttributeType::Sendonly);
            [audio.get_connection().is_some(), direction.is_some()]
        };
        assert_eq!(is_tainted(&alone(&offer)), [true; 2]);
        assert_eq!(is_tainted(read(&offer).session()), [false; 2]);
    }
}

#[test]
fn media_that_it_cannot_hold_comes_back_at_port_0() {
    let chat = "m=message 2855 TCP/MSRP *\na=accept-types:text/plain\n";
    assert_eq!(alone(&session(&[chat, AUDIO])).media.len(), 1);

    let offer = session(&[chat, FLOOR, AUDIO, chat]);
    assert_eq!(read(&offer).positions(), [2]);
    let rejected = "m=message 0 TCP/MSRP *\n";
    assert_eq!(answer(&offer), session(&[rejected, FLOOR, AUDIO, rejected]));
}

#[test]
fn a_media_information_line_is_not_printed() {
    let speech = "m=audio 3456 RTP/AVP 0\ni=speech\n";
    assert!(!alone(&session(&[speech])).to_string().contains("i=speech"));
    assert_eq!(answer(&session(&[speech, FLOOR])), session(&[speech, FLOOR]));
}

#[test]
fn amr_parameters_are_joined_with_commas() {
    let fmtp = "a=fmtp:97 mode-set=0,1;octet-align=1;crc=0\n";
    let printed = alone(&session(&[AUDIO, fmtp])).to_string();
    assert!(printed.contains("a=fmtp:97 mode-set=0,1,octet-align=1,crc=0\r\n"));
    assert_eq!(answer(&session(&[AUDIO, fmtp, FLOOR])), session(&[AUDIO, fmtp, FLOOR]));
}

#[test]
fn a_blank_after_a_semicolon_becomes_part_of_the_name() {
    let offer = session(&[AUDIO, "a=fmtp:97 octet-align=1; mode-set=0,1\n"]);
    assert_eq!(unknown_tokens(&alone(&offer)), ["octet-align=1", " mode-set=0,1"]);
    assert_eq!(unknown_tokens(read(&offer).session()), ["octet-align=1", "mode-set=0,1"]);
    let printed = mbcp::webrtc::print(&alone(&offer)).unwrap();
    assert!(printed.ends_with("a=fmtp:97 octet-align=1;mode-set=0,1\r\n"));
}

#[test]
fn parameters_at_their_defaults_are_printed_as_an_empty_line() {
    let video = "m=video 3458 RTP/AVP 98\n";
    let offer = session(&[video, "a=fmtp:98 packetization-mode=0\n"]);
    assert!(alone(&offer).to_string().ends_with("\r\na=\r\n"));
    assert_eq!(answer(&offer), session(&[video]));
}

#[test]
fn lines_that_it_has_no_type_for_fail_the_whole_body() {
    for line in [
        "e=a@example.com",
        "u=http://example.com",
        "p=+1 555 0100",
        "r=7d 1h 0",
        "z=0 0",
        "k=prompt",
    ] {
        let offer = format!("{HEAD}{line}\n{AUDIO}");
        assert!(parse_sdp(&offer, false).unwrap_err().to_string().contains(line));

        let found = warnings(&read(&offer));
        assert!(
            matches!(&found[..], [only] if only.ends_with(&format!("(5): {line}"))),
            "{found:?}"
        );
        assert_eq!(answer(&offer), session(&[AUDIO]));
    }
}

#[test]
fn one_bad_section_fails_the_whole_body() {
    let video = "m=video [port] RTP/AVP 98\n";
    assert!(parse_sdp(&session(&[video, AUDIO]), false).is_err());
    let rejected = "m=video 0 RTP/AVP 98\n";
    assert_eq!(answer(&session(&[video, AUDIO, FLOOR])), session(&[rejected, AUDIO, FLOOR]));
}

#[test]
fn parameters_that_it_does_not_know_can_turn_into_telephone_events() {
    let offer = session(&["m=audio 3456 RTP/AVP 96 101\na=fmtp:96 annexb\na=fmtp:101 0-11\n"]);
    assert!(alone(&offer).to_string().contains("a=fmtp:96 0-15"));
    assert_eq!(answer(&offer), session(&["m=audio 3456 RTP/AVP 101\na=fmtp:101 0-11\n"]));
}
