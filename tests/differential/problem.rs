//! Random small problems over arithmetic, functions and arrays, as strictly sorted SMT-LIB.
//!
//! Nothing need be bounded, integers included.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Bool,
    Int,
    Real,
    Uninterpreted,
    Enumerated,
    /// An array sort, by its position in `Generator::arrays`.
    Array(usize),
}

pub struct Objective {
    pub term: String,
    pub is_integer: bool,
    pub maximize: bool,
}

pub struct Problem {
    /// Declarations and assertions. They may use the sorts `U` and `Colour` without declaring them.
    pub body: String,
    pub objectives: Vec<Objective>,
    pub is_lexicographic: bool,
}

pub const COLOURS: [&str; 4] = ["red", "green", "blue", "grey"];

pub const MODULI: std::ops::Range<u8> = 2..7;

struct Generator {
    rng: Rng,
    /// The sorts of the constants. Arrays come last.
    sorts: Vec<Sort>,
    /// The index and element sort of each array sort.
    arrays: Vec<[Sort; 2]>,
    functions: Vec<(Vec<Sort>, Sort)>,
    constants: Vec<(String, Sort)>,
    /// Applications and reads made so far. Using them again makes them interact.
    made: Vec<(String, Sort)>,
    constant_arrays: bool,
    rounding: bool,
    largest_factor: i64,
}

fn numeral(value: i64, suffix: &str) -> String {
    if value < 0 { format!("(- {}{suffix})", -value) } else { format!("{value}{suffix}") }
}

impl Problem {
    pub fn generate(seed: u64, constant_arrays: bool) -> Self {
        let mut generator = Generator::new(seed, constant_arrays);
        let mut assertions: Vec<String> = (0..generator.rng.u8(2..8)).map(|_| generator.formula(2)).collect();
        let objectives: Vec<Objective> =
            (0..generator.pick(&[1, 1, 1, 2, 3])).map(|_| generator.objective()).collect();
        assertions.extend(generator.bounds());
        for objective in &objectives {
            if generator.chance(40) {
                let limit = generator.number(if objective.is_integer { Sort::Int } else { Sort::Real });
                let relation = generator.pick(if objective.maximize { &["<", "<="] } else { &[">", ">="] });
                assertions.push(format!("({relation} {} {limit})", objective.term));
            }
        }
        let assertions: String = assertions.iter().map(|formula| format!("(assert {formula})\n")).collect();
        Self {
            body: generator.declarations() + &assertions,
            objectives,
            is_lexicographic: generator.rng.bool(),
        }
    }
}

impl Generator {
    fn new(seed: u64, constant_arrays: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let numbers: [&[Sort]; 4] =
            [&[Sort::Int], &[Sort::Real], &[Sort::Int, Sort::Real], &[Sort::Int, Sort::Real]];
        let mut sorts = numbers[rng.usize(..numbers.len())].repeat(2);
        sorts.extend(
            [Sort::Bool, Sort::Uninterpreted, Sort::Enumerated].into_iter().filter(|_| rng.u8(..4) == 0),
        );
        let (rounding, largest_factor) = (rng.u8(..3) == 0, [1, 3, 3, 12][rng.usize(..4)]);
        let (arrays, functions, constants, made) = Default::default();
        let mut this = Self {
            rng,
            sorts,
            arrays,
            functions,
            constants,
            made,
            constant_arrays,
            rounding,
            largest_factor,
        };
        let scalars = this.sorts.clone();
        for position in 0..this.pick(&[0, 0, 0, 1, 1, 2]) {
            let element = if position == 1 && this.rng.bool() { Sort::Array(0) } else { this.pick(&scalars) };
            let index = this.pick(&scalars);
            this.arrays.push([index, element]);
            this.sorts.push(Sort::Array(position));
        }
        for _ in 0..this.pick(&[0, 0, 1, 2]) {
            let params = (0..this.pick(&[1, 1, 2])).map(|_| this.any_sort()).collect();
            let result = this.pick(&scalars);
            this.functions.push((params, result));
        }
        for sort in this.sorts.clone().into_iter().chain([Sort::Bool]) {
            let count = if matches!(sort, Sort::Int | Sort::Real) { this.rng.u8(1..3) } else { 2 };
            (0..count).for_each(|_| this.constants.push((format!("c{}", this.constants.len()), sort)));
        }
        this
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn any_sort(&mut self) -> Sort {
        self.sorts[self.rng.usize(..self.sorts.len())]
    }

    fn numeric_sort(&mut self) -> Sort {
        self.sorts[self.rng.usize(..2)]
    }

    fn sort_name(&self, sort: Sort) -> String {
        match sort {
            Sort::Bool => "Bool".to_owned(),
            Sort::Int => "Int".to_owned(),
            Sort::Real => "Real".to_owned(),
            Sort::Uninterpreted => "U".to_owned(),
            Sort::Enumerated => "Colour".to_owned(),
            Sort::Array(position) => {
                let [index, element] = self.arrays[position].map(|part| self.sort_name(part));
                format!("(Array {index} {element})")
            }
        }
    }

    fn declarations(&self) -> String {
        let constants = self.constants.iter().map(|(name, sort)| (name.clone(), &[][..], *sort));
        let functions = self
            .functions
            .iter()
            .enumerate()
            .map(|(i, (params, sort))| (format!("f{i}"), &params[..], *sort));
        let declare = |(name, params, sort): (String, &[Sort], Sort)| {
            let params: Vec<String> = params.iter().map(|&param| self.sort_name(param)).collect();
            format!("(declare-fun {name} ({}) {})\n", params.join(" "), self.sort_name(sort))
        };
        constants.chain(functions).map(declare).collect()
    }

    /// Bounds on none, some or all of the numeric leaves, narrow or very wide.
    fn bounds(&mut self) -> Vec<String> {
        let (share, size) = (self.pick(&[0, 50, 90, 100]), self.pick(&[2, 9, 9, 1_000_000_000]));
        let mut bounds = Vec::new();
        for (leaf, sort) in [self.constants.clone(), self.made.clone()].concat() {
            let suffix = if sort == Sort::Real { ".0" } else { "" };
            for (relation, end) in [(">=", -size), ("<=", size)] {
                if matches!(sort, Sort::Int | Sort::Real) && self.chance(share) {
                    bounds.push(format!("({relation} {leaf} {})", numeral(end, suffix)));
                }
            }
        }
        bounds
    }

    fn number(&mut self, sort: Sort) -> String {
        let value = self.rng.i64(-8..=8);
        match (sort, self.pick(&[1, 1, 2, 3])) {
            (Sort::Int, _) => numeral(value, ""),
            (_, 1) => numeral(value, ".0"),
            (_, denominator) => format!("(/ {} {denominator}.0)", numeral(value, ".0")),
        }
    }

    /// A constant, an application or a read.
    fn leaf(&mut self, sort: Sort, depth: u32) -> String {
        let of_sort = |terms: &[(String, Sort)]| -> Vec<String> {
            terms.iter().filter(|term| term.1 == sort).map(|term| term.0.clone()).collect()
        };
        let (constants, made) = (of_sort(&self.constants), of_sort(&self.made));
        let functions: Vec<usize> =
            (0..self.functions.len()).filter(|&i| self.functions[i].1 == sort).collect();
        let arrays: Vec<usize> = (0..self.arrays.len()).filter(|&i| self.arrays[i][1] == sort).collect();
        let term = match self.rng.u8(..8) {
            0 | 1 if !made.is_empty() => return self.pick(&made),
            2 | 3 if depth > 0 && !functions.is_empty() => {
                let function = self.pick(&functions);
                let params = self.functions[function].0.clone();
                let arguments: Vec<String> =
                    params.into_iter().map(|param| self.term(param, depth - 1)).collect();
                format!("(f{function} {})", arguments.join(" "))
            }
            4 | 5 if depth > 0 && !arrays.is_empty() => {
                let array = self.pick(&arrays);
                format!(
                    "(select {} {})",
                    self.term(Sort::Array(array), depth),
                    self.term(self.arrays[array][0], depth - 1)
                )
            }
            _ => return self.pick(&constants),
        };
        self.made.push((term.clone(), sort));
        term
    }

    fn term(&mut self, sort: Sort, depth: u32) -> String {
        let (inner, is_mixed) = (depth.saturating_sub(1), self.sorts[0] != self.sorts[1]);
        let divisor = self.pick(&["2", "3", "5", "(- 3)"]);
        match (sort, self.rng.u8(..16)) {
            (Sort::Int | Sort::Real, 0) => self.number(sort),
            (Sort::Enumerated, 0..6) => self.pick(&COLOURS).to_owned(),
            (Sort::Real, 1..5) if is_mixed => format!("(to_real {})", self.term(Sort::Int, depth)),
            (Sort::Int | Sort::Real, 5) => format!("(+ {} {})", self.leaf(sort, depth), self.number(sort)),
            _ if depth == 0 => self.leaf(sort, 0),
            (_, 6) => {
                format!("(ite {} {} {})", self.atom(inner), self.term(sort, inner), self.term(sort, inner))
            }
            (Sort::Int, 7) if self.rounding => format!("(div {} {divisor})", self.sum(sort, inner)),
            (Sort::Int, 8) if self.rounding => format!("(mod {} {divisor})", self.sum(sort, inner)),
            (Sort::Int, 9) if self.rounding => format!("(abs {})", self.sum(sort, inner)),
            (Sort::Int, 10) if self.rounding && is_mixed => {
                format!("(to_int {})", self.sum(Sort::Real, inner))
            }
            (Sort::Array(position), 7..14) => {
                let [index, element] = self.arrays[position];
                format!(
                    "(store {} {} {})",
                    self.term(sort, depth),
                    self.term(index, 0),
                    self.term(element, inner)
                )
            }
            // Solvers differ on whether an uninterpreted sort may be finite, which a constant array can show.
            (Sort::Array(position), 0..4)
                if self.constant_arrays && self.arrays[position][0] != Sort::Uninterpreted =>
            {
                format!("((as const {}) {})", self.sort_name(sort), self.term(self.arrays[position][1], 0))
            }
            _ => self.leaf(sort, depth),
        }
    }

    fn sum(&mut self, sort: Sort, depth: u32) -> String {
        if self.largest_factor == 1 && self.chance(70) {
            return format!("(- {} {})", self.term(sort, depth), self.term(sort, depth));
        }
        let count = if self.largest_factor == 1 { 1 } else { self.rng.u8(1..4) };
        let parts = (0..count).map(|_| match self.rng.i64(-self.largest_factor..=self.largest_factor) {
            0 | 1 => self.term(sort, depth),
            factor => format!(
                "(* {} {})",
                numeral(factor, if sort == Sort::Real { ".0" } else { "" }),
                self.term(sort, depth)
            ),
        });
        parts.reduce(|a, b| format!("(+ {a} {b})")).expect("a sum has a part")
    }

    fn atom(&mut self, depth: u32) -> String {
        let (sort, number) = (self.any_sort(), self.numeric_sort());
        match self.rng.u8(..16) {
            0 => self.leaf(Sort::Bool, depth),
            1..5 => format!("(= {} {})", self.term(sort, depth), self.term(sort, depth)),
            5 => format!(
                "(distinct {} {} {})",
                self.term(sort, depth),
                self.term(sort, depth),
                self.term(sort, depth)
            ),
            6 if self.rounding && number == Sort::Real => format!("(is_int {})", self.sum(number, depth)),
            6 if self.rounding => {
                format!("((_ divisible {}) {})", self.rng.u8(MODULI), self.sum(number, depth))
            }
            _ => {
                let relation = self.pick(&["<", "<=", "<=", "=", ">=", ">=", ">"]);
                format!("({relation} {} {})", self.sum(number, depth), self.number(number))
            }
        }
    }

    fn formula(&mut self, depth: u32) -> String {
        if depth == 0 || self.chance(45) {
            let nesting = self.pick(&[1, 1, 2]);
            let atom = self.atom(nesting);
            return if self.chance(25) { format!("(not {atom})") } else { atom };
        }
        let connective = self.pick(&["or", "or", "or", "and", "=>", "xor", "="]);
        format!("({connective} {} {})", self.formula(depth - 1), self.formula(depth - 1))
    }

    fn objective(&mut self) -> Objective {
        let sort = self.numeric_sort();
        let term = if self.chance(40) { self.leaf(sort, 1) } else { self.sum(sort, 1) };
        Objective { term, is_integer: sort == Sort::Int, maximize: self.rng.bool() }
    }
}
