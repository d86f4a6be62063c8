//! The checks of an answer's sections, which come before those of any parameter.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::protocol::{Protocol, Wraps};
use super::rejection::Rejection;
use super::section::Control;
use super::settled::Settled;
use crate::diagnostic::Severity::{Error, Warning};
use crate::diagnostic::{Code, Diagnostics};
use crate::sdp::address::Address;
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
    if let Some(Pair { answered, .. }) = in_common {
        report_if_no_address(answered, answer, faults);
        report_if_bad_direction(offered, answered, faults);
    }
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

/// Only a whole body is bound to have an address.
fn report_if_no_address<P: Protocol>(
    answered: &Control<'_, P>,
    answer: &Body<'_>,
    faults: &mut Diagnostics,
) {
    let is_whole = answer.head.has_version && answer.head.origin.is_some();
    if is_whole && answered.address.connection.and_then(Address::host_of).is_none() {
        faults.add(Warning, Code::NoAddress, answered.media_line, || {
            (
                "this floor is accepted, but has no address for its packets",
                "write a `c=` line under it, or above the first `m=` line",
            )
        });
    }
}

fn report_if_bad_direction<P: Protocol>(
    offered: &Control<'_, P>,
    answered: &Control<'_, P>,
    faults: &mut Diagnostics,
) {
    let (theirs, ours) = (offered.direction, answered.direction);
    if !ours.answers(theirs) {
        faults.add(Warning, Code::BadDirection, answered.media_line, move || {
            (
                format!("this floor was offered as {theirs}, but is answered as {ours}"),
                format!("write `a={}` under it", theirs.mirrored()),
            )
        });
    }
}

/// Warns of each of `floors` that `answer` accepts at the address and port of an earlier one.
pub(crate) fn report_shared_ports<'s, P: Protocol>(
    floors: impl Iterator<Item = &'s Settled<'s, P>>,
    answer: &Body<'_>,
    faults: &mut Diagnostics,
) {
    let mut floors: SmallVec<[_; 2]> = floors.filter(|floor| floor.is_accepted()).collect();
    floors.sort_unstable_by_key(|floor| (floor.peer.port, floor.index));
    for at_one_port in floors.chunk_by(|a, b| a.peer.port == b.peer.port).filter(|it| it.len() > 1)
    {
        let mut first_at = HashMap::new();
        for floor in at_one_port {
            let host = floor.peer.connection.and_then(Address::host_of);
            let first = *first_at.entry(host).or_insert(floor.index);
            if first != floor.index {
                report_shared_port(&answer.sections[floor.index], first, faults);
            }
        }
    }
}

fn report_shared_port(floor: &Section<'_>, first: usize, faults: &mut Diagnostics) {
    faults.add(Warning, Code::SharedPort, floor.media_line(), move || {
        (
            format!("this floor has the address and port of the one in section {first}"),
            "give each floor a port of its own, since a packet does not name its floor",
        )
    });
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
