//! An `SdpSession` as text, without what its own `Display` loses or damages.

use std::fmt::Display;
use std::mem;

use webrtc_sdp::attribute_type::{SdpAttribute, SdpAttributeFmtp};
use webrtc_sdp::media_type::{SdpMedia, SdpMediaLine};
use webrtc_sdp::{SdpConnection, SdpSession};

/// Why an `SdpSession` would not be valid SDP.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PrintError {
    /// The answer has another number of sections than the media that it answers.
    #[error("the local session has {found} section(s), but the offered one has {expected}")]
    #[non_exhaustive]
    SectionCount {
        /// Sections in the host's session.
        found: usize,
        /// Sections in [`Media::session`](super::Media::session).
        expected: usize,
    },
    /// The session has no `t=` line.
    #[error("the local session has no timing")]
    NoTiming,
    /// The session has no `c=` line, and no sections or one in use without its own.
    #[error("the local session needs a connection, or one in each section that is in use")]
    NoConnection,
    /// A section's `m=` line has no format, which even one at port 0 needs.
    #[error("section {section} of the local session has no format")]
    #[non_exhaustive]
    NoFormat {
        /// The position in the host's session, from 0.
        section: usize,
    },
    /// Text in the session has CR, LF or NUL, and so would not stay on its line.
    #[error("{line:?} in the local session holds CR, LF or NUL")]
    #[non_exhaustive]
    LineBreak {
        /// The line as it would have been printed.
        line: String,
    },
}

/// Prints the host's own offer with CRLF, for
/// [`FloorSection::write_into`](crate::FloorSection::write_into) to add floors to.
///
/// Unlike the session's `Display`, this keeps a media `i=` line, joins all format parameters
/// with `;`, and writes no empty `a=` line.
///
/// # Errors
///
/// If the text would not be valid SDP.
pub fn print(session: &SdpSession) -> Result<String, PrintError> {
    let mut printer = Printer::with_head(session)?;
    session.media.iter().enumerate().try_for_each(|(index, media)| printer.media(index, media))?;
    Ok(printer.finish())
}

pub(super) struct Printer<'s> {
    text: String,
    /// For the `c=` line that a section at port 0 needs, if the session has none to inherit.
    spare_connection: Option<&'s SdpConnection>,
}

impl<'s> Printer<'s> {
    pub fn with_head(session: &'s SdpSession) -> Result<Self, PrintError> {
        let timing = session.timing.as_ref().ok_or(PrintError::NoTiming)?;
        let mut printer = Self { text: String::new(), spare_connection: None };
        if session.connection.is_none() {
            let any = session.media.iter().find_map(|media| media.get_connection().as_ref());
            printer.spare_connection = Some(any.ok_or(PrintError::NoConnection)?);
        }
        printer.lines("v=", [session.version])?;
        printer.lines("o=", [&session.origin])?;
        printer
            .lines("s=", [session.session.as_deref().filter(|it| !it.is_empty()).unwrap_or("-")])?;
        printer.lines("i=", &session.information)?;
        printer.lines("c=", &session.connection)?;
        printer.lines("b=", &session.bandwidth)?;
        printer.lines("t=", [timing])?;
        printer.lines("a=", &session.attribute)?;
        Ok(printer)
    }

    pub fn media(&mut self, section: usize, media: &SdpMedia) -> Result<(), PrintError> {
        if media.get_formats().is_empty() {
            return Err(PrintError::NoFormat { section });
        }
        let own_connection = media.get_connection().as_ref();
        if own_connection.is_none() && self.spare_connection.is_some() && media.get_port() != 0 {
            return Err(PrintError::NoConnection);
        }
        let media_line = SdpMediaLine {
            media: media.get_type().clone(),
            port: media.get_port(),
            port_count: media.get_port_count(),
            proto: media.get_proto().clone(),
            formats: media.get_formats().clone(),
        };
        self.lines("m=", [media_line])?;
        self.lines("i=", media.get_information())?;
        self.lines("c=", own_connection.or(self.spare_connection))?;
        self.lines("b=", media.get_bandwidth())?;
        let attributes = media.get_attributes().iter().map(|attribute| match attribute {
            SdpAttribute::Fmtp(fmtp) => fmtp_text(fmtp),
            other => other.to_string(),
        });
        self.lines("a=", attributes)
    }

    pub fn rejection(&mut self, media_line: &str) -> Result<(), PrintError> {
        self.lines("", [media_line])?;
        self.lines("c=", self.spare_connection)
    }

    pub fn finish(self) -> String {
        self.text
    }

    /// A line for each value that prints as something.
    fn lines(
        &mut self,
        start: &str,
        values: impl IntoIterator<Item = impl Display>,
    ) -> Result<(), PrintError> {
        for value in values.into_iter().map(|value| value.to_string()) {
            if value.contains(['\r', '\n', '\0']) {
                return Err(PrintError::LineBreak { line: format!("{start}{value}") });
            }
            if !value.is_empty() {
                self.text.extend([start, &value, "\r\n"]);
            }
        }
        Ok(())
    }
}

/// Empty if every parameter is at webrtc-sdp's default, which it does not tell from absent.
fn fmtp_text(fmtp: &SdpAttributeFmtp) -> String {
    let mut known = fmtp.parameters.clone();
    let unknown = mem::take(&mut known.unknown_tokens);
    let known = known.to_string();
    let all = [&known].into_iter().chain(&unknown).map(|token| token.trim());
    match all.filter(|token| !token.is_empty()).collect::<Vec<_>>().as_slice() {
        [] => String::new(),
        params => format!("fmtp:{} {}", fmtp.payload_type, params.join(";")),
    }
}
