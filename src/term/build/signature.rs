//! Sorts, symbols and their applications.

use rustc_hash::FxHashSet;

use super::{foreign, wrong_arity};
use crate::error::{Error, ErrorKind, Result};
use crate::num::Rational;
use crate::term::limits::{MAX_BV_WIDTH, MAX_EXPONENT_WIDTH, MAX_SORT_SIZE};
use crate::term::{Decl, FloatFormat, Op, Sort, SortKind, Store, Symbol, SymbolKind, Term};

fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Argument, message)
}

fn name_taken(holder: Decl) -> Error {
    let name = String::from_utf8_lossy(&holder.name()).into_owned();
    invalid(format!("`{name}` is already declared, with sort {}", holder.describe_sort()))
}

impl Store {
    pub(crate) fn bool_sort(&self) -> Sort {
        self.common.bool
    }

    pub(crate) fn int_sort(&self) -> Sort {
        self.common.int
    }

    pub(crate) fn real_sort(&self) -> Sort {
        self.common.real
    }

    pub(crate) fn rounding_mode_sort(&self) -> Sort {
        self.intern_sort(SortKind::RoundingMode, 1)
    }

    pub(crate) fn bv_sort(&self, width: u32) -> Result<Sort> {
        match width {
            0 => Err(invalid("a bit-vector needs at least one bit")),
            1..=MAX_BV_WIDTH => Ok(self.intern_sort(SortKind::BitVec(width), 1)),
            _ => {
                Err(Error::new(ErrorKind::Limit, format!("the limit on bit-vector width is {MAX_BV_WIDTH}")))
            }
        }
    }

    pub(crate) fn float_sort(&self, format: FloatFormat) -> Result<Sort> {
        if format.exponent < 2 || format.mantissa < 1 {
            return Err(invalid(
                "a float needs two exponent bits, and one mantissa bit besides the hidden one",
            ));
        }
        if format.exponent > MAX_EXPONENT_WIDTH || format.mantissa >= MAX_BV_WIDTH - format.exponent {
            let message = format!(
                "the limit on a float is {MAX_EXPONENT_WIDTH} exponent bits and {MAX_BV_WIDTH} in all"
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(self.intern_sort(SortKind::Float(format), 1))
    }

    /// Checks that terms of this store can have the sort.
    fn expect_term_sort(&self, sort: Sort) -> Result<()> {
        if !self.owns_sort(sort) {
            return Err(foreign("sort"));
        }
        if let SortKind::Function { .. } = sort.kind() {
            return Err(Error::new(ErrorKind::Sort, "a function sort cannot be the sort of a term"));
        }
        Ok(())
    }

    pub(crate) fn array_sort(&self, index: Sort, element: Sort) -> Result<Sort> {
        self.expect_term_sort(index)?;
        self.expect_term_sort(element)?;
        let size = 1 + index.data().size + element.data().size;
        if size > MAX_SORT_SIZE {
            let message = format!("the limit on the size of a sort is {MAX_SORT_SIZE} symbols");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(self.intern_sort(SortKind::Array { index, element }, size))
    }

    pub(crate) fn uninterpreted_sort(&self, name: &[u8]) -> Sort {
        self.intern_sort(SortKind::Uninterpreted { name: name.into() }, 1)
    }

    /// The sort of functions; without parameters, `result` itself.
    pub(crate) fn function_sort(&self, params: &[Sort], result: Sort) -> Result<Sort> {
        params.iter().chain([&result]).try_for_each(|&sort| self.expect_term_sort(sort))?;
        if params.is_empty() {
            return Ok(result);
        }
        Ok(self.intern_sort(SortKind::Function { params: params.into(), result }, 1))
    }

    /// An enumerated sort whose values [`Store::find_decl`] then knows. Their names must be free.
    pub(crate) fn enum_sort(&self, name: &[u8], values: &[&[u8]]) -> Result<Sort> {
        let sort = self.unlisted_enum_sort(name, values)?;
        let claims = (0..).zip(values).map(|(index, &name)| Ok((name, self.enum_value(sort, index)?.decl())));
        self.claim_names(&claims.collect::<Result<Vec<_>>>()?).map_err(name_taken)?;
        Ok(sort)
    }

    /// An enumerated sort, for a caller that keeps its own table of names.
    pub(crate) fn unlisted_enum_sort(&self, name: &[u8], values: &[&[u8]]) -> Result<Sort> {
        if values.is_empty() {
            return Err(invalid("an enumerated sort needs at least one value"));
        }
        let mut seen = FxHashSet::default();
        if let Some(value) = values.iter().find(|value| !seen.insert(**value)) {
            return Err(invalid(format!("the value `{}` is listed twice", String::from_utf8_lossy(value))));
        }
        let values = values.iter().map(|&value| value.into()).collect();
        Ok(self.intern_sort(SortKind::Enum { name: name.into(), values }, 1))
    }

    pub(crate) fn enum_value(&self, sort: Sort, index: u32) -> Result<Term> {
        self.expect_term_sort(sort)?;
        match sort.kind() {
            SortKind::Enum { values, .. } if (index as usize) < values.len() => {
                Ok(self.node(self.intern_decl(Op::EnumValue(index), &[], sort, &Rational::ZERO), &[]))
            }
            _ => Err(invalid(format!("the sort {} has no value number {index}", sort.describe()))),
        }
    }

    /// Declares a constant, or a function if `sort` is a function sort, and lists it for [`Store::find_decl`].
    /// Declaring it again gives the same symbol; declaring the name with another sort fails.
    pub(crate) fn declare(&self, name: &[u8], sort: Sort) -> Result<Symbol> {
        if name.is_empty() {
            return Err(invalid("the name of a symbol cannot be empty"));
        }
        let symbol = match sort.kind() {
            SortKind::Function { params, result } => {
                self.symbol(name, params, *result, SymbolKind::Declared)?
            }
            _ => self.symbol(name, &[], sort, SymbolKind::Declared)?,
        };
        self.list_symbol(symbol)?;
        Ok(symbol)
    }

    /// Lists a symbol for [`Store::find_decl`], unless its name is taken.
    pub(crate) fn list_symbol(&self, symbol: Symbol) -> Result<()> {
        self.claim_names(&[(symbol.name(), symbol.decl())]).map_err(name_taken)
    }

    /// The symbol with this name, signature and kind, for a caller that keeps its own table of names.
    pub(crate) fn symbol(
        &self,
        name: &[u8],
        params: &[Sort],
        result: Sort,
        kind: SymbolKind,
    ) -> Result<Symbol> {
        params.iter().chain([&result]).try_for_each(|&sort| self.expect_term_sort(sort))?;
        Ok(self.intern_symbol(name, params, result, kind))
    }

    /// The bindable variable of this name and sort. It differs from a constant of the same name.
    pub(crate) fn variable(&self, name: &[u8], sort: Sort) -> Result<Term> {
        self.call(self.symbol(name, &[], sort, SymbolKind::Variable)?, &[])
    }

    /// A constant that no term has mentioned yet. `sort` must be a term sort of this store.
    pub(crate) fn fresh_constant(&self, prefix: &str, sort: Sort) -> Term {
        debug_assert!(self.expect_term_sort(sort).is_ok());
        let name = format!(".{}_{}", prefix.trim_start_matches('.'), self.next_fresh_number());
        self.node(self.intern_symbol(name.as_bytes(), &[], sort, SymbolKind::Internal).decl(), &[])
    }

    /// A unary function that no term has mentioned yet. The sorts must be term sorts of this store.
    pub(crate) fn fresh_function(&self, prefix: &str, param: Sort, result: Sort) -> Symbol {
        let name = format!(".{prefix}_{}", self.next_fresh_number());
        self.intern_symbol(name.as_bytes(), &[param], result, SymbolKind::Internal)
    }

    /// A variable that no term has mentioned yet, named after `stem`. `sort` must be a term sort of this store.
    pub(crate) fn fresh_variable(&self, stem: &[u8], sort: Sort) -> Term {
        let name = [b".", stem, format!("_{}", self.next_fresh_number()).as_bytes()].concat();
        self.node(self.intern_symbol(&name, &[], sort, SymbolKind::Variable).decl(), &[])
    }

    /// Applies a function; without arguments, gives the term of a constant.
    pub(crate) fn call(&self, symbol: Symbol, args: &[Term]) -> Result<Term> {
        if !self.owns_decl(symbol.decl()) {
            return Err(foreign("declaration"));
        }
        if args.len() != symbol.params().len() {
            return Err(wrong_arity(symbol, symbol.params().len(), args.len()));
        }
        match symbol.params().iter().zip(args).find(|(param, arg)| !param.accepts(arg.sort())) {
            Some((param, &arg)) => Err(self.mismatch(symbol, param.describe(), arg)),
            None => Ok(self.node(symbol.decl(), args)),
        }
    }
}
