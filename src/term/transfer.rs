//! Rebuilding a term bottom-up: with subterms replaced, or in another store.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Op, Sort, SortKind, Store, Symbol, SymbolKind, Term, Value, post_order};
use crate::error::{Error, ErrorKind, Result};

/// Extends `images` to `root`, calling `build` with each term that has no image and the images of its arguments.
fn map_term(
    root: Term,
    images: &mut FxHashMap<Term, Term>,
    mut build: impl FnMut(Term, &[Term]) -> Result<Term>,
) -> Result<Term> {
    let mut stack: Vec<Term> = vec![root];
    while let Some(&term) = stack.last() {
        let height = stack.len();
        if !images.contains_key(&term) {
            stack.extend(term.args().iter().rev().filter(|arg| !images.contains_key(arg)));
            if stack.len() > height {
                continue;
            }
            let args: SmallVec<[Term; 4]> = term.args().iter().map(|arg| images[arg]).collect();
            images.insert(term, build(term, &args)?);
        }
        stack.pop();
    }
    Ok(images[&root])
}

fn is_fresh(symbol: Symbol) -> bool {
    symbol.kind() == SymbolKind::Internal && symbol.division_by_zero().is_none()
}

impl Store {
    /// Replaces each key by its value, all at once. A key may be any subterm.
    pub(crate) fn substitute(
        &self,
        term: Term,
        pairs: impl IntoIterator<Item = (Term, Term)>,
    ) -> Result<Term> {
        let mut images: FxHashMap<Term, Term> = FxHashMap::default();
        for (key, value) in pairs {
            if !self.owns(key) || !self.owns(value) {
                return Err(Error::new(ErrorKind::Argument, "the term belongs to another term store"));
            }
            let (old, new) = (key.sort(), value.sort());
            if old != new && !(old.is_arithmetic() && new.is_arithmetic()) {
                let (old, new) = (old.describe(), new.describe());
                let message = format!("cannot replace a term of sort {old} by one of sort {new}");
                return Err(Error::new(ErrorKind::Sort, message));
            }
            images.entry(key).or_insert(value);
        }
        let bound = match images.keys().any(|key| key.is_variable()) {
            true => post_order(&[term]),
            false => Vec::new(),
        };
        let mut binders = bound.iter().filter(|term| matches!(term.op(), Op::Forall | Op::Exists));
        if let Some(binder) =
            binders.find(|binder| images.get(&binder.args()[0]).is_some_and(|v| !v.is_variable()))
        {
            let message = format!("cannot replace `{}`, which a quantifier binds", binder.args()[0]);
            return Err(Error::new(ErrorKind::Argument, message));
        }
        map_term(term, &mut images, |term, args| self.rebuild(term, args))
    }

    /// The same sort in this store.
    pub(crate) fn import_sort(&self, sort: Sort) -> Result<Sort> {
        match sort.kind() {
            SortKind::Array { index, element } => {
                self.array_sort(self.import_sort(*index)?, self.import_sort(*element)?)
            }
            SortKind::Function { params, result } => {
                self.function_sort(&self.import_sorts(params)?, self.import_sort(*result)?)
            }
            SortKind::Enum { name, values } => {
                self.enum_sort(name, &values.iter().map(|value| &**value).collect::<Vec<_>>())
            }
            simple => Ok(self.intern_sort(simple.clone(), 1)),
        }
    }

    fn import_sorts(&self, sorts: &[Sort]) -> Result<Vec<Sort>> {
        sorts.iter().map(|&sort| self.import_sort(sort)).collect()
    }

    fn import_symbol(&self, symbol: Symbol) -> Result<Symbol> {
        let (params, result) = (self.import_sorts(symbol.params())?, self.import_sort(symbol.result())?);
        // A symbol that was fresh there must not become one of this store's own fresh symbols.
        let kind = if is_fresh(symbol) { SymbolKind::Declared } else { symbol.kind() };
        let imported = self.symbol(symbol.name(), &params, result, kind)?;
        if kind == SymbolKind::Declared {
            self.list_symbol(imported)?;
        }
        Ok(imported)
    }

    /// The same term in this store, declaring the symbols that it lacks.
    pub(crate) fn import(&self, term: Term) -> Result<Term> {
        if self.owns(term) { Ok(term) } else { self.importer().import(term) }
    }

    pub(crate) fn importer(&self) -> Importer<'_> {
        Importer { store: self, images: FxHashMap::default() }
    }
}

/// Brings terms of one other store into a store, and what they share only once.
pub(crate) struct Importer<'a> {
    store: &'a Store,
    images: FxHashMap<Term, Term>,
}

impl Importer<'_> {
    /// Gives each fresh constant under `roots` a name that neither they nor the store have, so that it stays a
    /// constant of its own.
    pub(crate) fn keep_fresh_apart(&mut self, roots: &[Term]) -> Result<()> {
        let (fresh, named): (Vec<_>, Vec<_>) = (post_order(roots).into_iter())
            .filter_map(|term| Some((term, term.symbol()?)))
            .partition(|&(term, symbol)| term.args().is_empty() && is_fresh(symbol));
        let taken: FxHashSet<&[u8]> = named.iter().map(|(_, symbol)| symbol.name()).collect();
        for (constant, symbol) in fresh {
            let mut name = symbol.name().to_vec();
            while taken.contains(&name[..]) || self.store.find_decl(&name).is_some() {
                name.push(b'_');
            }
            let sort = self.store.import_sort(symbol.result())?;
            let declared = self.store.symbol(&name, &[], sort, SymbolKind::Declared)?;
            self.store.list_symbol(declared)?;
            self.images.insert(constant, self.store.call(declared, &[])?);
        }
        Ok(())
    }

    pub(crate) fn import(&mut self, term: Term) -> Result<Term> {
        let store = self.store;
        map_term(term, &mut self.images, |term, args| match (term.op(), Value::of_literal(term)) {
            (_, Some(value)) => store.value_term(&value, store.import_sort(term.sort())?),
            (Op::Apply(symbol), _) => store.call(store.import_symbol(symbol)?, args),
            (Op::ConstArray, _) => store.const_array(store.import_sort(term.sort())?, args[0]),
            (Op::ModCongruence, _) => store.mod_congruence(term.modulus(), args[0], args[1]),
            (op, _) => store.apply(op, args),
        })
    }
}
