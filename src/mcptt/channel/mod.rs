//! Control channels: those of a body that was read, and those that we offer.

pub(crate) mod channel_section;
pub(crate) mod sdp;
pub(crate) mod view;
