//! One pass over a body's lines.

use super::lines::{Line, Lines};
use super::media_line::MediaLine;
use super::{Binding, Floor, FloorState, Sdp, faults};
use crate::ParseError;
use crate::diagnostic::{Diagnostics, Severity, Span};
use crate::fmtp::{Format, floor_fmtp, starts_with_param, unsigned};
use crate::inline_vec::InlineVec;
use crate::limits::{MAX_BODY, MAX_PARAMS, MAX_SECTIONS};
use crate::scan::is_word;

impl<'a> Sdp<'a> {
    pub(super) const UNREAD: Self = Self {
        body: &[],
        head_end: 0,
        connection: None,
        speech: None,
        sections: InlineVec::EMPTY,
        floors: InlineVec::EMPTY,
        diagnostics: Diagnostics::new(),
    };

    pub(super) fn read(&mut self, body: &'a [u8]) -> Result<(), ParseError> {
        if body.len() > MAX_BODY {
            return Err(ParseError::BodyTooLarge);
        }
        self.body = body;
        // Port 0 ends a floor whatever follows it, so faults under it are warnings at most.
        let mut harmless = Diagnostics::new();

        let mut lines = Lines::new(self.body);
        let has_version = self.read_head(&mut lines);
        while let Some(line) = lines.next_section() {
            self.read_section(line, &mut lines, &mut harmless)?;
        }
        if self.sections.is_empty() && !has_version {
            self.read_lone_fmtp()?;
        }

        self.speech = self.find_speech();
        self.bind_floors();
        self.report_missing_multimedia();
        if !harmless.is_empty() {
            self.diagnostics.absorb(harmless, Severity::Warning);
        }
        Ok(())
    }

    /// Reads the session-level lines, and returns whether a `v=` line is among them.
    #[inline]
    fn read_head(&mut self, lines: &mut Lines<'a>) -> bool {
        let mut has_version = false;
        for line in lines.by_ref() {
            match line.kind {
                Some(b'v') => has_version |= unsigned(line.value).is_some(),
                Some(b'c') => self.connection = self.connection.or(Some(line.value)),
                Some(b'a') => report_if_floor_fmtp(line, self.body, &mut self.diagnostics),
                _ => {}
            }
        }
        self.head_end = lines.end;
        has_version
    }

    #[inline]
    fn read_section(
        &mut self,
        first: Line<'a>,
        lines: &mut Lines<'a>,
        harmless: &mut Diagnostics,
    ) -> Result<(), ParseError> {
        if self.sections.len() == MAX_SECTIONS {
            return Err(ParseError::TooManySections);
        }
        let (body, index) = (self.body, self.sections.len() as u16);
        let media_line = MediaLine::split(first.value);
        let port = media_line.port_number();

        let section = self.sections.push_blank();
        section.index = index;
        section.fields = first.value;
        section.is_audio = is_word(media_line.media, "audio");
        section.media_line = Span::of(body, first.text);
        section.port = Span::of(body, media_line.port);
        section.is_rejected = port == Some(0);

        let mut formats = media_line.floor_formats().peekable();
        if formats.peek().is_some() {
            section.is_floor = true;
            let faults = if section.is_rejected { harmless } else { &mut self.diagnostics };
            let floor = self.floors.push_blank();
            floor.index = index;
            floor.port = port;
            floor.state = state_of(&media_line, port, body, faults);
            formats.for_each(|format| floor.add_format(format));
            floor.read_lines(lines, body, faults)?;
            floor.connection = floor.connection.or(self.connection);
        } else {
            for line in lines.by_ref() {
                if line.kind == Some(b'i') {
                    section.says_speech |= is_word(line.value, "speech");
                } else if let Some(label) = line.attribute("label") {
                    section.label = section.label.or(Some(label));
                } else {
                    report_if_floor_fmtp(line, body, &mut self.diagnostics);
                }
            }
        }
        section.span = section.media_line.through(Span::of(body, &body[lines.end..lines.end]));
        Ok(())
    }

    /// Reads a text with no `v=` or `m=` line again, as the lines of one floor.
    #[cold]
    fn read_lone_fmtp(&mut self) -> Result<(), ParseError> {
        let body = self.body;
        let (section, floor) = (self.sections.push_blank(), self.floors.push_blank());
        for line in Lines::new(body) {
            if let Some((format, _)) = fmtp_of(line) {
                if floor.formats.is_empty() {
                    section.media_line = Span::of(body, line.text);
                }
                floor.add_format(format);
            }
        }
        if floor.formats.is_empty() {
            return Err(ParseError::NoSdp);
        }
        section.span = Span::of(body, body);
        section.fields = b"application";
        section.is_floor = true;
        section.is_lone_fmtp = true;
        // The first reading took these lines for strays.
        self.diagnostics = Diagnostics::new();
        floor.read_lines(&mut Lines::new(body), body, &mut self.diagnostics)
    }

    #[inline]
    fn report_missing_multimedia(&mut self) {
        if !self.is_simple() {
            let floors = self.floors.iter().filter(|floor| !floor.is_at_port_0());
            for floor in floors.filter(|floor| !floor.has_multimedia()) {
                let span = self.sections[floor.index()].media_line;
                faults::multimedia_required(span, &mut self.diagnostics);
            }
        }
    }
}

impl<'a> Floor<'a> {
    #[inline]
    fn add_format(&mut self, format: Format) {
        if self.fmtp(format).is_none() {
            self.formats.push_blank().set_format(format);
        }
    }

    #[inline]
    fn read_lines(
        &mut self,
        lines: &mut Lines<'a>,
        body: &'a [u8],
        faults: &mut Diagnostics,
    ) -> Result<(), ParseError> {
        let mut has_line = [false; Format::ALL.len()];
        let mut params = 0;
        for line in lines {
            let span = Span::of(body, line.text);
            if let Some((format, list)) = fmtp_of(line) {
                let Some(fmtp) = self.formats.iter_mut().find(|fmtp| fmtp.format() == format)
                else {
                    faults::stray_fmtp(format, span, faults);
                    continue;
                };
                if std::mem::replace(&mut has_line[format as usize], true) {
                    faults::second_fmtp(format, span, faults);
                }
                params += fmtp.read(body, list, faults);
                if params > MAX_PARAMS {
                    return Err(ParseError::TooManyParams { section: self.index() });
                }
            } else if let Some(attribute) = line.attribute("floorid") {
                match Binding::read(attribute) {
                    Some(binding) => self.bindings.push(binding),
                    None => faults::bad_binding(span, faults),
                }
            } else if line.kind == Some(b'c') {
                self.connection = self.connection.or(Some(line.value));
            } else if line.kind.is_none() && starts_with_param(line.text) {
                faults::wrapped_fmtp(span, faults);
            }
        }
        self.formats.iter().for_each(|fmtp| fmtp.report_unmet_needs(faults));
        Ok(())
    }
}

#[inline]
fn state_of(
    line: &MediaLine<'_>,
    port: Option<u16>,
    body: &[u8],
    faults: &mut Diagnostics,
) -> FloorState {
    if port == Some(0) {
        return FloorState::PortZero;
    }
    let mut state = FloorState::Open;
    if !line.is_udp() {
        faults::bad_transport(line.transport, body, faults);
        state = FloorState::BadTransport;
    }
    if port.is_none() {
        faults::bad_port(line.port, body, faults);
        state = FloorState::BadPort;
    }
    state
}

#[inline(always)]
fn fmtp_of(line: Line<'_>) -> Option<(Format, &[u8])> {
    floor_fmtp(line.attribute("fmtp")?)
}

#[inline(always)]
fn report_if_floor_fmtp(line: Line<'_>, body: &[u8], faults: &mut Diagnostics) {
    if let Some((format, _)) = fmtp_of(line) {
        faults::stray_fmtp(format, Span::of(body, line.text), faults);
    }
}
