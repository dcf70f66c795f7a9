//! Reads of arrays from words to words, resolved ahead of the search.
//!
//! A read passes the writes whose indices differ from its own by a constant, as those of a stack frame do,
//! and becomes a choice at the others. What is left at the bottom, or when the effort runs out, is a read
//! for the theory of arrays.

use super::equations::Definition;
use super::words::Word;
use crate::encode::circuit::Signal;
use crate::encode::{Encoded, Engine};
use crate::sat::Monitor;
use crate::term::{Op, Term};

/// For one read: the most writes that it passes, and the most choices that it makes.
const MAX_STEPS: u32 = 2048;
const MAX_CHOICES: u32 = 64;

enum Task {
    Read(Term),
    /// Joins the two latest results into what this array holds.
    Join(Term, Signal),
    Element(Word),
}

impl Engine {
    pub(super) fn read_word(&mut self, array: Term, index: Term, monitor: &mut dyn Monitor) -> Encoded<Word> {
        let at = self.word_of(index);
        let (mut steps_left, mut choices_left) = (MAX_STEPS, MAX_CHOICES);
        let (mut tasks, mut results) = (vec![Task::Read(array)], Vec::new());
        while let Some(task) = tasks.pop() {
            let array = match task {
                Task::Read(array) => self.pass_writes(array, at, &mut steps_left),
                Task::Element(element) => {
                    results.push(element);
                    continue;
                }
                Task::Join(array, condition) => {
                    let (then, otherwise) =
                        results.pop().zip(results.pop()).expect("both branches were read");
                    let mut rewriter = self.rewriter(monitor);
                    rewriter.blaster.charge(rewriter.words.width(then))?;
                    let element = rewriter.choose(condition, then, otherwise)?;
                    self.bit_vectors.reads.entry(array).or_default().insert(at, element);
                    results.push(element);
                    continue;
                }
            };
            if let Some(&known) = self.bit_vectors.reads.get(&array).and_then(|reads| reads.get(&at)) {
                results.push(known);
                continue;
            }
            let (condition, then, otherwise) = match (array.op(), array.args()) {
                (Op::ConstArray, &[element]) => {
                    results.push(self.word_of(element));
                    continue;
                }
                (Op::Write, &[_, written, element]) if self.word_of(written) == at => {
                    results.push(self.word_of(element));
                    continue;
                }
                (Op::Write, &[below, written, element]) if choices_left > 0 => {
                    let written = self.word_of(written);
                    (self.rewriter(monitor).equal(written, at)?, Task::Element(self.word_of(element)), below)
                }
                (Op::Ite, &[condition, then, otherwise]) if choices_left > 0 => {
                    (self.signal_of(condition), Task::Read(then), otherwise)
                }
                _ => {
                    self.bits_of(index, monitor)?;
                    let (array, index) = (self.node_of(array), self.node_of(index));
                    let read = self.read(array, index);
                    results.push(self.bit_vectors.words_of_nodes[&read]);
                    continue;
                }
            };
            choices_left -= 1;
            match condition {
                Signal::TRUE => tasks.push(then),
                Signal::FALSE => tasks.push(Task::Read(otherwise)),
                _ => tasks.extend([Task::Join(array, condition), then, Task::Read(otherwise)]),
            }
        }
        Ok(results.pop().expect("the read has a result"))
    }

    /// The array below all definitions and writes that cannot matter at an index.
    fn pass_writes(&self, mut array: Term, at: Word, steps_left: &mut u32) -> Term {
        let (words, definitions) = (&self.bit_vectors.words, &self.bit_vectors.solved.definitions);
        while *steps_left > 0 {
            array = match (array.op(), array.args()) {
                (Op::Write, &[below, written, _])
                    if words.are_equal(self.word_of(written), at) == Some(false) =>
                {
                    below
                }
                (Op::Apply(_), []) => match definitions.get(&array) {
                    Some(&Definition::Same(value)) => value,
                    _ => break,
                },
                _ => break,
            };
            *steps_left -= 1;
        }
        array
    }
}
