//! The first line of a SIP message (RFC 3261, 7.1 and 7.2).

use std::fmt;

use super::short;

const VERSION: &[u8] = b"SIP/2.0";

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum StartLine {
    Request(Method),
    Response { status: u16, reason: String },
}

/// The methods that bear on a session, and the rest by name.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Method {
    Invite,
    Ack,
    Prack,
    Update,
    Bye,
    Cancel,
    Other(String),
}

const METHODS: [(&str, Method); 6] = [
    ("INVITE", Method::Invite),
    ("PRACK", Method::Prack),
    ("ACK", Method::Ack),
    ("UPDATE", Method::Update),
    ("BYE", Method::Bye),
    ("CANCEL", Method::Cancel),
];

const OTHER_METHODS: [&str; 8] =
    ["INFO", "MESSAGE", "NOTIFY", "OPTIONS", "PUBLISH", "REFER", "REGISTER", "SUBSCRIBE"];

/// How long the words may be that stand for a URI.
const MAX_BLANKED: usize = 256;

impl Method {
    pub(super) fn new(name: &str) -> Self {
        match METHODS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some((_, method)) => method.clone(),
            None => Self::Other(short(name.as_bytes())),
        }
    }
}

impl StartLine {
    /// Finds a start line at the end of `line`, with its offset: loggers put their own text first.
    pub fn find(line: &[u8]) -> Option<(usize, Self)> {
        let line = line.trim_ascii_end();
        memchr::memchr_iter(b'/', line).find_map(|slash| {
            let at = slash.checked_sub(3)?;
            let (version, after) = line[at..].split_at_checked(VERSION.len())?;
            if !version.eq_ignore_ascii_case(VERSION) {
                None
            } else if after.is_empty() {
                Self::request(&line[..at]).map(|(at, method)| (at, Self::Request(method)))
            } else {
                Some((at, response(after)?))
            }
        })
    }

    /// Reads what stands before the version of a request, and gives the method with its offset.
    pub(crate) fn request(text: &[u8]) -> Option<(usize, Method)> {
        let text = text.last()?.is_ascii_whitespace().then(|| text.trim_ascii_end())?;
        let (at, name) = match method_before_uri(text) {
            Some((at, name, true)) => (at, name),
            doubtful => method_before_blanked_uri(text).or(doubtful.map(|it| (it.0, it.1)))?,
        };
        Some((at, Method::new(str::from_utf8(name).ok()?)))
    }
}

/// The offset and the name of the word before the last, and whether it is surely a method.
fn method_before_uri(text: &[u8]) -> Option<(usize, &[u8], bool)> {
    let (before, uri) = text.split_at(text.iter().rposition(u8::is_ascii_whitespace)?);
    let before = before.trim_ascii_end();
    let letters = before.iter().rev().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let word = &before[before.len() - letters..];
    // A dump of the packet's own headers may end in letters.
    let known = METHODS.iter().map(|(name, _)| name.as_bytes()).find(|name| word.ends_with(name));
    let name = known.unwrap_or(word);
    let is_sure = known.is_some() || starts_uri(uri);
    (letters > 0 && (is_sure || uri.contains(&b':')))
        .then(|| (before.len() - name.len(), name, is_sure))
}

/// The last method in the text. Someone has taken the URI out, or put words in its place.
fn method_before_blanked_uri(text: &[u8]) -> Option<(usize, &[u8])> {
    let names = || METHODS.iter().map(|(name, _)| name).chain(&OTHER_METHODS);
    let mut word_ends = (text.len().saturating_sub(MAX_BLANKED)..=text.len())
        .rev()
        .filter(|&end| text.get(end).is_none_or(u8::is_ascii_whitespace));
    word_ends.find_map(|end| {
        let name = names().find(|name| text[..end].ends_with(name.as_bytes()))?;
        let at = end - name.len();
        let is_word = !text[..at].last().is_some_and(u8::is_ascii_alphabetic);
        // INFO is more often the level of a log line.
        (is_word && (*name != "INFO" || starts_uri(&text[end..]))).then_some((at, name.as_bytes()))
    })
}

fn starts_uri(text: &[u8]) -> bool {
    let schemes: [&[u8]; 4] = [b"sip:", b"sips:", b"tel:", b"urn:"];
    schemes.iter().any(|scheme| text.trim_ascii_start().starts_with(scheme))
}

/// Reads what follows the version: a status code and a phrase.
fn response(text: &[u8]) -> Option<StartLine> {
    let text = text.first()?.is_ascii_whitespace().then(|| text.trim_ascii_start())?;
    let (code, reason) = text.split_at_checked(3)?;
    let status = str::from_utf8(code).ok()?.parse().ok()?;
    ((100..700).contains(&status) && reason.first().is_none_or(u8::is_ascii_whitespace))
        .then(|| StartLine::Response { status, reason: short(reason) })
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Other(name) => f.write_str(name),
            _ => METHODS
                .iter()
                .filter(|(_, method)| method == self)
                .try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

impl fmt::Display for StartLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Request(method) => method.fmt(f),
            Self::Response { status, reason } if reason.is_empty() => status.fmt(f),
            Self::Response { status, reason } => write!(f, "{status} {reason}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(line: &str) -> Option<(usize, String)> {
        StartLine::find(line.as_bytes()).map(|(at, start)| (at, start.to_string()))
    }

    #[test]
    fn a_start_line_is_found_after_any_prefix() {
        assert_eq!(found("PRACK sip:b@h SIP/2.0"), Some((0, "PRACK".into())));
        assert_eq!(found("10:02 tx REFER tel:1 SIP/2.0 "), Some((9, "REFER".into())));
        assert_eq!(found("E..x.qINVITE sip:b@h SIP/2.0"), Some((6, "INVITE".into())));
        assert_eq!(found("udp/5060 <- SIP/2.0 180 Ringing"), Some((12, "180 Ringing".into())));
        assert_eq!(found("BYE\tsip:b@h\tSIP/2.0"), Some((0, "BYE".into())));
        assert_eq!(found("SIP/2.0\t200\tOK"), Some((0, "200 OK".into())));
        assert_eq!(found("sip/2.0 200"), Some((0, "200".into())));
    }

    #[test]
    fn a_uri_may_be_blanked_out() {
        for uri in ["sip:b@[my server]", "sip:b@my host:5060", "<taken out>", "xxx", ""] {
            assert_eq!(found(&format!("INFO INVITE {uri} SIP/2.0")), Some((5, "INVITE".into())));
            assert_eq!(found(&format!("REFER {uri} SIP/2.0")), Some((0, "REFER".into())));
        }
    }

    #[test]
    fn other_mentions_of_the_version_are_no_start_line() {
        for line in ["Via: SIP/2.0/UDP h", "we speak only SIP/2.0", "SIP/2.0 2000 calls", "SIP/2.0"]
        {
            assert_eq!(found(line), None, "{line}");
        }
    }
}
