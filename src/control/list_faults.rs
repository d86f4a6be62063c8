//! The faults that an item of any protocol can have.

use super::list::List;
use super::protocol::{Fact, Parameter, Protocol};
use crate::diagnostic::Severity::Warning;
use crate::diagnostic::{Code, Diagnostics, Quoted, Severity, Span};
use crate::sdp::items::Item;

/// `expected` describes the values that the parameter takes.
pub(crate) fn bad_value(
    severity: Severity,
    item: Item<'_>,
    expected: &'static str,
    span: Span,
    faults: &mut Diagnostics,
) {
    let value = item.value.unwrap_or_default();
    let (name, quoted, runs_on) =
        (Quoted::new(item.name), Quoted::new(value), value.contains(&b'='));
    faults.add(severity, Code::BadValue, span, move || {
        let help = if runs_on { "put `;` between parameters; this one is" } else { "write" };
        let message = match quoted.as_bytes() {
            [] => format!("{name} has no value"),
            _ => format!("{name} cannot be {quoted}"),
        };
        (message, format!("{help} {expected}"))
    });
}

pub(super) fn duplicate(name: &[u8], span: Span, faults: &mut Diagnostics) {
    let name = Quoted::new(name);
    faults.add(Warning, Code::Duplicate, span, move || {
        (format!("{name} is given again, and the first value counts"), "give each parameter once")
    });
}

pub(super) fn repeated_format(format: impl Fact, span: Span, faults: &mut Diagnostics) {
    faults.add(Warning, Code::Duplicate, span, move || {
        (format!("the line names {format} twice"), "name the format once, before its parameters")
    });
}

pub(super) fn alias<P: Protocol>(
    name: &[u8],
    param: P::Param,
    format: P::Format,
    span: Span,
    faults: &mut Diagnostics,
) {
    let (name, real) = (Quoted::new(name), P::name_under(param, format));
    faults.add(Warning, Code::Alias, span, move || {
        (format!("{name} is read as `{real}`"), format!("write `{real}`, as {format} spells it"))
    });
}

pub(super) fn unknown_parameter<P: Protocol>(
    name: &[u8],
    format: P::Format,
    span: Span,
    faults: &mut Diagnostics,
) {
    let name = Quoted::new(name);
    faults.add(Warning, Code::UnknownParameter, span, move || {
        let help = match nearest_to::<P::Param>(name.as_bytes()) {
            Some(near) => format!("did you mean `{}`?", P::name_under(near, format)),
            None => "it is kept but never answered; leave it out if not needed".to_owned(),
        };
        (format!("{name} is not {}", P::A_PARAMETER), help)
    });
}

/// `answer` has `param`, which `offer` lacks or has where it does not count.
pub(crate) fn not_offered<P: Protocol>(
    severity: Severity,
    offer: &List<P>,
    answer: &List<P>,
    param: P::Param,
    faults: &mut Diagnostics,
) {
    let (name, is_written) = (answer.name_of(param), offer.mentions(param));
    faults.add(severity, Code::NotOffered, answer.span(param).unwrap_or_default(), move || {
        let message = match is_written {
            true => format!("`{name}` is answered, but the offer's does not count"),
            false => format!("`{name}` is answered but was not offered"),
        };
        (message, "leave it out: an answer holds only what was offered")
    });
}

/// `is_lowest` says that there is no value below the offered one.
pub(crate) fn raised<V: Fact>(
    name: &'static str,
    offered: V,
    answered: V,
    is_lowest: bool,
    span: Span,
    faults: &mut Diagnostics,
) {
    faults.add(Severity::Error, Code::Raised, span, move || {
        (
            format!("`{name}` is raised from {offered} to {answered}"),
            format!("answer {offered}{}", if is_lowest { "" } else { " or less" }),
        )
    });
}

/// The parameter that an unknown name is likeliest to be a slip for.
fn nearest_to<P: Parameter>(name: &[u8]) -> Option<P> {
    let tolerance = (name.len() / 4).min(3);
    let name = String::from_utf8_lossy(name).to_ascii_lowercase();
    let scored = P::ALL.iter().flat_map(|&param| {
        let known = param.names().iter().copied().chain([param.key()]);
        known.map(move |known| (known, param))
    });
    let scored = scored.map(|(known, param)| (strsim::levenshtein(&name, known), param));
    let (distance, nearest) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance <= tolerance).then_some(nearest)
}
