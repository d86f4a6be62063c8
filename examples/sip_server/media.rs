//! Stands for the stack's own codec negotiation, which knows nothing of floors.

use std::{net::IpAddr, time::UNIX_EPOCH};

pub const PORT: u16 = 4000;
const HOLDS: [(&str, &str); 3] =
    [("a=sendonly", "a=recvonly"), ("a=recvonly", "a=sendonly"), ("a=inactive", "a=inactive")];

pub fn first_offer(address: IpAddr, port: u16) -> String {
    format!("{}m=audio {port} RTP/AVP 97\r\ni=speech\r\na=rtpmap:97 AMR/8000\r\n", head(address))
}

/// Accepts the speech stream if it has AMR or AMR-WB, and rejects all other media.
pub fn answer(text: &str, address: IpAddr) -> String {
    let Ok(offer) = mbcp::Sdp::parse(text) else { return head(address) };
    let sections = offer.sections().iter().map(|section| {
        let is_speech = offer.speech().is_some_and(|speech| speech.index() == section.index());
        let above = &text[..offer.sections()[0].span().start];
        let speech = accept_amr(&text[section.span()], above).filter(|_| is_speech);
        speech.unwrap_or_else(|| section.rejection_line() + "\r\n")
    });
    head(address) + &sections.collect::<String>()
}

/// The peer's hold is not ours to offer.
pub fn off_hold(media: &str) -> String {
    HOLDS.iter().fold(media.into(), |it, (hold, _)| it.replace(&format!("\n{hold}\r"), ""))
}

/// The version stays 1, since the session minds it.
fn head(address: IpAddr) -> String {
    let id = UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    let address = format!("IN IP{} {address}", if address.is_ipv4() { 4 } else { 6 });
    format!("v=0\r\no=- {id} 1 {address}\r\ns=-\r\nc={address}\r\nt=0 0\r\n")
}

fn accept_amr(section: &str, above: &str) -> Option<String> {
    let line = |name, of| section.lines().find(|it| it.starts_with(&format!("a={name}:{of} ")));
    let is_amr =
        |it: &&str| [" AMR/8000", " AMR-WB/"].iter().any(|amr| it.to_uppercase().contains(amr));
    let mut payloads = section.lines().next()?.split_once(" RTP/AVP ")?.1.split_whitespace();
    let (payload, rtpmap) =
        payloads.find_map(|it| Some((it, line("rtpmap", it).filter(is_amr)?)))?;
    let mirror = |line| HOLDS.iter().find(|hold| hold.0 == line).map(|hold| hold.1);
    let mut lines = section.lines().chain(above.lines()).take_while(|&it| it != "a=sendrecv");
    let own = [Some(rtpmap), line("fmtp", payload), lines.find_map(mirror)];
    let start = format!("m=audio {PORT} RTP/AVP {payload}\r\ni=speech\r\n");
    Some(own.into_iter().flatten().fold(start, |answer, line| answer + line + "\r\n"))
}
