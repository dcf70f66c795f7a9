//! One check: brings the engine up to date, runs the search or the optimization, and collects results.

use std::cell::OnceCell;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::backend::{Backend, Loaded};
use super::interpolation::GroupedProof;
use super::problem::{Definitions, Name, Problem};
use super::{Answer, Extended, Outcome, Sense, Status, Stop};
use crate::encode::{Encoded, Refusal};
use crate::optimize::{Control, Cost, Interrupted, Optimization, Record, Witness, satisfy};
use crate::options::{Options, ParetoMode, Priority};
use crate::sat::Lit;
use crate::term::{Model, Term, Value};
use crate::theory::arithmetic::Solution;
use crate::theory::linear::Sum;

pub struct Request<'a> {
    pub problem: &'a Problem,
    pub definitions: Definitions,
    pub assumptions: &'a [Term],
    pub options: &'a Options,
}

pub struct Findings {
    pub answer: Answer,
    pub outcomes: Vec<Outcome>,
    /// A plain check builds its model only when asked, from the engine's assignment and `solution`.
    pub model: OnceCell<Arc<Model>>,
    solution: Option<Solution>,
    /// The check ended the listing of a whole Pareto front, for which the caller answers `Sat`.
    pub ends_front: bool,
    pub core: Option<Vec<Term>>,
    pub failed_assumptions: Vec<Term>,
    pub proof: Option<Box<GroupedProof>>,
    /// The assumptions and the priority of the check.
    pub asked: (Vec<Term>, Priority),
}

pub struct Unfinished {
    optimization: Optimization,
    assumptions: Vec<Term>,
    priority: Priority,
    /// The literals of the assumptions.
    literals: Vec<Lit>,
}

impl Findings {
    pub fn new(answer: Answer, outcomes: Vec<Outcome>) -> Self {
        let model = outcomes.iter().rev().find_map(|outcome| outcome.model.clone());
        let model = model.map_or_else(OnceCell::new, OnceCell::from);
        Self {
            answer,
            outcomes,
            model,
            solution: None,
            ends_front: false,
            core: None,
            failed_assumptions: Vec::new(),
            proof: None,
            asked: (Vec::new(), Priority::Box),
        }
    }

    /// Nothing is known of any objective.
    pub fn unknown(stop: Stop, problem: &Problem) -> Self {
        let outcomes = problem.objectives.iter().map(|objective| Outcome {
            status: Status::Unknown,
            best: if objective.sense == Sense::Minimize {
                Extended::PlusInfinity
            } else {
                Extended::MinusInfinity
            },
            lower: Extended::MinusInfinity,
            upper: Extended::PlusInfinity,
            model: None,
            statistics: Vec::new(),
        });
        Self::new(Answer::Unknown(stop), outcomes.collect())
    }

    /// `failed` are the assumed literals to blame; `None` blames them all.
    fn blame(&mut self, request: &Request<'_>, loaded: &Loaded, literals: &[Lit], failed: Option<&[Lit]>) {
        let pick = |terms: &[Term], literals: &[Lit]| {
            let mut left: FxHashSet<Lit> = failed.unwrap_or(literals).iter().copied().collect();
            terms.iter().zip(literals).filter(|(_, lit)| left.remove(lit)).map(|(&term, _)| term).collect()
        };
        self.failed_assumptions = pick(request.assumptions, literals);
        self.core = request.options.unsat_cores.then(|| pick(&request.problem.assertions, &loaded.selectors));
    }
}

fn stop_of(control: &Control<'_>) -> Stop {
    control.stop.clone().unwrap_or(Stop::Interrupted)
}

impl Backend {
    pub fn check(&mut self, request: Request<'_>, control: &mut Control<'_>) -> Findings {
        self.respect(request.options);
        control.account.start_from(self.footprint.bytes);
        let opening_balance = control.account.balance();
        let found = if request.problem.objectives.is_empty() {
            control.abortable(|control| self.decide(&request, control)).unwrap_or(Err(Refusal::Interrupted))
        } else {
            self.optimize(&request, control)
        };
        let findings = found.unwrap_or_else(|refusal| {
            self.drop_engine();
            let stop = if let Refusal::Unsupported(what) = refusal {
                Stop::Unsupported(what)
            } else {
                stop_of(control)
            };
            Findings::unknown(stop, request.problem)
        });
        let is_out_of_memory = findings.answer == Answer::Unknown(Stop::MemoryLimit);
        if is_out_of_memory || control.account.aborted().is_some() {
            self.drop_engine();
        }
        self.count(std::mem::take(&mut control.team).named());
        self.note_growth(control.account.balance() - opening_balance);
        if request.options.check_models && !self.models_hold(&request, &findings) {
            return Findings::unknown(Stop::Internal("a model failed its check".to_owned()), request.problem);
        }
        findings
    }

    /// Encodes what holds for this check alone, and gives the literals of the assumptions.
    fn prepare(
        &mut self,
        request: &Request<'_>,
        control: &mut Control<'_>,
    ) -> Encoded<(&mut Loaded, Vec<Lit>)> {
        let Request { problem, definitions, assumptions, options } = request;
        let loaded = self.load(problem, options, control)?;
        let engine = &mut loaded.engine;
        let is_live = |term: &Term| engine.is_required(*term);
        if !(definitions.names.is_empty() && problem.objectives.is_empty() && assumptions.iter().all(is_live))
        {
            engine.push();
        }
        engine.assert(&definitions.conditions, control)?;
        let literals = assumptions.iter().map(|&assumption| engine.encode_formula(assumption, control));
        let literals = literals.collect::<Encoded<Vec<Lit>>>()?;
        let mut preferences = Vec::new();
        for &(formula, value) in &problem.preferences {
            let lit = engine.encode_exactly(formula, control)?;
            preferences.push((lit.var(), value.map(|value| value == lit.is_positive())));
        }
        engine.sat.set_preferences(preferences);
        Ok((loaded, literals))
    }

    fn decide(&mut self, request: &Request<'_>, control: &mut Control<'_>) -> Encoded<Findings> {
        let (loaded, literals) = self.prepare(request, control)?;
        define_names(loaded, &request.definitions.names, control)?;
        let Request { problem, definitions, .. } = request;
        if literals.len() + loaded.selectors.len() + problem.preferences.len() + definitions.names.len() == 0
        {
            loaded.engine.break_symmetries(&problem.assertions);
        }
        loaded.engine.assume(&[&loaded.selectors[..], &literals].concat());
        Ok(match satisfy(&mut loaded.engine, request.options, control) {
            Ok(Some(Witness::Assignment(solution))) => {
                Findings { solution, ..Findings::new(Answer::Sat, Vec::new()) }
            }
            Ok(Some(Witness::Model(model))) => {
                Findings { model: OnceCell::from(Arc::new(*model)), ..Findings::new(Answer::Sat, Vec::new()) }
            }
            Ok(None) => {
                let mut findings = Findings::new(Answer::Unsat, Vec::new());
                findings.blame(request, loaded, &literals, Some(loaded.engine.sat.failed_assumptions()));
                findings
            }
            Err(Interrupted) => Findings::unknown(stop_of(control), request.problem),
        })
    }

    fn begin(&mut self, request: &Request<'_>, control: &mut Control<'_>) -> Encoded<Unfinished> {
        let started = Instant::now();
        let (loaded, literals) = self.prepare(request, control)?;
        let mut records = Vec::new();
        for (index, (objective, &term)) in
            request.problem.objectives.iter().zip(&request.definitions.costs).enumerate()
        {
            let cost = Cost::encode(
                &mut loaded.engine,
                term,
                objective.sense,
                objective.signed,
                request.options,
                control,
            )?;
            records.push(Record::new(
                index,
                cost,
                [objective.lower.clone(), objective.upper.clone()],
                started,
            ));
        }
        define_names(loaded, &request.definitions.names, control)?;
        let priority = request.options.priority;
        let optimization = Optimization::new(records, priority, [&loaded.selectors[..], &literals].concat());
        Ok(Unfinished { optimization, assumptions: request.assumptions.to_vec(), priority, literals })
    }

    fn optimize(&mut self, request: &Request<'_>, control: &mut Control<'_>) -> Encoded<Findings> {
        let Request { assumptions, options, .. } = *request;
        let is_pareto = options.priority == Priority::Pareto && request.problem.objectives.len() > 1;
        if !is_pareto || self.front.0 != assumptions {
            self.front = (assumptions.to_vec(), Vec::new());
        }
        control.set_patient(options.soft_timeout);
        let resumed = self
            .unfinished
            .take()
            .filter(|run| run.assumptions == assumptions && run.priority == options.priority);
        let mut run = match resumed {
            Some(mut run) => {
                run.optimization.records.iter_mut().for_each(Record::resume);
                run
            }
            None => {
                control.abortable(|control| self.begin(request, control)).ok_or(Refusal::Interrupted)??
            }
        };
        let loaded = self.loaded.as_mut().expect("the run's engine");
        let result = run.optimization.run(&mut loaded.engine, &self.front.1, options, control);
        let records = &run.optimization.records;
        let outcomes: Vec<Outcome> = records.iter().map(Record::outcome).collect();
        let answer = match result {
            Err(_) => Answer::Unknown(stop_of(control)),
            Ok(_) if outcomes.iter().any(|outcome| outcome.model.is_some()) => Answer::Sat,
            Ok(_) => Answer::Unsat,
        };
        let mut findings = Findings::new(answer, outcomes);
        match findings.answer {
            Answer::Sat if is_pareto => {
                self.front.1.push(records.iter().map(|record| record.best.clone()).collect());
                findings
                    .outcomes
                    .iter_mut()
                    .for_each(|outcome| outcome.model = findings.model.get().cloned());
            }
            Answer::Sat => {}
            Answer::Unsat => {
                findings.ends_front = !std::mem::take(&mut self.front.1).is_empty()
                    && options.pareto_mode == ParetoMode::Callback;
                let failed = matches!(result, Ok(false)).then(|| loaded.engine.sat.failed_assumptions());
                findings.blame(request, loaded, &run.literals, failed);
            }
            Answer::Unknown(_) => self.unfinished = Some(run),
        }
        Ok(findings)
    }

    pub fn model(&self, findings: &Findings) -> Option<Arc<Model>> {
        if findings.answer == Answer::Sat
            && let Some(Loaded { engine, .. }) = self.loaded.as_deref()
        {
            findings.model.get_or_init(|| {
                let solution = findings.solution.clone().unwrap_or_else(|| engine.solution());
                Arc::new(engine.model(&solution, &Sum::default()))
            });
        }
        findings.model.get().cloned()
    }

    /// Evaluates every model found against the original terms.
    fn models_hold(&self, request: &Request<'_>, findings: &Findings) -> bool {
        let Request { problem, definitions, assumptions, .. } = request;
        let formulas = problem.assertions.iter().chain(*assumptions).chain(&definitions.conditions);
        let formulas = formulas.chain(definitions.names.iter().map(|name| &name.equation));
        let satisfies =
            |model: &Model| formulas.clone().all(|&formula| model.evaluate(formula) == Ok(Value::Bool(true)));
        let reaches = |(outcome, &cost): (&Outcome, &Term)| match (&outcome.model, &outcome.best) {
            (Some(model), Extended::Finite { value, epsilon: 0 }) if cost.sort().is_arithmetic() => {
                satisfies(model) && model.evaluate(cost) == Ok(Value::Number(value.clone()))
            }
            (model, _) => model.as_deref().is_none_or(satisfies),
        };
        self.model(findings).as_deref().is_none_or(satisfies)
            && findings.outcomes.iter().zip(&definitions.costs).all(reaches)
    }
}

/// A name that some formula mentions, or that is read before its turn, is tied to its value by an equation.
/// The others cost the search nothing: each model works them out afterwards, in order.
fn define_names(loaded: &mut Loaded, names: &[Name], control: &mut Control<'_>) -> Encoded<()> {
    let mut unmentioned: Vec<&Name> = names.iter().collect();
    // An equation may mention further names.
    while let Some(position) =
        unmentioned.iter().position(|name| name.is_read_early || loaded.engine.mentions(name.constant))
    {
        loaded.engine.assert(&[unmentioned.remove(position).equation], control)?;
    }
    loaded.engine.derived =
        unmentioned.iter().filter_map(|name| Some((name.constant.symbol()?, name.value))).collect();
    Ok(())
}
