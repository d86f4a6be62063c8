//! What the commands print: text for people, and JSON.

mod findings;
mod floors;
pub mod json;
pub mod meaning;
mod section_names;
pub mod style;
mod table;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use mbcp::Sdp;

pub use findings::Findings;
pub use floors::{not_accepted, write_floors};
pub use section_names::SectionNames;
pub use table::Table;
pub use text::{escape, fit, wrap};

use crate::Failure;
use crate::input::{self, Body};

/// The file, and the message in it if there is one.
pub fn place(body: &Body) -> String {
    match &body.context {
        Some(context) => format!("{} ({context})", body.origin),
        None => body.origin.clone(),
    }
}

/// The only SDP body of a file, after a note on whatever in it could not be read.
pub fn one_body(path: &Path) -> Result<Body, Failure> {
    let (body, unread) = input::one_body(path)?;
    remarks(&unread)?;
    Ok(body)
}

/// Reads a body, or refuses it by its place.
pub fn parse(body: &Body) -> Result<Sdp<'_>, Failure> {
    Sdp::parse(&body.text).map_err(|error| Failure::at(place(body), error))
}

/// Prints notes on standard error.
pub fn remarks(remarks: &[impl ToString]) -> io::Result<()> {
    remarks.iter().try_for_each(|remark| {
        let text = wrap(&escape(&remark.to_string()), 6);
        writeln!(anstream::stderr(), "{}: {text}", style::heading("note"))
    })
}

/// Refuses `-` for more than one file, since the second would read nothing.
pub fn one_standard_input<const N: usize>(files: [Option<&PathBuf>; N]) -> Result<(), Failure> {
    match files.into_iter().flatten().filter(|file| file.as_os_str() == "-").count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::Refused("only one file can be standard input".to_owned())),
    }
}
