//! A program that knows only PoC sees nothing of MCPTT.

use mbcp::wire::{self, DecodeErrorKind};
use mbcp::{Format, Policy, Role, Sdp, mcptt};

use crate::hosts::{AUDIO, CLIENT, SERVER, media, text};
use crate::support::{channel, datagram};

#[test]
fn a_channel_is_foreign_media_and_passes_through_byte_for_byte() {
    let faulty = "m=application  7 UDP mcptt\r\na=fmtp:mcptt mc_queing ;mc_priority=999 \r\n";
    let offer = media(CLIENT, &[AUDIO, faulty, &channel(2000, "MBCP")]);
    let offer = Sdp::parse(&offer).unwrap();
    assert_eq!((offer.floors().len(), offer.sections()[1].is_floor()), (1, false));
    assert!(offer.diagnostics().is_empty());

    let answer = Policy::permissive(Role::Server).answer(&offer);
    let body = text(answer.write_into(media(SERVER, &[AUDIO, faulty]), [5000]).unwrap());
    assert_eq!(body, media(SERVER, &[AUDIO, faulty, &channel(5000, "MBCP")]));
}

#[test]
fn mcptt_is_no_format_of_poc() {
    assert!("MCPTT".parse::<Format>().is_err());
    assert!(Sdp::parse("a=fmtp:MCPTT mc_queueing").is_err());
}

#[test]
fn an_mcpt_packet_is_no_floor_packet() {
    let request = datagram(0, &[]);
    assert!(mcptt::wire::decode(&request).all(|packet| packet.is_ok()));
    let kinds: Vec<_> = wire::decode(&request).map(|it| it.unwrap_err().kind()).collect();
    assert_eq!(kinds, [DecodeErrorKind::NoFloorPacket]);
}

#[test]
fn a_floor_is_foreign_media_to_mcptt_too() {
    let offer = media(CLIENT, &[AUDIO, &channel(2000, "TBCP queuing=9")]);
    let offer = mcptt::Sdp::parse(&offer).unwrap();
    assert!(offer.channels().is_empty() && offer.diagnostics().is_empty());
}
