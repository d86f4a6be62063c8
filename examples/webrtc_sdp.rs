//! Answers a PoC offer for a stack that keeps its media in webrtc-sdp.
//!
//!     cargo run --features webrtc-sdp --example webrtc_sdp

use std::error::Error;
use std::io::{self, Write};
use std::net::Ipv4Addr;

use mbcp::webrtc::Media;
use mbcp::{Policy, Priority, Sdp};
use webrtc_sdp::address::ExplicitlyTypedAddress;
use webrtc_sdp::attribute_type::SdpAttribute;
use webrtc_sdp::media_type::{SdpMedia, SdpMediaLine};
use webrtc_sdp::{SdpConnection, SdpOrigin, SdpSession, SdpTiming};

/// webrtc-sdp can hold neither the floor nor the MSRP section.
const OFFER: &str = "\
v=0
o=alice 1 1 IN IP4 192.0.2.1
s=-
c=IN IP4 192.0.2.1
t=0 0
m=application 2000 udp TBCP
a=fmtp:TBCP multimedia=1; queuing=1; tb_priority=3
m=message 2855 TCP/MSRP *
a=accept-types:text/plain
m=audio 3456 RTP/AVP 97
i=speech
a=rtpmap:97 AMR/8000
a=fmtp:97 octet-align=1; mode-set=0,1,2
";

fn main() -> Result<(), Box<dyn Error>> {
    let offer = Sdp::parse(OFFER)?;
    let policy = Policy::server().multimedia(true).queuing(true).max_priority(Priority::HIGH);
    let answer = policy.answer(&offer);

    let media = Media::read(&offer)?;
    for warning in &media.session().warnings {
        eprintln!("{warning}");
    }
    let local = answer_media(media.session())?;

    let body = answer.write_into(media.print_answer(&local)?, [20000])?;
    Ok(io::stdout().write_all(&body)?)
}

/// Stands for the stack's own negotiation: it takes every offered codec.
fn answer_media(offered: &SdpSession) -> Result<SdpSession, Box<dyn Error>> {
    let address = ExplicitlyTypedAddress::Ip(Ipv4Addr::new(192, 0, 2, 2).into());
    let origin = SdpOrigin {
        username: "-".into(),
        session_id: 1,
        session_version: 1,
        unicast_addr: address.clone(),
    };
    let mut local = SdpSession::new(0, origin, "-".into());
    local.set_connection(SdpConnection { address, ttl: None, amount: None });
    local.set_timing(SdpTiming { start: 0, stop: 0 });
    for (theirs, port) in offered.media.iter().zip((4000..).step_by(2)) {
        let mut ours = SdpMedia::new(SdpMediaLine {
            media: theirs.get_type().clone(),
            port,
            port_count: 0,
            proto: theirs.get_proto().clone(),
            formats: theirs.get_formats().clone(),
        });
        ours.set_information(theirs.get_information().clone());
        for attribute in theirs.get_attributes() {
            if matches!(attribute, SdpAttribute::Rtpmap(_) | SdpAttribute::Fmtp(_)) {
                ours.add_attribute(attribute.clone())?;
            }
        }
        local.media.push(ours);
    }
    Ok(local)
}
