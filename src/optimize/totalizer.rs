//! Counts true signals in unary (Bailleux and Boufkhad, 2003), building only the outputs asked for.

use crate::encode::{Engine, Signal};

#[derive(Clone)]
pub struct Totalizer {
    inputs: usize,
    /// Entry `k` says that more than `k` inputs are true.
    outputs: Vec<Signal>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    /// The tree is balanced, so recursion on it is only logarithmic.
    pub fn new(inputs: &[Signal]) -> Self {
        if inputs.len() <= 1 {
            return Self { inputs: inputs.len(), outputs: inputs.to_vec(), halves: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let halves = Some(Box::new([Self::new(left), Self::new(right)]));
        Self { inputs: inputs.len(), outputs: Vec::new(), halves }
    }

    pub fn at_least(&mut self, count: usize, engine: &mut Engine) -> Signal {
        if count == 0 || count > self.inputs {
            return Signal::constant(count == 0);
        }
        while let Some([left, right]) = self.halves.as_deref_mut().filter(|_| self.outputs.len() < count) {
            let total = self.outputs.len() + 1;
            let mut any_split = Signal::FALSE;
            for on_left in total.saturating_sub(right.inputs)..=total.min(left.inputs) {
                let parts = (left.at_least(on_left, engine), right.at_least(total - on_left, engine));
                let split = engine.circuit.and(parts.0, parts.1);
                any_split = engine.circuit.or(any_split, split);
            }
            self.outputs.push(any_split);
        }
        self.outputs[count - 1]
    }
}
