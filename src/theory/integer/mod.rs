//! Integrality, by branching on a variable whose value is not whole.

use super::Verdict;
use super::arithmetic::{Arithmetic, Limit, Solution};
use super::linear::{Domain, Side, Variable};
use crate::options::Options;
use crate::sat::{self, Monitor};

pub struct Integers {
    branches: u64,
}

fn fractional(arithmetic: &Arithmetic, solution: &Solution) -> Option<Variable> {
    let mut values = solution.values.enumerate();
    let found = values.find(|(variable, value)| {
        arithmetic.variables.domain(*variable) == Domain::Integer && !value.is_integer()
    });
    found.map(|(variable, _)| variable)
}

impl Integers {
    pub fn new(_: &Options) -> Self {
        Self { branches: 0 }
    }

    pub fn accepts(&self, arithmetic: &Arithmetic, solution: &Solution) -> bool {
        fractional(arithmetic, solution).is_none()
    }

    pub fn final_check(
        &mut self,
        arithmetic: &mut Arithmetic,
        sat: &mut sat::Solver,
        solution: &mut Solution,
        _objective: Option<(Variable, Side)>,
        _monitor: &mut dyn Monitor,
    ) -> Verdict {
        let Some(variable) = fractional(arithmetic, solution) else { return Verdict::Accepted };
        let limit = Limit::new(&arithmetic.variables, variable, solution.values[variable].floor(), false);
        let branch = arithmetic.literal(&limit, Side::Upper, sat);
        sat.require_both(branch.var());
        self.branches += 1;
        Verdict::Refined
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        vec![("integer_branches", self.branches)]
    }
}
