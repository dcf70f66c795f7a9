//! Polarity-aware clause form (Plaisted and Greenbaum, 1986).
//!
//! One step does all the work: write clauses for `prefix or signal`. An assertion has its scope's
//! guard as prefix, and a gate's literal `g` has `not g`. Gates with one reader are dissolved into
//! that reader's clauses; the others get a literal, and clauses for just the directions in use.
//!
//! When a gate is required again after its scope closed, the same step runs without writing, only to
//! require what lies below. It may dissolve fewer gates than the first time but never more, so it
//! reaches every literal of the clauses that were written.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::circuit::{Gate, GateId, Signal};
use super::intervals::Intervals;
use super::{Encoded, Engine, Refusal};
use crate::index::IdVec;
use crate::sat::{Lit, Monitor, Var};
use crate::theory::linear::Side;

/// A conjunction inside a clause is multiplied out if the rest of the clause is at most this long.
const LONGEST_PREFIX: usize = 2;

const STEPS_PER_POLL: u32 = 1024;

pub type Prefix = SmallVec<[Lit; 4]>;

#[derive(Clone, Copy, Default)]
struct Emitted {
    var: Option<Var>,
    /// Whether the clauses of the positive and of the negative literal exist.
    written: [bool; 2],
    /// As a disjunction it has been part of a plain clause, so it can never get a [frame](super::frames).
    is_plain: bool,
}

#[derive(Clone, Default)]
pub struct Emission {
    gates: IdVec<GateId, Emitted>,
    /// Signals whose literals have just become required.
    pending: Vec<Signal>,
    pub(super) tasks: Vec<(Prefix, Signal)>,
    disjuncts: Vec<Signal>,
    clause: Vec<Lit>,
    steps: u32,
}

impl Engine {
    /// The variable of a signal's gate, if it has been emitted.
    pub(super) fn emitted(&self, signal: Signal) -> Option<Lit> {
        Some(self.emission.gates.get(signal.gate())?.var?.lit(!signal.is_negated()))
    }

    /// A required literal that implies the signal once [`Self::emit_pending`] has run.
    pub(super) fn require(&mut self, signal: Signal) -> Lit {
        let lit = self.emitted(signal).unwrap_or_else(|| self.allocate(signal));
        if self.sat.require(lit) {
            self.emission.pending.push(signal);
        }
        lit
    }

    /// A required literal that implies a signal too small to be worth interrupting.
    pub fn literal(&mut self, signal: Signal) -> Lit {
        let lit = self.require(signal);
        self.emit_pending(&mut ()).expect("nothing interrupts");
        lit
    }

    fn allocate(&mut self, signal: Signal) -> Lit {
        let var = match self.circuit.gate(signal) {
            Gate::Bound(id) => {
                self.theories.arithmetic.literal(self.circuit.limit(id), Side::Upper, &mut self.sat).var()
            }
            Gate::Equal(a, b) => {
                let var = self.sat.new_var();
                self.theories.graph.add_equality(a, b, var);
                *self.theories.auxiliary.grow_to(var) = !self.nodes.stated.contains(&signal.gate());
                var
            }
            Gate::Holds(node) => self.theories.graph.var_of(node).expect("a Boolean node has a variable"),
            _ => self.sat.new_var(),
        };
        if self.circuit.gate(signal) == Gate::True {
            self.sat.add_clause(&[var.lit(true)]);
        }
        self.emission.gates.grow_to(signal.gate()).var = Some(var);
        var.lit(!signal.is_negated())
    }

    pub(super) fn emit_assertions(&mut self, signals: &[Signal], monitor: &mut dyn Monitor) -> Encoded<()> {
        let prefix: Prefix = self.guard().map(|guard| !guard).into_iter().collect();
        let (mut seen, mut intervals) = (FxHashSet::default(), Intervals::default());
        let mut conjuncts: Vec<Signal> = signals.iter().rev().copied().collect();
        while let Some(signal) = conjuncts.pop() {
            if self.circuit.is_shared(signal) && !seen.insert(signal) {
                continue;
            }
            match self.circuit.gate(signal) {
                Gate::And(a, b) if !signal.is_negated() => conjuncts.extend([b, a]),
                Gate::And(a, b)
                    if self.options.merge_intervals && intervals.absorb(&self.circuit, !a, !b) => {}
                _ => {
                    self.expand(prefix.clone(), signal, true, monitor)?;
                    self.offer_cases(signal);
                }
            }
        }
        for [below, above] in intervals.merge(&self.circuit, &mut self.counters.merged_intervals) {
            let clause: Prefix =
                prefix.iter().copied().chain([self.require(below), self.require(above)]).collect();
            self.sat.add_clause(&clause);
        }
        self.emit_pending(monitor)
    }

    pub(super) fn emit_pending(&mut self, monitor: &mut dyn Monitor) -> Encoded<()> {
        loop {
            while let Some(node) = self.nodes.pending.pop() {
                self.require_node(node);
            }
            let Some(signal) = self.emission.pending.pop() else { return Ok(()) };
            match self.circuit.gate(signal) {
                Gate::True | Gate::Input => {}
                Gate::Bound(id) => self.require_variable(self.circuit.limit(id).variable),
                Gate::Anchored(anchor) => self.require_anchor(anchor),
                Gate::Holds(node) => self.nodes.pending.push(node),
                Gate::Equal(a, b) => {
                    self.nodes.pending.extend([a, b]);
                    self.emit_tie(signal, monitor)?;
                }
                Gate::And(..) | Gate::Xor(..) | Gate::Ite(..) | Gate::Majority(_) | Gate::Parity(_) => {
                    let written =
                        &mut self.emission.gates[signal.gate()].written[usize::from(signal.is_negated())];
                    let is_new = !std::mem::replace(written, true);
                    let lit = self.emitted(signal).expect("a pending signal has a literal");
                    self.expand(smallvec![!lit], signal, is_new, monitor)?;
                }
            }
        }
    }

    pub(super) fn is_dissolvable(&self, signal: Signal) -> bool {
        matches!(self.circuit.gate(signal), Gate::And(..) | Gate::Xor(..) | Gate::Ite(..))
            && !self.circuit.is_shared(signal)
            && self.emitted(signal).is_none()
    }

    /// Requires, and if `write` is set adds, clauses for `prefix or root`. The root is always dissolved.
    pub(super) fn expand(
        &mut self,
        prefix: Prefix,
        root: Signal,
        write: bool,
        monitor: &mut dyn Monitor,
    ) -> Encoded<()> {
        self.emission.tasks.push((prefix, root));
        while let Some((prefix, signal)) = self.emission.tasks.pop() {
            self.emission.steps = self.emission.steps.wrapping_add(1);
            if self.emission.steps.is_multiple_of(STEPS_PER_POLL) && monitor.should_stop() {
                return Err(Refusal::Interrupted);
            }
            let negated = signal.is_negated();
            match self.circuit.gate(signal) {
                _ if signal != root && !self.is_dissolvable(signal) => {
                    self.disjoin(&prefix, &[signal], write)
                }
                Gate::And(a, b) if !negated => self.emission.tasks.extend([(prefix.clone(), b), (prefix, a)]),
                Gate::And(..) if self.has_frame(signal) => self.expand_frame(&prefix, signal, write),
                Gate::And(a, b) => self.disjoin(&prefix, &[!a, !b], write),
                Gate::Xor(a, b) => {
                    let [a, b] = [a, b ^ negated].map(|input| (self.require(input), self.require(!input)));
                    self.write_clause(&prefix, &[a.0, b.0], write);
                    self.write_clause(&prefix, &[a.1, b.1], write);
                }
                Gate::Ite(condition, then, otherwise) => {
                    // The condition is read twice, so it gets a literal rather than being dissolved twice.
                    self.require(condition);
                    self.disjoin(&prefix, &[!condition, then ^ negated], write);
                    self.disjoin(&prefix, &[condition, otherwise ^ negated], write);
                }
                Gate::Majority(inputs) => {
                    let [a, b, c] = inputs.map(|input| self.require(input ^ negated));
                    [[a, b], [a, c], [b, c]].iter().for_each(|pair| self.write_clause(&prefix, pair, write));
                }
                Gate::Parity([a, b, c]) => {
                    let [a, b, c] = [a, b, c ^ negated].map(|input| {
                        self.require(!input);
                        self.require(input)
                    });
                    for clause in [[a, b, c], [a, !b, !c], [!a, b, !c], [!a, !b, c]] {
                        self.write_clause(&prefix, &clause, write);
                    }
                }
                _ => self.disjoin(&prefix, &[signal], write),
            }
        }
        Ok(())
    }

    /// A disjunction's form is settled when it is first expanded, so that each later time reaches the same literals.
    fn has_frame(&mut self, disjunction: Signal) -> bool {
        let is_plain = self.emission.gates.grow_to(disjunction.gate()).is_plain || !self.options.frames;
        let has_frame =
            !is_plain && (self.frames.contains(disjunction) || self.look_for_frame(disjunction).is_some());
        self.emission.gates[disjunction.gate()].is_plain = !has_frame;
        has_frame
    }

    pub(super) fn write_clause(&mut self, prefix: &[Lit], lits: &[Lit], write: bool) {
        if write {
            self.sat.add_clause(&prefix.iter().chain(lits).copied().collect::<SmallVec<[Lit; 8]>>());
        }
    }

    /// One clause for `prefix or signals`, with nested disjunctions flattened; or a task, if all that
    /// stands in the way is one conjunction.
    fn disjoin(&mut self, prefix: &[Lit], signals: &[Signal], write: bool) {
        if signals.contains(&Signal::TRUE) {
            return;
        }
        let mut clause = std::mem::take(&mut self.emission.clause);
        clause.clear();
        clause.extend(prefix);
        self.emission.disjuncts.extend(signals.iter().rev().filter(|&&signal| signal != Signal::FALSE));
        let mut conjunctions: SmallVec<[Signal; 4]> = SmallVec::new();
        while let Some(signal) = self.emission.disjuncts.pop() {
            match self.circuit.gate(signal) {
                _ if !self.is_dissolvable(signal) => clause.push(self.require(signal)),
                Gate::And(a, b) if signal.is_negated() && !self.frames.contains(signal) => {
                    self.emission.gates.grow_to(signal.gate()).is_plain = true;
                    self.emission.disjuncts.extend([!b, !a]);
                }
                _ => conjunctions.push(signal),
            }
        }
        match conjunctions[..] {
            [only] if clause.len() <= LONGEST_PREFIX => self.emission.tasks.push((clause[..].into(), only)),
            _ => {
                clause.extend(conjunctions.into_iter().map(|signal| self.require(signal)));
                if write {
                    self.sat.add_clause(&clause);
                }
            }
        }
        self.emission.clause = clause;
    }
}
