//! `mbcp inspect`, `answer` and `check`, as their users see them.
#![cfg(feature = "cli")]

mod conformance;
mod diagnostics;
mod manual;
mod mcptt;
mod output;
mod policy;
mod refusals;
#[path = "../snapshot/mod.rs"]
mod snapshot;
#[path = "../traffic/mod.rs"]
mod traffic;

use snapshot::assert_snapshot;
use traffic::run::Run;

const OFFER: &str = include_str!("../../examples/sdp/offer.sdp");

/// Runs a command line that has no quoted blanks, on these files.
fn mbcp(line: &str, files: &[(&str, &str)]) -> Run {
    let files: Vec<_> = files.iter().map(|&(name, text)| (name, text.as_bytes())).collect();
    Run::new(&line.split(' ').collect::<Vec<_>>(), &files)
}

/// A command line with all that came of it. Only SDP and JSON may pass 80 columns.
fn transcript(line: &str, files: &[(&str, &str)]) -> String {
    let Run { status, stdout, stderr } = mbcp(line, files);
    let printed = (stdout + &stderr).replace("\r\n", "\n");
    for line in printed.lines().filter(|line| !line.starts_with("a=") && !line.starts_with('{')) {
        assert!(line.chars().count() <= 80, "too wide: {line}");
    }
    format!("$ mbcp {line}\n{printed}[exit {status}]\n\n")
}
