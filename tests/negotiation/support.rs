//! Short ways to write bodies and to say what came of them.

use mbcp::{Agreed, Answer, Diagnostics, Policy, Role, Sdp};

pub const HEAD: &str = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\n";
pub const AUDIO: &str = "m=audio 3456 RTP/AVP 97\r\na=label:a\r\n";
pub const VIDEO: &str = "m=video 3458 RTP/AVP 98\r\na=label:v\r\n";

/// The example line of the MBCP registration.
pub const EXAMPLE: &str =
    "MBCP queuing=1; mb_priority=2; timestamp=1; mb_granted=1; poc_sess_priority=0; poc_lock=1";

pub fn permissive() -> Policy {
    Policy::permissive(Role::Server)
}

/// A floor section from a format and its parameters, such as `TBCP queuing=1`.
pub fn floor_at(port: u16, fmtp: &str) -> String {
    match fmtp.split_once(' ') {
        Some((format, _)) => format!("m=application {port} udp {format}\r\na=fmtp:{fmtp}\r\n"),
        None => format!("m=application {port} udp {fmtp}\r\n"),
    }
}

pub fn floor(fmtp: &str) -> String {
    floor_at(2000, fmtp)
}

pub fn bound_floor(fmtp: &str, binding: &str) -> String {
    format!("{}a=floorid:{binding}\r\n", floor(fmtp))
}

pub fn session(sections: &[&str]) -> String {
    format!("{HEAD}{}", sections.concat())
}

/// Such as `error[raised] warning[alias]`.
pub fn codes<'a>(lists: impl IntoIterator<Item = &'a Diagnostics>) -> String {
    let all = lists.into_iter().flatten();
    all.map(|it| format!("{}[{}]", it.severity(), it.code())).collect::<Vec<_>>().join(" ")
}

pub fn faults(body: &str) -> String {
    codes([Sdp::parse(body).unwrap().diagnostics()])
}

/// The floor sections of an answer, with ports from 2000.
pub fn floors_of(answer: &Answer<'_>) -> String {
    let mut text = String::new();
    answer.write_floors(&mut text, (2000..u16::MAX).step_by(2)).unwrap();
    text
}

/// One floor, answered or checked.
pub struct Negotiated {
    /// The answer's format and parameters.
    pub fmtp: String,
    pub agreed: Agreed,
    pub codes: String,
    /// Such as `queuing:AsOffered`.
    pub reasons: String,
}

impl Negotiated {
    fn of(floor: &mbcp::FloorOutcome<'_>, codes: String) -> Self {
        let reasons = floor.decisions().map(|it| format!("{}:{:?}", it.param(), it.reason()));
        Self {
            fmtp: floor.fmtp().unwrap().to_string().replace("a=fmtp:", ""),
            agreed: floor.agreed().unwrap().clone(),
            codes,
            reasons: reasons.collect::<Vec<_>>().join(" "),
        }
    }
}

pub fn answer(policy: &Policy, offered: &str) -> Negotiated {
    let body = floor(offered);
    let offer = Sdp::parse(&body).unwrap();
    let answer = policy.answer(&offer);
    Negotiated::of(&answer.floors()[0], codes([answer.diagnostics()]))
}

/// Checks a server's answer to a client's offer.
pub fn check(offered: &str, answered: &str) -> Negotiated {
    check_from(Role::Client, offered, answered)
}

pub fn check_from(offerer: Role, offered: &str, answered: &str) -> Negotiated {
    let (offer, answer) = (floor(offered), floor(answered));
    let outcome = Sdp::parse(&offer).unwrap().check_answer(&Sdp::parse(&answer).unwrap(), offerer);
    let codes = codes([outcome.offer_diagnostics(), outcome.answer_diagnostics()]);
    Negotiated::of(&outcome.floors()[0], codes)
}
