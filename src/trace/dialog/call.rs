//! Puts each message of a call into its transaction, and each transaction on its leg.

use std::collections::VecDeque;
use std::sync::Arc;

use super::fork::{Carrier, Fork};
use super::hop::Hop;
use super::legs::Legs;
use super::parties::{Parties, Side};
use super::recent::Recent;
use super::sent::{Part, Sent};
use super::step::{Answer, Ending, Fate, Scene, Step, Why};
use super::transaction::{Request, Transaction};
use super::{MAX_FORKS, Turn};
use crate::trace::sip::{CSeq, Message, Method, StartLine};

/// How many of a call's transactions are remembered, over all hops.
const MAX_TRANSACTIONS: usize = 64;

/// All the messages with one Call-ID.
#[derive(Debug)]
pub struct Call {
    pub parties: Parties,
    transactions: VecDeque<Transaction>,
    opened: u32,
    legs: Legs,
    recent: Recent,
    /// A BYE or a failed first INVITE has been seen.
    has_had_end: bool,
}

impl Call {
    pub fn new(first: &Message) -> Self {
        Self {
            parties: Parties::new(first),
            transactions: VecDeque::new(),
            opened: 0,
            legs: Legs::default(),
            recent: Recent::default(),
            has_had_end: false,
        }
    }

    pub fn is_over(&self) -> bool {
        self.has_had_end && !self.legs.any_is_up() && !self.is_ringing()
    }

    fn is_ringing(&self) -> bool {
        self.transactions.iter().any(|it| it.starts_call && !it.is_done)
    }

    /// Roughly the bytes that it holds.
    pub fn weight(&self) -> usize {
        self.parties.weight()
            + self.transactions.iter().map(Transaction::weight).sum::<usize>()
            + self.transactions.capacity() * size_of::<Transaction>()
            + self.legs.weight()
            + self.recent.weight()
    }

    /// Takes the next message of the call, and its SDP. `None` means a retransmission.
    pub fn advance(&mut self, message: &mut Message, cseq: &CSeq) -> Option<Step> {
        let (requester, dialog) = self.parties.locate(message);
        let is_request = matches!(message.start, StartLine::Request(_));
        let side = if is_request { requester } else { requester.other() };
        let sdp = Sent::take(message, side, dialog).map(Arc::new);
        let (hop, content) = (Hop::of(message, side), sdp.as_ref().map(|sdp| sdp.content));
        let transaction = (cseq, requester, dialog, &message.branch, hop.hosts());
        if !self.recent.is_new((transaction, &message.start, message.rseq, content)) {
            return None;
        }

        let mut step = Step::new(side, sdp.is_some());
        let turn = Turn { message, cseq, requester, dialog, hop, sdp };
        match (&cseq.method, &message.start) {
            (Method::Other(_), _) if message.is_focus => self.parties.mark_focus(side),
            (Method::Other(_) | Method::Cancel, _) => {}
            (_, StartLine::Request(_)) => self.request(&turn, &mut step),
            (_, StartLine::Response { status, .. }) => self.response(&turn, *status, &mut step),
        }

        if let Some(scene) = &mut step.scene {
            if let Some(leg) = scene.leg.and_then(|id| self.legs.get_mut(id)) {
                leg.hop[side].is_focus |= message.is_focus;
            }
            self.complete(scene);
        }
        step.offer = turn.sdp.filter(|_| step.part == Some(Part::Offer));
        step.lack = step.lack.filter(|lack| self.recent.is_new((lack, cseq, requester, dialog)));
        self.settle(&mut step.endings);
        Some(step)
    }

    /// What is still open when the call is forgotten.
    pub fn finish(&mut self) -> Vec<(Scene, Ending)> {
        let mut endings = Vec::new();
        self.transactions.drain(..).for_each(|mut it| it.close(&Why::NotSeen, &mut endings));
        self.settle(&mut endings);
        endings
    }

    fn request(&mut self, turn: &Turn<'_>, step: &mut Step) {
        let method = &turn.cseq.method;
        let is_answer =
            matches!(method, Method::Ack | Method::Prack) && self.acknowledge(turn, step);
        if is_answer || *method == Method::Ack {
            return;
        }
        if turn.sdp.is_some() && *method != Method::Bye {
            step.part = Some(Part::Offer);
        }
        // Captures from two interfaces, or a TCP gap, can put a response first.
        let index = match self.find(turn, |it| matches!(it.request, Request::Unseen)) {
            Some(index) => {
                self.transactions[index].set_request(turn, step);
                index
            }
            None => self.open(turn, Request::of(turn), step),
        };
        let fork = turn.dialog.is_known().then(|| self.fork(index, turn, step)).flatten();
        if *method == Method::Bye {
            self.hang_up(index, true, turn, step);
        }
        step.scene = Some(self.transactions[index].scene(fork));
    }

    /// Lets an ACK or a PRACK answer the offer in a response, and says whether it was about one.
    fn acknowledge(&mut self, turn: &Turn<'_>, step: &mut Step) -> bool {
        let is_here = |it: &Transaction| it.is_acknowledged_by(turn) && it.is_on_hop(turn);
        // An ACK may skip the proxies of its INVITE.
        let is_elsewhere = !self.transactions.iter().any(is_here);
        for invite in &mut self.transactions {
            let is_meant = is_here(invite) || is_elsewhere && invite.is_acknowledged_by(turn);
            let Some(fork) = invite.fork_in(turn.dialog).filter(|_| is_meant) else { continue };
            if let Some(ending) = invite.forks[fork].acknowledge(&invite.request, turn) {
                step.part = step.part.and(Some(Part::Answer));
                step.scene = Some(invite.scene(Some(fork)));
                invite.end(Some(fork), Some(ending), &mut step.endings);
                return true;
            }
        }
        false
    }

    fn response(&mut self, turn: &Turn<'_>, status: u16, step: &mut Step) {
        let carrier = match (&turn.cseq.method, status) {
            (Method::Invite, 101..200) => {
                Some(turn.message.rseq.map_or(Carrier::Unreliable, Carrier::Reliable))
            }
            (Method::Ack, _) | (_, ..200) => return,
            (_, 200..300) => Some(Carrier::Success),
            (_, 300..) => None,
        };
        let index =
            self.find(turn, |_| true).unwrap_or_else(|| self.open(turn, Request::Unseen, step));
        self.transactions[index].is_done |= status >= 200;
        match carrier {
            // Any other failure leaves the dialog as it was (RFC 3261, 15.1.1).
            _ if turn.cseq.method == Method::Bye => {
                self.hang_up(index, matches!(status, 200..300 | 408 | 481), turn, step);
            }
            Some(carrier) => self.proceed(index, carrier, turn, step),
            None => self.fail(index, turn, step),
        }
    }

    fn proceed(&mut self, index: usize, carrier: Carrier, turn: &Turn<'_>, step: &mut Step) {
        let Message { is_focus, sdp_is_unreadable, .. } = *turn.message;
        // A large group may ring in more dialogs than are followed.
        if carrier != Carrier::Success && turn.sdp.is_none() && !is_focus && !sdp_is_unreadable {
            return;
        }
        let Some(nth) = self.fork(index, turn, step) else {
            step.part = step.part.and(Some(Part::TooManyForks));
            return;
        };
        let transaction = &mut self.transactions[index];
        let fork = &mut transaction.forks[nth];
        let leg = self.legs.get_mut(fork.leg);
        let ending = fork.respond(&transaction.request, carrier, leg.as_deref(), turn, step);
        if let Some(leg) = leg
            && carrier == Carrier::Success
            && turn.cseq.method == Method::Invite
        {
            // A failure that came first was another fork's.
            if !std::mem::replace(&mut leg.is_confirmed, true) {
                leg.set_ended(false, step);
            }
            step.fates.extend(fork.is_early.then_some((leg.id, Fate::Confirmed)));
            fork.is_early = false;
        }
        transaction.end(Some(nth), ending, &mut step.endings);
        step.scene = Some(transaction.scene(Some(nth)));
    }

    fn fail(&mut self, index: usize, turn: &Turn<'_>, step: &mut Step) {
        let transaction = &mut self.transactions[index];
        transaction.close(&Why::Refused(turn.message.start.to_string()), &mut step.endings);
        self.has_had_end |= transaction.starts_call;
        for fork in &mut transaction.forks {
            match self.legs.get_mut(fork.leg) {
                Some(leg) if transaction.starts_call && !leg.is_confirmed => {
                    leg.set_ended(true, step);
                }
                _ if std::mem::take(&mut fork.is_early) => {
                    step.fates.push((fork.leg, Fate::Undone))
                }
                _ => {}
            }
        }
    }

    fn hang_up(&mut self, index: usize, is_ended: bool, turn: &Turn<'_>, step: &mut Step) {
        self.has_had_end = true;
        let id = self.fork(index, turn, step).map(|nth| self.transactions[index].forks[nth].leg);
        if let Some(leg) = id.and_then(|id| self.legs.get_mut(id)) {
            leg.set_ended(is_ended, step);
        }
    }

    /// The transaction that fits the message best, and of those the latest.
    fn find(&self, turn: &Turn<'_>, may_be: impl Fn(&Transaction) -> bool) -> Option<usize> {
        let indexed = self.transactions.iter().enumerate().filter(|(_, it)| may_be(it));
        indexed.filter_map(|(index, it)| Some((it.fit(turn)?, index))).max().map(|(_, index)| index)
    }

    fn open(&mut self, turn: &Turn<'_>, request: Request, step: &mut Step) -> usize {
        if self.transactions.len() == MAX_TRANSACTIONS
            && let Some(mut oldest) = self.transactions.pop_front()
        {
            oldest.close(&Why::NotSeen, &mut step.endings);
        }
        self.opened = self.opened.wrapping_add(1);
        let mut new = Transaction::new(self.opened, turn, request);
        if !matches!(new.request, Request::Unseen) {
            let indexed = self.transactions.iter().enumerate();
            let sources = indexed.filter_map(|(nth, it)| Some((it.likeness_as_source(turn)?, nth)));
            if let Some((_, source)) = sources.max() {
                self.transactions[source].pass_on(&mut new, turn);
            }
        }
        self.transactions.reserve_exact(1);
        self.transactions.push_back(new);
        self.transactions.len() - 1
    }

    /// The transaction's fork in the message's dialog. `None` if it has too many.
    fn fork(&mut self, index: usize, turn: &Turn<'_>, step: &mut Step) -> Option<usize> {
        let transaction = &self.transactions[index];
        let (known, count) = (transaction.fork_in(turn.dialog), transaction.forks.len());
        if known.is_some() || count == MAX_FORKS {
            return known;
        }
        let copies = self.transactions.iter().filter(|it| it.family == transaction.family);
        let taken = copies.flat_map(|it| &it.forks).map(|fork| fork.leg).collect();
        // The file began after the call did.
        let was_accepted = !transaction.starts_call
            && !matches!(transaction.request, Request::Unseen)
            && !self.is_ringing();
        let leg = self.legs.choose(&transaction.clues(turn.dialog, taken), was_accepted, step);
        let forks = &mut self.transactions[index].forks;
        forks.reserve_exact(1);
        forks.push(Fork::new(turn.dialog, leg));
        Some(count)
    }

    /// Completes the scenes, lets each leg note its answers, and drops what is told already.
    fn settle(&mut self, endings: &mut Vec<(Scene, Ending)>) {
        endings.retain_mut(|(scene, ending)| {
            self.complete(scene);
            if let Ending::Answered { offer, answer, kind: Answer::Early | Answer::Final, .. } =
                ending
                && let Some(leg) = scene.leg.and_then(|id| self.legs.get_mut(id))
            {
                leg.note(offer);
                leg.note(answer);
            }
            self.recent.sift(ending)
        });
    }

    /// Lets the scene and its leg know all that either knows of their hop.
    fn complete(&mut self, scene: &mut Scene) {
        if let Some(leg) = scene.leg.and_then(|id| self.legs.get_mut(id)) {
            leg.hop.learn(&scene.hop);
            scene.hop = leg.hop.clone();
        }
        let sides = [Side::Caller, Side::Callee];
        if sides.iter().all(|&side| !scene.hop[side].is_focus) {
            sides.iter().for_each(|&side| scene.hop[side].is_focus = self.parties.is_focus(side));
        }
    }
}
