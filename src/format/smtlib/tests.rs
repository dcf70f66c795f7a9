use std::io::Read;
use std::sync::Arc;

use fastrand::Rng;

use super::*;
use crate::error::{ErrorKind, Result};
use crate::term::{Op, Store, Term};

const DECLARATIONS: &str = "
    (declare-sort U 0) (declare-datatype Colour ((red) (green)))
    (declare-const p Bool) (declare-const q Bool) (declare-const i Int) (declare-const j Int)
    (declare-const x Real) (declare-const u U) (declare-const c Colour) (declare-fun f (U Real) Real)
    (declare-const a (Array Int Real)) (declare-const v (_ BitVec 8)) (declare-const w (_ BitVec 8))
    (declare-const g Float32) (declare-const mode RoundingMode)";

fn declared() -> Arc<Store> {
    let store = Store::new();
    parse_script(&store, DECLARATIONS.as_bytes()).unwrap();
    store
}

fn term(store: &Store, text: &str) -> Term {
    parse_term(store, text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn assertion(store: &Store, text: &[u8]) -> Term {
    let script = parse_script(store, text)
        .unwrap_or_else(|error| panic!("{}: {error}", String::from_utf8_lossy(text)));
    store.and_all(script.assertions).unwrap()
}

/// Every way of printing `formula` must read back as it, in its own store and in a new one.
fn assert_round_trips(store: &Store, formula: Term) {
    assert_eq!(parse_term(store, &print_term(formula)), Ok(formula));
    for use_defines in [true, false] {
        let text = print_script(formula, &ScriptStyle { use_defines, ..ScriptStyle::default() });
        assert!(!text.contains(&0));
        let other = Store::new();
        assert_eq!(assertion(store, &text), formula);
        assert_eq!(store.import(assertion(&other, &text)), Ok(formula));
    }
}

#[test]
fn derived_operators_mean_what_the_standard_says() {
    let store = declared();
    for (text, meaning) in [
        ("(=> p q p)", "(or (not p) (or (not q) p))"),
        ("(< i j 3)", "(and (not (<= j i)) (not (<= 3 j)))"),
        ("(- i j 1)", "(+ (+ i (* (- 1) j)) (- 1))"),
        ("(distinct i j 0)", "(and (not (= i j)) (not (= i 0)) (not (= j 0)))"),
        ("(distinct p q (= i j))", "false"),
        ("(/ 12 2 4)", "1.5"),
        ("(+ -1 3/4 1e-2)", "(- 0.24)"),
        ("(div (- 7) 2)", "(- 4)"),
        ("(mod (- 7) (- 2))", "1"),
        ("(is_int 2.5)", "false"),
        ("((_ divisible 4) 12)", "true"),
        ("(let ((i j) (j i)) (- i j))", "(- j i)"),
        ("(+ (let ((i 1)) (let ((i (+ i 1))) i)) i)", "(+ 2 i)"),
        ("(bvugt v w)", "(bvult w v)"),
        ("(bvnand #x0f #b00111100)", "(_ bv243 8)"),
        ("(_ bv257 8)", "#x01"),
        ("((_ is red) c)", "(= c red)"),
        ("(as |i| Int)", "i"),
        ("(let((main::k i))(! main::k:named n))", "i"),
        ("(|and| p |true|)", "p"),
        ("((_ pble 3 2 5) p q)", "(<= (+ (ite p 2 0) (ite q 5 0)) 3)"),
        ("((_ to_fp 8 24) RNE 10.0)", "(fp #b0 #x82 #b01000000000000000000000)"),
    ] {
        assert_eq!(term(&store, text), term(&store, meaning), "{text}");
    }
    let [v, low] = ["v", "((_ extract 3 0) v)"].map(|text| term(&store, text));
    assert_eq!(apply_operator(&store, b"extract", &[3, 0], &[v]), Ok(low));
    assert_eq!(apply_operator(&store, b"<", &[], &[v, v]).unwrap_err().kind(), ErrorKind::Sort);
}

#[test]
fn every_kind_of_operator_reads_back() {
    let store = declared();
    for text in [
        "(= (f u i) (ite (xor p q) (/ x i) (- (/ 1 3))))",
        "(and ((_ divisible 3) (- i j)) (= (to_int x) (mod i j)) (< (div i 0) (/ x 0)))",
        "(= (store a 1 2) ((as const (Array Int Real)) (select a i)))",
        "(bvsle (concat ((_ extract 3 0) v) ((_ rotate_left 3) w)) ((_ sign_extend 4) (bvsmod v (bvnot w))))",
        "(= (ubv_to_int (bvcomp v w)) (sbv_to_int (bvashr ((_ to_bv 8) i) (bvudiv v #x03))))",
        "(or (= c green) (<= (exp (sin x)) (pow (log real.pi) (arcsin x))))",
        "(fp.lt (fp.add mode g (_ +zero 8 24)) (fp.min (_ NaN 8 24) ((_ to_fp 8 24) RTZ v)) (_ -oo 8 24))",
        "(= ((_ fp.to_ubv 32) RNA ((_ to_fp 11 53) RTP g)) (fp.to_ieee_bv ((_ to_fp_unsigned 8 24) RTN v)))",
        "(forall ((k Int) (y Real)) (let ((s (+ k y i))) (exists ((m Int)) (and (< s m) (< m (+ s s))))))",
    ] {
        assert_round_trips(&store, term(&store, text));
    }
    assert_eq!(print_term(term(&store, "(forall ((k Int)) (= k 1))")), b"(forall ((k Int)) (= k 1))");
    assert_eq!(print_term(term(&store, "(<= (* x 17) (- 34.5))")), b"(<= (* (to_real 17) x) (- (/ 69 2)))");
}

#[test]
fn random_graphs_read_back() -> Result<()> {
    let mut rng = Rng::with_seed(3);
    for _ in 0..100 {
        let store = declared();
        let mut numbers: Vec<Term> = ["i", "j", "x", "2", "(- 0.5)"].map(|text| term(&store, text)).into();
        let mut formulas: Vec<Term> = ["p", "q"].map(|text| term(&store, text)).into();
        for _ in 0..40 {
            let [a, b] = [(); 2].map(|()| numbers[rng.usize(..numbers.len())]);
            let [p, q] = [(); 2].map(|()| formulas[rng.usize(..formulas.len())]);
            match rng.u8(..4) {
                0 => numbers.push(store.apply([Op::Plus, Op::Times, Op::Divide][rng.usize(..3)], &[a, b])?),
                1 => numbers.push(store.ite(p, store.floor(a)?, b)?),
                2 => formulas.push(store.apply([Op::Leq, Op::Eq][rng.usize(..2)], &[a, b])?),
                _ => formulas.push(store.apply([Op::Or, Op::Iff][rng.usize(..2)], &[store.not(p)?, q])?),
            }
        }
        assert_round_trips(
            &store,
            store.and_all(formulas.into_iter().filter(|formula| !formula.is_literal()))?,
        );
    }
    Ok(())
}

#[test]
fn any_name_reads_back() -> Result<()> {
    let names: [&[u8]; 20] = [
        b"main::a@2",
        b"s0[].next",
        b"a b",
        b"a|b",
        b"a\\",
        b"\\x7c",
        b"x|) (assert false) (|",
        b"line\nend",
        b"\xc0\x80",
        b"\0",
        b"\xa0",
        "caf\u{e9}".as_bytes(),
        b"12",
        b"-5",
        b"true",
        b"and",
        b"let",
        b"_",
        b";",
        b".def_5",
    ];
    let store = Store::new();
    let mut formula = store.truth(true);
    for name in names {
        let sort = store.uninterpreted_sort(if name == b"12" { b"Int" } else { name });
        let predicate = store.declare(name, store.function_sort(&[sort], store.bool_sort())?)?;
        let argument = store.call(store.declare(&[name, b"'"].concat(), sort)?, &[])?;
        formula = store.and(formula, store.call(predicate, &[argument])?)?;

        let other = Store::new();
        let constant = other.call(other.declare(name, other.bool_sort())?, &[])?;
        assert_round_trips(&other, other.not(constant)?);
        let list = print_named(&[(constant, name)], &ScriptStyle::default());
        assert_eq!(parse_script(&other, &list)?.named(), [(constant, name.to_vec())]);
    }
    assert_round_trips(&store, formula);
    Ok(())
}

#[test]
fn binders_capture_nothing() -> Result<()> {
    let store = declared();
    let (constant, variable) = (term(&store, "i"), store.variable(b"i", store.int_sort())?);
    let formula = store.apply(Op::Forall, &[variable, store.leq(variable, constant)?])?;
    let body = parse_term(&store, &print_term(formula))?.args()[1];
    assert!(body.args()[0].is_variable() && body.args()[1] == constant);

    for text in [
        "(assert (forall ((k Int)) (let ((n k)) (forall ((k Int)) (<= k n)))))",
        "(define-fun top ((n Int)) Bool (forall ((k Int)) (<= k n))) (assert (forall ((k Int)) (top k)))",
    ] {
        let [outer, inner] = *assertion(&store, text.as_bytes()).args() else { panic!("{text}") };
        assert_eq!(inner.args()[1].args(), [inner.args()[0], outer]);
    }

    // One variable under two binders: the inner occurrence of the shared atom must not use the outer `let`.
    let k = store.variable(b"k", store.int_sort())?;
    let atom = store.leq(k, constant)?;
    let formula = store.apply(Op::Forall, &[k, store.or(atom, store.apply(Op::Exists, &[k, atom])?)?])?;
    let inner = parse_term(&store, &print_term(formula))?.args()[1].args()[1];
    assert_eq!(inner.args()[1].args()[0], inner.args()[0]);
    Ok(())
}

#[test]
fn annotations_read_back_and_cannot_inject() -> Result<()> {
    let store = declared();
    let annotate = |text: &str, key: &str, value: &str| Annotation {
        term: term(&store, text),
        key: key.into(),
        value: value.into(),
    };
    let list = [
        annotate("i", "next", "|j 1|"),
        annotate("(< i j)", "init", ""),
        annotate("(< i j)", "k", "(a (b))"),
    ];
    assert_eq!(parse_script(&store, &print_annotated(&list, &ScriptStyle::default())?)?.annotations, list);
    for value in ["a)) (assert false) ((", "a ;", ":b", "(", "\"", "a b"] {
        let script =
            parse_script(&store, &print_annotated(&[annotate("p", "k", value)], &ScriptStyle::default())?)?;
        assert!(script.assertions.is_empty());
        assert_eq!(script.annotations, [annotate("p", "k", &format!("|{value}|"))]);
    }
    assert!(print_annotated(&[annotate("p", "a b", "")], &ScriptStyle::default()).is_err());
    Ok(())
}

#[test]
fn definitions_expand_as_graphs_and_do_not_outlast_the_call() {
    let store = declared();
    let mut text = "(define-sort Table (K) (Array K Real)) (define-fun d0 ((n Real) (t (Table Int))) Real (+ n (select t i)))".to_owned();
    for level in 1..200 {
        text += &format!(
            "(define-fun d{level} ((n Real) (t (Table Int))) Real (+ (d{0} n t) (d{0} n t)))",
            level - 1
        );
    }
    let formula = assertion(&store, (text + "(assert (<= (d199 x a) (d0 1 a)))").as_bytes());
    assert_eq!(formula.args()[1], term(&store, "(+ 1 (select a i))"));
    assert!(print_term(formula).len() < 20_000);
    assert!(parse_term(&store, b"(d0 1 a)").is_err());
}

#[test]
fn deep_input_needs_little_stack() {
    let work = || {
        let store = declared();
        let depth = 400_000;
        let nested = "(or p (and q ".repeat(depth / 2) + "(< i j)" + &")".repeat(depth);
        let formula = term(&store, &nested);
        assert_eq!(parse_term(&store, &print_term(formula)), Ok(formula));
        let lets = "(let ((i (+ i 1))) (! ".repeat(depth / 2) + "i" + &" :a))".repeat(depth / 2);
        assert!(term(&store, &lets).sort().is_int());
        let sort = format!("(declare-const z {}Int{})", "(Array Int ".repeat(depth), ")".repeat(depth));
        assert_eq!(parse_script(&store, sort.as_bytes()).unwrap_err().kind(), ErrorKind::Limit);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn errors_give_place_and_cause() {
    let store = declared();
    for (text, message) in [
        ("(assert\r\n  (< i k))", "line 2, column 8: unknown symbol `k`"),
        (
            "\r\r(assert (< p 1))",
            "line 3, column 10: `<` expects Int or Real, but its argument has sort Bool",
        ),
        ("(assert (+ i 1))", "line 1, column 9: expected a formula, found a term of sort Int"),
        ("(assert (not p q))", "line 1, column 10: `not` takes 1 argument, not 2"),
        ("(assert (= f 1))", "line 1, column 12: `f` needs arguments"),
        ("(assert (p q))", "line 1, column 10: `p` takes 0 arguments, not 1"),
        ("(assert (and p", "line 1, column 15: expected `)`, found the end of the input"),
        ("(assert |p)", "line 1, column 9: this symbol has no closing |"),
        (
            "(assert (< x 1,5))",
            "line 1, column 14: `1,5` is not a number; write a decimal point, and no separators",
        ),
        ("(declare-const i Real)", "line 1, column 16: `i` is already declared, with sort Int"),
        ("(declare-const \u{e9} Rat)", "line 1, column 18: unknown sort `Rat`"),
        ("(push 1)", "line 1, column 2: `push` is not a declaration, definition or assertion"),
    ] {
        assert_eq!(parse_script(&store, text.as_bytes()).unwrap_err().to_string(), message);
    }
}

#[test]
fn damaged_input_gives_errors_and_no_panic() {
    let mut rng = Rng::with_seed(4);
    let text = "(define-fun h ((n Int)) Bool (let ((m (- n 1))) (exists ((k Int)) (! (< k m) :a (b)))))
        (define-sort S (T) (Array T T)) (declare-datatypes ((E 0)) (((e1) (e2))))
        (assert (! (and (h i) (= ((_ extract 3 0) v) #xf) ((_ pbeq 1 1) p) ((_ divisible 2) j)
        (= a ((as const (Array Int Real)) (/ 1 3))) (= ((_ repeat 2) w) (_ bv1 16)) (fp.isNaN (_ NaN 2 2))) :named n))";
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let words: Vec<&str> =
        spaced.split_whitespace().chain(["0", "|", "\"", "4294967296", "fp", "#b"]).collect();
    let mut refused: usize = 0;
    for _ in 0..3000 {
        let mut damaged = words[..words.len() - 6].to_vec();
        for _ in 0..rng.usize(1..3) {
            let place = rng.usize(..damaged.len());
            damaged[place] = if rng.u8(..4) == 0 { "" } else { words[rng.usize(..words.len())] };
        }
        if let Err(error) = parse_script(&declared(), damaged.join(" ").as_bytes()) {
            assert!(error.line().is_some(), "{error}");
            refused += 1;
        }
    }
    assert!(refused > 2000);
}

/// Gives out a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..self.1.usize(1..5)])
    }
}

#[test]
fn commands_and_their_places_do_not_depend_on_how_input_arrives() -> Result<()> {
    let text = b"(a \")\"\"(\" |(;|) ; (\r\n  (b ; )\r (c))stray\n\n) (d";
    for seed in 0..50 {
        let mut chunks = Chunks::new(Box::new(Trickle(text, Rng::with_seed(seed))));
        let mut pieces: Vec<(String, u64, u64)> = Vec::new();
        while let Some(chunk) = chunks.next()? {
            let place = chunk.origin.advance(&chunk.text[..chunk.start]);
            pieces.push((chunk.text[chunk.start..].escape_ascii().to_string(), place.line, place.column));
        }
        let expected = [
            (r#"(a \")\"\"(\" |(;|)"#, 1, 1),
            (r"; (\r", 1, 17),
            (r"(b ; )\r (c))", 2, 3),
            (r"stray\n", 3, 6),
            (")", 5, 1),
            ("(d", 5, 3),
        ];
        assert_eq!(pieces, expected.map(|(piece, line, column)| (piece.to_owned(), line, column)));
    }
    Ok(())
}

#[test]
fn scripts_hold_control_characters_as_they_are() -> Result<()> {
    for control in (1..b' ').chain([0x7f]) {
        let name = [&[control; 200][..], b"\r\n(assert false)\n"].concat();
        let store = Store::new();
        let sort = store.array_sort(store.uninterpreted_sort(&name), store.int_sort())?;
        let predicate = store.declare(&name, store.function_sort(&[sort], store.bool_sort())?)?;
        let formula = store.call(predicate, &[store.call(store.declare(&[control], sort)?, &[])?])?;
        assert!(!print_script(formula, &ScriptStyle::default()).contains(&b'\\'));
        assert!(!print_term(formula).contains(&control));
        assert_round_trips(&store, formula);
    }
    Ok(())
}

#[test]
fn names_of_subterms_have_two_digits() {
    let store = Store::new();
    let formula = assertion(&store, b"(declare-const p Bool) (assert (not p))");
    let text = String::from_utf8(print_script(formula, &ScriptStyle::default())).unwrap();
    let (_, label) = text.split_once("(assert .def_").unwrap();
    assert_eq!(label.bytes().take_while(u8::is_ascii_digit).count(), 2, "{text}");
}

#[test]
fn names_of_commands_are_declared_between_bars() {
    for name in ["assert", "exit", "declare-fun", "get-value"] {
        let store = Store::new();
        let error = parse_script(&store, format!("(declare-fun {name} () Bool)").as_bytes()).err().unwrap();
        assert!(error.message().contains("reserved word"), "{error}");
        let formula =
            assertion(&store, format!("(declare-fun |{name}| () Bool) (assert |{name}|)").as_bytes());
        assert_eq!(print_term(formula), format!("|{name}|").as_bytes());
        assert_round_trips(&store, formula);
    }
}
