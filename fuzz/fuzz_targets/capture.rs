//! Reads a pcap or pcapng file.
#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|file: &[u8]| {
    for body in mbcp_fuzz::read(file) {
        assert!(body.line() >= 1 && !body.as_bytes().is_empty());
    }
});
