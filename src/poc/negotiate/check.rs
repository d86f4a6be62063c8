//! Someone else's answer to a whole offer.

use super::check_bindings::Bodies;
use super::check_params::Exchange;
use super::floor_outcome::{FloorOutcome, FloorOutcomes};
use super::standing::faults_of;
use crate::control::check::{Pair, pair, report_mismatched_sections, report_shared_ports};
use crate::control::rejection::Rejection;
use crate::control::role::Role;
use crate::control::settled::Settled;
use crate::diagnostic::{Diagnostics, Faults};
use crate::poc::floor::sdp::{Sdp, is_simple, report_multimedia_required};
use crate::poc::floor::view::Floor;
use crate::poc::fmtp::protocol::Poc;
use crate::sdp::binding::Bindings;
use crate::sdp::section::Section;
use crate::sdp::section_set::SectionSet;

/// What an offer and its answer agree on, and the faults of both.
///
/// What is agreed is given even where the answer breaks a rule, at its safe value.
///
/// ```
/// use mbcp::{Priority, Role, Sdp};
///
/// let offer = Sdp::parse("a=fmtp:TBCP tb_priority=1")?;
/// let outcome = offer.check_answer(&Sdp::parse("a=fmtp:TBCP tb_priority=3")?, Role::Client);
///
/// assert_eq!(outcome.floors()[0].agreed().unwrap().priority(), Priority::NORMAL);
/// let faults = outcome.answer_diagnostics().validate().unwrap_err();
/// assert_eq!(faults.to_string(), "`tb_priority` is raised from 1 to 3 (raised)");
/// # Ok::<(), mbcp::ParseError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Outcome<'a> {
    pub(crate) floors: FloorOutcomes<'a>,
    rejected_media: SectionSet,
    pub(crate) offer_diagnostics: Diagnostics,
    pub(crate) answer_diagnostics: Diagnostics,
}

impl<'a> Outcome<'a> {
    /// What became of each offered floor, in order.
    pub fn floors(&self) -> &[FloorOutcome<'a>] {
        &self.floors
    }

    /// The faults of the offer. Spans refer to the offer.
    pub fn offer_diagnostics(&self) -> &Diagnostics {
        &self.offer_diagnostics
    }

    /// The faults of the answer, by itself and against the offer. Spans refer to the answer.
    pub fn answer_diagnostics(&self) -> &Diagnostics {
        &self.answer_diagnostics
    }

    /// Turns the errors of both bodies into a `Result`, the offer's first. Rejecting every floor
    /// is no error, so look at [`floors`](Self::floors) too.
    ///
    /// # Errors
    ///
    /// The diagnostics of severity [`Error`](crate::Severity::Error), if there are any.
    pub fn validate(&self) -> Result<(), Faults> {
        Faults::among(self.offer_diagnostics.iter().chain(&self.answer_diagnostics))
    }

    /// Whether the answer has port 0, or nothing, for this media section of the offer.
    pub(super) fn rejects_media(&self, index: usize) -> bool {
        self.rejected_media.contains(index)
    }
}

impl Sdp<'_> {
    /// Checks `answer` against this offer, which `offerer` made. An offer that a server
    /// forwards for a client counts as the client's.
    pub fn check_answer<'a>(&self, answer: &Sdp<'a>, offerer: Role) -> Outcome<'a> {
        let mut faults = faults_of(answer, offerer);
        report_mismatched_sections(&self.body, &answer.body, &mut faults);
        let check = |offered: &Floor<'_>| FloorOutcome {
            settled: check_floor(offered, self, answer, offerer, &mut faults)
                .unwrap_or_else(|why| Settled::rejected(offered.index(), why)),
            controls_speech: offered.controls_speech(),
        };
        let floors: FloorOutcomes<'a> = self.floors().iter().map(check).collect();
        report_shared_ports(floors.iter().map(|it| &it.settled), &answer.body, &mut faults);
        Bodies { offer: self, answer }.report_streams_without_floor(&floors, &mut faults);
        let streams = self.body.streams().map(Section::index);
        Outcome {
            floors,
            rejected_media: streams.filter(|&index| !answer.body.has_stream(index)).collect(),
            offer_diagnostics: faults_of(self, offerer),
            answer_diagnostics: faults,
        }
    }
}

fn check_floor<'a>(
    offered: &Floor<'_>,
    whole_offer: &Sdp<'_>,
    sdp: &Sdp<'a>,
    offerer: Role,
    faults: &mut Diagnostics,
) -> Result<Settled<'a, Poc>, Rejection> {
    let floor = sdp.floor_at(offered.index());
    let Pair { answered, offer, answer } =
        pair(&offered.control, floor.map(|floor| &floor.control), &sdp.body, faults)?;
    let terms = Exchange { offer, answer, offerer, media_line: answered.media_line }.check(faults);
    if let Some(why) = answered.unusable {
        return Err(why);
    }
    // Each body may have multimedia by a format other than the one agreed.
    if !terms.agreed.multimedia()
        && offered.has_multimedia()
        && floor.is_some_and(Floor::has_multimedia)
        && !is_simple(&sdp.body)
    {
        report_multimedia_required(answered.media_line, faults);
    }
    let bodies = Bodies { offer: whole_offer, answer: sdp };
    let bindings =
        floor.map_or_else(Bindings::new, |it| bodies.check_bindings(offered, it, faults));
    Ok(Settled::checked(&offered.control, answered, terms, bindings))
}
