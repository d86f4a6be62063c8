//! The public types and methods that every protocol's session has.

/// Defines `Reply` for the `Change` and `Decision` in scope.
macro_rules! reply {
    ($protocol:ty) => {
        /// What one step of a call gave: a body, what changed, and why.
        #[derive(Clone, Debug)]
        pub struct Reply(pub(crate) $crate::control::call::report::Report<$protocol>);

        impl Reply {
            /// The body to send. Of an answer that was taken, that answer.
            pub fn body(&self) -> &[u8] {
                &self.0.body
            }

            /// The [`body`](Self::body), owned.
            pub fn into_body(self) -> Vec<u8> {
                self.0.body
            }

            /// What is different from before the exchange, floor by floor.
            pub fn changes(&self) -> &[$crate::control::call::change::FloorChange<Change>] {
                &self.0.changes
            }

            /// The faults of the peer's body, which their spans refer to. What is agreed has its
            /// safe value all the same; [`validate`](crate::Diagnostics::validate) them to be
            /// strict.
            pub fn diagnostics(&self) -> &$crate::diagnostic::Diagnostics {
                &self.0.diagnostics
            }

            /// Why each parameter ended as it did, with the position of its floor.
            pub fn decisions(&self) -> impl Iterator<Item = (usize, Decision)> {
                self.0.floors.iter().flat_map(|(index, terms)| {
                    let decisions = terms.iter().flat_map(|terms| terms.decisions(Decision::new));
                    decisions.map(|decision| (*index, decision))
                })
            }

            /// The position of each offered floor that is not accepted, with the reason.
            pub fn rejections(
                &self,
            ) -> impl Iterator<Item = (usize, $crate::control::rejection::Rejection)> {
                let floors = self.0.floors.iter();
                floors.filter_map(|(index, terms)| Some((*index, *terms.as_ref().err()?)))
            }
        }
    };
}

/// Gives `Session`, whose field `leg` is a `Leg`, the methods in which no protocol plays a part.
/// They call its `answer_as(offer, media, ports, finality)`, and take `Wishes` that wrap a `Plan`.
macro_rules! session_methods {
    () => {
        impl Session {
            /// Answers the peer's offer, be it the first, a later one or a refresh.
            ///
            /// `my_media` is the host's own answer, with an `o=` line: either the offer's media
            /// sections alone, or all sections with placeholders for the floors. A floor that
            /// stands keeps its port, and a new one takes the next of `ports` that is free.
            ///
            /// # Errors
            ///
            /// Refuse the request with the error's [`status`](SessionError::status).
            pub fn answer(
                &mut self,
                offer: impl AsRef<[u8]>,
                my_media: impl AsRef<[u8]>,
                ports: impl IntoIterator<Item = u16>,
            ) -> Result<Reply, SessionError> {
                self.answer_as(offer.as_ref(), my_media.as_ref(), ports, Finality::Final)
            }

            /// As [`answer`](Self::answer), for a provisional response. The answer holds at once.
            /// Follow it with [`confirm`](Self::confirm) or
            /// [`abandon_offer`](Self::abandon_offer), as the request ends.
            ///
            /// # Errors
            ///
            /// As `answer`.
            pub fn answer_early(
                &mut self,
                offer: impl AsRef<[u8]>,
                my_media: impl AsRef<[u8]>,
                ports: impl IntoIterator<Item = u16>,
            ) -> Result<Reply, SessionError> {
                self.answer_as(offer.as_ref(), my_media.as_ref(), ports, Finality::Early)
            }

            /// Makes an offer: the floors that stand, as far as the policy allows, changed by
            /// `wishes`. Nothing is agreed until [`take_answer`](Self::take_answer).
            ///
            /// `my_media` is the host's own offer, with an `o=` line: either its media sections
            /// alone, or all sections with placeholders for the floors. A stream of the call that
            /// it leaves out gets port 0. An offer that comes out as our last body is a refresh.
            ///
            /// # Errors
            ///
            /// If an offer is open, a wish breaks a rule or goes beyond the policy, or `my_media`
            /// does not fit the call.
            pub fn offer(
                &mut self,
                my_media: impl AsRef<[u8]>,
                wishes: impl Into<Wishes>,
            ) -> Result<Vec<u8>, SessionError> {
                self.leg.offer(my_media.as_ref(), &wishes.into().0)
            }

            /// Makes the offer that changes nothing, as for a session timer: our last body again.
            /// If a later one has been refused since, it is what stands under a new version.
            ///
            /// # Errors
            ///
            /// If an offer is open, or none has been answered yet.
            pub fn refresh(&mut self) -> Result<Vec<u8>, SessionError> {
                self.leg.refresh()
            }

            /// Takes the final answer to our offer, in place of any early one.
            ///
            /// A fault in a parameter is no failure: it is among the reply's
            /// [`diagnostics`](Reply::diagnostics). Nor is a rejected floor.
            ///
            /// # Errors
            ///
            /// If no offer is open, or the answer is not SDP or has other sections than the
            /// offer. The offer is then abandoned.
            pub fn take_answer(&mut self, answer: impl AsRef<[u8]>) -> Result<Reply, SessionError> {
                self.leg.take_answer(answer.as_ref(), Finality::Final).map(Reply)
            }

            /// Takes an answer from a provisional response, which holds at once. As the request
            /// ends, follow it with [`take_answer`](Self::take_answer) if the 2xx repeats the
            /// answer and no other offer came between, else with [`confirm`](Self::confirm), or
            /// with [`abandon_offer`](Self::abandon_offer) if it fails.
            ///
            /// # Errors
            ///
            /// As `take_answer`, but the offer stays open.
            pub fn take_early_answer(
                &mut self,
                answer: impl AsRef<[u8]>,
            ) -> Result<Reply, SessionError> {
                self.leg.take_answer(answer.as_ref(), Finality::Early).map(Reply)
            }

            /// Says that the request with an early answer has succeeded.
            pub fn confirm(&mut self) {
                self.leg.confirm();
            }

            /// Says that a request has failed. Our open offer is dropped. With none open, all
            /// since an unconfirmed early answer is undone, and the changes of that are returned.
            pub fn abandon_offer(
                &mut self,
            ) -> Vec<$crate::control::call::change::FloorChange<Change>> {
                self.leg.abandon_offer()
            }

            /// Whether our offer still waits for an answer.
            pub fn has_open_offer(&self) -> bool {
                self.leg.has_open_offer()
            }

            /// Describes the session in use, for the body of a 488. It is no offer, and changes
            /// nothing.
            ///
            /// # Errors
            ///
            /// If no offer has been answered yet.
            pub fn in_use(&self) -> Result<Vec<u8>, SessionError> {
                self.leg.in_use()
            }

            /// The role in which this session offers and answers.
            pub fn role(&self) -> $crate::control::role::Role {
                self.leg.role()
            }
        }
    };
}

pub(crate) use {reply, session_methods};
