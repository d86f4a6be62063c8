//! SIPp calls `examples/sip_server.rs` on loopback. The scenarios beside this file assert on
//! the lines of each answer.
//!
//! It needs `sipp` (Debian's sip-tester), so it runs only as `cargo test --test sipp`.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};

use serde_json::Value;
use tempfile::TempDir;

static EXAMPLE: LazyLock<PathBuf> = LazyLock::new(|| {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--example", "sip_server", "--message-format=json-render-diagnostics"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let mut messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<Value>();
    messages.find_map(|message| Some(message.ok()?["executable"].as_str()?.into())).unwrap()
});

/// Each SIPp wants the same default ports.
static ONE_SIPP: Mutex<()> = Mutex::new(());

struct Server {
    process: Child,
    address: String,
    directory: TempDir,
}

/// SIPp's own count of its calls.
#[derive(Debug, PartialEq)]
struct Calls {
    successful: u32,
    failed: u32,
}

impl Server {
    fn start() -> Self {
        let directory = TempDir::new().unwrap();
        let process = Command::new(&*EXAMPLE)
            .arg("127.0.0.1:0")
            .stdout(Stdio::piped())
            .stderr(File::create(directory.path().join("server.log")).unwrap())
            .spawn()
            .unwrap();
        let mut server = Self { process, address: String::new(), directory };
        let mut line = String::new();
        BufReader::new(server.process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address = line.trim().strip_prefix("listening on ");
        server.address = address.unwrap_or_else(|| panic!("{}", server.file("server.log"))).into();
        server
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.directory.path().join(name)).unwrap_or_default()
    }

    fn call(&self, scenario: &str, calls: u32) -> Calls {
        let _turn = ONE_SIPP.lock().unwrap_or_else(PoisonError::into_inner);
        fs::write(self.directory.path().join("scenario.xml"), scenario).unwrap();
        let sipp = Command::new("sipp")
            .args([&self.address, "-sf", "scenario.xml", "-m", &calls.to_string()])
            .args(["-i", "127.0.0.1", "-bind_local", "-mi", "127.0.0.1", "-ci", "127.0.0.1"])
            .args(["-r", "200", "-l", "50", "-nostdin", "-timeout", "300s", "-timeout_error"])
            .args(["-trace_stat", "-stf", "counts.csv", "-trace_err", "-error_file", "sipp.log"])
            .current_dir(&self.directory)
            .output()
            .expect("cannot run sipp; Debian has it in the package sip-tester");
        // 0 is no failed call and 1 is some. Anything else is SIPp's own failure.
        let stderr = String::from_utf8_lossy(&sipp.stderr);
        assert!(matches!(sipp.status.code(), Some(0 | 1)), "sipp: {}\n{stderr}", sipp.status);

        let counts = self.file("counts.csv");
        let (names, totals) = (counts.lines().next().unwrap(), counts.lines().last().unwrap());
        let total = |name| {
            let (_, total) =
                names.split(';').zip(totals.split(';')).find(|it| it.0 == name).unwrap();
            total.parse().unwrap()
        };
        Calls { successful: total("SuccessfulCall(C)"), failed: total("FailedCall(C)") }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Returns the server's log.
#[track_caller]
fn assert_succeeds(scenario: &str, calls: u32) -> String {
    let server = Server::start();
    let found = server.call(scenario, calls);
    let (sipp_log, server_log) = (server.file("sipp.log"), server.file("server.log"));
    assert_eq!(found, Calls { successful: calls, failed: 0 }, "{sipp_log}\n{server_log}");
    server_log
}

#[test]
fn a_priority_is_lowered() {
    assert_succeeds(include_str!("lowered_priority.xml"), 1);
}

#[test]
fn mbcp_is_answered_with_the_floor_before_the_audio() {
    assert_succeeds(include_str!("mbcp.xml"), 1);
}

#[test]
fn the_offer_is_found_in_a_multipart_body() {
    assert_succeeds(include_str!("multipart.xml"), 1);
}

#[test]
fn a_re_invite_unlocks() {
    let log = assert_succeeds(include_str!("unlock.xml"), 1);
    assert!(log.ends_with(": unlocked\n"), "{log}");
}

#[test]
fn no_acceptable_floor_gets_488() {
    assert_succeeds(include_str!("not_acceptable.xml"), 1);
}

#[test]
fn options_gets_the_capabilities() {
    assert_succeeds(include_str!("options.xml"), 1);
}

#[test]
fn malformed_bodies_are_survived() {
    let log = assert_succeeds(include_str!("malformed.xml"), 1);
    assert!(log.contains("no SDP") && log.contains("error[bad-port]"), "{log}");
}

#[test]
fn a_thousand_calls_succeed() {
    assert_succeeds(include_str!("lowered_priority.xml"), 1000);
}

#[test]
fn a_call_fails_if_the_answer_lacks_the_expected_line() {
    let asks_for_less = include_str!("lowered_priority.xml").replace("priority=3", "priority=1");
    let server = Server::start();
    assert_eq!(server.call(&asks_for_less, 1), Calls { successful: 0, failed: 1 });
    assert!(server.file("sipp.log").contains("Failed regexp match"));
}
