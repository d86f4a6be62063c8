//! Puts an offer together from the host's media, the floors that stand, and the host's wishes.

use std::collections::BTreeMap;

use super::error::SessionError;
use super::live_floor::{LiveFloor, floor_at};
use super::negotiation::Negotiation;
use super::offering::Purpose;
use super::plan::{Edit, Plan};
use super::policies::Policies;
use crate::error::WriteError;
use crate::sdp::binding::OwnedBinding;
use crate::sdp::body::Body;
use crate::sdp::direction::Direction;
use crate::sdp::draft::Draft;
use crate::sdp::edit::{self, Slot, Slots};
use crate::sdp::layout::{Layout, is_placeholder};
use crate::sdp::section::Section;

pub(super) struct Composer<'c, P: Negotiation> {
    local: &'c Body<'c>,
    layout: &'c Layout<'c>,
    policies: &'c Policies<P>,
    purpose: Purpose,
    /// For each position of the offer, the host's section there.
    places: Vec<Option<&'c Section<'c>>>,
    /// By position. So are the streams that they bind.
    floors: BTreeMap<usize, Draft<P::Fmtp>>,
}

impl<'c, P: Negotiation> Composer<'c, P> {
    pub fn new(
        local: &'c Body<'c>,
        layout: &'c Layout<'c>,
        policies: &'c Policies<P>,
        purpose: Purpose,
    ) -> Result<Self, WriteError> {
        let places = layout.place(local)?;
        Ok(Self { local, layout, policies, purpose, places, floors: BTreeMap::new() })
    }

    /// Offers the floors that stand again, with the wishes for them.
    pub fn carry_over(
        &mut self,
        standing: &[LiveFloor<P::Agreed>],
        plan: &Plan<P>,
    ) -> Result<(), SessionError> {
        let is_amiss = |target: &Option<usize>| {
            target.map_or(standing.is_empty(), |index| floor_at(standing, index).is_none())
        };
        if let Some(section) = plan.edits.iter().map(|&(target, _)| target).find(is_amiss) {
            return Err(SessionError::NoSuchFloor { section });
        }
        for floor in standing {
            if let Some(draft) = self.draft_again(floor, plan)? {
                self.insert(floor.index, draft)?;
            }
        }
        Ok(())
    }

    /// `None` if the floor is to go, by a wish or with its last stream.
    fn draft_again(
        &self,
        floor: &LiveFloor<P::Agreed>,
        plan: &Plan<P>,
    ) -> Result<Option<Draft<P::Fmtp>>, SessionError> {
        let (section, mut values, mut replacement) = (floor.index, Vec::new(), None);
        let (mut port, mut direction, mut bindings) =
            (floor.port, floor.hold, floor.bindings.clone());
        for edit in plan.edits_for(section) {
            match edit {
                Edit::Set(param, value) => values.push((*param, *value)),
                Edit::Replace(fmtp) => replacement = Some(fmtp),
                Edit::Direction(wished) => direction = Some(*wished),
                Edit::Port(wished) => port = *wished,
                Edit::Remove => return Ok(None),
                Edit::Bind(streams) => {
                    let floor_id = bindings.first().and_then(|first| first.floor_id.clone());
                    bindings =
                        vec![OwnedBinding { floor_id, streams: self.positions_of(streams)? }];
                }
            }
        }
        let mut streams = bindings.iter().flat_map(|binding| &binding.streams).peekable();
        if streams.peek().is_some() && !streams.any(|&stream| self.is_stream(stream)) {
            return Ok(None);
        }
        let policy = self.policies.at(section);
        let fmtp = match (self.purpose, replacement) {
            (Purpose::Description, _) => Ok(P::describe(&floor.agreed, self.policies.role())),
            (_, Some(fmtp)) => Self::admit(fmtp, policy),
            (_, None) => P::offer_again(&floor.agreed, policy, &values),
        };
        let fmtp = fmtp.map_err(|why| SessionError::BadWish { section, why })?;
        Ok(Some(Draft { port, formats: vec![fmtp], bindings, direction }))
    }

    /// Puts a new floor where the host holds a place for it, else where one was closed, else last.
    pub fn add(&mut self, floor: &Draft<P::Fmtp>) -> Result<(), SessionError> {
        let is_free =
            |&it: &usize| !self.floors.contains_key(&it) && !self.layout.in_use.contains(it);
        let is_held =
            |&it: &usize| self.places[it].is_some_and(|own| own.is_floor() && !own.is_rejected());
        let free = || (0..self.places.len()).filter(is_free);
        let vacant = free().find(is_held).or_else(|| free().find(|&it| self.is_for_floor(it)));
        let section = vacant.unwrap_or(self.places.len());
        if vacant.is_none() {
            self.places.push(None);
        }

        let formats = floor.formats.iter().map(|fmtp| Self::admit(fmtp, self.policies.at(section)));
        let formats = formats.collect::<Result<_, _>>();
        let formats = formats.map_err(|why| SessionError::BadWish { section, why })?;
        floor.check_ids(self.floors.values().flat_map(Draft::floor_ids))?;
        let mut floor = Draft { formats, ..floor.clone() };
        for binding in &mut floor.bindings {
            binding.streams = self.positions_of(&binding.streams)?;
        }
        Ok(self.insert(section, floor)?)
    }

    /// The host's own parameters, completed, or why `policy` forbids them.
    fn admit(fmtp: &P::Fmtp, policy: &P::Policy) -> Result<P::Fmtp, String> {
        P::check_offer(fmtp, policy)?;
        let mut fmtp = fmtp.clone();
        P::complete(&mut fmtp, policy);
        Ok(fmtp)
    }

    fn insert(&mut self, section: usize, mut floor: Draft<P::Fmtp>) -> Result<(), WriteError> {
        if floor.port == 0 {
            return Err(WriteError::NoPort { section });
        }
        floor
            .bindings
            .iter_mut()
            .for_each(|it| it.streams.retain(|&stream| self.is_stream(stream)));
        self.floors.insert(section, floor);
        Ok(())
    }

    pub fn holds(&self) -> Vec<(usize, Direction)> {
        self.floors.iter().filter_map(|(&index, floor)| Some((index, floor.direction?))).collect()
    }

    /// A bound stream without a label takes the one that it has in `model`.
    pub fn write(mut self, model: Option<&Body<'_>>) -> Result<Vec<u8>, SessionError> {
        self.name_bindings();
        let slots = (0..self.places.len()).filter_map(|position| self.slot(position).transpose());
        let slots: Slots<_> = slots.collect::<Result<_, _>>()?;
        Ok(edit::write(self.local, &slots, model)?)
    }

    /// Only a call's one floor is bound to speech without saying so. Others need a floor id.
    fn name_bindings(&mut self) {
        let speech = self.local.speech().and_then(|own| self.position_of(own));
        if self.floors.len() == 1 && self.floors.values().all(|floor| floor.streams().eq(speech)) {
            return;
        }
        let used: Vec<_> =
            self.floors.values().flat_map(Draft::floor_ids).map(str::to_owned).collect();
        let mut free = (0..=u16::MAX).map(|id| id.to_string()).filter(|id| !used.contains(id));
        for binding in self.floors.values_mut().flat_map(|floor| &mut floor.bindings) {
            binding.floor_id = binding.floor_id.take().or_else(|| free.next());
        }
    }

    fn slot(&self, position: usize) -> Result<Option<Slot<'_, P::Fmtp>>, SessionError> {
        let (own, earlier) = (self.places[position], self.layout.sections.get(position));
        Ok(match (self.floors.get(&position), own, earlier) {
            (Some(floor), ..) => Some(Slot::Floor { own, floor: floor.outgoing() }),
            (None, _, Some(like))
                if own.is_none() || like.is_floor() && self.is_for_floor(position) =>
            {
                Some(Slot::Closed { own, like })
            }
            (None, Some(own), _) if own.is_floor() && !own.is_rejected() => {
                let why = "the local SDP holds a place for it, but no wish adds a floor".to_owned();
                return Err(SessionError::BadWish { section: position, why });
            }
            (None, Some(own), _) if self.is_stream(position) => Some(Slot::Kept { own }),
            (None, own, _) => own.map(|own| Slot::Rejected { own }),
        })
    }

    /// Whether the position holds a floor's place and nothing else.
    fn is_for_floor(&self, position: usize) -> bool {
        let was_floor = self.layout.sections.get(position).is_some_and(Section::is_floor);
        match self.places[position] {
            Some(own) => own.is_floor() || was_floor && is_placeholder(own),
            None => was_floor,
        }
    }

    /// Whether the offer has a stream in use at this position.
    fn is_stream(&self, position: usize) -> bool {
        self.places[position].is_some_and(Section::is_stream)
            && !self.is_for_floor(position)
            && (self.purpose == Purpose::Offer || self.layout.in_use.contains(position))
    }

    /// Where these media sections of the host's stand in the offer.
    fn positions_of(&self, streams: &[usize]) -> Result<Vec<usize>, WriteError> {
        let position = |&section: &usize| {
            let media = self.position_of(section).filter(|&it| !self.is_for_floor(it));
            media.ok_or(WriteError::NoSuchStream { section })
        };
        streams.iter().map(position).collect()
    }

    fn position_of(&self, section: usize) -> Option<usize> {
        self.places.iter().position(|own| own.is_some_and(|own| own.index() == section))
    }
}
