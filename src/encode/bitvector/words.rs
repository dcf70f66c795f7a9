//! Bit-vector values, rewritten and hash-consed.
//!
//! A word has up to two identities. One is its bits: extraction, concatenation, extension, rotation and
//! shifts by constants only rearrange signals, so any two ways to spell one arrangement meet in one word.
//! The other is its *normal form*, a polynomial over words that are not sums or products themselves, in
//! which associativity, commutativity, distribution and cancellation all show.
//!
//! An arithmetic word gets bits only when something reads them, and then from its *plan*: the normal form
//! if that is cheap, and otherwise the term as it was written, which keeps the formula's own sharing.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::blast::{Bits, Blaster, constant_bits, constant_value, inverted, shifted_left};
use super::polynomial::{Polynomial, all_ones, signed_digits};
use super::range::Range;
use crate::encode::Encoded;
use crate::encode::circuit::Signal;
use crate::index::{IdVec, define_id};
use crate::meter::{self, Charge};

/// Polynomials stop growing at this many terms or factors, which keeps long chains linear.
const MAX_TERMS: usize = 32;
const MAX_DEGREE: usize = 8;

define_id! {
    pub struct Word;
}

/// `ite(condition, then, otherwise)`.
#[derive(Clone, Copy)]
pub struct Choice {
    pub condition: Signal,
    pub branches: [Word; 2],
}

#[derive(Clone)]
struct Entry {
    normal: Arc<Polynomial>,
    bits: Option<Arc<[Signal]>>,
    /// Over older words. Present exactly while there are no bits.
    plan: Option<Arc<Polynomial>>,
    range: Range,
    choice: Option<Choice>,
    /// Several terms read it, so its plan is not merged into theirs.
    is_shared: bool,
}

#[derive(Clone, Default)]
pub struct Words {
    entries: IdVec<Word, Entry>,
    by_bits: FxHashMap<Arc<[Signal]>, Word>,
    by_normal: FxHashMap<Arc<Polynomial>, Word>,
    charge: Charge,
}

impl Words {
    pub fn normal(&self, word: Word) -> &Polynomial {
        &self.entries[word].normal
    }

    pub fn width(&self, word: Word) -> usize {
        self.normal(word).width
    }

    pub fn value(&self, word: Word) -> Option<&BigUint> {
        self.normal(word).as_constant()
    }

    pub fn range(&self, word: Word) -> &Range {
        &self.entries[word].range
    }

    pub fn choice(&self, word: Word) -> Option<Choice> {
        self.entries[word].choice
    }

    /// Of a word that has been blasted.
    pub fn known_bits(&self, word: Word) -> &[Signal] {
        self.entries[word].bits.as_deref().expect("the word has been blasted")
    }

    /// The first word to have the bits of this one, which has been blasted.
    pub fn canonical(&self, word: Word) -> Word {
        self.by_bits[self.known_bits(word)]
    }

    pub fn share(&mut self, word: Word) {
        self.entries[word].is_shared = true;
    }

    /// Whether two words are equal, if their ranges or normal forms tell.
    pub fn are_equal(&self, a: Word, b: Word) -> Option<bool> {
        if self.range(a).is_below(self.range(b)) || self.range(b).is_below(self.range(a)) {
            return Some(false);
        }
        let (a, b) = (self.normal(a), self.normal(b));
        (a.terms == b.terms).then(|| a.constant == b.constant)
    }

    /// For a new word, which has two ends of a range besides the numbers of its normal form.
    fn charge(&mut self, normal: &Polynomial, more_bytes: usize) {
        let numbers = (normal.len() + 3) * (2 * size_of::<BigUint>() + normal.width / 8);
        self.charge.add(size_of::<Polynomial>() + numbers + more_bytes);
        meter::step(1 + normal.width);
    }

    pub fn of_bits(&mut self, bits: &[Signal]) -> Word {
        if let Some(&word) = self.by_bits.get(bits) {
            return word;
        }
        let normal = match constant_value(bits) {
            Some(value) => Polynomial::of_constant(value, bits.len()),
            None => Polynomial::of_word(self.entries.next_id(), bits.len()),
        };
        self.charge(&normal, size_of_val(bits));
        let (normal, bits) = (Arc::new(normal), Arc::<[Signal]>::from(bits));
        let word = self.entries.push(Entry {
            normal,
            bits: Some(bits.clone()),
            plan: None,
            range: Range::of_bits(&bits),
            choice: None,
            is_shared: false,
        });
        self.by_bits.insert(bits, word);
        word
    }

    pub fn of_value(&mut self, value: &BigUint, width: usize) -> Word {
        self.of_bits(&constant_bits(value, width))
    }

    /// As [`Self::of_bits`], remembering that a new word is this choice.
    pub fn of_choice(&mut self, bits: &[Signal], choice: Choice) -> Word {
        let (next, word) = (self.entries.next_id(), self.of_bits(bits));
        if word == next && self.value(word).is_none() {
            let [then, otherwise] = choice.branches.map(|branch| self.range(branch));
            self.entries[word].range = then.hull(otherwise);
            self.entries[word].choice = Some(choice);
        }
        word
    }

    /// The word of a normal form. `written` is the same value over the operands.
    pub fn of_polynomial(&mut self, normal: Polynomial, written: Polynomial) -> Word {
        if let Some(value) = normal.as_constant().or(written.as_constant()) {
            return self.of_value(value, normal.width);
        }
        let known = normal.as_word().or(written.as_word()).or_else(|| self.by_normal.get(&normal).copied());
        if let Some(word) = known {
            self.share(word);
            return word;
        }
        self.charge(&normal, written.len() * (size_of::<BigUint>() + written.width / 8));
        let normal = Arc::new(normal);
        let is_cheap = *normal == written || normal.cost() <= written.cost();
        let plan = if is_cheap { normal.clone() } else { Arc::new(written) };
        let range = Range::of_polynomial(&plan, |word| self.range(word));
        let word = self.entries.push(Entry {
            normal: normal.clone(),
            bits: None,
            plan: Some(plan),
            range,
            choice: None,
            is_shared: false,
        });
        self.by_normal.insert(normal, word);
        word
    }

    fn whole(&self, word: Word) -> Polynomial {
        match self.value(word) {
            Some(_) => self.normal(word).clone(),
            None => Polynomial::of_word(word, self.width(word)),
        }
    }

    /// An operand as part of a normal form.
    fn expanded(&self, word: Word) -> Polynomial {
        let normal = self.normal(word);
        if normal.len() <= MAX_TERMS && normal.degree() <= MAX_DEGREE {
            normal.clone()
        } else {
            self.whole(word)
        }
    }

    /// An operand as part of a plan.
    fn inlined(&self, word: Word) -> Polynomial {
        match &self.entries[word] {
            Entry { plan: Some(plan), is_shared: false, .. } if plan.len() <= MAX_TERMS => (**plan).clone(),
            _ => self.whole(word),
        }
    }

    pub fn add(&mut self, a: Word, b: Word) -> Word {
        self.of_polynomial(self.expanded(a).plus(&self.expanded(b)), self.inlined(a).plus(&self.inlined(b)))
    }

    pub fn negate(&mut self, a: Word) -> Word {
        self.of_polynomial(self.expanded(a).negated(), self.inlined(a).negated())
    }

    pub fn subtract(&mut self, a: Word, b: Word) -> Word {
        let normal = self.expanded(a).plus(&self.expanded(b).negated());
        self.of_polynomial(normal, self.inlined(a).plus(&self.inlined(b).negated()))
    }

    /// The complement is `-1 - a`, whose circuit has no gates.
    pub fn complement(&mut self, a: Word) -> Word {
        let minus_one = Polynomial::of_constant(all_ones(self.width(a)), self.width(a));
        self.of_polynomial(
            self.expanded(a).negated().plus(&minus_one),
            self.whole(a).negated().plus(&minus_one),
        )
    }

    pub fn multiply(&mut self, a: Word, b: Word) -> Word {
        let (left, right) = (self.expanded(a), self.expanded(b));
        let written = self.whole(a).times(&self.whole(b));
        let normal = if left.len() * right.len() <= MAX_TERMS { left.times(&right) } else { written.clone() };
        self.of_polynomial(normal, written)
    }

    /// The bits of a word, built after those of the words in its plan.
    pub fn blast(&mut self, root: Word, blaster: &mut Blaster<'_>) -> Encoded<Arc<[Signal]>> {
        let mut stack = Vec::new();
        loop {
            if let Some(bits) = &self.entries[root].bits {
                return Ok(bits.clone());
            }
            let word = stack.pop().unwrap_or(root);
            let Some(plan) = self.entries[word].plan.clone() else { continue };
            let mut missing = plan.words().filter(|&inner| self.entries[inner].bits.is_none()).peekable();
            if missing.peek().is_some() {
                stack.push(word);
                stack.extend(missing);
                continue;
            }
            let mut bits = self.blast_plan(&plan, blaster)?;
            self.range(word).fix_top_bits(&mut bits);
            let bits = Arc::<[Signal]>::from(bits);
            self.by_bits.entry(bits.clone()).or_insert(word);
            (self.entries[word].bits, self.entries[word].plan) = (Some(bits), None);
        }
    }

    /// Rows are summed in the order of their bits, which does not depend on the width.
    fn blast_plan(&self, plan: &Polynomial, blaster: &mut Blaster<'_>) -> Encoded<Bits> {
        let width = plan.width;
        let mut rows: Vec<(bool, Bits)> = Vec::new();
        for (monomial, factor) in &plan.terms {
            let digits = signed_digits(factor, width);
            Blaster::admit("product", width, digits.iter().map(|digit| (width - digit.0) as u64).sum())?;
            let mut product = self.known_bits(monomial[0]).to_vec();
            for &other in &monomial[1..] {
                product = blaster.product(&product, self.known_bits(other))?;
            }
            for (shift, is_subtracted) in digits {
                blaster.charge(width)?;
                rows.push((is_subtracted, shifted_left(&product, shift)));
            }
        }
        rows.sort_unstable();
        let (mut total, mut constant) = (vec![Signal::FALSE; width], plan.constant.clone());
        if rows[0].0 {
            total = constant_bits(&std::mem::take(&mut constant), width);
        }
        for (is_subtracted, row) in rows {
            blaster.charge(width)?;
            let row = if is_subtracted { inverted(&row) } else { row };
            blaster.circuit.accumulate(&mut total, &row, Signal::constant(is_subtracted));
        }
        if !constant.is_zero() {
            blaster.circuit.accumulate(&mut total, &constant_bits(&constant, width), Signal::FALSE);
        }
        Ok(total)
    }
}
