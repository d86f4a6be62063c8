//! Holds floor packets against what was agreed.

use std::io;

use super::ports::{Match, Ports};
use super::teller::{LeftOut, Teller};
use crate::control::role::Role;
use crate::diagnostic::{Code, Severity};
use crate::poc::wire::{self, DecodeErrorKind, NotAllowed};
use crate::trace::input::Datagram;
use crate::trace::report::{Event, Fault, Packet, Payload};

pub fn judge(datagram: Datagram<'_>, ports: &Ports, teller: &mut Teller<'_>) -> io::Result<()> {
    let Datagram { place, flow, payload } = datagram;
    // The RTCP of other sessions is not ours to judge, however broken.
    if memchr::memmem::find(payload, b"PoC1").is_none() {
        return Ok(());
    }
    let mut packets = wire::decode(payload).filter(|packet| {
        !packet.as_ref().is_err_and(|error| error.kind() == DecodeErrorKind::NoFloorPacket)
    });
    let Some(Match { floor, sender, stranger }) = ports.find(flow.source, flow.destination) else {
        packets.for_each(|_| teller.leave_out(LeftOut::Stray, place));
        return Ok(());
    };
    packets.try_for_each(|packet| {
        let fault = match &packet {
            Ok(packet) => {
                packet.check(&floor.agreed).err().map(|why| (code_of(why), why.to_string()))
            }
            Err(error) => Some((Code::BadPacket, error.to_string())),
        };
        let finding = fault.map(|(code, message)| {
            let fault =
                Fault { severity: Severity::Error, code, message: &message, help: help(code) };
            fault.in_frame(teller.file, place.frame())
        });
        teller.tell(Event::Packet(&Packet {
            call: &floor.call,
            place,
            flow,
            index: floor.index,
            sender,
            side: if sender == Role::Server {
                floor.server_side
            } else {
                floor.server_side.other()
            },
            stranger,
            payload: packet.map_or_else(Payload::Unreadable, Payload::Poc),
            findings: finding.into_iter().collect(),
        }))
    })
}

fn code_of(refusal: NotAllowed) -> Code {
    match refusal {
        NotAllowed::RequestFromListener => Code::RequestFromListener,
        NotAllowed::ReservedPriority(_) => Code::ReservedPriority,
        NotAllowed::PriorityAboveAgreed { .. } => Code::PriorityAboveAgreed,
        NotAllowed::TimestampNotAgreed => Code::TimestampNotAgreed,
        NotAllowed::QueuingNotAgreed => Code::QueuingNotAgreed,
    }
}

fn help(code: Code) -> &'static str {
    match code {
        Code::BadPacket => "`mbcp decode` shows where the packet goes wrong",
        _ => "keep to what the SDP agreed, or offer again first",
    }
}
