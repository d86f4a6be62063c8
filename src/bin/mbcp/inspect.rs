//! `mbcp inspect`.

use std::io::{self, Write};
use std::path::PathBuf;

use mbcp::trace::Findings;
use mbcp::{Floor, Fmtp, Policy, Reason, Role, Sdp};
use serde_json::json;

use crate::input::{self, Body};
use crate::report::{self, Report, SectionNames, Strictness, Table, json, meaning, style};
use crate::{Failure, Status};

/// Show each floor, what its parameters mean, and its faults
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mbcp inspect offer.sdp invite.sip call.pcap\n  \
                        echo 'a=fmtp:MBCP queuing=1; mb_priority=2' | mbcp inspect")]
pub struct Args {
    /// SDP, SIP messages, logs or captures; - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// Print one JSON object for each SDP body
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    strictness: Strictness,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let (mut status, mut is_first) = (Status::Success, true);
    for file in &args.files {
        let read = input::each_body(file, |body| {
            status = status.max(match report::parse(&body) {
                Ok(sdp) => show(&sdp, &body, args, std::mem::take(&mut is_first))?,
                Err(refusal) => refusal.report(),
            });
            Ok(())
        });
        // One bad file or body does not cost the others.
        match read {
            Ok(notes) => {
                report::remarks(&notes)?;
                status = status.max(args.strictness.of_notes(&notes));
            }
            Err(Failure::Output(error)) => return Err(error.into()),
            Err(refusal) => status = refusal.report(),
        }
    }
    Ok(status)
}

fn show(sdp: &Sdp<'_>, body: &Body, args: &Args, is_first: bool) -> io::Result<Status> {
    let findings = Findings::of(body, &[sdp.diagnostics()]);
    if args.json {
        let floors: Vec<_> = sdp.floors().iter().map(floor_json).collect();
        let object = json!({ "file": body.file(), "context": body.context(), "floors": floors });
        json::print(&findings.add_to(object))?;
    } else {
        let mut out = anstream::stdout().lock();
        let heading = report::wrap(&report::escape(&body.to_string()), 0);
        writeln!(out, "{}{}", if is_first { "" } else { "\n" }, style::heading(heading))?;
        if sdp.floors().is_empty() {
            writeln!(out, "no floor section")?;
        }
        let names = SectionNames::of(sdp);
        sdp.floors().iter().try_for_each(|floor| write_floor(&mut out, &names, floor))?;
        findings.write(&mut out)?;
    }
    Ok(args.strictness.of_findings(&findings))
}

fn floor_json(floor: &Floor<'_>) -> serde_json::Value {
    let format = |fmtp: &Fmtp| {
        let unknown: Vec<_> =
            fmtp.unknown().iter().map(|it| input::decode(it.as_bytes())).collect();
        json!({ "name": fmtp.format(), "params": json::params(fmtp.params()), "unknown": unknown })
    };
    json!({
        "index": floor.index(),
        "port": floor.port(),
        "host": floor.endpoint().map(|endpoint| endpoint.host().to_string()),
        "formats": floor.formats().iter().map(format).collect::<Vec<_>>(),
        "bindings": json::bindings(floor.bindings()),
    })
}

fn write_floor(out: &mut impl Write, names: &SectionNames, floor: &Floor<'_>) -> io::Result<()> {
    let place = match (floor.endpoint(), floor.port()) {
        (Some(endpoint), _) => format!(" at {endpoint}"),
        (None, Some(0)) => " at port 0 (not in use)".to_owned(),
        (None, Some(port)) => format!(" at port {port} (no readable address)"),
        (None, None) => String::new(),
    };
    for fmtp in floor.formats() {
        let streams = names.controlled_by(floor.bindings());
        let title = format!("section {}: {}{place}{streams}", floor.index(), fmtp.format());
        writeln!(out, "{}", report::wrap(&title, 2))?;
        write_params(out, fmtp)?;
    }
    Ok(())
}

fn write_params(out: &mut impl Write, fmtp: &Fmtp) -> io::Result<()> {
    let mut table = Table::new(["parameter", "value", "meaning"]);
    // A server that allows everything passes over only what does not count.
    let reading = Policy::permissive(Role::Server).answer_fmtp(fmtp);
    for decision in reading.iter().flat_map(|reading| reading.decisions()) {
        let (param, reason) = (decision.param(), decision.reason());
        let (value, meaning) = match (decision.offered(), reason) {
            (Some(value), Reason::NeedsQueuing | Reason::NeedsMultimedia) => {
                (value.to_string(), format!("{reason}, so ignored"))
            }
            (Some(value), _) => (value.to_string(), meaning::of(param, value)),
            (None, _) => ("?".to_owned(), reason.to_string()),
        };
        table.row([fmtp.name_of(param).to_owned(), value, meaning]);
    }
    for unknown in fmtp.unknown() {
        let text = |bytes| input::decode(bytes).into_owned();
        let value = unknown.value().map_or("-".to_owned(), text);
        table.row([text(unknown.name()), value, "unknown".to_owned()]);
    }
    table.write_or(out, "no parameters, so the defaults hold")
}
