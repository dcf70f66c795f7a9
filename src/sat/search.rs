//! The main loop, and the points at which it hands control to its caller.

use super::assignment::Reason;
use super::cube::Step;
use super::propagate::Propagation;
use super::{Halt, Lit, Monitor, Solver, Theory};

/// The monitor is polled at each conflict, and after this many decisions without one.
const DECISIONS_PER_POLL: u64 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// Every live variable has a value, and the theory's checks have passed.
    Complete,
    /// The clauses and [some assumptions](Solver::failed_assumptions) conflict.
    Unsat,
    Interrupted,
    /// Only on request: the search is at the root level, and knows more there than last time.
    Root,
    /// Only on request: the theory found a [conflict](Solver::pending_conflict) that holds the pivot.
    /// The search goes on by analyzing it, unless a clause is added first.
    PivotConflict,
    /// Only while [sharing](Solver::start_sharing): it is time to trade lemmas, or the cube has failed.
    Exchange,
}

/// How the optimizer has asked to take part in the search.
#[derive(Clone, Default)]
pub struct Steering {
    /// The length of the trail at the last [`Event::Root`], if those are wanted.
    root_trail: Option<usize>,
    pivot: Option<Lit>,
    report_pivot_conflicts: bool,
    pivot_deadline: Option<u64>,
}

#[derive(Clone, Default)]
pub struct Alarm {
    /// In conflicts.
    due: Option<u64>,
    has_rung: bool,
}

impl Solver {
    /// After this many more conflicts, the search interrupts itself at its next fixpoint where only guards
    /// are assumed.
    pub fn set_alarm(&mut self, conflicts: u64) {
        self.alarm.due = Some(self.statistics.conflicts + conflicts);
    }

    /// How many conflicts from now an alarm will surely have rung, if it can ring at all. At least one.
    pub fn conflicts_until_past_alarm(&self) -> u64 {
        const IN_A_ROW: u64 = 10;
        let due = self.alarm.due.filter(|_| self.root_level() == self.guards);
        due.map_or(1, |due| due.saturating_sub(self.statistics.conflicts) + IN_A_ROW)
    }

    /// Whether the search has just stopped for the alarm.
    pub fn take_alarm(&mut self) -> bool {
        std::mem::take(&mut self.alarm.has_rung)
    }

    /// Asks for an [`Event::Root`] at the next chance, and at each later gain.
    pub fn report_root(&mut self) {
        self.steering.root_trail = Some(usize::MAX);
    }

    /// Makes `pivot` the first decision after the assumptions.
    pub fn set_pivot(&mut self, pivot: Option<Lit>, report_conflicts: bool) {
        self.steering.pivot = pivot;
        self.steering.report_pivot_conflicts = report_conflicts;
        self.steering.pivot_deadline = None;
    }

    /// From this conflict count on, the pivot is a variable like any other.
    pub fn limit_pivot(&mut self, deadline: u64) {
        self.steering.pivot_deadline = Some(deadline);
    }

    /// The true literals behind an [`Event::PivotConflict`]. They may be replaced by others that conflict.
    pub fn pending_conflict(&mut self) -> &mut [Lit] {
        &mut self.conflict
    }

    /// Searches on from the current assignment.
    pub fn search(&mut self, theory: &mut impl Theory, monitor: &mut dyn Monitor) -> Event {
        self.failed_assumptions.clear();
        if std::mem::take(&mut self.conflict_pending) {
            self.resolve_conflict(theory, monitor);
        }
        if !self.refuted && monitor.should_stop() {
            return Event::Interrupted;
        }
        while !self.refuted {
            match self.propagate(theory, monitor) {
                Propagation::Fixpoint => match self.advance(theory, monitor) {
                    Some(event) => return event,
                    None => continue,
                },
                Propagation::Halted(Halt::Interrupted) => return Event::Interrupted,
                Propagation::Halted(Halt::Conflict) => {
                    self.statistics.theory_conflicts += 1;
                    if self.is_reportable_conflict() {
                        self.conflict_pending = true;
                        return Event::PivotConflict;
                    }
                    self.keep_theory_conflict();
                }
                Propagation::ClauseConflict => {}
            }
            self.resolve_conflict(theory, monitor);
            if !self.refuted && monitor.should_stop() {
                return Event::Interrupted;
            }
        }
        Event::Unsat
    }

    fn is_reportable_conflict(&self) -> bool {
        let Steering { pivot: Some(pivot), report_pivot_conflicts: true, .. } = self.steering else {
            return false;
        };
        self.conflict.contains(&pivot) && self.assignment.level_of(pivot) > self.root_level()
    }

    fn resolve_conflict(&mut self, theory: &mut impl Theory, monitor: &mut dyn Monitor) {
        self.statistics.conflicts += 1;
        monitor.count_conflict();
        let level = self.conflict.iter().map(|&lit| self.assignment.level_of(lit)).max().unwrap_or(0);
        if level == 0 {
            self.backtrack(0);
            self.refuted = true;
        } else if level <= self.guards {
            self.backtrack(0);
            self.add_clause(&[!self.assumptions[level as usize - 1]]);
        } else {
            self.backtrack(level);
            let glue = self.learn(theory);
            self.restarts.count_conflict(glue);
        }
    }

    /// Takes one step from a fixpoint: a restart, an assumption or a decision.
    fn advance(&mut self, theory: &mut impl Theory, monitor: &mut dyn Monitor) -> Option<Event> {
        if let Some(&assumption) = self.assumptions.get(self.assignment.level() as usize) {
            if self.assignment.is_false(assumption) {
                self.trace_failed_assumption(assumption, theory);
                return Some(Event::Unsat);
            }
            self.decide(assumption, theory);
            return None;
        }
        if self.alarm.due.is_some_and(|due| due <= self.statistics.conflicts)
            && self.root_level() == self.guards
        {
            if self.assignment.level() > self.guards {
                self.backtrack(self.guards);
                return None;
            }
            self.alarm = Alarm { due: None, has_rung: true };
            return Some(Event::Interrupted);
        }
        if self.outbox.as_ref().is_some_and(|outbox| outbox.is_due(self.statistics.conflicts)) {
            return Some(Event::Exchange);
        }
        if self.scouts.is_turn_over(&self.statistics) {
            self.backtrack(self.root_level());
            self.change_turn();
            return None;
        }
        if self.restarts.is_due() {
            self.restarts.count_restart();
            self.statistics.restarts += 1;
            self.backtrack(self.root_level());
            return None;
        }
        if self.turn_to_next_case() {
            self.backtrack(self.root_level());
            return None;
        }
        if self.reductions.is_due(self.statistics.conflicts) {
            self.reduce();
        }
        if self.assignment.level() == self.root_level() {
            let known = self.assignment.trail().len();
            if self.steering.root_trail.is_some_and(|reported| reported != known) {
                self.steering.root_trail = Some(known);
                return Some(Event::Root);
            }
        }
        if self.steering.pivot_deadline.is_some_and(|deadline| deadline <= self.statistics.conflicts) {
            self.set_pivot(None, false);
            self.backtrack(self.root_level());
            return None;
        }
        let imposed = match self.follow_cube(theory) {
            Step::Decide(lit) => Some(lit),
            Step::Holds => {
                self.steering.pivot.or(self.cases.current()).filter(|&pivot| self.assignment.is_open(pivot))
            }
            Step::Failed => return Some(Event::Exchange),
        };
        let Some(decision) = imposed.or_else(|| self.pick_decision(theory)) else {
            return Some(Event::Complete);
        };
        self.decide(decision, theory);
        self.statistics.decisions += 1;
        (self.statistics.decisions.is_multiple_of(DECISIONS_PER_POLL) && monitor.should_stop())
            .then_some(Event::Interrupted)
    }

    /// An assumption that already holds still gets its level, so that levels and assumptions match.
    fn decide(&mut self, lit: Lit, theory: &mut impl Theory) {
        self.assignment.open_level();
        theory.open_level();
        if self.assignment.is_open(lit) {
            self.assignment.assign(lit, Reason::Decision);
        }
    }
}
