//! `mbcp decode`.

use serde_json::json;

use crate::snapshot::assert_snapshot;
use crate::traffic::run::Run;

const IDLE: &str = "85cc0002aabbccdd506f4331";

/// Rows of the vectors that between them show every message, field and fault.
const SHOWN: &str = "request_prio_ts request_unknown_first granted_t2_pcount_alert granted_zero \
    granted_max taken_ack_cname_name taken_privacy_anon deny_phrase deny_unknown_code release_seq \
    release_ignore idle revoke_2_retry revoke_4 ack_taken ack_connect_1 qs_request \
    qs_response_pos258 qs_response_unknown qs_response_notqueued_v2 disconnect_reason \
    connect_dispatch connect_utf8 connect_bit_f_two connect_restrict107 connect_restrict108 \
    unknown_subtype_body bad_priority_len1 bad_length_too_long bad_cname_overrun \
    bad_release_no_body bad_name_case bad_p_bit";

fn decode(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    Run::new(&[&["decode"], arguments].concat(), &[("stdin", input.as_ref())])
}

fn vector(id: &str) -> &'static str {
    let mut rows = include_str!("../data/wire-vectors.tsv").lines().map(|row| row.split('\t'));
    rows.find_map(|mut cells| (cells.next() == Some(id)).then(|| cells.nth(1))).flatten().expect(id)
}

fn pasted(subtype: u8, body: &str) -> String {
    crate::datagram(subtype, body).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn every_message_field_and_fault_is_shown() {
    let lines = SHOWN.split(' ').map(vector).collect::<Vec<_>>().join("\n");
    let (text, json) = (decode(&[], &lines), decode(&["--json"], &lines));
    assert_eq!((text.status, json.status), (1, 1));
    assert!(text.stdout.lines().all(|line| line.chars().count() <= 80));
    assert_snapshot("decode_text", &text.stdout);
    assert_snapshot("decode_json", &json.stdout);
}

#[test]
fn each_argument_is_a_datagram_and_each_packet_an_object() {
    let run =
        decode(&["--json", vector("two_granted_then_idle"), "0x85:CC 00 02 aabbccdd506F4331"], "");
    let found: Vec<_> =
        run.records().iter().map(|it| json!([it["argument"], it["subtype"]])).collect();
    assert_eq!((run.status, json!(found)), (0, json!([[1, 1], [1, 5], [2, 5]])));
}

#[test]
fn standard_input_may_be_utf16_with_blank_lines() {
    let input: Vec<_> = format!("\u{feff}{IDLE}\r\n \r\n{IDLE}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let run = decode(&["--json"], input);
    let lines: Vec<_> = run.records().iter().map(|object| object["line"].clone()).collect();
    assert_eq!((run.status, json!(lines)), (0, json!([1, 3])));
}

#[test]
fn what_is_not_hex_is_refused_by_its_place_and_costs_no_other_line() {
    let run = decode(&["--json"], format!("85c\u{1b}\n{}\n{IDLE}", vector("bad_p_bit")));
    assert_eq!(run.stderr, "error: line 1: column 4: '\\u{1b}' is not a hex digit\n");
    assert_eq!((run.status, run.records().len()), (2, 2));

    let run = decode(&[], "\n");
    assert_eq!((run.status, &*run.stderr), (2, "error: standard input: there are no hex digits\n"));
}

#[test]
fn forgotten_quotes_get_a_hint() {
    let run = decode(&["85cc0002", "aabbccdd", "506f4331"], "");
    let hint = "note: each argument is a whole datagram, so put quotes around hex with blanks\n";
    assert_eq!((run.status, &*run.stderr), (1, hint));
    assert_eq!(decode(&[IDLE, IDLE], "").stderr, "");
}

#[test]
fn the_march_numbering_is_an_option() {
    let run = decode(&["--json", "--march-2007", vector("connect_restrict108")], "");
    assert_eq!(run.records()[0]["restrict"], 1);
}

#[test]
fn text_from_a_packet_cannot_steer_the_terminal() {
    let deny = pasted(3, "01 06 1b5b324a0aeb");
    assert!(decode(&[&deny], "").stdout.ends_with("  phrase  \\u{1b}[2J\\n\\xeb\n"));
    assert_eq!(decode(&["--json", &deny], "").records()[0]["phrase"], "\u{1b}[2J\n\\xeb");
}

#[test]
fn the_longest_text_fits_the_terminal_whole() {
    let out = decode(&[&pasted(11, &format!("6dff {} 000000", "7a".repeat(255)))], "").stdout;
    assert!(out.lines().all(|line| line.len() <= 80), "{out}");
    assert_eq!(out.matches('z').count(), 255);
}

#[test]
fn repeated_fields_and_data_of_no_known_meaning_are_listed() {
    let request = pasted(0, "66020001 66020003");
    let run = decode(&["--json", &request, &pasted(6, "00090007"), &pasted(7, "58050000")], "");
    let [request, revoke, ack] = &run.records()[..] else { panic!("{}", run.stdout) };
    assert_eq!(request["priority"], 1);
    assert_eq!(request["repeated_fields"], json!([{ "priority": 3 }]));
    assert_eq!(revoke["after_reason"], "0007");
    assert_eq!(ack["reason"], 5);
}
