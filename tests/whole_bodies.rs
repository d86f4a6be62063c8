//! sdp-types finds the same sections as we do in the bodies of the optional features.
//!
//! `negotiation/properties.rs` shows the same for answers, forwarded offers and added floors.
#![cfg(feature = "testing")]

use mbcp::testing::{Peer, conformance};
use mbcp::{Fmtp, Policy, Role, Sdp};

#[track_caller]
fn assert_same_sections(body: &[u8]) {
    let shown = String::from_utf8_lossy(body);
    let theirs = sdp_types::Session::parse(body).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    let ours = Sdp::parse(body).unwrap();
    assert_eq!(ours.sections().len(), theirs.medias.len(), "{shown}");
    for (section, media) in ours.sections().iter().zip(&theirs.medias) {
        let label = values(media, "label").next();
        let expected = (media.media.as_str(), media.port == 0, label);
        assert_eq!(
            (&*section.media(), section.is_rejected(), section.label()),
            expected,
            "{shown}"
        );
        assert!(theirs.connection.is_some() || !media.connections.is_empty(), "{shown}");
    }
    for floor in ours.floors() {
        let media = &theirs.medias[floor.index()];
        let formats: Vec<_> = floor.formats().iter().map(|it| it.format().to_string()).collect();
        assert_eq!((floor.port(), &formats.join(" ")), (Some(media.port), &media.fmt), "{shown}");
        if ours.diagnostics().is_empty() {
            let fmtps: Vec<Fmtp> = values(media, "fmtp").map(|it| it.parse().unwrap()).collect();
            let written = floor.formats().iter().filter(|it| !it.is_empty());
            assert!(written.clone().all(|it| fmtps.contains(it)), "{shown}");
            assert_eq!(written.count(), fmtps.len(), "{shown}");
        }
    }
}

fn values<'m>(media: &'m sdp_types::Media, name: &str) -> impl Iterator<Item = &'m str> {
    media
        .attributes
        .iter()
        .filter(move |it| it.attribute == name)
        .flat_map(|it| it.value.as_deref())
}

fn policies() -> impl Iterator<Item = Policy> {
    [Role::Server, Role::Client]
        .into_iter()
        .flat_map(|it| [Policy::permissive(it), Policy::poc1(it)])
}

/// A run starts with the three ready offers.
#[test]
fn the_offers_of_a_conformance_run_and_the_peers_answers() {
    for policy in policies() {
        let peer = Peer::new(policy.clone());
        let report = conformance(policy.role(), |offer| peer.answer(offer).ok());
        report.assert_passed();
        for trial in report.trials() {
            // These two are not strict SDP, on purpose.
            if !matches!(trial.name(), "loose-text" | "faulty-port") {
                assert_same_sections(trial.offer().as_bytes());
            }
            trial.answer().into_iter().for_each(assert_same_sections);
        }
    }
}

#[cfg(feature = "webrtc-sdp")]
mod through_webrtc_sdp {
    use mbcp::webrtc::{Media, print};
    use mbcp::{FloorSection, Format};

    use super::*;

    fn answer(policy: &Policy, offer: &[u8]) -> Vec<u8> {
        let offer = Sdp::parse(offer).unwrap();
        let media = Media::read(&offer).unwrap();
        let local = media.print_answer(media.session()).unwrap();
        policy.answer(&offer).write_into(local, 2000..).unwrap()
    }

    #[test]
    fn answers_which_also_pass_a_conformance_run() {
        for policy in policies() {
            let report = conformance(policy.role(), |offer| Some(answer(&policy, offer)));
            report.assert_passed();
            report.trials().iter().for_each(|trial| assert_same_sections(trial.answer().unwrap()));
        }
    }

    #[test]
    fn answers_with_sections_that_it_cannot_hold() {
        let unheld = "m=message 9 TCP/MSRP *\r\nm=video x RTP/AVP 98\r\nm=audio\r\n";
        let offer = mbcp::testing::multimedia_offer(Role::Client) + unheld;
        policies().for_each(|policy| assert_same_sections(&answer(&policy, offer.as_bytes())));
    }

    #[test]
    fn an_offer_with_added_floors() {
        let offer = mbcp::testing::multimedia_offer(Role::Client);
        let media = Media::read(&Sdp::parse(&offer).unwrap()).unwrap();
        let mut body = print(media.session()).unwrap().into_bytes();
        for id in 0..2 {
            let fmtp = Fmtp::offer(Format::Mbcp, Role::Client).queuing(true).build().unwrap();
            body =
                FloorSection::new(2000 + id, fmtp).bind(id, [id.into()]).write_into(body).unwrap();
        }
        assert_eq!(Sdp::parse(&body).unwrap().floors().len(), 2);
        assert_same_sections(&body);
    }
}
