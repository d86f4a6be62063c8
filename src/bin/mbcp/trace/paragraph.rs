//! How each offer ended, in words.

use std::io::{self, Write};

use mbcp::trace::{Basis, Event, Negotiation, Sender, Sent, Unanswered, Why};
use mbcp::{Role, Severity};

use crate::report::{self, Report, escape, fit, style};

pub fn negotiation(negotiation: &Negotiation<'_>) -> io::Result<String> {
    let named = |sent: &Sent, what| whose(&negotiation.end(sent.side()), sent, what);
    let (offer, answer) = (negotiation.offer(), negotiation.answer());
    let mut out =
        title(&format!("{}, {}", named(offer, "offer"), named(answer, "answer"))).into_bytes();
    let (floors, channels) = (negotiation.outcome().floors(), negotiation.channels());
    if floors.is_empty() && channels.is_empty() {
        writeln!(out, "the offer has no floor section")?;
    } else {
        writeln!(out, "{}", roles(negotiation))?;
    }
    report::write_floors(&mut out, negotiation.answer_sdp(), floors)?;
    report::write_channels(&mut out, channels)?;
    if !negotiation.holds() {
        writeln!(out, "this answer takes no effect, since the first one stands")?;
    }
    Ok(String::from_utf8_lossy(&out).into_owned())
}

pub fn unanswered(unanswered: &Unanswered<'_>) -> String {
    let named = |what| whose(&Sender::Party(unanswered.offer().side()), unanswered.offer(), what);
    let offer = named("offer");
    title(&match unanswered.why() {
        Why::Refused(status) => format!("{offer} is refused with {status}"),
        Why::Omitted { .. } => format!("{offer} is not answered"),
        Why::Unpaired => {
            format!("{} has no offer or answer in the file", named("SDP"))
        }
        _ => format!("{offer} has no answer in the file"),
    })
}

/// Who is to blame for the errors of a negotiation, if it has any.
pub fn verdict(event: Event<'_>) -> Option<String> {
    let Event::Negotiation(_) = event else { return None };
    let errors = event.findings().iter().filter(|it| it.severity() == Severity::Error);
    let mut culprits = Vec::new();
    for culprit in errors.filter_map(|error| error.culprit()).map(Sender::to_string) {
        if !culprits.contains(&culprit) {
            culprits.push(culprit);
        }
    }
    let verdict = format!("{}, by {}", event.findings().verdict(), culprits.join(" and "));
    (!culprits.is_empty()).then(|| fit(&escape(&verdict), 0) + "\n")
}

fn title(text: &str) -> String {
    style::heading(fit(&escape(text), 0)) + "\n"
}

/// Such as "the caller's offer (frame 1)".
fn whose(sender: &Sender, sent: &Sent, what: &str) -> String {
    match sender {
        Sender::Party(side) => format!("the {side}'s {what} ({})", sent.place()),
        proxy => format!("the {what} from {proxy} ({})", sent.place()),
    }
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
