//! Finds the SDP in a SIP body, which a PoC client may send beside a list of invitees.

/// The body itself, or the first SDP part of a multipart one (RFC 2046, section 5.1).
pub fn find_sdp<'a>(content_type: &str, body: &'a str) -> Option<&'a str> {
    if is_type(content_type, "application/sdp") {
        return Some(body);
    }
    let mut params = content_type.split(';').filter_map(|param| param.split_once('='));
    let (_, boundary) = params.find(|(name, _)| name.trim().eq_ignore_ascii_case("boundary"))?;
    let delimiter = format!("--{}", boundary.trim().trim_matches('"'));
    body.split(&delimiter).skip(1).find_map(|part| {
        let (headers, content) = part.split_once("\r\n\r\n").or(part.split_once("\n\n"))?;
        let mut headers = headers.lines().filter_map(|header| header.split_once(':'));
        let (_, kind) = headers.find(|(name, _)| name.eq_ignore_ascii_case("Content-Type"))?;
        is_type(kind, "application/sdp").then_some(content)
    })
}

fn is_type(content_type: &str, wanted: &str) -> bool {
    content_type.split(';').next().is_some_and(|found| found.trim().eq_ignore_ascii_case(wanted))
}
