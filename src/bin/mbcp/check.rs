//! `mbcp check`.

use std::io::Write;
use std::path::PathBuf;

use mbcp::Role;
use mbcp::trace::Findings;
use serde_json::json;

use crate::report::{self, Report, Strictness, json};
use crate::{Failure, Status};

/// Show what an offer and its answer agree on, and the faults of both
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mbcp check offer.sdp answer.sdp\n  \
                        mbcp check invite.sip 200.sip --offerer server")]
pub struct Args {
    /// The offer, as SDP or a SIP message; - is standard input
    offer: PathBuf,
    /// The answer, likewise
    answer: PathBuf,
    /// Who made the offer
    #[arg(long, value_enum, value_name = "ROLE", default_value = "client")]
    offerer: Offerer,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    strictness: Strictness,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Offerer {
    Client,
    Server,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    report::one_standard_input([Some(&args.offer), Some(&args.answer)])?;
    let (offer_body, offer_notes) = report::one_body_and_notes(&args.offer)?;
    let (answer_body, answer_notes) = report::one_body_and_notes(&args.answer)?;
    let (offer, answer) = (report::parse(&offer_body)?, report::parse(&answer_body)?);
    let offerer = match args.offerer {
        Offerer::Client => Role::Client,
        Offerer::Server => Role::Server,
    };
    let outcome = offer.check_answer(&answer, offerer);

    let findings = Findings::of_exchange(
        (&offer_body, &[outcome.offer_diagnostics()]),
        (&answer_body, &[outcome.answer_diagnostics()]),
    );
    if args.json {
        json::print(&findings.add_to(json!({ "floors": json::floors(outcome.floors()) })))?;
    } else {
        let mut out = anstream::stdout().lock();
        if outcome.floors().is_empty() {
            writeln!(out, "the offer has no floor section")?;
        }
        report::write_floors(&mut out, &answer, outcome.floors())?;
        findings.write(&mut out)?;
        writeln!(out, "\n{}", findings.verdict())?;
    }
    let unread = args.strictness.of_notes(&[offer_notes, answer_notes].concat());
    Ok(args.strictness.of_findings(&findings).max(unread))
}
