//! Reads, answers and checks push-to-talk floor control (OMA PoC TBCP and MBCP) in SDP.
//!
//! A floor section settles who may talk, at what priority, and whether requests queue. This
//! crate negotiates those sections and leaves SIP, codecs and sockets to its host.
//!
//! # Answering
//!
//! ```
//! use mbcp::{Policy, Priority, Sdp};
//!
//! let offer = Sdp::parse(
//!     "v=0\nc=IN IP4 192.0.2.1\nm=audio 3456 RTP/AVP 0\n\
//!      m=application 2000 udp TBCP\na=fmtp:TBCP queuing=1; tb_priority=3\n",
//! )?;
//! let policy = Policy::server().queuing(true).max_priority(Priority::HIGH);
//! let answer = policy.answer(&offer);
//!
//! // The host answers the media, and the floors are written into that.
//! let body = answer.write_into("v=0\nm=audio 4000 RTP/AVP 0\n", [5000])?;
//! assert!(body.ends_with(b"a=fmtp:TBCP queuing=1; tb_priority=2\n"));
//!
//! let floor = &answer.floors()[0];
//! assert_eq!(floor.agreed().unwrap().priority(), Priority::HIGH);
//! assert_eq!(floor.peer().unwrap().to_string(), "192.0.2.1:2000");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Offering
//!
//! ```
//! use mbcp::{FloorSection, Fmtp, Format, Role, Sdp};
//!
//! let fmtp = Fmtp::offer(Format::Tbcp, Role::Client).queuing(true).granted(true).build()?;
//! let offer = FloorSection::new(2000, fmtp).write_into("v=0\nm=audio 3456 RTP/AVP 0\n")?;
//!
//! let response = "v=0\nm=audio 4000 RTP/AVP 0\n\
//!     m=application 5000 udp TBCP\na=fmtp:TBCP tb_granted=1\n";
//! let outcome = Sdp::parse(&offer)?.check_answer(&Sdp::parse(response)?, Role::Client);
//! outcome.validate()?;
//!
//! let agreed = outcome.floors()[0].agreed().unwrap();
//! assert!(agreed.granted() && !agreed.queuing());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | Read a body and its faults | [`Sdp::parse`], [`Diagnostics`] |
//! | Learn why a parameter ended as it did | [`FloorOutcome::decisions`] |
//! | Give each floor its own policy | [`Answer::per_floor`] |
//! | Work on one fmtp line | [`Fmtp`], [`Policy::answer_fmtp`] |
//! | Pass an offer on to another server | [`Policy::forward`] |
//! | See what a later offer changed | [`Agreed::changes_since`] |
//! | Fill a 200 to OPTIONS, or a 488 | [`Policy::capabilities`], [`Agreed::in_use`] |
//! | Read and write floor-control packets | [`wire`] |
//! | Negotiate 3GPP MCPTT and MCVideo | [`mcptt`] |
//! | Test a PoC server or client | The feature and module `testing` |
//! | Judge the calls in a capture or a SIP log | The feature and module `trace` |
//! | Keep media in webrtc-sdp's types | The feature `webrtc-sdp` and the module `webrtc` |
//! | Store policies and agreed values | The feature `serde` |
//!
//! The rules rest on drafts of the OMA PoC Control Plane, clauses E.3.1 and E.3.1A. The
//! package's `docs/rules.md` gives them in full, and marks what those drafts leave open.
#![forbid(unsafe_code)]

mod control;
mod diagnostic;
mod error;
mod limits;
pub mod mcptt;
mod poc;
mod rtcp;
mod sdp;
#[cfg(feature = "serde")]
mod stored;
#[cfg(feature = "testing")]
pub mod testing;
#[cfg(feature = "trace")]
pub mod trace;
#[cfg(feature = "webrtc-sdp")]
pub mod webrtc;

pub use control::call::change::FloorChange;
pub use control::call::error::SessionError;
pub use control::call::live_floor::LiveFloor;
pub use control::name::UnknownName;
pub use control::reason::Reason;
pub use control::rejection::Rejection;
pub use control::role::Role;
pub use control::unknown::UnknownParam;
pub use diagnostic::{Code, Diagnostic, Diagnostics, Excerpt, Faults, Severity};
pub use error::{ParseError, WriteError};
pub use poc::error::BuildError;
pub use poc::floor::floor_section::FloorSection;
pub use poc::floor::sdp::Sdp;
pub use poc::floor::view::Floor;
pub use poc::fmtp::builder::FmtpBuilder;
pub use poc::fmtp::format::Format;
pub use poc::fmtp::list::Fmtp;
pub use poc::fmtp::priority::Priority;
pub use poc::fmtp::table::Param;
pub use poc::fmtp::value::{Compfactor, Scheme, Value};
pub use poc::negotiate::agreed::Agreed;
pub use poc::negotiate::answer::Answer;
pub use poc::negotiate::change::Change;
pub use poc::negotiate::check::Outcome;
pub use poc::negotiate::decision::Decision;
pub use poc::negotiate::floor_outcome::FloorOutcome;
pub use poc::negotiate::fmtp_answer::FmtpAnswer;
pub use poc::negotiate::forward::Forwarding;
pub use poc::negotiate::forwarded_floor::ForwardedFloor;
pub use poc::negotiate::policy::Policy;
pub use poc::session::endpoint::{Reply, Session};
pub use poc::session::forwarder::Forwarder;
pub use poc::session::wishes::Wishes;
pub use poc::wire;
pub use sdp::address::{Endpoint, Host};
pub use sdp::binding::Binding;
pub use sdp::direction::Direction;
pub use sdp::section::Section;
#[cfg(feature = "serde")]
pub use stored::policy_file::PolicyFile;

/// Runs the code in the manual as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/diagnostics.md")]
    struct Diagnostics;
    #[doc = include_str!("../docs/packets.md")]
    struct Packets;
    #[doc = include_str!("../docs/sessions.md")]
    struct Sessions;
    #[cfg(feature = "webrtc-sdp")]
    #[doc = include_str!("../docs/stacks.md")]
    struct Stacks;
    #[cfg(feature = "serde")]
    #[doc = include_str!("../docs/stored-forms.md")]
    struct StoredForms;
    #[cfg(feature = "testing")]
    #[doc = include_str!("../docs/testing.md")]
    struct Testing;
}
