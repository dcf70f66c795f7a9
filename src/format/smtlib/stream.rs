//! Terms for a script that grows command by command, with global declarations.
//!
//! Each sort, symbol and inner subterm is declared or defined once, just before the first command that needs it.
//! A symbol keeps its name unless that is taken, or starts like the names made here.

use rustc_hash::{FxHashMap, FxHashSet};

use super::print::Printer;
use super::quote::write_symbol;
use crate::term::{Decl, Sort, SortKind, Symbol, SymbolKind, Term};

const PREFIX: &str = ".trace_";

#[derive(Default)]
pub(crate) struct TermStream {
    sorts: FxHashSet<Sort>,
    symbols: FxHashSet<Symbol>,
    defined: FxHashSet<Term>,
    taken: FxHashSet<Box<[u8]>>,
    renamed: FxHashMap<Decl, Vec<u8>>,
    labels: u64,
}

impl TermStream {
    /// A name that nothing else has.
    pub(crate) fn label(&mut self) -> Vec<u8> {
        self.labels += 1;
        format!("{PREFIX}label_{}", self.labels).into()
    }

    /// The name of a constant that the next command declares itself; `None` if it is declared already.
    pub(crate) fn claim(&mut self, constant: Term) -> Option<Vec<u8>> {
        let symbol = constant.symbol().filter(|&symbol| self.symbols.insert(symbol))?;
        self.choose_name(symbol);
        let mut text: Vec<u8> = Vec::new();
        write_symbol(&mut text, self.renamed.get(&symbol.decl()).map_or(symbol.name(), Vec::as_slice));
        Some(text)
    }

    fn choose_name(&mut self, symbol: Symbol) {
        let name = symbol.name();
        if symbol.kind() != SymbolKind::Declared
            || name.starts_with(PREFIX.as_bytes())
            || !self.taken.insert(name.into())
        {
            self.renamed
                .insert(symbol.decl(), [format!("{PREFIX}{}!", symbol.id()).as_bytes(), name].concat());
        }
    }

    /// The text of a term. The commands that must come before it are added to `script`.
    pub(crate) fn print(&mut self, term: Term, script: &mut Vec<u8>) -> Vec<u8> {
        let mut printer = Printer::new(&[term], PREFIX.as_bytes());
        printer.prefix = PREFIX.into();
        for sort in printer.user_sorts().into_iter().filter(|&sort| self.sorts.insert(sort)) {
            if let SortKind::Enum { values, .. } = sort.kind() {
                self.taken.extend(values.iter().map(|value| Box::from(&**value)));
            }
            printer.declare_sort(sort);
        }
        let order = std::mem::take(&mut printer.order);
        let mut symbols: Vec<Symbol> = order.iter().filter_map(|term| term.symbol()).collect();
        symbols.retain(|&symbol| symbol.division_by_zero().is_none() && self.symbols.insert(symbol));
        symbols.sort_unstable();
        symbols.iter().for_each(|&symbol| self.choose_name(symbol));
        (printer.named, printer.renamed) =
            (std::mem::take(&mut self.defined), std::mem::take(&mut self.renamed));
        symbols.into_iter().for_each(|symbol| printer.declare(symbol));

        // What mentions a variable means something else under each binder, so it gets no global name.
        let mut open: FxHashSet<Term> = FxHashSet::default();
        for inner in order {
            if inner.is_variable() || inner.args().iter().any(|arg| open.contains(arg)) {
                open.insert(inner);
            } else if !inner.args().is_empty() && !printer.named.contains(&inner) {
                printer.define(inner);
            }
        }
        script.append(&mut printer.out);
        printer.write_with_lets(term);
        (self.defined, self.renamed) = (printer.named, printer.renamed);
        printer.out
    }
}
