//! The one table of parameters. Answers follow its order, so a flag precedes what needs it.

use std::fmt;

use super::Format::Mbcp;
use super::row::Row;
use super::row::Rule::{AllOrNothing, Lower, LowerUnderMbcp, OfferOnly, Propose, ServerDecides};
use super::row::Scope::{ClientDefined, ClientOnly};
use super::{Compfactor, Fmtp, FmtpBuilder, Priority, Scheme, Spelling, Typed};
use Param::{Multimedia, Queuing};

/// Gives each row a `Param` variant, a typed getter on `Fmtp` and a setter on `FmtpBuilder`.
macro_rules! parameters {
    ($($(#[$doc:meta])+ $variant:ident, $key:ident: $type:ty = $row:expr;)+) => {
        /// A floor-control parameter, whichever way a format spells it.
        ///
        /// It displays as its key: the name without `tb_` or `mb_`, which the methods, the
        /// JSON and the policy file use too.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
        #[non_exhaustive]
        pub enum Param {
            $($(#[$doc])+ $variant,)+
        }

        impl Param {
            pub(crate) const COUNT: usize = [$(Self::$variant),+].len();
            pub(crate) const ALL: [Self; Self::COUNT] = [$(Self::$variant),+];

            /// With each row spelled out, the compiler compares against constants.
            #[inline(always)]
            pub(super) fn named_exactly(name: &[u8]) -> Option<(Self, Spelling)> {
                $(if let Some(spelling) = const { $row }.spelling_of(name) {
                    return Some((Self::$variant, spelling));
                })+
                None
            }
        }

        static TABLE: [Row; Param::COUNT] =
            [$(Row { key: stringify!($key), kind: <$type>::KIND, ..$row }),+];

        /// Each getter gives the value as written: `None` where it is absent or bad.
        impl Fmtp {
            $($(#[$doc])+
            pub fn $key(&self) -> Option<$type> {
                self.get(Param::$variant).and_then(Typed::from_value)
            })+
        }

        impl FmtpBuilder {
            $($(#[$doc])+
            pub fn $key(self, value: $type) -> Self {
                self.with(Param::$variant, value.into_value())
            })+
        }
    };
}

parameters! {
    /// Whether the PoC 2 multimedia extensions are used.
    Multimedia, multimedia: bool = Row::new(Lower, &["multimedia"]).implied_by(Mbcp).tbcp_only();

    /// The Media Burst Control Scheme. Needs `multimedia`.
    MbcScheme, mbc_scheme: Scheme = Row::new(ServerDecides, &["mbc_scheme"]).needs(Multimedia);

    /// Whether requests wait in a queue while the floor is taken.
    Queuing, queuing: bool = Row::new(Lower, &["queuing"]);

    /// The highest priority that the client may ask with. Under MBCP it needs `queuing`.
    Priority, priority: Priority =
        Row::new(Lower, &["tb_priority", "mb_priority", "priority"]).needs_under(Mbcp, Queuing);

    /// Whether requests carry a time by which the queue is ordered. Needs `queuing`.
    Timestamp, timestamp: bool = Row::new(Lower, &["timestamp"]).needs(Queuing);

    /// Whether the answer itself grants the floor to the client.
    Granted, granted: bool =
        Row::new(Lower, &["tb_granted", "mb_granted"]).scope(ClientOnly).for_talkers();

    /// The factor by which the client time-compresses buffered media. Needs `multimedia`.
    Compfactor, compfactor: Compfactor = Row::new(Lower, &["tb_compfactor", "mb_compfactor"])
        .needs(Multimedia).scope(ClientDefined).tbcp_only();

    /// Octets of media that the client may send ahead of a grant. Needs `multimedia`.
    SegPreload, seg_preload: u32 = Row::new(
        LowerUnderMbcp,
        &["tb_seg_preload", "mb_seg_preload", "tb_seq_preload", "mb_seq_preload"],
    ).needs(Multimedia).scope(ClientDefined).for_talkers();

    /// Octets of media that the client buffers while it waits for a grant. Needs `multimedia`.
    Txbufsize, txbufsize: u32 =
        Row::new(AllOrNothing, &["tb_txbufsize", "mb_txbufsize", "tb_bufsize", "mb_bufsize"])
            .needs(Multimedia).scope(ClientDefined);

    /// The client's bandwidth for sending, in kbit/s. In offers only. Needs `multimedia`.
    Txbw, txbw: u32 = Row::new(OfferOnly, &["tb_txbw", "mb_txbw"])
        .needs(Multimedia).scope(ClientDefined).tbcp_only();

    /// Whether this is the primary one of the client's simultaneous sessions.
    PocSessPriority, poc_sess_priority: bool =
        Row::new(Lower, &["poc_sess_priority"]).scope(ClientOnly);

    /// Whether the client is locked to this one of its simultaneous sessions.
    PocLock, poc_lock: bool = Row::new(Lower, &["poc_lock"]).scope(ClientOnly);

    /// Whether talk bursts may be granted locally.
    LocalGrant, local_grant: bool = Row::new(Lower, &["local_grant"]).for_talkers().tbcp_only();

    /// Whether the offer counts as a request for the floor.
    ImpMbReq, imp_mb_req: bool =
        Row::new(Lower, &["imp_mb_req"]).scope(ClientDefined).for_talkers().tbcp_only();

    /// Seconds between still-alive messages; 0 for none.
    StillAlive, still_alive: u32 = Row::new(Propose, &["still_alive"]).tbcp_only();

    /// Whether a moderator controls the floor.
    MdrCtrl, mdr_ctrl: bool = Row::new(Lower, &["mdr_ctrl"]).tbcp_only();
}

impl Param {
    #[inline]
    pub(crate) const fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.row().key)
    }
}
