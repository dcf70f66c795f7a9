use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigUint;

use super::*;
use crate::error::{ErrorKind, Result};
use crate::num::Rational;

fn constant(store: &Store, name: &str, sort: Sort) -> Term {
    store.call(store.declare(name.as_bytes(), sort).unwrap(), &[]).unwrap()
}

fn int(store: &Store, value: i64) -> Term {
    store.number(value.into())
}

fn kind<T: std::fmt::Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn terms_have_the_shapes_that_clients_expect() -> Result<()> {
    let store = Store::new();
    let [p, q] = ["p", "q"].map(|name| constant(&store, name, store.bool_sort()));
    let [x, y] = ["x", "y"].map(|name| constant(&store, name, store.int_sort()));
    let shapes: [(Term, &str); 10] = [
        (store.xor(p, q)?, "(`not` (`iff` p q))"),
        (store.implies(p, q)?, "(`or` (`not` p) q)"),
        (store.not(store.not(p)?)?, "p"),
        (store.and(store.truth(true), p)?, "p"),
        (store.less(x, y)?, "(`not` (`<=_int` y x))"),
        (store.times(x, int(&store, 2))?, "(`*_int` 2 x)"),
        (store.divide(x, int(&store, 2))?, "(`*_rat` 1/2 x)"),
        (store.leq(int(&store, 1), store.plus(int(&store, 2), int(&store, -2))?)?, "`false`"),
        (store.mod_congruence(&42.into(), x, y)?, "(`int_mod_congr_42` (`+_int` x (`*_int` -1 y)) 0)"),
        (store.bv_number(151u8.into(), 8)?, "151_8"),
    ];
    for (term, text) in shapes {
        assert_eq!(term.to_string(), text);
        assert_eq!(store.apply_decl(term.decl(), term.args())?, term);
    }
    assert_eq!(store.plus(x, y)?, store.plus(y, x)?);
    assert_ne!(store.leq(x, y)?, store.leq(y, x)?);
    assert!(store.number(Rational::ratio(3, 1)).sort().is_int());
    Ok(())
}

#[test]
fn array_operators_number_their_sorts_as_mathsat_does() -> Result<()> {
    let store = Store::new();
    store.rounding_mode(Rounding::NearestEven);
    let (index, element) = (store.bv_sort(64)?, store.bv_sort(32)?);
    let array = constant(&store, "a", store.array_sort(index, element)?);
    assert_eq!(store.read(array, constant(&store, "i", index))?.to_string(), "(`read_T(19)_T(21)` a i)");
    Ok(())
}

#[test]
fn builders_refuse_wrong_sorts_and_other_stores() {
    let (store, other) = (Store::new(), Store::new());
    let x = constant(&store, "x", store.int_sort());
    assert_eq!(kind(store.not(x)), ErrorKind::Sort);
    assert_eq!(kind(store.apply(Op::BvAdd, &[x, x])), ErrorKind::Sort);
    assert_eq!(kind(store.apply(Op::Plus, &[x])), ErrorKind::Sort);
    assert_eq!(kind(store.and(store.truth(true), other.truth(true))), ErrorKind::Argument);
    assert_eq!(kind(store.eq(x, int(&other, 1))), ErrorKind::Argument);
    assert_eq!(kind(store.declare(b"x", store.real_sort())), ErrorKind::Argument);
    assert_eq!(kind(store.bv_sort(u32::MAX)), ErrorKind::Limit);
    store.enum_sort(b"Colour", &[b"red", b"blue"]).unwrap();
    assert_eq!(kind(store.enum_sort(b"Mood", &[b"glad", b"blue"])), ErrorKind::Argument);
    assert_eq!(store.find_decl(b"glad"), None);
}

#[test]
fn repeated_squaring_meets_the_limit() {
    let store = Store::new();
    assert_eq!(kind((0..40).try_fold(int(&store, 3), |a, _| store.times(a, a))), ErrorKind::Limit);
}

#[test]
fn integer_division_is_euclidean() -> Result<()> {
    let store = Store::new();
    let [x, y] = ["x", "y"].map(|name| constant(&store, name, store.int_sort()));
    for (a, b) in (-7..=7).flat_map(|a: i64| [-3, -1, 1, 2, 5].map(|b| (a, b))) {
        let mut model = Model::default();
        model.set_constant(x.symbol().unwrap(), Value::Number(a.into()));
        model.set_constant(y.symbol().unwrap(), Value::Number(b.into()));
        for (dividend, divisor) in [(x, y), (x, int(&store, b)), (int(&store, a), int(&store, b))] {
            assert_eq!(
                model.evaluate(store.int_div(dividend, divisor)?)?,
                Value::Number(a.div_euclid(b).into())
            );
            assert_eq!(
                model.evaluate(store.int_mod(dividend, divisor)?)?,
                Value::Number(a.rem_euclid(b).into())
            );
        }
    }
    Ok(())
}

#[test]
fn bit_vector_folding_agrees_with_machine_bytes() -> Result<()> {
    let store = Store::new();
    let byte = |value: u8| store.bv_number(value.into(), 8).unwrap();
    let samples: [u8; 12] = [0, 1, 2, 3, 7, 8, 9, 100, 127, 128, 200, 255];
    for (a, b) in samples.into_iter().flat_map(|a| samples.map(|b| (a, b))) {
        let (signed_a, signed_b) = (a as i8, b as i8);
        let by_zero: i8 = if signed_a < 0 { 1 } else { -1 };
        let expected: [(Op, Term); 13] = [
            (Op::BvAdd, byte(a.wrapping_add(b))),
            (Op::BvSub, byte(a.wrapping_sub(b))),
            (Op::BvMul, byte(a.wrapping_mul(b))),
            (Op::BvXor, byte(a ^ b)),
            (Op::BvUdiv, byte(a.checked_div(b).unwrap_or(255))),
            (Op::BvUrem, byte(a.checked_rem(b).unwrap_or(a))),
            (Op::BvSdiv, byte(if b == 0 { by_zero } else { signed_a.wrapping_div(signed_b) } as u8)),
            (Op::BvSrem, byte(if b == 0 { a } else { signed_a.wrapping_rem(signed_b) as u8 })),
            (Op::BvShl, byte(a.unbounded_shl(b.into()))),
            (Op::BvLshr, byte(a.unbounded_shr(b.into()))),
            (Op::BvAshr, byte(signed_a.unbounded_shr(b.into()) as u8)),
            (Op::BvUlt, store.truth(a < b)),
            (Op::BvSle, store.truth(signed_a <= signed_b)),
        ];
        for (op, result) in expected {
            assert_eq!(store.apply(op, &[byte(a), byte(b)])?, result, "{op:?} {a} {b}");
        }
        assert_eq!(store.apply(Op::BvRotateLeft(b.into()), &[byte(a)])?, byte(a.rotate_left(b.into())));
        assert_eq!(store.apply(Op::BvRotateRight(b.into()), &[byte(a)])?, byte(a.rotate_right(b.into())));
        assert_eq!(store.apply(Op::IntFromSbv, &[byte(a)])?, int(&store, signed_a.into()));
        assert_eq!(store.apply(Op::IntToBv(8), &[int(&store, i64::from(a) - 512)])?, byte(a));
        let (wide_a, wide_b) = (i16::from(signed_a), i16::from(signed_b));
        let smod = if b == 0 { wide_a } else { num_integer::mod_floor(wide_a, wide_b) };
        assert_eq!(store.bv_smod(byte(a), byte(b))?, byte(smod as u8));
    }
    assert_eq!(store.bv_repeat(byte(0xa5), 3)?, store.bv_number(0xa5_a5_a5u32.into(), 24)?);
    Ok(())
}

#[test]
fn rounding_to_a_float_agrees_with_the_machine() -> Result<()> {
    let (store, mut rng) = (Store::new(), Rng::with_seed(1));
    let format = FloatFormat { exponent: 8, mantissa: 23 };
    for _ in 0..2000 {
        let text =
            format!("{}e{}", rng.i64(1..100_000_000) * if rng.bool() { 1 } else { -1 }, rng.i32(-55..35));
        let value = Rational::parse(text.as_bytes()).unwrap();
        let round = |mode: Rounding| {
            let term = store.float_from_rational(&value, format, store.rounding_mode(mode)).unwrap();
            f32::from_bits(term.as_number().unwrap().to_i64().unwrap() as u32)
        };
        assert_eq!(round(Rounding::NearestEven).to_bits(), text.parse::<f32>().unwrap().to_bits(), "{text}");
        let (down, up, exact) =
            (round(Rounding::TowardNegative), round(Rounding::TowardPositive), value.to_f64());
        assert!(f64::from(down) <= exact && exact <= f64::from(up) && up <= down.next_up(), "{text}");
        assert_eq!(round(Rounding::TowardZero), if exact < 0.0 { up } else { down });
    }
    assert_eq!(store.float_from_bits(BigUint::from(u32::MAX), format)?, store.float_nan(format)?);
    Ok(())
}

#[test]
fn arrays_are_equal_exactly_when_their_cells_are() -> Result<()> {
    let (store, mut rng) = (Store::new(), Rng::with_seed(2));
    let sort = store.array_sort(store.bv_sort(2)?, store.int_sort())?;
    let cell = |index: usize| store.bv_number(index.into(), 2).unwrap();
    let mut arrays: Vec<(Term, [i64; 4])> = Vec::new();
    for fill in 0..2 {
        arrays.push((store.const_array(sort, int(&store, fill))?, [fill; 4]));
    }
    for _ in 0..150 {
        let (array, mut cells) = arrays[rng.usize(..arrays.len())];
        let index = rng.usize(..4);
        cells[index] = rng.i64(0..3);
        arrays.push((store.write(array, cell(index), int(&store, cells[index]))?, cells));
    }
    let model = Model::default();
    for &(a, cells) in arrays.iter().rev() {
        assert_eq!(model.evaluate(store.read(a, cell(1))?)?, Value::Number(cells[1].into()));
        let value = model.evaluate(a)?;
        assert_eq!(model.evaluate(store.value_term(&value, sort)?)?, value);
        for &(b, other_cells) in &arrays {
            assert_eq!(model.evaluate(store.eq(a, b)?)?, Value::Bool(cells == other_cells));
        }
    }
    Ok(())
}

#[test]
fn the_values_of_a_finite_array_sort_are_numbered_without_repeats() -> Result<()> {
    let store = Store::new();
    let sort = store.array_sort(store.bv_sort(2)?, store.bool_sort())?;
    assert_eq!(sort.cardinality(), Some(16));
    let values: std::collections::BTreeSet<Value> =
        (0..16).map(|position| Value::nth(sort, position)).collect();
    assert_eq!(values.len(), 16);
    Ok(())
}

#[test]
fn substitution_is_simultaneous_and_import_declares_symbols() -> Result<()> {
    let (store, other) = (Store::new(), Store::new());
    let [x, y] = ["x", "y"].map(|name| constant(&store, name, store.real_sort()));
    let atom = store.leq(store.plus(x, int(&store, 1))?, y)?;
    assert_eq!(store.substitute(atom, [(x, y), (y, x)])?.to_string(), "(`<=_rat` (`+_rat` y 1) x)");
    assert_eq!(store.substitute(atom, [(x, int(&store, 1)), (y, int(&store, 2))])?, store.truth(true));
    assert_eq!(kind(store.substitute(atom, [(x, atom)])), ErrorKind::Sort);
    let copy = other.import(atom)?;
    assert!(other.owns(copy) && other.find_decl(b"x").is_some());
    assert_eq!(store.import(copy)?, atom);
    Ok(())
}

#[test]
fn deep_and_shared_terms_need_little_stack() {
    let work = |store: Arc<Store>| -> Result<()> {
        let x = constant(&store, "x", store.int_sort());
        let deep = (0..100_000).try_fold(x, |sum, _| store.plus(sum, int(&store, 1)))?;
        assert_eq!(Model::default().evaluate(deep)?, Value::Number(100_000.into()));
        assert_eq!(store.substitute(deep, [(x, int(&store, 5))])?, int(&store, 100_005));
        let other = Store::new();
        assert_eq!(other.import(deep)?.repr(), deep.repr());
        let shared = (0..200).try_fold(x, |sum, _| store.plus(sum, sum))?;
        assert_eq!(post_order(&[shared]).len(), 201);
        assert!(shared.repr().len() < 20_000);
        Ok(())
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || work(Store::new()));
    thread.unwrap().join().unwrap().unwrap();
}

#[test]
fn threads_that_share_a_store_get_the_same_terms() {
    let store = Store::new();
    let x = constant(&store, "x", store.int_sort());
    let build = || (0..2000).map(|bound| store.leq(x, int(&store, bound)).unwrap()).collect::<Vec<Term>>();
    let (first, second) = std::thread::scope(|scope| {
        let other = scope.spawn(build);
        (build(), other.join().unwrap())
    });
    assert_eq!(first, second);
}

#[test]
fn the_sign_of_a_float_literal_folds() -> Result<()> {
    let store = Store::new();
    let float = |bits: u16| store.float_from_bits(bits.into(), FloatFormat { exponent: 5, mantissa: 10 });
    let (zero, minus_one, infinity, nan) = (0, 0xbc00, 0x7c00, 0x7e00);
    for (bits, negated, absolute) in
        [(zero, 0x8000, zero), (minus_one, 0x3c00, 0x3c00), (infinity, 0xfc00, infinity), (nan, nan, nan)]
    {
        assert_eq!(store.apply(Op::FpNeg, &[float(bits)?])?, float(negated)?);
        assert_eq!(store.apply(Op::FpAbs, &[float(bits)?])?, float(absolute)?);
    }
    Ok(())
}
