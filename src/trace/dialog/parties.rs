//! Who is who in a call.

use super::{MAX_FORKS, digest};
use crate::control::role::Role;
use crate::trace::sip::{Message, Party, StartLine};

/// One end of a call. It displays as `caller` or `callee`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    /// It sent the first request.
    Caller,
    /// It received that request.
    Callee,
}

impl Side {
    /// The opposite end.
    #[must_use]
    pub fn other(self) -> Self {
        match self {
            Self::Caller => Self::Callee,
            Self::Callee => Self::Caller,
        }
    }
}

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Caller => "caller",
            Self::Callee => "callee",
        })
    }
}

/// One dialog of a call, known by the callee's tag. A forked INVITE makes several.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dialog(Option<u64>);

impl Dialog {
    /// A message without the callee's tag may belong to any dialog.
    pub fn may_be(self, other: Self) -> bool {
        self.0.zip(other.0).is_none_or(|(ours, theirs)| ours == theirs)
    }
}

/// Which side is the PoC server, and how that is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Roles {
    pub server: Side,
    pub basis: Basis,
}

impl Roles {
    pub fn of(self, side: Side) -> Role {
        if side == self.server { Role::Server } else { Role::Client }
    }
}

/// How it is known which side is the server.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Only the server's Contact has `isfocus`.
    Focus,
    /// Neither Contact has it, so the caller is taken for the client.
    NoFocus,
    /// Both have it, so the caller is taken for the client.
    BothFocus,
}

#[derive(Debug)]
pub struct Parties {
    /// The sender of the first request in the file.
    pub caller: Party,
    pub callee_uri: String,
    /// The file starts in the middle of the call, so the real caller may be the other side.
    pub is_midway: bool,
    caller_is_focus: bool,
    focus_callees: Vec<Dialog>,
}

impl Parties {
    pub(super) fn new(first: &Message) -> Self {
        Self {
            caller: first.from.clone(),
            callee_uri: first.to.uri.clone(),
            is_midway: matches!(first.start, StartLine::Response { .. })
                || !first.to.tag.is_empty(),
            caller_is_focus: false,
            focus_callees: Vec::new(),
        }
    }

    pub(super) fn weight(&self) -> usize {
        self.caller.uri.len() + self.caller.tag.len() + self.callee_uri.len()
    }

    /// Who sent the request of this message's transaction, and in which dialog.
    pub(super) fn locate(&self, Message { from, to, .. }: &Message) -> (Side, Dialog) {
        // Test tools often give both sides the same tag, or none.
        let tags_decide = from.tag != to.tag && !self.caller.tag.is_empty();
        let is_caller = |party: &Party| {
            party.tag == self.caller.tag && (tags_decide || party.uri == self.caller.uri)
        };
        let (requester, callee) = if is_caller(to) && !is_caller(from) {
            (Side::Callee, from)
        } else {
            (Side::Caller, to)
        };
        (requester, Dialog((!callee.tag.is_empty()).then(|| digest(&callee.tag))))
    }

    pub(super) fn mark_focus(&mut self, side: Side, dialog: Dialog) {
        if side == Side::Caller {
            self.caller_is_focus = true;
        } else if !self.focus_callees.contains(&dialog) && self.focus_callees.len() < MAX_FORKS {
            self.focus_callees.push(dialog);
        }
    }

    pub fn roles(&self, dialog: Dialog) -> Roles {
        let (server, basis) = match (self.caller_is_focus, self.focus_callees.contains(&dialog)) {
            (true, false) => (Side::Caller, Basis::Focus),
            (false, true) => (Side::Callee, Basis::Focus),
            (false, false) => (Side::Callee, Basis::NoFocus),
            (true, true) => (Side::Callee, Basis::BothFocus),
        };
        Roles { server, basis }
    }
}
