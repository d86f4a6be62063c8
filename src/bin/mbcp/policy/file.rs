//! A policy file, with each fault shown at its place.

use std::ops::Range;
use std::path::Path;

use mbcp::{Excerpt, Policy, mcptt};
use serde::Deserialize;
use toml::de::{DeTable, Deserializer, ValueDeserializer};

use super::keys::{self, MCPTT};
use super::{Policies, cause};
use crate::{Failure, input};

struct Fault {
    cause: String,
    span: Option<Range<usize>>,
}

impl From<toml::de::Error> for Fault {
    fn from(error: toml::de::Error) -> Self {
        Self { cause: cause(&error), span: error.span().filter(|span| span.end > 0) }
    }
}

/// The policy for channels does not have the file's role yet.
pub fn read(file: &Path) -> Result<Policies, Failure> {
    let text = input::text(file)?;
    parse(&text).map_err(|Fault { cause, span }| {
        let Some(span) = span else { return Failure::at(file.display(), cause) };
        let excerpt = Excerpt::new(&text, span);
        let place = format!("{}:{}:{}", file.display(), excerpt.line(), excerpt.column());
        Failure::at(place, format_args!("{cause}\n{excerpt}"))
    })
}

fn parse(text: &str) -> Result<Policies, Fault> {
    let mut top = DeTable::parse(text)?;
    check_keys(top.get_ref(), false)?;
    let table = top.get_mut().remove(MCPTT);
    let poc = Policy::deserialize(Deserializer::from(top))?;
    let Some(table) = table else { return Ok(Policies { poc, mcptt: None }) };
    let Some(keys) = table.get_ref().as_table() else {
        return Err(Fault { cause: super::NO_TABLE.to_owned(), span: Some(table.span()) });
    };
    check_keys(keys, true)?;
    Ok(Policies { poc, mcptt: Some(mcptt::Policy::deserialize(ValueDeserializer::from(table))?) })
}

fn check_keys(table: &DeTable<'_>, in_mcptt: bool) -> Result<(), Fault> {
    table.keys().try_for_each(|key| {
        keys::check(key.get_ref(), in_mcptt)
            .map_err(|cause| Fault { cause, span: Some(key.span()) })
    })
}
