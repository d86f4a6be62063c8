//! What is agreed on one leg, as the library's session rules make it of each exchange.

use std::sync::Arc;

use super::ports::{End, OpenFloor, Terms};
use crate::control::call::live_floor::LiveFloor;
use crate::control::call::negotiation::Negotiation;
use crate::control::call::state::{Call, Turn};
use crate::control::protocol::Wraps;
use crate::diagnostic::{Code, Diagnostics};
use crate::error::ParseError;
use crate::mcptt::fmtp::protocol::Mcptt;
use crate::poc::fmtp::protocol::Poc;
use crate::sdp::history::Party;
use crate::sdp::origin::Origin;
use crate::trace::dialog::{Roles, Sent, Side};
use crate::trace::input::signs;
use crate::trace::report::{self, Findings};
use crate::{mcptt, poc};

type PocSdp<'a> = poc::floor::sdp::Sdp<'a>;
type PocOutcome<'a> = poc::negotiate::check::Outcome<'a>;

/// A body that is within the limits.
pub struct Read<'a> {
    pub sent: &'a Sent,
    pub sdp: PocSdp<'a>,
}

impl<'a> Read<'a> {
    pub fn of(sent: &'a Sent) -> Result<Self, ParseError> {
        Ok(Self { sent, sdp: PocSdp::parse(&sent.body)? })
    }

    /// Most calls have no channel, and are not read twice.
    fn names_channel(&self) -> bool {
        signs::names_channel(&self.sent.body.text)
    }

    fn for_channels(&self) -> Option<mcptt::Sdp<'a>> {
        mcptt::Sdp::parse(&self.sent.body).ok()
    }

    /// The faults that it has wherever it stands.
    pub fn own_findings(&self) -> Findings {
        let channels = self.names_channel().then(|| self.for_channels()).flatten();
        let faults = [Some(self.sdp.diagnostics()), channels.as_ref().map(|it| it.diagnostics())];
        Findings::of(&self.sent.body, &faults.into_iter().flatten().collect::<Vec<_>>())
    }
}

/// What holds after some exchanges. The caller is the near party.
#[derive(Clone, Default)]
pub struct Session {
    /// It has the last bodies for both protocols.
    poc: Call<Poc>,
    channels: Vec<LiveFloor<mcptt::Agreed>>,
    /// Whether a logger has cut each side's last body.
    was_cut: [bool; 2],
    pub floors: Vec<Arc<OpenFloor>>,
}

/// One exchange, judged.
pub struct Judged<'a> {
    pub poc: PocOutcome<'a>,
    pub mcptt: Option<mcptt::Outcome<'a>>,
    pub findings: Findings,
    /// What holds if the exchange succeeds.
    pub session: Session,
}

impl Session {
    /// Roughly the bytes that it holds, with its floors' entries among the ports.
    pub fn weight(&self) -> usize {
        const OVERHEAD_A_FLOOR: usize = 320;
        let floor = size_of::<OpenFloor>() + size_of::<LiveFloor<Terms>>() + OVERHEAD_A_FLOOR;
        let bodies = self.poc.exchange().map_or(0, |last| last.offer.len() + last.answer.len());
        size_of::<Self>() + bodies + self.floors.len() * floor
    }

    /// The faults of an offer that need no answer to show.
    pub fn review(&self, offer: &Read<'_>, roles: Roles) -> Findings {
        let (sender, offerer) = (party(offer.sent.side), roles.of(offer.sent.side));
        let mut faults = Poc::faults_of_offer(&offer.sdp, offerer);
        self.poc.review_offer(sender, &offer.sdp, &mut faults);
        let channels = offer.names_channel().then(|| offer.for_channels()).flatten().map(|sdp| {
            let mut faults = Mcptt::faults_of_offer(&sdp, offerer);
            self.for_channels().review_offer(sender, &sdp, &mut faults);
            faults
        });
        self.findings(offer.sent, None, [Some(&faults), channels.as_ref()], [None; 2])
    }

    pub fn judge<'a>(
        &self,
        call: &Arc<report::Call>,
        [offer, answer]: [&Read<'a>; 2],
        roles: Roles,
    ) -> Judged<'a> {
        let (sender, offerer) = (party(offer.sent.side), roles.of(offer.sent.side));
        let turn = Turn::<Poc> { sender, offerer, offer: &offer.sdp, answer: &answer.sdp };
        let poc = self.poc.after(&turn, |_, agreed| agreed);
        let mut floors = open_floors(call, &turn, &poc.call, roles, Terms::Poc);

        let has_channels = offer.names_channel() || answer.names_channel();
        let bodies =
            has_channels.then(|| offer.for_channels().zip(answer.for_channels())).flatten();
        let mcptt = bodies.map(|(offer, answer)| {
            let turn = Turn::<Mcptt> { sender, offerer, offer: &offer, answer: &answer };
            let step = self.for_channels().after(&turn, |_, agreed| agreed);
            floors.extend(open_floors(call, &turn, &step.call, roles, Terms::Mcptt));
            (step.outcome, step.call.floors)
        });
        let (mcptt, channels) = mcptt.unzip();

        let findings = self.findings(
            offer.sent,
            Some(answer.sent),
            [
                Some(poc.outcome.offer_diagnostics()),
                mcptt.as_ref().map(|it| it.offer_diagnostics()),
            ],
            [
                Some(poc.outcome.answer_diagnostics()),
                mcptt.as_ref().map(|it| it.answer_diagnostics()),
            ],
        );
        let mut was_cut = [false; 2];
        for Read { sent, .. } in [offer, answer] {
            was_cut[sent.side as usize] = sent.body.cut.is_some();
        }
        let session =
            Self { poc: poc.call, channels: channels.unwrap_or_default(), was_cut, floors };
        Judged { poc: poc.outcome, mcptt, findings, session }
    }

    /// Whether `sdp` may be its sender's last body, though a logger has cut one of the two.
    pub fn may_be_repeated_in(&self, sdp: &Sent) -> bool {
        let is_cut = self.was_cut[sdp.side as usize] || sdp.body.cut.is_some();
        let origins = self.last_body(sdp.side).and_then(Origin::of).zip(Origin::of(&sdp.body.text));
        is_cut && origins.is_some_and(|(before, now)| now.has_version_of(before))
    }

    /// Whether `sdp` says anything else about a floor than its sender's last body.
    pub fn has_other_floors_than(&self, sdp: &Sent) -> bool {
        let (last, text) = (self.last_body(sdp.side).unwrap_or_default(), &sdp.body.text);
        !have_same_floors::<Poc>(last, text) || !have_same_floors::<Mcptt>(last, text)
    }

    /// Whether the last exchange was about this offer.
    pub fn rests_on(&self, offer: &Sent) -> bool {
        self.last_body(offer.side) == Some(&offer.body.text)
    }

    fn last_body(&self, side: Side) -> Option<&[u8]> {
        self.poc.exchange().map(|last| last.body_of(party(side)))
    }

    fn for_channels(&self) -> Call<Mcptt> {
        Call { last: self.poc.last.clone(), floors: self.channels.clone() }
    }

    fn findings(
        &self,
        offer: &Sent,
        answer: Option<&Sent>,
        of_offer: [Option<&Diagnostics>; 2],
        of_answer: [Option<&Diagnostics>; 2],
    ) -> Findings {
        let [of_offer, of_answer] =
            [of_offer, of_answer].map(|faults| faults.into_iter().flatten().collect::<Vec<_>>());
        let mut findings = match answer {
            Some(it) => Findings::of_exchange((&offer.body, &of_offer), (&it.body, &of_answer)),
            None => Findings::of(&offer.body, &of_offer),
        };
        // A refresh that is cut elsewhere than its original looks like a new body.
        findings.list.retain(|finding| {
            let is_answer = finding.half() == Some(report::Half::Answer);
            !matches!(finding.code(), Code::StaleVersion | Code::WrongRole)
                || !self.may_be_repeated_in(answer.filter(|_| is_answer).unwrap_or(offer))
        });
        findings
    }
}

fn party(side: Side) -> Party {
    if side == Side::Caller { Party::Near } else { Party::Far }
}

/// The floors in use after `turn`, each with the addresses that its two bodies give it.
fn open_floors<P: Negotiation>(
    call: &Arc<report::Call>,
    turn: &Turn<'_, '_, P>,
    after: &Call<P>,
    roles: Roles,
    terms: fn(P::Agreed) -> Terms,
) -> Vec<Arc<OpenFloor>> {
    let (client, server) = match turn.sender == party(roles.server) {
        true => (turn.answer, turn.offer),
        false => (turn.offer, turn.answer),
    };
    let open = after.floors.iter().filter_map(|floor| {
        let end = |sdp| End::of(P::floor_at(sdp, floor.index)?.0.address);
        Some(Arc::new(OpenFloor {
            call: Arc::clone(call),
            index: floor.index,
            terms: terms(floor.agreed.clone()),
            client: end(client)?,
            server: end(server)?,
            server_side: roles.server,
        }))
    });
    open.collect()
}

fn have_same_floors<P: Negotiation>(one: &[u8], other: &[u8]) -> bool {
    let (Ok(one), Ok(other)) = (P::parse(one), P::parse(other)) else { return false };
    let sections = P::body(&one).sections.len().max(P::body(&other).sections.len());
    (0..sections).all(|index| {
        let [one, other] = [&one, &other].map(|sdp| {
            let (floor, bindings) = P::floor_at(sdp, index).filter(|(it, _)| !it.is_at_port_0())?;
            let formats: Vec<_> =
                floor.formats.iter().map(|it| (it.list().format, it.list().values)).collect();
            let streams: Vec<_> = bindings.iter().flat_map(|it| it.streams()).collect();
            Some((floor.address.port, floor.address.endpoint(), floor.direction, formats, streams))
        });
        one == other
    })
}
