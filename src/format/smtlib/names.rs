//! What each name means at present.
//!
//! A name is hashed once for each occurrence, to find its entry. The entry holds its three meanings: a local
//! one from `let`, a quantifier or a parameter; a declared one; and a sort. Trails undo them, so that scopes
//! cost nothing at look-up.
//!
//! The standard makes `|and|` the same as `and`, but MathSAT's callers may name a symbol anything. So a reserved
//! name between bars has an entry of its own, its twin, which stands for the built-in until it is declared.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::builtin::{Builtin, is_reserved};
use super::sorts::SortDefinition;
use crate::intern::widen;
use crate::meter::Charge;
use crate::term::{Symbol, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

/// The declared meaning of a name.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Binding {
    /// A declared constant.
    Constant(Term),
    /// A declared function with parameters.
    Function(Symbol),
    /// A definition without parameters, a `:named` term or an enumeration value.
    Alias(Term),
    /// A definition with parameters, by its index.
    Definition(usize),
    /// A constant that the script did not ask for, and that a declaration may therefore hide.
    Implicit(Term),
}

#[derive(Default)]
pub(super) struct Entry {
    pub(super) local: Option<Term>,
    pub(super) declared: Option<Binding>,
    pub(super) builtin: Option<Builtin>,
    pub(super) sort: Option<Arc<SortDefinition>>,
    /// For a reserved name, its twin; for a twin, the reserved name.
    pub(super) other: Option<Name>,
    pub(super) is_twin: bool,
    text: Range<usize>,
}

enum Undo {
    Declared(Name, Option<Binding>),
    Sort(Name),
}

/// A state of the declarations, to go back to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark(usize);

#[derive(Default)]
pub(crate) struct Names {
    table: HashTable<(u32, Name)>,
    entries: Vec<Entry>,
    text: Vec<u8>,
    locals: Vec<(Name, Option<Term>)>,
    declarations: Vec<Undo>,
    charge: Charge,
}

impl Names {
    #[inline]
    pub(crate) fn intern(&mut self, text: &[u8]) -> Name {
        let hash = FxBuildHasher.hash_one(text) as u32;
        // Names are short, and comparing them in line is quicker than a call to `memcmp`.
        match self.table.find(widen(hash), |&(other, name)| other == hash && self.text(name).iter().eq(text))
        {
            Some(&(_, name)) => name,
            None => self.insert(text, hash),
        }
    }

    fn insert(&mut self, text: &[u8], hash: u32) -> Name {
        let name = Name(u32::try_from(self.entries.len()).expect("a script has fewer than 2^32 names"));
        let range = self.text.len()..self.text.len() + text.len();
        self.text.extend_from_slice(text);
        self.charge.add(text.len() + size_of::<(Entry, Undo, [(u32, Name); 2])>());
        let twin = is_reserved(text).then_some(Name(name.0 + 1));
        let builtin = twin.and_then(|_| Builtin::named(text));
        self.entries.push(Entry { text: range.clone(), builtin, other: twin, ..Entry::default() });
        if twin.is_some() {
            self.entries.push(Entry { text: range, other: Some(name), is_twin: true, ..Entry::default() });
        }
        self.table.insert_unique(widen(hash), (hash, name), |&(hash, _)| widen(hash));
        name
    }

    #[inline]
    pub(super) fn entry(&self, name: Name) -> &Entry {
        &self.entries[name.0 as usize]
    }

    fn entry_mut(&mut self, name: Name) -> &mut Entry {
        &mut self.entries[name.0 as usize]
    }

    #[inline]
    pub(crate) fn text(&self, name: Name) -> &[u8] {
        &self.text[self.entry(name).text.clone()]
    }

    pub(crate) fn declared(&self, name: Name) -> Option<Binding> {
        self.entry(name).declared
    }

    pub(super) fn bind_local(&mut self, name: Name, term: Term) {
        let hidden = self.entry_mut(name).local.replace(term);
        self.locals.push((name, hidden));
    }

    pub(super) fn local_count(&self) -> usize {
        self.locals.len()
    }

    /// Undoes the newest local bindings until `count` are left.
    #[inline]
    pub(super) fn keep_locals(&mut self, count: usize) {
        while self.locals.len() > count
            && let Some((name, hidden)) = self.locals.pop()
        {
            self.entries[name.0 as usize].local = hidden;
        }
    }

    pub(crate) fn declare(&mut self, name: Name, binding: Binding) {
        let hidden = self.entry_mut(name).declared.replace(binding);
        self.declarations.push(Undo::Declared(name, hidden));
    }

    pub(super) fn declare_sort(&mut self, name: Name, definition: SortDefinition) {
        self.entry_mut(name).sort = Some(Arc::new(definition));
        self.declarations.push(Undo::Sort(name));
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.declarations.len())
    }

    /// Forgets what was declared since `mark`.
    pub(crate) fn undo(&mut self, mark: Mark) {
        for undo in self.declarations.drain(mark.0.min(self.declarations.len())..).rev() {
            match undo {
                Undo::Declared(name, hidden) => self.entries[name.0 as usize].declared = hidden,
                Undo::Sort(name) => self.entries[name.0 as usize].sort = None,
            }
        }
    }

    /// The constants and functions in scope, in order of declaration.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.declarations.iter().filter_map(|undo| match *undo {
            Undo::Declared(name, None) => match self.declared(name)? {
                Binding::Constant(term) | Binding::Implicit(term) => term.symbol(),
                Binding::Function(symbol) => Some(symbol),
                Binding::Alias(_) | Binding::Definition(_) => None,
            },
            _ => None,
        })
    }
}
