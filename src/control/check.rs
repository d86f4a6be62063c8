//! The checks of an answer's sections, which come before those of any parameter.

use super::protocol::{Protocol, Wraps};
use super::rejection::Rejection;
use super::section::Control;
use crate::diagnostic::Severity::Error;
use crate::diagnostic::{Code, Diagnostics};
use crate::sdp::body::Body;
use crate::sdp::section::Section;

/// An offered floor's answer, and the format that the two have in common.
pub(crate) struct Pair<'c, 'a, P: Protocol> {
    pub answered: &'c Control<'a, P>,
    pub offer: &'c P::Fmtp,
    pub answer: &'c P::Fmtp,
}

/// Pairs an offered floor with `answered`, the floor at its position in `answer`, if any.
pub(crate) fn pair<'c, 'a, P: Protocol>(
    offered: &'c Control<'_, P>,
    answered: Option<&'c Control<'a, P>>,
    answer: &Body<'_>,
    faults: &mut Diagnostics,
) -> Result<Pair<'c, 'a, P>, Rejection> {
    let section = answer.sections.get(offered.index).filter(|it| it.has_media("application"));
    let section = section.ok_or(Rejection::NoCounterpart)?;
    if offered.is_at_port_0() && !section.is_rejected() {
        faults.add(Error, Code::NotRejected, section.media_line(), || {
            ("this floor was offered with port 0, but is accepted", "answer it with port 0")
        });
    }
    if let Some(why) = offered.unusable.or(section.is_rejected().then_some(Rejection::ByAnswerer)) {
        return Err(why);
    }

    let in_common = answered.and_then(|answered| {
        answered.formats.iter().find_map(|answer| {
            Some(Pair { answered, offer: offered.fmtp(answer.list().format)?, answer })
        })
    });
    in_common.ok_or_else(|| {
        let names: Vec<_> =
            offered.formats.iter().map(|fmtp| P::format_name(fmtp.list().format)).collect();
        faults.add(Error, Code::FormatNotOffered, section.media_line(), move || {
            (
                "this floor is accepted with a format that was not offered",
                format!("answer with {}, or with port 0", names.join(" or ")),
            )
        });
        Rejection::FormatNotOffered
    })
}

pub(crate) fn report_mismatched_sections(
    offer: &Body<'_>,
    answer: &Body<'_>,
    faults: &mut Diagnostics,
) {
    let (offered, answered) = (offer.sections.len(), answer.sections.len());
    if offered != answered {
        let place = answer.sections.get(offered).or(answer.sections.last());
        let is_fragment = (1..offered).contains(&answered) && answer.floors().count() == answered;
        let help = match is_fragment {
            true => "a whole offer takes a whole answer, media sections included",
            false => "answer each offered section in order, with port 0 to reject it",
        };
        let span = place.map(Section::media_line).unwrap_or_default();
        faults.add(Error, Code::SectionMismatch, span, move || {
            (format!("the offer has {offered} section(s), the answer {answered}"), help)
        });
    }
    for (offered, answered) in offer.sections.iter().zip(answer.sections.iter()) {
        let floor_replaced = offered.is_floor() && !answered.has_media("application");
        let floor_misplaced = !offered.is_floor() && answered.is_floor() && !answered.is_rejected();
        if floor_replaced || floor_misplaced {
            let (index, there, here) = (offered.index(), offered.describe(), answered.describe());
            faults.add(Error, Code::SectionMismatch, answered.media_line(), move || {
                (
                    format!("section {index} is {there} in the offer, but {here} here"),
                    "keep the offer's order of sections",
                )
            });
        }
    }
}
