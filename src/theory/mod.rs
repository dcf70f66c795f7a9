//! The theories, and their combination into the one theory that the search sees.

pub mod arithmetic;
mod array;
mod budget;
pub mod combination;
mod difference;
pub mod euf;
mod hull;
mod integer;
pub mod linear;
mod schedule;
pub mod simplex;
mod sketch;

use arithmetic::{Arithmetic, Point, Solution};
use combination::{Faults, Lemma, Terms, Valuation};
use euf::{EGraph, Shortcut};
use integer::Integers;
use linear::{Side, Variable};

use crate::index::IdVec;
use crate::num::Rational;
use crate::options::Options;
use crate::sat::{self, Assignment, Halt, Lit, Monitor, Theory, Token, Var};

/// Shortcuts that the e-graph suggests are added in batches, this many conflicts apart.
const CONFLICTS_PER_PAUSE: u32 = 32;

/// What a final check made of a complete assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every theory accepts the solution, and the assignment is untouched.
    Accepted,
    /// New clauses, required literals or [lemmas](Theories::take_lemmas) rule the solution out; the search must go on.
    Refined,
    Interrupted,
}

#[derive(Clone)]
pub struct Theories {
    pub arithmetic: Arithmetic,
    integers: Integers,
    pub graph: EGraph,
    pub terms: Terms,
    /// Marks the equality atoms that no formula states. They are decided false, which merges nothing.
    pub auxiliary: IdVec<Var, bool>,
    lemmas: Vec<Lemma>,
    /// Backtracks, which are mostly conflicts, since lemmas were last taken.
    backtracks: u32,
    /// The search was interrupted only so that lemmas can be added.
    is_paused: bool,
    rounds: u64,
    lemma_count: u64,
}

impl Theories {
    pub fn new(options: &Options) -> Self {
        Self {
            arithmetic: Arithmetic::new(options),
            integers: Integers::new(options),
            graph: EGraph::new(options),
            terms: Terms::default(),
            auxiliary: IdVec::default(),
            lemmas: Vec::new(),
            backtracks: 0,
            is_paused: false,
            rounds: 0,
            lemma_count: 0,
        }
    }

    /// Takes in new atoms. It must be called before the search goes on.
    pub fn prepare(&mut self, sat: &mut sat::Solver) {
        self.terms.live.expire(sat.assignment());
        self.arithmetic.prepare(sat);
    }

    /// The lemmas that must be added before the search goes on.
    pub fn take_lemmas(&mut self) -> Vec<Lemma> {
        let is_live = |node| self.terms.live.position(node).is_some();
        for shortcut in self.graph.take_shortcuts() {
            match shortcut {
                Shortcut::Transitivity(a, b) if is_live(a) && is_live(b) => {
                    self.lemmas.push(Lemma::Atom(a, b))
                }
                Shortcut::Congruence(a, b) if is_live(a) && is_live(b) => {
                    let pairs = self.terms.shape(a).arguments.iter().zip(&self.terms.shape(b).arguments);
                    let premises = pairs.map(|(&a, &b)| [a, b]).collect();
                    self.lemmas.push(Lemma::Implication { premises, conclusion: [a, b] });
                }
                _ => {}
            }
        }
        self.backtracks = 0;
        self.lemma_count += self.lemmas.len() as u64;
        std::mem::take(&mut self.lemmas)
    }

    /// Whether the search has just stopped for the sake of lemmas, rather than for its caller.
    pub fn take_pause(&mut self) -> bool {
        std::mem::take(&mut self.is_paused)
    }

    /// If not, every complete assignment is a model.
    pub fn needs_final_check(&self) -> bool {
        self.arithmetic.variables.has_integers() || !self.terms.live.nodes().is_empty()
    }

    /// Whether a solution of the arithmetic bounds extends to a model of all theories.
    pub fn accepts(&mut self, assignment: &Assignment, solution: &Solution) -> bool {
        self.integers.accepts(&self.arithmetic, solution) && self.faults(assignment, solution).is_empty()
    }

    fn faults(&self, assignment: &Assignment, solution: &Solution) -> Faults {
        if self.terms.live.nodes().is_empty() {
            return Faults::new();
        }
        let mut point = Point { delta: solution.largest_delta.clone(), distance: Rational::ZERO };
        self.terms.separate(solution, &mut point);
        Valuation::new(&self.graph, &self.terms, assignment, solution, &point).faults(assignment)
    }

    /// As [`Self::accepts`], but makes progress where that fails. With an `objective`, the solution
    /// comes in optimal for the relaxation; it may be replaced by another.
    pub fn final_check(
        &mut self,
        sat: &mut sat::Solver,
        solution: &mut Solution,
        objective: Option<(Variable, Side)>,
        monitor: &mut dyn Monitor,
    ) -> Verdict {
        if self.arithmetic.variables.has_integers() {
            let verdict = self.integers.final_check(&mut self.arithmetic, sat, solution, objective, monitor);
            if verdict != Verdict::Accepted {
                return verdict;
            }
        }
        let held = objective.map(|(variable, _)| variable);
        self.terms.spread(&self.graph, &self.arithmetic, sat.assignment(), held, solution);
        self.lemmas = self.faults(sat.assignment(), solution);
        self.rounds += u64::from(!self.lemmas.is_empty());
        if self.lemmas.is_empty() { Verdict::Accepted } else { Verdict::Refined }
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let own = [
            ("euf_merges", self.graph.merges),
            ("refinements", self.rounds),
            ("refinement_lemmas", self.lemma_count),
        ];
        self.arithmetic.statistics().chain(own).chain(self.integers.statistics()).collect()
    }
}

impl Theory for Theories {
    fn assert(
        &mut self,
        assignment: &mut Assignment,
        from: usize,
        conflict: &mut Vec<Lit>,
    ) -> Result<(), Halt> {
        if !self.graph.is_empty() {
            self.graph.assert(assignment, from, conflict)?;
        }
        self.arithmetic.assert(assignment, from, conflict)
    }

    fn check(
        &mut self,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        monitor: &mut dyn Monitor,
    ) -> Result<(), Halt> {
        if self.graph.has_shortcuts() && self.backtracks >= CONFLICTS_PER_PAUSE {
            self.is_paused = true;
            return Err(Halt::Interrupted);
        }
        self.arithmetic.check(assignment, conflict, monitor)
    }

    fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        match token.owner {
            euf::OWNER => self.graph.explain(lit, token, reason),
            _ => self.arithmetic.explain(lit, token, reason),
        }
    }

    fn open_level(&mut self) {
        self.graph.open_level();
        self.arithmetic.open_level();
    }

    fn backtrack(&mut self, level: u32) {
        self.backtracks = self.backtracks.saturating_add(1);
        self.graph.backtrack(level);
        self.arithmetic.backtrack(level);
    }

    fn decision(&mut self, assignment: &Assignment) -> Option<Lit> {
        self.arithmetic.decision(assignment)
    }

    fn phase(&mut self, var: Var) -> Option<bool> {
        if self.auxiliary.get(var) == Some(&true) {
            return Some(false);
        }
        self.arithmetic.phase(var)
    }
}
