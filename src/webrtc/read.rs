//! webrtc-sdp's types, assembled from single lines.
//!
//! Its own `parse_sdp` fails a whole body for one line, gives the lines of a section that it
//! does not know to the one before, and takes quadratic time.

use std::borrow::Cow;
use std::collections::HashSet;

use webrtc_sdp::error::SdpParserError;
use webrtc_sdp::media_type::{SdpFormatList, SdpMedia};
use webrtc_sdp::{SdpSession, SdpType};

use super::line::Line;
use crate::limits::MAX_DIAGNOSTICS;

const MISPLACED: &str = "this line is repeated or out of place";

/// What has been left out so far.
#[derive(Default)]
pub(super) struct Reader {
    warnings: Vec<SdpParserError>,
    omitted: usize,
}

impl Reader {
    pub fn head(&mut self, lines: &[Line<'_>]) -> Result<SdpSession, SdpParserError> {
        let origin_line = lines.iter().find(|line| line.is("o"));
        let Some(SdpType::Origin(origin)) = origin_line.map(Line::parse).transpose()? else {
            let message = "webrtc-sdp needs an `o=` line, and the body has none".to_owned();
            return Err(SdpParserError::Sequence { message, line_number: 0 });
        };
        let mut session = SdpSession::new(0, origin, String::new());
        for line in lines {
            match self.parse(line) {
                Some(SdpType::Origin(_)) if origin_line.is_some_and(|it| it.end == line.end) => {}
                Some(SdpType::Version(_)) | None => {}
                Some(SdpType::Session(name)) if session.session.is_none() => {
                    session.session = Some(name).filter(|name| !name.is_empty());
                }
                Some(SdpType::Information(text)) if session.information.is_none() => {
                    session.information = Some(text);
                }
                Some(SdpType::Connection(address)) if session.connection.is_none() => {
                    session.set_connection(address);
                }
                Some(SdpType::Timing(time)) if session.timing.is_none() => session.set_timing(time),
                Some(SdpType::Bandwidth(bandwidth)) => session.add_bandwidth(bandwidth),
                Some(SdpType::Attribute(attribute)) if attribute.allowed_at_session_level() => {
                    session.attribute.push(attribute);
                }
                Some(_) => self.warn(line.error(MISPLACED.to_owned())),
            }
        }
        Ok(session)
    }

    /// `None`, with a warning, if webrtc-sdp cannot hold the section or would misstate it.
    pub fn section(
        &mut self,
        index: usize,
        (first, rest): (&Line<'_>, &[Line<'_>]),
        session: &SdpSession,
    ) -> Option<SdpMedia> {
        let why = match self.media(first, rest) {
            Err(why) => why,
            Ok(media) if media.get_connection().is_some() => return Some(media),
            // The session's address is not the one that its own line meant.
            Ok(_) if rest.iter().any(|line| line.is("c")) => "its `c=` line cannot be read",
            Ok(_) if session.connection.is_none() => "it has no address",
            Ok(media) => return Some(media),
        };
        self.warn(first.error(format!("section {index} is left out: {why}")));
        None
    }

    fn media(&mut self, first: &Line<'_>, rest: &[Line<'_>]) -> Result<SdpMedia, &'static str> {
        let Some(SdpType::Media(mut media_line)) = self.parse(first) else {
            return Err("its `m=` line cannot be read");
        };
        let parsed: Vec<_> = rest.iter().map(|line| (line, self.parse(line))).collect();

        // A codec without its parameters would pass for another one, so all of it goes.
        let unread = parsed.iter().filter(|(_, parsed)| parsed.is_none());
        let lost: HashSet<u32> = unread.filter_map(|(line, _)| line.describes_payload()).collect();
        if let SdpFormatList::Integers(payloads) = &mut media_line.formats {
            for payload in payloads.extract_if(.., |payload| lost.contains(payload)) {
                self.warn(first.error(format!("payload type {payload} is left out")));
            }
            if payloads.is_empty() {
                return Err("none of its formats can be read");
            }
        }

        let mut media = SdpMedia::new(media_line);
        for (line, parsed) in parsed {
            let is_lost = line.describes_payload().is_some_and(|payload| lost.contains(&payload));
            if parsed.filter(|_| !is_lost).is_some_and(|parsed| !add(&mut media, parsed)) {
                self.warn(line.error(MISPLACED.to_owned()));
            }
        }
        Ok(media)
    }

    fn parse(&mut self, line: &Line<'_>) -> Option<SdpType> {
        if let Cow::Owned(_) = line.text {
            self.warn(line.error("bytes that are not UTF-8 are replaced".to_owned()));
        }
        line.parse().map_err(|error| self.warn(error)).ok()
    }

    fn warn(&mut self, warning: SdpParserError) {
        if self.warnings.len() < MAX_DIAGNOSTICS {
            self.warnings.push(warning);
        } else {
            self.omitted += 1;
        }
    }

    pub fn into_warnings(mut self) -> Vec<SdpParserError> {
        if self.omitted > 0 {
            let message = format!("{} more warnings are not kept", self.omitted);
            self.warnings.push(SdpParserError::Sequence { message, line_number: 0 });
        }
        self.warnings
    }
}

/// Returns whether the section has a place for the line.
fn add(media: &mut SdpMedia, line: SdpType) -> bool {
    match line {
        SdpType::Information(text) if media.get_information().is_none() => {
            media.set_information(Some(text));
        }
        SdpType::Connection(address) if media.get_connection().is_none() => {
            media.set_connection(address);
        }
        SdpType::Bandwidth(bandwidth) => media.add_bandwidth(bandwidth),
        SdpType::Attribute(attribute) => return media.add_attribute(attribute).is_ok(),
        _ => return false,
    }
    true
}
