//! The JSON that several commands share. Keys are permanent: add, but never rename.

use std::io::{self, Write};

use mbcp::mcptt::ChannelOutcome;
use mbcp::{Binding, FloorOutcome, Role};
use serde::Serialize;
use serde_json::{Value, json};

use super::Negotiated;

/// Prints one object on one line.
pub fn print(object: &Value) -> io::Result<()> {
    io::stdout().lock().write_all(format!("{object}\n").as_bytes())
}

pub fn params(params: impl Iterator<Item = (impl ToString, impl Serialize)>) -> Value {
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
    let object = |floor: &FloorOutcome<'_>| {
        let mut object = floor.object();
        object["bindings"] = bindings(floor.bindings());
        object
    };
    floors.iter().map(object).collect()
}

pub fn channels(channels: &[ChannelOutcome<'_>]) -> Value {
    let object = |channel: &ChannelOutcome<'_>| {
        let ssrc_to = |role| json!(channel.agreed().and_then(|it| it.control_ssrc_to(role)));
        let mut object = channel.object();
        object["ssrc_to_client"] = ssrc_to(Role::Client);
        object["ssrc_to_server"] = ssrc_to(Role::Server);
        object
    };
    channels.iter().map(object).collect()
}
