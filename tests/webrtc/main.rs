//! The bridge to webrtc-sdp.
#![cfg(feature = "webrtc-sdp")]

mod printing;
mod reading;
mod traps;

use mbcp::webrtc::Media;
use mbcp::{Policy, Role, Sdp};

const HEAD: &str = "v=0\no=- 1 1 IN IP4 192.0.2.1\ns=-\nc=IN IP4 192.0.2.1\nt=0 0\n";
const AUDIO: &str = "m=audio 3456 RTP/AVP 97\na=rtpmap:97 AMR/8000\n";
const FLOOR: &str = "m=application 2000 udp TBCP\na=fmtp:TBCP multimedia=1\n";

fn session(sections: &[&str]) -> String {
    format!("{HEAD}{}", sections.concat())
}

fn read(body: impl AsRef<[u8]>) -> Media {
    Media::read(&Sdp::parse(&body).unwrap()).unwrap()
}

fn warnings(media: &Media) -> Vec<String> {
    media.session().warnings.iter().map(ToString::to_string).collect()
}

/// The valid, whole answer of a host that takes all it is shown, with LF.
fn answer(offer: &str) -> String {
    let (media, offer) = (read(offer), Sdp::parse(offer).unwrap());
    let local = media.print_answer(media.session()).unwrap();
    let body = Policy::permissive(Role::Server).answer(&offer).write_into(local, 2000..).unwrap();
    let outcome = offer.check_answer(&Sdp::parse(&body).unwrap(), Role::Client);
    outcome.answer_diagnostics().validate().unwrap();
    String::from_utf8(body).unwrap().replace("\r\n", "\n")
}
