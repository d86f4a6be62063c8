//! What there is to tell of one call: the rungs of its ladder, and a paragraph for each exchange.

use std::io::{self, Write};
use std::mem;

use mbcp::trace::{Call, Event, Finding, Findings};
use mbcp::{Code, Severity};

use super::ladder::{Ladder, Rung};
use super::paragraph;
use crate::input::counted;
use crate::report::{escape, findings, fit, style};

/// Further warnings of one call are printed each time.
const MAX_WARNINGS: usize = 64;

pub struct Story {
    id: String,
    /// Who calls whom, until that has been told.
    opening: Option<String>,
    ladder: Ladder,
    parts: Vec<Part>,
    held: usize,
    warnings: Vec<Warning>,
    /// The last thing told was a rung.
    is_on_ladder: bool,
    is_closed: bool,
}

enum Part {
    Rung(Rung),
    Text(String),
    /// The place for the count of this warning.
    Count(usize),
}

/// A warning or note that is printed once a call.
struct Warning {
    severity: Severity,
    code: Code,
    message: Box<str>,
    count: usize,
    told: usize,
}

impl Story {
    pub fn new(call: &Call) -> Self {
        let party = |uri| fit(&escape(uri), 10);
        let mut opening =
            format!("  caller  {}\n  callee  {}\n", party(call.caller()), party(call.callee()));
        if call.is_midway() {
            opening += "  the call began earlier, so the first requester stands for the caller\n";
        }
        Self {
            id: escape(call.id()),
            held: 0,
            opening: Some(opening),
            ladder: Ladder::default(),
            parts: Vec::new(),
            warnings: Vec::new(),
            is_on_ladder: false,
            is_closed: false,
        }
    }

    /// Roughly the bytes that wait to be told.
    pub fn held(&self) -> usize {
        self.held
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        let findings = event.findings();
        match event {
            Event::Message(message) => {
                let rung = self.ladder.message(message);
                self.push(Part::Rung(rung));
                if message.voids_answer() {
                    let text = "the early answer is void, so what held before holds again\n";
                    self.push(Part::Text(text.to_owned()));
                }
            }
            Event::Packet(packet) => {
                let rung = self.ladder.packet(packet);
                self.push(Part::Rung(rung));
            }
            Event::Negotiation(it) => self.push(Part::Text(paragraph::negotiation(it)?)),
            Event::Unanswered(it) => self.push(Part::Text(paragraph::unanswered(it))),
            Event::Closed(_) => self.close(),
            _ => {}
        }
        self.add_findings(findings);
        if let Some(verdict) = paragraph::verdict(event) {
            self.push(Part::Text(verdict));
        }
        Ok(())
    }

    fn add_findings(&mut self, all: &Findings) {
        for finding in all {
            if let Some(known) = self.warnings.iter_mut().find(|known| known.is(finding)) {
                known.count += 1;
                continue;
            }
            self.push(Part::Text(findings::painted(finding) + "\n"));
            let (severity, code) = (finding.severity(), finding.code());
            if severity < Severity::Error && self.warnings.len() < MAX_WARNINGS {
                self.push(Part::Count(self.warnings.len()));
                let message = finding.message().into();
                self.warnings.push(Warning { severity, code, message, count: 1, told: 0 });
            }
        }
        if all.omitted() > 0 {
            let more = counted(all.omitted(), "more diagnostic");
            self.push(Part::Text(format!("{more} not shown\n")));
        }
    }

    /// Gives the count of each warning that came again after it was told.
    fn close(&mut self) {
        self.is_closed = true;
        for Warning { severity, code, message, count, told } in &self.warnings {
            if (1..*count).contains(told) {
                let text = format!("{severity}[{code}], {count} times in this call: {message}");
                self.held += text.len();
                self.parts.push(Part::Text(fit(&text, 2) + "\n"));
            }
        }
    }

    fn push(&mut self, part: Part) {
        self.held += 2 * size_of::<Part>();
        self.held += match &part {
            Part::Rung(rung) => rung.label.len(),
            Part::Text(text) => text.capacity(),
            Part::Count(_) => 0,
        };
        self.parts.push(part);
    }

    /// `goes_on` says that no other call has been told since this one was.
    pub fn tell(&mut self, out: &mut impl Write, goes_on: bool) -> io::Result<()> {
        if !goes_on {
            let opening = self.opening.take();
            let title =
                format!("{}{}", self.id, if opening.is_some() { "" } else { ", continued" });
            writeln!(out, "{}", style::heading(format!("call {}", fit(&title, 5))))?;
            write!(out, "{}", opening.unwrap_or_default())?;
            self.is_on_ladder = false;
        }
        self.held = 0;
        for part in mem::take(&mut self.parts) {
            let was_on_ladder = mem::replace(&mut self.is_on_ladder, matches!(part, Part::Rung(_)));
            match part {
                Part::Rung(rung) => self.ladder.write(out, &rung, was_on_ladder)?,
                Part::Text(text) => write!(out, "\n{text}")?,
                Part::Count(index) => {
                    let Warning { count, told, .. } = &mut self.warnings[index];
                    *told = *count;
                    if *count > 1 {
                        writeln!(out, "   = {count} times in this call, and shown once")?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Warning {
    fn is(&self, finding: &Finding) -> bool {
        (self.severity, self.code, &*self.message)
            == (finding.severity(), finding.code(), finding.message())
    }
}
