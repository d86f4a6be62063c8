//! Follows the calls of a file, and judges what happens in them.

use std::io;
use std::sync::Arc;

use super::calls::{Calls, Followed};
use super::packets;
use super::ports::{End, OpenFloor, Ports};
use super::teller::{LeftOut, Teller};
use crate::control::role::Role;
use crate::diagnostic::{Code, Severity};
use crate::poc::floor::sdp::Sdp;
use crate::poc::floor::view::Floor;
use crate::poc::negotiate::check::Outcome;
use crate::poc::negotiate::policy::Policy;
use crate::trace::dialog::{Ending, HangUp, Part, Sent, Side, Why};
use crate::trace::input::{Found, Place, signs};
use crate::trace::report::{self, Event, Fault, Findings, Negotiation, Unanswered, Unparsed};
use crate::trace::sip::{Message, Method};

pub struct Tracer<'a> {
    calls: Calls,
    ports: Ports,
    teller: Teller<'a>,
    pub has_sip: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(teller: Teller<'a>) -> Self {
        Self { calls: Calls::new(), ports: Ports::default(), teller, has_sip: false }
    }

    pub fn take(&mut self, found: Found<'_>) -> io::Result<()> {
        match found {
            Found::Sip(mut message) => self.message(&mut message),
            Found::Rtcp(datagram) => packets::judge(datagram, &self.ports, &mut self.teller),
            Found::Sdp(body) => {
                let has_floor = signs::holds_floor_line(&body.text);
                let what = if has_floor { LeftOut::BareFloor } else { LeftOut::Bare };
                self.leave_out(what, Place::Line(body.first_line));
                Ok(())
            }
        }
    }

    pub fn finish(mut self) -> io::Result<Teller<'a>> {
        while let Some(call) = self.calls.pop_oldest() {
            self.forget(call)?;
        }
        Ok(self.teller)
    }

    fn message(&mut self, message: &mut Message) -> io::Result<()> {
        self.has_sip = true;
        let (Some(id), Some(cseq)) = (&message.call_id, message.cseq.clone()) else {
            self.leave_out(LeftOut::Anonymous, message.place);
            return Ok(());
        };
        let known = self.calls.take(id);
        let mut call = match known {
            Some(call) => call,
            // REGISTER, OPTIONS and their like make no call.
            None if matches!(cseq.method, Method::Other(_)) => {
                if message.has_sdp() {
                    self.leave_out(LeftOut::Aside, message.place);
                }
                return Ok(());
            }
            None => Followed::new(id, self.teller.count_call(), message),
        };

        if let Some(step) = call.call.advance(message, &cseq) {
            match step.part {
                Some(Part::Changed) => self.leave_out(LeftOut::Changed, message.place),
                Some(Part::Aside) => self.leave_out(LeftOut::Aside, message.place),
                Some(Part::TooManyForks) => self.leave_out(LeftOut::Forks, message.place),
                _ => {}
            }
            // Its session's SDP has been taken, so this is a further part.
            if message.has_sdp() {
                self.leave_out(LeftOut::Aside, message.place);
            }
            let (side, part) = (step.side, step.part);
            self.teller.tell(Event::Message(&report::Message {
                call: &call.about,
                sip: message,
                side,
                part,
                findings: Findings::default(),
            }))?;
            step.endings.iter().try_for_each(|ending| self.ending(&mut call, ending))?;
            if let Some(what) = step.hang_up {
                call.hang_up(what, &mut self.ports);
            }
        }

        self.calls.put(call);
        while let Some(oldest) = self.calls.pop_excess() {
            if !oldest.call.is_over() {
                self.leave_out(LeftOut::Forgotten, oldest.place);
            }
            self.forget(oldest)?;
        }
        Ok(())
    }

    fn forget(&mut self, mut call: Followed) -> io::Result<()> {
        call.call.finish().iter().try_for_each(|ending| self.ending(&mut call, ending))?;
        call.hang_up(HangUp::Call, &mut self.ports);
        self.teller.tell(Event::Closed(&call.about))
    }

    fn ending(&mut self, call: &mut Followed, ending: &Ending) -> io::Result<()> {
        match ending {
            Ending::Answered { offer, answer } => self.negotiation(call, offer, answer),
            Ending::Unanswered { offer, why } => self.unanswered(call, offer, why),
            Ending::Unpaired(sdp) => self.unanswered(call, sdp, &Why::Unpaired),
        }
    }

    fn negotiation(&mut self, call: &mut Followed, offer: &Sent, answer: &Sent) -> io::Result<()> {
        let (Some(offer_sdp), Some(answer_sdp)) =
            (self.parse(call, offer)?, self.parse(call, answer)?)
        else {
            return Ok(());
        };
        let roles = call.call.parties.roles(answer.dialog);
        let offerer = roles.of(offer.side);
        let outcome = offer_sdp.check_answer(&answer_sdp, offerer);
        let findings = Findings::of_exchange(
            (&offer.body, &[outcome.offer_diagnostics()]),
            (&answer.body, &[outcome.answer_diagnostics()]),
        );

        let [client, server] = if offerer == Role::Client {
            [&offer_sdp, &answer_sdp]
        } else {
            [&answer_sdp, &offer_sdp]
        };
        let floors = open_floors(&call.about, &outcome, roles.server, client, server);
        call.agree(answer.dialog, offer, floors, &mut self.ports);

        self.teller.tell(Event::Negotiation(&Negotiation {
            call: &call.about,
            roles,
            offer,
            answer,
            answer_sdp: &answer_sdp,
            outcome: &outcome,
            findings,
        }))
    }

    fn unanswered(&mut self, call: &Followed, offer: &Sent, why: &Why) -> io::Result<()> {
        let Some(sdp) = self.parse(call, offer)? else { return Ok(()) };
        let mut findings = if *why == Why::Unpaired {
            Findings::of(&offer.body, &[sdp.diagnostics()])
        } else {
            // An answerer that allows everything finds just the faults of the offer.
            let answerer = call.call.parties.roles(offer.dialog).of(offer.side.other());
            Findings::of(&offer.body, &[Policy::permissive(answerer).answer(&sdp).diagnostics()])
        };
        match why {
            Why::Omitted { message, place } => {
                let fault = Fault {
                    severity: Severity::Error,
                    code: Code::MissingAnswer,
                    message: &format!(
                        "the {}'s {message} has no answer to the offer",
                        offer.side.other()
                    ),
                    help: "put the answer in this message; port 0 rejects a section (RFC 3264, section 6)",
                };
                findings.list.push(fault.in_message(self.teller.file, *place));
            }
            Why::Refused(_) => self.leave_out(LeftOut::Refused, offer.place),
            Why::NotSeen => self.leave_out(LeftOut::NotAnswered, offer.place),
            Why::Unpaired => self.leave_out(LeftOut::Unpaired, offer.place),
        }
        self.teller.tell(Event::Unanswered(&Unanswered { call: &call.about, offer, why, findings }))
    }

    /// A body that passes a limit is told of, and the trace goes on.
    fn parse<'s>(&mut self, call: &Followed, sent: &'s Sent) -> io::Result<Option<Sdp<'s>>> {
        match Sdp::parse(&sent.body) {
            Ok(sdp) => Ok(Some(sdp)),
            Err(error) => {
                let unparsed = Unparsed { call: &call.about, body: &sent.body, error };
                self.teller.tell(Event::Unparsed(&unparsed)).map(|()| None)
            }
        }
    }

    fn leave_out(&mut self, what: LeftOut, place: Place) {
        self.teller.leave_out(what, place);
    }
}

/// The accepted floors, each with the addresses that the two bodies give it.
fn open_floors(
    call: &Arc<report::Call>,
    outcome: &Outcome<'_>,
    server_side: Side,
    client: &Sdp<'_>,
    server: &Sdp<'_>,
) -> Vec<OpenFloor> {
    let end = |sdp: &Sdp<'_>, index| {
        let floor = &sdp.floors()[sdp.floors().binary_search_by_key(&index, Floor::index).ok()?];
        let ip = floor.endpoint().and_then(|endpoint| endpoint.socket_addr()).map(|it| it.ip());
        Some(End { port: floor.port()?, ip: ip.filter(|ip| !ip.is_unspecified()) })
    };
    let open = outcome.floors().iter().filter_map(|floor| {
        let (index, agreed) = (floor.index(), floor.agreed()?.clone());
        let (client, server) = (end(client, index)?, end(server, index)?);
        Some(OpenFloor { call: Arc::clone(call), index, agreed, client, server, server_side })
    });
    open.collect()
}
