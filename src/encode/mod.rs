//! From terms to clauses and atoms, and from an assignment back to a model.
//!
//! Terms are *translated* once, for good, into a [`Circuit`] over theory atoms and into linear sums.
//! Only the part of the circuit that a live assertion reaches is *emitted* as clauses and
//! [required](crate::sat::Solver::require). Emitted definitions stay valid when their scope closes,
//! so a formula that returns finds its variables, and what was learnt about them, still there.

mod bitvector;
mod choice;
mod circuit;
mod cnf;
mod cubes;
mod frames;
mod intervals;
mod lemmas;
mod linear;
mod model;
mod nodes;
mod roles;
mod scopes;
mod structure;
mod substitute;
mod switches;
mod symmetry;
mod translate;

pub use circuit::Signal;

use bitvector::BitVectors;
use circuit::Circuit;
use cnf::Emission;
use lemmas::Lemmas;
use linear::Unknowns;
use nodes::Nodes;
use scopes::Scopes;
use translate::Translation;

use crate::options::Options;
use crate::sat::{self, Event, Lit, Monitor};
use crate::term::{Symbol, Term};
use crate::theory::Theories;
use crate::theory::linear::Sum;

/// Why encoding stopped. The engine is left half way, and must be dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Names what cannot be solved.
    Unsupported(String),
    Interrupted,
}

pub type Encoded<T> = Result<T, Refusal>;

/// How often each simplification applied.
#[derive(Clone, Default)]
struct Counters {
    switches: u64,
    extrema: u64,
    merged_intervals: u64,
    lifted_comparisons: u64,
}

/// An SMT solver over terms: the search, its theories, and the encoding that feeds them.
#[derive(Clone)]
pub struct Engine {
    pub sat: sat::Solver,
    pub theories: Theories,
    pub circuit: Circuit,
    /// Constants that no formula mentions, and the terms whose values they take in each model, in order.
    pub derived: Vec<(Symbol, Term)>,
    translation: Translation,
    unknowns: Unknowns,
    bit_vectors: BitVectors,
    nodes: Nodes,
    lemmas: Lemmas,
    emission: Emission,
    frames: frames::Frames,
    scopes: Scopes,
    structure: structure::Structure,
    counters: Counters,
    options: Options,
}

impl Engine {
    pub fn new(options: &Options) -> Self {
        let mut sat = sat::Solver::default();
        sat.allow_scouts(options.scouts);
        Self {
            sat,
            theories: Theories::new(options),
            circuit: Circuit::default(),
            derived: Vec::new(),
            translation: Translation::default(),
            unknowns: Unknowns::default(),
            bit_vectors: BitVectors::default(),
            nodes: Nodes::default(),
            lemmas: Lemmas::default(),
            emission: Emission::default(),
            frames: frames::Frames::default(),
            scopes: Scopes::default(),
            structure: structure::Structure::default(),
            counters: Counters::default(),
            options: options.clone(),
        }
    }

    /// Asserts formulas in the innermost scope. Equations among them may eliminate variables.
    pub fn assert(&mut self, formulas: &[Term], monitor: &mut dyn Monitor) -> Encoded<()> {
        self.translate(formulas, self.options.substitution, monitor)?;
        let signals: Vec<Signal> = formulas.iter().map(|&formula| self.signal_of(formula)).collect();
        self.emit_assertions(&signals, monitor)?;
        if !formulas.is_empty() {
            self.plan_survey();
        }
        Ok(())
    }

    /// A required literal that implies the formula.
    pub fn encode_formula(&mut self, formula: Term, monitor: &mut dyn Monitor) -> Encoded<Lit> {
        self.translate(&[formula], false, monitor)?;
        let lit = self.require(self.signal_of(formula));
        self.emit_pending(monitor)?;
        Ok(lit)
    }

    /// A live literal that is equivalent to the formula.
    pub fn encode_exactly(&mut self, formula: Term, monitor: &mut dyn Monitor) -> Encoded<Lit> {
        self.translate(&[formula], false, monitor)?;
        self.require(!self.signal_of(formula));
        self.encode_formula(formula, monitor)
    }

    /// Whether [`Self::encode_formula`] would require nothing new.
    pub fn is_required(&self, formula: Term) -> bool {
        let lit = self.mentions(formula).then(|| self.emitted(self.signal_of(formula))).flatten();
        lit.is_some_and(|lit| self.sat.assignment().is_required(lit))
    }

    /// A sum of original variables that equals an arithmetic term in every model.
    pub fn encode_sum(&mut self, term: Term, monitor: &mut dyn Monitor) -> Encoded<Sum> {
        self.translate(&[term], false, monitor)?;
        let sum = self.sum_of(term);
        let sum = self.resolve(sum);
        sum.terms().iter().for_each(|term| self.require_variable(term.0));
        self.emit_pending(monitor)?;
        Ok(sum)
    }

    /// Adds the lemmas that the theories have asked for, and searches on from where the last call stopped.
    pub fn search(&mut self, monitor: &mut dyn Monitor) -> Event {
        loop {
            self.add_lemmas();
            self.theories.prepare(&mut self.sat);
            let event = self.sat.search(&mut self.theories, monitor);
            let is_refined = event == Event::Complete && self.refine_operations(monitor);
            if self.sat.take_alarm() {
                self.survey(monitor);
            } else if !self.theories.take_pause() && !is_refined {
                return event;
            }
        }
    }

    pub fn statistics(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let own = [
            ("frames", self.frames.count()),
            ("substitutions", self.unknowns.eliminated.len() as u64),
            ("switches", self.counters.switches),
            ("extrema", self.counters.extrema),
            ("merged_intervals", self.counters.merged_intervals),
            ("lifted_comparisons", self.counters.lifted_comparisons),
        ];
        self.sat.statistics.named().into_iter().chain(self.theories.statistics()).chain(own)
    }

    /// Whether closed scopes have left so much behind that encoding afresh would pay. That cost is
    /// proportional to what was left, so it is constant for each variable ever made.
    pub fn is_cluttered(&self) -> bool {
        const TOLERATED: usize = 1000;
        self.sat.var_count() > 2 * self.sat.live_count() + TOLERATED
    }
}
