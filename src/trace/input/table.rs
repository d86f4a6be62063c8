//! A map with a bound, for state that a file may never close.

use std::borrow::Borrow;
use std::hash::{Hash, RandomState};

use hashlink::LinkedHashMap;

/// Holds entries in the order in which they were last put in, and knows when it holds too much.
pub struct Table<K, V> {
    /// Each value with its weight in bytes. The keys come from the input, hence std's hasher.
    entries: LinkedHashMap<K, (V, usize), RandomState>,
    bytes: usize,
    max_entries: usize,
    max_bytes: usize,
}

impl<K: Hash + Eq, V> Table<K, V> {
    pub fn new(max_entries: usize, max_bytes: usize) -> Self {
        Self { entries: LinkedHashMap::default(), bytes: 0, max_entries, max_bytes }
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.entries.get(key).map(|(value, _)| value)
    }

    /// Removes an entry, to be worked on and put back.
    pub fn take<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let (value, bytes) = self.entries.remove(key)?;
        self.bytes -= bytes;
        Some(value)
    }

    /// Adds an entry as the newest. Follow with [`Table::pop_excess`] to keep the bounds.
    pub fn put(&mut self, key: K, value: V, bytes: usize) {
        self.bytes += bytes;
        if let Some((_, replaced)) = self.entries.insert(key, (value, bytes)) {
            self.bytes -= replaced;
        }
    }

    /// Removes the oldest entry if a bound is passed.
    pub fn pop_excess(&mut self) -> Option<V> {
        let is_over = self.entries.len() > self.max_entries || self.bytes > self.max_bytes;
        if is_over { self.pop_oldest() } else { None }
    }

    pub fn pop_oldest(&mut self) -> Option<V> {
        let (_, (value, bytes)) = self.entries.pop_front()?;
        self.bytes -= bytes;
        Some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_entry_left_alone_longest_goes_first() {
        let mut table = Table::new(2, 100);
        table.put("a", 1, 0);
        table.put("b", 2, 0);
        let a = table.take("a").unwrap();
        table.put("a", a, 0);
        assert_eq!(table.pop_excess(), None);
        table.put("c", 3, 0);
        assert_eq!((table.pop_excess(), table.pop_excess()), (Some(2), None));
    }

    #[test]
    fn weight_is_a_bound_too() {
        let mut table = Table::new(10, 100);
        table.put("a", 1, 60);
        table.put("b", 2, 41);
        assert_eq!((table.pop_excess(), table.pop_excess()), (Some(1), None));
    }
}
