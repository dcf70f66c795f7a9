//! Linear arithmetic as a theory of the search: owns the atoms, and runs them on the engine that
//! suits them.
//!
//! While all atoms and objectives are differences with machine-sized weights, they run on a graph.
//! The first that is not moves everything to the simplex, which costs a return to level 0.

mod atoms;
mod graph;
mod implied;
mod query;
mod relaxation;
mod solution;

pub use atoms::{Comparison, Limit};
pub use query::Region;
pub use solution::{Point, Solution, Trend};

use atoms::{Atom, Atoms, side_of};
use graph::Graph;
use implied::ImpliedBounds;

use super::linear::{Side, Variable, Variables};
use super::simplex::Simplex;
use crate::index::{Id, IdVec};
use crate::options::{ArithmeticEngine, Options};
use crate::sat::{self, Assignment, Halt, Lit, Monitor, Theory, Token, Var};

/// Marks the tokens of literals that arithmetic implied.
pub const OWNER: u8 = 0;

enum Engine {
    /// There has been nothing to solve yet.
    Idle,
    Graph(Box<Graph>),
    Simplex(Box<Simplex>, ImpliedBounds),
}

pub struct Arithmetic {
    pub variables: Variables,
    atoms: Atoms,
    objectives: Vec<Variable>,
    is_objective: IdVec<Variable, bool>,
    engine: Engine,
    /// How many atoms and objectives the engine has been given.
    given: (usize, usize),
    /// The engine is new, and has yet to see the facts.
    replay: bool,
    /// The search's latest conflict is this theory's.
    in_conflict: bool,
    choice: ArithmeticEngine,
    filters_pure_literals: bool,
    propagates: bool,
}

impl Arithmetic {
    pub fn new(options: &Options) -> Self {
        Self {
            variables: Variables::default(),
            atoms: Atoms::default(),
            objectives: Vec::new(),
            is_objective: IdVec::default(),
            engine: Engine::Idle,
            given: (0, 0),
            replay: false,
            in_conflict: false,
            choice: options.arithmetic_engine,
            filters_pure_literals: options.pure_literal_filtering,
            propagates: options.theory_propagation,
        }
    }

    /// The literal of a bound, which the caller must [require](sat::Solver::require) before relying
    /// on it. It may backtrack.
    pub fn literal(&mut self, limit: &Limit, side: Side, sat: &mut sat::Solver) -> Lit {
        self.atoms.intern(limit, &self.variables, sat).lit(side == Side::Upper)
    }

    /// Announces a variable that will be [optimized](Self::optimize).
    pub fn add_objective(&mut self, variable: Variable) {
        if !std::mem::replace(self.is_objective.grow_to(variable), true) {
            self.objectives.push(variable);
        }
    }

    /// Hands new atoms and objectives to the engine, or to a new one if they do not fit. It must be
    /// called before the search goes on.
    pub fn prepare(&mut self, sat: &mut sat::Solver) {
        if self.feed_engine().is_some() {
            return;
        }
        sat.backtrack(0);
        let (variables, atoms) = (&self.variables, self.atoms.all());
        let features = (self.choice == ArithmeticEngine::Auto, self.propagates);
        let is_growing = !matches!(self.engine, Engine::Idle);
        let graph = (self.choice != ArithmeticEngine::Simplex)
            .then(|| Graph::for_atoms(variables, atoms, &self.objectives, features, is_growing));
        if graph.flatten().and_then(|graph| self.start(Engine::Graph(Box::new(graph)))).is_none() {
            self.start(Engine::Simplex(Box::default(), ImpliedBounds::default()));
        }
    }

    fn start(&mut self, engine: Engine) -> Option<()> {
        (self.engine, self.given, self.replay) = (engine, (0, 0), true);
        self.feed_engine()
    }

    fn feed_engine(&mut self) -> Option<()> {
        let (atoms, objectives) = (&self.atoms.all()[self.given.0..], &self.objectives[self.given.1..]);
        match &mut self.engine {
            Engine::Idle => (atoms.is_empty() && objectives.is_empty()).then_some(())?,
            Engine::Graph(graph) => {
                atoms.iter().try_for_each(|atom| graph.add_atom(&self.variables, atom))?;
                objectives
                    .iter()
                    .try_for_each(|&objective| graph.admit(&self.variables, objective).map(drop))?;
            }
            Engine::Simplex(simplex, implied) => {
                for index in simplex.variable_count()..self.variables.count() {
                    simplex.add_variable(self.variables.definition(Variable::from_index(index)).cloned());
                }
                if self.propagates {
                    atoms.iter().for_each(|atom| implied.watch(&self.variables, atom.variable));
                }
            }
        }
        self.given = (self.atoms.all().len(), self.objectives.len());
        Some(())
    }

    /// Pure-literal filtering. A true literal that nothing requires can be ignored, but its bound keeps
    /// the two branches of a decision apart, which is worth several times its cost on unsatisfiable
    /// problems. So it is ignored only where it does harm: the failed half of an equation says nothing
    /// of use, and the failed bound of one objective would cap the others. Minimization ignores them all.
    #[inline]
    fn takes_in(&self, lit: Lit, assignment: &Assignment) -> bool {
        if assignment.is_shown(lit) || assignment.level() == 0 {
            return true;
        }
        let is_harmful = |atom: &Atom| atom.has_twin || self.is_objective.get(atom.variable) == Some(&true);
        assignment.is_required(!lit)
            && (!self.filters_pure_literals
                || matches!(&self.engine, Engine::Graph(graph) if graph.is_dense())
                || !self.atoms.get(lit.var()).is_some_and(is_harmful))
    }

    pub fn engine_name(&self) -> &'static str {
        match &self.engine {
            Engine::Idle => "none",
            Engine::Graph(graph) if graph.is_dense() => "dense",
            Engine::Graph(_) => "sparse",
            Engine::Simplex(..) => "simplex",
        }
    }

    pub fn pivots(&self) -> u64 {
        if let Engine::Simplex(simplex, _) = &self.engine { simplex.pivots } else { 0 }
    }
}

impl Theory for Arithmetic {
    fn assert(
        &mut self,
        assignment: &mut Assignment,
        from: usize,
        conflict: &mut Vec<Lit>,
    ) -> Result<(), Halt> {
        let from = if std::mem::take(&mut self.replay) { 0 } else { from };
        for position in from..assignment.trail().len() {
            let lit = assignment.trail()[position];
            if !self.takes_in(lit, assignment) {
                continue;
            }
            match &mut self.engine {
                Engine::Idle => break,
                Engine::Graph(graph) => {
                    if !graph.assert(lit, OWNER, assignment, conflict) {
                        self.in_conflict = true;
                        return Err(Halt::Conflict);
                    }
                }
                Engine::Simplex(simplex, implied) => {
                    let (Some(atom), side) = (self.atoms.get(lit.var()), side_of(lit)) else { continue };
                    match simplex.assert_bound(atom.variable, side, atom.bound(side), lit) {
                        Ok(true) => implied.note_bound(atom.variable, side),
                        Ok(false) => {}
                        Err(opposite) => {
                            conflict.extend([lit, opposite]);
                            return Err(Halt::Conflict);
                        }
                    }
                }
            }
        }
        if let Engine::Simplex(simplex, implied) = &mut self.engine {
            implied.propagate(simplex, &self.atoms, OWNER, assignment);
        }
        Ok(())
    }

    fn check(
        &mut self,
        _: &mut Assignment,
        conflict: &mut Vec<Lit>,
        monitor: &mut dyn Monitor,
    ) -> Result<(), Halt> {
        let Engine::Simplex(simplex, _) = &mut self.engine else { return Ok(()) };
        simplex.check(conflict, monitor).inspect_err(|&halt| self.in_conflict = halt == Halt::Conflict)
    }

    fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        match &mut self.engine {
            Engine::Idle => unreachable!("nothing was implied"),
            Engine::Graph(graph) => graph.explain(lit, token, reason),
            Engine::Simplex(_, implied) => implied.explain(token, reason),
        }
    }

    fn open_level(&mut self) {
        match &mut self.engine {
            Engine::Idle => {}
            Engine::Graph(graph) => graph.open_level(),
            Engine::Simplex(simplex, implied) => {
                simplex.open_level();
                implied.open_level();
            }
        }
    }

    fn backtrack(&mut self, level: u32) {
        self.in_conflict = false;
        match &mut self.engine {
            Engine::Idle => {}
            Engine::Graph(graph) => graph.backtrack(level),
            Engine::Simplex(simplex, implied) => {
                simplex.backtrack(level);
                implied.backtrack(level);
            }
        }
    }

    fn phase(&mut self, var: Var) -> Option<bool> {
        match &self.engine {
            Engine::Idle => None,
            Engine::Graph(graph) => graph.holds(var.lit(true)),
            Engine::Simplex(simplex, _) => {
                self.atoms.get(var).map(|atom| simplex.value(atom.variable) <= *atom.bound(Side::Upper))
            }
        }
    }
}
