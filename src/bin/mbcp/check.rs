//! `mbcp check`.

use std::io::Write;
use std::path::PathBuf;

use mbcp::trace::Findings;
use mbcp::{Outcome, Role, mcptt};
use serde_json::json;

use crate::input::Body;
use crate::report::{self, Reading, Report, Strictness, json};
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
    #[arg(long, value_enum, value_name = "ROLE", default_value = "client", ignore_case = true)]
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
    let offer = (&offer_body, &Reading::of(&offer_body)?);
    let answer = (&answer_body, &Reading::of(&answer_body)?);
    let offerer = match args.offerer {
        Offerer::Client => Role::Client,
        Offerer::Server => Role::Server,
    };
    let Checked { poc, mcptt, findings } = Checked::of(offer, answer, offerer)?;
    let floors = poc.as_ref().map_or(&[][..], Outcome::floors);
    let channels = mcptt.as_ref().map_or(&[][..], mcptt::Outcome::channels);

    if args.json {
        let object =
            json!({ "floors": json::floors(floors), "channels": json::channels(channels) });
        json::print(&findings.add_to(object))?;
    } else {
        let mut out = anstream::stdout().lock();
        if floors.is_empty() && channels.is_empty() {
            writeln!(out, "the offer has no floor section")?;
        }
        if let Some(answer) = &answer.1.poc {
            report::write_floors(&mut out, answer, floors)?;
        }
        report::write_channels(&mut out, channels)?;
        findings.write(&mut out)?;
        writeln!(out, "\n{}", findings.verdict())?;
    }

    let unread = args.strictness.of_notes(&[offer_notes, answer_notes].concat());
    let status = |findings: &Findings| args.strictness.of_findings(findings).max(unread);
    if status(&findings) == Status::Faulty
        && Checked::of(answer, offer, offerer)
            .is_ok_and(|it| status(&it.findings) == Status::Success)
    {
        report::remarks(&["it would pass with the two files swapped; the offer comes first"])?;
    }
    Ok(status(&findings))
}

/// An exchange under each protocol that has a say in it.
struct Checked<'a> {
    poc: Option<Outcome<'a>>,
    mcptt: Option<mcptt::Outcome<'a>>,
    findings: Findings,
}

impl<'a> Checked<'a> {
    fn of(
        (offer_body, offer): (&Body, &Reading<'_>),
        (answer_body, answer): (&Body, &Reading<'a>),
        offerer: Role,
    ) -> Result<Self, Failure> {
        // Each protocol would report misplaced sections in its own words, so the offer's speaks.
        let has_floors = !offer.floors().is_empty();
        let has_channels =
            !offer.channels().is_empty() || !has_floors && !answer.channels().is_empty();
        let poc = offer.poc.as_ref().zip(answer.poc.as_ref());
        let poc = poc.filter(|_| has_floors || !has_channels);
        let poc = poc.map(|(offer, answer)| offer.check_answer(answer, offerer));
        let mcptt = offer.mcptt.as_ref().zip(answer.mcptt.as_ref()).filter(|_| has_channels);
        let mcptt = mcptt.map(|(offer, answer)| offer.check_answer(answer, offerer));

        let of_poc = poc.iter().map(|it| (it.offer_diagnostics(), it.answer_diagnostics()));
        let of_mcptt = mcptt.iter().map(|it| (it.offer_diagnostics(), it.answer_diagnostics()));
        let (of_offer, of_answer): (Vec<_>, Vec<_>) = of_poc.chain(of_mcptt).unzip();
        if of_offer.is_empty() {
            let cause = "this lone fmtp line is of another protocol than the offer";
            return Err(Failure::at(answer_body, cause));
        }
        let findings = Findings::of_exchange((offer_body, &of_offer), (answer_body, &of_answer));
        Ok(Self { poc, mcptt, findings })
    }
}
