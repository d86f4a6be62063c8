//! The calls that are being followed, within bounds.

use std::sync::Arc;

use super::ports::{FloorId, OpenFloor, Ports};
use crate::trace::dialog::{Call, Dialog, HangUp, Sent, Side};
use crate::trace::input::{Place, Table};
use crate::trace::report;
use crate::trace::sip::Message;

const MAX_OPEN_CALLS: usize = 50_000;
const MAX_OPEN_BYTES: usize = 96 << 20;

/// Calls are kept a while after their end, so that a late retransmission is known as one.
const MAX_ENDED_CALLS: usize = 2000;
const MAX_ENDED_BYTES: usize = 8 << 20;

/// How many of one call's negotiations may be in force at once, over all forks and hops.
const MAX_AGREEMENTS: usize = 64;

/// A call with the floors that it has open.
pub struct Followed {
    pub about: Arc<report::Call>,
    pub call: Call,
    /// Its first message.
    pub place: Place,
    agreements: Vec<Agreement>,
}

/// The floors that one negotiation opened.
struct Agreement {
    dialog: Dialog,
    /// Who offered, and with which CSeq. The hops of one transaction share this.
    transaction: (Side, u32),
    floors: Box<[FloorId]>,
}

impl Followed {
    pub fn new(id: &str, number: usize, first: &Message) -> Self {
        let call = Call::new(first);
        let about = Arc::new(report::Call {
            id: id.into(),
            number,
            caller: first.from.uri.as_str().into(),
            callee: first.to.uri.as_str().into(),
            is_midway: call.parties.is_midway,
        });
        Self { about, call, place: first.place, agreements: Vec::new() }
    }

    /// Opens the floors of a negotiation in place of the dialog's earlier ones.
    pub fn agree(
        &mut self,
        dialog: Dialog,
        offer: &Sent,
        floors: Vec<OpenFloor>,
        ports: &mut Ports,
    ) {
        let transaction = (offer.side, offer.sequence);
        self.close(ports, |old| old.dialog.may_be(dialog) && old.transaction != transaction);
        if self.agreements.len() == MAX_AGREEMENTS {
            self.agreements.remove(0).floors.into_iter().for_each(|id| ports.close(id));
        }
        let floors = floors.into_iter().map(|floor| ports.open(floor)).collect();
        self.agreements.reserve_exact(1);
        self.agreements.push(Agreement { dialog, transaction, floors });
    }

    pub fn hang_up(&mut self, what: HangUp, ports: &mut Ports) {
        self.close(ports, |agreement| match what {
            HangUp::Dialog(dialog) => agreement.dialog.may_be(dialog),
            HangUp::Call => true,
        });
    }

    fn close(&mut self, ports: &mut Ports, is_void: impl Fn(&Agreement) -> bool) {
        let void = self.agreements.extract_if(.., |agreement| is_void(agreement));
        void.flat_map(|agreement| agreement.floors).for_each(|id| ports.close(id));
    }

    fn weight(&self) -> usize {
        let floors: usize = self.agreements.iter().map(|agreement| agreement.floors.len()).sum();
        size_of::<Self>() + self.about.id.len() + self.call.weight() + floors * Ports::WEIGHT
    }
}

pub struct Calls {
    open: Table<Arc<str>, Followed>,
    ended: Table<Arc<str>, Followed>,
}

impl Calls {
    pub fn new() -> Self {
        Self {
            open: Table::new(MAX_OPEN_CALLS, MAX_OPEN_BYTES),
            ended: Table::new(MAX_ENDED_CALLS, MAX_ENDED_BYTES),
        }
    }

    pub fn take(&mut self, id: &str) -> Option<Followed> {
        self.open.take(id).or_else(|| self.ended.take(id))
    }

    pub fn put(&mut self, followed: Followed) {
        let table = if followed.call.is_over() { &mut self.ended } else { &mut self.open };
        let weight = followed.weight();
        table.put(Arc::clone(&followed.about.id), followed, weight);
    }

    /// The call that has been quiet longest, if a bound is passed.
    pub fn pop_excess(&mut self) -> Option<Followed> {
        self.ended.pop_excess().or_else(|| self.open.pop_excess())
    }

    pub fn pop_oldest(&mut self) -> Option<Followed> {
        self.ended.pop_oldest().or_else(|| self.open.pop_oldest())
    }
}
