//! Finds the SDP, which may stand beside a list of invitees or MCPTT's XML.

use rsipstack::sip::{HeadersExt, Request};

/// The body itself, or the first SDP part of a multipart one (RFC 2046, section 5.1).
pub fn sdp_of(request: &Request) -> Option<&str> {
    let (kind, body) = (request.header_value("Content-Type")?, str::from_utf8(&request.body).ok()?);
    if is_sdp(&kind) {
        return Some(body).filter(|it| !it.is_empty());
    }
    let mut params = kind.split(';').filter_map(|param| param.split_once('='));
    let (_, boundary) = params.find(|(name, _)| name.trim().eq_ignore_ascii_case("boundary"))?;
    body.split(&format!("--{}", boundary.trim().trim_matches('"'))).skip(1).find_map(|part| {
        let (headers, content) = part.split_once("\r\n\r\n").or(part.split_once("\n\n"))?;
        let mut headers = headers.lines().filter_map(|header| header.split_once(':'));
        let (_, kind) = headers.find(|(name, _)| name.eq_ignore_ascii_case("Content-Type"))?;
        is_sdp(kind).then_some(content)
    })
}

fn is_sdp(kind: &str) -> bool {
    kind.split(';').next().is_some_and(|it| it.trim().eq_ignore_ascii_case("application/sdp"))
}
