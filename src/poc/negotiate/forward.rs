//! A server between a client and the controlling server.

use super::agreed::Agreed;
use super::answer::Answer;
use super::check::Outcome;
use super::decision::needing;
use super::floor_outcome::FloorOutcome;
use super::forwarded_floor::ForwardedFloor;
use super::listener::report_lost;
use super::policy::{Policy, Schemes};
use super::standing::counted;
use crate::control::protocol::Store;
use crate::control::reason::Reason;
use crate::control::rejection::Rejection;
use crate::control::role::Role;
use crate::control::settled::Terms;
use crate::diagnostic::{Code, Diagnostics, Severity, Span};
use crate::error::WriteError;
use crate::poc::floor::sdp::Sdp;
use crate::poc::floor::view::Floor;
use crate::poc::fmtp::format::Format;
use crate::poc::fmtp::list::Fmtp;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::fmtp::row::Rule;
use crate::poc::fmtp::table::Param;
use crate::poc::fmtp::value::Value;
use crate::sdp::section::Section;
use crate::sdp::section_set::SectionSet;

/// A client's offer, lowered to be passed on. See [`Policy::forward`].
///
/// The offer that goes on has the sections of the client's, with port 0 for those that the
/// forwarder refuses. It counts as a client's offer.
#[derive(Clone, Debug)]
#[must_use]
pub struct Forwarding<'a> {
    policy: Policy,
    format: Option<Format>,
    /// An offer is lowered as it would be answered, so it is held and written as an answer.
    lowered: Answer<'a>,
}

impl Policy {
    /// Lowers a client's offer by this policy, to pass it on to the controlling server in
    /// `format`, or with `None` in each floor's own.
    ///
    /// The policy acts as a server's, whatever its role. It names no scheme of its own, since
    /// that is for the controlling server. Unknown parameters are not passed on.
    pub fn forward<'a>(&self, offer: &'a Sdp<'a>, format: Option<Format>) -> Forwarding<'a> {
        let mut policy = Self { role: Role::Server, ..self.clone() };
        policy.limits.mbc_scheme = None;

        let lower = |floor| {
            let chosen = policy.choose_for(floor, format);
            FloorOutcome::answering(floor, chosen.map(|fmtp| policy.answer_params(fmtp)))
        };
        let floors = offer.floors().iter().map(lower).collect();
        let mut lowered = Answer::new(offer, Role::Client, floors, SectionSet::default());

        for (outcome, floor) in lowered.floors.iter_mut().zip(offer.floors()) {
            if let (Ok(terms), Ok(offered)) =
                (&mut outcome.settled.terms, policy.choose_for(floor, format))
            {
                let format = format.unwrap_or(offered.format());
                restate_as_offer(terms, offered, format, &mut lowered.diagnostics);
            }
        }
        Forwarding { policy, format, lowered }
    }

    /// Prefers the format that will be passed on, since then nothing needs converting.
    fn choose_for<'f>(
        &self,
        floor: &'f Floor<'_>,
        next_hop: Option<Format>,
    ) -> Result<&'f Fmtp, Rejection> {
        let first = floor.control.choose(|format| self.accepts(format))?;
        let same =
            next_hop.filter(|&format| self.accepts(format)).and_then(|it| floor.control.fmtp(it));
        Ok(same.unwrap_or(first))
    }

    /// Allows no more than both this policy and the controlling server do.
    fn narrowed_to(&self, upstream: &Agreed) -> Self {
        let mut narrowed = Self { allowed_schemes: Schemes::NONE, ..self.clone() };
        for (param, theirs) in upstream.params() {
            let both = self.limits.get(param).zip(theirs);
            let limit = match param.row().rule {
                Rule::ServerDecides => theirs,
                // An interval is no ceiling: any other would break the server's choice.
                Rule::Propose => both
                    .filter(|&(max, theirs)| {
                        (Value::Number(self.min_still_alive)..=max).contains(&theirs)
                    })
                    .map(|(_, theirs)| theirs),
                _ if theirs == Some(Value::LISTEN_ONLY) => theirs,
                _ => both.map(|(ours, theirs)| ours.at_most(theirs)),
            };
            narrowed.limits.set(param, limit);
        }
        let has_interval = narrowed.limits.get(Param::StillAlive).is_some();
        narrowed.min_still_alive = if has_interval { upstream.still_alive() } else { 0 };
        narrowed
    }
}

/// Turns what we would have answered into an offer in `format`, in that format's spelling.
fn restate_as_offer(
    terms: &mut Terms<Poc>,
    offered: &Fmtp,
    format: Format,
    faults: &mut Diagnostics,
) {
    let mut onward = Fmtp::empty(format);
    for (param, value) in terms.agreed.values.iter() {
        let is_offer_only = terms.reasons.get(param) == Some(Reason::OfferOnly);
        let is_lowered = terms.answer.0.mentions(param) || is_offer_only;
        let is_default = Some(value) == param.default_under(format);
        let is_implied = param.row().implied_by.is_some();
        if is_default && (is_implied && format != offered.format() || !is_lowered) {
            continue;
        }
        if let Some(flag) = onward.unmet_need(param) {
            terms.reasons.set(param, needing(flag));
            let span = offered.0.span(param).unwrap_or_default();
            report_unsayable(param, value, format, flag, span, faults);
            continue;
        }
        if is_offer_only {
            terms.reasons.set(param, Reason::AsOffered);
        }
        onward.0.set(param, value);
    }
    terms.answer = onward;
}

fn report_unsayable(
    param: Param,
    value: Value,
    format: Format,
    flag: Param,
    span: Span,
    faults: &mut Diagnostics,
) {
    if Some(value) != param.default_under(format) {
        faults.add(Severity::Warning, Code::LostInForwarding, span, move || {
            (
                format!("{format} cannot carry `{param}` {value} without {flag}"),
                format!("allow {flag}, or keep to the client's format"),
            )
        });
    }
    if value == Value::LISTEN_ONLY {
        report_lost("offer", span, faults);
    }
}

impl<'a> Forwarding<'a> {
    /// What is passed on of each of the client's floors, in order.
    pub fn floors(&self) -> impl Iterator<Item = ForwardedFloor<'_, 'a>> {
        self.lowered.floors().iter().map(ForwardedFloor)
    }

    /// The positions of the media sections that must go on with port 0.
    pub fn reject_media(&self) -> impl Iterator<Item = usize> {
        self.lowered.reject_media()
    }

    /// Whether the offer has floors and none can be passed on.
    pub fn needs_488(&self) -> bool {
        self.lowered.needs_488()
    }

    /// The faults of the client's offer, and what is lost on the way. Spans refer to that offer.
    pub fn diagnostics(&self) -> &Diagnostics {
        self.lowered.diagnostics()
    }

    /// Appends the floor sections to pass on, as [`Answer::write_floors`] does.
    ///
    /// # Errors
    ///
    /// If the ports run out or one is 0.
    pub fn write_floors(
        &self,
        out: &mut String,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<(), WriteError> {
        self.lowered.write_floors(out, ports)
    }

    /// Writes the floors into the forwarder's own offer, as [`Answer::write_into`] does.
    ///
    /// # Errors
    ///
    /// If `local` does not fit the client's offer, or the ports run out or one is 0.
    pub fn write_into(
        &self,
        local: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Vec<u8>, WriteError> {
        self.lowered.write_into(local, ports)
    }

    /// Answers the client, given the [`Outcome`] of the offer that was passed on, checked with
    /// [`Role::Client`] as its offerer.
    ///
    /// The answer is valid for the client's offer, and allows no more than the forwarder's
    /// policy and `upstream` both do. The one exception is reported as `lost-in-forwarding`:
    /// to an MBCP offer without `multimedia`, no answer can say that multimedia is off.
    pub fn answer(&self, upstream: &Outcome<'_>) -> Answer<'a> {
        let offer = self.lowered.offer;
        let mut losses = Diagnostics::new();
        let answer_floor = |(nth, (floor, sent)): (usize, (&Floor<'a>, ForwardedFloor<'_, 'a>))| {
            let theirs = upstream.floors().get(nth).and_then(FloorOutcome::agreed);
            let theirs = sent.rejection().map_or(theirs.ok_or(Rejection::ByAnswerer), Err);
            let terms = self.policy.choose_for(floor, self.format).and_then(|offered| {
                let terms = self.policy.narrowed_to(theirs?).answer_params(offered);
                report_lost_on_return(
                    offered,
                    &terms.agreed,
                    theirs?,
                    floor.control.media_line,
                    &mut losses,
                );
                Ok(terms)
            });
            FloorOutcome::answering(floor, terms)
        };
        let floors =
            offer.floors().iter().zip(self.floors()).enumerate().map(answer_floor).collect();
        let media = offer.body.streams().map(Section::index);
        let rejected = media.filter(|&it| upstream.rejects_media(it)).chain(self.reject_media());
        let mut answer = Answer::new(offer, Role::Client, floors, rejected.collect());
        answer.diagnostics.absorb(losses, Severity::Error);
        answer
    }
}

/// Compares what we answer the client with what the controlling server agreed to.
fn report_lost_on_return(
    offered: &Fmtp,
    ours: &Agreed,
    theirs: &Agreed,
    span: Span,
    faults: &mut Diagnostics,
) {
    if ours.multimedia() && !theirs.multimedia() {
        faults.add(Severity::Warning, Code::LostInForwarding, span, || {
            (
                "the next server has no multimedia, which this answer cannot say",
                "the forwarder must bridge the two legs, or reject the floor",
            )
        });
    }
    let priority = counted(offered, Param::Priority, Role::Client).unwrap_or(None);
    if let Some(flag) = priority.and(ours.unmet_need(Param::Priority))
        && theirs.priority() > ours.priority()
    {
        let value = Value::Priority(theirs.priority());
        report_unsayable(Param::Priority, value, ours.format, flag, span, faults);
    }
}
