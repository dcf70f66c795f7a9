//! Arrays.

use super::foreign;
use crate::error::{Error, ErrorKind, Result};
use crate::term::{Op, Sort, Store, Term};

impl Store {
    /// Checks an array and an index into it, and gives the index and element sorts.
    fn expect_access(&self, op: &str, array: Term, index: Term) -> Result<(Sort, Sort)> {
        let sorts = self.expect_own(array)?.as_array().ok_or_else(|| self.mismatch(op, "an array", array))?;
        self.expect(op, sorts.0, index)?;
        Ok(sorts)
    }

    pub(crate) fn read(&self, array: Term, index: Term) -> Result<Term> {
        let (index_sort, element_sort) = self.expect_access("select", array, index)?;
        Ok(self.operation(Op::Read, &[array.sort(), index_sort], element_sort, &[array, index]))
    }

    pub(crate) fn write(&self, array: Term, index: Term, element: Term) -> Result<Term> {
        let (index_sort, element_sort) = self.expect_access("store", array, index)?;
        self.expect("store", element_sort, element)?;
        let params = [array.sort(), index_sort, element_sort];
        Ok(self.operation(Op::Write, &params, array.sort(), &[array, index, element]))
    }

    /// The array of sort `sort` that holds `element` everywhere.
    pub(crate) fn const_array(&self, sort: Sort, element: Term) -> Result<Term> {
        if !self.owns_sort(sort) {
            return Err(foreign("sort"));
        }
        let Some((_, element_sort)) = sort.as_array() else {
            let message = format!("a constant array needs an array sort, not {}", sort.describe());
            return Err(Error::new(ErrorKind::Sort, message));
        };
        self.expect("const", element_sort, element)?;
        Ok(self.operation(Op::ConstArray, &[element_sort], sort, &[element]))
    }
}
