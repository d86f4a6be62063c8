//! How the parameters of MCPTT and MCVideo are spelled, read and written.

use super::format::Format;
use super::grammar::{self, Reading};
use super::list::Fmtp;
use super::table::{Param, Values};
use super::value::Value;
use crate::control::list_faults::bad_value;
use crate::control::protocol::{Protocol, Spelling};
use crate::diagnostic::{Code, Diagnostics, Severity, Span};
use crate::mcptt::negotiate::agreed::Agreed;
use crate::sdp::items::Item;
use crate::sdp::outgoing::Output;

#[derive(Clone, Debug)]
pub(crate) enum Mcptt {}

impl Protocol for Mcptt {
    type Format = Format;
    type Param = Param;
    type Value = Value;
    type Values = Values;
    type Fmtp = Fmtp;
    type Agreed = Agreed;

    const FORMATS: [Format; 2] = Format::ALL;
    const SEPARATOR: &'static str = ";";
    const A_PARAMETER: &'static str = "an MCPTT or MCVideo parameter";
    const FORMAT_MAY_REPEAT: bool = true;

    fn format_name(format: Format) -> &'static str {
        format.name()
    }

    fn spelling_under(_: Param, _: Format) -> Spelling {
        Spelling(0)
    }

    fn items(list: &[u8]) -> impl Iterator<Item = Item<'_>> {
        grammar::items(list)
    }

    fn read_value(
        param: Param,
        format: Format,
        item: Item<'_>,
        span: Span,
        faults: &mut Diagnostics,
    ) -> Option<Value> {
        if !param.is_in(format) {
            return None;
        }
        let (severity, value) = match grammar::value(param.kind(), item.value) {
            Reading::Good(value) => return Some(value),
            Reading::Tolerated(value) => (Severity::Warning, value),
            Reading::Bad => (Severity::Error, None),
        };
        bad_value(severity, item, param.kind().expected(), span, faults);
        value
    }

    fn report_faults(fmtp: &Fmtp, faults: &mut Diagnostics) {
        let format = fmtp.format();
        for param in fmtp.0.mentioned().filter(|param| !param.is_in(format)) {
            let (name, span) = (fmtp.name_of(param), fmtp.0.span(param).unwrap_or_default());
            faults.add(Severity::Warning, Code::NotInFormat, span, move || {
                (format!("{format} has no `{name}`, so it counts as absent"), "leave it out")
            });
        }
    }

    fn put_value(out: &mut impl Output, value: Value) {
        if value != Value::ON {
            out.put("=");
            out.put_value(value);
        }
    }
}
