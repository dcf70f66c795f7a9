//! Models, with values given as terms.

use std::fmt;
use std::sync::Arc;

use super::{Context, Term};
use crate::error::Result;
use crate::term::{self, Symbol, SymbolKind, Value};

/// A value for every symbol. It is a snapshot: nothing that the solver does later changes it.
#[derive(Clone)]
pub struct Model {
    // Declared first, so that it is dropped before the store that it points into.
    pub(super) raw: Arc<term::Model>,
    pub(crate) context: Context,
}

impl Model {
    /// The value of any term of the context: a literal, or for an array, stores into a constant array.
    /// Symbols that no assertion mentions get a default.
    ///
    /// # Errors
    /// Quantifiers, transcendental functions and floating-point operators cannot be evaluated.
    pub fn evaluate(&self, term: &Term) -> Result<Term> {
        let value = self.raw.evaluate(self.context.own(term.raw)?)?;
        self.context.built(self.context.store.value_term(&value, term.raw.sort()))
    }

    /// The constants that the solver assigned, in order of declaration, and then the function applications;
    /// each with its value.
    pub fn entries(&self) -> Result<Vec<(Term, Term)>> {
        let constants = self.raw.constants().into_iter().map(|(symbol, value)| (symbol, &[][..], value));
        constants
            .chain(self.raw.entries())
            .filter(|(symbol, ..)| matches!(symbol.kind(), SymbolKind::Declared | SymbolKind::Variable))
            .map(|(symbol, arguments, value)| self.entry(symbol, arguments, value))
            .collect()
    }

    fn entry(&self, symbol: Symbol, arguments: &[Value], value: &Value) -> Result<(Term, Term)> {
        let (context, store) = (&self.context, &self.context.store);
        let arguments =
            arguments.iter().zip(symbol.params()).map(|(value, &sort)| store.value_term(value, sort));
        let key = store.call(symbol, &arguments.collect::<Result<Vec<_>>>()?);
        Ok((context.built(key)?, context.built(store.value_term(value, symbol.result()))?))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)
    }
}
