//! Negotiated floors as text.

use std::io::{self, Write};

use mbcp::{Binding, FloorOutcome, Rejection, Sdp, Value};

use super::{Table, escape, meaning, style, wrap};

/// Writes each floor with its decisions. `peer` is the body that its bindings come from.
pub fn write_floors(
    out: &mut impl Write,
    peer: &Sdp<'_>,
    floors: &[FloorOutcome<'_>],
) -> io::Result<()> {
    floors.iter().try_for_each(|floor| write_floor(out, peer, floor))
}

fn write_floor(out: &mut impl Write, peer: &Sdp<'_>, floor: &FloorOutcome<'_>) -> io::Result<()> {
    if let Some(why) = floor.rejection() {
        writeln!(out, "{}", style::heading(wrap(&not_accepted(floor, why), 2)))?;
    }
    let Some(agreed) = floor.agreed() else { return Ok(()) };
    let with = floor.peer().map_or(String::new(), |endpoint| format!(" with {endpoint}"));
    let streams = controls(peer, floor.bindings());
    let title = format!("section {}: {}{with}{streams}", floor.index(), agreed.format());
    writeln!(out, "{}", style::heading(wrap(&title, 2)))?;

    let mut table = Table::new(["parameter", "offered", "answered", "agreed", "why"]);
    let cell = |value: Option<Value>| value.map_or("-".to_owned(), |value| value.to_string());
    for decision in floor.decisions() {
        table.row([
            decision.param().to_string(),
            cell(decision.offered()),
            cell(decision.answered()),
            cell(agreed.get(decision.param())),
            decision.reason().to_string(),
        ]);
    }
    table.write_or(out, "no parameters")?;
    writeln!(out, "  in force: {}", wrap(&meaning::summary(agreed), 12))
}

pub fn not_accepted(floor: &FloorOutcome<'_>, why: Rejection) -> String {
    format!("section {} is not accepted: {why}", floor.index())
}

/// The end of a floor's title, such as ", for section 0 (audio)".
pub fn controls(sdp: &Sdp<'_>, bindings: &[Binding<'_>]) -> String {
    let mut streams: Vec<_> = bindings.iter().flat_map(Binding::streams).collect();
    streams.sort_unstable();
    streams.dedup();
    if streams.is_empty() { String::new() } else { format!(", for {}", sections(sdp, streams)) }
}

/// Such as "sections 0 (audio), 1 (video)".
pub fn sections(sdp: &Sdp<'_>, indices: impl IntoIterator<Item = usize>) -> String {
    let found = indices.into_iter().filter_map(|index| sdp.sections().get(index));
    let named: Vec<_> =
        found.map(|section| format!("{} ({:.20})", section.index(), section.media())).collect();
    escape(&format!("section{} {}", if named.len() == 1 { "" } else { "s" }, named.join(", ")))
}
