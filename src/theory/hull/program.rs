//! The convex hull of each disjunction, as a linear program (Balas, 1985).
//!
//! Each disjunct has a *share* between 0 and 1, and those of a disjunction add up to 1. A variable is the
//! sum of one part for each disjunct, and the parts satisfy their disjunct's rows times its share. Any
//! solution of the problem gives one of the program: a disjunct that holds takes the whole share.
//!
//! All columns are bounded. A row with an unbounded variable, or with very long numbers, is left out.

use std::collections::BTreeMap;

use super::ranges::{Disjunct, Range, Ranges, Row, variables_of};
use crate::num::{Integer, Rational};
use crate::sat::Lit;
use crate::theory::linear::{Side, Variable};

/// Bounds are whole multiples of one over this, rounded outwards.
pub const GRAIN: i64 = 1 << 20;

/// A sum of columns.
type Terms = Vec<(usize, Rational)>;

/// A sum of columns with whole coefficients, and its bounds in grains.
#[derive(Clone)]
pub struct WholeRow {
    pub terms: Vec<(usize, i64)>,
    pub range: [Option<i128>; 2],
}

#[derive(Clone, Default)]
pub struct Program {
    /// The bounds of each column, in grains.
    pub columns: Vec<[i64; 2]>,
    pub rows: Vec<WholeRow>,
    /// For each disjunction, the literal and the share's column of each disjunct.
    pub shares: Vec<Vec<(Lit, usize)>>,
    /// The objective times `cost_scale`, which is to be minimized.
    pub cost: Vec<(usize, i64)>,
    pub cost_scale: Rational,
    /// Each variable in terms of columns.
    sums: BTreeMap<Variable, Terms>,
}

pub fn in_grains(value: &Rational, side: Side) -> Option<i128> {
    let scaled = value * Rational::from(GRAIN);
    i128::try_from(if side == Side::Upper { scaled.ceil() } else { scaled.floor() }.numer()).ok()
}

fn scaled(terms: &Terms, factor: &Rational) -> impl Iterator<Item = (usize, Rational)> {
    terms.iter().map(move |(column, coefficient)| (*column, coefficient * factor))
}

/// The terms with like ones merged, times the least number that makes them whole; and that number.
fn make_whole(terms: Terms) -> Option<(Vec<(usize, i64)>, Rational)> {
    let mut merged = BTreeMap::<usize, Rational>::new();
    terms.into_iter().for_each(|(column, factor)| *merged.entry(column).or_default() += &factor);
    merged.retain(|_, factor| !factor.is_zero());
    let mut scale = Integer::ONE;
    for factor in merged.values() {
        scale = scale.lcm(&factor.parts().1);
        Rational::from(&scale).to_i64()?;
    }
    let scale = Rational::from(&scale);
    let whole = merged.into_iter().map(|(column, factor)| Some((column, (factor * &scale).to_i64()?)));
    Some((whole.collect::<Option<_>>()?, scale))
}

impl Program {
    /// `cap` holds for the solutions of interest. It bounds variables, but is not a row of the program.
    pub fn new(mut rows: Vec<Row>, disjunctions: &[Vec<Disjunct>], cap: Row, side: Side) -> Option<Self> {
        rows.push(cap);
        let ranges = Ranges::new(&rows, disjunctions);
        let objective = rows.pop()?;
        let mut program = Self::default();
        for disjunction in disjunctions {
            program.add_hull(disjunction, &ranges)?;
        }
        for row in rows.into_iter().filter(|row| row.terms.len() > 1) {
            if let Some(terms) = program.substitute(&row, &ranges) {
                program.add_row(terms, &row.range);
            }
        }
        let cost = scaled(&program.substitute(&objective, &ranges)?, &-side.sign()).collect();
        (program.cost, program.cost_scale) = make_whole(cost)?;
        program.cost_scale = &program.cost_scale * -side.sign();
        Some(program)
    }

    fn add_column(&mut self, low: &Rational, high: &Rational) -> Option<usize> {
        let [low, high] = [in_grains(low, Side::Lower)?, in_grains(high, Side::Upper)?].map(i64::try_from);
        self.columns.push([low.ok()?, high.ok()?]);
        (low.ok()? <= high.ok()?).then_some(self.columns.len() - 1)
    }

    fn add_row(&mut self, terms: Terms, range: &Range) {
        if let Some((terms, scale)) = make_whole(terms).filter(|whole| !whole.0.is_empty()) {
            let bound = |side: Side| in_grains(&(range[side as usize].as_ref()? * &scale), side);
            self.rows.push(WholeRow { terms, range: [Side::Lower, Side::Upper].map(bound) });
        }
    }

    fn substitute(&mut self, row: &Row, ranges: &Ranges) -> Option<Terms> {
        row.terms.iter().try_for_each(|term| ranges.finite(term.0).map(drop))?;
        let mut terms = Terms::new();
        for (variable, factor) in &row.terms {
            if !self.sums.contains_key(variable) {
                let [low, high] = ranges.finite(*variable)?;
                let column = self.add_column(low, high)?;
                self.sums.insert(*variable, vec![(column, Rational::ONE)]);
            }
            terms.extend(scaled(&self.sums[variable], factor));
        }
        Some(terms)
    }

    fn add_hull(&mut self, disjunction: &[Disjunct], ranges: &Ranges) -> Option<()> {
        let mut variables = variables_of(disjunction);
        variables.retain(|&variable| ranges.finite(variable).is_some());
        let (mut totals, mut shares) = (vec![Terms::new(); variables.len()], Vec::new());
        for disjunct in disjunction {
            let share = self.add_column(&Rational::ZERO, &Rational::ONE)?;
            shares.push((disjunct.lit, share));
            let parts = self.add_parts(share, &variables, &disjunct.rows, ranges)?;
            totals.iter_mut().zip(parts).for_each(|(total, part)| total.extend(part));
        }
        let exactly = |value: Rational| [Some(value.clone()), Some(value)];
        self.add_row(shares.iter().map(|share| (share.1, Rational::ONE)).collect(), &exactly(Rational::ONE));
        self.shares.push(shares);
        for (variable, mut total) in variables.into_iter().zip(totals) {
            match self.sums.get(&variable) {
                None => _ = self.sums.insert(variable, total),
                Some(known) => {
                    total.extend(scaled(known, &-Rational::ONE));
                    self.add_row(total, &exactly(Rational::ZERO));
                }
            }
        }
        Some(())
    }

    /// One disjunct's part of each variable: its least value times the share, plus a column for the rest.
    fn add_parts(
        &mut self,
        share: usize,
        variables: &[Variable],
        rows: &[Row],
        ranges: &Ranges,
    ) -> Option<Vec<Terms>> {
        let [stated, implied] = [false, true].map(|uses_sums| ranges.within(variables, rows, uses_sums));
        let mut parts = Vec::new();
        for &variable in variables {
            let [low, high] = stated.finite(variable)?;
            let (mut part, width) = (vec![(share, low.clone())], high - low);
            if width.is_positive() {
                let rest = self.add_column(&Rational::ZERO, &width)?;
                part.push((rest, Rational::ONE));
                // Where the rows keep a variable lower, they also make its part vanish with the share.
                if implied.bound(variable, Side::Upper) == Some(high) {
                    self.add_row(vec![(rest, Rational::ONE), (share, -width)], &[None, Some(Rational::ZERO)]);
                }
            }
            parts.push(part);
        }
        for row in rows.iter().filter(|row| row.terms.len() > 1) {
            let positions =
                row.terms.iter().map(|term| Some((variables.binary_search(&term.0).ok()?, &term.1)));
            let Some(positions) = positions.collect::<Option<Vec<_>>>() else { continue };
            let sum: Terms =
                positions.into_iter().flat_map(|(at, factor)| scaled(&parts[at], factor)).collect();
            let mut add = |limit: &Rational, sides: [bool; 2]| {
                let terms = sum.iter().cloned().chain([(share, -limit)]).collect();
                self.add_row(terms, &sides.map(|is_bounded| is_bounded.then_some(Rational::ZERO)));
            };
            match &row.range {
                [Some(low), Some(high)] if low == high => add(low, [true, true]),
                [low, high] => {
                    low.iter().for_each(|low| add(low, [true, false]));
                    high.iter().for_each(|high| add(high, [false, true]));
                }
            }
        }
        Some(parts)
    }
}
