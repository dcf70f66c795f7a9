//! Moves shared variables within their bounds, to spare lemmas that only a coincidence would ask for.
//!
//! The engines leave most variables at zero or at a bound. Here the members of a class are first
//! brought to one value, and then classes that are arguments are moved apart. Variables that are held
//! at a fixed distance move as one *group*. Every move keeps all required bounds, integrality, the
//! objective's value and the ray, so the result is as good a solution as the one given.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Terms;
use crate::index::{Id, IdVec, define_id};
use crate::num::{Delta, Rational};
use crate::sat::Assignment;
use crate::theory::arithmetic::{Arithmetic, Solution};
use crate::theory::euf::{EGraph, Node};
use crate::theory::linear::{Side, Sum, Variable, Variables};

/// How many values are tried for a class whose room is bounded.
const ATTEMPTS: i64 = 32;

define_id! {
    struct RowId;
}

/// A variable with bounds.
struct Row<'a> {
    variable: Variable,
    value: Delta,
    bounds: [Option<&'a Delta>; 2],
    has_moved: bool,
}

/// How far a group can move down and up; `None` is for ever.
type Room = [Option<Delta>; 2];

/// A group, and how fast each row moves with it.
struct Move {
    group: Variable,
    rates: SmallVec<[(RowId, Rational); 4]>,
    room: Room,
    is_whole: bool,
}

struct Mover<'a> {
    variables: &'a Variables,
    solution: &'a mut Solution,
    rows: IdVec<RowId, Row<'a>>,
    columns: IdVec<Variable, SmallVec<[(RowId, Rational); 2]>>,
    groups: IdVec<Variable, Variable>,
    /// The other members of a group, under its leader.
    followers: IdVec<Variable, Vec<Variable>>,
}

impl Terms {
    pub fn spread(
        &self,
        graph: &EGraph,
        arithmetic: &Arithmetic,
        assignment: &Assignment,
        objective: Option<Variable>,
        solution: &mut Solution,
    ) {
        if self.shared().all(|(_, sum)| sum.terms().is_empty()) {
            return;
        }
        let held =
            objective.map(|objective| (objective, evaluate(&arithmetic.variables, objective, solution)));
        let holds = held
            .iter()
            .flat_map(|(objective, value)| [Side::Lower, Side::Upper].map(|side| (*objective, side, value)));
        let mut mover =
            Mover::new(&arithmetic.variables, arithmetic.binding_bounds(assignment).chain(holds), solution);

        let mut classes: Vec<(Node, Node, &Sum)> =
            self.shared().map(|(node, sum)| (graph.root(node), node, sum)).collect();
        classes.sort_unstable_by_key(|&(root, node, _)| (root, node));
        let classes = || classes.chunk_by(|a, b| a.0 == b.0);
        for class in classes().filter(|class| class.len() > 1) {
            mover.align(&class.iter().map(|member| member.2).collect::<Vec<&Sum>>());
        }
        let arguments = self.live.nodes().iter().flat_map(|&node| self.compared_arguments(node));
        let sides = Self::disequalities(graph, assignment).flatten();
        let compared: FxHashSet<Node> = arguments.chain(sides).map(|node| graph.root(node)).collect();
        let leaders = classes().filter(|class| compared.contains(&class[0].0)).map(|class| class[0].2);
        mover.scatter(leaders.collect());
        mover.limit_delta();
    }

    /// The arguments whose equality with others has consequences.
    fn compared_arguments(&self, node: Node) -> impl Iterator<Item = Node> {
        let shape = self.shape(node);
        let count = if matches!(shape.head, super::Head::Symbol(_)) { usize::MAX } else { 2 };
        shape.arguments.iter().copied().take(count)
    }
}

fn originals(variables: &Variables, variable: Variable) -> impl Iterator<Item = (Variable, Rational)> {
    let definition = variables.definition(variable);
    let own = definition.is_none().then_some((variable, Rational::ONE));
    definition.into_iter().flat_map(|terms| terms.iter()).map(|term| (term.0, (&term.1).into())).chain(own)
}

fn evaluate(variables: &Variables, variable: Variable, solution: &Solution) -> Delta {
    let mut value = Delta::ZERO;
    for (original, factor) in originals(variables, variable) {
        value.add_scaled(solution.values.get(original).unwrap_or(&Delta::ZERO), &factor);
    }
    value
}

impl Move {
    fn allows(&self, step: &Delta) -> bool {
        let passes =
            |side: Side| self.room[side as usize].as_ref().is_some_and(|end| side.is_beyond(step, end));
        !passes(Side::Lower) && !passes(Side::Upper) && (!self.is_whole || step.is_integer())
    }
}

impl<'a> Mover<'a> {
    fn new(
        variables: &'a Variables,
        bounds: impl Iterator<Item = (Variable, Side, &'a Delta)>,
        solution: &'a mut Solution,
    ) -> Self {
        let count = variables.count();
        solution.values.grow_to(Variable::from_index(count - 1));
        let mut row_of: IdVec<Variable, Option<RowId>> = IdVec::filled(None, count);
        let mut mover = Self {
            variables,
            solution,
            rows: IdVec::default(),
            columns: IdVec::filled(SmallVec::new(), count),
            groups: row_of.ids().collect(),
            followers: IdVec::filled(Vec::new(), count),
        };
        for (variable, side, bound) in bounds {
            let row = *row_of[variable].get_or_insert_with(|| {
                let value = evaluate(variables, variable, mover.solution);
                let row = mover.rows.push(Row { variable, value, bounds: [None; 2], has_moved: false });
                originals(variables, variable)
                    .for_each(|(original, factor)| mover.columns[original].push((row, factor)));
                row
            });
            let known = &mut mover.rows[row].bounds[side as usize];
            if known.is_none_or(|known| side.is_beyond(known, bound)) {
                *known = Some(bound);
            }
        }
        for row in mover.rows.ids() {
            let Row { variable, bounds: [lower, upper], .. } = mover.rows[row];
            if let Some([(a, plus), (b, minus)]) = variables.definition(variable).map(|terms| &terms[..])
                && lower == upper
                && *plus == -minus
            {
                mover.join(*a, *b);
            }
        }
        mover
    }

    fn join(&mut self, a: Variable, b: Variable) {
        let (mut small, mut large) = (self.groups[a], self.groups[b]);
        if small == large {
            return;
        }
        if self.followers[small].len() > self.followers[large].len() {
            (small, large) = (large, small);
        }
        for member in std::mem::take(&mut self.followers[small]).into_iter().chain([small]) {
            self.groups[member] = large;
            self.followers[large].push(member);
        }
    }

    fn value(&self, sum: &Sum) -> Delta {
        self.solution.trend(sum).start
    }

    /// A move that changes the sum at unit rate, unless it has no such variable.
    fn plan(&self, sum: &Sum) -> Option<Move> {
        let group = self.groups[sum.terms().iter().rev().find(|term| term.1.is_one())?.0];
        if sum.terms().iter().filter(|term| self.groups[term.0] == group).count() > 1 {
            return None;
        }
        let members = || self.followers[group].iter().copied().chain([group]);
        let mut rates: SmallVec<[(RowId, Rational); 4]> =
            members().flat_map(|member| self.columns[member].iter().cloned()).collect();
        rates.sort_unstable_by_key(|rate| rate.0);
        rates.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            if same {
                earlier.1 += &later.1;
            }
            same
        });
        rates.retain(|rate| !rate.1.is_zero());
        let mut room = Room::default();
        for (row, rate) in &rates {
            for side in [Side::Lower, Side::Upper] {
                let Some(bound) = self.rows[*row].bounds[side as usize] else { continue };
                let (step, side) = (
                    (bound - &self.rows[*row].value).scaled(&rate.recip()),
                    side.flipped_if(rate.is_negative()),
                );
                if room[side as usize].as_ref().is_none_or(|end| side.is_beyond(end, &step)) {
                    room[side as usize] = Some(step);
                }
            }
        }
        Some(Move { group, rates, room, is_whole: members().any(|member| self.variables.is_integer(member)) })
    }

    fn shift(&mut self, plan: &Move, step: &Delta) {
        for &member in self.followers[plan.group].iter().chain([&plan.group]) {
            self.solution.values[member].add_scaled(step, &Rational::ONE);
        }
        for (row, rate) in &plan.rates {
            self.rows[*row].value.add_scaled(step, rate);
            self.rows[*row].has_moved = true;
        }
    }

    /// Moves `sum` to the value of `target`, if there is room.
    fn meet(&mut self, sum: &Sum, target: &Sum) -> bool {
        let step = &self.value(target) - &self.value(sum);
        let is_apart = |plan: &Move| target.terms().iter().all(|term| self.groups[term.0] != plan.group);
        let plan = self.plan(sum).filter(|plan| is_apart(plan) && plan.allows(&step));
        plan.map(|plan| self.shift(&plan, &step)).is_some()
    }

    /// Brings the sums of one class together as far as it can, and keeps them so.
    fn align(&mut self, sums: &[&Sum]) {
        let anchor = sums.iter().copied().find(|sum| sum.terms().is_empty()).unwrap_or(sums[0]);
        let mut may_yield = true;
        for &sum in sums {
            let mut has_met = self.value(sum) == self.value(anchor) || self.meet(sum, anchor);
            // The anchor gives way once, to the first sum that cannot.
            has_met |= !has_met && std::mem::take(&mut may_yield) && self.meet(anchor, sum);
            match (sum.terms(), anchor.terms()) {
                ([(a, first)], [(b, second)]) if has_met && first == second => self.join(*a, *b),
                ([(variable, _)], []) if has_met => self.freeze(*variable),
                _ => {}
            }
        }
    }

    fn freeze(&mut self, variable: Variable) {
        const ZERO: &Delta = &Delta::ZERO;
        let row =
            self.rows.push(Row { variable, value: Delta::ZERO, bounds: [Some(ZERO); 2], has_moved: false });
        self.columns[variable].push((row, Rational::ONE));
    }

    /// Gives the sums different values as far as it can.
    fn scatter(&mut self, sums: Vec<&Sum>) {
        // A stride wider than all offsets keeps `x + 1` clear of `y` when `x` and `y` go side by side.
        let offsets = sums.iter().filter(|sum| !sum.terms().is_empty()).map(|sum| sum.constant.abs().ceil());
        let stride = offsets.max().unwrap_or_default() * Rational::from(2) + Rational::ONE;
        let mut counts: FxHashMap<Delta, u32> = FxHashMap::default();
        let values: Vec<Delta> = sums.iter().map(|sum| self.value(sum)).collect();
        values.iter().for_each(|value| *counts.entry(value.clone()).or_default() += 1);
        let (Some(lowest), Some(highest)) = (values.iter().min(), values.iter().max()) else { return };
        let mut frontier = [lowest.floor(), highest.ceil()];
        let mut tried: FxHashSet<Variable> = FxHashSet::default();
        for (sum, value) in sums.into_iter().zip(values) {
            if counts[&value] == 1
                || !sum.terms().last().is_some_and(|term| tried.insert(self.groups[term.0]))
            {
                continue;
            }
            let Some(plan) = self.plan(sum) else { continue };
            let step = match &plan.room {
                [Some(down), Some(up)] => {
                    let unit = if plan.is_whole {
                        Rational::ONE
                    } else {
                        (&up.real - &down.real) / Rational::from(2 * ATTEMPTS + 1)
                    };
                    let steps = (1..=ATTEMPTS)
                        .flat_map(|count| [count, -count])
                        .map(|count| Delta::from(&unit * Rational::from(count)));
                    let is_free = |step: &Delta| counts.get(&(&value + step)).is_none_or(|&count| count == 0);
                    steps.take_while(|_| down.real < up.real).find(|step| plan.allows(step) && is_free(step))
                }
                [_, up] => {
                    let side = Side::Upper.flipped_if(up.is_some());
                    frontier[side as usize].add_product(&stride, &side.sign());
                    Some((&frontier[side as usize] - value.real.floor()).into())
                        .filter(|step| plan.allows(step))
                }
            };
            if let Some(step) = step {
                self.shift(&plan, &step);
                *counts.entry(&value + &step).or_default() += 1;
                counts.entry(value).and_modify(|count| *count -= 1);
            }
        }
    }

    /// The rows that moved may have come closer to a bound.
    fn limit_delta(self) {
        for Row { value, bounds: [lower, upper], .. } in self.rows.iter().filter(|row| row.has_moved) {
            lower.inspect(|lower| lower.keep_below(value, &mut self.solution.largest_delta));
            upper.inspect(|upper| value.keep_below(upper, &mut self.solution.largest_delta));
        }
    }
}
