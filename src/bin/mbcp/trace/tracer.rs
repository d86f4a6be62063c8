//! Follows the calls of a file, and judges what happens in them.

use std::io;
use std::rc::Rc;

use mbcp::wire::{self, DecodeErrorKind};
use mbcp::{Floor, Outcome, Policy, Role, Sdp};

use super::calls::{Calls, Followed};
use super::entry::{Entry, FloorPacket, Negotiation, Totals, Unanswered};
use super::pairing::{Ending, HangUp, MAX_FORKS, Part, Sent, Side, Why};
use super::ports::{End, OpenFloor, Ports};
use super::printer::Printer;
use crate::Status;
use crate::input::sip::{Message, Method};
use crate::input::{Datagram, Event, Place, Tally};
use crate::report::{self, Findings};

/// What was read but is in no negotiation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum LeftOut {
    #[error("offers that were refused")]
    Refused,
    #[error("offers with no answer in the file")]
    NotAnswered,
    #[error("SDP bodies whose offer or answer is not in the file")]
    Unpaired,
    #[error("SDP bodies that differ from the sender's first in that transaction, which stands")]
    Changed,
    #[error("SDP bodies that are neither offer nor answer")]
    Aside,
    #[error("SDP bodies outside any SIP message")]
    Bare,
    #[error("SIP messages without a Call-ID or a CSeq")]
    Anonymous,
    #[error("responses from more than {MAX_FORKS} forks of one request")]
    Forks,
    #[error("calls that were forgotten while open, to bound the memory")]
    Forgotten,
    #[error("PoC1 packets on no negotiated port")]
    Stray,
}

pub struct Summary {
    pub status: Status,
    pub messages: usize,
    pub left_out: Tally<LeftOut>,
}

pub struct Tracer {
    calls: Calls,
    ports: Ports,
    printer: Printer,
    totals: Totals,
    summary: Summary,
}

impl Tracer {
    pub fn new(printer: Printer) -> Self {
        let summary = Summary { status: Status::Success, messages: 0, left_out: Tally::default() };
        let (calls, ports, totals) = (Calls::new(), Ports::default(), Totals::default());
        Self { calls, ports, printer, totals, summary }
    }

    pub fn take(&mut self, event: Event<'_>) -> io::Result<()> {
        match event {
            Event::Sip(mut message) => self.message(&mut message),
            Event::Rtcp(datagram) => self.datagram(datagram),
            Event::Sdp(body) => {
                self.leave_out(LeftOut::Bare, Place::Line(body.first_line));
                Ok(())
            }
        }
    }

    pub fn finish(mut self) -> io::Result<Summary> {
        while let Some(call) = self.calls.pop_oldest() {
            self.forget(call)?;
        }
        self.printer.finish(&self.totals)?;
        self.summary.status = self.summary.status.max(Status::faulty_if(self.totals.errors > 0));
        Ok(self.summary)
    }

    fn message(&mut self, message: &mut Message) -> io::Result<()> {
        self.summary.messages += 1;
        let (Some(id), Some(cseq)) = (&message.call_id, message.cseq.clone()) else {
            self.leave_out(LeftOut::Anonymous, message.place);
            return Ok(());
        };
        let known = self.calls.take(id);
        let is_first = known.is_none();
        let mut call = match known {
            Some(call) => call,
            // REGISTER, OPTIONS and their like make no call.
            None if matches!(cseq.method, Method::Other(_)) => {
                if message.has_sdp() {
                    self.leave_out(LeftOut::Aside, message.place);
                }
                return Ok(());
            }
            None => {
                self.totals.calls += 1;
                Followed::new(id, message)
            }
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
            self.printer.print(&Entry::Message { call: &call, message, side, part, is_first })?;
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
        Ok(())
    }

    fn ending(&mut self, call: &mut Followed, ending: &Ending) -> io::Result<()> {
        match ending {
            Ending::Answered { offer, answer } => self.negotiation(call, offer, answer),
            Ending::Unanswered { offer, why } => self.unanswered(call, offer, Some(why)),
            Ending::Unpaired(sdp) => self.unanswered(call, sdp, None),
        }
    }

    fn negotiation(&mut self, call: &mut Followed, offer: &Sent, answer: &Sent) -> io::Result<()> {
        let (Some(offer_sdp), Some(answer_sdp)) = (self.parse(offer)?, self.parse(answer)?) else {
            return Ok(());
        };
        let roles = call.call.parties.roles(answer.dialog);
        let offerer = roles.of(offer.side);
        let outcome = offer_sdp.check_answer(&answer_sdp, offerer);
        let findings = Findings::of_exchange(&offer.body, &answer.body, &outcome);

        let [client, server] = if offerer == Role::Client {
            [&offer_sdp, &answer_sdp]
        } else {
            [&answer_sdp, &offer_sdp]
        };
        let floors = open_floors(&call.id, &outcome, roles.server, client, server);
        call.agree(answer.dialog, offer, floors, &mut self.ports);

        self.totals.negotiations += 1;
        self.totals.errors += findings.errors();
        let (answer_sdp, outcome, findings) = (&answer_sdp, &outcome, &findings);
        let negotiation = Negotiation { call, roles, offer, answer, answer_sdp, outcome, findings };
        self.printer.print(&Entry::Negotiation(negotiation))
    }

    fn unanswered(&mut self, call: &Followed, offer: &Sent, why: Option<&Why>) -> io::Result<()> {
        let Some(sdp) = self.parse(offer)? else { return Ok(()) };
        let mut findings = if why.is_some() {
            // An answerer that allows everything finds just the faults of the offer.
            let answerer = call.call.parties.roles(offer.dialog).of(offer.side.other());
            Findings::of(&offer.body, Policy::permissive(answerer).answer(&sdp).diagnostics())
        } else {
            Findings::of(&offer.body, sdp.diagnostics())
        };
        match why {
            Some(Why::Omitted { message, place }) => findings.add_error(
                "missing-answer",
                (&offer.body.origin, *place),
                &format!(
                    "the {}'s {message} has no answer to the offer",
                    offer.side.other().name()
                ),
                "put the answer in this message; port 0 rejects a section (RFC 3264, section 6)",
            ),
            Some(Why::Refused(_)) => self.leave_out(LeftOut::Refused, offer.place),
            Some(Why::NotSeen) => self.leave_out(LeftOut::NotAnswered, offer.place),
            None => self.leave_out(LeftOut::Unpaired, offer.place),
        }
        self.totals.errors += findings.errors();
        self.printer.print(&Entry::Unanswered(Unanswered { call, offer, why, findings: &findings }))
    }

    /// A body that passes a limit is refused on standard error, and the trace goes on.
    fn parse<'a>(&mut self, sent: &'a Sent) -> io::Result<Option<Sdp<'a>>> {
        match report::parse(&sent.body) {
            Ok(sdp) => Ok(Some(sdp)),
            Err(refusal) => {
                self.summary.status = self.printer.refuse(refusal)?;
                Ok(None)
            }
        }
    }

    fn datagram(&mut self, datagram: Datagram<'_>) -> io::Result<()> {
        let Datagram { place, source, destination, payload } = datagram;
        // The RTCP of other sessions is not ours to judge, however broken.
        if memchr::memmem::find(payload, b"PoC1").is_none() {
            return Ok(());
        }
        let mut packets = wire::decode(payload).filter(|packet| {
            !packet.as_ref().is_err_and(|error| error.kind() == DecodeErrorKind::NoFloorPacket)
        });
        let Some(on) = &self.ports.find(source, destination) else {
            packets.for_each(|_| self.summary.left_out.add(LeftOut::Stray, place));
            return Ok(());
        };
        packets.try_for_each(|packet| {
            let refusal = packet.as_ref().ok().and_then(|it| it.check(&on.floor.agreed).err());
            self.totals.packets += 1;
            self.totals.errors += usize::from(packet.is_err() || refusal.is_some());
            self.printer.print(&Entry::Packet(FloorPacket { place, on, packet, refusal }))
        })
    }

    fn leave_out(&mut self, what: LeftOut, place: Place) {
        self.summary.left_out.add(what, place);
    }
}

/// The accepted floors, each with the addresses that the two bodies give it.
fn open_floors(
    call_id: &Rc<str>,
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
        Some(OpenFloor { call_id: Rc::clone(call_id), index, agreed, client, server, server_side })
    });
    open.collect()
}
