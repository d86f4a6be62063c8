//! The floors of one SIP dialog.

use std::mem::MaybeUninit;

use mbcp::{FloorSection, LiveFloor, ParseError, Wishes, mcptt};
use serde::{Deserialize, Serialize};

use crate::border::{Text, array, freeing, given, making};
use crate::floor::{Agreed, Owned};
use crate::policy::Policy;
use crate::protocol::{Protocol, protocol_from};
use crate::reply::Reply;
use crate::status::{Failure, Status, guarded};

/// The floors of one SIP dialog, from its first offer to its last. A call that fails leaves what
/// is agreed as it was.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Session {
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

impl Session {
    fn reply(&self, body: Vec<u8>) -> Reply {
        fn owned<'a, A>(floor: &'a LiveFloor<A>) -> Owned
        where
            &'a A: Into<Agreed>,
        {
            Owned::new(floor.index(), floor.agreed(), floor.peer(), floor.direction())
        }
        let floors = match self {
            Self::Poc(it) => it.floors().iter().map(owned).collect(),
            Self::Mcptt(it) => it.channels().iter().map(owned).collect(),
        };
        Reply::new(body, floors)
    }

    fn offer(&mut self, media: &[u8], fmtp: &str, port: u16) -> Result<Vec<u8>, Failure> {
        let bad = |why: ParseError| Status::MbcpBadText.because(format_args!("`fmtp`: {why}"));
        macro_rules! wishes {
            ($wishes:ty, $section:ty) => {
                match (fmtp, port) {
                    ("", 0) => <$wishes>::new(),
                    (_, 0) => <$wishes>::new().fmtp(fmtp.parse().map_err(bad)?),
                    _ => <$section>::new(port, fmtp.parse().map_err(bad)?).into(),
                }
            };
        }
        Ok(match self {
            Self::Poc(it) => it.offer(media, wishes!(Wishes, FloorSection))?,
            Self::Mcptt(it) => it.offer(media, wishes!(mcptt::Wishes, mcptt::ChannelSection))?,
        })
    }
}

/// Starts a session in the policy's role. `protocol` is an mbcp_protocol; a policy without the
/// table `[mcptt]` accepts no channel. Free `*out` with mbcp_session_free.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_new(
    policy: Option<&Policy>,
    protocol: u32,
    out: Option<&mut MaybeUninit<*mut Session>>,
) -> Status {
    making(out, || {
        let Policy(file) = given(policy, "policy")?;
        let no_channel = || mcptt::Policy::permissive(file.poc().role()).formats([]);
        Ok(match protocol_from(protocol)? {
            Protocol::MbcpPoc => Session::Poc(mbcp::Session::new(file.poc().clone())),
            Protocol::MbcpMcptt => Session::Mcptt(mcptt::Session::new(
                file.mcptt().cloned().unwrap_or_else(no_channel),
            )),
        })
    })
}

/// Answers the peer's offer, be it the first, a later one or a refresh. `media` is your own answer,
/// with an `o=` line: the offer's media sections alone, or all sections. A floor that stands keeps
/// its port, and a new one takes the next of `ports`. The reply has the whole answer and the
/// offer's faults. Free `*out` with mbcp_reply_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mbcp_session_answer(
    session: Option<&mut Session>,
    offer: Text,
    media: Text,
    ports: *const u16,
    port_count: usize,
    out: Option<&mut MaybeUninit<*mut Reply>>,
) -> Status {
    making(out, || {
        let (session, offer) = (given(session, "session")?, offer.bytes("offer")?);
        // SAFETY: the caller vouches for the array.
        let ports = unsafe { array(ports, port_count, "ports") }?.iter().copied();
        let (faults, body) = either!(&mut *session, |it| {
            let reply = it.answer(offer, media.bytes("media")?, ports)?;
            (reply.diagnostics().clone(), reply.into_body())
        });
        Ok(session.reply(body).with_faults(&faults, true))
    })
}

/// Makes an offer, which is the reply's body. `media` is your own offer, with an `o=` line.
///
/// With a `port`, it adds a floor whose format and parameters are `fmtp`, such as `TBCP queuing=1`.
/// With port 0, the floors that stand are offered with `fmtp`, or as they stand if that is empty.
/// Free `*out` with mbcp_reply_free.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_offer(
    session: Option<&mut Session>,
    media: Text,
    fmtp: Text,
    port: u16,
    out: Option<&mut MaybeUninit<*mut Reply>>,
) -> Status {
    making(out, || {
        let session = given(session, "session")?;
        let body = session.offer(media.bytes("media")?, fmtp.utf8("fmtp")?, port)?;
        Ok(session.reply(body))
    })
}

/// Takes the answer to our offer. The reply has its faults. One that cannot be taken ends the offer
/// all the same. Free `*out` with mbcp_reply_free.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_take_answer(
    session: Option<&mut Session>,
    answer: Text,
    out: Option<&mut MaybeUninit<*mut Reply>>,
) -> Status {
    making(out, || {
        let (session, answer) = (given(session, "session")?, answer.bytes("answer")?);
        let faults = either!(&mut *session, |it| it.take_answer(answer)?.diagnostics().clone());
        Ok(session.reply(answer.to_vec()).with_faults(&faults, false))
    })
}

/// Drops our open offer, if there is one, as when its request has failed.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_abandon_offer(session: Option<&mut Session>) -> Status {
    guarded(|| {
        either!(given(session, "session")?, |it| _ = it.abandon_offer());
        Ok(())
    })
}

/// The floors in use, and SDP that describes them for a 488. Before the first answer there are
/// none, and the body is empty. Free `*out` with mbcp_reply_free.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_in_use(
    session: Option<&Session>,
    out: Option<&mut MaybeUninit<*mut Reply>>,
) -> Status {
    making(out, || {
        let session = given(session, "session")?;
        match either!(session, |it| it.in_use()) {
            Err(mbcp::SessionError::NothingAgreed) => Ok(session.reply(Vec::new())),
            body => Ok(session.reply(body?)),
        }
    })
}

/// Stores the session with its policy and any open offer. The reply's body is JSON, which later
/// versions will restore too. Free `*out` with mbcp_reply_free.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_store(
    session: Option<&Session>,
    out: Option<&mut MaybeUninit<*mut Reply>>,
) -> Status {
    making(out, || {
        let session = given(session, "session")?;
        let json = serde_json::to_vec(session).map_err(|why| Status::MbcpPanic.because(why))?;
        Ok(session.reply(json))
    })
}

/// Restores what mbcp_session_store gave. Free `*out` with mbcp_session_free.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_restore(
    stored: Text,
    out: Option<&mut MaybeUninit<*mut Session>>,
) -> Status {
    making(out, || {
        serde_json::from_str(stored.utf8("stored")?).map_err(|why| Status::MbcpBadText.because(why))
    })
}

/// Frees a session, or does nothing with NULL. Its replies stay.
#[unsafe(no_mangle)]
pub extern "C" fn mbcp_session_free(session: Option<Box<Session>>) -> Status {
    freeing(session)
}
