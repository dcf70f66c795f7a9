//! Pure formulas as tagged clauses, in which every variable stands for a term.
//!
//! Groups share the variables of atoms and nothing else, so a connective's variable is always local.

use rustc_hash::{FxHashMap, FxHashSet};

use super::theories::Theories;
use crate::error::Result;
use crate::index::IdVec;
use crate::options::Options;
use crate::sat::{self, Lit, Var};
use crate::term::{Op, Store, Term, post_order};

pub struct Meaning {
    /// What the positive literal says.
    pub formula: Term,
    pub is_atom: bool,
    /// The first group that mentions it.
    pub group: u32,
}

/// A formula that is not a negation, and whether it is meant as it stands.
type Signed = (Term, bool);

pub struct Clausifier {
    pub sat: sat::Solver,
    pub theories: Theories,
    pub meanings: IdVec<Var, Meaning>,
    /// Atoms that got the variable of an earlier one, as `1 <= n` gets that of `n <= 0`.
    pub synonyms: Vec<(Term, Lit)>,
    atoms: FxHashMap<Term, Lit>,
    group: u32,
    connectives: FxHashMap<Term, Lit>,
    /// Subformulas of the group with several parents.
    shared: FxHashSet<Term>,
    /// Literals of connectives whose clauses are still to be written.
    pending: Vec<(Lit, Signed)>,
}

fn signed(formula: Term, positive: bool) -> Signed {
    if formula.op() == Op::Not { (formula.args()[0], !positive) } else { (formula, positive) }
}

/// Whether it is a conjunction or a disjunction, if it is either.
fn is_conjunction((formula, positive): Signed) -> Option<bool> {
    matches!(formula.op(), Op::And | Op::Or).then(|| (formula.op() == Op::And) == positive)
}

impl Clausifier {
    pub fn new(options: &Options) -> Self {
        let mut sat = sat::Solver::default();
        sat.start_log();
        Self {
            sat,
            theories: Theories::new(options),
            meanings: IdVec::default(),
            synonyms: Vec::new(),
            atoms: FxHashMap::default(),
            group: 0,
            connectives: FxHashMap::default(),
            shared: FxHashSet::default(),
            pending: Vec::new(),
        }
    }

    /// Adds all the formulas of one group.
    pub fn add_group(&mut self, group: u32, formulas: &[Term], store: &Store) -> Result<()> {
        (self.group, self.connectives) = (group, FxHashMap::default());
        let mut seen: FxHashSet<Term> = FxHashSet::default();
        let parents = post_order(formulas).into_iter().filter(|term| term.op() != Op::Not);
        let operands = parents.flat_map(Term::args).map(|&operand| signed(operand, true).0);
        self.shared = operands.filter(|&operand| !seen.insert(operand)).collect();

        let mut asserted: FxHashSet<Signed> = FxHashSet::default();
        let mut conjuncts: Vec<Signed> =
            formulas.iter().rev().map(|&formula| signed(formula, true)).collect();
        while let Some(conjunct @ (formula, positive)) = conjuncts.pop() {
            match (formula.as_bool(), is_conjunction(conjunct)) {
                _ if !asserted.insert(conjunct) => {}
                (Some(value), _) if value == positive => {}
                (Some(_), _) => self.add_clause(None, &[], store)?,
                (_, Some(true)) => {
                    conjuncts.extend(formula.args().iter().rev().map(|&arg| signed(arg, positive)))
                }
                _ => self.define(None, conjunct, store)?,
            }
        }
        while let Some((lit, formula)) = self.pending.pop() {
            self.define(Some(lit), formula, store)?;
        }
        Ok(())
    }

    /// Writes clauses by which `premise` implies the formula.
    fn define(
        &mut self,
        premise: Option<Lit>,
        root @ (formula, positive): Signed,
        store: &Store,
    ) -> Result<()> {
        match (is_conjunction(root), formula.op(), formula.args()) {
            (Some(true), ..) => self
                .operands(root)
                .into_iter()
                .try_for_each(|operand| self.add_clause(premise, &[operand], store)),
            (Some(false), ..) => self.add_clause(premise, &self.operands(root), store),
            (None, Op::Iff, &[a, b]) => {
                self.add_clause(premise, &[signed(a, false), signed(b, positive)], store)?;
                self.add_clause(premise, &[signed(a, true), signed(b, !positive)], store)
            }
            _ => self.add_clause(premise, &[root], store),
        }
    }

    /// Of a conjunction or disjunction, with nested ones flattened if nothing else reads them.
    fn operands(&self, root: Signed) -> Vec<Signed> {
        let (mut operands, mut stack) = (Vec::new(), vec![root]);
        while let Some(next @ (formula, positive)) = stack.pop() {
            if next == root
                || (is_conjunction(next) == is_conjunction(root) && !self.shared.contains(&formula))
            {
                stack.extend(formula.args().iter().rev().map(|&arg| signed(arg, positive)));
            } else {
                operands.push(next);
            }
        }
        operands
    }

    fn add_clause(&mut self, premise: Option<Lit>, disjuncts: &[Signed], store: &Store) -> Result<()> {
        let mut clause: Vec<Lit> = premise.map(|premise| !premise).into_iter().collect();
        for &disjunct in disjuncts {
            clause.push(self.literal(disjunct, store)?);
        }
        self.sat.tag_clauses(Some(self.group));
        self.sat.add_clause(&clause);
        self.sat.tag_clauses(None);
        Ok(())
    }

    fn literal(&mut self, (formula, positive): Signed, store: &Store) -> Result<Lit> {
        let is_atom = formula.is_atom();
        let known = if is_atom { &self.atoms } else { &self.connectives };
        let lit = match known.get(&formula) {
            Some(&lit) => lit,
            None => self.allocate(formula, store)?,
        } ^ !positive;
        if self.sat.require(lit) && !is_atom {
            self.pending.push((lit, (formula, positive)));
        }
        Ok(lit)
    }

    fn allocate(&mut self, formula: Term, store: &Store) -> Result<Lit> {
        let is_atom = formula.is_atom();
        let lit = if is_atom {
            self.theories.add_atom(formula, &mut self.sat)
        } else {
            self.sat.new_var().lit(true)
        };
        if is_atom { &mut self.atoms } else { &mut self.connectives }.insert(formula, lit);
        if lit.var() == self.meanings.next_id() {
            let formula = if lit.is_positive() { formula } else { store.not(formula)? };
            self.meanings.push(Meaning { formula, is_atom, group: self.group });
        } else {
            self.synonyms.push((formula, lit));
        }
        Ok(lit)
    }
}
