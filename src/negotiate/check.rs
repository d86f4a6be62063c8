//! Someone else's answer to a whole offer.

use super::check_params::Exchange;
use super::standing::faults_of;
use super::terms::Terms;
use super::{FloorOutcome, Rejection};
use crate::diagnostic::Severity::Error;
use crate::diagnostic::{Code, Diagnostics, Faults, Span};
use crate::fmtp::Role;
use crate::inline_vec::Blank;
use crate::sdp::{Floor, Sdp, Section, SectionSet, multimedia_required};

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
    floors: Vec<FloorOutcome<'a>>,
    rejected_media: SectionSet,
    offer_diagnostics: Diagnostics,
    answer_diagnostics: Diagnostics,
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
        report_mismatched_sections(self, answer, &mut faults);

        let stays = |index| answer.sections().get(index).is_some_and(Section::is_stream);
        let mut rejected_media = SectionSet::default();
        rejected_media.extend(self.streams().map(Section::index).filter(|&index| !stays(index)));

        let is_simple = answer.is_simple();
        let check = |offered: &Floor<'_>| {
            let mut outcome = FloorOutcome::BLANK;
            outcome.index = offered.index();
            outcome.controls_speech = offered.controls_speech();
            outcome.terms = check_floor(offered, answer, offerer, &mut faults);
            if let Some(answered) = answer.floor_at(offered.index())
                && let Some(agreed) = outcome.agreed()
            {
                // Each body may have multimedia by a format other than the one agreed.
                if !agreed.multimedia()
                    && offered.has_multimedia()
                    && answered.has_multimedia()
                    && !is_simple
                {
                    let media_line = answer.sections()[answered.index()].media_line();
                    multimedia_required(media_line, &mut faults);
                }
                outcome.connect(answered, stays);
            }
            outcome
        };
        Outcome {
            floors: self.floors().iter().map(check).collect(),
            rejected_media,
            offer_diagnostics: faults_of(self, offerer),
            answer_diagnostics: faults,
        }
    }
}

fn check_floor(
    offered: &Floor<'_>,
    answer: &Sdp<'_>,
    offerer: Role,
    faults: &mut Diagnostics,
) -> Result<Terms, Rejection> {
    let section = answer.sections().get(offered.index()).filter(|it| it.is_application());
    let section = section.ok_or(Rejection::NoCounterpart)?;
    let media_line = section.media_line();
    if offered.is_at_port_0() && !section.is_rejected() {
        faults.add(
            Error,
            Code::NotRejected,
            media_line,
            "this floor was offered with port 0, but is accepted",
            "answer it with port 0",
        );
    }
    Rejection::for_state(offered.state())?;
    if section.is_rejected() {
        return Err(Rejection::ByAnswerer);
    }

    let answered = answer.floor_at(offered.index());
    let mut formats = answered.into_iter().flat_map(Floor::formats);
    let Some((offer, answer)) = formats.find_map(|it| Some((offered.fmtp(it.format())?, it)))
    else {
        let names: Vec<_> = offered.formats().iter().map(|fmtp| fmtp.format().name()).collect();
        faults.add(
            Error,
            Code::FormatNotOffered,
            media_line,
            "this floor is accepted with a format that was not offered",
            format_args!("answer with {}, or with port 0", names.join(" or ")),
        );
        return Err(Rejection::FormatNotOffered);
    };
    let terms = Exchange { offer, answer, offerer, media_line }.check(faults);
    answered.map_or(Ok(()), |floor| Rejection::for_state(floor.state())).and(Ok(terms))
}

fn report_mismatched_sections(offer: &Sdp<'_>, answer: &Sdp<'_>, faults: &mut Diagnostics) {
    let (offered, answered) = (offer.sections(), answer.sections());
    if offered.len() != answered.len() {
        let place = answered.get(offered.len()).or(answered.last());
        let is_fragment = !answered.is_empty() && answer.floors().len() == answered.len();
        faults.add(
            Error,
            Code::SectionMismatch,
            place.map_or(Span::NOWHERE, Section::media_line),
            format_args!(
                "the offer has {} section(s), the answer {}",
                offered.len(),
                answered.len()
            ),
            if is_fragment && answered.len() < offered.len() {
                "a whole offer takes a whole answer, media sections included"
            } else {
                "answer each offered section in order, with port 0 to reject it"
            },
        );
    }
    for (offered, answered) in offered.iter().zip(answered) {
        let floor_replaced = offered.is_floor() && !answered.is_application();
        let floor_misplaced = !offered.is_floor() && answered.is_floor() && !answered.is_rejected();
        if floor_replaced || floor_misplaced {
            faults.add(
                Error,
                Code::SectionMismatch,
                answered.media_line(),
                format_args!(
                    "section {} is {} in the offer, but {} here",
                    offered.index(),
                    offered.describe(),
                    answered.describe()
                ),
                "keep the offer's order of sections",
            );
        }
    }
}
