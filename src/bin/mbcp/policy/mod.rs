//! The policy file, and `--set`.

mod file;
mod keys;

use std::path::Path;

use mbcp::{Policy, Role, mcptt};
use toml::{Table, Value};

pub use keys::help;

use crate::Failure;
use keys::MCPTT;

const ROLE: &str = "role";
const NO_TABLE: &str = "`mcptt` is a table, with keys such as `mcptt.queueing`";

pub struct Policies {
    pub poc: Policy,
    /// Without it, no channel is answered.
    pub mcptt: Option<mcptt::Policy>,
}

/// The file, or else the permissive server, with each `KEY=VALUE` applied.
pub fn load(file: Option<&Path>, settings: &[String]) -> Result<Policies, Failure> {
    let base = file.map_or_else(|| Ok(Policies::permissive()), file::read)?;
    let mut keys = base.to_keys().map_err(|error| Failure::at("the policy", error))?;
    // One setting may be wrong only until the next, as with the two ends of a range.
    let mut blame = None;
    for setting in settings {
        let place = format!("--set {setting}");
        let (key, value) =
            setting.split_once('=').ok_or(Failure::at(&place, "expected KEY=VALUE"))?;
        let path: Vec<_> = key.split('.').map(str::trim).collect();
        set(&mut keys, &path, value.trim());
        let fault = Policies::from_keys(keys.clone()).err();
        blame = fault.map(|fault| match blame {
            Some((earlier, same)) if same == fault => (earlier, same),
            _ => (place, fault),
        });
    }
    let place = blame.map_or("the policy".to_owned(), |(place, _)| place);
    Policies::from_keys(keys).map_err(|fault| Failure::at(place, fault))
}

/// A note on the first of `settings` that a channel does not heed.
pub fn for_floors_alone(settings: &[String]) -> Option<String> {
    let is_heeded = |it: &str| [ROLE, MCPTT].iter().any(|key| it.trim_start().starts_with(key));
    let setting = settings.iter().find(|setting| !is_heeded(setting))?;
    Some(format!("--set {setting} is for PoC floors; a channel's keys start with `{MCPTT}.`"))
}

impl Policies {
    fn permissive() -> Self {
        let mcptt = Some(mcptt::Policy::permissive(Role::Server));
        Self { poc: Policy::permissive(Role::Server), mcptt }
    }

    fn to_keys(&self) -> Result<Table, toml::ser::Error> {
        let mut keys = Table::try_from(&self.poc)?;
        if let Some(mut table) = self.mcptt.as_ref().map(Table::try_from).transpose()? {
            table.remove(ROLE);
            keys.insert(MCPTT.to_owned(), table.into());
        }
        Ok(keys)
    }

    fn from_keys(mut top: Table) -> Result<Self, String> {
        top.keys().try_for_each(|key| keys::check(key, false))?;
        let table = top.remove(MCPTT);
        let poc: Policy = top.try_into().map_err(|error| cause(&error))?;
        let Some(table) = table else { return Ok(Self { poc, mcptt: None }) };
        let Value::Table(mut table) = table else { return Err(NO_TABLE.to_owned()) };
        table.keys().try_for_each(|key| keys::check(key, true))?;
        table.insert(ROLE.to_owned(), poc.role().to_string().into());
        Ok(Self { poc, mcptt: Some(table.try_into().map_err(|error| cause(&error))?) })
    }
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
