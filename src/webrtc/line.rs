//! One line of a body, put to webrtc-sdp by itself.

use std::borrow::Cow;

use webrtc_sdp::attribute_type::SdpAttribute;
use webrtc_sdp::error::{SdpParserError, SdpParserInternalError};
use webrtc_sdp::{SdpType, parse_sdp_line};

/// webrtc-sdp takes quadratic time within some lines, such as `a=imageattr`.
const MAX_LINE: usize = 4096;

/// A line that is not blank, without the blanks around it.
pub(super) struct Line<'a> {
    /// From 0, as webrtc-sdp counts.
    pub number: usize,
    /// Where it ends in the body.
    pub end: usize,
    /// Owned if bytes that are not UTF-8 were replaced.
    pub text: Cow<'a, str>,
}

pub(super) fn lines(body: &[u8]) -> Vec<Line<'_>> {
    let (mut lines, mut number, mut end) = (Vec::new(), 0, 0);
    for raw in body.split(|byte| b"\r\n".contains(byte)) {
        end += raw.len();
        let raw = raw.strip_prefix("\u{feff}".as_bytes()).unwrap_or(raw);
        let kept = raw.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        let text = String::from_utf8_lossy(raw[..kept].trim_ascii());
        if !text.is_empty() {
            lines.push(Line { number, end, text });
        }
        number += usize::from(!body[end..].starts_with(b"\r\n"));
        end += 1;
    }
    lines
}

impl Line<'_> {
    pub fn is(&self, kind: &str) -> bool {
        self.value_of(kind).is_some()
    }

    pub fn parse(&self) -> Result<SdpType, SdpParserError> {
        if self.text.len() > MAX_LINE {
            return Err(self.error(format!("the line is over the limit of {MAX_LINE} bytes")));
        }
        let parsed = parse_sdp_line(&self.tidied(), self.number)?.sdp_type;
        // It reads any word that it does not know as the telephone events `0-15`.
        if let SdpType::Attribute(SdpAttribute::Fmtp(fmtp)) = &parsed
            && !self.text.ends_with(&fmtp.parameters.dtmf_tones)
        {
            return Err(self.error("webrtc-sdp would misread these parameters".to_owned()));
        }
        Ok(parsed)
    }

    /// The payload type, if this is an `a=rtpmap:` or `a=fmtp:` line with something to say.
    pub fn describes_payload(&self) -> Option<u32> {
        let (payload, _) = self.of_format("rtpmap").or_else(|| self.of_format("fmtp"))?;
        payload.parse().ok()
    }

    pub fn error(&self, message: String) -> SdpParserError {
        let error = SdpParserInternalError::Generic(message);
        SdpParserError::Line { error, line: self.text.to_string(), line_number: self.number }
    }

    /// Without the blanks that webrtc-sdp would take for fields, or for part of a name.
    fn tidied(&self) -> Cow<'_, str> {
        if let Some(fields) = self.value_of("m") {
            format!("m={}", fields.split_ascii_whitespace().collect::<Vec<_>>().join(" ")).into()
        } else if let Some((format, params)) = self.of_format("fmtp") {
            let params: Vec<_> = params.split(';').map(str::trim).collect();
            format!("a=fmtp:{format} {}", params.join(";")).into()
        } else {
            Cow::Borrowed(&self.text)
        }
    }

    fn value_of(&self, kind: &str) -> Option<&str> {
        let (found, value) = self.text.split_once('=')?;
        found.trim().eq_ignore_ascii_case(kind).then_some(value.trim())
    }

    /// The two parts of `a=<name>:<format> <rest>`.
    fn of_format(&self, name: &str) -> Option<(&str, &str)> {
        let (found, value) = self.value_of("a")?.split_once(':')?;
        value.trim().split_once([' ', '\t']).filter(|_| found.trim().eq_ignore_ascii_case(name))
    }
}
