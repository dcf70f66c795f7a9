//! The full solver as a black box, for the questions that the proof layer asks of all theories.
//!
//! An assumption cannot be substituted into other formulas, and for want of that an easy question about
//! bit-vectors can be hopeless. So a hard question is also put, in turns, to an engine that asserts it all.

use rustc_hash::FxHashSet;

use super::{Work, refused};
use crate::encode::Engine;
use crate::error::Result;
use crate::sat::{Event, Lit, Monitor};
use crate::term::{Model, Term};
use crate::theory::arithmetic::Solution;
use crate::theory::linear::Sum;

/// In conflicts. It is quadrupled at each turn.
const FIRST_TURN: u64 = 500;

/// Also stops after so many conflicts.
struct Turn<'a>(u64, &'a mut dyn Monitor);

impl Monitor for Turn<'_> {
    fn should_stop(&mut self) -> bool {
        self.1.should_stop() || self.0 == 0
    }

    fn count_conflict(&mut self) {
        self.0 = self.0.saturating_sub(1);
        self.1.count_conflict();
    }
}

pub struct Oracle {
    engine: Box<Engine>,
    formulas: Vec<Term>,
    solution: Option<Solution>,
}

impl Oracle {
    pub fn new(formulas: &[Term], work: &mut Work<'_>) -> Result<Self> {
        let mut engine = Box::new(Engine::new(work.options));
        engine.assert(formulas, work.monitor).map_err(refused)?;
        Ok(Self { engine, formulas: formulas.to_vec(), solution: None })
    }

    pub fn require(&mut self, formula: Term, work: &mut Work<'_>) -> Result<()> {
        self.formulas.push(formula);
        self.engine.assume(&[]);
        self.engine.assert(&[formula], work.monitor).map_err(refused)
    }

    /// Those of the assumptions that conflict with the formulas, in order; `None` if there is a model.
    pub fn core(&mut self, assumptions: &[Term], work: &mut Work<'_>) -> Result<Option<Vec<Term>>> {
        let mut literals: Vec<Lit> = Vec::new();
        for &assumption in assumptions {
            literals.push(self.engine.encode_formula(assumption, work.monitor).map_err(refused)?);
        }
        self.engine.assume(&literals);
        let mut conflicts = FIRST_TURN;
        loop {
            match self.engine.solve(&mut Turn(conflicts, work.monitor)) {
                Ok(solution) => {
                    self.solution = solution;
                    return Ok(None);
                }
                Err(Event::Unsat) => break,
                Err(_) => work.poll()?,
            }
            if self.refutes_afresh(assumptions, conflicts, work)? {
                return self.shrink_afresh(assumptions.to_vec(), work).map(Some);
            }
            conflicts = conflicts.saturating_mul(4);
        }
        let mut failed: FxHashSet<Lit> = self.engine.sat.failed_assumptions().iter().copied().collect();
        let blamed = assumptions.iter().zip(&literals).filter(|(_, lit)| failed.remove(lit));
        Ok(Some(blamed.map(|(&assumption, _)| assumption).collect()))
    }

    fn refutes_afresh(&self, assumptions: &[Term], conflicts: u64, work: &mut Work<'_>) -> Result<bool> {
        let mut fresh = Self::new(&[&self.formulas[..], assumptions].concat(), work)?;
        Ok(matches!(fresh.engine.solve(&mut Turn(conflicts, work.monitor)), Err(Event::Unsat)))
    }

    /// Leaves out ever shorter runs of a core, as long as the rest is quickly refuted.
    fn shrink_afresh(&self, mut core: Vec<Term>, work: &mut Work<'_>) -> Result<Vec<Term>> {
        let mut length = core.len();
        while length > 1 {
            length = length.div_ceil(2);
            for start in (0..core.len()).step_by(length).rev() {
                work.poll()?;
                let rest = [&core[..start], &core[core.len().min(start + length)..]].concat();
                if self.refutes_afresh(&rest, FIRST_TURN, work)? {
                    core = rest;
                }
            }
        }
        Ok(core)
    }

    /// A core from which nothing can be left out. Later assumptions are the first to go.
    pub fn minimal_core(&mut self, assumptions: &[Term], work: &mut Work<'_>) -> Result<Option<Vec<Term>>> {
        let Some(mut open) = self.core(assumptions, work)? else { return Ok(None) };
        let mut needed: Vec<Term> = Vec::new();
        while let Some(candidate) = open.pop() {
            match self.core(&[&needed[..], &open].concat(), work)? {
                Some(core) => open.retain(|assumption| core.contains(assumption)),
                None => needed.push(candidate),
            }
        }
        Ok(Some(needed))
    }

    /// Right after a question that had no core.
    pub fn model(&mut self) -> Model {
        let solution = self.solution.take().unwrap_or_else(|| self.engine.solution());
        self.engine.model(&solution, &Sum::default())
    }
}
