//! Interpolants in the making: shared conjunctions that simplify as they are built.
//!
//! Bounds on one sum know their order, so only the tightest of a conjunction stays. A disjunction inside a
//! conjunction goes if a sibling implies it, and loses the disjuncts that a sibling refutes. Only the
//! final formula becomes terms, since a store never frees any.

use std::ops::Not;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::linear::{Constraint, Linear, Relation};
use crate::error::Result;
use crate::index::{Id, IdVec, define_id};
use crate::num::{Delta, Rational};
use crate::term::{Op, Phase, Step, Store, Term, walk};

/// Longer conjunctions are neither copied into their parents nor searched pairwise, which would be quadratic.
const SHORT: usize = 48;

define_id! {
    struct NodeId;
}

define_id! {
    struct SumId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula {
    node: NodeId,
    negated: bool,
}

impl Formula {
    pub const TRUE: Self = Self::constant(true);
    pub const FALSE: Self = Self::constant(false);

    pub const fn constant(value: bool) -> Self {
        Self { node: NodeId(0), negated: !value }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self { node: self.node, negated: self.negated != negate }
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Atom(Term),
    /// The sum is at most this.
    Bound(SumId, Delta),
    /// Ascending; true if empty.
    And(Rc<[Formula]>),
}

pub struct Formulas {
    nodes: IdVec<NodeId, Node>,
    known: FxHashMap<Node, NodeId>,
    sums: IdVec<SumId, Linear>,
    known_sums: FxHashMap<Linear, SumId>,
    imported: FxHashMap<Term, Formula>,
}

impl Formulas {
    pub fn new() -> Self {
        let (nodes, sums) = (IdVec::default(), IdVec::default());
        let (known, known_sums, imported) = Default::default();
        let mut formulas = Self { nodes, known, sums, known_sums, imported };
        formulas.intern(Node::And([].into()));
        formulas
    }

    fn intern(&mut self, node: Node) -> Formula {
        let node = *self.known.entry(node).or_insert_with_key(|node| self.nodes.push(node.clone()));
        Formula { node, negated: false }
    }

    pub fn inequality(&mut self, inequality: Constraint) -> Formula {
        let negated = inequality.sum.starts_negative();
        let upper = if negated { inequality.negation() } else { inequality };
        let (epsilon, mut sum) = (-i8::from(upper.is_strict()), upper.sum);
        let limit = -std::mem::take(&mut sum.constant);
        if sum.terms.is_empty() {
            return Formula::constant(!limit.is_negative());
        }
        let sum = *self.known_sums.entry(sum).or_insert_with_key(|sum| self.sums.push(sum.clone()));
        self.intern(Node::Bound(sum, Delta::new(limit, epsilon))).negated_if(negated)
    }

    pub fn import(&mut self, root: Term) -> Formula {
        if let Some(&known) = self.imported.get(&root) {
            return known;
        }
        walk(&[root], |term, phase| {
            let is_connective = matches!(term.op(), Op::Not | Op::And | Op::Or);
            if phase == Phase::Before && is_connective {
                return if self.imported.contains_key(&term) { Step::Skip } else { Step::Continue };
            }
            let formula = match term.op() {
                Op::Not => !self.imported[&term.args()[0]],
                Op::And | Op::Or => {
                    let operands = term.args().iter().map(|arg| self.imported[arg]).collect();
                    self.junction(term.op() == Op::And, operands)
                }
                op @ (Op::True | Op::False) => Formula::constant(op == Op::True),
                _ => match Constraint::of_literal(term).filter(|constraint| !constraint.is_equation()) {
                    Some(inequality) => self.inequality(inequality),
                    None => self.intern(Node::Atom(term)),
                },
            };
            self.imported.insert(term, formula);
            Step::Skip
        });
        self.imported[&root]
    }

    pub fn junction(&mut self, is_conjunction: bool, mut operands: Vec<Formula>) -> Formula {
        if let [only] = operands[..] {
            return only;
        }
        operands.iter_mut().for_each(|operand| *operand = operand.negated_if(!is_conjunction));
        self.and(operands).negated_if(!is_conjunction)
    }

    /// The operands of a short conjunction.
    fn conjuncts(&self, formula: Formula) -> Option<&[Formula]> {
        match &self.nodes[formula.node] {
            Node::And(operands) if !formula.negated && operands.len() <= SHORT => Some(operands),
            _ => None,
        }
    }

    fn conjuncts_or_self<'a>(&'a self, formula: &'a Formula) -> &'a [Formula] {
        self.conjuncts(*formula).unwrap_or(std::slice::from_ref(formula))
    }

    fn bound(&self, formula: Formula) -> Option<(SumId, &Delta)> {
        if let Node::Bound(sum, limit) = &self.nodes[formula.node] { Some((*sum, limit)) } else { None }
    }

    /// By identity, or by the order of bounds.
    fn implies(&self, a: Formula, b: Formula) -> bool {
        match self.bound(a).zip(self.bound(b)) {
            Some(((sum, x), (other, y))) if sum == other && a.negated == b.negated => {
                if a.negated {
                    x >= y
                } else {
                    x <= y
                }
            }
            _ => a == b,
        }
    }

    /// Whether the conjunction of `premises` plainly implies `goal`.
    fn entail(&self, premises: &[Formula], goal: Formula) -> bool {
        let follows = |goal: &Formula| premises.iter().any(|&premise| self.implies(premise, *goal));
        follows(&goal) || self.conjuncts(goal).is_some_and(|conjuncts| conjuncts.iter().all(follows))
    }

    /// Sorted, with nested conjunctions spliced in and only the tightest bounds; `None` if two conflict.
    fn flatten(&self, operands: &[Formula]) -> Option<Vec<Formula>> {
        let mut flat: Vec<Formula> =
            operands.iter().flat_map(|operand| self.conjuncts_or_self(operand)).copied().collect();
        // Of each sum, lower bounds follow upper ones, and each kind has its tightest first.
        flat.sort_unstable_by(|&a, &b| match (self.bound(a), self.bound(b)) {
            (Some((sum, x)), Some((other, y))) => (sum, a.negated)
                .cmp(&(other, b.negated))
                .then_with(|| if a.negated { y.cmp(x) } else { x.cmp(y) }),
            (x, y) => (x.is_some(), a).cmp(&(y.is_some(), b)),
        });
        flat.dedup_by(|later, earlier| self.implies(*earlier, *later));
        if flat.first() == Some(&Formula::FALSE)
            || flat.windows(2).any(|pair| self.implies(pair[0], !pair[1]))
        {
            return None;
        }
        flat.sort_unstable();
        Some(flat)
    }

    fn and(&mut self, mut operands: Vec<Formula>) -> Formula {
        loop {
            let Some(flat) = self.flatten(&operands) else { return Formula::FALSE };
            operands = flat;
            if operands.len() > SHORT || !self.simplify_disjunctions(&mut operands) {
                return self.plain_and(&operands);
            }
        }
    }

    fn plain_and(&mut self, operands: &[Formula]) -> Formula {
        if let [only] = operands { *only } else { self.intern(Node::And(operands.into())) }
    }

    /// Whether any has changed. A disjunction is the negation of a conjunction, its *denial*.
    fn simplify_disjunctions(&mut self, operands: &mut [Formula]) -> bool {
        let mut has_changed = false;
        for index in 0..operands.len() {
            let Some(denial) = self.conjuncts(!operands[index]).map(<[Formula]>::to_vec) else { continue };
            let own = std::mem::replace(&mut operands[index], Formula::TRUE);
            if operands.iter().any(|&sibling| self.entail(&denial, !sibling))
                || denial.iter().any(|&part| self.entail(operands, !part))
            {
                has_changed = true;
                continue;
            }
            let open: Vec<Formula> =
                denial.iter().copied().filter(|&part| !self.entail(operands, part)).collect();
            operands[index] = if open.len() < denial.len() { !self.plain_and(&open) } else { own };
            has_changed |= operands[index] != own;
        }
        has_changed
    }

    fn constraint(&self, sum: SumId, limit: &Delta) -> Constraint {
        Constraint::inequality(&self.sums[sum].clone().shifted(&-&limit.real), !limit.epsilon.is_zero())
    }

    /// The equation that an upper bound makes with a lower one, if they meet.
    fn equation(&self, upper: Formula, lower: Formula) -> Option<Constraint> {
        let ((sum, high), (other, low)) = self.bound(upper).zip(self.bound(lower))?;
        let just_below = match self.sums[sum].has_integer_leaves() {
            true => Delta::from(&high.real - Rational::ONE),
            false => Delta::new(high.real.clone(), -1),
        };
        let meet =
            sum == other && !upper.negated && lower.negated && high.epsilon.is_zero() && *low == just_below;
        meet.then(|| Constraint::new(&self.constraint(sum, high).sum, Relation::Equal))
    }

    /// Negations end up on atoms, and bounds that meet become equations.
    pub fn to_term(&self, root: Formula, store: &Store) -> Result<Term> {
        let mut terms: FxHashMap<Formula, Term> = FxHashMap::default();
        let mut stack: Vec<Formula> = vec![root];
        while let Some(&formula) = stack.last() {
            let signed = |term: Term| if formula.negated { store.not(term) } else { Ok(term) };
            let term = match &self.nodes[formula.node] {
                _ if terms.contains_key(&formula) => terms[&formula],
                Node::Atom(atom) => signed(*atom)?,
                Node::Bound(sum, limit) if formula.negated => {
                    self.constraint(*sum, limit).negation().to_term(store)?
                }
                Node::Bound(sum, limit) => self.constraint(*sum, limit).to_term(store)?,
                Node::And(operands) => {
                    let height = stack.len();
                    let meant = operands.iter().map(|operand| operand.negated_if(formula.negated));
                    stack.extend(meant.filter(|operand| !terms.contains_key(operand)));
                    if stack.len() > height {
                        continue;
                    }
                    self.join(operands, formula.negated, &terms, store)?
                }
            };
            terms.insert(formula, term);
            stack.pop();
        }
        Ok(terms[&root])
    }

    fn join(
        &self,
        operands: &[Formula],
        negated: bool,
        terms: &FxHashMap<Formula, Term>,
        store: &Store,
    ) -> Result<Term> {
        let sum_of = |operand: Formula| self.bound(operand).map(|(sum, _)| (sum.index(), operand.negated));
        let bounds: FxHashMap<_, Formula> =
            operands.iter().filter_map(|&operand| Some((sum_of(operand)?, operand))).collect();
        let mut result = store.truth(!negated);
        for &operand in operands {
            let opposite = sum_of(operand).and_then(|(sum, is_lower)| bounds.get(&(sum, !is_lower)).copied());
            let equation = opposite
                .and_then(|other| self.equation(operand, other).or_else(|| self.equation(other, operand)));
            let term = match equation {
                Some(_) if operand.negated => continue,
                Some(equation) if negated => store.not(equation.to_term(store)?)?,
                Some(equation) => equation.to_term(store)?,
                None => terms[&operand.negated_if(negated)],
            };
            result = if negated { store.or(result, term)? } else { store.and(result, term)? };
        }
        Ok(result)
    }
}
