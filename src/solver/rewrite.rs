//! Rewritings of formulas that need searches of their own. The session lends only its options and limits.

use std::sync::atomic::Ordering;

use super::Session;
use crate::error::{Error, ErrorKind, Result};
use crate::optimize::Control;
use crate::proof::Work;
use crate::term::Term;

impl Session {
    /// The limits of a check hold for the whole of `rewrite`, but no observer is polled.
    pub(crate) fn rewrite(
        &self,
        formula: Term,
        rewrite: impl FnOnce(Term, &mut Work<'_>) -> Result<Term>,
    ) -> Result<Term> {
        self.expect_formula("a term to rewrite", formula)?;
        let mut observer = ();
        let mut control = Control::new(&self.options, &self.interrupt, &mut observer);
        let result =
            rewrite(formula, &mut Work { store: &self.store, options: &self.options, monitor: &mut control });
        let Some(stop) = control.stop else { return result };
        self.interrupt.store(false, Ordering::Relaxed);
        Err(Error::new(ErrorKind::Limit, stop.to_string()))
    }
}
