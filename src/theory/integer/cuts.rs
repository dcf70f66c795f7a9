//! What one row of the tableau proves about its fractional basic variable.

use super::snapshot::terms_of;
use super::system::{SIDES, Term};
use crate::num::{Integer, Rational};
use crate::sat::Lit;
use crate::theory::linear::{Side, Sum, Variable, Variables};
use crate::theory::simplex::Simplex;

/// The gcd test: literals that fix so much of the row that no whole values of the rest can satisfy it.
pub fn divisibility_conflict(variables: &Variables, simplex: &Simplex, basic: Variable) -> Option<Vec<Lit>> {
    let (mut rest, mut period, mut premises) = (simplex.value(basic), Integer::ONE, Vec::new());
    for (variable, rate) in simplex.row_rates(basic)? {
        match SIDES.map(|side| simplex.bound(variable, side)) {
            [Some(lower), Some(upper)] if lower.0 == upper.0 => {
                if !(rate.is_integer() && lower.0.is_integer() && variables.is_integer(variable)) {
                    premises.extend([lower.1, upper.1]);
                }
            }
            _ if variables.is_integer(variable) => {
                period = period.lcm(&rate.parts().1);
                rest.add_scaled(&simplex.values()[variable], &-rate);
            }
            _ => return None,
        }
    }
    (!rest.scaled(&(&period).into()).is_integer()).then_some(premises)
}

/// The premises imply `excess <= 0`, which the current values violate.
pub struct Cut {
    pub premises: Vec<Lit>,
    pub excess: Sum,
}

/// Gomory's mixed-integer cut. `None` unless each variable of the row that matters is at a bound.
pub fn gomory_cut(variables: &Variables, simplex: &Simplex, basic: Variable) -> Option<Cut> {
    let fraction = |number: &Rational| number - number.floor();
    let value = simplex.value(basic);
    let below = fraction(&value.real);
    if below.is_zero() || !value.epsilon.is_zero() {
        return None;
    }
    let above = Rational::ONE - &below;
    let (mut premises, mut terms, mut constant): (_, Vec<Term>, _) = (Vec::new(), Vec::new(), Rational::ONE);
    for (variable, rate) in simplex.row_rates(basic)? {
        let (value, is_integer) = (&simplex.values()[variable], variables.is_integer(variable));
        if is_integer && rate.is_integer() && value.is_integer() {
            continue;
        }
        let touched =
            |side| simplex.bound(variable, side).filter(|bound| bound.0 == value).map(|bound| bound.1);
        let side = match SIDES.map(touched) {
            [Some(lower), Some(upper)] => {
                premises.extend([lower, upper]);
                continue;
            }
            [None, None] => return None,
            _ if !value.epsilon.is_zero() => return None,
            [lower, upper] => {
                premises.extend(lower.or(upper));
                if lower.is_some() { Side::Lower } else { Side::Upper }
            }
        };
        // The basic variable must rise by `above` or fall by `below`. The weight is the share of the
        // way that one unit of distance from the bound can cover.
        let rise = -(rate * side.sign());
        let weight = match rise {
            _ if is_integer => (fraction(&rise) / &above).min(fraction(&-&rise) / &below),
            _ if rise.is_positive() => rise / &above,
            _ => -rise / &below,
        } * side.sign();
        constant -= &weight * &value.real;
        terms.extend(
            terms_of(variables, variable).into_iter().map(|(original, factor)| (original, factor * &weight)),
        );
    }
    Some(Cut { premises, excess: Sum::new(terms, constant) })
}
