//! A map that keeps its order, and whose clones share their entries.

use std::hash::Hash;

use rpds::{HashTrieMap, Vector};

#[derive(Clone)]
pub struct Table<K: Eq + Hash, V> {
    keys: Vector<K>,
    entries: HashTrieMap<K, V>,
}

impl<K: Eq + Hash, V> Default for Table<K, V> {
    fn default() -> Self {
        Table { keys: Vector::new(), entries: HashTrieMap::new() }
    }
}

impl<K: Copy + Eq + Hash, V> Table<K, V> {
    pub fn get(&self, key: K) -> Option<&V> {
        self.entries.get(&key)
    }

    pub fn contains(&self, key: K) -> bool {
        self.entries.contains_key(&key)
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn insert(&mut self, key: K, value: V) {
        if !self.contains(key) {
            self.keys.push_back_mut(key);
        }
        self.entries.insert_mut(key, value);
    }

    pub fn keys(&self) -> impl Iterator<Item = K> {
        self.keys.iter().copied()
    }

    /// The entries that `earlier`, a past state of this table, did not have.
    pub fn since(&self, earlier: &Self) -> impl Iterator<Item = (K, &V)> {
        let keys = (earlier.keys.len()..self.keys.len()).filter_map(|index| self.keys.get(index));
        keys.filter_map(|key| Some((*key, self.entries.get(key)?)))
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.keys.iter().filter_map(|key| self.entries.get(key))
    }
}
