//! The JSON that several commands share. Keys are permanent: add, but never rename.

use std::io::{self, Write};

use mbcp::{Binding, FloorOutcome, Param};
use serde::Serialize;
use serde_json::{Value, json};

/// Prints one object on one line.
pub fn print(object: &Value) -> io::Result<()> {
    io::stdout().lock().write_all(format!("{object}\n").as_bytes())
}

pub fn params(params: impl Iterator<Item = (Param, impl Serialize)>) -> Value {
    params.map(|(param, value)| (param.to_string(), json!(value))).collect()
}

pub fn bindings(bindings: &[Binding<'_>]) -> Value {
    let object = |binding: &Binding<'_>| {
        let streams: Vec<_> = binding.streams().collect();
        json!({ "floor_id": binding.floor_id(), "streams": streams })
    };
    bindings.iter().map(object).collect()
}

pub fn floors(floors: &[FloorOutcome<'_>]) -> Value {
    floors.iter().map(floor).collect()
}

fn floor(floor: &FloorOutcome<'_>) -> Value {
    let peer =
        floor.peer().map(|peer| json!({ "host": peer.host().to_string(), "port": peer.port() }));
    json!({
        "index": floor.index(),
        "accepted": floor.agreed().is_some(),
        "rejection": floor.rejection(),
        "format": floor.agreed().map(|agreed| agreed.format()),
        "agreed": floor.agreed().map(|agreed| params(agreed.params())),
        "decisions": floor.decisions().collect::<Vec<_>>(),
        "peer": peer,
        "bindings": bindings(floor.bindings()),
    })
}
