//! Gives every live node a value, and finds where those values fail to be a model.
//!
//! Numbers are read at a point where sums are equal only if their trends are. Any two such points
//! give the same pattern of equalities, so a solution that passes at one gives a model at every other.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Head, Lemma, Source, Terms};
use crate::num::Rational;
use crate::sat::Assignment;
use crate::term::{Model, Sort, Value};
use crate::theory::arithmetic::{Point, Solution, Trend};
use crate::theory::array::Arrays;
use crate::theory::euf::{EGraph, Node};

pub type Faults = Vec<Lemma>;

pub struct Valuation<'a> {
    pub graph: &'a EGraph,
    pub terms: &'a Terms,
    /// By position among the live nodes. An array has one only if something needs it whole.
    values: Vec<Option<Value>>,
}

impl Terms {
    /// Makes δ smaller and the distance larger, by whole steps, until different trends among the shared
    /// sums and zero (the default of every table) give different numbers.
    pub fn separate(&self, solution: &Solution, point: &mut Point) {
        let mut trends: Vec<Trend> = self.shared().map(|(_, sum)| solution.trend(sum)).collect();
        if trends.iter().all(|trend| trend.slope.is_zero() && trend.start.epsilon.is_zero()) {
            return;
        }
        trends.push(Trend::default());
        trends.sort_unstable();
        let neighbours = || trends.iter().zip(&trends[1..]);
        for (low, high) in neighbours().filter(|(low, high)| low.slope == high.slope) {
            let gap = &high.start - &low.start;
            if gap.epsilon.is_negative() && !gap.at(&point.delta).is_positive() {
                point.delta = &gap.real / &gap.epsilon / Rational::from(-2);
            }
        }
        for (low, high) in neighbours().filter(|(low, high)| low.slope != high.slope) {
            let lead = low.at(point) - high.at(point);
            if !lead.is_negative() {
                point.distance += (lead / (&high.slope - &low.slope)).floor() + Rational::ONE;
            }
        }
    }

    /// The sides of the required equalities that are false.
    pub fn disequalities(graph: &EGraph, assignment: &Assignment) -> impl Iterator<Item = [Node; 2]> {
        let negated =
            assignment.trail().iter().filter(|&&lit| !lit.is_positive() && assignment.is_required(lit));
        negated.filter_map(|lit| graph.sides_of(lit.var()))
    }
}

impl<'a> Valuation<'a> {
    /// Values for all but arrays, at a point that [separates](Terms::separate) the shared sums.
    pub fn new(
        graph: &'a EGraph,
        terms: &'a Terms,
        assignment: &Assignment,
        solution: &Solution,
        point: &Point,
    ) -> Self {
        let values = terms.live.nodes().iter().map(|&node| {
            let root = graph.root(node);
            match &terms.shape(node).source {
                Source::Sum(sum) => Some(Value::Number(solution.trend(sum).at(point))),
                Source::Bits(bits) => Some(Value::of_bits(bits.iter().map(|&bit| assignment.is_true(bit)))),
                _ if root <= Node::FALSE => Some(Value::Bool(root == Node::TRUE)),
                _ if !graph.is_value(root) => None,
                _ => match &terms.shape(root).source {
                    Source::Value(value) => Some(value.clone()),
                    _ => None,
                },
            }
        });
        Self { graph, terms, values: values.collect() }
    }

    fn position(&self, node: Node) -> usize {
        self.terms.live.position(node).expect("what a live node depends on is live")
    }

    #[inline]
    pub fn value(&self, node: Node) -> &Value {
        self.values[self.position(node)].as_ref().expect("inner sorts get their values first")
    }

    /// The lemmas that the values violate; none if they are a model.
    pub fn faults(mut self, assignment: &Assignment) -> Faults {
        let mut faults = Faults::new();
        self.name_classes(&mut faults);
        if !faults.is_empty() {
            return faults;
        }
        self.compare_sources(&mut faults);
        let apart: Vec<[Node; 2]> = Terms::disequalities(self.graph, assignment).collect();
        let before = faults.len();
        self.build_arrays(apart.iter().flatten().copied(), &mut faults);
        // The values of arrays that clash within themselves say nothing of which arrays are equal.
        let trusts_arrays = faults.len() == before;
        let is_trusted = |node: Node| trusts_arrays || self.terms.shape(node).sort.as_array().is_none();
        let coinciding = apart.iter().filter(|&&[a, b]| is_trusted(a) && self.value(a) == self.value(b));
        faults.extend(coinciding.map(|&[a, b]| Lemma::Split(a, b)));
        self.compare_applications(is_trusted, &mut faults);
        faults
    }

    /// Adds the constants and function tables. There must be no faults.
    pub fn extend_model(mut self, model: &mut Model) {
        let mut faults = Faults::new();
        self.name_classes(&mut faults);
        let terms = self.terms;
        let declared = terms.live.nodes().iter().filter_map(|&node| match terms.shape(node).head {
            Head::Symbol(symbol) => Some((node, symbol)),
            _ => None,
        });
        self.build_arrays(declared.clone().map(|(node, _)| node), &mut faults);
        debug_assert_eq!(faults, []);
        for (node, symbol) in declared {
            let (arguments, value) = (&terms.shape(node).arguments, self.value(node).clone());
            if arguments.is_empty() {
                model.set_constant(symbol, value);
            } else {
                model.set_entry(
                    symbol,
                    arguments.iter().map(|&node| self.value(node).clone()).collect(),
                    value,
                );
            }
        }
    }

    /// Gives each class without a value an element that no other has. An enumerated sort may run out.
    fn name_classes(&mut self, faults: &mut Faults) {
        let mut taken: FxHashSet<(Sort, u32)> = FxHashSet::default();
        let mut nameless: Vec<(usize, Node, Sort)> = Vec::new();
        for (position, &node) in self.terms.live.nodes().iter().enumerate() {
            let sort = self.terms.shape(node).sort;
            match self.values[position] {
                Some(Value::Element(element)) => drop(taken.insert((sort, element))),
                None if sort.as_array().is_none() => nameless.push((position, node, sort)),
                _ => {}
            }
        }
        let mut next: FxHashMap<Sort, u32> = FxHashMap::default();
        let mut names: FxHashMap<Node, u32> = FxHashMap::default();
        for &(position, node, sort) in &nameless {
            let element = *names.entry(self.graph.root(node)).or_insert_with(|| {
                let next = next.entry(sort).or_default();
                while taken.contains(&(sort, *next)) {
                    *next += 1;
                }
                std::mem::replace(next, *next + 1)
            });
            self.values[position] = Some(Value::Element(element));
        }
        let has_run_out = |sort: Sort| sort.cardinality().is_some_and(|size| u64::from(next[&sort]) > size);
        faults
            .extend(nameless.iter().filter(|entry| has_run_out(entry.2)).map(|entry| Lemma::Cases(entry.1)));
    }

    /// Members of one class must get one value. Comparing neighbours in the proof forest puts the lemma
    /// on the very merge that the source has not heard of.
    fn compare_sources(&self, faults: &mut Faults) {
        let mut tops: FxHashMap<Node, Node> = FxHashMap::default();
        let has_own_value = |node: &Node| {
            let shape = self.terms.shape(*node);
            shape.sort.is_arithmetic() || shape.sort.bv_width().is_some()
        };
        for node in self.terms.live.nodes().iter().copied().filter(has_own_value) {
            let above = self.graph.ancestors(node).find(|&other| self.terms.live.position(other).is_some());
            let other = above.unwrap_or_else(|| *tops.entry(self.graph.root(node)).or_insert(node));
            if self.value(node) != self.value(other) {
                faults.push(Lemma::Agree(node, other));
            }
        }
    }

    /// Checks the arrays sort by sort, and gives values to the `wanted` ones and to those that are
    /// arguments, results, indices or elements.
    fn build_arrays(&mut self, wanted: impl Iterator<Item = Node>, faults: &mut Faults) {
        let terms = self.terms;
        let is_array = |node: &Node| terms.shape(*node).sort.as_array().is_some();
        // A sort is younger than its parts, so this order has inner arrays first.
        let mut sorts: BTreeMap<Sort, (Vec<Node>, Vec<Node>)> = BTreeMap::new();
        let mut wanted: Vec<Node> = wanted.filter(is_array).collect();
        for &node in terms.live.nodes() {
            let shape = terms.shape(node);
            if is_array(&node) {
                sorts.entry(shape.sort).or_default().0.push(node);
            }
            if shape.head == Head::Read {
                sorts.entry(terms.shape(shape.arguments[0]).sort).or_default().1.push(node);
            }
            let accessed = usize::from(matches!(shape.head, Head::Read | Head::Write));
            let is_result = matches!(shape.head, Head::Read | Head::Symbol(_)) && !shape.arguments.is_empty();
            let parts = shape.arguments[accessed..].iter().copied();
            wanted.extend(parts.chain(is_result.then_some(node)).filter(is_array));
        }
        for (sort, (arrays, reads)) in sorts {
            let wanted: Vec<Node> =
                wanted.iter().copied().filter(|&node| terms.shape(node).sort == sort).collect();
            let values = Arrays::new(self, sort, &arrays).check(&reads, &wanted, faults);
            for (node, value) in wanted.into_iter().zip(values) {
                let position = self.position(node);
                self.values[position] = Some(value);
            }
        }
    }

    /// Applications of one function to the same values must have the same value.
    fn compare_applications(&self, is_trusted: impl Fn(Node) -> bool, faults: &mut Faults) {
        let mut tables: FxHashMap<(Head, SmallVec<[&Value; 3]>), Node> = FxHashMap::default();
        for &node in self.terms.live.nodes() {
            let shape = self.terms.shape(node);
            let is_application = matches!(shape.head, Head::Symbol(_)) && !shape.arguments.is_empty();
            if !is_application || !shape.arguments.iter().all(|&argument| is_trusted(argument)) {
                continue;
            }
            let point = shape.arguments.iter().map(|&argument| self.value(argument)).collect();
            match tables.entry((shape.head, point)) {
                Entry::Vacant(entry) => drop(entry.insert(node)),
                Entry::Occupied(mut entry) => {
                    let other = entry.insert(node);
                    if self.value(node) != self.value(other)
                        && self.graph.root(node) != self.graph.root(other)
                    {
                        let pairs = shape.arguments.iter().zip(&self.terms.shape(other).arguments);
                        let unmerged = pairs.filter(|(a, b)| self.graph.root(**a) != self.graph.root(**b));
                        faults.extend(unmerged.map(|(&a, &b)| Lemma::Split(a, b)));
                        if matches!(shape.source, Source::Sum(_) | Source::Bits(_)) {
                            faults.push(Lemma::Agree(node, other));
                        }
                    }
                }
            }
        }
    }
}
