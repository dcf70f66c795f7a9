//! How structures report their sizes. Nothing here aborts unless it says so.

use std::fmt;
use std::ops::Deref;

use super::{LEDGER, step};

/// Reports that a structure which held `before` bytes now holds `after`.
#[inline]
pub fn adjust(before: usize, after: usize) {
    let change = after.wrapping_sub(before).cast_signed() as i64;
    LEDGER.with(|ledger| ledger.held.set(ledger.held.get().wrapping_add(change)));
}

/// The bytes that its owner holds, which are given back with it.
#[derive(Debug, Default)]
pub struct Charge(usize);

impl Charge {
    /// Aborts, where it may, unless there is room for this much more.
    pub fn try_out(bytes: usize) {
        let mut trial = Self::default();
        trial.set(bytes);
        step(bytes / size_of::<usize>());
    }

    #[inline]
    pub fn set(&mut self, bytes: usize) {
        if bytes != self.0 {
            adjust(std::mem::replace(&mut self.0, bytes), bytes);
        }
    }

    #[inline]
    pub fn add(&mut self, bytes: usize) {
        self.set(self.0 + bytes);
    }

    /// Pushes to one of the owner's vectors, none of which ever gives its capacity back. May abort.
    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) {
        if items.len() == items.capacity() {
            self.grow(items);
        }
        items.push(item);
    }

    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>) {
        let more = items.capacity().max(4);
        self.add(more * size_of::<T>());
        step(more);
        items.reserve_exact(more);
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        adjust(0, self.0);
        Self(self.0)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}

pub trait HeapSize {
    /// Of a boxed value, with the box.
    fn heap_size(&self) -> usize;
}

/// A box that is charged for its value.
#[derive(PartialEq, Eq, Hash)]
pub struct Heap<T: HeapSize>(Box<T>);

impl<T: HeapSize> Heap<T> {
    /// May abort. Making the value counts as work in proportion to its size.
    pub fn new(value: T) -> Self {
        let bytes = value.heap_size();
        adjust(0, bytes);
        let boxed = Self(Box::new(value));
        step(bytes / size_of::<usize>());
        boxed
    }
}

impl<T: HeapSize + Clone> Clone for Heap<T> {
    #[inline(never)]
    fn clone(&self) -> Self {
        adjust(0, self.0.heap_size());
        Self(self.0.clone())
    }
}

impl<T: HeapSize> Drop for Heap<T> {
    #[inline(never)]
    fn drop(&mut self) {
        adjust(self.0.heap_size(), 0);
    }
}

impl<T: HeapSize> Deref for Heap<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: HeapSize + fmt::Debug> fmt::Debug for Heap<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
