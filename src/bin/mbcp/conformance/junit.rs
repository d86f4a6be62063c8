//! A run as JUnit XML: a test case for each offer.

use std::fmt::{self, Write};

use mbcp::testing::{Report, Trial, Verdict};

use super::answerer::Attempt;

const NAME: &str = "mbcp.conformance";

pub fn document(report: &Report, attempts: &[Attempt]) -> String {
    let mut cases: Vec<_> = report.trials().iter().zip(attempts).map(case).collect();
    let mut failures = report.trials().iter().filter(|trial| trial.failed()).count();
    // Skipped cases alone would look like a pass.
    if failures == 0 && !report.passed() {
        cases.push(format!(
            "    <testcase classname=\"{NAME}\" name=\"some-offer-is-accepted\" time=\"0\">\n      \
             <failure type=\"refused\" message=\"every offer was refused\"/>\n    </testcase>\n"
        ));
        failures += 1;
    }
    let time: f64 = attempts.iter().map(|attempt| attempt.time.as_secs_f64()).sum();
    let totals = format!(
        "name=\"{NAME}\" tests=\"{}\" failures=\"{failures}\" errors=\"0\" time=\"{time:.3}\"",
        cases.len()
    );
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
         <testsuite {totals} skipped=\"{}\">\n{}  </testsuite>\n</testsuites>\n",
        report.refused(),
        cases.concat()
    )
}

fn case((trial, attempt): (&Trial, &Attempt)) -> String {
    let mut parts = Vec::new();
    if trial.failed() {
        let (kind, message) = (trial.verdict().to_string(), message(trial));
        let details = trial.to_string();
        let (kind, message, details) = (Text(&kind), Text(&message), Text(&details));
        parts.push(format!("<failure type=\"{kind}\" message=\"{message}\">{details}</failure>"));
    } else if trial.verdict() == Verdict::Refused {
        parts.push("<skipped message=\"refused\"/>".to_owned());
    }
    let answer = String::from_utf8_lossy(trial.answer().unwrap_or_default());
    for (element, text) in [("system-out", &*answer), ("system-err", &attempt.stderr)] {
        parts.extend((!text.is_empty()).then(|| format!("<{element}>{}</{element}>", Text(text))));
    }
    format!(
        "    <testcase classname=\"{NAME}\" name=\"{}\" time=\"{:.3}\">\n{}    </testcase>\n",
        Text(trial.name()),
        attempt.time.as_secs_f64(),
        parts.iter().map(|part| format!("      {part}\n")).collect::<String>()
    )
}

/// The cause, or else the first of the gravest diagnostics.
fn message(trial: &Trial) -> String {
    let gravest = trial.diagnostics().iter().rev().max_by_key(|found| found.severity());
    trial.cause().map(str::to_owned).or(gravest.map(ToString::to_string)).unwrap_or_default()
}

/// Text within an element or an attribute.
struct Text<'a>(&'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|symbol| match symbol {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // A parser would drop a bare one before LF.
            '\r' => f.write_str("&#13;"),
            '\n' | '\t' => f.write_char(symbol),
            // XML 1.0 has no way to write most of these, not even by number.
            '\0'..' ' | '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => {
                write!(f, "{}", symbol.escape_unicode())
            }
            _ => f.write_char(symbol),
        })
    }
}
