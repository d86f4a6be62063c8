//! Floors written into the host's own answer.

use mbcp::{Policy, Sdp, WriteError};

use crate::support::*;

fn try_into(policy: &Policy, offer: &[&str], local: &[u8]) -> Result<Vec<u8>, WriteError> {
    let body = session(offer);
    policy.answer(&Sdp::parse(&body).unwrap()).write_into(local, [7000, 7002])
}

fn into(offer: &[&str], local: &str) -> String {
    String::from_utf8(try_into(&permissive(), offer, local.as_bytes()).unwrap()).unwrap()
}

fn refusal(offer: &[&str], local: &str) -> String {
    try_into(&permissive(), offer, local.as_bytes()).unwrap_err().to_string()
}

#[test]
fn floors_go_to_their_positions_among_the_hosts_media() {
    let mbcp = floor("MBCP");
    assert_eq!(
        into(&[&mbcp, AUDIO, &mbcp, VIDEO], &session(&[AUDIO, VIDEO])),
        session(&[&floor_at(7000, "MBCP"), AUDIO, &floor_at(7002, "MBCP"), VIDEO])
    );
}

#[test]
fn whatever_the_stack_put_at_a_floors_position_is_replaced() {
    let local = session(&["m=application 0 udp 19\r\na=inactive\r\n", AUDIO]);
    assert_eq!(into(&[&floor("TBCP"), AUDIO], &local), session(&[&floor_at(7000, "TBCP"), AUDIO]));
}

#[test]
fn every_other_byte_stays_and_new_lines_end_as_the_bodys_do() {
    let local = b"\xef\xbb\xbfv=0\ns=caf\xe9 \nc=IN IP4 ::\n\n  M=Audio 9  x\r\ni=\x00\xff\n\n\0";
    let written = try_into(&permissive(), &[AUDIO, &floor("TBCP queuing=1")], local).unwrap();
    let (kept, tail) = local.split_at(local.len() - 2);
    assert_eq!(
        written,
        [kept, b"m=application 7000 udp TBCP\na=fmtp:TBCP queuing=1\n", tail].concat()
    );
}

#[test]
fn a_body_without_a_final_line_end_gets_one_before_new_lines() {
    let offer = [AUDIO, &bound_floor("TBCP", "0 mstrm:a")];
    assert_eq!(
        into(&offer, "v=0\rm=audio 9 x"),
        "v=0\rm=audio 9 x\ra=label:a\rm=application 7000 udp TBCP\ra=floorid:0 mstrm:a\r"
    );
    assert_eq!(
        into(&[&floor("TBCP"), AUDIO], "\u{feff}m=audio 9 x"),
        "\u{feff}m=application 7000 udp TBCP\r\nm=audio 9 x"
    );
}

#[test]
fn sections_that_must_go_get_port_0_and_no_label() {
    let closed = "m=text 0 RTP/AVP 99\r\n";
    let offer = [AUDIO, VIDEO, closed, &bound_floor("TBCP", "0 mstrm:a v")];
    assert_eq!(
        into(&offer, "v=0\nm=audio 8 x\nm=video  10/2 x\nm=text 12 x\n"),
        "v=0\nm=audio 8 x\na=label:a\nm=video  0 x\nm=text 0 x\n\
         m=application 7000 udp TBCP\na=floorid:0 mstrm:a\n"
    );
}

#[test]
fn a_stream_that_the_host_rejects_is_unbound() {
    let written =
        into(&[AUDIO, VIDEO, &bound_floor("MBCP", "0 mstrm:a v")], "m=audio 8 x\nm=video 0 x\n");
    assert!(written.ends_with("m=video 0 x\nm=application 7000 udp MBCP\na=floorid:0 mstrm:a\n"));
}

#[test]
fn the_hosts_own_labels_are_used_and_never_doubled() {
    let floors = [bound_floor("MBCP", "0 mstrm:a v"), bound_floor("MBCP", "1 mstrm:v")];
    assert_eq!(
        into(&[AUDIO, VIDEO, &floors[0], &floors[1]], "m=audio 8 x\na=label:v\nm=video 10 x\n"),
        "m=audio 8 x\na=label:v\nm=video 10 x\na=label:1\n\
         m=application 7000 udp MBCP\na=floorid:0 mstrm:v 1\n\
         m=application 7002 udp MBCP\na=floorid:1 mstrm:1\n"
    );
    assert_eq!(
        refusal(&[AUDIO, VIDEO, &floors[0]], "m=audio 8 x\na=label:x\nm=video 10 x\na=label:x\n"),
        "cannot bind section 1: its label is malformed or not unique"
    );
}

#[test]
fn a_floor_gets_an_address_if_the_session_has_none() {
    let (offer, audio) = ([AUDIO, &floor("TBCP")], "v=0\nm=audio 8 x\nc=IN IP4 192.0.2.8\n");
    assert_eq!(
        into(&offer, audio),
        format!("{audio}m=application 7000 udp TBCP\nc=IN IP4 192.0.2.8\n")
    );
    let with_own = format!("{audio}m=application 9 udp 19\nc=IN IP4 192.0.2.9\n");
    assert!(into(&offer, &with_own).ends_with("TBCP\nc=IN IP4 192.0.2.9\n"));
}

#[test]
fn a_body_that_fits_neither_shape_is_refused() {
    let offer = [AUDIO, VIDEO, &floor("MBCP")];
    assert_eq!(
        refusal(&offer, &session(&[AUDIO])),
        "the local SDP has 1 section(s), but needs the offer's 2 media section(s) or all 3 of its sections"
    );
    assert_eq!(
        refusal(&offer, &session(&[VIDEO, AUDIO])),
        "section 0 of the local SDP is `video`, where the offer has `audio`"
    );
    assert_eq!(
        refusal(&["m=application 9 TCP/BFCP *\r\n", &floor("MBCP")], &floor("MBCP")),
        "section 0 of the local SDP is a floor, where the offer has `application`"
    );
    assert!(refusal(&offer, "hello").starts_with("cannot write into the local SDP: no SDP"));
}

#[test]
fn a_lone_fmtp_line_makes_no_whole_body() {
    let lone = Sdp::parse("a=fmtp:TBCP").unwrap();
    assert_eq!(permissive().answer(&lone).write_into(HEAD, [1]), Err(WriteError::LoneFmtp));
    assert_eq!(
        try_into(&permissive(), &[&floor("TBCP")], lone.as_bytes()),
        Err(WriteError::LoneFmtp)
    );
}

#[test]
fn a_rejection_line_is_well_formed_whatever_the_offer_has() {
    for (offered, expected) in [
        ("m=video\t3458/2  RTP/AVP 98 99", "m=video 0 RTP/AVP 98 99"),
        ("m=audio 3456", "m=audio 0 RTP/AVP 0"),
        ("m=audio 3456 RTP/AVP 0 \u{1b}[2J 8", "m=audio 0 RTP/AVP 0 8"),
        ("M=APPLICATION 2000 TBCP", "m=application 0 udp TBCP"),
    ] {
        assert_eq!(Sdp::parse(offered).unwrap().sections()[0].rejection_line(), expected);
    }
}

#[test]
fn a_section_of_the_host_is_rejected_even_if_it_has_no_port() {
    let body = session(&[AUDIO, VIDEO, &floor("TBCP")]);
    let offer = Sdp::parse(&body).unwrap();
    for (video, rejected) in
        [("m=video", "m=video 0 RTP/AVP 0"), ("m=video udp TBCP", "m=video 0 udp TBCP")]
    {
        let written = permissive().answer(&offer).write_into(format!("{AUDIO}{video}"), [2000]);
        assert_eq!(written.unwrap(), format!("{AUDIO}{rejected}\r\n{}", floor("TBCP")).as_bytes());
    }
}

#[test]
fn an_overlong_address_is_neither_read_nor_copied() {
    let connection = format!("c=IN IP4 {}\r\n", "a".repeat(504));
    let body = format!("{connection}{AUDIO}{}", floor("TBCP"));
    let offer = Sdp::parse(&body).unwrap();
    assert_eq!(offer.floors()[0].endpoint().unwrap().host().to_string().len(), 504);

    let overlong = connection.replace("IP4 ", "IP4 aaa");
    assert_eq!(
        Sdp::parse(&(overlong.clone() + &floor("TBCP"))).unwrap().floors()[0].endpoint(),
        None
    );
    let written = permissive().answer(&offer).write_into(format!("{AUDIO}{overlong}"), [2000]);
    assert!(written.unwrap().ends_with(floor("TBCP").as_bytes()));
}

#[test]
fn a_floor_goes_before_a_section_whose_whole_media_line_is_replaced() {
    let offer = Sdp::parse("m=application 8 udp TBCP\nm=video 9 RTP/AVP 34").unwrap();
    let written = permissive().answer(&offer).write_into("m=video\n", [2000]).unwrap();
    assert_eq!(written, b"m=application 0 udp TBCP\nm=video 0 RTP/AVP 0\n");
}
