//! Short lists whose items borrow from a body.
//!
//! `SmallVec` serves everywhere else. In a public type it would make the lifetime invariant and
//! hold the borrow until the drop, so that a caller could not even move a body that was parsed.

use std::ops::{Deref, DerefMut};
use std::{array, fmt, mem, slice};

/// Holds one item without the heap.
#[derive(Clone)]
pub(crate) enum Few<T> {
    One(T),
    Heap(Vec<T>),
}

impl<T> Few<T> {
    pub fn new() -> Self {
        Self::Heap(Vec::new())
    }

    pub fn push(&mut self, item: T) {
        match self {
            Self::Heap(items) if items.is_empty() => *self = Self::One(item),
            Self::Heap(items) => items.push(item),
            Self::One(_) => {
                if let Self::One(first) = mem::replace(self, Self::new()) {
                    *self = Self::Heap(vec![first, item]);
                }
            }
        }
    }
}

impl<T> FromIterator<T> for Few<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items = items.into_iter();
        match items.size_hint() {
            (_, Some(0 | 1)) => items.next().map_or_else(Self::new, Self::One),
            _ => Self::Heap(items.collect()),
        }
    }
}

impl<T> Deref for Few<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::One(item) => slice::from_ref(item),
            Self::Heap(items) => items,
        }
    }
}

impl<T> DerefMut for Few<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::One(item) => slice::from_mut(item),
            Self::Heap(items) => items,
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for Few<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}

/// Holds up to `N` items without the heap.
#[derive(Clone)]
pub(crate) enum Several<T, const N: usize> {
    /// The places from `len` on hold copies of the first item.
    Inline {
        items: [T; N],
        len: usize,
    },
    Heap(Vec<T>),
}

impl<T: Clone, const N: usize> Several<T, N> {
    pub fn new() -> Self {
        Self::Heap(Vec::new())
    }

    pub fn push(&mut self, item: T) {
        match self {
            Self::Heap(items) if items.is_empty() => {
                *self = Self::Inline { items: array::from_fn(|_| item.clone()), len: 1 };
            }
            Self::Heap(items) => items.push(item),
            Self::Inline { items, len } if *len < N => {
                items[*len] = item;
                *len += 1;
            }
            Self::Inline { items, .. } => *self = Self::Heap([&items[..], &[item]].concat()),
        }
    }
}

impl<T, const N: usize> Deref for Several<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Inline { items, len } => &items[..*len],
            Self::Heap(items) => items,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Few, Several};

    #[test]
    fn order_is_kept_on_both_sides_of_the_inline_capacity() {
        let (mut few, mut several) = (Few::new(), Several::<u8, 2>::new());
        for last in 1..6 {
            few.push(last);
            several.push(last);
            let (expected, collected): (Vec<_>, Few<_>) =
                ((1..=last).collect(), (1..=last).collect());
            assert_eq!([&*few, &*several, &*collected], [&expected; 3]);
        }
    }
}
