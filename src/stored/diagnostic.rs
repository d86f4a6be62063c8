//! Diagnostics, with their text made.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::diagnostic::{Code, Diagnostic, Diagnostics, Severity, Span};

#[derive(Serialize, Deserialize)]
struct StoredDiagnostic {
    code: Code,
    severity: Severity,
    span: Span,
    message: String,
    help: String,
}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredDiagnostic {
            code: self.code(),
            severity: self.severity(),
            span: self.span,
            message: self.message().to_owned(),
            help: self.help().to_owned(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Diagnostic {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredDiagnostic { code, severity, span, message, help } =
            StoredDiagnostic::deserialize(deserializer)?;
        Ok(Self::new(severity, code, span, || (message, help)))
    }
}

#[derive(Serialize, Deserialize)]
struct StoredList<'a> {
    kept: Cow<'a, [Diagnostic]>,
    omitted: usize,
}

impl Serialize for Diagnostics {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kept = self.iter().as_slice().into();
        StoredList { kept, omitted: self.omitted() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Diagnostics {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredList { kept, omitted } = StoredList::deserialize(deserializer)?;
        Ok(Self::of(kept.into_owned(), omitted))
    }
}
