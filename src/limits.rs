//! Bounds on input. Below them, work is linear in the size of a body.

pub(crate) const MAX_BODY: usize = 1 << 20;
pub(crate) const MAX_SECTIONS: usize = 1024;
pub(crate) const MAX_PARAMS: usize = 256;
pub(crate) const MAX_DIAGNOSTICS: usize = 100;
