//! The header block of a message or of a MIME part (RFC 3261, 7.3).

use crate::input::line::Line;
use crate::input::{encoding, sdp_text};

/// Longer values are cut here. No header that is read comes near it.
const MAX_VALUE: usize = 4096;

/// The headers that are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Name {
    CallId,
    Contact,
    ContentDisposition,
    ContentLength,
    ContentType,
    CSeq,
    From,
    RAck,
    RSeq,
    To,
    Via,
}

impl Name {
    /// In any letter case, and in the compact forms of RFC 3261, 7.3.3.
    fn new(name: &[u8]) -> Option<Self> {
        Some(match &name.to_ascii_lowercase()[..] {
            b"call-id" | b"i" => Self::CallId,
            b"contact" | b"m" => Self::Contact,
            b"content-disposition" => Self::ContentDisposition,
            b"content-length" | b"l" => Self::ContentLength,
            b"content-type" | b"c" => Self::ContentType,
            b"cseq" => Self::CSeq,
            b"from" | b"f" => Self::From,
            b"rack" => Self::RAck,
            b"rseq" => Self::RSeq,
            b"to" | b"t" => Self::To,
            b"via" | b"v" => Self::Via,
            _ => return None,
        })
    }
}

struct Header {
    name: Name,
    value: String,
    /// The index of its first line.
    line: usize,
}

/// The first of each header that is read.
#[derive(Default)]
pub struct Headers(Vec<Header>);

impl Headers {
    /// Reads the block that starts at `lines[start]`, and returns the index of the line after it.
    pub fn read(lines: &[Line<'_>], start: usize) -> (Self, usize) {
        // Line ends converted twice (CR CR LF) leave a blank line after every line.
        let is_double_spaced = matches!(
            lines.get(start..start + 2),
            Some([blank, next]) if blank.is_blank() && is_header(next.trimmed())
        );
        let mut headers = Self::default();
        let (mut indent, mut is_kept, mut blanks) = (None, false, 0);
        for (index, &line) in lines.iter().enumerate().skip(start) {
            blanks = if line.is_blank() { blanks + 1 } else { 0 };
            if blanks > usize::from(is_double_spaced) {
                return (headers, index + 1);
            }
            // The blank line is sometimes lost in copying.
            if sdp_text::is_evidence(line) || line.trimmed().starts_with(b"--") {
                return (headers, index);
            }
            if line.is_blank() {
                continue;
            }
            let is_folded = line.indent() > *indent.get_or_insert(line.indent());
            match split(line.trimmed()).and_then(|(name, value)| Some((Name::new(name)?, value))) {
                Some((name, value)) => {
                    is_kept = headers.value(name).is_none();
                    if is_kept {
                        headers.0.push(Header { name, value: String::new(), line: index });
                        headers.extend_last(value);
                    }
                }
                None if is_folded && is_kept => headers.extend_last(line.trimmed()),
                None => is_kept = false,
            }
        }
        (headers, lines.len())
    }

    fn extend_last(&mut self, text: &[u8]) {
        if let Some(Header { value, .. }) = self.0.last_mut() {
            let room = MAX_VALUE.saturating_sub(value.len()).min(text.len());
            if room > 0 && !value.is_empty() {
                value.push(' ');
            }
            *value += &encoding::decode(&text[..room]);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn value(&self, name: Name) -> Option<&str> {
        self.0.iter().find(|header| header.name == name).map(|header| &header.value[..])
    }

    pub fn line(&self, name: Name) -> Option<usize> {
        self.0.iter().find(|header| header.name == name).map(|header| header.line)
    }
}

/// Splits `Name: value`.
fn split(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let colon = memchr::memchr(b':', line)?;
    let name = line[..colon].trim_ascii_end();
    let is_token = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
    (name.first()?.is_ascii_alphabetic() && name.iter().all(is_token))
        .then(|| (name, line[colon + 1..].trim_ascii()))
}

pub fn is_header(line: &[u8]) -> bool {
    split(line).is_some()
}

/// Whether the line is a header that messages commonly start with, and no log level or host name.
pub fn is_known_header(line: &[u8]) -> bool {
    let others = ["Record-Route", "Route", "Max-Forwards"];
    split(line).is_some_and(|(name, _)| {
        Name::new(name).is_some() || others.iter().any(|o| name.eq_ignore_ascii_case(o.as_bytes()))
    })
}

/// Splits a value at each separator that is outside quotes.
fn split_unquoted<'a>(value: &'a str, separators: &[char]) -> impl Iterator<Item = &'a str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    value.split(move |c| {
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = is_quoted && c == '\\' && !is_escaped;
        !is_quoted && separators.contains(&c)
    })
}

/// What stands before the parameters, in lower case: a media type or a disposition.
pub fn token(value: &str) -> String {
    let token = value.split(';').next().unwrap_or_default();
    token.split_ascii_whitespace().collect::<String>().to_ascii_lowercase()
}

/// The URI of a From or To, without the display name.
pub fn uri(value: &str) -> &str {
    let bracketed = split_unquoted(value, &['<', '>']).nth(1);
    bracketed.or(value.split(';').next()).unwrap_or_default().trim()
}

/// A parameter of the header itself, not of a URI in angle brackets. The first one counts.
pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    let after_uri = split_unquoted(value, &['>']).last()?;
    split_unquoted(after_uri, &[';', ',']).skip(1).find_map(|parameter| {
        let (key, value) = parameter.split_once('=')?;
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().trim_matches('"'))
    })
}

/// Whether a Contact has the `isfocus` feature tag (RFC 3840), even misplaced inside the brackets.
pub fn is_focus(contact: &str) -> bool {
    split_unquoted(contact, &[';', ',', '>']).skip(1).any(|parameter| {
        let (key, value) = parameter.split_once('=').unwrap_or((parameter, "TRUE"));
        key.trim().eq_ignore_ascii_case("isfocus")
            && value.trim().trim_matches('"').eq_ignore_ascii_case("TRUE")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_display_name_or_a_uri_cannot_pose_as_a_parameter() {
        let to = r#""<a\";tag=no>" <sip:b@h;tag=uri> ; TAG = yes;tag=second"#;
        assert_eq!((uri(to), parameter(to, "tag")), ("sip:b@h;tag=uri", Some("yes")));
        assert_eq!(
            (uri("sip:b@h;tag=7"), parameter("sip:b@h;tag=7", "tag")),
            ("sip:b@h", Some("7"))
        );
        assert_eq!(parameter("<sip:b@h;tag=uri>", "tag"), None);
    }

    #[test]
    fn a_quoted_boundary_may_hold_separators() {
        let value = r#"multipart/mixed; type="a;b"; Boundary="=_x;>,y""#;
        assert_eq!(parameter(value, "boundary"), Some("=_x;>,y"));
    }

    #[test]
    fn isfocus_is_a_parameter_and_not_just_a_word() {
        assert!(is_focus("<sip:s@h;session=1-1>;+g.poc.talkburst; IsFocus"));
        assert!(is_focus(r#"sip:s@h;isfocus="TRUE""#));
        assert!(!is_focus(r#""a;isfocus;b" <sip:isfocus@h>;x-isfocus"#));
        assert!(!is_focus(r#"<sip:s@h>;isfocus="FALSE""#));
    }
}
