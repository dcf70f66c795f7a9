//! Sort expressions. They are trees of at most `MAX_SORT_SIZE` nodes, so this file may recurse.

use super::lexer::{Kind, Token};
use super::names::Name;
use super::parser::Parser;
use crate::error::{Error, ErrorKind, Result};
use crate::format::limits::past_limit;
use crate::term::limits::MAX_SORT_SIZE;
use crate::term::{FloatFormat, Sort, Store};

/// A sort that may mention the parameters of a `define-sort`.
#[derive(Clone)]
pub(super) enum SortTree {
    Known(Sort),
    Parameter(usize),
    Array(Vec<SortTree>),
    /// A declared sort with parameters. Each instance is an uninterpreted sort of its own.
    Instance(Box<[u8]>, Vec<SortTree>),
}

/// What a declared or defined sort name stands for.
pub(super) struct SortDefinition {
    pub(super) arity: usize,
    pub(super) body: SortTree,
}

pub(super) fn too_large() -> Error {
    past_limit("the size of a sort", MAX_SORT_SIZE, "symbols")
}

impl SortTree {
    fn size(&self) -> usize {
        match self {
            Self::Known(_) | Self::Parameter(_) => 1,
            Self::Array(parts) | Self::Instance(_, parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    fn instantiate(&self, args: &[Self]) -> Self {
        let all = |parts: &[Self]| parts.iter().map(|part| part.instantiate(args)).collect();
        match self {
            Self::Known(sort) => Self::Known(*sort),
            Self::Parameter(index) => args[*index].clone(),
            Self::Array(parts) => Self::Array(all(parts)),
            Self::Instance(name, parts) => Self::Instance(name.clone(), all(parts)),
        }
    }

    fn build(&self, store: &Store) -> Result<Sort> {
        match self {
            Self::Known(sort) => Ok(*sort),
            Self::Parameter(_) => unreachable!("parameters occur only in the body of a definition"),
            Self::Array(parts) => store.array_sort(parts[0].build(store)?, parts[1].build(store)?),
            Self::Instance(name, parts) => {
                let mut full_name = [b"(", &**name].concat();
                for part in parts {
                    full_name.push(b' ');
                    super::write_sort(&mut full_name, part.build(store)?);
                }
                full_name.push(b')');
                Ok(store.uninterpreted_sort(&full_name))
            }
        }
    }
}

impl Parser<'_> {
    pub(super) fn sort(&mut self) -> Result<Sort> {
        let first = self.next()?;
        let tree = self.sort_tree(first, &[], 0)?;
        tree.build(&self.context.store).map_err(|error| self.locate(error, first))
    }

    /// The sort that starts with the token `first`.
    pub(super) fn sort_tree(&mut self, first: Token, parameters: &[Name], depth: u32) -> Result<SortTree> {
        if first.is_symbol() {
            return self.apply_sort(first, parameters, Vec::new());
        }
        if first.kind != Kind::Open {
            return Err(self.unexpected(first, "a sort"));
        }
        let head = self.symbol()?;
        if self.raw(head) == b"_" {
            return self.indexed_sort().map(SortTree::Known);
        }
        let mut args: Vec<SortTree> = Vec::new();
        while self.has_more()? {
            if depth >= MAX_SORT_SIZE / 2 || args.len() >= MAX_SORT_SIZE as usize {
                return Err(self.locate(too_large(), first));
            }
            let token = self.next()?;
            args.push(self.sort_tree(token, parameters, depth + 1)?);
        }
        self.apply_sort(head, parameters, args)
    }

    /// The two widths of `(_ FloatingPoint e s)` and the like, where `s` counts the hidden bit.
    pub(super) fn float_format(&mut self) -> Result<FloatFormat> {
        Ok(FloatFormat { exponent: self.count()?, mantissa: self.count()?.saturating_sub(1) })
    }

    fn indexed_sort(&mut self) -> Result<Sort> {
        let name = self.symbol()?;
        let sort = match self.raw(name) {
            b"BitVec" => self.count().and_then(|width| self.context.store.bv_sort(width)),
            b"FloatingPoint" => self.float_format().and_then(|format| self.context.store.float_sort(format)),
            _ => Err(self.unknown_sort(name)),
        };
        let sort = sort.map_err(|error| self.locate(error, name))?;
        self.close().map(|()| sort)
    }

    fn unknown_sort(&self, name: Token) -> Error {
        self.error(ErrorKind::Parse, name, format!("unknown sort {}", self.show(name)))
    }

    fn apply_sort(&mut self, head: Token, parameters: &[Name], args: Vec<SortTree>) -> Result<SortTree> {
        let (name, given) = (self.name(head), args.len());
        let (names, store) = (&self.context.names, &self.context.store);
        let entry = names.entry(name);
        let definition =
            entry.sort.as_ref().or_else(|| names.entry(entry.other.filter(|_| entry.is_twin)?).sort.as_ref());
        let float = |exponent: u32, mantissa: u32| store.float_sort(FloatFormat { exponent, mantissa });
        let (arity, tree) = if let Some(index) = parameters.iter().position(|&parameter| parameter == name) {
            (0, SortTree::Parameter(index))
        } else if let Some(definition) = definition {
            let body = &definition.body;
            (definition.arity, if definition.arity == given { body.instantiate(&args) } else { body.clone() })
        } else if names.text(name) == b"Array" {
            (2, SortTree::Array(args))
        } else {
            let sort = match names.text(name) {
                b"Bool" => store.bool_sort(),
                b"Int" => store.int_sort(),
                b"Real" => store.real_sort(),
                b"RoundingMode" => store.rounding_mode_sort(),
                b"Float16" => float(5, 10)?,
                b"Float32" => float(8, 23)?,
                b"Float64" => float(11, 52)?,
                b"Float128" => float(15, 112)?,
                text => store
                    .find_sort(text)
                    .filter(|_| self.context.for_library)
                    .ok_or_else(|| self.unknown_sort(head))?,
            };
            (0, SortTree::Known(sort))
        };
        if arity != given {
            let message = format!("the sort {} takes {arity} parameters, not {given}", self.show(head));
            return Err(self.error(ErrorKind::Sort, head, message));
        }
        if given > 0 && tree.size() > MAX_SORT_SIZE as usize {
            return Err(self.locate(too_large(), head));
        }
        Ok(tree)
    }
}
