//! SDP as people have it: saved in any form, inside SIP messages, among log lines.
#![cfg(feature = "cli")]

mod files;
mod logs;
mod messages;
#[path = "../traffic/mod.rs"]
mod traffic;

use serde_json::Value;
use traffic::run::Run;

fn inspect(file: impl AsRef<[u8]>) -> Run {
    Run::json("inspect", file)
}

/// The priority in each body, which these tests use to tell bodies apart.
fn priorities(run: &Run) -> Vec<Value> {
    run.each("/floors/0/formats/0/params/priority")
}
