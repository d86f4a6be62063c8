//! Entries as an account for people: a timeline, with each negotiation where it happens.

use std::io::{self, Write};
use std::rc::Rc;

use mbcp::{Diagnostics, Role, Severity};

use super::calls::Followed;
use super::entry::{Entry, FloorPacket, Negotiation, Totals, Unanswered};
use super::pairing::{Basis, Part, Roles, Sent, Side, Why};
use crate::decode;
use crate::input::{Place, counted};
use crate::report::{self, escape, fit, style};

/// Entries are printed as they happen, so calls that overlap take turns.
#[derive(Default)]
pub struct Account {
    /// The call that the last entry belonged to.
    call_id: Option<Rc<str>>,
    /// The last entry was a paragraph, not a row of the timeline.
    after_paragraph: bool,
}

impl Account {
    pub fn write(&mut self, out: &mut impl Write, entry: &Entry<'_>) -> io::Result<()> {
        match entry {
            Entry::Message { call, message, side, part, is_first } => {
                if *is_first {
                    self.introduce(out, call)?;
                }
                self.turn_to(out, &call.id)?;
                let part = part.map_or(String::new(), |part| format!(": {}", part_name(part)));
                self.row(out, message.place, side.name(), &escape(&format!("{message}{part}")))
                    .map(drop)
            }
            Entry::Negotiation(entry) => self.negotiation(out, entry),
            Entry::Unanswered(entry) => self.unanswered(out, entry),
            Entry::Packet(entry) => self.packet(out, entry),
        }
    }

    pub fn write_totals(out: &mut impl Write, totals: &Totals) -> io::Result<()> {
        let counts = [
            counted(totals.calls, "call"),
            counted(totals.negotiations, "negotiation"),
            counted(totals.packets, "floor packet"),
            counted(totals.errors, "error"),
        ];
        writeln!(out, "\n{}", style::heading(counts.join(", ")))
    }

    fn introduce(&mut self, out: &mut impl Write, call: &Followed) -> io::Result<()> {
        let parties = &call.call.parties;
        self.heading(out, &call.id, "")?;
        writeln!(out, "  caller  {}", fit(&escape(&parties.caller.uri), 10))?;
        writeln!(out, "  callee  {}", fit(&escape(&parties.callee_uri), 10))?;
        if parties.is_midway {
            writeln!(
                out,
                "  the call began earlier, so the first requester stands for the caller"
            )?;
        }
        let columns = match call.place {
            Place::Line(_) => format!("{:>7}  from    message", "line"),
            Place::Frame { .. } => format!("{:>7} {:>9}  from    message", "frame", "seconds"),
        };
        writeln!(out, "\n{}", style::faint(columns))
    }

    fn turn_to(&mut self, out: &mut impl Write, call_id: &Rc<str>) -> io::Result<()> {
        if self.call_id.as_ref() == Some(call_id) {
            return Ok(());
        }
        self.heading(out, call_id, ", continued")
    }

    fn heading(&mut self, out: &mut impl Write, call_id: &Rc<str>, rest: &str) -> io::Result<()> {
        if self.call_id.replace(Rc::clone(call_id)).is_some() {
            writeln!(out)?;
        }
        self.after_paragraph = false;
        writeln!(out, "{}", style::heading(format!("call {}", fit(&(escape(call_id) + rest), 5))))
    }

    /// Writes a row of the timeline, and returns the column of its text.
    fn row(
        &mut self,
        out: &mut impl Write,
        place: Place,
        from: &str,
        text: &str,
    ) -> io::Result<usize> {
        if std::mem::take(&mut self.after_paragraph) {
            writeln!(out)?;
        }
        let lead = match place {
            Place::Line(number) => format!("{number:>7}  {from}  "),
            Place::Frame { number, time } => {
                format!("{number:>7} {:>9.3}  {from}  ", time.as_secs_f64())
            }
        };
        writeln!(out, "{lead}{}", fit(text, lead.len()))?;
        Ok(lead.len())
    }

    fn paragraph(&mut self, out: &mut impl Write, call: &Followed, title: &str) -> io::Result<()> {
        self.turn_to(out, &call.id)?;
        self.after_paragraph = true;
        writeln!(out, "\n{}", style::heading(fit(&escape(title), 0)))
    }

    fn negotiation(&mut self, out: &mut impl Write, entry: &Negotiation<'_>) -> io::Result<()> {
        let Negotiation { offer, answer, outcome, findings, .. } = entry;
        let title = format!("{}, {}", whose(offer, "offer"), whose(answer, "answer"));
        self.paragraph(out, entry.call, &title)?;
        if outcome.floors().is_empty() {
            writeln!(out, "the offer has no floor section")?;
        } else {
            writeln!(out, "{}", roles(entry.roles))?;
        }
        report::write_floors(out, entry.answer_sdp, outcome.floors())?;
        findings.write(out)?;

        let at_fault =
            [(offer, outcome.offer_diagnostics()), (answer, outcome.answer_diagnostics())]
                .into_iter()
                .filter(|(_, diagnostics)| has_error(diagnostics))
                .map(|(sent, _)| format!("the {}", sent.side.name()))
                .collect::<Vec<_>>();
        match &at_fault[..] {
            [] => Ok(()),
            sides => writeln!(out, "\n{}, by {}", findings.verdict(), sides.join(" and ")),
        }
    }

    fn unanswered(&mut self, out: &mut impl Write, entry: &Unanswered<'_>) -> io::Result<()> {
        let offer = whose(entry.offer, "offer");
        let title = match entry.why {
            Some(Why::Refused(status)) => format!("{offer} is refused with {status}"),
            Some(Why::Omitted { .. }) => format!("{offer} is not answered"),
            Some(Why::NotSeen) => format!("{offer} has no answer in the file"),
            None => format!("{} has no offer or answer in the file", whose(entry.offer, "SDP")),
        };
        self.paragraph(out, entry.call, &title)?;
        entry.findings.write(out)
    }

    fn packet(&mut self, out: &mut impl Write, entry: &FloorPacket<'_>) -> io::Result<()> {
        let floor = entry.on.floor;
        self.turn_to(out, &floor.call_id)?;
        let summary = entry.packet.as_ref().map_or("unreadable packet".to_owned(), decode::summary);
        let mut text = format!("floor {}: {summary}", floor.index);
        if let Some(address) = entry.on.stranger {
            text += &format!(" ({address} is not in the SDP)");
        }
        let side = if entry.on.sender == Role::Server {
            floor.server_side
        } else {
            floor.server_side.other()
        };
        let indent = self.row(out, entry.place, side.name(), &text)?;
        let Some((code, message)) = entry.fault() else { return Ok(()) };
        writeln!(out, "{:indent$}{}", "", style::error(format!("error[{code}]")))?;
        writeln!(out, "{:indent$}{}", "", fit(&message, indent))
    }
}

fn part_name(part: Part) -> &'static str {
    match part {
        Part::Offer => "offer",
        Part::Answer => "answer",
        Part::Repeat => "the same SDP again",
        Part::Changed => "other SDP, but the first one stands",
        Part::Aside => "SDP, but no offer or answer",
        Part::Undecided => "SDP, for an unknown request",
        Part::TooManyForks => "SDP of a fork that is not followed",
    }
}

/// Such as "the caller's offer (frame 1)".
fn whose(sent: &Sent, what: &str) -> String {
    format!("the {}'s {what} ({})", sent.side.name(), sent.place)
}

fn roles(roles: Roles) -> &'static str {
    match (roles.basis, roles.server) {
        (Basis::Focus, Side::Caller) => "the caller is the server: its Contact has isfocus",
        (Basis::Focus, Side::Callee) => "the callee is the server: its Contact has isfocus",
        (Basis::NoFocus, _) => "the caller is assumed to be the client: no Contact has isfocus",
        (Basis::BothFocus, _) => {
            "the caller is assumed to be the client: both Contacts have isfocus"
        }
    }
}

fn has_error(diagnostics: &Diagnostics) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
}
