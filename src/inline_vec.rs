//! A list that holds its first few items in place, so that an ordinary body needs no heap.

use std::ops::{Deref, DerefMut};
use std::{fmt, mem};

/// What fills a slot that is not in use. Unlike `Default`, this stays out of the public API.
pub(crate) trait Blank {
    const BLANK: Self;
}

impl Blank for u8 {
    const BLANK: Self = 0;
}

impl Blank for u16 {
    const BLANK: Self = 0;
}

#[derive(Clone)]
pub(crate) struct InlineVec<T, const N: usize> {
    inline: [T; N],
    len: usize,
    /// Holds every item once there are more than `N`.
    heap: Vec<T>,
}

impl<T: Blank, const N: usize> InlineVec<T, N> {
    /// A constant, so that it is laid down in one copy.
    pub(crate) const EMPTY: Self =
        Self { inline: [const { T::BLANK }; N], len: 0, heap: Vec::new() };

    /// Adds a blank item to be filled where it lies, which spares copying a large one.
    #[inline]
    pub(crate) fn push_blank(&mut self) -> &mut T {
        let index = self.len;
        self.len += 1;
        if index < N { &mut self.inline[index] } else { self.push_blank_on_heap(index) }
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        *self.push_blank() = item;
    }

    #[cold]
    fn push_blank_on_heap(&mut self, index: usize) -> &mut T {
        if index == N {
            self.heap.extend(self.inline.iter_mut().map(|item| mem::replace(item, T::BLANK)));
        }
        self.heap.push(T::BLANK);
        &mut self.heap[index]
    }
}

impl<T, const N: usize> Deref for InlineVec<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.inline.get(..self.len).unwrap_or(&self.heap)
    }
}

impl<T, const N: usize> DerefMut for InlineVec<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.inline.get_mut(..self.len).unwrap_or(&mut self.heap)
    }
}

impl<T: Blank, const N: usize> FromIterator<T> for InlineVec<T, N> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::EMPTY;
        items.into_iter().for_each(|item| list.push(item));
        list
    }
}

impl<T: fmt::Debug, const N: usize> fmt::Debug for InlineVec<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::InlineVec;

    #[test]
    fn keeps_order_on_both_sides_of_its_inline_capacity() {
        for len in 0..6 {
            let list: InlineVec<u8, 2> = (1..=len).collect();
            assert_eq!(*list, (1..=len).collect::<Vec<_>>());
        }
    }
}
