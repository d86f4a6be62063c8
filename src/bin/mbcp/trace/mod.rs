//! `mbcp trace`.
//!
//! `tracer` takes what the input holds, with `pairing` for the SIP of each call and `ports` for
//! its packets. It hands an [`entry::Entry`] at a time to `text` or `json`.

mod calls;
mod entry;
mod json;
mod pairing;
mod ports;
mod printer;
mod text;
mod tracer;

use std::path::PathBuf;

use crate::input::Source;
use crate::{Failure, Status, report};
use printer::Printer;
use tracer::Tracer;

/// Follow every negotiation and floor packet in a capture or SIP log
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mbcp trace call.pcap\n  \
                        zcat sip.log.gz | mbcp trace --json")]
pub struct Args {
    /// pcap, pcapng or a text log of SIP messages; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Print one JSON object for each negotiation and each floor packet
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let mut source = Source::open(&args.file)?;
    let origin = source.origin.clone();
    let printer = Printer::new(args.json, source.size);
    source.reader = Box::new(printer.progress().wrap_read(source.reader));

    let mut tracer = Tracer::new(printer);
    let read = source.each_event(|event| tracer.take(event));
    // What was read before a failure is still worth printing.
    let summary = tracer.finish()?;
    let mut remarks: Vec<_> = read?.iter().map(ToString::to_string).collect();
    if summary.messages == 0 {
        let advice = "there is SDP but no SIP message to pair it by; \
                      use `mbcp inspect`, or `mbcp check` on an offer and its answer";
        return Err(Failure::at(origin, advice));
    }
    remarks.extend(summary.left_out.remarks().map(|remark| format!("{origin}: {remark}")));
    report::remarks(&remarks)?;
    Ok(summary.status)
}
