//! One end of a call.

use super::stance::Stance;
use super::wishes::Wishes;
use crate::control::call::error::SessionError;
use crate::control::call::leg::{Finality, Leg};
use crate::control::call::live_floor::LiveFloor;
use crate::control::call::macros::{reply, session_methods};
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::mcptt::negotiate::agreed::Agreed;
use crate::mcptt::negotiate::change::Change;
use crate::mcptt::negotiate::decision::Decision;
use crate::mcptt::negotiate::policy::Policy;
use crate::mcptt::negotiate::ssrcs::Ssrcs;
use crate::mcptt::negotiate::standing::Stage;
use crate::mcptt::wire::{NotAllowed, Packet};

/// The control channels of one SIP dialog, from its first offer to its last.
///
/// It works as [PoC's](crate::Session) does, and where its methods say *floor*, a channel is
/// meant. A call may have no channel, so a rejected one refuses no offer: it is among the reply's
/// [`rejections`](Reply::rejections). To refuse the offer for that, answer with
/// [`answer_early`](Self::answer_early), and then [`abandon_offer`](Self::abandon_offer) or
/// [`confirm`](Self::confirm).
///
/// ```
/// use mbcp::Role;
/// use mbcp::mcptt::{ChannelSection, Fmtp, Format, Policy, Session, Ssrcs, Wishes};
///
/// let media = |host| format!("v=0\no=- 1 1 IN IP4 {host}\nc=IN IP4 {host}\nm=audio 4000 RTP/AVP 97\n");
/// let (near, far) = (media("192.0.2.1"), media("192.0.2.2"));
/// let mut client = Session::new(Policy::client().queueing(true));
/// let mut server = Session::new(Policy::permissive(Role::Server));
/// server.set_ssrcs(Ssrcs::new().audio(77));
///
/// let fmtp = Fmtp::offer(Format::Mcptt).queueing(true).build()?;
/// let offer = client.offer(&near, ChannelSection::new(2000, fmtp))?;
/// client.take_answer(server.answer(offer, &far, [5000])?.body())?;
/// assert_eq!(client.channels()[0].peer().unwrap().to_string(), "192.0.2.2:5000");
///
/// // The SIP request that carries this offer makes the call an emergency call.
/// let offer = client.offer(&near, Wishes::new().implicit_request(true))?;
/// let reply = server.answer_upgrade(offer, &far, [5000])?;
/// assert_eq!(reply.changes()[0].to_string(), "section 1: floor requested");
/// client.take_answer(reply.body())?;
/// assert_eq!(client.channels()[0].agreed().ssrc(), Some(77));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Session {
    pub(crate) leg: Leg<Mcptt>,
}

reply!(Mcptt);

impl Session {
    /// A session before its first offer, in the role of `policy`. The policy bounds its offers as
    /// well as its answers.
    pub fn new(policy: Policy) -> Self {
        Self { leg: Leg::new(policy.role(), Stance { policy, ssrcs: Ssrcs::new() }) }
    }

    /// The channels in use, in order. They have no bindings: a channel serves the whole call.
    pub fn channels(&self) -> &[LiveFloor<Agreed>] {
        &self.leg.call.floors
    }

    /// The policy for the offers and answers to come.
    pub fn policy(&self) -> &Policy {
        &self.leg.policies.usual().policy
    }

    /// Sets the policy for the offers and answers to come. The session keeps its role, and what
    /// stands is not touched: make an [`offer`](Self::offer) to lower that.
    pub fn set_policy(&mut self, policy: Policy) {
        self.leg.policies.set_usual(Stance { policy, ssrcs: self.ssrcs() });
    }

    /// The SSRCs for the offers and answers to come.
    pub fn ssrcs(&self) -> Ssrcs {
        self.leg.policies.usual().ssrcs
    }

    /// Sets the SSRCs for the offers and answers to come. Without one for
    /// [`control`](Ssrcs::control), we go on naming the one that stands.
    pub fn set_ssrcs(&mut self, ssrcs: Ssrcs) {
        self.leg.policies.set_usual(Stance { policy: self.policy().clone(), ssrcs });
    }

    /// As [`answer`](Self::answer), for a request that upgrades the call to an emergency or
    /// imminent peril. Only then does `mc_implicit_request` count in a later offer, and the policy
    /// must still [allow](Policy::implicit_request) it. The grant is left to a packet.
    ///
    /// # Errors
    ///
    /// As `answer`.
    pub fn answer_upgrade(
        &mut self,
        offer: impl AsRef<[u8]>,
        my_media: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Reply, SessionError> {
        let (offer, media) = (offer.as_ref(), my_media.as_ref());
        self.leg.answer(offer, media, ports, Finality::Final, Stage::Upgrade).map(Reply)
    }

    fn answer_as(
        &mut self,
        offer: &[u8],
        media: &[u8],
        ports: impl IntoIterator<Item = u16>,
        finality: Finality,
    ) -> Result<Reply, SessionError> {
        self.leg.answer(offer, media, ports, finality, Stage::Later).map(Reply)
    }
}

session_methods!();

impl LiveFloor<Agreed> {
    /// Says whether `packet` is allowed on this channel, as [`Packet::check`] does.
    ///
    /// # Errors
    ///
    /// What the packet does that was not agreed.
    pub fn check(&self, packet: &Packet<'_>) -> Result<(), NotAllowed> {
        packet.check(self.agreed())
    }
}
