//! Keeps one copy of each term, gate, bound or sum, mostly without hashing.
//!
//! An entry's *anchor* is its newest part. Most parts anchor only an entry or two, and those are listed beside
//! them. A problem is built from recent parts, so that list is in the cache, whereas a hash table of millions misses
//! it at every step.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::meter::Charge;

const VACANT: u32 = u32::MAX;

/// Spreads a stored 32-bit hash over both ends of a word; a table uses the top and the bottom bits.
#[inline]
pub fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The numbers of entries that its owner stores. It never aborts.
#[derive(Clone, Default)]
pub struct Interner {
    beside_anchors: Vec<[u32; 2]>,
    /// Each beside its hash, so that growing the table does not visit the entries.
    others: HashTable<(u32, u32)>,
    charge: Charge,
}

impl Interner {
    /// The number of the entry that `matches`; if there is none, the caller must store it as number `next`.
    /// Entries that match have the same anchor and key.
    #[inline]
    pub fn find_or_add(
        &mut self,
        anchor: usize,
        key: impl Hash,
        matches: impl Fn(usize) -> bool,
        next: usize,
    ) -> Option<usize> {
        let next = u32::try_from(next).ok().filter(|&next| next != VACANT).expect("fewer than 2^32 entries");
        if anchor >= self.beside_anchors.len() {
            self.beside_anchors.resize(anchor + 1, [VACANT; 2]);
            self.settle_charge();
        }
        for slot in &mut self.beside_anchors[anchor] {
            if *slot == VACANT {
                *slot = next;
                return None;
            }
            if matches(*slot as usize) {
                return Some(*slot as usize);
            }
        }
        let hash = FxBuildHasher.hash_one(key) as u32;
        let found =
            self.others.find(widen(hash), |&(other, number)| other == hash && matches(number as usize));
        if let Some(&(_, number)) = found {
            return Some(number as usize);
        }
        self.others.insert_unique(widen(hash), (hash, next), |&(hash, _)| widen(hash));
        self.settle_charge();
        None
    }

    fn settle_charge(&mut self) {
        self.charge
            .set(self.beside_anchors.capacity() * size_of::<[u32; 2]>() + self.others.allocation_size());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_a_list() {
        let (mut interner, mut random) = (Interner::default(), fastrand::Rng::with_seed(1));
        let mut entries: Vec<(usize, u8)> = Vec::new();
        for _ in 0..5000 {
            let entry = (random.usize(..300), random.u8(..6));
            let found =
                interner.find_or_add(entry.0, entry, |number| entries[number] == entry, entries.len());
            assert_eq!(found, entries.iter().position(|&other| other == entry));
            entries.extend(found.is_none().then_some(entry));
        }
    }
}
