//! `mbcp conformance`.

mod answerer;
mod capture;
mod group;
mod json;
mod junit;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use mbcp::Role;
use mbcp::testing::{Conformance, Report, Suite};

use crate::{Failure, Status, report};
use answerer::{Answerer, Attempt};

/// Try a command that answers offers on the test kit's offers
///
/// COMMAND runs once for each offer, with the offer on standard input and no shell. It prints
/// the answer and exits 0, or exits 1 to refuse. Any other end fails that offer.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mbcp conformance -- ./my-answerer\n  \
                        mbcp conformance --strict --junit run.xml -- java -jar answerer.jar")]
pub struct Args {
    /// The role that COMMAND answers in
    #[arg(long, value_enum, default_value = "server")]
    role: Answering,
    /// Make only the offers with this format; may be repeated [default: TBCP and MBCP]
    #[arg(long, ignore_case = true, value_delimiter = ',', value_parser = suite())]
    format: Vec<Suite>,
    /// Fail on warnings too, and add the offers that test them
    #[arg(long)]
    strict: bool,
    /// Stop COMMAND after this long on one offer
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Also write JUnit XML to this file
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// The answerer and its arguments
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Answering {
    Server,
    Client,
}

fn suite() -> impl TypedValueParser<Value = Suite> {
    PossibleValuesParser::new(Suite::ALL.iter().map(|suite| suite.name())).try_map(|name| {
        let is_named = |suite: &Suite| suite.name().eq_ignore_ascii_case(&name);
        Suite::ALL.iter().copied().find(is_named).ok_or("no such format")
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

pub fn run(args: &Args) -> Result<Status, Failure> {
    // A run can take minutes, so a file that cannot be written is refused first.
    let junit = args.junit.as_ref().map(|path| match File::create(path) {
        Ok(file) => Ok((file, path.display())),
        Err(error) => Err(Failure::at(path.display(), error)),
    });
    let junit = junit.transpose()?;
    let (report, attempts) = try_command(args)?;
    if let Some((mut file, path)) = junit {
        let xml = junit::document(&report, &attempts);
        file.write_all(xml.as_bytes()).map_err(|error| Failure::at(path, error))?;
    }
    let printed = match args.json {
        true => report::json::print(&json::object(&report, &attempts)),
        false => write!(anstream::stdout(), "{report}"),
    };
    match printed {
        // A failed run stays one when the reader of the report has gone.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(Status::faulty_if(!report.passed())),
    }
}

/// The report, and the command's attempt at each of its trials.
fn try_command(args: &Args) -> Result<(Report, Vec<Attempt>), Failure> {
    let role = match args.role {
        Answering::Server => Role::Server,
        Answering::Client => Role::Client,
    };
    let mut conformance = Conformance::new(role).strict(args.strict);
    if !args.format.is_empty() {
        conformance = conformance.suites(args.format.iter().copied());
    }
    let mut answerer = Answerer::new(&args.command, args.timeout)?;
    let report = conformance.try_run(|offer| answerer.answer(offer));
    Ok((report, answerer.into_attempts()?))
}
