//! `mbcp inspect`.

use std::io::{self, Write};
use std::path::PathBuf;

use mbcp::trace::Findings;
use mbcp::{Endpoint, Floor, Fmtp, Policy, Reason, Role, UnknownParam, mcptt};
use serde_json::json;

use crate::input::{self, Body};
use crate::report::{self, Reading, Report, SectionNames, Strictness, Table, json, meaning, style};
use crate::{Failure, Status};

/// Show each floor or channel, what its parameters mean, and its faults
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
            status = status.max(match Reading::of(&body) {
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

fn show(sdp: &Reading<'_>, body: &Body, args: &Args, is_first: bool) -> io::Result<Status> {
    let findings = Findings::of(body, &sdp.diagnostics());
    if args.json {
        json::print(&findings.add_to(json!({
            "file": body.file(),
            "context": body.context(),
            "floors": sdp.floors().iter().map(floor_json).collect::<Vec<_>>(),
            "channels": sdp.channels().iter().map(channel_json).collect::<Vec<_>>(),
        })))?;
    } else {
        let mut out = anstream::stdout().lock();
        let heading = report::wrap(&report::escape(&body.to_string()), 0);
        writeln!(out, "{}{}", if is_first { "" } else { "\n" }, style::heading(heading))?;
        if sdp.floors().is_empty() && sdp.channels().is_empty() {
            writeln!(out, "no floor section")?;
        }
        if let Some(names) = sdp.poc.as_ref().map(SectionNames::of) {
            sdp.floors().iter().try_for_each(|floor| write_floor(&mut out, &names, floor))?;
        }
        sdp.channels().iter().try_for_each(|channel| write_channel(&mut out, channel))?;
        findings.write(&mut out)?;
    }
    Ok(args.strictness.of_findings(&findings))
}

fn floor_json(floor: &Floor<'_>) -> serde_json::Value {
    let format = |fmtp: &Fmtp| {
        let unknown = unknown_json(fmtp.unknown());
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

fn channel_json(channel: &mcptt::Channel<'_>) -> serde_json::Value {
    let format = |fmtp: &mcptt::Fmtp| {
        let unknown = unknown_json(fmtp.unknown());
        json!({ "format": fmtp.format(), "params": json::params(fmtp.params()), "unknown": unknown })
    };
    let mut formats = channel.formats().iter().map(format);
    let first = formats.next().unwrap_or_default();
    json!({
        "index": channel.index(),
        "port": channel.port(),
        "host": channel.endpoint().map(|endpoint| endpoint.host().to_string()),
        "format": first["format"],
        "params": first["params"],
        "unknown": first["unknown"],
        "other_formats": formats.collect::<Vec<_>>(),
    })
}

fn unknown_json(unknown: &[UnknownParam]) -> serde_json::Value {
    unknown.iter().map(|it| input::decode(it.as_bytes())).collect()
}

fn place(endpoint: Option<Endpoint<'_>>, port: Option<u16>) -> String {
    match (endpoint, port) {
        (Some(endpoint), _) => format!(" at {endpoint}"),
        (None, Some(0)) => " at port 0 (not in use)".to_owned(),
        (None, Some(port)) => format!(" at port {port} (no readable address)"),
        (None, None) => String::new(),
    }
}

fn write_channel(out: &mut impl Write, channel: &mcptt::Channel<'_>) -> io::Result<()> {
    let place = place(channel.endpoint(), channel.port());
    for fmtp in channel.formats() {
        let title = format!("section {}: {}{place}", channel.index(), fmtp.format());
        writeln!(out, "{}", report::wrap(&title, 2))?;
        let rows = fmtp.params().map(|(param, value)| {
            [fmtp.name_of(param).to_owned(), value.to_string(), meaning::of_channel(param, value)]
        });
        write_table(out, rows, fmtp.unknown())?;
    }
    Ok(())
}

fn write_floor(out: &mut impl Write, names: &SectionNames, floor: &Floor<'_>) -> io::Result<()> {
    let place = place(floor.endpoint(), floor.port());
    for fmtp in floor.formats() {
        let streams = names.controlled_by(floor.bindings());
        let title = format!("section {}: {}{place}{streams}", floor.index(), fmtp.format());
        writeln!(out, "{}", report::wrap(&title, 2))?;
        write_params(out, fmtp)?;
    }
    Ok(())
}

fn write_params(out: &mut impl Write, fmtp: &Fmtp) -> io::Result<()> {
    // A server that allows everything passes over only what does not count.
    let reading = Policy::permissive(Role::Server).answer_fmtp(fmtp);
    let rows = reading.iter().flat_map(|reading| reading.decisions()).map(|decision| {
        let (param, reason) = (decision.param(), decision.reason());
        let (value, meaning) = match (decision.offered(), reason) {
            (Some(value), Reason::NeedsQueuing | Reason::NeedsMultimedia) => {
                (value.to_string(), format!("{reason}, so ignored"))
            }
            (Some(value), _) => (value.to_string(), meaning::of(param, value)),
            (None, _) => ("?".to_owned(), reason.to_string()),
        };
        [fmtp.name_of(param).to_owned(), value, meaning]
    });
    write_table(out, rows, fmtp.unknown())
}

fn write_table(
    out: &mut impl Write,
    known: impl Iterator<Item = [String; 3]>,
    unknown: &[UnknownParam],
) -> io::Result<()> {
    let mut table = Table::new(["parameter", "value", "meaning"]);
    known.for_each(|row| table.row(row));
    for unknown in unknown {
        let text = |bytes| input::decode(bytes).into_owned();
        let value = unknown.value().map_or("-".to_owned(), text);
        table.row([text(unknown.name()), value, "unknown".to_owned()]);
    }
    table.write_or(out, "no parameters, so the defaults hold")
}
