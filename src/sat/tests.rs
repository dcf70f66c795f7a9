//! Holds the search against enumeration, with clauses arriving at any level.

use fastrand::Rng;

use super::*;
use crate::index::Id;

struct NoTheory;

impl Theory for NoTheory {
    fn assert(&mut self, _: &mut Assignment, _: usize, _: &mut Vec<Lit>) -> Result<(), Halt> {
        Ok(())
    }

    fn check(&mut self, _: &mut Assignment, _: &mut Vec<Lit>, _: &mut dyn Monitor) -> Result<(), Halt> {
        Ok(())
    }

    fn explain(&mut self, _: Lit, _: Token, _: &mut Vec<Lit>) {
        unreachable!("nothing was implied");
    }

    fn open_level(&mut self) {}

    fn backtrack(&mut self, _: u32) {}

    fn phase(&mut self, _: Var) -> Option<bool> {
        None
    }
}

fn solver_with(count: usize) -> (Solver, Vec<Var>) {
    let mut solver = Solver::default();
    let vars: Vec<Var> = (0..count).map(|_| solver.new_var()).collect();
    for &var in &vars {
        solver.require(var.lit(true));
    }
    (solver, vars)
}

fn is_satisfiable(vars: usize, clauses: &[Vec<Lit>], assumptions: &[Lit]) -> bool {
    (0..1u32 << vars).any(|bits| {
        let holds = |lit: &Lit| (bits >> lit.var().index() & 1 == 1) == lit.is_positive();
        assumptions.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
    })
}

#[test]
fn answers_and_cores_agree_with_enumeration() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (mut solver, vars) = solver_with(11);
        let guards = [vars[0].lit(true), vars[1].lit(true)];
        let mut clauses = vec![vec![!guards[1], guards[0]]];
        solver.add_clause(&clauses[0]);
        let pick = |rng: &mut Rng| vars[rng.usize(2..vars.len())].lit(rng.bool());
        let mut assumptions = Vec::new();
        for _ in 0..60 {
            let mut clause: Vec<Lit> = (0..rng.usize(2..5)).map(|_| pick(&mut rng)).collect();
            clause.extend(guards.get(rng.usize(..3)).map(|&guard| !guard));
            solver.add_clause(&clause);
            clauses.push(clause);
            if rng.bool() {
                let guard_count = rng.usize(..3);
                assumptions = guards[..guard_count].to_vec();
                assumptions.extend((0..rng.usize(..4)).map(|_| pick(&mut rng)));
                solver.assume(&assumptions[..guard_count], &assumptions[guard_count..]);
            }
            if solver.search(&mut NoTheory, &mut ()) == Event::Complete {
                let holds = |lit: &Lit| solver.assignment().is_true(*lit);
                assert!(
                    assumptions.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
                );
            } else {
                assert!(solver.failed_assumptions().iter().all(|lit| assumptions.contains(lit)));
                assert!(!is_satisfiable(vars.len(), &clauses, solver.failed_assumptions()), "seed {seed}");
            }
        }
    }
}

#[test]
fn pigeons_outnumber_holes_through_restarts_and_reductions() {
    let holes = 8;
    let (mut solver, vars) = solver_with(holes * (holes + 1));
    for (pigeon, seats) in vars.chunks(holes).enumerate() {
        solver.add_clause(&seats.iter().map(|seat| seat.lit(true)).collect::<Vec<_>>());
        for others in vars.chunks(holes).take(pigeon) {
            seats.iter().zip(others).for_each(|(a, b)| solver.add_clause(&[a.lit(false), b.lit(false)]));
        }
    }
    assert_eq!(solver.search(&mut NoTheory, &mut ()), Event::Unsat);
    assert!(
        solver.statistics.restarts > 0 && solver.statistics.conflicts > 2500,
        "too easy to reach a reduction"
    );
}
