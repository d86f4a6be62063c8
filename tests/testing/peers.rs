//! The ready offers and the stand-in peer.

use mbcp::testing::{Peer, Refusal, assert_valid_answer, mbcp_offer, multimedia_offer, poc1_offer};
use mbcp::{Format, ParseError, Policy, Role, WriteError};

use crate::{permissive, text};

const HEAD: &str = "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n";

#[test]
fn each_ready_offer_agrees_on_what_its_peer_is_known_for() {
    for (offerer, answerer) in [(Role::Client, Role::Server), (Role::Server, Role::Client)] {
        let floors = |offer: String| -> Vec<_> {
            let answer = permissive(answerer).answer(&offer).unwrap();
            let agreed = assert_valid_answer(&offer, answer, offerer);
            assert_eq!(agreed[0].granted(), offerer == Role::Client);
            agreed.iter().map(|it| (it.format(), it.multimedia())).collect()
        };
        assert_eq!(floors(poc1_offer(offerer)), [(Format::Tbcp, false)]);
        assert_eq!(floors(mbcp_offer(offerer)), [(Format::Mbcp, true)]);
        assert_eq!(floors(multimedia_offer(offerer)), [(Format::Tbcp, true); 2]);
    }
}

#[test]
fn a_poc1_peer_cuts_a_multimedia_offer_down_to_speech() {
    let answer = Peer::new(Policy::poc1(Role::Server)).answer(multimedia_offer(Role::Client));
    let sections = "\
m=audio 40000 RTP/AVP 97
i=speech
a=rtpmap:97 AMR/8000
a=fmtp:97 octet-align=1; mode-set=0,1,2
a=label:1
m=video 0 RTP/AVP 98
a=rtpmap:98 H263-2000/90000
m=application 50000 udp TBCP
a=fmtp:TBCP multimedia=0; queuing=1; tb_priority=2; tb_granted=1
a=floorid:0 mstrm:1
m=application 0 udp TBCP
";
    assert_eq!(text(answer.unwrap()), HEAD.to_owned() + &sections.replace('\n', "\r\n"));
}

#[test]
fn the_peer_takes_the_first_codec_mirrors_directions_and_rejects_what_is_not_rtp() {
    let offer = "\
v=0
a=sendonly
m=audio 2 RTP/AVP 9 97
a=rtpmap:97 AMR/8000
a=rtpmap:9 G722/8000
m=video 4 RTP/AVP 31
a=recvonly
m=message 6 TCP/MSRP *
m=video
";
    let sections = "\
m=audio 40000 RTP/AVP 9
a=rtpmap:9 G722/8000
a=recvonly
m=video 40002 RTP/AVP 31
a=sendonly
m=message 0 TCP/MSRP *
m=video 0 RTP/AVP 0
";
    let answer = text(permissive(Role::Server).answer(offer).unwrap());
    assert_eq!(answer, HEAD.to_owned() + &sections.replace('\n', "\r\n"));
}

#[test]
fn the_peer_says_why_it_refuses() {
    let peer = Peer::new(Policy::poc1(Role::Server));
    assert_eq!(peer.answer(mbcp_offer(Role::Client)), Err(Refusal::NotAcceptable));
    assert_eq!(peer.answer("hello"), Err(Refusal::Unreadable(ParseError::NoSdp)));
    let lone = peer.answer("a=fmtp:TBCP queuing=1");
    assert_eq!(lone, Err(Refusal::Unanswerable(WriteError::LoneFmtp)));
}
