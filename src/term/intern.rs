//! Handles to values that live as long as their thread.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub fn hash_of(value: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

pub struct Stored<T> {
    pub hash: u64,
    pub value: T,
}

pub fn store<T>(hash: u64, value: T) -> &'static Stored<T> {
    Box::leak(Box::new(Stored { hash, value }))
}

pub fn keep<T: Copy>(items: &[T]) -> &'static [T] {
    items.to_vec().leak()
}

pub struct Pool<T: 'static>(RefCell<HashTable<&'static Stored<T>>>);

impl<T> Pool<T> {
    pub const fn new() -> Self {
        Pool(RefCell::new(HashTable::new()))
    }

    pub fn intern(
        &self,
        hash: u64,
        is_it: impl Fn(&T) -> bool,
        make: impl FnOnce() -> T,
    ) -> &'static Stored<T> {
        let same = |stored: &&'static Stored<T>| stored.hash == hash && is_it(&stored.value);
        if let Some(found) = self.0.borrow().find(hash, same) {
            return found;
        }
        let stored = store(hash, make());
        self.0.borrow_mut().insert_unique(hash, stored, |stored| stored.hash);
        stored
    }
}

/// Declares a `Copy` handle that is compared by address and hashed by structure.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident($data:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name(
            &'static $crate::term::intern::Stored<$data>,
            // Each thread has its own pools, so a handle must stay on its thread.
            std::marker::PhantomData<*const ()>,
        );

        impl $name {
            fn wrap(stored: &'static $crate::term::intern::Stored<$data>) -> Self {
                $name(stored, std::marker::PhantomData)
            }

            fn data(self) -> &'static $data {
                &self.0.value
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                std::ptr::eq(self.0, other.0)
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                state.write_u64(self.0.hash);
            }
        }
    };
}
pub(super) use handle;
