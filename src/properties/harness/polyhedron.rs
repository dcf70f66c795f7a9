//! Conjunctions of linear constraints, decided by Fourier-Motzkin elimination over `BigRational`.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::solver::Extended;

/// Non-zero coefficients, by ascending unknown.
type Coefficients = Vec<(usize, BigRational)>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linear {
    coefficients: Coefficients,
    constant: BigRational,
}

impl Linear {
    pub fn unknown(index: usize) -> Self {
        Self { coefficients: vec![(index, BigRational::one())], constant: BigRational::zero() }
    }

    pub fn constant(constant: BigRational) -> Self {
        Self { coefficients: Vec::new(), constant }
    }

    pub fn as_constant(&self) -> Option<&BigRational> {
        self.coefficients.is_empty().then_some(&self.constant)
    }

    pub fn times(&self, factor: &BigRational) -> Self {
        let products = self.coefficients.iter().map(|(unknown, own)| (*unknown, own * factor));
        Self {
            coefficients: products.filter(|term| !term.1.is_zero()).collect(),
            constant: &self.constant * factor,
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut coefficients = self.coefficients.clone();
        for (unknown, coefficient) in &other.coefficients {
            match coefficients.binary_search_by_key(unknown, |term| term.0) {
                Ok(position) => coefficients[position].1 += coefficient,
                Err(position) => coefficients.insert(position, (*unknown, coefficient.clone())),
            }
        }
        coefficients.retain(|term| !term.1.is_zero());
        Self { coefficients, constant: &self.constant + &other.constant }
    }

    fn negated(&self) -> Self {
        let coefficients = self.coefficients.iter().map(|(unknown, own)| (*unknown, -own)).collect();
        Self { coefficients, constant: -&self.constant }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn coefficient(&self, unknown: usize) -> Option<&BigRational> {
        self.coefficients.iter().find(|term| term.0 == unknown).map(|term| &term.1)
    }
}

/// `left <= 0`, or `left < 0` if strict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub left: Linear,
    pub strict: bool,
}

impl Constraint {
    pub fn at_most(a: &Linear, b: &Linear) -> Self {
        Self { left: a.minus(b), strict: false }
    }

    pub fn negated(&self) -> Self {
        Self { left: self.left.negated(), strict: !self.strict }
    }

    /// Its truth, if it has no unknown.
    pub fn as_constant(&self) -> Option<bool> {
        self.left.as_constant().map(|value| value.is_negative() || (value.is_zero() && !self.strict))
    }
}

/// The tightest constraint in each direction, scaled so that the first coefficient is 1 or -1.
#[derive(Clone, Default)]
pub struct Polyhedron {
    rows: BTreeMap<Coefficients, (BigRational, bool)>,
    is_contradictory: bool,
}

/// Stands for the value of a linear form while everything else is eliminated.
const PROJECTED: usize = usize::MAX;

impl Polyhedron {
    pub fn add(&mut self, Constraint { mut left, strict }: Constraint) {
        let Some(scale) = left.coefficients.first().map(|term| term.1.abs()) else {
            self.is_contradictory |= Constraint { left, strict }.as_constant() == Some(false);
            return;
        };
        if !scale.is_one() {
            left = left.times(&scale.recip());
        }
        let new = (left.constant, strict);
        let old = self.rows.entry(left.coefficients).or_insert_with(|| new.clone());
        if new > *old {
            *old = new;
        }
    }

    pub fn with(&self, constraints: impl IntoIterator<Item = Constraint>) -> Self {
        let mut narrower = self.clone();
        constraints.into_iter().for_each(|constraint| narrower.add(constraint));
        narrower
    }

    pub fn with_equation(&self, a: &Linear, b: &Linear) -> Self {
        self.with([Constraint::at_most(a, b), Constraint::at_most(b, a)])
    }

    pub fn is_empty(&self) -> bool {
        self.clone().project().is_contradictory
    }

    /// The infimum and the supremum of a linear form; `None` if the polyhedron is empty.
    pub fn range(&self, form: &Linear) -> Option<[Extended; 2]> {
        let shadow = self.with_equation(form, &Linear::unknown(PROJECTED)).project();
        let mut ends = [Extended::MinusInfinity, Extended::PlusInfinity];
        for (coefficients, (constant, strict)) in shadow.rows {
            if coefficients[0].1.is_negative() {
                ends[0] = Extended::Finite { value: constant.into(), epsilon: i8::from(strict) };
            } else {
                ends[1] = Extended::Finite { value: (-constant).into(), epsilon: -i8::from(strict) };
            }
        }
        (!shadow.is_contradictory && ends[0] <= ends[1]).then_some(ends)
    }

    fn project(mut self) -> Self {
        while !self.is_contradictory
            && let Some(unknown) = self.cheapest_unknown()
        {
            self = self.eliminate(unknown);
        }
        self
    }

    fn cheapest_unknown(&self) -> Option<usize> {
        let mut bounds: BTreeMap<usize, [isize; 2]> = BTreeMap::new();
        for (unknown, coefficient) in self.rows.keys().flatten().filter(|term| term.0 != PROJECTED) {
            bounds.entry(*unknown).or_default()[usize::from(coefficient.is_positive())] += 1;
        }
        bounds
            .into_iter()
            .min_by_key(|(_, [lower, upper])| lower * upper - lower - upper)
            .map(|entry| entry.0)
    }

    fn eliminate(self, unknown: usize) -> Self {
        let (mut rest, mut lower, mut upper) = (Self::default(), Vec::new(), Vec::new());
        for (coefficients, (constant, strict)) in self.rows {
            let left = Linear { coefficients, constant };
            match left.coefficient(unknown) {
                None => rest.add(Constraint { left, strict }),
                Some(own) => {
                    let side = if own.is_negative() { &mut lower } else { &mut upper };
                    let left = if own.abs().is_one() { left } else { left.times(&own.abs().recip()) };
                    side.push(Constraint { left, strict });
                }
            }
        }
        // Where two bounds form an equation, pairs that use neither of them add nothing.
        let equation = lower.iter().enumerate().filter(|(_, low)| !low.strict).find_map(|(i, low)| {
            let opposite = Constraint { left: low.left.negated(), strict: false };
            Some((i, upper.iter().position(|high| *high == opposite)?))
        });
        for (i, low) in lower.iter().enumerate() {
            for (j, high) in upper.iter().enumerate() {
                if equation.is_none_or(|pair| pair.0 == i || pair.1 == j) {
                    rest.add(Constraint {
                        left: low.left.plus(&high.left),
                        strict: low.strict || high.strict,
                    });
                }
            }
        }
        rest
    }
}
