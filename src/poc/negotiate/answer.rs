//! Our answer to a whole offer: which floors and streams stay.

use std::borrow::Borrow;

use super::agreed::Agreed;
use super::floor_outcome::{FloorOutcome, FloorOutcomes};
use super::listener::report_if_lost;
use super::policy::Policy;
use super::standing::faults_of;
use crate::control::answer_text::{counterparts, read_local};
use crate::control::rejection::Rejection;
use crate::control::role::Role;
use crate::control::settled::Settled;
use crate::diagnostic::Diagnostics;
use crate::error::WriteError;
use crate::poc::floor::sdp::Sdp;
use crate::poc::floor::view::Floor;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::fmtp::table::Param;
use crate::sdp::section::Section;
use crate::sdp::section_set::SectionSet;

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
    pub(super) floors: FloorOutcomes<'a>,
    pub(super) rejected_media: SectionSet,
    pub(super) diagnostics: Diagnostics,
}

impl Policy {
    /// Answers every floor of `offer`. Faults in the offer never stop this: a parameter that
    /// does not count is left out, and a floor that cannot be used is rejected.
    pub fn answer<'a>(&self, offer: &'a Sdp<'a>) -> Answer<'a> {
        Answer::per_floor(offer, |_| self)
    }

    /// Answers a floor by itself, before the rules that span floors.
    fn answer_floor<'a>(&self, floor: &Floor<'a>) -> FloorOutcome<'a> {
        let chosen = floor.control.choose(|format| self.accepts(format));
        FloorOutcome::answering(floor, chosen.map(|fmtp| self.answer_params(fmtp)))
    }
}

impl<'a> Answer<'a> {
    /// Answers each floor under the policy that `policy_for` gives for it, by value or by
    /// reference. They should all have one role: the first one's is used to find the offer's
    /// faults.
    ///
    /// A policy with no [`formats`](Policy::formats) rejects its floor. Give all others the same
    /// [`multimedia`](Policy::multimedia): beside a floor that has it, one without is rejected.
    pub fn per_floor<P: Borrow<Policy>>(
        offer: &'a Sdp<'a>,
        mut policy_for: impl FnMut(&Floor<'a>) -> P,
    ) -> Self {
        let mut answerer = None;
        let answer_floor = |floor| {
            let policy = policy_for(floor);
            answerer.get_or_insert(policy.borrow().role);
            policy.borrow().answer_floor(floor)
        };
        let floors = offer.floors().iter().map(answer_floor).collect();
        let offerer = answerer.map_or(Role::Client, Role::peer);
        Self::new(offer, offerer, floors, SectionSet::default(), "policy")
    }

    /// The same answer once the host has answered the media with `local`, as
    /// [`write_into`](Self::write_into) takes it. A floor whose streams the host rejected is
    /// rejected too, and takes no port.
    ///
    /// # Errors
    ///
    /// If `local` is not SDP, or does not fit the offer.
    pub fn with_media(&self, local: impl AsRef<[u8]>) -> Result<Self, WriteError> {
        if self.offer.body.is_lone_fmtp() {
            return Err(WriteError::LoneFmtp);
        }
        let local = read_local::<Poc>(local.as_ref())?;
        let own = counterparts(&self.offer.body, &local)?;
        let streams = self.offer.body.streams().map(Section::index);
        let mut answer = self.clone();
        answer
            .rejected_media
            .extend(streams.filter(|&it| own[it].is_some_and(Section::is_rejected)));
        answer.reject_idle_floors();
        answer.unbind_rejected_streams();
        Ok(answer)
    }

    /// What became of each offered floor, in order.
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
        self.floors.iter().filter(|floor| floor.is_accepted())
    }

    /// The positions of the media sections that the host must answer with port 0, besides
    /// those that were offered so. [`write_into`](Self::write_into) does it for the host.
    pub fn reject_media(&self) -> impl Iterator<Item = usize> {
        self.rejected_media.iter()
    }

    /// Whether the offer has floors and none is accepted, or media and none is left: the cue for
    /// 488 Not Acceptable Here.
    pub fn needs_488(&self) -> bool {
        let media = || self.offer.body.media();
        !self.floors.is_empty() && self.accepted().next().is_none()
            || media().next().is_some() && !media().any(|it| self.keeps(it.index()))
    }

    /// All faults of the offer, so [`Sdp::diagnostics`] adds nothing, and warnings about what the
    /// answer cannot say. Spans refer to the offer.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// Applies the rules that span floors to `floors`, of which each was answered by itself.
    pub(super) fn new(
        offer: &'a Sdp<'a>,
        offerer: Role,
        floors: FloorOutcomes<'a>,
        rejected_media: SectionSet,
        limiter: &'static str,
    ) -> Self {
        let mut answer =
            Self { offer, floors, rejected_media, diagnostics: faults_of(offer, offerer) };
        answer.reject_idle_floors();
        let kept_speech = answer.keep_to_speech_without_multimedia();
        answer.reject_orphaned_streams(kept_speech);
        answer.unbind_rejected_streams();
        answer.report_lost_listeners(limiter);
        answer
    }

    fn keeps(&self, stream: usize) -> bool {
        self.offer.body.has_stream(stream) && !self.rejected_media.contains(stream)
    }

    fn reject_idle_floors(&mut self) {
        for (nth, floor) in self.offer.floors().iter().enumerate() {
            if self.floors[nth].is_accepted()
                && floor.is_idle(&self.offer.body, |it| self.keeps(it))
            {
                self.floors[nth].settled = Settled::rejected(floor.index(), Rejection::NoStream);
            }
        }
    }

    /// Returns the speech stream if the session is cut down to it.
    fn keep_to_speech_without_multimedia(&mut self) -> Option<usize> {
        let body = &self.offer.body;
        // A fragment with no media is exempt, and with no floor there is nothing to keep to.
        body.streams().next()?;
        let first = self.accepted().next()?;

        let has_multimedia =
            |floor: &FloorOutcome<'_>| floor.agreed().is_some_and(Agreed::multimedia);
        if self.floors.iter().any(has_multimedia) {
            self.reject_floors_unless(Rejection::MultimediaRequired, has_multimedia);
            return None;
        }
        let speech = body.speech();
        let for_speech = self.accepted().find(|floor| floor.controls_speech());
        let kept = speech.map(|_| for_speech.unwrap_or(first).index());
        self.reject_floors_unless(Rejection::MultimediaRequired, |it| Some(it.index()) == kept);
        let others = body.streams().map(Section::index).filter(|&stream| Some(stream) != speech);
        self.rejected_media.extend(others);
        self.reject_idle_floors();
        speech
    }

    fn reject_floors_unless(&mut self, why: Rejection, stays: impl Fn(&FloorOutcome<'_>) -> bool) {
        for floor in self.floors.iter_mut().filter(|floor| floor.is_accepted() && !stays(floor)) {
            floor.settled = Settled::rejected(floor.index(), why);
        }
    }

    /// Rejects the streams that are bound to rejected floors alone.
    fn reject_orphaned_streams(&mut self, kept_speech: Option<usize>) {
        let streams_of = |accepted: bool| {
            let floors = self.floors.iter().zip(self.offer.floors());
            floors.filter(move |(it, _)| it.is_accepted() == accepted).flat_map(|it| it.1.streams())
        };
        if streams_of(false).next().is_some() {
            let controlled: SectionSet = streams_of(true).chain(kept_speech).collect();
            let is_orphan =
                |&it: &usize| self.offer.body.has_stream(it) && !controlled.contains(it);
            self.rejected_media.extend(streams_of(false).filter(is_orphan));
        }
    }

    fn unbind_rejected_streams(&mut self) {
        let stays = |it: usize| self.offer.body.has_stream(it) && !self.rejected_media.contains(it);
        let bindings = self.floors.iter_mut().flat_map(|floor| floor.settled.bindings.iter_mut());
        bindings.for_each(|binding| binding.retain(stays));
    }

    fn report_lost_listeners(&mut self, limiter: &'static str) {
        for (outcome, floor) in self.floors.iter().zip(self.offer.floors()) {
            if let Some(terms) = outcome.settled.terms().filter(|_| outcome.listen_only_lost()) {
                let offered = floor.control.fmtp(terms.agreed.format);
                let priority = offered.and_then(|fmtp| fmtp.0.span(Param::Priority));
                let span = priority.unwrap_or(floor.control.media_line);
                report_if_lost(terms, limiter, span, &mut self.diagnostics);
            }
        }
    }
}
