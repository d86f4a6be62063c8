//! Negotiated floors and channels as text.

use std::io::{self, Write};

use mbcp::mcptt::ChannelOutcome;
use mbcp::{FloorOutcome, Sdp};

use super::{Negotiated, SectionNames, Table, style, wrap};

/// Writes each floor with its decisions. `peer` is the body that its bindings come from.
pub fn write_floors(
    out: &mut impl Write,
    peer: &Sdp<'_>,
    floors: &[FloorOutcome<'_>],
) -> io::Result<()> {
    let names = SectionNames::of(peer);
    floors.iter().try_for_each(|floor| write(out, floor, &names.controlled_by(floor.bindings())))
}

/// Writes each channel with its decisions.
pub fn write_channels(out: &mut impl Write, channels: &[ChannelOutcome<'_>]) -> io::Result<()> {
    channels.iter().try_for_each(|channel| write(out, channel, ""))
}

fn write(out: &mut impl Write, floor: &impl Negotiated, streams: &str) -> io::Result<()> {
    if let Some(refusal) = not_accepted(floor) {
        writeln!(out, "{}", style::heading(wrap(&refusal, 2)))?;
    }
    let Some((format, in_force)) = floor.format_and_summary() else { return Ok(()) };
    let with = floor.peer().map_or(String::new(), |endpoint| format!(" with {endpoint}"));
    let title = format!("section {}: {format}{with}{streams}", floor.index());
    writeln!(out, "{}", style::heading(wrap(&title, 2)))?;

    let mut table = Table::new(["parameter", "offered", "answered", "agreed", "why"]);
    floor.decision_rows().into_iter().for_each(|row| table.row(row));
    table.write_or(out, "no parameters")?;
    writeln!(out, "  in force: {}", wrap(&in_force, 12))
}

/// Says why, unless the floor or channel is accepted.
pub fn not_accepted(floor: &impl Negotiated) -> Option<String> {
    Some(format!("section {} is not accepted: {}", floor.index(), floor.why_rejected()?))
}
