//! Functions, uninterpreted and enumerated sorts and arrays, with arithmetic and objectives.

use std::sync::Arc;

use super::harness::{Constants, Generator, Oracle, PlainSolver, Step, survey};
use crate::term::{Op, Sort, Symbol, Term};

/// Terms of all sorts, from which the generator gets its leaves and its further atoms.
struct Vocabulary {
    generator: Generator,
    terms: Vec<Term>,
    /// Reads and writes use only these indices, which keeps the oracle's case split small.
    indices: Vec<Term>,
}

impl Vocabulary {
    fn new(seed: u64) -> Self {
        let mut generator = Generator::new(seed, 0, 0);
        generator.constants = Constants::Whole(2);
        Self { generator, terms: Vec::new(), indices: Vec::new() }
    }

    /// One of the sorts named by these letters: Bool, Int, Real, Uninterpreted, Enumerated.
    fn any_sort(&mut self, letters: &str) -> Sort {
        let (letter, store) = (self.generator.pick(letters.as_bytes()), &self.generator.store);
        match letter {
            b'B' => store.bool_sort(),
            b'I' => store.int_sort(),
            b'R' => store.real_sort(),
            b'U' => store.uninterpreted_sort(b"U"),
            _ => store.unlisted_enum_sort(b"Colour", &[b"red", b"green", b"blue"]).unwrap(),
        }
    }

    fn add(&mut self, term: Term) -> Term {
        if !self.terms.contains(&term) {
            self.terms.push(term);
            match term.sort() {
                sort if sort.is_bool() => self.generator.propositions.push(term),
                sort if sort.is_int() => self.generator.add_bounded(term, 2),
                sort if sort.is_real() => self.generator.numbers.push(term),
                _ => {}
            }
        }
        term
    }

    fn add_constant(&mut self, sort: Sort) -> Term {
        self.add(self.generator.declare(&format!("c{}", self.terms.len()), sort))
    }

    fn known(&mut self, sort: Sort) -> Term {
        let fitting: Vec<Term> =
            self.terms.iter().copied().filter(|term| sort.accepts(term.sort())).collect();
        if fitting.is_empty() { self.add_constant(sort) } else { self.generator.pick(&fitting) }
    }

    /// A known term, or a small expression over known terms.
    fn term(&mut self, sort: Sort) -> Term {
        let (known, store) = (self.known(sort), Arc::clone(&self.generator.store));
        match self.generator.rng.u8(..12) {
            0 if sort.is_arithmetic() => self.generator.numeral(),
            1 if sort.is_arithmetic() => store.plus(known, self.generator.numeral()).unwrap(),
            2 if sort.is_arithmetic() => store.minus(known, self.known(sort)).unwrap(),
            0 | 1 if sort.is_bool() => store.not(known).unwrap(),
            2 if sort.is_bool() => store.truth(self.generator.rng.bool()),
            0..3 => store.enum_value(sort, self.generator.rng.u32(..3)).unwrap_or(known),
            3 => store.ite(self.known(store.bool_sort()), known, self.known(sort)).unwrap(),
            _ => known,
        }
    }

    fn function(&mut self, name: &str, params: &[Sort], result: Sort) -> Symbol {
        let store = &self.generator.store;
        store.declare(name.as_bytes(), store.function_sort(params, result).unwrap()).unwrap()
    }

    fn add_call(&mut self, function: Symbol) {
        let arguments: Vec<Term> = function.params().iter().map(|&sort| self.term(sort)).collect();
        self.add(self.generator.store.call(function, &arguments).unwrap());
    }

    /// Adds one or two functions over these sorts, and so many applications.
    fn add_functions(&mut self, letters: &str, constants: usize, calls: usize) {
        let main = self.any_sort(letters);
        (0..constants).for_each(|_| _ = self.add_constant(main));
        let functions = ["f", "g"].map(|name| {
            let sorts =
                [(); 3].map(|()| if self.generator.chance(65) { main } else { self.any_sort(letters) });
            let arity = self.generator.pick(&[1, 1, 2]);
            self.function(name, &sorts[..arity], sorts[2])
        });
        for _ in 0..calls {
            let function = functions[usize::from(self.generator.chance(30))];
            self.add_call(function);
        }
    }

    fn index(&mut self, sort: Sort) -> Term {
        let fitting: Vec<Term> =
            self.indices.iter().copied().filter(|term| sort.accepts(term.sort())).collect();
        if fitting.len() >= 2 {
            return self.generator.pick(&fitting);
        }
        let index = if self.generator.chance(60) { self.add_constant(sort) } else { self.term(sort) };
        self.indices.push(index);
        index
    }

    /// Adds a write, a read or a constant array on one of the known arrays.
    fn add_array_operation(&mut self) {
        let arrays: Vec<Term> =
            self.terms.iter().copied().filter(|term| term.sort().as_array().is_some()).collect();
        let (sort, store) = (self.generator.pick(&arrays).sort(), Arc::clone(&self.generator.store));
        let (index_sort, element_sort) = sort.as_array().unwrap();
        let (array, index) = (self.term(sort), self.index(index_sort));
        let term = match self.generator.rng.u8(..8) {
            0 if index_sort != store.uninterpreted_sort(b"U") => {
                store.const_array(sort, self.term(element_sort))
            }
            0..4 => store.write(array, index, self.term(element_sort)),
            _ => store.read(array, index),
        };
        self.add(term.unwrap());
    }

    /// Makes equations among the terms into atoms, and gives a generator that has something to optimize.
    fn finish(mut self, equations: usize) -> Generator {
        let comparable: Vec<Term> =
            self.terms.iter().copied().filter(|term| !term.sort().is_bool()).collect();
        let mut atoms = Vec::new();
        for _ in 0..if comparable.is_empty() { 0 } else { equations * 3 } {
            let a = self.generator.pick(&comparable);
            let b = self.term(a.sort());
            atoms.extend(self.generator.store.eq(a, b).ok().filter(|atom| atom.op() == Op::Eq));
        }
        self.generator.propositions.extend(atoms.into_iter().take(equations));
        if self.generator.propositions.is_empty() {
            self.add_constant(self.generator.store.bool_sort());
        }
        self.generator
    }
}

fn wandering(mut generator: Generator, room: usize) -> Generator {
    let priority = generator.pick(&["box", "lex"]);
    generator.prioritize(priority);
    generator.general_rows = generator.pick(&[0, 0, 30]);
    if generator.chance(70) {
        generator.assert_box(2);
    }
    let literals: Vec<Step> = (0..2).map(|_| Step::Assert(generator.literal())).collect();
    generator.steps.extend([Step::Push].into_iter().skip(generator.rng.usize(..2)).chain(literals));
    generator.wander(4, room, &mut |generator| {
        for _ in 0..generator.pick(&[1, 1, 1, 2]) {
            if generator.numbers.is_empty() || generator.chance(20) {
                generator.add_pseudo_boolean_objective(3);
            } else {
                generator.add_objective();
            }
        }
    });
    generator
}

fn functions(seed: u64, letters: &str, calls: usize) -> Generator {
    let mut vocabulary = Vocabulary::new(seed);
    vocabulary.add_functions(letters, 2, calls);
    wandering(vocabulary.finish(5), 5)
}

fn arrays(seed: u64, indices: &str, elements: &str, operations: usize) -> Vocabulary {
    let mut vocabulary = Vocabulary::new(seed);
    let (index, element) = (vocabulary.any_sort(indices), vocabulary.any_sort(elements));
    let sort = vocabulary.generator.store.array_sort(index, element).unwrap();
    (0..2).for_each(|_| _ = vocabulary.add_constant(sort));
    (0..operations).for_each(|_| vocabulary.add_array_operation());
    vocabulary
}

#[test]
fn functions_over_sorts_and_enumerations_match_brute_force() {
    survey(80, &Oracle, |seed| functions(seed, "UUUEEB", 4)).expect(&["sat", "unsat", "attained"]);
}

#[test]
fn functions_over_reals_match_brute_force() {
    survey(60, &Oracle, |seed| functions(seed, "RRRRUB", 3)).expect(&[
        "unsat",
        "attained",
        "strict",
        "unbounded",
    ]);
}

#[test]
fn functions_over_integers_match_brute_force() {
    survey(50, &Oracle, |seed| functions(seed, "IIIIRE", 3)).expect(&["unsat", "attained"]);
}

#[test]
fn functions_match_their_ackermann_expansion_on_larger_problems() {
    let tally = survey(60, &PlainSolver, |seed| {
        let mut vocabulary = Vocabulary::new(seed);
        vocabulary.add_functions(["RRRB", "IIIB", "IR", "UUURB"][seed as usize % 4], 4, 10);
        let mut generator = vocabulary.finish(20);
        generator.assert_several(6);
        wandering(generator, 12)
    });
    tally.expect(&["unsat", "attained", "strict"]);
}

#[test]
fn arrays_match_brute_force() {
    let tally = survey(70, &Oracle, |seed| wandering(arrays(seed, "IIRU", "RRIUBE", 4).finish(5), 4));
    tally.expect(&["unsat", "attained", "strict"]);
}

/// Over a finite index sort, enough writes hide all of an array; and there are few such arrays to go round.
#[test]
fn arrays_over_finite_sorts_match_brute_force() {
    let tally = survey(70, &Oracle, |seed| wandering(arrays(seed, "BBE", "BBRUE", 5).finish(7), 6));
    tally.expect(&["unsat", "attained"]);
}

#[test]
fn nested_arrays_match_brute_force() {
    let tally = survey(30, &Oracle, |seed| {
        let mut vocabulary = arrays(seed, "BBI", "RUB", 0);
        let (inner, index) = (vocabulary.terms[0].sort(), vocabulary.any_sort("BBI"));
        vocabulary.add_constant(vocabulary.generator.store.array_sort(index, inner).unwrap());
        (0..5).for_each(|_| vocabulary.add_array_operation());
        wandering(vocabulary.finish(4), 3)
    });
    tally.expect(&["unsat", "attained"]);
}

#[test]
fn functions_of_arrays_match_brute_force() {
    let tally = survey(40, &Oracle, |seed| {
        let mut vocabulary = arrays(seed, "BBI", "BBR", 3);
        let (array, result) = (vocabulary.terms[0].sort(), vocabulary.any_sort("RRB"));
        let function = vocabulary.function("f", &[array], result);
        (0..4).for_each(|_| vocabulary.add_call(function));
        wandering(vocabulary.finish(4), 4)
    });
    tally.expect(&["unsat", "attained"]);
}
