//! A linear cost, and the bounds on it.

use super::bitwise::BitCost;
use super::{Extended, Sense};
use crate::encode::{Encoded, Engine, Refusal, Signal};
use crate::num::{Delta, Rational};
use crate::options::{MaxSmtEngine, Options};
use crate::sat::Monitor;
use crate::term::{Model, Term, Value};
use crate::theory::arithmetic::{Comparison, Solution};
use crate::theory::linear::{Side, Sum, Variable};

/// A cost that is `base`, plus a positive weight for each of some signals that is true.
#[derive(Clone)]
pub struct Penalties {
    pub base: Rational,
    pub due: Vec<(Signal, Rational)>,
}

impl Penalties {
    /// `None` unless each variable of the sum is a choice between two numerals.
    fn of_sum(engine: &Engine, sum: &Sum) -> Option<Self> {
        let mut penalties = Self { base: sum.constant.clone(), due: Vec::new() };
        for (variable, factor) in sum.terms() {
            let (condition, values) = engine.as_numeral_choice(*variable)?;
            let [then, otherwise] = values.map(|value| value * factor);
            penalties.due.push((condition ^ (then < otherwise), (&then - &otherwise).abs()));
            penalties.base += then.min(otherwise);
        }
        Some(penalties)
    }
}

/// What is minimized: `factor * variable + sum.constant`, or just the constant.
#[derive(Clone)]
pub struct Cost {
    term: Term,
    pub sense: Sense,
    pub sum: Sum,
    scaled: Option<(Variable, Rational)>,
    /// Set if the cost is left to core-guided search. Arithmetic then sees it only if it gets a bound.
    pub penalties: Option<Penalties>,
    /// Set for a bit-vector, of which arithmetic knows nothing.
    pub bits: Option<BitCost>,
}

impl Cost {
    pub fn encode(
        engine: &mut Engine,
        term: Term,
        sense: Sense,
        is_signed: bool,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Encoded<Self> {
        if let bits @ Some(_) = BitCost::encode(engine, term, sense, is_signed, monitor)? {
            return Ok(Self { term, sense, sum: Sum::default(), scaled: None, penalties: None, bits });
        }
        let mut sum = engine.peek_sum(term, monitor)?;
        if sense == Sense::Maximize {
            sum = sum.scaled(&-Rational::ONE);
        }
        let uses_cores = match options.maxsmt_engine {
            // Where rows constrain the same choices, as in a knapsack, the relaxation bounds the cost well.
            MaxSmtEngine::Auto => !sum.terms().iter().any(|term| engine.is_constrained_choice(term.0)),
            MaxSmtEngine::MaxRes => true,
            MaxSmtEngine::Omt => false,
            MaxSmtEngine::External => {
                return Err(Refusal::Unsupported("an external MaxSAT engine".to_owned()));
            }
        };
        let scaled = engine.theories.arithmetic.variables.factor(&sum);
        let penalties = Penalties::of_sum(engine, &sum).filter(|_| uses_cores && scaled.is_some());
        if let (Some((variable, _)), None) = (&scaled, &penalties) {
            engine.encode_sum(term, monitor)?;
            engine.theories.arithmetic.add_objective(*variable);
        }
        Ok(Self { term, sense, sum, scaled, penalties, bits: None })
    }

    /// The variable to move, and the way in which the cost falls.
    pub fn direction(&self) -> Option<(Variable, Side)> {
        self.scaled
            .as_ref()
            .filter(|_| self.penalties.is_none())
            .map(|(variable, factor)| (*variable, Side::Lower.flipped_if(factor.is_negative())))
    }

    /// Converts between the cost and the user's term, either way.
    pub fn oriented(&self, value: &Extended) -> Extended {
        if self.sense == Sense::Maximize { -value } else { value.clone() }
    }

    /// `None` for penalties and bits, of which arithmetic knows nothing.
    pub fn of_solution(&self, solution: &Solution) -> Option<Extended> {
        let trend = (self.penalties.is_none() && self.bits.is_none()).then(|| solution.trend(&self.sum))?;
        Some(if trend.slope.is_negative() { Extended::MinusInfinity } else { trend.start.into() })
    }

    pub fn of_model(&self, model: &Model) -> Option<Rational> {
        if let Some(bits) = &self.bits {
            return bits.of_model(model);
        }
        let Ok(Value::Number(value)) = model.evaluate(self.term) else { return None };
        Some(if self.sense == Sense::Maximize { -value } else { value })
    }

    /// The least cost possible when the variable cannot pass `extreme`.
    pub fn at_extreme(&self, engine: &Engine, extreme: &Delta) -> Extended {
        let Some((variable, factor)) = &self.scaled else { return self.sum.constant.clone().into() };
        let reached = match engine.theories.arithmetic.variables.is_integer(*variable) {
            true if factor.is_negative() => extreme.floor().into(),
            true => extreme.ceil().into(),
            false => extreme.clone(),
        };
        let cost = &reached.scaled(factor) + &self.sum.constant.clone().into();
        // A bound of "a little less than c" on a real is the weak bound c.
        Extended::Finite { epsilon: cost.epsilon.signum().max(0), value: cost.real }
    }

    /// That the cost is less than `limit`; for a limit approached from above, at most its value.
    pub fn below(&self, engine: &mut Engine, limit: &Extended) -> Signal {
        let Extended::Finite { value, epsilon } = limit else {
            return Signal::constant(*limit == Extended::PlusInfinity);
        };
        if let Some(bits) = &self.bits {
            return bits.below(engine, value, *epsilon > 0);
        }
        let Some((variable, factor)) = &self.scaled else {
            return Signal::constant(Extended::from(self.sum.constant.clone()) < *limit);
        };
        let (side, bound) =
            (Side::Upper.flipped_if(factor.is_negative()), (value - &self.sum.constant) / factor);
        let comparison =
            Comparison::bound(&engine.theories.arithmetic.variables, *variable, side, bound, *epsilon <= 0);
        engine.circuit.comparison(comparison)
    }

    pub fn at_most(&self, engine: &mut Engine, value: Rational) -> Signal {
        self.below(engine, &Extended::Finite { value, epsilon: 1 })
    }

    /// A cost near `target` and strictly between `low` and `high`, for which a bound is cheap: whole
    /// for an integer, on the grid of a graph engine, and with few digits for the simplex.
    pub fn round(
        &self,
        engine: &Engine,
        target: &Rational,
        low: &Rational,
        high: &Rational,
    ) -> Option<Rational> {
        const STEPS_IN_RANGE: i32 = 16;
        let ((variable, factor), arithmetic) = (self.scaled.as_ref()?, &engine.theories.arithmetic);
        let finest =
            if arithmetic.variables.is_integer(*variable) { Some(&Rational::ONE) } else { arithmetic.grid() };
        let steps_per_unit = finest.cloned().unwrap_or_else(|| {
            let wanted = factor.abs() * Rational::from(STEPS_IN_RANGE) / (high - low);
            (num_bigint::BigInt::from(1) << wanted.floor().numer().bits()).into()
        });
        let step = factor.abs() / steps_per_unit;
        let rounded = ((target - &self.sum.constant) / &step).ceil() * step + &self.sum.constant;
        (*low < rounded && rounded < *high).then_some(rounded)
    }
}
