//! `mbcp answer`.

use std::io::{self, Write};
use std::path::PathBuf;

use mbcp::trace::Findings;
use mbcp::{Answer, Sdp, WriteError};
use serde_json::json;

use crate::input::{self, Body};
use crate::report::{self, Report, SectionNames, json};
use crate::{Failure, Status, policy};

/// Answer an offer's floors under a policy
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mbcp answer offer.sdp --set max_priority=1 --explain\n  \
                        mbcp answer invite.sip --policy server.toml --into audio.sdp --port 7000")]
pub struct Args {
    /// The offer, as SDP or a SIP message; - is standard input
    #[arg(default_value = "-")]
    offer: PathBuf,
    /// A policy in TOML, in place of a server that allows everything
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,
    /// Set one key of the policy, after the file
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Accepted floors take ports N, N+2, ...
    #[arg(long, value_name = "N", default_value_t = 20000)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    port: u16,
    /// Print this answer of your own, with the floors written into it
    #[arg(long, value_name = "LOCAL_SDP")]
    into: Option<PathBuf>,
    /// Give the reason for each parameter on standard error
    #[arg(long)]
    explain: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    report::one_standard_input([Some(&args.offer), args.policy.as_ref(), args.into.as_ref()])?;
    let policy = policy::load(args.policy.as_deref(), &args.set)?;
    let body = report::one_body(&args.offer)?;
    let offer = report::parse(&body)?;
    let answer = policy.answer(&offer);
    let local = args.into.as_deref().map(report::one_body).transpose()?;
    let text = write(&answer, local.as_ref(), args.port)?;

    let findings = Findings::of(&body, &[answer.diagnostics()]);
    let mut stderr = anstream::stderr().lock();
    if args.json {
        json::print(&findings.add_to(json!({
            "sdp": input::decode(&text),
            "floors": json::floors(answer.floors()),
            "reject_media": answer.reject_media().collect::<Vec<_>>(),
            "needs_488": answer.needs_488(),
        })))?;
    } else {
        let mut stdout = io::stdout().lock();
        stdout.write_all(&text).and_then(|()| stdout.flush())?;
        findings.write(&mut stderr)?;
    }
    if args.explain {
        writeln!(stderr)?;
        report::write_floors(&mut stderr, &offer, answer.floors())?;
    }
    if !args.json {
        report::remarks(&advice(&offer, &answer, args))?;
    }
    Ok(Status::faulty_if(answer.accepted().next().is_none()))
}

fn write(answer: &Answer<'_>, local: Option<&Body>, first_port: u16) -> Result<Vec<u8>, Failure> {
    let ports = (first_port..=u16::MAX).step_by(2);
    let mut floors = String::new();
    let written = match local {
        Some(local) => answer.write_into(local.as_bytes(), ports),
        None => answer.write_floors(&mut floors, ports).map(|()| floors.into_bytes()),
    };
    written.map_err(|error| match (error, local) {
        (error @ WriteError::NoPort { .. }, _) | (error, None) => {
            Failure::at(format_args!("--port {first_port} is too high"), error)
        }
        (error, Some(local)) => Failure::at(local, error),
    })
}

/// What the host must do that the printed lines do not show.
fn advice(offer: &Sdp<'_>, answer: &Answer<'_>, args: &Args) -> Vec<String> {
    let mut advice = Vec::new();
    for floor in answer.floors().iter().filter(|_| !args.explain) {
        advice.extend(floor.rejection().map(|why| report::not_accepted(floor, why)));
    }
    if answer.reject_media().next().is_some() {
        let verb = if args.into.is_some() { "port 0 is given to" } else { "give port 0 to" };
        advice.push(format!("{verb} {}", SectionNames::of(offer).list(answer.reject_media())));
    }
    if answer.needs_488() {
        advice.push("no floor is accepted: respond 488 Not Acceptable Here".to_owned());
    } else if answer.floors().is_empty() {
        advice.push("the offer has no floor section".to_owned());
    }
    advice
}
