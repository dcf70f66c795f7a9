//! Who searches which part of the problem.
//!
//! The parts are the leaves of a tree of splits. A member splits its own cube when another has none. When both halves
//! of a cube are refuted, it is handed out once more: it then fails at once, which turns two lemmas into one. So the
//! refutation climbs to the root.
//!
//! An early split is made with little knowledge, so the tree is replaced after a number of conflicts that grows.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::sat::Lit;

/// Conflicts for each member in the first tree. Each later tree gets a quarter more.
const FIRST_LIFETIME: u64 = 1000;

type Cube = Vec<Lit>;

#[derive(Clone, Default)]
enum Holding {
    /// The member takes no cubes.
    #[default]
    Aloof,
    Waiting,
    Cube(Cube),
}

pub struct Cubes {
    holdings: Vec<Holding>,
    unclaimed: VecDeque<Cube>,
    /// Those whose sibling is not yet.
    refuted: FxHashSet<Cube>,
    lifetime: u64,
    /// The conflicts of all members in this tree.
    spent: u64,
}

impl Cubes {
    pub fn new(members: usize) -> Self {
        Self {
            holdings: vec![Holding::Aloof; members],
            unclaimed: VecDeque::from([Cube::new()]),
            refuted: FxHashSet::default(),
            lifetime: FIRST_LIFETIME,
            spent: 0,
        }
    }

    /// The member's cube, which is a new one if it had none and there is one to be had.
    pub fn claim(&mut self, member: usize) -> Option<&[Lit]> {
        if !matches!(self.holdings[member], Holding::Cube(_)) {
            self.holdings[member] = self.unclaimed.pop_front().map_or(Holding::Waiting, Holding::Cube);
        }
        if let Holding::Cube(cube) = &self.holdings[member] { Some(cube) } else { None }
    }

    pub fn give_back(&mut self, member: usize) {
        if let Holding::Cube(cube) = std::mem::take(&mut self.holdings[member]) {
            self.unclaimed.push_back(cube);
        }
    }

    /// Whether the member should split its cube: someone waits, and no other cube is larger.
    pub fn wants_split(&self, member: usize) -> bool {
        let depth =
            |holding: &Holding| if let Holding::Cube(cube) = holding { Some(cube.len()) } else { None };
        let waiting = self.holdings.iter().filter(|holding| matches!(holding, Holding::Waiting)).count();
        let own = depth(&self.holdings[member]);
        waiting > self.unclaimed.len() && own.is_some() && own == self.holdings.iter().filter_map(depth).min()
    }

    /// The member keeps the half of `cube` in which `lit` holds. Nothing happens if it no longer has that cube.
    pub fn split(&mut self, member: usize, cube: &[Lit], lit: Lit) {
        if let Holding::Cube(own) = &mut self.holdings[member]
            && own == cube
        {
            self.unclaimed.push_back([cube, &[!lit]].concat());
            own.push(lit);
        }
    }

    /// Likewise, for a cube that the member has refuted.
    pub fn close(&mut self, member: usize, cube: &[Lit]) {
        let (Holding::Cube(own), Some((&last, parent))) = (&self.holdings[member], cube.split_last()) else {
            return;
        };
        if own != cube {
            return;
        }
        self.holdings[member] = if self.refuted.remove(&[parent, &[!last]].concat()) {
            Holding::Cube(parent.to_vec())
        } else {
            self.refuted.insert(cube.to_vec());
            Holding::Waiting
        };
    }

    /// Counts a member's conflicts, and starts a new tree if it is time.
    pub fn age(&mut self, conflicts: u64) {
        self.spent += conflicts;
        if self.spent >= self.lifetime * self.holdings.len() as u64 {
            let lifetime = self.lifetime + self.lifetime / 4;
            *self = Self { lifetime, ..Self::new(self.holdings.len()) };
        }
    }
}
