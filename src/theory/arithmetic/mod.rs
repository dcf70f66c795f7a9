//! Linear arithmetic as a theory of the search: owns the atoms, and runs them on the engine that
//! suits them.
//!
//! While all atoms and objectives are differences with machine-sized weights, they run on a graph.
//! The first that is not moves everything to the simplex, which costs a return to level 0.

mod atoms;
mod disjunctions;
mod gaps;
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

use super::hull::{self, Hull};
use super::linear::{Side, Variable, Variables};
use super::schedule::{self, Schedule};
use super::simplex::Simplex;
use crate::index::{Id, IdVec};
use crate::options::{ArithmeticEngine, Options};
use crate::sat::{self, Assignment, Halt, Lit, Monitor, Theory, Token, Var};

/// Marks the tokens of literals that arithmetic implied.
pub const OWNER: u8 = 0;

#[derive(Clone)]
enum Engine {
    /// There has been nothing to solve yet.
    Idle,
    Graph(Box<Graph>),
    Simplex(Box<Simplex>, ImpliedBounds),
}

#[derive(Clone)]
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
    gives_phases: bool,
    /// Structure that was found in the clauses: the first on a matrix, the second beside the simplex.
    schedule: Option<Box<Schedule>>,
    hull: Option<Box<Hull>>,
    apart_literals: gaps::ApartLiterals,
    counters: schedule::Counters,
    hull_counters: hull::Counters,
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
            gives_phases: options.theory_phases,
            schedule: None,
            hull: None,
            apart_literals: gaps::ApartLiterals::default(),
            counters: schedule::Counters::default(),
            hull_counters: hull::Counters::default(),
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
        if self.schedule.take().is_some() {
            sat.set_alarm(0);
        }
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

    /// Looks for structure in the clauses, at a fixpoint where only guards are assumed, the last of them
    /// `guard`. `aim` is being optimized. Whether it found any, which must be forgotten with the guard.
    pub fn find_structure(
        &mut self,
        sat: &mut sat::Solver,
        (guard, aim): (Option<Lit>, Option<(Variable, Side)>),
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> bool {
        self.forget_structure(sat);
        let aim_of_hull = aim.filter(|_| options.hull_relaxation);
        self.hull =
            aim_of_hull.and_then(|aim| self.relax_disjunctions(sat, guard, aim, monitor)).map(Box::new);
        self.hull.is_some() || self.find_schedule(sat, guard, aim, options)
    }

    pub fn forget_structure(&mut self, sat: &mut sat::Solver) {
        (self.schedule, self.hull) = (None, None);
        sat.set_hints(Vec::new());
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

    pub fn statistics(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let pivots = if let Engine::Simplex(simplex, _) = &self.engine { simplex.pivots } else { 0 };
        [("pivots", pivots)].into_iter().chain(self.counters.named()).chain(self.hull_counters.named())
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
        let end = assignment.trail().len();
        if let (Some(schedule), Engine::Graph(graph)) = (&mut self.schedule, &mut self.engine) {
            assignment.trail()[from..].iter().for_each(|&lit| schedule.note(lit));
            if !schedule.search_axes(graph.matrices(), assignment, conflict, &mut self.counters) {
                return Err(Halt::Conflict);
            }
        }
        for position in from..end {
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
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
        monitor: &mut dyn Monitor,
    ) -> Result<(), Halt> {
        match (&mut self.engine, &mut self.schedule) {
            (Engine::Simplex(simplex, _), _) => {
                if let Some(hull) = &mut self.hull {
                    let known = assignment.trail().len();
                    hull.check(simplex, assignment, conflict, (monitor, &mut self.hull_counters))?;
                    if assignment.trail().len() > known {
                        return Ok(());
                    }
                }
                simplex
                    .check(conflict, monitor)
                    .inspect_err(|&halt| self.in_conflict = halt == Halt::Conflict)
            }
            (Engine::Graph(graph), Some(schedule)) => {
                let fits = schedule.check(graph.matrices(), assignment, conflict, &mut self.counters);
                if fits { Ok(()) } else { Err(Halt::Conflict) }
            }
            _ => Ok(()),
        }
    }

    fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        match (&mut self.engine, token.owner, &self.schedule, &self.hull) {
            (Engine::Graph(graph), schedule::OWNER, Some(schedule), _) => {
                schedule.explain(lit, token, graph.matrices(), reason)
            }
            (_, hull::OWNER, _, Some(hull)) => hull.explain(token, reason),
            (Engine::Graph(graph), OWNER, ..) => graph.explain(lit, token, reason),
            (Engine::Simplex(_, implied), OWNER, ..) => implied.explain(token, reason),
            _ => unreachable!("what implied a literal outlives it"),
        }
    }

    fn open_level(&mut self) {
        self.schedule.iter_mut().for_each(|schedule| schedule.open_level());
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
        self.schedule.iter_mut().for_each(|schedule| schedule.backtrack(level));
        self.hull.iter_mut().for_each(|hull| hull.backtrack(level));
        match &mut self.engine {
            Engine::Idle => {}
            Engine::Graph(graph) => graph.backtrack(level),
            Engine::Simplex(simplex, implied) => {
                simplex.backtrack(level);
                implied.backtrack(level);
            }
        }
    }

    fn decision(&mut self, assignment: &Assignment) -> Option<Lit> {
        self.hull.as_mut()?.decision(assignment)
    }

    fn phase(&mut self, var: Var) -> Option<bool> {
        match &self.engine {
            _ if !self.gives_phases => None,
            Engine::Idle => None,
            Engine::Graph(graph) => graph.holds(var.lit(true)),
            Engine::Simplex(simplex, _) => {
                self.atoms.get(var).map(|atom| simplex.value(atom.variable) <= *atom.bound(Side::Upper))
            }
        }
    }
}
