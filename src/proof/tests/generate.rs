//! Random formulas as text. Group `g` has the constants `g` to `g + WINDOW - 1` of each kind, so that
//! every cut has local and shared ones, and likewise its own choice of functions.

use fastrand::Rng;

pub const GROUPS: usize = 4;
const WINDOW: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    Booleans,
    Differences,
    Reals,
    Integers,
    Mixed,
    Functions,
    FunctionsOfReals,
    FunctionsOfIntegers,
    BitVectors,
    Arrays,
}

pub struct Generator {
    pub rng: Rng,
    pub logic: Logic,
    pub group: usize,
}

impl Generator {
    pub fn declarations(&self) -> String {
        let mut text = "(declare-sort U 0)".to_owned();
        for index in 0..GROUPS + WINDOW {
            let sort = match self.logic {
                Logic::Mixed if index % 2 == 0 => "Int",
                Logic::Integers | Logic::FunctionsOfIntegers | Logic::Arrays => "Int",
                Logic::Functions => "U",
                Logic::BitVectors => "(_ BitVec 4)",
                _ => "Real",
            };
            text += &format!(
                "(declare-const p{index} Bool) (declare-const x{index} {sort}) (declare-fun f{index} ({sort}) {sort})
                 (declare-const a{index} (Array {sort} {sort})) (declare-fun g{index} (Bool {sort}) Bool)"
            );
        }
        text
    }

    fn pick<'a>(&mut self, words: &'a str) -> &'a str {
        self.rng.choice(words.split(' ').collect::<Vec<&str>>()).unwrap()
    }

    fn constant(&mut self, prefix: char) -> String {
        format!("{prefix}{}", self.group + self.rng.usize(..WINDOW))
    }

    fn numeral(&mut self, largest: i32) -> String {
        let value = self.rng.i32(-largest..=largest);
        if value < 0 { format!("(- {})", -value) } else { value.to_string() }
    }

    fn term(&mut self, depth: u32) -> String {
        use Logic::*;
        let Some(depth) = depth.checked_sub(1) else { return self.constant('x') };
        let function = if self.rng.u8(..4) == 0 { 1 + self.group / 2 } else { 0 };
        match (self.logic, self.rng.u8(..12)) {
            (Differences, _) => format!("(+ {} {})", self.term(0), self.numeral(2)),
            (_, 0) => format!("(ite {} {} {})", self.atom(0), self.term(depth), self.term(depth)),
            (Integers, 1) => format!("({} {} {})", self.pick("div mod"), self.term(depth), self.rng.u8(2..5)),
            (Mixed, 1) => format!("(to_int {})", self.term(depth)),
            (Reals | Integers | Mixed, 2..6) => format!("(+ {} {})", self.term(depth), self.term(depth)),
            (Reals | Integers | Mixed, 6..11) => {
                format!("(+ (* {} {}) {})", self.rng.u8(2..5), self.term(0), self.numeral(2))
            }
            (Functions | FunctionsOfReals | FunctionsOfIntegers, 1..7) => {
                format!("(f{function} {})", self.term(depth))
            }
            (FunctionsOfReals | FunctionsOfIntegers | Arrays, 7) => format!("(+ {} 1)", self.term(depth)),
            (Arrays, 1..7) => format!("(select {} {})", self.constant('a'), self.term(0)),
            (BitVectors, 1..7) => {
                let operator = self.pick("bvadd bvadd bvsub bvxor bvand bvor bvmul bvshl bvurem");
                format!("({operator} {} {})", self.term(depth), self.term(depth))
            }
            (BitVectors, 7) => format!("({} {})", self.pick("bvnot bvneg"), self.term(depth)),
            (BitVectors, 8) => format!("(concat #b0 ((_ extract 3 1) {}))", self.term(depth)),
            (BitVectors, 9) => format!("(_ bv{} 4)", self.rng.u8(..16)),
            _ => self.constant('x'),
        }
    }

    fn atom(&mut self, depth: u32) -> String {
        let relations = match (self.logic, self.rng.u8(..16)) {
            (Logic::Booleans, 0..3) => return format!("(= {} {})", self.constant('p'), self.constant('p')),
            (Logic::Booleans, _) | (_, 0) => return self.constant('p'),
            (Logic::Integers, 1) => {
                return format!("((_ divisible {}) {})", self.rng.u8(2..5), self.term(depth));
            }
            (Logic::Functions, 1..3) if depth > 0 => {
                return format!("(g0 {} {})", self.atom(0), self.term(0));
            }
            (Logic::Arrays, 1..4) if depth > 0 => {
                let (after, before) = (self.constant('a'), self.constant('a'));
                return format!("(= {after} (store {before} {} {}))", self.term(0), self.term(0));
            }
            (Logic::Functions, _) => "= = distinct",
            (Logic::BitVectors, _) => "= = distinct bvult bvule bvslt",
            (Logic::Differences | Logic::Reals, _) => "= <= <= < <",
            _ => "= = = <= <= distinct <",
        };
        loop {
            let (a, b) = (self.term(depth), self.term(depth));
            if a != b {
                return format!("({} {a} {b})", self.pick(relations));
            }
        }
    }

    fn literal(&mut self) -> String {
        let depth = self.rng.u32(1..3);
        let atom = self.atom(depth);
        if self.rng.u8(..if self.logic == Logic::Booleans { 2 } else { 10 }) == 0 {
            format!("(not {atom})")
        } else {
            atom
        }
    }

    /// A disjunction of at most `width` formulas.
    pub fn formula(&mut self, width: usize) -> String {
        let disjunct = |this: &mut Self| match this.rng.u8(..5) {
            0 => format!("(and {} {})", this.literal(), this.literal()),
            _ => this.literal(),
        };
        let count = self.rng.usize(width.div_ceil(2)..=width);
        format!("(or false {})", (0..count).map(|_| disjunct(self)).collect::<Vec<String>>().join(" "))
    }
}
