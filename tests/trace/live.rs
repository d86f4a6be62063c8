//! From a pipe, each exchange is printed as it ends.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::traffic::capture::pcap;
use crate::traffic::sip::log;
use crate::{over_udp, setup};

#[test]
fn an_exchange_is_printed_while_the_pipe_is_still_open() {
    let files = [pcap(&over_udp(&setup("a"))), log(&setup("a")).into_bytes()];
    for (file, options) in files.iter().flat_map(|file| [(file, &[][..]), (file, &["--json"])]) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mbcp"));
        command.arg("trace").args(options).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.as_ref().unwrap().write_all(file).unwrap();

        let (sender, printed) = mpsc::channel();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        thread::spawn(move || sender.send(lines.any(|line| line.unwrap().contains("lowered"))));
        // The wait only keeps a failure from hanging.
        let is_printed = printed.recv_timeout(Duration::from_secs(60));
        child.wait().unwrap();
        assert_eq!(is_printed, Ok(true), "{options:?}");
    }
}
