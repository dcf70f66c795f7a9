//! Looks for a better model near the best one.
//!
//! It starts with all literals of that model as a cube, which fails. Each failure frees some of the literals to blame,
//! so the neighbourhood widens just where the cost is held up. Freeing an atom frees all atoms on its variables: in a
//! schedule, that takes whole tasks out to be placed anew.

use rustc_hash::FxHashSet;

use crate::encode::Engine;
use crate::num::Random;
use crate::sat::Lit;
use crate::theory::linear::Variable;

/// Conflicts for one neighbourhood.
const EFFORT: u64 = 200;

/// A neighbourhood without a better model makes the rest before the next longer by an eighth and this many conflicts.
/// One with a better model cuts it to a quarter.
const REST_GROWTH: u64 = 20;

/// A series of neighbourhoods, with rests between them.
pub struct Neighbourhoods {
    /// Empty during a rest.
    fixed: Vec<Lit>,
    /// The conflict count at which the neighbourhood, or the rest, ends.
    deadline: u64,
    rest: u64,
    /// Of the one under way.
    failures: u64,
    has_succeeded: bool,
    random: Random,
    pub searched: u64,
    pub successes: u64,
}

impl Neighbourhoods {
    pub fn new(seed: u64) -> Self {
        Self {
            fixed: Vec::new(),
            deadline: 0,
            rest: 0,
            failures: 0,
            has_succeeded: false,
            random: Random::new(seed),
            searched: 0,
            successes: 0,
        }
    }

    /// The literals of the one under way.
    pub fn current(&self) -> Option<&[Lit]> {
        Some(&self.fixed[..]).filter(|fixed| !fixed.is_empty())
    }

    /// Widens, ends or starts one, and says whether it did. `blamed` is why the latest cube has failed, if it has.
    /// `has_improved` says that this member has just found the best model.
    pub fn update(&mut self, engine: &Engine, blamed: Option<&[Lit]>, has_improved: bool) -> bool {
        let (conflicts, was_under_way) = (engine.sat.statistics.conflicts, self.current().is_some());
        if was_under_way {
            blamed.into_iter().for_each(|blamed| self.widen(blamed, engine));
            if has_improved {
                // The new model lies in this neighbourhood too, and there may be more.
                (self.has_succeeded, self.failures) = (true, 0);
                self.deadline = self.deadline.max(conflicts + EFFORT / 2);
            }
            if conflicts < self.deadline && self.current().is_some() {
                return blamed.is_some();
            }
            self.successes += u64::from(self.has_succeeded);
            self.rest =
                if self.has_succeeded { self.rest / 4 } else { self.rest + self.rest / 8 + REST_GROWTH };
            self.fixed.clear();
            self.deadline = conflicts + self.rest;
        }
        if conflicts >= self.deadline {
            self.fix_target(engine);
            (self.has_succeeded, self.failures) = (false, 0);
            self.deadline = conflicts + EFFORT;
            self.searched += u64::from(self.current().is_some());
        }
        was_under_way || self.current().is_some()
    }

    /// Where there are atoms, the other literals follow from them.
    fn fix_target(&mut self, engine: &Engine) {
        let (assignment, root) = (engine.sat.assignment(), engine.sat.root_level());
        let is_choice = |&lit: &Lit| {
            assignment.is_required(lit) && (assignment.is_open(lit) || assignment.level_of(lit) > root)
        };
        self.fixed.extend(engine.sat.target().filter(is_choice));
        let is_atom = |lit: &Lit| engine.theories.arithmetic.bound_of(*lit).is_some();
        if self.fixed.iter().any(is_atom) {
            self.fixed.retain(is_atom);
        }
        for position in 1..self.fixed.len() {
            self.fixed.swap(position, self.random.next() as usize % (position + 1));
        }
    }

    /// Each failure frees more than the one before, since deciding the cube anew is costly.
    fn widen(&mut self, blamed: &[Lit], engine: &Engine) {
        let arithmetic = &engine.theories.arithmetic;
        self.failures += 1;
        // The first is the literal that failed. Of the others, some may be assumptions.
        let others = (0..self.failures / 2).map(|_| blamed[self.random.next() as usize % blamed.len()]);
        let chosen: FxHashSet<Lit> = others.chain([blamed[0]]).collect();
        let freed: FxHashSet<Variable> =
            chosen.iter().flat_map(|&lit| arithmetic.originals_of(lit)).collect();
        self.fixed.retain(|lit| {
            !chosen.contains(lit) && !arithmetic.originals_of(*lit).any(|variable| freed.contains(&variable))
        });
    }
}
