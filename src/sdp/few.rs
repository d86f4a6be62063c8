//! A short list whose items borrow from a body.
//!
//! `SmallVec` serves everywhere else. In a public type it would make the lifetime invariant and
//! hold the borrow until the drop, so that a caller could not even move a body that was parsed.

use std::ops::{Deref, DerefMut};
use std::{array, fmt, iter};

/// Holds up to `N` items without the heap.
#[derive(Clone)]
pub(crate) enum Few<T, const N: usize> {
    /// The places from `len` on hold copies of the first item.
    Inline {
        items: [T; N],
        len: usize,
    },
    Heap(Vec<T>),
}

impl<T: Clone, const N: usize> Few<T, N> {
    pub fn new() -> Self {
        Self::Heap(Vec::new())
    }

    pub fn push(&mut self, item: T) {
        match self {
            Self::Heap(items) if items.is_empty() => {
                let mut copies = iter::repeat_n(item, N);
                let items = array::from_fn(|_| copies.next().expect("there are N copies"));
                *self = Self::Inline { items, len: 1 };
            }
            Self::Heap(items) => items.push(item),
            Self::Inline { items, len } if *len < N => {
                items[*len] = item;
                *len += 1;
            }
            Self::Inline { items, .. } => {
                *self = Self::Heap(items.iter().cloned().chain([item]).collect());
            }
        }
    }
}

impl<T: Clone, const N: usize> FromIterator<T> for Few<T, N> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::new();
        items.into_iter().for_each(|item| list.push(item));
        list
    }
}

impl<T, const N: usize> Deref for Few<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Inline { items, len } => &items[..*len],
            Self::Heap(items) => items,
        }
    }
}

impl<T, const N: usize> DerefMut for Few<T, N> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Inline { items, len } => &mut items[..*len],
            Self::Heap(items) => items,
        }
    }
}

impl<T: fmt::Debug, const N: usize> fmt::Debug for Few<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Few;

    #[test]
    fn keeps_order_on_both_sides_of_its_inline_capacity() {
        for len in 0..6 {
            let list: Few<u8, 2> = (1..=len).collect();
            assert_eq!(*list, (1..=len).collect::<Vec<_>>());
        }
    }
}
