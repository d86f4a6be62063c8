//! Our answer to a whole offer: which floors and streams stay.

use std::borrow::Borrow;

use super::standing::{faults_of, report_wrong_roles};
use super::terms::Terms;
use super::{Agreed, Decision, FloorOutcome, Policy, Rejection};
use crate::diagnostic::{Diagnostics, Span};
use crate::fmtp::{Fmtp, Role};
use crate::inline_vec::InlineVec;
use crate::sdp::{Floor, Sdp, Section, SectionSet};

/// Our answer to an offer's floors. It borrows the offer; clone what is
/// [agreed](FloorOutcome::agreed) to keep it.
///
/// ```
/// use mbcp::{Policy, Sdp};
///
/// let offer = Sdp::parse("v=0\nm=audio 3456 RTP/AVP 0\nm=application 2000 udp TBCP\n")?;
/// let answer = Policy::server().answer(&offer);
/// assert!(!answer.needs_488());
///
/// let body = answer.write_into("v=0\nm=audio 4000 RTP/AVP 0\n", [5000])?;
/// assert_eq!(body, b"v=0\nm=audio 4000 RTP/AVP 0\nm=application 5000 udp TBCP\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Answer<'a> {
    pub(super) offer: &'a Sdp<'a>,
    /// One for each of the offer's floors.
    pub(super) floors: InlineVec<FloorOutcome<'a>, 1>,
    pub(super) rejected_media: SectionSet,
    pub(super) diagnostics: Diagnostics,
}

impl Policy {
    /// Answers every floor of `offer`. Faults in the offer never stop this: a parameter that
    /// does not count is left out, and a floor that cannot be used is rejected.
    #[inline]
    pub fn answer<'a>(&self, offer: &'a Sdp<'a>) -> Answer<'a> {
        Answer::per_floor(offer, |_| self)
    }

    /// Answers one fmtp line, for a stack that parses and assembles SDP itself. The rules for
    /// whole sessions are then the caller's.
    ///
    /// # Errors
    ///
    /// If the policy does not accept the line's format.
    pub fn answer_fmtp(&self, offer: &Fmtp) -> Result<FmtpAnswer, Rejection> {
        if !self.accepts(offer.format()) {
            return Err(Rejection::NoAcceptableFormat);
        }
        let (mut terms, mut diagnostics) = (Terms::BLANK, Diagnostics::new());
        self.answer_params(offer, Span::NOWHERE, &mut terms);
        offer.report_unmet_needs(&mut diagnostics);
        report_wrong_roles(offer, self.role.peer(), &mut diagnostics);
        terms.report_lost_listener(&mut diagnostics);
        Ok(FmtpAnswer { terms, diagnostics })
    }
}

impl<'a> Answer<'a> {
    /// Answers each floor under the policy that `policy_for` gives for it, by value or by
    /// reference. They should all have one role: the first one's is used to find the offer's
    /// faults.
    ///
    /// A policy with no [`formats`](Policy::formats) rejects its floor. Give all others the same
    /// [`multimedia`](Policy::multimedia): beside a floor that has it, one without is rejected.
    #[inline]
    pub fn per_floor<P: Borrow<Policy>>(
        offer: &'a Sdp<'a>,
        mut policy_for: impl FnMut(&Floor<'a>) -> P,
    ) -> Self {
        let mut answer = Self::unanswered(offer);
        for floor in offer.floors() {
            let policy = policy_for(floor);
            let policy = policy.borrow();
            if answer.floors.is_empty() {
                answer.diagnostics = faults_of(offer, policy.role.peer());
            }
            answer.add_floor(floor, policy.choose(floor).map(|fmtp| (fmtp, policy)));
        }
        if offer.floors().is_empty() {
            answer.diagnostics = faults_of(offer, Role::Client);
        }
        answer.settle_session();
        answer
    }

    /// What became of each offered floor, in order.
    #[inline]
    pub fn floors(&self) -> &[FloorOutcome<'a>] {
        &self.floors
    }

    /// The floors that are accepted, in the order in which they take ports.
    ///
    /// ```
    /// # let offer = mbcp::Sdp::parse("m=audio 1 RTP/AVP 0\nm=application 2 udp TBCP")?;
    /// # let (answer, mut out) = (mbcp::Policy::server().answer(&offer), String::new());
    /// let ports = answer.accepted().map(|it| if it.controls_speech() { 5000 } else { 6000 });
    /// answer.write_floors(&mut out, ports)?;
    /// # assert_eq!(out, "m=application 5000 udp TBCP\r\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn accepted(&self) -> impl Iterator<Item = &FloorOutcome<'a>> {
        self.floors.iter().filter(|floor| floor.terms.is_ok())
    }

    /// The positions of the media sections that the host must answer with port 0, besides
    /// those that were offered so. [`write_into`](Self::write_into) does it for the host.
    pub fn reject_media(&self) -> impl Iterator<Item = usize> {
        self.rejected_media.iter()
    }

    /// Whether the offer has floors and none is accepted: the cue for 488 Not Acceptable Here.
    pub fn needs_488(&self) -> bool {
        !self.floors.is_empty() && self.accepted().next().is_none()
    }

    /// All faults of the offer, so [`Sdp::diagnostics`] adds nothing, and warnings about what the
    /// answer cannot say. Spans refer to the offer.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    #[inline]
    pub(super) fn unanswered(offer: &'a Sdp<'a>) -> Self {
        Self {
            offer,
            floors: InlineVec::EMPTY,
            rejected_media: SectionSet::default(),
            diagnostics: Diagnostics::new(),
        }
    }

    pub(super) fn add_floor(
        &mut self,
        floor: &Floor<'_>,
        chosen: Result<(&Fmtp, &Policy), Rejection>,
    ) {
        let outcome = self.floors.push_blank();
        outcome.index = floor.index();
        outcome.controls_speech = floor.controls_speech();
        // Assigned in each arm, since a value that passes through a `match` is copied twice.
        match chosen {
            Ok(_) => outcome.terms = const { Ok(Terms::BLANK) },
            Err(rejection) => outcome.terms = Err(rejection),
        }
        if let (Ok((fmtp, policy)), Ok(terms)) = (chosen, &mut outcome.terms) {
            policy.answer_params(fmtp, self.offer.sections()[floor.index()].media_line(), terms);
        }
    }

    /// Applies the rules that span floors, once each is answered by itself.
    pub(super) fn settle_session(&mut self) {
        let kept_speech = self.keep_to_speech_without_multimedia();
        self.reject_orphaned_streams(kept_speech);

        let sections = self.offer.sections();
        let stays =
            |index: usize| sections[index].is_stream() && !self.rejected_media.contains(index);
        for (outcome, floor) in self.floors.iter_mut().zip(self.offer.floors()) {
            if let Ok(terms) = &outcome.terms {
                terms.report_lost_listener(&mut self.diagnostics);
                outcome.connect(floor, stays);
            }
        }
    }

    /// Returns the speech stream if the session is cut down to it.
    #[inline]
    fn keep_to_speech_without_multimedia(&mut self) -> Option<usize> {
        let offer = self.offer;
        let accepted = || self.floors.iter().zip(offer.floors()).filter(|(it, _)| it.terms.is_ok());
        // A fragment with no media is exempt, and with no floor there is nothing to keep to.
        offer.streams().next()?;
        let (_, first) = accepted().next()?;

        let has_multimedia =
            |floor: &FloorOutcome<'_>| floor.agreed().is_some_and(Agreed::multimedia);
        if self.floors.iter().any(has_multimedia) {
            self.reject_floors_unless(has_multimedia);
            return None;
        }
        let speech = offer.speech();
        let for_speech = accepted().map(|(_, floor)| floor).find(|floor| floor.controls_speech());
        let kept = speech.map(|_| for_speech.unwrap_or(first).index());
        self.reject_floors_unless(|floor| Some(floor.index) == kept);
        let others = offer.streams().map(Section::index).filter(|&stream| Some(stream) != speech);
        self.rejected_media.extend(others);
        speech
    }

    #[inline]
    fn reject_floors_unless(&mut self, stays: impl Fn(&FloorOutcome<'_>) -> bool) {
        for floor in self.floors.iter_mut().filter(|floor| floor.terms.is_ok() && !stays(floor)) {
            floor.terms = Err(Rejection::MultimediaRequired);
        }
    }

    /// Rejects the streams that are bound to rejected floors alone.
    #[inline]
    fn reject_orphaned_streams(&mut self, kept_speech: Option<usize>) {
        let streams_of = |accepted: bool| {
            let floors = self.floors.iter().zip(self.offer.floors());
            floors
                .filter(move |(it, _)| it.terms.is_ok() == accepted)
                .flat_map(|(_, it)| it.streams())
        };
        if streams_of(false).next().is_some() {
            let mut controlled = SectionSet::default();
            controlled.extend(streams_of(true).chain(kept_speech));
            let sections = self.offer.sections();
            let is_orphan = |&it: &usize| sections[it].is_stream() && !controlled.contains(it);
            self.rejected_media.extend(streams_of(false).filter(is_orphan));
        }
    }
}

/// Our answer to one fmtp line. See [`Policy::answer_fmtp`].
#[derive(Clone, Debug)]
pub struct FmtpAnswer {
    terms: Terms,
    diagnostics: Diagnostics,
}

impl FmtpAnswer {
    /// The parameters to send. If it [is empty](Fmtp::is_empty), send no fmtp line.
    pub fn fmtp(&self) -> &Fmtp {
        &self.terms.answer
    }

    /// What holds on the floor.
    pub fn agreed(&self) -> &Agreed {
        &self.terms.agreed
    }

    /// As [`FloorOutcome::listen_only_lost`].
    pub fn listen_only_lost(&self) -> bool {
        self.terms.lost_listener.is_some()
    }

    /// One decision for each known parameter that the offer or the answer has.
    pub fn decisions(&self) -> impl Iterator<Item = Decision> {
        self.terms.decisions()
    }

    /// Unmet needs, wrong roles, and a listener whom the answer cannot mark as one. Spans refer
    /// to the text that the offer was read from.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }
}
