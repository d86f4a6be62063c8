//! Entries as JSON. Keys are permanent: add, but never rename.

use serde_json::{Value, json};

use super::entry::{Entry, FloorPacket, Negotiation, Unanswered};
use super::pairing::{Basis, Sent};
use crate::decode;
use crate::input::Place;
use crate::report::json::floors;

pub fn object(entry: &Entry<'_>) -> Option<Value> {
    match entry {
        Entry::Negotiation(entry) => Some(negotiation(entry)),
        Entry::Packet(entry) => Some(packet(entry)),
        // It is no negotiation, but exit status 1 must have its reason in the output.
        Entry::Unanswered(entry) => entry.findings.has_error().then(|| unanswered(entry)),
        Entry::Message { .. } => None,
    }
}

fn negotiation(entry: &Negotiation<'_>) -> Value {
    let mut object = json!({
        "kind": "negotiation",
        "call_id": &*entry.call.id,
        "offerer": entry.roles.of(entry.offer.side),
        "roles_from": if entry.roles.basis == Basis::Focus { "isfocus" } else { "caller" },
    });
    object["offer"] = sent(entry.offer);
    object["answer"] = sent(entry.answer);
    object["floors"] = floors(entry.outcome.floors());
    entry.findings.add_to(object)
}

fn unanswered(entry: &Unanswered<'_>) -> Value {
    entry.findings.add_to(json!({
        "kind": "unanswered",
        "call_id": &*entry.call.id,
        "offer": sent(entry.offer),
        "floors": [],
    }))
}

fn packet(entry: &FloorPacket<'_>) -> Value {
    let mut object = match &entry.packet {
        Ok(packet) => decode::packet_json(packet),
        Err(error) => json!({ "error": decode::error_json(error) }),
    };
    object["kind"] = "packet".into();
    object["call_id"] = (*entry.on.floor.call_id).into();
    object["floor"] = entry.on.floor.index.into();
    object["sender"] = json!(entry.on.sender);
    let fault = entry.fault().map(|(code, message)| {
        json!({
            "code": code, "severity": "error", "line": null, "column": null, "message": message,
        })
    });
    object["diagnostics"] = fault.into_iter().collect();
    placed(object, entry.place)
}

fn sent(sent: &Sent) -> Value {
    placed(json!({ "message": sent.message, "from": sent.side.name() }), sent.place)
}

fn placed(mut object: Value, place: Place) -> Value {
    match place {
        Place::Line(number) => object["line"] = number.into(),
        Place::Frame { number, time } => {
            object["frame"] = number.into();
            object["time"] = (time.as_nanos() as f64 / 1e9).into();
        }
    }
    object
}
