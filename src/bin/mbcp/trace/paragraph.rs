//! How each offer ended, in words.

use std::io::{self, Write};

use mbcp::trace::{Basis, Event, Half, Negotiation, Sent, Unanswered, Why};
use mbcp::{Role, Severity};

use crate::report::{self, Report, escape, fit, style};

pub fn negotiation(negotiation: &Negotiation<'_>) -> io::Result<String> {
    let (offer, answer) = (negotiation.offer(), negotiation.answer());
    let mut out =
        title(&format!("{}, {}", whose(offer, "offer"), whose(answer, "answer"))).into_bytes();
    let floors = negotiation.outcome().floors();
    if floors.is_empty() {
        writeln!(out, "the offer has no floor section")?;
    } else {
        writeln!(out, "{}", roles(negotiation))?;
    }
    report::write_floors(&mut out, negotiation.answer_sdp(), floors)?;
    Ok(String::from_utf8_lossy(&out).into_owned())
}

pub fn unanswered(unanswered: &Unanswered<'_>) -> String {
    let offer = whose(unanswered.offer(), "offer");
    title(&match unanswered.why() {
        Why::Refused(status) => format!("{offer} is refused with {status}"),
        Why::Omitted { .. } => format!("{offer} is not answered"),
        Why::Unpaired => {
            format!("{} has no offer or answer in the file", whose(unanswered.offer(), "SDP"))
        }
        _ => format!("{offer} has no answer in the file"),
    })
}

/// Who is to blame for the errors of a negotiation, if it has any.
pub fn verdict(event: Event<'_>) -> Option<String> {
    let Event::Negotiation(negotiation) = event else { return None };
    let errors = event.findings().iter().filter(|it| it.severity() == Severity::Error);
    let mut culprits: Vec<_> = errors
        .map(|error| match error.half() {
            Some(Half::Offer) => format!("the {}", negotiation.offer().side()),
            _ => format!("the {}", negotiation.answer().side()),
        })
        .collect();
    culprits.dedup();
    let verdict = event.findings().verdict();
    (!culprits.is_empty()).then(|| format!("{verdict}, by {}\n", culprits.join(" and ")))
}

fn title(text: &str) -> String {
    style::heading(fit(&escape(text), 0)) + "\n"
}

/// Such as "the caller's offer (frame 1)".
fn whose(sent: &Sent, what: &str) -> String {
    format!("the {}'s {what} ({})", sent.side(), sent.place())
}

fn roles(negotiation: &Negotiation<'_>) -> String {
    let server = match negotiation.offerer() {
        Role::Server => negotiation.offer(),
        _ => negotiation.answer(),
    };
    let assumed = "the caller is assumed to be the client";
    match negotiation.basis() {
        Basis::Focus => format!("the {} is the server: its Contact has isfocus", server.side()),
        Basis::BothFocus => format!("{assumed}: both Contacts have isfocus"),
        _ => format!("{assumed}: no Contact has isfocus"),
    }
}
