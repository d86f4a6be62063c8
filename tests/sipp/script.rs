//! `examples/sipp_answer.sh`.

use std::io::Write;
use std::net::UdpSocket;
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::server::turn;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/sipp_answer.sh");

/// The report of a strict run on the server at `address`.
pub fn conformance(address: &str, formats: &str) -> Value {
    let _turn = turn();
    let run = Command::new(env!("CARGO_BIN_EXE_mbcp"))
        .args(["conformance", "--strict", "--json", "--format", formats, "--", SCRIPT, address])
        .output()
        .unwrap();
    serde_json::from_slice(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"))
}

/// Runs the script against a socket that meets the INVITE with these statuses, the last with
/// `answer`. Returns the requests that came, too.
fn call(offer: &str, statuses: &[&str], answer: &str) -> (Output, Vec<String>) {
    let _turn = turn();
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(Duration::from_millis(20))).unwrap();
    let address = socket.local_addr().unwrap().to_string();
    let mut script = Command::new(SCRIPT);
    script.arg(&address).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut script = script.spawn().unwrap();
    script.stdin.take().unwrap().write_all(offer.as_bytes()).unwrap();

    let (mut requests, mut buffer) = (Vec::new(), [0; 4096]);
    loop {
        let has_ended = script.try_wait().unwrap().is_some();
        let (length, from) = match socket.recv_from(&mut buffer) {
            Ok(received) => received,
            Err(_) if has_ended => return (script.wait_with_output().unwrap(), requests),
            Err(_) => continue,
        };
        let request = String::from_utf8(buffer[..length].to_vec()).unwrap();
        let send = |status, body| {
            socket.send_to(response(&request, status, &address, body).as_bytes(), from).unwrap()
        };
        if request.starts_with("INVITE") {
            let (last, provisional) = statuses.split_last().unwrap();
            provisional.iter().for_each(|status| _ = send(status, ""));
            send(last, answer);
        } else if request.starts_with("BYE") {
            send("200 OK", "");
        }
        requests.push(request);
        requests.dedup();
    }
}

fn response(request: &str, status: &str, address: &str, body: &str) -> String {
    let is_copied =
        |line: &&str| ["Via", "From", "Call-ID", "CSeq"].iter().any(|it| line.starts_with(it));
    let copied: String = request.split_inclusive('\n').filter(is_copied).collect();
    format!(
        "SIP/2.0 {status}\r\n{copied}To: <sip:group@127.0.0.1>;tag=7\r\n\
         Contact: <sip:focus@{address}>\r\nRecord-Route: <sip:proxy@{address};lr>\r\n\
         Content-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

#[test]
fn both_bodies_pass_byte_for_byte_and_the_call_is_ended_along_its_route() {
    let odd = "v=0\n  i=[local_ip] ]]> $HOME `id` %s\r\n\r\nm=application  9 UDP tbcp";
    for body in [odd.to_owned(), format!("{odd}\r\n")] {
        let statuses = ["100 Trying", "183 Session Progress", "180 Ringing", "200 OK"];
        let (output, requests) = call(&body, &statuses, &body);
        let (head, offer) = requests[0].split_once("\r\n\r\n").unwrap();
        assert_eq!(offer, body);
        assert!(head.ends_with(&format!(" {}", body.len())), "{head}");
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(printed.strip_suffix('\n'), Some(body.strip_suffix('\n').unwrap_or(&body)));
        assert!(output.status.success());

        let bye = requests.last().unwrap();
        assert!(bye.starts_with("BYE sip:focus@") && bye.contains("\nRoute: <sip:proxy@"), "{bye}");
    }
}

#[test]
fn a_488_is_a_refusal_and_is_acknowledged() {
    let (output, requests) = call("v=0\r\n", &["488 Not Acceptable Here"], "v=0\r\n");
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(requests[1].starts_with("ACK") && requests[1].contains(";tag=7"), "{requests:?}");
}

#[test]
fn another_failure_is_named() {
    let (output, _) = call("v=0\r\n", &["100 Trying", "404 Not Found"], "");
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(said.trim_end().ends_with(": SIP/2.0 404 Not Found"), "{said}");
}
