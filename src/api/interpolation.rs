//! Craig interpolants.

use super::{Solver, Term};
use crate::error::Result;

impl Solver {
    /// As [`assert`](Self::assert), into the interpolation group with this number.
    pub fn assert_in_group(&mut self, formula: &Term, group: usize) -> Result<()> {
        self.session.assert_in_group(formula.raw, Some(group))
    }

    /// After `Unsat`, a formula that the assertions of `groups` imply and that conflicts with all other
    /// assertions and the assumptions. Assumed Boolean constants are replaced by their values, so
    /// all this is true under the assumptions. It holds only symbols that occur on both sides. Needs the option
    /// `interpolation`.
    ///
    /// Until the next check, the interpolant of some groups, with the assertions of further groups, implies
    /// the interpolant of them all.
    ///
    /// ```
    /// use infimum::{Answer, Context, Options, Solver};
    ///
    /// let (context, mut options) = (Context::new(), Options::default());
    /// options.set("interpolation", "true")?;
    /// let mut solver = Solver::new(&context, options);
    /// let first = "(declare-const x Int) (declare-const y Int) (assert (< 0 x y))";
    /// solver.assert_in_group(&context.parse_script(first)?, 0)?;
    /// solver.assert(&context.parse_term("(= y 0)")?)?;
    /// assert_eq!(solver.check()?, Answer::Unsat);
    /// assert_eq!(solver.interpolant(&[0])?, context.parse_term("(<= 2 y)")?);
    /// # Ok::<(), infimum::Error>(())
    /// ```
    pub fn interpolant(&mut self, groups: &[usize]) -> Result<Term> {
        let raw = self.session.interpolant(groups)?;
        Ok(self.context().term(raw))
    }
}
