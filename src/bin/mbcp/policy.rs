//! The policy file, and `--set`.

use std::path::Path;

use mbcp::{Excerpt, Policy, Role};
use toml::{Table, Value};

use crate::{Failure, input};

/// The file, or else the permissive server, with each `KEY=VALUE` applied.
pub fn load(file: Option<&Path>, settings: &[String]) -> Result<Policy, Failure> {
    let base = file.map_or(Ok(Policy::permissive(Role::Server)), read)?;
    let mut keys = Table::try_from(base).map_err(|error| Failure::at("the policy", error))?;
    // One setting may be wrong only until the next, as with the two ends of a range.
    let mut blame = None;
    for setting in settings {
        let place = format!("--set {setting}");
        let (key, value) =
            setting.split_once('=').ok_or(Failure::at(&place, "expected KEY=VALUE"))?;
        set(&mut keys, key.trim(), value.trim());
        let fault = policy_of(&keys).err();
        blame = fault.map(|fault| match blame {
            Some((earlier, same)) if same == fault => (earlier, same),
            _ => (place, fault),
        });
    }
    let place = blame.map_or("the policy".to_owned(), |(place, _)| place);
    policy_of(&keys).map_err(|fault| Failure::at(place, fault))
}

fn read(file: &Path) -> Result<Policy, Failure> {
    let text = input::text(file)?;
    toml::from_str(&text).map_err(|error: toml::de::Error| {
        let Some(span) = error.span().filter(|span| span.end > 0) else {
            return Failure::at(file.display(), cause(&error));
        };
        let excerpt = Excerpt::new(&text, span);
        let place = format!("{}:{}:{}", file.display(), excerpt.line(), excerpt.column());
        Failure::at(place, format_args!("{}\n{excerpt}", cause(&error)))
    })
}

fn policy_of(keys: &Table) -> Result<Policy, String> {
    keys.clone().try_into().map_err(|error| cause(&error))
}

fn cause(error: &toml::de::Error) -> String {
    error
        .message()
        .replace("unknown field", "unknown key")
        .replace("unknown variant", "unknown name")
}

/// Sets a key, or with a dot a key within it. A value that is not TOML is a string.
fn set(keys: &mut Table, key: &str, text: &str) {
    let value = match text.parse::<Value>() {
        // A scheme's name may look like a number.
        Ok(value) if value.is_str() || key != "mbc_scheme" => value,
        _ => Value::from(text),
    };
    let Some((outer, inner)) = key.split_once('.') else {
        keys.insert(key.to_owned(), value);
        return;
    };
    let mut table = keys.get(outer).and_then(Value::as_table).cloned().unwrap_or_default();
    table.insert(inner.to_owned(), value);
    keys.insert(outer.to_owned(), table.into());
}
