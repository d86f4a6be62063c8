//! A server between a client and the controlling server.

use std::borrow::Borrow;

use super::answer::Answer;
use super::check::Outcome;
use super::floor_outcome::FloorOutcome;
use super::forward_params::{report_lost_on_return, restate_as_offer};
use super::forwarded_floor::ForwardedFloor;
use super::policy::Policy;
use crate::control::rejection::Rejection;
use crate::control::role::Role;
use crate::diagnostic::{Diagnostics, Severity};
use crate::error::WriteError;
use crate::poc::floor::sdp::Sdp;
use crate::poc::floor::view::Floor;
use crate::poc::fmtp::format::Format;
use crate::poc::fmtp::list::Fmtp;
use crate::sdp::section::Section;
use crate::sdp::section_set::SectionSet;

/// An offer, lowered to be passed on. See [`Policy::forward`] and [`Forwarding::per_floor`].
///
/// The offer that goes on has the sections of the one that came, with port 0 for those that the
/// forwarder refuses. It counts as an offer of the same role.
#[derive(Clone, Debug)]
#[must_use]
pub struct Forwarding<'a> {
    offerer: Role,
    /// One for each of the offer's floors.
    routes: Vec<Route>,
    /// An offer is lowered as it would be answered, so it is held and written as an answer.
    pub(crate) lowered: Answer<'a>,
}

/// How one floor is passed on.
#[derive(Clone, Debug)]
struct Route {
    policy: Policy,
    /// `None` passes on each offered format that the policy accepts.
    format: Option<Format>,
}

impl Policy {
    /// Lowers a client's offer by this policy, to pass it on to the controlling server in
    /// `format`, or with `None` in each offered format that the policy accepts.
    ///
    /// The policy acts as a server's, whatever its role. It names no scheme of its own, since
    /// that is for the controlling server. Unknown parameters are not passed on.
    pub fn forward<'a>(&self, offer: &'a Sdp<'a>, format: Option<Format>) -> Forwarding<'a> {
        Forwarding::per_floor(offer, Role::Client, |_| (self, format))
    }
}

impl Route {
    fn new(policy: &Policy, offerer: Role, format: Option<Format>) -> Self {
        let mut policy = Policy { role: offerer.peer(), ..policy.clone() };
        policy.limits.mbc_scheme = None;
        Self { policy, format }
    }

    /// The offered format to work from. That of the next hop needs no converting.
    fn choose<'f>(
        &self,
        floor: &'f Floor<'_>,
        next_hop: Option<Format>,
    ) -> Result<&'f Fmtp, Rejection> {
        let first = floor.control.choose(|format| self.policy.accepts(format))?;
        let same =
            next_hop.filter(|&it| self.policy.accepts(it)).and_then(|it| floor.control.fmtp(it));
        Ok(same.unwrap_or(first))
    }

    /// Turns `outcome`, our answer to `floor`, into the floor that we offer in its place.
    fn restate(&self, floor: &Floor<'_>, outcome: &mut FloorOutcome<'_>, faults: &mut Diagnostics) {
        let (Ok(terms), Ok(offered)) =
            (&mut outcome.settled.terms, self.choose(floor, self.format))
        else {
            return;
        };
        restate_as_offer(terms, offered, self.format.unwrap_or(offered.format()), faults);
        let mut accepted = floor.formats().iter().filter(|it| self.policy.accepts(it.format()));
        outcome.settled.fallback =
            accepted.nth(1).filter(|_| self.format.is_none()).map(|offered| {
                let mut terms = self.policy.answer_params(offered);
                restate_as_offer(&mut terms, offered, offered.format(), faults);
                Box::new(terms.answer)
            });
        outcome.settled.direction = floor.direction();
    }

    /// Answers `floor`, given what became of it at the next hop.
    fn answer<'a>(
        &self,
        floor: &Floor<'a>,
        next_hop: Option<&FloorOutcome<'_>>,
        losses: &mut Diagnostics,
    ) -> Result<FloorOutcome<'a>, Rejection> {
        let (theirs, direction) = next_hop
            .and_then(|it| Some((it.agreed()?, it.direction())))
            .ok_or(Rejection::ByAnswerer)?;
        let offered = self.choose(floor, Some(theirs.format))?;
        let terms = self.policy.narrowed_to(theirs).answer_params(offered);
        report_lost_on_return(offered, &terms.agreed, theirs, floor.control.media_line, losses);
        let mut outcome = FloorOutcome::answering(floor, Ok(terms));
        outcome.settled.direction = floor.direction().and(direction).mirrored();
        Ok(outcome)
    }
}

impl<'a> Forwarding<'a> {
    /// Lowers an offer that `offerer` made: a client's on its way to the controlling server, or
    /// that server's invitation on its way to the client.
    ///
    /// `route` gives each floor its policy and its format, as [`Policy::forward`] takes them.
    ///
    /// ```
    /// use mbcp::{Forwarding, Policy, Priority, Role, Sdp};
    ///
    /// let invitation = Sdp::parse("m=application 2000 udp TBCP\na=fmtp:TBCP tb_priority=3")?;
    /// let policy = Policy::server().max_priority(Priority::HIGH);
    /// let forwarding = Forwarding::per_floor(&invitation, Role::Server, |_| (&policy, None));
    ///
    /// let mut onward = String::new();
    /// forwarding.write_floors(&mut onward, [5000])?;
    /// assert_eq!(onward, "m=application 5000 udp TBCP\r\na=fmtp:TBCP tb_priority=2\r\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn per_floor<P: Borrow<Policy>>(
        offer: &'a Sdp<'a>,
        offerer: Role,
        route: impl FnMut(&'a Floor<'a>) -> (P, Option<Format>),
    ) -> Self {
        let routes = offer.floors().iter().map(route);
        let routes: Vec<_> =
            routes.map(|(it, format)| Route::new(it.borrow(), offerer, format)).collect();
        let lower = |(floor, route): (&Floor<'a>, &Route)| {
            let chosen = route.choose(floor, route.format);
            FloorOutcome::answering(floor, chosen.map(|fmtp| route.policy.answer_params(fmtp)))
        };
        let floors = offer.floors().iter().zip(&routes).map(lower).collect();
        let mut lowered = Answer::new(offer, offerer, floors, SectionSet::default(), "policy");
        for ((floor, route), outcome) in
            offer.floors().iter().zip(&routes).zip(&mut *lowered.floors)
        {
            route.restate(floor, outcome, &mut lowered.diagnostics);
        }
        Self { offerer, routes, lowered }
    }

    /// What is passed on of each offered floor, in order.
    pub fn floors(&self) -> impl Iterator<Item = ForwardedFloor<'_, 'a>> {
        self.lowered.floors().iter().map(ForwardedFloor)
    }

    /// The positions of the media sections that must go on with port 0.
    pub fn reject_media(&self) -> impl Iterator<Item = usize> {
        self.lowered.reject_media()
    }

    /// Whether the offer has floors or media, and none of them can be passed on.
    pub fn needs_488(&self) -> bool {
        self.lowered.needs_488()
    }

    /// The faults of the offer that came, and what is lost on the way. Spans refer to that offer.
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
    /// If `local` does not fit the offer that came, or the ports run out or one is 0.
    pub fn write_into(
        &self,
        local: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Vec<u8>, WriteError> {
        self.lowered.write_into(local, ports)
    }

    /// Answers the offer that came, given the [`Outcome`] of the one that was passed on, checked
    /// with the same role as its offerer.
    ///
    /// The answer is valid for the offer that came, and allows no more than the forwarder's
    /// policy and `upstream` both do. The one exception is reported as `lost-in-forwarding`:
    /// to an MBCP offer without `multimedia`, no answer can say that multimedia is off.
    pub fn answer(&self, upstream: &Outcome<'_>) -> Answer<'a> {
        let (offer, mut losses) = (self.lowered.offer, Diagnostics::new());
        let answer_floor = |(nth, floor): (usize, &Floor<'a>)| {
            let answered = match self.lowered.floors[nth].rejection() {
                Some(why) => Err(why),
                None => self.routes[nth].answer(floor, upstream.floors().get(nth), &mut losses),
            };
            answered.unwrap_or_else(|why| FloorOutcome::answering(floor, Err(why)))
        };
        let floors = offer.floors().iter().enumerate().map(answer_floor).collect();
        let media = offer.body.streams().map(Section::index);
        let rejected = media.filter(|&it| upstream.rejects_media(it)).chain(self.reject_media());
        let limiter = "policy or the next hop";
        let mut answer = Answer::new(offer, self.offerer, floors, rejected.collect(), limiter);
        answer.diagnostics.absorb(losses, Severity::Error);
        answer
    }
}
