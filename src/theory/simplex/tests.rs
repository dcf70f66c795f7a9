//! Checks the simplex's invariants, and each of its answers by its own evidence, under random backtracking.

use fastrand::Rng;

use super::Simplex;
use crate::index::Id;
use crate::num::{Delta, Integer, Rational};
use crate::sat::Lit;
use crate::theory::linear::{Definition, Extreme, Side, Variable};

const ORIGINALS: usize = 5;
const SLACKS: usize = 7;

type Bound = (Variable, Side, Delta);

fn random_definitions(rng: &mut Rng) -> Vec<Option<Definition>> {
    let mut slack = || {
        let mut originals = rng.choose_multiple(0..ORIGINALS, 3);
        originals.sort_unstable();
        let mut coefficient = || Integer::from(rng.choice([-3, -1, -1, 1, 1, 2, 1i64 << 40]).unwrap());
        Some(originals.into_iter().map(|index| (Variable::from_index(index), coefficient())).collect())
    };
    (0..ORIGINALS + SLACKS).map(|index| if index < ORIGINALS { None } else { slack() }).collect()
}

fn simplex_over(definitions: &[Option<Definition>]) -> Simplex {
    let mut simplex = Simplex::default();
    definitions.iter().for_each(|definition| simplex.add_variable(definition.clone()));
    simplex
}

/// The literals of a conflict, if the bound brings one.
fn add(simplex: &mut Simplex, (variable, side, value): &Bound, lit: Lit) -> Option<Vec<Lit>> {
    let mut conflict = Vec::new();
    match simplex.assert_bound(*variable, *side, value, lit) {
        Ok(_) => simplex.check(&mut conflict, &mut ()).is_err().then_some(conflict),
        Err(opposite) => Some(vec![lit, opposite]),
    }
}

/// Asks a simplex without history.
fn is_infeasible(definitions: &[Option<Definition>], bounds: impl Iterator<Item = Bound>) -> bool {
    let mut fresh = simplex_over(definitions);
    fresh.open_level();
    bounds.into_iter().any(|bound| add(&mut fresh, &bound, Lit::from_index(0)).is_some())
}

fn assert_solves(simplex: &Simplex, bounds: &[Bound]) {
    simplex.tableau.check_invariants();
    for (variable, side, limit) in bounds {
        let value = simplex.value(*variable);
        assert!(!side.is_beyond(&value, limit));
        assert!(simplex.definitions[*variable].is_none() || value == simplex.defined_value(*variable));
    }
}

#[test]
fn values_conflicts_and_extremes_hold_under_backtracking() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let definitions = random_definitions(&mut rng);
        let mut simplex = simplex_over(&definitions);
        // Bound `i` opens level `i + 1`, and literal `i` is its reason.
        let mut bounds: Vec<Bound> = Vec::new();
        for _ in 0..60 {
            let variable = Variable::from_index(rng.usize(..definitions.len()));
            let side = Side::Upper.flipped_if(rng.bool());
            let inwards = if side == Side::Upper { -rng.i8(0..2) } else { rng.i8(0..2) };
            bounds.push((variable, side, Delta::new(Rational::ratio(rng.i64(-9..10), 2), inwards)));
            simplex.open_level();
            if let Some(conflict) =
                add(&mut simplex, bounds.last().unwrap(), Lit::from_index(bounds.len() - 1))
            {
                assert!(is_infeasible(&definitions, conflict.iter().map(|lit| bounds[lit.index()].clone())));
                bounds.truncate(rng.usize(..bounds.len()));
                simplex.backtrack(bounds.len() as u32);
            }
            assert_solves(&simplex, &bounds);

            let objective = Variable::from_index(rng.usize(..definitions.len()));
            if let Some(Extreme::Reached(extreme, reasons)) = simplex.optimize(objective, side, &mut ()) {
                assert_eq!(simplex.value(objective), extreme);
                let further = &extreme + &Delta::new(Rational::ZERO, side.sign().signum());
                let blocking = reasons.iter().map(|lit| bounds[lit.index()].clone());
                assert!(is_infeasible(&definitions, blocking.chain([(objective, !side, further)])));
            }
            assert_solves(&simplex, &bounds);
        }
    }
}
