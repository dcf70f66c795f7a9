//! Makes integers whole by moving one non-basic variable each, without a pivot.

use num_integer::Integer as _;

use super::branching::{fraction_of, nearer_side};
use super::equations::round_inwards;
use crate::num::{Delta, Rational};
use crate::theory::linear::{Domain, Variable, Variables};
use crate::theory::simplex::Simplex;

/// Whether it made the fractional `target` whole. It breaks no bound, and no other integer.
pub fn patch(variables: &Variables, simplex: &mut Simplex, target: Variable) -> bool {
    let value = simplex.value(target);
    let movers: Vec<(Variable, Rational)> =
        simplex.row_rates(target).map_or_else(|| vec![(target, Rational::ONE)], Iterator::collect);
    let side = nearer_side(fraction_of(&value));
    let gaps = [side, !side].map(|side| &round_inwards(&value, side) - &value);
    let harmless = movers.into_iter().find_map(|(mover, rate)| {
        let amounts = if variables.is_integer(mover) && simplex.values()[mover].is_integer() {
            whole_steps(&value, &rate)?
        } else {
            gaps.each_ref().map(|gap| gap.scaled(&rate.recip()))
        };
        Some((mover, amounts.into_iter().find(|amount| is_harmless(variables, simplex, mover, amount))?))
    });
    harmless.map(|(mover, amount)| simplex.displace(mover, &amount)).is_some()
}

/// The least whole steps, one each way and the shorter first, that make `value + rate * step` whole.
fn whole_steps(value: &Delta, rate: &Rational) -> Option<[Delta; 2]> {
    let period = Rational::from(&rate.parts().1);
    let residue = |number: &Rational| Some(i128::from(((number - number.floor()) * &period).to_i64()?));
    let (wanted, stride) = (residue(&-&value.real).filter(|_| value.epsilon.is_zero())?, residue(rate)?);
    let period = i128::from(period.to_i64()?);
    let up = (wanted * stride.extended_gcd(&period).x).rem_euclid(period);
    let steps = if 2 * up <= period { [up, up - period] } else { [up - period, up] };
    Some(steps.map(|step| Rational::from(step as i64).into()))
}

fn is_harmless(variables: &Variables, simplex: &Simplex, mover: Variable, amount: &Delta) -> bool {
    [(mover, Rational::ONE)].into_iter().chain(simplex.column_rates(mover)).all(|(moved, rate)| {
        let before = &simplex.values()[moved];
        let after = before + &amount.scaled(&rate);
        simplex.admits(moved, &after)
            && (variables.domain(moved) != Domain::Integer || after.is_integer() || !before.is_integer())
    })
}
