//! The offers and answers of one dialog.

use std::{fmt::Display, net::IpAddr};

use mbcp::{FloorSection, Fmtp, Format, Policy, Priority, Role, SessionError, Wishes, mcptt};
use rsipstack::sip::{HeadersExt, Request};

use crate::{media, multipart::sdp_of};

const FLOOR_PORT: u16 = 20000;

pub struct Call {
    name: String,
    address: IpAddr,
    /// What we offer to an INVITE without an offer.
    media: String,
    session: Session,
}

#[derive(Clone)]
enum Session {
    Poc(mbcp::Session),
    Mcptt(mcptt::Session),
}

/// Runs the same code on either kind of session, since they have the same methods.
macro_rules! either {
    ($session:expr, |$it:ident| $code:expr) => {
        match $session {
            Session::Poc($it) => $code,
            Session::Mcptt($it) => $code,
        }
    };
}

impl Call {
    pub fn new(invite: &Request, address: IpAddr) -> Self {
        let has_channel = |sdp| mcptt::Sdp::parse(sdp).is_ok_and(|it| !it.channels().is_empty());
        let session = if sdp_of(invite).is_some_and(has_channel) {
            let policy = mcptt::Policy::permissive(Role::Server);
            let users_priority = mcptt::Priority::from_level(10).expect("not 0");
            Session::Mcptt(mcptt::Session::new(policy.max_priority(users_priority)))
        } else {
            Session::Poc(mbcp::Session::new(poc_policy()))
        };
        let name = invite.header_value("Call-ID").unwrap_or_default().escape_debug().to_string();
        Self { name, address, media: media::first_offer(address, media::PORT), session }
    }

    /// The status and the body of the response.
    pub fn invite(&mut self, invite: &Request) -> (u16, Option<Vec<u8>>) {
        let body = match sdp_of(invite) {
            Some(offer) => self.answer(offer),
            None if invite.body.is_empty() => self.offer().map(Some),
            None => return (415, None),
        };
        match body.inspect_err(|error| log(&self.name, [error])).map_err(|error| error.status()) {
            Ok(Some(body)) => (200, Some(body)),
            Ok(None) | Err(488) => (488, either!(&self.session, |it| it.in_use().ok())),
            Err(status) => (status, None),
        }
    }

    /// Takes the answer, if the ACK owes one, and says whether a call is left.
    pub fn survives_ack(&mut self, ack: &Request) -> bool {
        let answer = sdp_of(ack).unwrap_or_default();
        let taken = either!(&mut self.session, |it| it.take_answer(answer).map(drop));
        matches!(taken, Ok(()) | Err(SessionError::NoOffer)) && !self.session.lacks_its_floor()
    }

    /// `None` for a call that the rules allow and this server has no use for.
    fn answer(&mut self, offer: &str) -> Result<Option<Vec<u8>>, SessionError> {
        let (media, mut next) = (media::answer(offer, self.address), self.session.clone());
        let body = either!(&mut next, |session| {
            let reply = session.answer(offer, &media, (FLOOR_PORT..).step_by(2))?;
            log(&self.name, reply.diagnostics());
            log(&self.name, reply.changes());
            reply.into_body()
        });
        if next.lacks_its_floor() || !media.contains("i=speech") {
            return Ok(None);
        }
        (self.session, self.media) = (next, media::off_hold(&media));
        Ok(Some(body))
    }

    fn offer(&mut self) -> Result<Vec<u8>, SessionError> {
        let fmtp = Fmtp::offer(Format::Tbcp, Role::Server).queuing(true).build().expect("valid");
        match &mut self.session {
            Session::Poc(it) if it.floors().is_empty() => {
                it.offer(&self.media, FloorSection::new(FLOOR_PORT, fmtp))
            }
            Session::Poc(it) => it.offer(&self.media, Wishes::new()),
            Session::Mcptt(it) => it.offer(&self.media, mcptt::Wishes::new()),
        }
    }
}

impl Session {
    /// A private MCPTT call needs none.
    fn lacks_its_floor(&self) -> bool {
        matches!(self, Self::Poc(session) if session.floors().is_empty())
    }
}

pub fn capabilities(address: IpAddr) -> Option<Vec<u8>> {
    poc_policy().capabilities()?.write_into(media::first_offer(address, 0)).ok()
}

fn poc_policy() -> Policy {
    let policy = Policy::poc1(Role::Server).max_priority(Priority::HIGH);
    policy.formats([Format::Tbcp, Format::Mbcp]).multimedia(true)
}

fn log(call: &str, lines: impl IntoIterator<Item: Display>) {
    lines.into_iter().for_each(|line| eprintln!("{call}: {line}"));
}
