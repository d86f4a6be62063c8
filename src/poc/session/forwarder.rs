//! A server that joins two legs of a call.

use std::mem;

use super::endpoint::Reply;
use crate::control::call::change::{self, FloorChange};
use crate::control::call::error::SessionError;
use crate::control::call::leg::{Finality, Leg, OpenOffer};
use crate::control::call::live_floor::LiveFloor;
use crate::control::call::negotiation::{Occasion, Verdict};
use crate::control::call::report::Report;
use crate::control::role::Role;
use crate::diagnostic::Code;
use crate::poc::floor::sdp::Sdp;
use crate::poc::fmtp::format::Format;
use crate::poc::fmtp::protocol::Poc;
use crate::poc::negotiate::agreed::Agreed;
use crate::poc::negotiate::answer::Answer;
use crate::poc::negotiate::change::Change;
use crate::poc::negotiate::forward::Forwarding;
use crate::poc::negotiate::policy::Policy;
use crate::sdp::history::Party;

/// A call through a server between a client and the controlling server.
///
/// An offer from either side is lowered by the policy and passed on, and the answer that comes
/// back allows no more than both do. Each leg obeys the rules of a [`Session`](crate::Session).
/// Like one, this owns all that it knows, and can be stored while an offer is on its way.
///
/// ```
/// use mbcp::{Forwarder, Policy, Priority, Role};
///
/// let media = "v=0\no=- 1 1 IN IP4 192.0.2.1\nc=IN IP4 192.0.2.1\nm=audio 4000 RTP/AVP 0\n";
/// let body = |level| format!("{media}m=application 2000 udp TBCP\na=fmtp:TBCP tb_priority={level}\n");
/// let mut call = Forwarder::new(Policy::server().max_priority(Priority::HIGH));
///
/// let onward = call.forward_offer(Role::Client, body(3), media, [5000])?;
/// assert!(onward.body().ends_with(b"tb_priority=2\n"));
///
/// let back = call.forward_answer(body(1), media, [5002])?;
/// assert!(back.body().ends_with(b"tb_priority=1\n"));
/// assert_eq!(call.floors(Role::Client)[0].port(), 5002);
/// # Ok::<(), mbcp::SessionError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Forwarder {
    /// On this leg we are the server.
    pub(crate) to_client: Leg<Poc>,
    /// On this leg we are the client.
    pub(crate) to_server: Leg<Poc>,
    pub(crate) server_format: Option<Format>,
    /// The offer that came and from whom, until its final answer has gone back.
    pub(crate) pending: Option<(Role, Box<[u8]>)>,
}

impl Forwarder {
    /// A call before its first offer. The policy serves both directions, whatever its role.
    pub fn new(policy: Policy) -> Self {
        Self {
            to_client: Leg::new(Role::Server, policy.clone()),
            to_server: Leg::new(Role::Client, policy),
            server_format: None,
            pending: None,
        }
    }

    /// Offers the controlling server this format alone, where it would get each of the client's
    /// that the policy accepts.
    #[must_use]
    pub fn server_format(self, format: Format) -> Self {
        Self { server_format: Some(format), ..self }
    }

    /// As [`Session::set_policy`](crate::Session::set_policy).
    pub fn set_policy(&mut self, policy: Policy) {
        self.to_client.policies.set_usual(policy.clone());
        self.to_server.policies.set_usual(policy);
    }

    /// As [`Session::set_floor_policy`](crate::Session::set_floor_policy).
    pub fn set_floor_policy(&mut self, index: usize, policy: impl Into<Option<Policy>>) {
        let policy = policy.into();
        self.to_client.policies.set_at(index, policy.clone());
        self.to_server.policies.set_at(index, policy);
    }

    /// The floors in use on the leg to `party`. Check a client's packets against the client's.
    pub fn floors(&self, party: Role) -> &[LiveFloor<Agreed>] {
        &self.leg(party).call.floors
    }

    /// Whose offer still waits for an answer, if anyone's does.
    pub fn open_offer(&self) -> Option<Role> {
        [Role::Client, Role::Server].into_iter().find(|from| self.leg(from.peer()).has_open_offer())
    }

    /// Lowers an offer that came `from` one party. The reply's body is the offer for the other.
    ///
    /// `my_media` and `ports` are for that other leg, as [`Session::answer`](crate::Session::answer)
    /// takes them. A refresh goes on as a refresh, and needs neither.
    ///
    /// # Errors
    ///
    /// Refuse the request with the error's [`status`](SessionError::status).
    pub fn forward_offer(
        &mut self,
        from: Role,
        offer: impl AsRef<[u8]>,
        my_media: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Reply, SessionError> {
        if self.open_offer().is_some() {
            return Err(SessionError::OfferOpen);
        }
        let (text, media) = (offer.as_ref(), my_media.as_ref());
        let (offer, occasion) = self.leg(from).receive(text)?;
        let lowered = self.lower(from, &offer, occasion).lowered;
        let (back, onward) = self.legs(from);
        let (mut verdict, body);
        if occasion.is_refresh() {
            verdict = Verdict::from(&lowered);
            body = onward.refresh()?;
        } else {
            verdict = back.if_acceptable(&lowered, media)?;
            let unstamped =
                verdict.write(&offer.body, media, &onward.ports_for(&verdict, ports))?;
            body = onward.send_offer(unstamped, OpenOffer::default())?;
        }
        back.call.review_offer(Party::Far, &offer, &mut verdict.offer_faults);
        back.open = None;
        self.pending = Some((from, text.into()));
        Ok(Reply(Report::new(body, Vec::new(), verdict.offer_faults, &verdict.floors)))
    }

    /// Takes the final answer to the offer that was passed on. The reply's body is the answer for
    /// the party that offered, and its changes are those on that leg. Its diagnostics are the
    /// faults of `answer`, and with empty spans what is lost on the way back.
    ///
    /// `my_media` and `ports` are for the leg of the party that offered.
    ///
    /// # Errors
    ///
    /// If no offer is open, the answer does not fit it, or `my_media` does not. The offer then
    /// stays open, to be tried again or [abandoned](Self::abandon_offer).
    pub fn forward_answer(
        &mut self,
        answer: impl AsRef<[u8]>,
        my_media: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Reply, SessionError> {
        self.relay(answer.as_ref(), my_media.as_ref(), ports, Finality::Final)
    }

    /// As [`forward_answer`](Self::forward_answer), for a provisional response. Follow it as you
    /// would [`Session::take_early_answer`](crate::Session::take_early_answer).
    ///
    /// # Errors
    ///
    /// As `forward_answer`.
    pub fn forward_early_answer(
        &mut self,
        answer: impl AsRef<[u8]>,
        my_media: impl AsRef<[u8]>,
        ports: impl IntoIterator<Item = u16>,
    ) -> Result<Reply, SessionError> {
        self.relay(answer.as_ref(), my_media.as_ref(), ports, Finality::Early)
    }

    /// Says that the request with an early answer has succeeded.
    pub fn confirm(&mut self) {
        self.to_client.confirm();
        self.to_server.confirm();
        if self.open_offer().is_none() {
            self.pending = None;
        }
    }

    /// As [`Session::abandon_offer`](crate::Session::abandon_offer), on both legs. The changes
    /// are those on the client's.
    pub fn abandon_offer(&mut self) -> Vec<FloorChange<Change>> {
        self.pending = None;
        if let Some(from) = self.open_offer() {
            return self.legs(from).1.abandon_offer();
        }
        self.to_server.abandon_offer();
        self.to_client.abandon_offer()
    }

    /// Works on a copy, so that one leg never moves on without the other.
    fn relay(
        &mut self,
        answer: &[u8],
        media: &[u8],
        ports: impl IntoIterator<Item = u16>,
        finality: Finality,
    ) -> Result<Reply, SessionError> {
        let (from, offer) = self.pending.as_ref().ok_or(SessionError::NoOffer)?;
        let mut next = self.clone();
        let mut report = next.settle_both(*from, offer, answer, media, ports, finality)?;
        report.changes = change::between::<Poc>(self.floors(*from), next.floors(*from));
        next.pending.take_if(|_| finality == Finality::Final);
        *self = next;
        Ok(Reply(report))
    }

    fn settle_both(
        &mut self,
        from: Role,
        text: &[u8],
        answer: &[u8],
        media: &[u8],
        ports: impl IntoIterator<Item = u16>,
        finality: Finality,
    ) -> Result<Report<Poc>, SessionError> {
        if self.open_offer().is_none() {
            // A second answer to one offer takes the place of the first.
            self.legs(from).0.abandon_offer();
        }
        let (offer, occasion) = self.leg(from).receive(text)?;
        let forwarding = self.lower(from, &offer, occasion);
        let (back, onward) = self.legs(from);

        let (sent, wanted) = (onward.open_offer()?.to_vec(), Verdict::from(&forwarding.lowered));
        let heed = |index, agreed: Agreed| {
            let offered = offer.floor_at(index).and_then(|it| it.control.fmtp(agreed.format));
            let is_wanted = offered.is_some_and(|it| it.0.values.is_listen_only())
                || wanted.agreed_at(index).is_some_and(|it| it.is_listener());
            agreed.wanting_listener(is_wanted)
        };
        let stood = onward.before_open_offer().floors.clone();
        let (taken, outcome) = onward.settle(&sent, answer, finality, heed)?;

        let mut verdict = Verdict::from(&forwarding.answer(&outcome).with_media(media)?);
        if occasion.is_refresh() && change::between::<Poc>(&stood, &onward.call.floors).is_empty() {
            // The legs may differ, and a refresh is no cause to level them.
            let as_it_stands = Answer::per_floor(&offer, |floor| back.policy_for(floor, occasion));
            verdict.floors = Verdict::from(&as_it_stands.with_media(media)?).floors;
        }
        let mut report = back.reply(&offer, verdict, media, ports, finality)?;
        let losses = mem::replace(&mut report.diagnostics, taken.diagnostics);
        report
            .diagnostics
            .absorb_unplaced(&losses, &[Code::LostInForwarding, Code::ListenOnlyLost]);
        Ok(report)
    }

    fn lower<'a>(&self, from: Role, offer: &'a Sdp<'a>, occasion: Occasion) -> Forwarding<'a> {
        Forwarding::per_floor(offer, from, |floor| {
            let format = match from {
                Role::Client => self.server_format,
                Role::Server => {
                    self.to_client.call.floor_at(floor.index()).map(|it| it.agreed.format)
                }
            };
            (self.leg(from).policy_for(floor, occasion), format)
        })
    }

    fn leg(&self, party: Role) -> &Leg<Poc> {
        if party == Role::Client { &self.to_client } else { &self.to_server }
    }

    /// The leg to `party`, and the other one.
    fn legs(&mut self, party: Role) -> (&mut Leg<Poc>, &mut Leg<Poc>) {
        let (to_client, to_server) = (&mut self.to_client, &mut self.to_server);
        if party == Role::Client { (to_client, to_server) } else { (to_server, to_client) }
    }
}
