//! The table that finds congruent applications.
//!
//! An entry is never removed when its arguments stop being roots: no lookup can match it then, and it
//! is right again once that merge is undone. So entries leave in stack order only, and open addressing
//! needs neither tombstones nor a second probe to delete.

use super::{Label, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub label: Label,
    pub arguments: [Node; 2],
}

#[derive(Clone, Copy)]
struct Slot {
    signature: Signature,
    node: Node,
}

const VACANT: Slot =
    Slot { signature: Signature { label: Label::LEAF, arguments: [Node::TRUE; 2] }, node: Node::TRUE };

const _: () = assert!(size_of::<Slot>() == 16);

#[derive(Clone, Default)]
pub struct Signatures {
    /// A power of two of them, at most half in use.
    slots: Vec<Slot>,
    /// The slots in use, oldest first.
    filled: Vec<u32>,
}

impl Signatures {
    pub fn count(&self) -> usize {
        self.filled.len()
    }

    /// The node that has this signature already; if there is none, `node` gets it.
    #[inline(always)]
    pub fn find_or_insert(&mut self, signature: Signature, node: Node) -> Option<Node> {
        if 2 * self.filled.len() >= self.slots.len() {
            self.grow();
        }
        let Signature { label, arguments: [a, b] } = signature;
        let word = (u64::from(a.0) << 32 | u64::from(b.0)) ^ u64::from(label.0).rotate_left(52);
        let bits = self.slots.len().trailing_zeros();
        let mut position = (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - bits)) as usize;
        loop {
            let slot = &mut self.slots[position];
            if slot.signature.label == Label::LEAF {
                *slot = Slot { signature, node };
                self.filled.push(position as u32);
                return None;
            }
            if slot.signature.label == label
                && slot.signature.arguments[0] == a
                && slot.signature.arguments[1] == b
            {
                return Some(slot.node);
            }
            position = (position + 1) & (self.slots.len() - 1);
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![VACANT; (2 * self.slots.len()).max(64)];
        let old = std::mem::replace(&mut self.slots, larger);
        for position in std::mem::take(&mut self.filled) {
            let Slot { signature, node } = old[position as usize];
            self.find_or_insert(signature, node);
        }
    }

    /// Keeps the oldest `count` entries.
    #[inline]
    pub fn truncate(&mut self, count: usize) {
        for position in self.filled.drain(count..) {
            self.slots[position as usize] = VACANT;
        }
    }
}
