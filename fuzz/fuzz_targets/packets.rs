//! Decodes a datagram. Whatever can be encoded again must decode to the same packet.
#![no_main]

use libfuzzer_sys::fuzz_target;
use mbcp::wire;

fuzz_target!(|datagram: &[u8]| {
    for result in wire::decode(datagram) {
        let packet = match result {
            Ok(packet) => packet,
            Err(error) => {
                assert!(error.offset() <= datagram.len());
                continue;
            }
        };
        packet.skipped().for_each(|error| assert!(error.offset() <= datagram.len()));
        let mut buffer = vec![0; 2 * datagram.len() + 16];
        if let Ok(length) = packet.encode(&mut buffer) {
            assert_eq!(wire::decode(&buffer[..length]).collect::<Vec<_>>(), [Ok(packet)]);
        }
    }
});
