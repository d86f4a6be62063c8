//! Stands for the stack's own codec negotiation, which knows nothing of floors.

use std::net::IpAddr;

use mbcp::Sdp;

const SPEECH_PORT: u16 = 4000;

/// What our `o=` line says.
#[derive(Clone, Copy)]
pub struct Origin {
    address: IpAddr,
    session: u64,
    version: u64,
}

impl Origin {
    pub fn new(address: IpAddr, session: u64) -> Self {
        Self { address, session, version: 1 }
    }

    pub fn next_version(self) -> Self {
        Self { version: self.version + 1, ..self }
    }

    fn head(self) -> String {
        let Self { address, session, version } = self;
        let address = format!("IN IP{} {address}", if address.is_ipv4() { 4 } else { 6 });
        format!("v=0\r\no=- {session} {version} {address}\r\ns=-\r\nc={address}\r\nt=0 0\r\n")
    }
}

pub fn capabilities(origin: Origin) -> String {
    origin.head() + "m=audio 0 RTP/AVP 97\r\na=rtpmap:97 AMR/8000\r\n"
}

/// Accepts the speech stream if it has AMR, and rejects all other media.
pub fn answer(offer: &Sdp<'_>, origin: Origin) -> Option<String> {
    let floor = offer.floors().iter().find(|floor| floor.controls_speech())?;
    let bound: Vec<_> = floor.bindings().iter().flat_map(|binding| binding.streams()).collect();
    let (mut body, mut has_speech) = (origin.head(), false);
    for section in offer.sections().iter().filter(|section| !section.is_floor()) {
        let text = String::from_utf8_lossy(&offer.as_bytes()[section.span()]);
        let is_wanted = !has_speech && !section.is_rejected() && bound.contains(&section.index());
        if let Some(speech) = accept_amr(&text).filter(|_| is_wanted) {
            body += &speech;
            has_speech = true;
        } else {
            body += &(section.rejection_line() + "\r\n");
        }
    }
    has_speech.then_some(body)
}

fn accept_amr(section: &str) -> Option<String> {
    section.lines().next().filter(|media_line| media_line.contains(" RTP/AVP "))?;
    let mut rtpmaps =
        section.lines().filter_map(|it| it.strip_prefix("a=rtpmap:")?.split_once(' '));
    let (payload, codec) = rtpmaps.find(|it| it.1.to_ascii_uppercase().starts_with("AMR/8000"))?;
    let mut answer = format!("m=audio {SPEECH_PORT} RTP/AVP {payload}\r\ni=speech\r\n");
    answer += &format!("a=rtpmap:{payload} {codec}\r\n");
    let fmtp = format!("a=fmtp:{payload} ");
    for line in section.lines() {
        match line {
            "a=sendonly" => answer += "a=recvonly\r\n",
            "a=recvonly" => answer += "a=sendonly\r\n",
            _ if line == "a=inactive" || line.starts_with(&fmtp) => answer.extend([line, "\r\n"]),
            _ => {}
        }
    }
    Some(answer)
}
