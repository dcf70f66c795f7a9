//! The script's objectives and soft groups.
//!
//! A soft group is an objective, at the place of its first clause, unless a term mentions it. That is known only
//! at a check. So a group, and every objective after it, waits here; a check *stages* them in an extra scope of
//! the session, which the next change to the problem pops. Other objectives go straight to the session.

use rustc_hash::{FxHashMap, FxHashSet};

use super::settings::Dialect;
use super::{Done, Runner};
use crate::error::{Error, ErrorKind, Result};
use crate::format::smtlib::{Binding, Kind, Name, Parser, Token, write_symbol};
use crate::num::Rational;
use crate::solver::{Goal, Objective, Sense, Session};
use crate::term::{Op, Step, Term, walk};

/// OptiMathSAT's name for the group of soft clauses without an `:id`.
const DEFAULT_GROUP: &[u8] = b"I";

pub(super) struct Entry {
    /// How answers refer to it.
    pub(super) label: Vec<u8>,
    pub(super) objective: Objective,
    /// For a soft group, its name and constant.
    group: Option<(Name, Term)>,
}

#[derive(Default)]
pub(super) struct Objectives {
    entries: Vec<Entry>,
    /// The entries that the session has, in its order.
    active: Vec<usize>,
    /// While the extra scope is open, how many entries were active before it.
    staged_from: Option<usize>,
    groups: FxHashMap<Name, Term>,
    /// Every constant that has been a group; with global declarations its name outlives its scope.
    group_constants: FxHashSet<Term>,
    soft_formulas: Vec<Term>,
    unnamed_extremes: usize,
    pub(super) priority_noted: bool,
}

/// What a `pop` goes back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    entries: usize,
    soft_formulas: usize,
}

impl Objectives {
    pub(super) fn size(&self) -> Size {
        Size { entries: self.entries.len(), soft_formulas: self.soft_formulas.len() }
    }

    /// The objectives of the latest check.
    pub(super) fn active(&self) -> impl ExactSizeIterator<Item = &Entry> {
        self.active.iter().map(|&index| &self.entries[index])
    }

    pub(super) fn get(&self, position: usize) -> &Entry {
        &self.entries[self.active[position]]
    }

    /// Goes back to an earlier size. Nothing may be staged.
    pub(super) fn truncate(&mut self, size: Size) {
        for (name, _) in self.entries.drain(size.entries..).filter_map(|entry| entry.group) {
            self.groups.remove(&name);
        }
        self.active.truncate(size.entries);
        self.soft_formulas.truncate(size.soft_formulas);
    }

    /// The groups that occur in an assertion, an objective or a soft formula.
    fn mentioned_groups(&self, assertions: &[Term]) -> FxHashSet<Term> {
        let mut mentioned: FxHashSet<Term> = FxHashSet::default();
        let Some(&oldest) = self.groups.values().min() else { return mentioned };
        let goals = self
            .entries
            .iter()
            .filter(|entry| entry.group.is_none())
            .flat_map(|entry| entry.objective.terms());
        let roots = goals.chain(assertions).chain(&self.soft_formulas);
        let roots: Vec<Term> = roots.copied().filter(|&root| root >= oldest).collect();
        let groups: FxHashSet<Term> = self.groups.values().copied().collect();
        walk(&roots, |term, _| {
            mentioned.extend(groups.get(&term));
            match term < oldest {
                _ if mentioned.len() == groups.len() => Step::Stop,
                true => Step::Skip,
                false => Step::Continue,
            }
        });
        mentioned
    }
}

/// A term that folds to a numeral or a bit-vector literal.
fn literal(parser: &mut Parser) -> Result<Term> {
    let first = parser.peek()?;
    match parser.term()? {
        term if matches!(term.op(), Op::Number | Op::BvNumber) => Ok(term),
        _ => Err(parser.error(ErrorKind::Sort, first, "expected a constant number")),
    }
}

fn constant(parser: &mut Parser) -> Result<Rational> {
    Ok(literal(parser)?.as_number().cloned().unwrap_or_default())
}

/// The value of `:signed`, which older scripts spell out.
fn signed_flag(parser: &mut Parser) -> Result<bool> {
    let first = parser.peek()?;
    match parser.attribute_value()? {
        b"" | b"true" => Ok(true),
        b"false" => Ok(false),
        _ => Err(parser.unexpected(first, "`true`, `false` or no value")),
    }
}

impl Runner {
    /// The session, ready for a change to the problem.
    pub(super) fn edit(&mut self) -> Result<&mut Session> {
        if let Some(length) = self.objectives.staged_from.take() {
            self.objectives.active.truncate(length);
            self.session.pop()?;
        }
        Ok(&mut self.session)
    }

    /// Gives the session the objectives that have been waiting. Doing so twice changes nothing, which lets a
    /// Pareto enumeration or an interrupted search go on.
    pub(super) fn stage(&mut self) -> Result<()> {
        let objectives = &mut self.objectives;
        let first = objectives.active.len();
        if objectives.staged_from.is_some() || first == objectives.entries.len() {
            return Ok(());
        }
        let mentioned = objectives.mentioned_groups(self.session.assertions());
        let is_implicit = self.session.options().implicit_soft_objectives;
        self.session.push();
        objectives.staged_from = Some(first);
        for (index, entry) in objectives.entries.iter().enumerate().skip(first) {
            if !entry.group.is_some_and(|(_, group)| !is_implicit || mentioned.contains(&group)) {
                self.session.add_objective(entry.objective.clone())?;
                objectives.active.push(index);
            }
        }
        Ok(())
    }

    pub(super) fn add_objective(&mut self, parser: &mut Parser, command: Token) -> Result<Done> {
        let first = parser.peek()?;
        let mut terms: Vec<Term> = vec![parser.term()?];
        let is_plain = parser.raw(command).ends_with(b"imize");
        let mut label = if is_plain { parser.source_since(first)? } else { Vec::new() };
        while !is_plain && !matches!(parser.peek()?.kind, Kind::Keyword | Kind::Close) {
            terms.push(parser.term()?);
        }
        let sense = if parser.raw(command).starts_with(b"min") { Sense::Minimize } else { Sense::Maximize };
        let mut objective = Objective::new(sense, terms[0]);
        if !is_plain {
            objective.goal =
                if sense == Sense::Minimize { Goal::Largest(terms) } else { Goal::Smallest(terms) };
        }
        let sort = objective.validate(self.session.store()).map_err(|error| parser.locate(error, first))?;
        if let Some(id) = objective_attributes(parser, &mut objective)? {
            objective.name = Some(parser.declare_constant(id, sort)?);
            label.clear();
            write_symbol(&mut label, &parser.text(id));
        } else if !is_plain {
            label = parser.raw(command).to_vec();
            if let Some(number) = self.objectives.unnamed_extremes.checked_sub(1) {
                label.extend(format!("_{number}").bytes());
            }
            self.objectives.unnamed_extremes += 1;
        }
        self.add_labelled(label, objective).map(|()| Done::Quietly)
    }

    pub(super) fn add_labelled(&mut self, label: Vec<u8>, objective: Objective) -> Result<()> {
        self.edit()?;
        if self.objectives.active.len() == self.objectives.entries.len() {
            self.session.add_objective(objective.clone())?;
            self.objectives.active.push(self.objectives.entries.len());
        }
        self.objectives.entries.push(Entry { label, objective, group: None });
        Ok(())
    }

    pub(super) fn assert_soft(&mut self, parser: &mut Parser) -> Result<Done> {
        let formula = parser.formula()?;
        let (mut weight, mut id): (Option<Rational>, Option<Token>) = (None, None);
        while parser.has_more()? {
            let key = parser.expect(Kind::Keyword, "an attribute or `)`")?;
            match parser.raw(key) {
                b":weight" | b":dweight" if weight.is_some() => {
                    return Err(parser.error(ErrorKind::Parse, key, "a soft assertion has only one weight"));
                }
                b":weight" | b":dweight" => weight = Some(constant(parser)?),
                b":id" => id = Some(parser.symbol()?),
                _ => parser.skip_attribute(key)?,
            }
        }
        let group = self.group(parser, id)?;
        self.edit()?.assert_soft(formula, weight.unwrap_or(Rational::ONE), group)?;
        self.objectives.soft_formulas.push(formula);
        Ok(Done::Quietly)
    }

    /// The constant of a soft group, which is created if it is not in scope.
    fn group(&mut self, parser: &mut Parser, id: Option<Token>) -> Result<Term> {
        let is_z3 = self.dialect == Dialect::Z3;
        let name = match id {
            Some(token) => parser.name(token),
            None => parser.context.names.intern(if is_z3 { b"" } else { DEFAULT_GROUP }),
        };
        if let Some(&group) = self.objectives.groups.get(&name) {
            return Ok(group);
        }
        let real = self.session.store().real_sort();
        let group = match (parser.context.names.declared(name), id) {
            (Some(Binding::Constant(group) | Binding::Implicit(group)), _)
                if self.objectives.group_constants.contains(&group) =>
            {
                group
            }
            // Z3 keeps the names of groups apart from those of terms.
            _ if is_z3 => self.session.store().fresh_constant("soft", real),
            (Some(_), None) => self.session.store().fresh_constant("soft", real),
            (Some(_), Some(token)) => {
                let message = format!(
                    "{} is already declared; only with -dialect=z3 may a soft group share its name",
                    parser.show(token)
                );
                return Err(parser.error(ErrorKind::Parse, token, message));
            }
            (None, Some(token)) => parser.declare_constant(token, real)?,
            (None, None) => parser.declare_implicit(name, real)?,
        };
        let mut label: Vec<u8> = Vec::new();
        if id.is_some() || !is_z3 {
            write_symbol(&mut label, parser.context.names.text(name));
        }
        let objective = Objective::new(Sense::Minimize, group);
        self.objectives.entries.push(Entry { label, objective, group: Some((name, group)) });
        self.objectives.groups.insert(name, group);
        self.objectives.group_constants.insert(group);
        Ok(group)
    }

    pub(super) fn load_objective_model(&mut self, parser: &mut Parser) -> Result<Done> {
        let first = parser.peek()?;
        let index = constant(parser)?;
        parser.close()?;
        let count = self.objectives.active.len();
        let from_end = |index: i64| if index < 0 { index + count as i64 } else { index };
        match index
            .to_i64()
            .and_then(|index| usize::try_from(from_end(index)).ok())
            .filter(|&index| index < count)
        {
            Some(index) => self.session.load_objective_model(index).map(|()| Done::Quietly),
            None => {
                let error = Error::new(
                    ErrorKind::Argument,
                    format!("there is no objective {index}: the latest check had {count}"),
                );
                Err(parser.locate(error, first))
            }
        }
    }
}

/// Reads to the end of an objective command, and gives the `:id`.
fn objective_attributes(parser: &mut Parser, objective: &mut Objective) -> Result<Option<Token>> {
    let mut id: Option<Token> = None;
    let (mut lower, mut upper): (Option<Term>, Option<Term>) = (None, None);
    while parser.has_more()? {
        let key = parser.expect(Kind::Keyword, "an attribute or `)`")?;
        match parser.raw(key) {
            b":id" => id = Some(parser.symbol()?),
            b":signed" => objective.signed = signed_flag(parser)?,
            b":lower" | b":local-lb" => lower = Some(literal(parser)?),
            b":upper" | b":local-ub" => upper = Some(literal(parser)?),
            _ => parser.skip_attribute(key)?,
        }
    }
    for (bound, term) in [(&mut objective.lower, lower), (&mut objective.upper, upper)] {
        let Some(mut term) = term else { continue };
        if objective.signed && term.op() == Op::BvNumber {
            term = parser.context.store.apply(Op::IntFromSbv, &[term])?;
        }
        *bound = term.as_number().cloned();
    }
    Ok(id)
}
