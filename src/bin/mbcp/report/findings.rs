//! Diagnostics, placed in the file as given.

use std::fmt;
use std::io::{self, Write};

use mbcp::{Diagnostics, Excerpt, Outcome, Severity};
use serde::Serialize;
use serde_json::{Value, json};

use super::{escape, style, wrap};
use crate::input::{Body, Place, Position, counted};

/// The diagnostics of one body or one exchange, with the warnings about their wrapping.
#[derive(Default)]
pub struct Findings {
    list: Vec<Finding>,
    omitted: usize,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Side {
    Offer,
    Answer,
}

#[derive(Serialize)]
struct Finding {
    code: String,
    severity: Severity,
    line: usize,
    column: usize,
    message: String,
    help: String,
    #[serde(rename = "in", skip_serializing_if = "Option::is_none")]
    side: Option<Side>,
    file: String,
    /// In a capture, where `line` counts within the SIP message that this frame completed.
    #[serde(skip_serializing_if = "Option::is_none")]
    frame: Option<usize>,
    #[serde(skip)]
    excerpt: Option<Excerpt>,
}

impl Findings {
    pub fn of(body: &Body, diagnostics: &Diagnostics) -> Self {
        let mut findings = Self::default();
        findings.add(body, diagnostics, None);
        findings
    }

    pub fn of_exchange(offer: &Body, answer: &Body, outcome: &Outcome<'_>) -> Self {
        let mut findings = Self::default();
        findings.add(offer, outcome.offer_diagnostics(), Some(Side::Offer));
        findings.add(answer, outcome.answer_diagnostics(), Some(Side::Answer));
        findings
    }

    fn add(&mut self, body: &Body, diagnostics: &Diagnostics, side: Option<Side>) {
        self.list.extend(body.notices.iter().map(|notice| Finding {
            code: notice.code.to_owned(),
            severity: Severity::Warning,
            line: notice.line,
            column: notice.column,
            message: escape(&notice.message),
            help: notice.help.clone(),
            side,
            file: body.origin.clone(),
            frame: body.frame,
            excerpt: None,
        }));
        self.list.extend(diagnostics.iter().map(|diagnostic| {
            let excerpt = Excerpt::new(&body.text, diagnostic.span());
            let Position { line, column } = body.position(diagnostic.span().start);
            Finding {
                code: diagnostic.code().to_string(),
                severity: diagnostic.severity(),
                line,
                column,
                message: diagnostic.message().to_owned(),
                help: diagnostic.help().to_owned(),
                side,
                file: body.origin.clone(),
                frame: body.frame,
                excerpt: Some(excerpt),
            }
        }));
        self.omitted += diagnostics.omitted();
    }

    /// Adds an error of the SIP message that starts at `place`.
    pub fn add_error(
        &mut self,
        code: &str,
        (file, place): (&str, Place),
        message: &str,
        help: &str,
    ) {
        self.list.push(Finding {
            code: code.to_owned(),
            severity: Severity::Error,
            line: place.line(),
            column: 1,
            message: escape(message),
            help: help.to_owned(),
            side: None,
            file: file.to_owned(),
            frame: place.frame(),
            excerpt: None,
        });
    }

    fn count(&self, severity: Severity) -> usize {
        self.list.iter().filter(|finding| finding.severity == severity).count()
    }

    pub fn errors(&self) -> usize {
        self.count(Severity::Error)
    }

    pub fn has_error(&self) -> bool {
        self.errors() > 0
    }

    /// Such as "valid, with 1 warning".
    pub fn verdict(&self) -> String {
        match (self.count(Severity::Error), self.count(Severity::Warning)) {
            (0, 0) => "valid".to_owned(),
            (0, warnings) => format!("valid, with {}", counted(warnings, "warning")),
            (errors, _) => format!("not valid: {}", counted(errors, "error")),
        }
    }

    /// Adds the keys `diagnostics` and `omitted_diagnostics` to a JSON object.
    pub fn add_to(&self, mut object: Value) -> Value {
        object["diagnostics"] = json!(self.list);
        object["omitted_diagnostics"] = self.omitted.into();
        object
    }

    /// Writes each one after a blank line, with a caret under its source.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.list.iter().try_for_each(|finding| writeln!(out, "\n{finding}"))?;
        if self.omitted > 0 {
            writeln!(out, "\n{} not shown", counted(self.omitted, "more diagnostic"))?;
        }
        Ok(())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let paint = |text: &str| style::severity(self.severity, text);
        let lead = format!("{}[{}]", self.severity, self.code);
        writeln!(f, "{}: {}", paint(&lead), wrap(&self.message, lead.len() + 2))?;

        let number = self.line.to_string();
        let gutter = " ".repeat(number.len());
        let place = match self.frame {
            Some(frame) => format!(", frame {frame}, line {number} of the message"),
            None => format!(":{number}:{}", self.column),
        };
        writeln!(f, "{gutter}--> {}{place}", escape(&self.file))?;
        if let Some(excerpt) = &self.excerpt {
            writeln!(f, "{number} | {}", excerpt.text())?;
            writeln!(f, "{gutter} | {}", paint(&excerpt.carets()))?;
        }
        write!(f, "{gutter} = help: {}", wrap(&self.help, gutter.len() + 9))
    }
}
