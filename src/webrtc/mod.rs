//! A bridge for stacks that keep their media in [`webrtc_sdp`] (feature `webrtc-sdp`).
//!
//! That crate cannot read a body with floor parameters, and damages AMR parameters when it
//! prints. [`Media`] reads the rest of an offer into its types and prints the host's answer,
//! ready for [`Answer::write_into`](crate::Answer::write_into). [`print()`] does the same for
//! the host's own offer.
//!
//! ```
//! use mbcp::webrtc::Media;
//! use mbcp::{Policy, Sdp};
//!
//! let offer = Sdp::parse(
//!     "v=0\no=- 1 1 IN IP4 192.0.2.1\ns=-\nc=IN IP4 192.0.2.1\nt=0 0\n\
//!      m=application 2000 udp TBCP\na=fmtp:TBCP queuing=1\nm=audio 3456 RTP/AVP 0\n",
//! )?;
//! let media = Media::read(&offer)?;
//! assert_eq!(media.positions(), [1]);
//!
//! // The host's own negotiation goes here.
//! let mut local = media.session().clone();
//! local.media[0].set_port(4000);
//!
//! let body = Policy::server().answer(&offer).write_into(media.print_answer(&local)?, [5000])?;
//! assert!(body.ends_with(b"a=fmtp:TBCP queuing=0\r\nm=audio 4000 RTP/AVP 0\r\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod line;
mod media;
mod print;
mod read;

pub use media::Media;
pub use print::{PrintError, print};
