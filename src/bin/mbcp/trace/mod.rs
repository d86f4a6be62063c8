//! `mbcp trace`.

mod account;
mod json;
mod ladder;
mod paragraph;
mod printer;
mod story;

use std::cell::RefCell;
use std::io::{self, Read};
use std::path::PathBuf;

use mbcp::trace;

use crate::input::Source;
use crate::report::{self, Strictness};
use crate::{Failure, Status};
use printer::Printer;

/// Follow every negotiation and floor packet in a capture or SIP log
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mbcp trace call.pcap\n  \
                        mbcp trace sip.log.gz --json --strict\n  \
                        tcpdump -U -w - | mbcp trace")]
pub struct Args {
    /// pcap, pcapng or a text log of SIP messages, also in gzip; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Print one JSON object for each negotiation and each floor packet
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    strictness: Strictness,
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    let Source { name, size, reader } = Source::open(&args.file)?;
    let printer = Printer::new(args.json, args.strictness, size);
    let reader = printer.progress().wrap_read(reader);
    let printer = RefCell::new(printer);
    let reader = Live { reader, printer: size.is_none().then_some(&printer) };

    let read = trace::follow(reader, &name, |event| printer.borrow_mut().print(event));
    // What was read before a failure is still worth printing.
    let status = printer.into_inner().finish(read.as_ref().ok())?;
    let summary = read?;
    report::remarks(summary.notes())?;
    Ok(status.max(args.strictness.of_notes(summary.notes())))
}

/// Prints all that is known before each read of a pipe, which may have to wait.
struct Live<'a, R> {
    reader: R,
    printer: Option<&'a RefCell<Printer>>,
}

impl<R: Read> Read for Live<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(printer) = self.printer {
            printer.borrow_mut().catch_up()?;
        }
        self.reader.read(buffer)
    }
}
