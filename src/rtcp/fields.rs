//! The fields of a packet, whatever their ids mean.

use super::error::{DecodeError, Fault};

/// Received fields stay as bytes, which `R` reads, so that any number of them can be held without
/// allocating.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fields<'a, F, R> {
    Given(&'a [F]),
    Received(R),
}

impl<F: Copy, R: Iterator<Item = Result<F, DecodeError>>> Iterator for Fields<'_, F, R> {
    type Item = R::Item;

    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Given(fields) => fields.split_off_first().copied().map(Ok),
            Self::Received(fields) => fields.next(),
        }
    }
}

/// The value of a field whose length is fixed.
pub(crate) fn exactly<const N: usize>(id: u8, value: &[u8]) -> Result<[u8; N], Fault> {
    value.try_into().map_err(|_| Fault::FieldLength { id, expected: N, found: value.len() })
}

/// The value of a packet's first field of one variant.
macro_rules! first {
    ($packet:ident, $variant:path) => {
        $packet.fields().find_map(|field| match field {
            $variant(value) => Some(value),
            _ => None,
        })
    };
}

pub(crate) use first;
