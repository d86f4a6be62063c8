//! A list of parameters from and to the text of an fmtp line.

use nom::bytes::complete::tag_no_case;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::list::List;
use super::list_faults as report;
use super::protocol::{Parameter, Protocol, Wraps};
use super::unknown::UnknownParam;
use crate::diagnostic::{Diagnostics, Span};
use crate::error::ParseError;
use crate::limits::{MAX_BODY, MAX_PARAMS};
use crate::sdp::grammar;
use crate::sdp::items::Item;
use crate::sdp::outgoing::Output;

/// How much of a parameter a later diagnostic marks: far more than an excerpt shows.
const MAX_MARKED: u32 = 2047;

/// Reads the lists of one floor, which together may have `MAX_PARAMS` items.
pub(crate) struct ListReader<'r> {
    /// The text that spans refer to, of which each list is a slice.
    body: &'r [u8],
    section: usize,
    items: usize,
}

impl<'r> ListReader<'r> {
    pub fn new(body: &'r [u8], section: usize) -> Self {
        Self { body, section, items: 0 }
    }

    /// The parameters of `format`. Each of `lists` continues the one before.
    pub fn read<P: Protocol>(
        &mut self,
        format: P::Format,
        lists: impl IntoIterator<Item = &'r [u8]>,
        faults: &mut Diagnostics,
    ) -> Result<P::Fmtp, ParseError> {
        let mut list = List::<P>::empty(format);
        for text in lists {
            for item in P::items(self.past_repeated::<P>(format, text, faults)) {
                self.items += 1;
                if self.items > MAX_PARAMS {
                    return Err(ParseError::TooManyParams { section: self.section });
                }
                list.read_item(item, Span::of(self.body, item.text), faults);
            }
        }
        let fmtp = P::Fmtp::wrap(list);
        P::report_faults(&fmtp, faults);
        Ok(fmtp)
    }

    fn past_repeated<P: Protocol>(
        &self,
        format: P::Format,
        text: &'r [u8],
        faults: &mut Diagnostics,
    ) -> &'r [u8] {
        if P::FORMAT_MAY_REPEAT
            && let Some((word, list)) = grammar::whole(grammar::fmtp, text)
            && P::format_named(word) == Some(format)
        {
            report::repeated_format(format, Span::of(self.body, word), faults);
            return list;
        }
        text
    }
}

/// Reads one list by itself, with its faults.
pub(crate) fn read_list<P: Protocol>(
    format: P::Format,
    list: &[u8],
) -> Result<(P::Fmtp, Diagnostics), ParseError> {
    if list.len() > MAX_BODY {
        return Err(ParseError::BodyTooLarge);
    }
    if list.trim_ascii().iter().any(|byte| b"\r\n".contains(byte)) {
        return Err(ParseError::NotFmtp);
    }
    let mut faults = Diagnostics::new();
    let fmtp = ListReader::new(list, 0).read::<P>(format, [list], &mut faults)?;
    Ok((fmtp, faults))
}

/// Reads one whole line, with or without its `a=` and `fmtp:`, and fails on any error in it.
pub(crate) fn parse_line<P: Protocol>(text: &str) -> Result<P::Fmtp, ParseError> {
    if text.len() > MAX_BODY {
        return Err(ParseError::BodyTooLarge);
    }
    let line = text.trim_start_matches('\u{feff}').trim_end_matches('\0').trim_ascii();
    let start = (opt(tag_no_case("a=")), opt(tag_no_case("fmtp:")));
    let (format, list) = grammar::whole(preceded(start, grammar::fmtp), line.as_bytes())
        .filter(|_| !line.contains(['\r', '\n']))
        .and_then(|(format, list)| Some((P::format_named(format)?, list)))
        .ok_or(ParseError::NotFmtp)?;

    let mut faults = Diagnostics::new();
    let fmtp = ListReader::new(text.as_bytes(), 0).read::<P>(format, [list], &mut faults)?;
    faults.validate()?;
    Ok(fmtp)
}

impl<P: Protocol> List<P> {
    fn read_item(&mut self, item: Item<'_>, span: Span, faults: &mut Diagnostics) {
        let Some((param, spelling)) = P::Param::named(item.name) else {
            self.unknown.push(UnknownParam::from_item(item));
            return report::unknown_parameter::<P>(item.name, self.format, span, faults);
        };
        if self.mentions(param) {
            return report::duplicate(item.name, span, faults);
        }
        let value = P::read_value(param, self.format, item, span, faults);
        self.record(param, spelling, span.cut_to(MAX_MARKED), value);
        if spelling != P::spelling_under(param, self.format) {
            report::alias::<P>(item.name, param, self.format, span, faults);
        }
    }

    /// Writes the whole line, without a line end.
    pub fn put_attribute(&self, out: &mut impl Output) {
        out.put_all(["a=fmtp:", P::format_name(self.format)]);
        self.put_items(out, " ");
    }

    /// Writes the known parameters in the table's order, then the unknown ones. `lead` goes
    /// before the first.
    pub fn put_items(&self, out: &mut impl Output, mut lead: &'static str) {
        for (param, value) in self.params() {
            out.put_all([lead, self.name_of(param)]);
            P::put_value(out, value);
            lead = P::SEPARATOR;
        }
        for unknown in &self.unknown {
            out.put_all([lead, &String::from_utf8_lossy(unknown.as_bytes())]);
            lead = P::SEPARATOR;
        }
    }
}
