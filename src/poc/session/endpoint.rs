//! One end of a call.

use super::wishes::Wishes;
use crate::control::call::error::SessionError;
use crate::control::call::leg::{Finality, Leg};
use crate::control::call::live_floor::LiveFloor;
use crate::control::call::macros::{reply, session_methods};
use crate::poc::fmtp::protocol::Poc;
use crate::poc::negotiate::agreed::Agreed;
use crate::poc::negotiate::change::Change;
use crate::poc::negotiate::decision::Decision;
use crate::poc::negotiate::policy::Policy;
use crate::poc::wire::{NotAllowed, Packet};

/// The floors of one SIP dialog, from its first offer to its last.
///
/// It keeps each section in its place, minds the `o=` version, and changes nothing until an
/// exchange succeeds. It owns all that it knows, and with the feature `serde` it can be stored at
/// any moment. For each fork of an INVITE, clone it.
///
/// ```
/// use mbcp::{FloorSection, Fmtp, Format, Policy, Role, Session, Wishes};
///
/// let media = |host| format!("v=0\no=- 1 1 IN IP4 {host}\nc=IN IP4 {host}\nm=audio 4000 RTP/AVP 0\n");
/// let (near, far) = (media("192.0.2.1"), media("192.0.2.2"));
/// let mut client = Session::new(Policy::poc1(Role::Client));
/// let mut server = Session::new(Policy::poc1(Role::Server));
///
/// let fmtp = Fmtp::offer(Format::Tbcp, Role::Client).queuing(true).build()?;
/// let offer = client.offer(&near, FloorSection::new(2000, fmtp))?;
/// client.take_answer(server.answer(offer, &far, [5000])?.body())?;
/// assert_eq!(client.floors()[0].peer().unwrap().to_string(), "192.0.2.2:5000");
///
/// let offer = client.offer(&near, Wishes::new().poc_lock(true))?;
/// let reply = server.answer(offer, &far, [5000])?;
/// assert_eq!(reply.changes()[0].to_string(), "section 1: locked");
/// assert!(server.floors()[0].agreed().queuing());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Session {
    pub(crate) leg: Leg<Poc>,
}

reply!(Poc);

impl Session {
    /// A session before its first offer, in the role of `policy`. The policy bounds its offers as
    /// well as its answers.
    pub fn new(policy: Policy) -> Self {
        Self { leg: Leg::new(policy.role(), policy) }
    }

    /// The floors in use, in order.
    pub fn floors(&self) -> &[LiveFloor<Agreed>] {
        &self.leg.call.floors
    }

    /// The policy for the floors that have none of their own.
    pub fn policy(&self) -> &Policy {
        self.leg.policies.usual()
    }

    /// Sets the policy for the offers and answers to come. The session keeps its role, and what
    /// stands is not touched: make an [`offer`](Self::offer) to lower that.
    pub fn set_policy(&mut self, policy: Policy) {
        self.leg.policies.set_usual(policy);
    }

    /// Gives the floor at this position among the `m=` lines a policy of its own, or with `None`
    /// the session's again. The floor need not be there yet.
    pub fn set_floor_policy(&mut self, index: usize, policy: impl Into<Option<Policy>>) {
        self.leg.policies.set_at(index, policy.into());
    }

    fn answer_as(
        &mut self,
        offer: &[u8],
        media: &[u8],
        ports: impl IntoIterator<Item = u16>,
        finality: Finality,
    ) -> Result<Reply, SessionError> {
        self.leg.answer(offer, media, ports, finality).map(Reply)
    }
}

session_methods!();

impl LiveFloor<Agreed> {
    /// Says whether `packet` is allowed on this floor, as [`Packet::check`] does.
    ///
    /// # Errors
    ///
    /// The first reason why it is not.
    pub fn check(&self, packet: &Packet<'_>) -> Result<(), NotAllowed> {
        packet.check(self.agreed())
    }
}
