//! One INVITE, UPDATE or PRACK transaction, and the offer and answer that ride on it.

use std::sync::Arc;

use super::{Dialog, Ending, MAX_FORKS, Part, Sent, Side, Step, Turn, Why, digest};
use crate::trace::sip::{CSeq, Method, StartLine};

#[derive(Debug)]
pub enum Request {
    Offer(Arc<Sent>),
    /// It has no SDP. For an INVITE, that asks the other side to offer.
    Empty,
    /// It has SDP that cannot be read.
    Unreadable,
    /// Only its responses are in the file so far.
    Unseen,
}

impl Request {
    pub fn of(turn: &Turn<'_>) -> Self {
        match &turn.sdp {
            Some(offer) => Self::Offer(Arc::clone(offer)),
            None if turn.message.sdp_is_unreadable => Self::Unreadable,
            None => Self::Empty,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Response {
    Provisional,
    Success,
    Failure,
}

/// How far the transaction has come with one responder.
#[derive(Debug)]
enum Progress {
    /// A response has SDP, which is an offer unless the request turns out to have had one.
    Offered { sdp: Arc<Sent>, is_reliable: bool },
    /// Offer and answer are both in. This is the content of the responder's half, if known.
    Settled(Option<u64>),
}

#[derive(Debug)]
pub struct Exchange {
    requester: Side,
    /// As the first message named it: an initial INVITE names none.
    dialog: Dialog,
    cseq: CSeq,
    branch: u64,
    starts_call: bool,
    request: Request,
    forks: Vec<(Dialog, Progress)>,
    /// The request's offer has been reported, answered or not.
    is_reported: bool,
    /// A response has SDP that cannot be read, and that may be the answer.
    has_unreadable: bool,
}

impl Exchange {
    pub fn new(turn: &Turn<'_>, request: Request) -> Self {
        Self {
            requester: turn.requester,
            dialog: turn.dialog,
            cseq: turn.cseq.clone(),
            branch: digest(&turn.message.branch),
            starts_call: turn.starts_call(),
            request,
            forks: Vec::with_capacity(1),
            is_reported: false,
            has_unreadable: false,
        }
    }

    pub fn weight(&self) -> usize {
        let offers = self.forks.iter().map(|(_, progress)| match progress {
            Progress::Offered { sdp, .. } => sdp.weight(),
            Progress::Settled(_) => 0,
        });
        let own = if let Request::Offer(offer) = &self.request { offer.weight() } else { 0 };
        own + offers.sum::<usize>() + self.forks.capacity() * size_of::<(Dialog, Progress)>()
    }

    pub fn starts_call(&self) -> bool {
        self.starts_call
    }

    pub fn matches(&self, turn: &Turn<'_>) -> bool {
        self.requester == turn.requester
            && self.cseq == *turn.cseq
            && self.dialog.may_be(turn.dialog)
    }

    pub fn is_on_branch(&self, turn: &Turn<'_>) -> bool {
        self.branch == digest(&turn.message.branch)
    }

    pub fn awaits_request(&self, turn: &Turn<'_>) -> bool {
        matches!(self.request, Request::Unseen) && self.matches(turn)
    }

    /// Takes the request after its responses, whose SDP may now prove to be answers.
    pub fn set_request(&mut self, request: Request, step: &mut Step) {
        if let Request::Offer(offer) = &request {
            for (_, progress) in &mut self.forks {
                if let Progress::Offered { sdp, .. } = progress {
                    let (offer, answer) = (Arc::clone(offer), Arc::clone(sdp));
                    *progress = Progress::Settled(Some(answer.content));
                    step.endings.push(Ending::Answered { offer, answer });
                    self.is_reported = true;
                }
            }
        }
        self.request = request;
    }

    pub fn respond(&mut self, turn: &Turn<'_>, response: Response, step: &mut Step) {
        if response == Response::Failure {
            let why = Why::Refused(turn.message.start.to_string());
            return step.endings.extend(self.close(&why));
        }
        self.has_unreadable |= turn.message.sdp_is_unreadable;
        let fork = self.forks.iter().position(|(dialog, _)| dialog.may_be(turn.dialog));
        if fork.is_none() && self.forks.len() == MAX_FORKS {
            step.part = step.part.and(Some(Part::TooManyForks));
            return;
        }
        let before = fork.map(|fork| &self.forks[fork].1);
        let progress = match (&turn.sdp, before) {
            // An offer counts once it is sent reliably. Until then it is a preview.
            (Some(sdp), None | Some(Progress::Offered { is_reliable: false, .. })) => {
                self.first_sdp(turn, sdp, response, step)
            }
            (Some(sdp), Some(before)) => {
                let earlier = match before {
                    Progress::Offered { sdp, .. } => Some(sdp.content),
                    Progress::Settled(content) => *content,
                };
                let is_same = earlier.is_none_or(|earlier| earlier == sdp.content);
                step.part = Some(if is_same { Part::Repeat } else { Part::Changed });
                None
            }
            (None, None) if response == Response::Success => self.no_sdp(turn, step),
            (None, _) => None,
        };
        match (progress, fork) {
            (Some(progress), Some(fork)) => self.forks[fork].1 = progress,
            (Some(progress), None) => self.forks.push((turn.dialog, progress)),
            (None, _) => {}
        }
    }

    fn first_sdp(
        &mut self,
        turn: &Turn<'_>,
        sdp: &Arc<Sent>,
        response: Response,
        step: &mut Step,
    ) -> Option<Progress> {
        let is_reliable = response == Response::Success || turn.message.rseq.is_some();
        let offered = Progress::Offered { sdp: Arc::clone(sdp), is_reliable };
        let (part, progress) = match &self.request {
            Request::Offer(offer) => {
                let (offer, answer) = (Arc::clone(offer), Arc::clone(sdp));
                step.endings.push(Ending::Answered { offer, answer });
                self.is_reported = true;
                (Part::Answer, Progress::Settled(Some(sdp.content)))
            }
            Request::Empty if self.cseq.method == Method::Invite => (Part::Offer, offered),
            Request::Empty => return None,
            Request::Unseen | Request::Unreadable => (Part::Undecided, offered),
        };
        step.part = Some(part);
        Some(progress)
    }

    /// A 2xx without SDP, from a responder that has sent none before.
    fn no_sdp(&mut self, turn: &Turn<'_>, step: &mut Step) -> Option<Progress> {
        let Request::Offer(offer) = &self.request else { return None };
        let why = if self.has_unreadable { Why::NotSeen } else { omitted(turn) };
        step.endings.push(Ending::Unanswered { offer: Arc::clone(offer), why });
        self.is_reported = true;
        Some(Progress::Settled(None))
    }

    /// Lets an ACK or a PRACK answer the offer in a response, and says whether it was about one.
    pub fn acknowledge(&mut self, turn: &Turn<'_>, step: &mut Step) -> bool {
        let is_ack = turn.message.start == StartLine::Request(Method::Ack);
        let is_ours = self.cseq.method == Method::Invite
            && self.requester == turn.requester
            && if is_ack {
                self.cseq.number == turn.cseq.number
            } else {
                self.cseq.number < turn.cseq.number
            };
        let fork = self.forks.iter_mut().find(|(dialog, _)| is_ours && dialog.may_be(turn.dialog));
        let Some((_, progress)) = fork else { return false };
        let Progress::Offered { sdp, .. } = progress else { return false };

        let offer = Arc::clone(sdp);
        let settled = Progress::Settled(Some(offer.content));
        let was_asked_for = matches!(self.request, Request::Empty);
        step.endings.push(match &turn.sdp {
            // After a response that may have been an answer, a PRACK's SDP may be a new offer.
            Some(answer) if is_ack || was_asked_for => {
                step.part = Some(Part::Answer);
                Ending::Answered { offer, answer: Arc::clone(answer) }
            }
            None if is_ack && was_asked_for => Ending::Unanswered { offer, why: omitted(turn) },
            _ => return false,
        });
        *progress = settled;
        true
    }

    /// What is still open when the transaction is forgotten.
    pub fn finish(mut self) -> Vec<Ending> {
        self.close(&Why::NotSeen)
    }

    fn close(&mut self, why: &Why) -> Vec<Ending> {
        let mut endings = Vec::new();
        if let (Request::Offer(offer), false) = (&self.request, self.is_reported) {
            endings.push(Ending::Unanswered { offer: Arc::clone(offer), why: why.clone() });
            self.is_reported = true;
        }
        for (_, progress) in &mut self.forks {
            if let Progress::Offered { sdp, .. } = progress {
                let sdp = Arc::clone(sdp);
                *progress = Progress::Settled(Some(sdp.content));
                endings.push(match self.request {
                    Request::Empty => Ending::Unanswered { offer: sdp, why: why.clone() },
                    _ => Ending::Unpaired(sdp),
                });
            }
        }
        endings
    }
}

/// Blames a message that has no answer in it, unless the file is at fault.
fn omitted(turn: &Turn<'_>) -> Why {
    if turn.message.sdp_is_unreadable {
        return Why::NotSeen;
    }
    Why::Omitted { message: turn.message.to_string(), place: turn.message.place }
}
