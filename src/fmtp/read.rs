//! From the items of an fmtp line to typed parameters and their faults.

use std::fmt;
use std::str::FromStr;

use super::grammar::{self, Item};
use super::{Fmtp, Format, Param, ParamSet, UnknownParam};
use crate::ParseError;
use crate::diagnostic::Severity::{Error, Note, Warning};
use crate::diagnostic::{Code, Diagnostics, Quoted, Severity, ShortSpan, Span};
use crate::limits::{MAX_BODY, MAX_PARAMS};

impl Fmtp {
    /// Adds the items of `list`, a slice of `body`, and returns how many there were.
    /// It stops at one more than `MAX_PARAMS`.
    pub(crate) fn read(&mut self, body: &[u8], list: &[u8], faults: &mut Diagnostics) -> usize {
        let mut count = 0;
        for item in grammar::items(list) {
            count += 1;
            if count > MAX_PARAMS {
                break;
            }
            self.read_item(item, Span::of(body, item.text), faults);
        }
        count
    }

    #[inline]
    fn read_item(&mut self, item: Item<'_>, span: Span, faults: &mut Diagnostics) {
        let Item { text, name, value: written } = item;
        let Some((param, spelling)) = Param::named(name) else {
            self.unknown.push(UnknownParam::from_item_text(text));
            return unknown_parameter(name, self.format, span, faults);
        };
        if self.mentions(param) {
            return duplicate(name, span, faults);
        }
        self.mention(param, spelling);
        self.spans[param as usize] = ShortSpan::of(span);
        match written.and_then(|text| grammar::value(param.row().kind, text)) {
            Some(value) => self.values.set(param, Some(value)),
            None => bad_value(name, written.unwrap_or_default(), param, span, faults),
        }
        if spelling != param.spelling_under(self.format) {
            alias(name, param.name_under(self.format), self.format, span, faults);
        }
        if self.format == Format::Mbcp && param.row().tbcp_only {
            not_in_format(name, span, faults);
        }
    }

    /// To be called once all lines are read, since a flag may follow what needs it.
    #[inline]
    pub(crate) fn report_unmet_needs(&self, faults: &mut Diagnostics) {
        for param in self.values.present().among(ParamSet::WITH_NEEDS).iter() {
            if let Some(flag) = self.unmet_need(param) {
                self.report_unmet_need(param, flag, faults);
            }
        }
    }

    #[cold]
    fn report_unmet_need(&self, param: Param, flag: Param, faults: &mut Diagnostics) {
        let code = if flag == Param::Queuing { Code::NeedsQueuing } else { Code::NeedsMultimedia };
        let name = self.name_of(param);
        faults.add(
            self.severity_of_misplaced(param),
            code,
            self.spans[param as usize].span(),
            format_args!("`{name}` needs `{flag}=1`, so it counts as absent"),
            format_args!("write `{flag}=1`, or leave `{name}` out"),
        );
    }

    /// A parameter that should not be there does no harm while it says what its absence would.
    pub(crate) fn severity_of_misplaced(&self, param: Param) -> Severity {
        if self.is_at_default(param) { Warning } else { Error }
    }
}

/// Whether `text` looks like the wrapped end of an fmtp line.
pub(crate) fn starts_with_param(text: &[u8]) -> bool {
    grammar::items(text).next().is_some_and(|item| Param::named(item.name).is_some())
}

impl FromStr for Fmtp {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if text.len() > MAX_BODY {
            return Err(ParseError::BodyTooLarge);
        }
        let line = text.trim_start_matches('\u{feff}').trim_end_matches('\0').trim_ascii();
        let attribute = without_prefix(without_prefix(line, "a="), "fmtp:");
        let (format, list) = grammar::floor_fmtp(attribute.as_bytes())
            .filter(|_| !line.contains(['\r', '\n']))
            .ok_or(ParseError::NotFmtp)?;

        let (mut fmtp, mut faults) = (Self::empty(format), Diagnostics::new());
        if fmtp.read(text.as_bytes(), list, &mut faults) > MAX_PARAMS {
            return Err(ParseError::TooManyParams { section: 0 });
        }
        fmtp.report_unmet_needs(&mut faults);
        faults.validate()?;
        Ok(fmtp)
    }
}

fn without_prefix<'a>(text: &'a str, prefix: &str) -> &'a str {
    match text.split_at_checked(prefix.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(prefix) => rest,
        _ => text,
    }
}

#[cold]
fn bad_value(name: &[u8], value: &[u8], param: Param, span: Span, faults: &mut Diagnostics) {
    let (name, expected) = (Quoted(name), param.row().kind.expected());
    let mut add = |message: fmt::Arguments<'_>, help: fmt::Arguments<'_>| {
        faults.add(Error, Code::BadValue, span, message, help);
    };
    if value.is_empty() {
        add(format_args!("{name} has no value"), format_args!("write {expected}"));
    } else {
        let help =
            if value.contains(&b'=') { "put `;` between parameters; this one is" } else { "write" };
        add(format_args!("{name} cannot be {}", Quoted(value)), format_args!("{help} {expected}"));
    }
}

#[cold]
fn duplicate(name: &[u8], span: Span, faults: &mut Diagnostics) {
    faults.add(
        Warning,
        Code::Duplicate,
        span,
        format_args!("{} is given again, and the first value counts", Quoted(name)),
        "give each parameter once",
    );
}

#[cold]
fn alias(name: &[u8], real: &str, format: Format, span: Span, faults: &mut Diagnostics) {
    faults.add(
        Warning,
        Code::Alias,
        span,
        format_args!("{} is read as `{real}`", Quoted(name)),
        format_args!("write `{real}`, as {format} spells it"),
    );
}

#[cold]
fn not_in_format(name: &[u8], span: Span, faults: &mut Diagnostics) {
    faults.add(
        Note,
        Code::NotInFormat,
        span,
        format_args!("{} is registered for TBCP only", Quoted(name)),
        "it counts here, but other peers may need TBCP with `multimedia=1`",
    );
}

#[cold]
fn unknown_parameter(name: &[u8], format: Format, span: Span, faults: &mut Diagnostics) {
    /// Searches only if the diagnostic is kept.
    struct Suggestion<'a>(&'a [u8], Format);

    impl fmt::Display for Suggestion<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            match Param::nearest_to(self.0) {
                Some(near) => write!(f, "did you mean `{}`?", near.name_under(self.1)),
                None => f.write_str("it is kept but never answered; leave it out if not needed"),
            }
        }
    }

    faults.add(
        Warning,
        Code::UnknownParameter,
        span,
        format_args!("{} is not a TBCP or MBCP parameter", Quoted(name)),
        Suggestion(name, format),
    );
}
