//! How PoC's parameters are spelled, read and written.

use super::format::Format;
use super::grammar;
use super::list::Fmtp;
use super::table::{Param, Values};
use super::value::Value;
use crate::control::list_faults::bad_value;
use crate::control::protocol::{Parameter, Protocol, Spelling};
use crate::diagnostic::{Code, Diagnostics, Severity, Span};
use crate::poc::negotiate::agreed::Agreed;
use crate::sdp::items::{Item, items};
use crate::sdp::outgoing::Output;

#[derive(Clone, Debug)]
pub(crate) enum Poc {}

impl Protocol for Poc {
    type Format = Format;
    type Param = Param;
    type Value = Value;
    type Values = Values;
    type Fmtp = Fmtp;
    type Agreed = Agreed;

    const FORMATS: [Format; 2] = Format::ALL;
    const SEPARATOR: &'static str = "; ";
    const A_PARAMETER: &'static str = "a TBCP or MBCP parameter";

    fn format_name(format: Format) -> &'static str {
        format.name()
    }

    fn spelling_under(param: Param, format: Format) -> Spelling {
        Spelling(if param.names().len() == 1 { 0 } else { format as u8 })
    }

    fn items(list: &[u8]) -> impl Iterator<Item = Item<'_>> {
        items(list)
    }

    fn read_value(
        param: Param,
        _: Format,
        item: Item<'_>,
        span: Span,
        faults: &mut Diagnostics,
    ) -> Option<Value> {
        let value = item.value.and_then(|text| grammar::value(param.kind(), text));
        if value.is_none() {
            bad_value(Severity::Error, item, param.kind().expected(), span, faults);
        }
        value
    }

    fn report_faults(fmtp: &Fmtp, faults: &mut Diagnostics) {
        for param in fmtp.0.mentioned() {
            if fmtp.format() == Format::Mbcp && param.row().tbcp_only {
                report_not_in_format(fmtp, param, faults);
            }
            report_if_need_is_unmet(fmtp, param, faults);
        }
    }

    fn put_value(out: &mut impl Output, value: Value) {
        match value {
            Value::Flag(on) => out.put(if on { "=1" } else { "=0" }),
            // Without quotes, blanks at the ends would not be read back.
            Value::Scheme(name) if name.as_str().trim() != name.as_str() => {
                out.put_all(["=\"", name.as_str(), "\""]);
            }
            _ => {
                out.put("=");
                out.put_value(value);
            }
        }
    }
}

fn report_not_in_format(fmtp: &Fmtp, param: Param, faults: &mut Diagnostics) {
    let (name, span) = (fmtp.name_of(param), fmtp.0.span(param).unwrap_or_default());
    faults.add(Severity::Note, Code::NotInFormat, span, move || {
        (
            format!("`{name}` is registered for TBCP only"),
            "it counts here, but other peers may need TBCP with `multimedia=1`",
        )
    });
}

pub(crate) fn report_if_need_is_unmet(fmtp: &Fmtp, param: Param, faults: &mut Diagnostics) {
    let Some(flag) = fmtp.unmet_need(param).filter(|_| fmtp.get(param).is_some()) else { return };
    let code = if flag == Param::Queuing { Code::NeedsQueuing } else { Code::NeedsMultimedia };
    let (name, span) = (fmtp.name_of(param), fmtp.0.span(param).unwrap_or_default());
    let severity = fmtp.severity_of_misplaced(param);
    faults.add(severity, code, span, move || {
        let help = match severity {
            Severity::Error => format!("write `{flag}=1`, or leave `{name}` out"),
            _ => format!("leave `{name}` out: its absence says the same"),
        };
        (format!("`{name}` needs `{flag}=1`, so it counts as absent"), help)
    });
}
