//! A map from the terms of one store that keeps neighbours together.
//!
//! Terms are visited in about the order in which they were made. A hash map would scatter them, and on a large
//! problem miss the cache at every step. A plain vector would be as long as the store, of which one solver may
//! use very little. So only pages of consecutive ids are hashed.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::Term;
use crate::meter::Charge;

const PAGE: u32 = 32;

#[derive(Clone)]
pub(crate) struct TermTable<V> {
    /// Where each page starts in `slots`.
    pages: FxHashMap<u32, usize>,
    slots: Vec<Option<V>>,
    charge: Charge,
}

impl<V> Default for TermTable<V> {
    fn default() -> Self {
        Self { pages: FxHashMap::default(), slots: Vec::new(), charge: Charge::default() }
    }
}

impl<V> TermTable<V> {
    #[inline]
    pub(crate) fn get(&self, term: &Term) -> Option<&V> {
        self.slots[self.pages.get(&(term.id() / PAGE))? + (term.id() % PAGE) as usize].as_ref()
    }

    /// The place for the term's value.
    #[inline]
    pub(crate) fn slot(&mut self, term: Term) -> &mut Option<V> {
        let start = *self.pages.entry(term.id() / PAGE).or_insert(self.slots.len());
        if start == self.slots.len() {
            self.slots.resize_with(start + PAGE as usize, || None);
            self.charge.set(self.slots.capacity() * size_of::<Option<V>>());
        }
        &mut self.slots[start + (term.id() % PAGE) as usize]
    }

    #[inline]
    pub(crate) fn insert(&mut self, term: Term, value: V) {
        *self.slot(term) = Some(value);
    }
}

impl<V> Index<&Term> for TermTable<V> {
    type Output = V;

    #[inline]
    fn index(&self, term: &Term) -> &V {
        self.get(term).expect("the term has a value")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::num::Rational;
    use crate::term::Store;

    #[test]
    fn it_agrees_with_a_hash_map() {
        let (store, mut random) = (Store::new(), fastrand::Rng::with_seed(1));
        let terms: Vec<Term> = (0..2000).map(|number: i32| store.number(Rational::from(number))).collect();
        let (mut table, mut plain) = (TermTable::default(), FxHashMap::default());
        for step in 0..5000 {
            let [changed, asked] = [(); 2].map(|()| terms[random.usize(..terms.len())]);
            if random.bool() {
                table.insert(changed, step);
                plain.insert(changed, step);
            } else {
                assert_eq!(table.slot(changed).take(), plain.remove(&changed));
            }
            assert_eq!(table.get(&asked), plain.get(&asked));
        }
    }
}
