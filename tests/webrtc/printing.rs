use mbcp::webrtc::print;
use mbcp::{FloorSection, Fmtp, Format, Role};
use webrtc_sdp::SdpSession;

use crate::{AUDIO, FLOOR, answer, read, session};

#[test]
fn the_hosts_offer_takes_a_floor() {
    let speech = "m=audio 3456 RTP/AVP 97\ni=speech\na=fmtp:97 octet-align=1;crc=0\n";
    let local = webrtc_sdp::parse_sdp(&session(&[speech]), true).unwrap();
    let fmtp = Fmtp::offer(Format::Tbcp, Role::Client).multimedia(true).build().unwrap();
    let offer = FloorSection::new(2000, fmtp).write_into(print(&local).unwrap()).unwrap();
    assert_eq!(offer, session(&[speech, FLOOR]).replace('\n', "\r\n").as_bytes());
}

#[test]
fn bindings_keep_the_streams_that_are_held() {
    let chat = "m=message 9 TCP/MSRP *\na=label:chat\n";
    let audio = [AUDIO, "a=label:talk\n"].concat();
    let offer = session(&[chat, &audio, FLOOR, "a=floorid:0 mstrm:chat talk\n"]);
    let expected = ["m=message 0 TCP/MSRP *\n", &audio, FLOOR, "a=floorid:0 mstrm:talk\n"];
    assert_eq!(answer(&offer), session(&expected));
}

#[test]
fn every_section_has_an_address_where_the_session_has_none() {
    let address = "c=IN IP4 192.0.2.1\n";
    let offer = session(&["m=message 9 TCP/MSRP *\n", AUDIO, FLOOR]).replace(address, "");
    let answer = answer(&offer.replace("a=rtpmap", &format!("{address}a=rtpmap")));
    let after_media_lines = answer.split("\nm=").skip(1).map(|it| it.lines().nth(1).unwrap());
    assert_eq!(after_media_lines.collect::<Vec<_>>(), [address.trim(); 3]);
}

#[test]
fn a_session_that_would_be_invalid_is_refused() {
    let media = read(session(&[FLOOR, AUDIO, AUDIO]));
    let refusal = |spoil: fn(&mut SdpSession)| {
        let mut local = media.session().clone();
        spoil(&mut local);
        media.print_answer(&local).unwrap_err().to_string()
    };
    let no_connection =
        "the local session needs a connection, or one in each section that is in use";
    assert_eq!(
        refusal(|it| it.media.truncate(1)),
        "the local session has 1 section(s), but the offered one has 2"
    );
    assert_eq!(refusal(|it| it.timing = None), "the local session has no timing");
    assert_eq!(refusal(|it| it.connection = None), no_connection);
    assert_eq!(
        refusal(|it| it.media[0].set_connection(it.connection.take().unwrap())),
        no_connection
    );
    assert_eq!(
        refusal(|it| it.media[1].remove_codecs()),
        "section 1 of the local session has no format"
    );
    assert_eq!(
        refusal(|it| it.media[0].set_information(Some("a\r\nm=video".into()))),
        r#""i=a\r\nm=video" in the local session holds CR, LF or NUL"#
    );
}
