//! Negotiated floors as text.

use std::io::{self, Write};

use mbcp::{FloorOutcome, Rejection, Sdp, Value};

use super::{SectionNames, Table, meaning, style, wrap};

/// Writes each floor with its decisions. `peer` is the body that its bindings come from.
pub fn write_floors(
    out: &mut impl Write,
    peer: &Sdp<'_>,
    floors: &[FloorOutcome<'_>],
) -> io::Result<()> {
    let names = SectionNames::of(peer);
    floors.iter().try_for_each(|floor| write_floor(out, &names, floor))
}

fn write_floor(
    out: &mut impl Write,
    names: &SectionNames,
    floor: &FloorOutcome<'_>,
) -> io::Result<()> {
    if let Some(why) = floor.rejection() {
        writeln!(out, "{}", style::heading(wrap(&not_accepted(floor, why), 2)))?;
    }
    let Some(agreed) = floor.agreed() else { return Ok(()) };
    let with = floor.peer().map_or(String::new(), |endpoint| format!(" with {endpoint}"));
    let streams = names.controlled_by(floor.bindings());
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
