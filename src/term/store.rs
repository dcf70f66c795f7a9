//! The arena that owns sorts, declarations and terms, and the tables that keep one copy of each.
//!
//! One lock guards the tables. It is held only inside this file, for one insertion, and never while calling
//! out. Nothing is freed before the store is. This file checks no operand: that is the job of `build`.

use std::alloc::Layout;
use std::hash::BuildHasher;
use std::ptr::NonNull;
use std::sync::{Arc, Weak};

use bumpalo::Bump;
use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::decl::DeclData;
use super::node::Node;
use super::sort::SortData;
use super::{Decl, Op, Sort, SortKind, Symbol, SymbolKind, Term};
use crate::intern::{Interner, widen};
use crate::meter::{self, Charge};
use crate::num::Rational;

/// What a declaration takes in its table, which is between half full and full.
const TABLE_BYTES_PER_ENTRY: usize = 28;

/// MathSAT numbers user sorts from here, and its clients' tests see the numbers in operator names.
const FIRST_SORT_LABEL: u32 = 18;
/// The sort is built in, so making it on demand must not shift the labels of the user's sorts.
const ROUNDING_MODE_LABEL: u32 = FIRST_SORT_LABEL - 1;

/// Owns terms and builds them. It may be shared between threads and between solvers.
pub(crate) struct Store {
    this: Weak<Self>,
    tables: Mutex<Tables>,
    pub(super) common: Common,
}

/// What nearly every formula uses, kept at hand to save a look-up for each node.
pub(super) struct Common {
    pub(super) bool: Sort,
    pub(super) int: Sort,
    pub(super) real: Sort,
    pub(super) truth: [Term; 2],
    pub(super) not: Decl,
    pub(super) and: Decl,
    pub(super) or: Decl,
    pub(super) iff: Decl,
    pub(super) on_int: ArithmeticDecls,
    pub(super) on_real: ArithmeticDecls,
}

pub(super) struct ArithmeticDecls {
    pub(super) eq: Decl,
    pub(super) leq: Decl,
    pub(super) plus: Decl,
    pub(super) times: Decl,
}

/// Everything that tells one declaration from another. A symbol has no `op`: its operator points back to it.
#[derive(PartialEq, Eq, Hash)]
struct DeclKey<'a> {
    op: Option<Op>,
    params: &'a [Sort],
    result: Sort,
    number: &'a Rational,
    name: &'a [u8],
    kind: SymbolKind,
}

impl<'a> DeclKey<'a> {
    fn operator(op: Op, params: &'a [Sort], result: Sort, number: &'a Rational) -> Self {
        Self { op: Some(op), params, result, number, name: &[], kind: SymbolKind::Internal }
    }

    fn of(decl: Decl) -> Self {
        let data = decl.data();
        let op = decl.symbol().is_none().then_some(data.op);
        let DeclData { params, result, name, kind, .. } = *data;
        Self { op, params, result, number: &data.number, name, kind }
    }
}

#[derive(Default)]
struct Tables {
    arena: Bump,
    owner: usize,
    sorts: HashTable<Sort>,
    sort_labels: u32,
    /// Each beside its hash, so that growing the table does not visit the arena.
    decls: HashTable<(u32, Decl)>,
    /// Anchored at their declarations, and at their newest arguments.
    constants: Interner,
    applications: Interner,
    by_id: Vec<Term>,
    /// Int and Real numerals, which are found here in one step instead of through their declarations.
    numerals: HashTable<Term>,
    numeral_decls: Vec<Decl>,
    names: FxHashMap<Box<[u8]>, Decl>,
    fresh: u64,
    charge: Charge,
}

fn next_id(count: usize) -> u32 {
    u32::try_from(count).expect("a term store holds at most 2^32 entries")
}

impl Tables {
    fn sort(&mut self, kind: SortKind, size: u32) -> Sort {
        let hash = FxBuildHasher.hash_one(&kind);
        if let Some(&sort) = self.sorts.find(hash, |sort| *sort.kind() == kind) {
            return sort;
        }
        self.sort_labels += match kind {
            SortKind::Bool | SortKind::Int | SortKind::Real | SortKind::Function { .. } => 0,
            SortKind::RoundingMode => 0,
            SortKind::BitVec(_) => 2,
            _ => 1,
        };
        let label = match kind {
            SortKind::RoundingMode => ROUNDING_MODE_LABEL,
            _ => FIRST_SORT_LABEL + self.sort_labels - 1,
        };
        let data = SortData { id: next_id(self.sorts.len()), label, size, owner: self.owner, kind };
        let sort = Sort(NonNull::from(self.arena.alloc(data)));
        self.sorts.insert_unique(hash, sort, |sort| FxBuildHasher.hash_one(sort.kind()));
        sort
    }

    fn keep<T: Copy>(&self, items: &[T]) -> &'static [T] {
        // SAFETY: the arena lives as long as the store, which outlives every use of its handles.
        unsafe { &*std::ptr::from_ref(self.arena.alloc_slice_copy(items)) }
    }

    fn new_decl(&mut self, key: &DeclKey) -> Decl {
        self.charge
            .add(size_of::<DeclData>() + size_of_val(key.params) + key.name.len() + TABLE_BYTES_PER_ENTRY);
        let place = self.arena.alloc_layout(Layout::new::<DeclData>()).cast::<DeclData>();
        let data = DeclData {
            id: next_id(self.decls.len() + self.numeral_decls.len()),
            op: key.op.unwrap_or(Op::Apply(Symbol(Decl(place)))),
            result: key.result,
            params: self.keep(key.params),
            number: key.number.clone(),
            name: self.keep(key.name),
            kind: key.kind,
        };
        // SAFETY: `place` was just allocated with the layout of this type.
        unsafe { place.write(data) };
        Decl(place)
    }

    fn decl(&mut self, key: &DeclKey) -> Decl {
        let hash = FxBuildHasher.hash_one(key) as u32;
        let is_wanted = |&(other, decl): &(u32, Decl)| other == hash && DeclKey::of(decl) == *key;
        if let Some(&(_, decl)) = self.decls.find(widen(hash), is_wanted) {
            return decl;
        }
        let decl = self.new_decl(key);
        self.decls.insert_unique(widen(hash), (hash, decl), |&(hash, _)| widen(hash));
        decl
    }

    fn operator(&mut self, op: Op, params: &[Sort], result: Sort) -> Decl {
        self.decl(&DeclKey::operator(op, params, result, &Rational::ZERO))
    }

    #[inline]
    fn new_term(&mut self, decl: Decl, args: &[Term]) -> Term {
        let (layout, _) = Layout::new::<Node>().extend(Layout::for_value(args)).expect("the slice exists");
        self.charge.add(layout.size() + 2 * size_of::<Term>());
        let place = self.arena.alloc_layout(layout).cast::<Node>();
        // SAFETY: the block has room for the node and, right behind it, the arguments.
        unsafe {
            place.write(Node { decl, id: next_id(self.by_id.len()), arity: next_id(args.len()) });
            place.add(1).cast::<Term>().as_ptr().copy_from_nonoverlapping(args.as_ptr(), args.len());
        }
        self.by_id.push(Term(place));
        Term(place)
    }

    /// Both orders of a commutative operator's arguments find one term, which keeps the order first given.
    #[inline]
    fn term(&mut self, decl: Decl, args: &[Term]) -> Term {
        let commutes = decl.op().is_commutative();
        let Self { constants, applications, by_id, .. } = self;
        let matches = |id: usize| {
            let term = by_id[id];
            term.decl() == decl && (term.args() == args || (commutes && term.args() == [args[1], args[0]]))
        };
        let found = match (args.iter().map(|arg| arg.id() as usize).max(), args) {
            (None, _) => constants.find_or_add(decl.id() as usize, decl, matches, by_id.len()),
            (Some(newest), [a, b]) if commutes => {
                applications.find_or_add(newest, (decl, newest, a.id().min(b.id())), matches, by_id.len())
            }
            (Some(newest), _) => applications.find_or_add(newest, (decl, args), matches, by_id.len()),
        };
        match found {
            Some(id) => by_id[id],
            None => self.new_term(decl, args),
        }
    }

    fn numeral(&mut self, value: &Rational, sort: Sort) -> Term {
        let value_of = |term: &Term| &term.decl().data().number;
        let hash = FxBuildHasher.hash_one(value);
        if let Some(&term) = self.numerals.find(hash, |term| value_of(term) == value) {
            return term;
        }
        let decl = self.new_decl(&DeclKey::operator(Op::Number, &[], sort, value));
        self.numeral_decls.push(decl);
        let term = self.new_term(decl, &[]);
        self.numerals.insert_unique(hash, term, |term| FxBuildHasher.hash_one(value_of(term)));
        term
    }

    fn common(&mut self) -> Common {
        let [bool, int, real] =
            [SortKind::Bool, SortKind::Int, SortKind::Real].map(|kind| self.sort(kind, 1));
        let truth = [Op::False, Op::True].map(|op| {
            let decl = self.operator(op, &[], bool);
            self.term(decl, &[])
        });
        let not = self.operator(Op::Not, &[bool], bool);
        let [and, or, iff] = [Op::And, Op::Or, Op::Iff].map(|op| self.operator(op, &[bool, bool], bool));
        let [on_int, on_real] = [int, real].map(|sort| ArithmeticDecls {
            eq: self.operator(Op::Eq, &[sort, sort], bool),
            leq: self.operator(Op::Leq, &[sort, sort], bool),
            plus: self.operator(Op::Plus, &[sort, sort], sort),
            times: self.operator(Op::Times, &[sort, sort], sort),
        });
        Common { bool, int, real, truth, not, and, or, iff, on_int, on_real }
    }
}

impl Drop for Tables {
    fn drop(&mut self) {
        // SAFETY: the arena runs no destructors, each entry is listed once, and none is read again.
        unsafe {
            self.decls
                .iter()
                .map(|(_, decl)| decl)
                .chain(&self.numeral_decls)
                .for_each(|decl| decl.0.drop_in_place());
            self.sorts.iter().for_each(|sort| sort.0.drop_in_place());
        }
    }
}

impl Store {
    pub(crate) fn new() -> Arc<Self> {
        Arc::new_cyclic(|this: &Weak<Self>| {
            let mut tables = Tables::default();
            tables.owner = this.as_ptr().addr();
            let common = tables.common();
            Self { this: this.clone(), tables: Mutex::new(tables), common }
        })
    }

    /// Another share in the ownership of this store.
    pub(crate) fn shared(&self) -> Arc<Self> {
        self.this.upgrade().expect("a store that can be borrowed is alive")
    }

    #[inline]
    pub(crate) fn owns(&self, term: Term) -> bool {
        self.owns_sort(term.sort())
    }

    #[inline]
    pub(crate) fn owns_sort(&self, sort: Sort) -> bool {
        sort.data().owner == std::ptr::from_ref(self).addr()
    }

    pub(crate) fn owns_decl(&self, decl: Decl) -> bool {
        self.owns_sort(decl.result())
    }

    /// The Int or Real numeral with this value. A whole number has sort Int.
    pub(crate) fn number(&self, value: Rational) -> Term {
        let sort = if value.is_integer() { self.common.int } else { self.common.real };
        self.tables.lock().numeral(&value, sort)
    }

    /// The symbol or enumeration value that was declared under this name.
    pub(crate) fn find_decl(&self, name: &[u8]) -> Option<Decl> {
        self.tables.lock().names.get(name).copied()
    }

    /// The oldest uninterpreted or enumerated sort of this name.
    pub(crate) fn find_sort(&self, wanted: &[u8]) -> Option<Sort> {
        let is_wanted = |sort: &Sort| matches!(sort.kind(), SortKind::Uninterpreted { name } | SortKind::Enum { name, .. } if **name == *wanted);
        self.tables.lock().sorts.iter().copied().filter(is_wanted).min()
    }

    /// Gives each name to its declaration, or none if one is taken by another declaration, which is returned.
    pub(super) fn claim_names(&self, claims: &[(&[u8], Decl)]) -> Result<(), Decl> {
        let names = &mut self.tables.lock().names;
        let rival = |&(name, decl): &(&[u8], Decl)| names.get(name).copied().filter(|&other| other != decl);
        if let Some(other) = claims.iter().find_map(rival) {
            return Err(other);
        }
        names.extend(claims.iter().map(|&(name, decl)| (name.into(), decl)));
        Ok(())
    }

    pub(super) fn next_fresh_number(&self) -> u64 {
        let mut tables = self.tables.lock();
        tables.fresh += 1;
        tables.fresh
    }

    pub(super) fn intern_sort(&self, kind: SortKind, size: u32) -> Sort {
        self.tables.lock().sort(kind, size)
    }

    pub(super) fn intern_symbol(
        &self,
        name: &[u8],
        params: &[Sort],
        result: Sort,
        kind: SymbolKind,
    ) -> Symbol {
        let key = DeclKey { op: None, params, result, number: &Rational::ZERO, name, kind };
        Symbol(self.tables.lock().decl(&key))
    }

    pub(super) fn intern_decl(&self, op: Op, params: &[Sort], result: Sort, number: &Rational) -> Decl {
        self.tables.lock().decl(&DeclKey::operator(op, params, result, number))
    }

    #[inline]
    pub(super) fn node(&self, decl: Decl, args: &[Term]) -> Term {
        meter::step(1);
        self.tables.lock().term(decl, args)
    }

    /// The application of a built-in operator that carries no number.
    pub(super) fn operation(&self, op: Op, params: &[Sort], result: Sort, args: &[Term]) -> Term {
        meter::step(1);
        let mut tables = self.tables.lock();
        let decl = tables.operator(op, params, result);
        tables.term(decl, args)
    }
}
