//! Findings as text and as JSON, and the exit status that they lead to.

use std::io::{self, Write};

use mbcp::trace::{Finding, Findings, Half, Note, Sender};
use mbcp::{Code, Severity};
use serde_json::{Value, json};

use super::style;
use crate::Status;
use crate::input::counted;

/// The flag `--strict`.
#[derive(clap::Args, Clone, Copy)]
pub struct Strictness {
    /// Fail on warnings too, and on SIP or a floor line that was seen but not read
    #[arg(long)]
    strict: bool,
}

impl Strictness {
    pub fn of_findings(self, findings: &Findings) -> Status {
        let least = if self.strict { Severity::Warning } else { Severity::Error };
        Status::faulty_if(findings.iter().any(|finding| finding.severity() >= least))
    }

    pub fn of_notes(self, notes: &[Note]) -> Status {
        Status::faulty_if(self.strict && notes.iter().any(Note::is_unread_sip))
    }
}

/// How the commands print findings.
pub trait Report {
    /// Such as "valid, with 1 warning".
    fn verdict(&self) -> String;

    /// Adds the keys `diagnostics` and `omitted_diagnostics` to a JSON object.
    fn add_to(&self, object: Value) -> Value;

    /// Writes each one after a blank line, with a caret under its source.
    fn write(&self, out: &mut impl Write) -> io::Result<()>;
}

impl Report for Findings {
    fn verdict(&self) -> String {
        let is_cut = self.iter().any(|finding| finding.code() == Code::CutBody);
        match (self.count(Severity::Error), self.count(Severity::Warning)) {
            (0, _) if is_cut => "not judged in full: a body is cut short".to_owned(),
            (0, 0) => "valid".to_owned(),
            (0, warnings) => format!("valid, with {}", counted(warnings, "warning")),
            (errors, _) => format!("not valid: {}", counted(errors, "error")),
        }
    }

    fn add_to(&self, mut object: Value) -> Value {
        object["diagnostics"] = self.iter().map(object_of).collect();
        object["omitted_diagnostics"] = self.omitted().into();
        object
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.iter().try_for_each(|finding| writeln!(out, "\n{}", painted(finding)))?;
        if self.omitted() > 0 {
            writeln!(out, "\n{} not shown", counted(self.omitted(), "more diagnostic"))?;
        }
        Ok(())
    }
}

pub fn painted(finding: &Finding) -> String {
    finding.render(|text| style::severity(finding.severity(), text))
}

pub fn object_of(finding: &Finding) -> Value {
    let mut object = json!({
        "code": finding.code(),
        "severity": finding.severity(),
        "line": finding.line(),
        "column": finding.column(),
        "message": finding.message(),
        "help": finding.help(),
    });
    if let Some(half) = finding.half() {
        object["in"] = if half == Half::Offer { "offer" } else { "answer" }.into();
    }
    match finding.culprit() {
        Some(Sender::Party(side)) => object["by"] = side.to_string().into(),
        Some(Sender::Proxy(name)) => {
            object["by"] = "proxy".into();
            object["proxy"] = (**name).into();
        }
        _ => {}
    }
    object["file"] = finding.file().into();
    if let Some(frame) = finding.frame() {
        object["frame"] = frame.into();
    }
    object
}
