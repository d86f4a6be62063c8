//! The policy file, and `--set`.

mod file;
mod keys;

use std::path::Path;

use mbcp::{PolicyFile, Role};
use toml::{Table, Value};

pub use keys::help;

use crate::Failure;
use keys::MCPTT;

const ROLE: &str = "role";

/// The file, or else the permissive server, with each `KEY=VALUE` applied.
pub fn load(file: Option<&Path>, settings: &[String]) -> Result<PolicyFile, Failure> {
    let base = file.map_or_else(|| Ok(PolicyFile::permissive(Role::Server)), file::read)?;
    let mut keys = Table::try_from(base).map_err(|error| Failure::at("the policy", error))?;
    // One setting may be wrong only until the next, as with the two ends of a range.
    let mut blame = None;
    for setting in settings {
        let place = format!("--set {setting}");
        let (key, value) =
            setting.split_once('=').ok_or(Failure::at(&place, "expected KEY=VALUE"))?;
        let path: Vec<_> = key.split('.').map(str::trim).collect();
        set(&mut keys, &path, value.trim());
        let fault = from_keys(keys.clone()).err();
        blame = fault.map(|fault| match blame {
            Some((earlier, same)) if same == fault => (earlier, same),
            _ => (place, fault),
        });
    }
    let place = blame.map_or("the policy".to_owned(), |(place, _)| place);
    from_keys(keys).map_err(|fault| Failure::at(place, fault))
}

/// A note on the first of `settings` that a channel does not heed.
pub fn for_floors_alone(settings: &[String]) -> Option<String> {
    let is_heeded = |it: &str| [ROLE, MCPTT].iter().any(|key| it.trim_start().starts_with(key));
    let setting = settings.iter().find(|setting| !is_heeded(setting))?;
    Some(format!("--set {setting} is for PoC floors; a channel's keys start with `{MCPTT}.`"))
}

fn from_keys(top: Table) -> Result<PolicyFile, String> {
    top.keys().try_for_each(|key| keys::check(key, false))?;
    let mut inner = top.get(MCPTT).and_then(Value::as_table).into_iter().flat_map(Table::keys);
    inner.try_for_each(|key| keys::check(key, true))?;
    top.try_into().map_err(|error| cause(&error))
}

fn cause(error: &toml::de::Error) -> String {
    error.message().replace("unknown field", "unknown key")
}

/// Sets the key at the end of `path`, in the tables that the rest of it names.
fn set(keys: &mut Table, path: &[&str], text: &str) {
    let [key, inner @ ..] = path else { return };
    let value = if inner.is_empty() {
        value_of(key, text)
    } else {
        let mut table = keys.get(*key).and_then(Value::as_table).cloned().unwrap_or_default();
        set(&mut table, inner, text);
        table.into()
    };
    keys.insert((*key).to_owned(), value);
}

/// What is not TOML is a string, or for `formats` a list of them, since a shell eats quotes.
fn value_of(key: &str, text: &str) -> Value {
    match (key, text.parse::<Value>()) {
        ("formats", Ok(list @ Value::Array(_))) => list,
        ("formats", _) => {
            let names = text.split(',').map(|name| name.trim_matches(['[', ']', '"', ' ']));
            names.collect::<Vec<_>>().into()
        }
        // A scheme's name may look like a number.
        (_, Ok(value)) if value.is_str() || key != "mbc_scheme" => value,
        _ => text.into(),
    }
}
