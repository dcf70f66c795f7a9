//! Functions defined by `define-fun` with parameters, which are expanded where they are applied.
//!
//! The body is a term over variables made just before it was read, so an older subterm cannot mention them.
//! Those that do are listed once, bottom-up; an application rebuilds just that list, and is remembered.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::error::{Error, ErrorKind, Result};
use crate::format::limits::{MAX_DEFINITION_TERMS, past_limit};
use crate::term::{Phase, Sort, Step, Store, Term, walk};

/// An argument in the body: a term without parameters, or a position among the arguments and earlier steps.
#[derive(Clone, Copy)]
enum Source {
    Fixed(Term),
    Slot(u32),
}

pub(super) struct Definition {
    name: String,
    params: Vec<Sort>,
    /// The subterms that depend on a parameter. Their arguments follow one another in `sources`.
    steps: Vec<Term>,
    sources: Vec<Source>,
    result: Source,
    expanded: FxHashMap<Box<[Term]>, Term>,
}

impl Definition {
    pub(super) fn new(name: String, params: &[Term], body: Term) -> Result<Self> {
        let mut slots: FxHashMap<Term, u32> = params.iter().copied().zip(0..).collect();
        let source = |slots: &FxHashMap<Term, u32>, term: Term| {
            slots.get(&term).map_or(Source::Fixed(term), |&slot| Source::Slot(slot))
        };
        let (mut steps, mut sources) = (Vec::new(), Vec::new());
        walk(&[body], |term, phase| {
            if term < params[0] {
                return Step::Skip;
            }
            if phase == Phase::After && term.args().iter().any(|arg| slots.contains_key(arg)) {
                sources.extend(term.args().iter().map(|&arg| source(&slots, arg)));
                slots.insert(term, slots.len() as u32);
                steps.push(term);
            }
            if steps.len() > MAX_DEFINITION_TERMS { Step::Stop } else { Step::Continue }
        });
        if steps.len() > MAX_DEFINITION_TERMS {
            return Err(past_limit("the body of a function", MAX_DEFINITION_TERMS, "distinct subterms"));
        }
        let params = params.iter().map(|param| param.sort()).collect();
        Ok(Self {
            name,
            params,
            steps,
            sources,
            result: source(&slots, body),
            expanded: FxHashMap::default(),
        })
    }

    fn check(&self, args: &[Term]) -> Result<()> {
        let (name, expected) = (&self.name, self.params.len());
        let message = if args.len() != expected {
            format!(
                "{name} takes {expected} argument{}, not {}",
                if expected == 1 { "" } else { "s" },
                args.len()
            )
        } else if let Some((param, arg)) =
            self.params.iter().zip(args).find(|(param, arg)| !param.accepts(arg.sort()))
        {
            format!(
                "{name} expects {}, but its argument has sort {}",
                param.describe(),
                arg.sort().describe()
            )
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Sort, message))
    }

    pub(super) fn expand(&mut self, store: &Store, args: &[Term]) -> Result<Term> {
        if let Some(&term) = self.expanded.get(args) {
            return Ok(term);
        }
        self.check(args)?;
        let value = |slots: &[Term], source: Source| match source {
            Source::Fixed(term) => term,
            Source::Slot(slot) => slots[slot as usize],
        };
        let mut slots: Vec<Term> = args.to_vec();
        let mut sources = self.sources.iter();
        for &step in &self.steps {
            let operands = sources.by_ref().take(step.args().len()).map(|&source| value(&slots, source));
            let term = store.rebuild(step, &operands.collect::<SmallVec<[Term; 4]>>())?;
            slots.push(term);
        }
        let term = value(&slots, self.result);
        self.expanded.insert(args.into(), term);
        Ok(term)
    }
}
