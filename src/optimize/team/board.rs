//! What the members of a team tell each other.
//!
//! A lemma may rest on its author's best value: it then holds only in better models. So a member posts its models
//! with its lemmas, and takes the others' models with theirs, under one lock.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use parking_lot::Mutex;

use super::counters::Counters;
use super::cubes::Cubes;
use crate::encode::Engine;
use crate::optimize::{Extended, Record};
use crate::options::Options;
use crate::sat::{Lemmas, Lit, Sharing};
use crate::term::Model;

const CONFLICTS_PER_EXCHANGE: u64 = 64;

/// Of the lemmas that two members share. Each member reads all the others', so the limit falls as a team grows.
const LARGEST_GLUE: u32 = 10;
const SMALLEST_GLUE_LIMIT: u32 = 3;

/// A member that is busy elsewhere misses what does not fit.
const INBOX_BYTES: usize = 1 << 20;

/// The best that any member knows of one objective.
#[derive(Clone)]
pub struct Standing {
    pub best: Extended,
    pub model: Option<Arc<Model>>,
    pub lower: Extended,
}

pub struct Notices {
    pub standings: Vec<Standing>,
    /// The common literals behind the latest better model.
    pub assignment: Option<Arc<[Lit]>>,
    /// For each member. `None` while it is absent.
    pub inboxes: Vec<Option<Lemmas>>,
    pub cubes: Cubes,
    /// Of the helpers that have left.
    pub counters: Counters,
}

pub struct Board {
    pub notices: Mutex<Notices>,
    /// Stops the helpers, and recalls the lead.
    pub is_over: Arc<AtomicBool>,
    pub sharing: Sharing,
}

impl Board {
    pub fn new(members: usize, engine: &Engine, records: &[Record], options: &Options) -> Self {
        let standing = |record: &Record| Standing {
            best: record.best.clone(),
            model: record.model.clone(),
            lower: record.lower.clone(),
        };
        let notices = Notices {
            standings: records.iter().map(standing).collect(),
            assignment: None,
            inboxes: vec![Some(Lemmas::default()); members],
            cubes: Cubes::new(members),
            counters: Counters::default(),
        };
        let sharing = Sharing {
            common: engine.sat.var_count(),
            largest_glue: LARGEST_GLUE.saturating_sub(2 * (members.ilog2() - 1)).max(SMALLEST_GLUE_LIMIT),
            period: if options.eager_threads { 1 } else { CONFLICTS_PER_EXCHANGE },
        };
        Self { notices: Mutex::new(notices), is_over: Arc::default(), sharing }
    }

    /// A helper leaves, however its search has ended.
    pub fn vacate(&self, member: usize, counters: Counters) {
        let mut notices = self.notices.lock();
        notices.inboxes[member] = None;
        notices.cubes.give_back(member);
        notices.counters.add(counters);
    }
}

impl Notices {
    /// Whether any model was news.
    pub fn post_results(&mut self, records: &[Record]) -> bool {
        let mut has_improved = false;
        for (standing, record) in self.standings.iter_mut().zip(records) {
            if record.best < standing.best {
                (standing.best, standing.model) = (record.best.clone(), record.model.clone());
                has_improved = true;
            }
            if record.lower > standing.lower {
                standing.lower = record.lower.clone();
            }
        }
        has_improved
    }

    /// The standings that are ahead of these records. A closed record must get none: once the lead has settled for an
    /// approximate value, its lemmas may exclude better ones, and so mislead a helper about that objective.
    pub fn news_for(&self, records: &[Record]) -> Vec<(usize, Standing)> {
        let is_news = |&(index, standing): &(usize, &Standing)| {
            let record = &records[index];
            record.is_open() && (standing.best < record.best || standing.lower > record.lower)
        };
        self.standings
            .iter()
            .enumerate()
            .filter(is_news)
            .map(|(index, standing)| (index, standing.clone()))
            .collect()
    }

    pub fn post_lemmas(&mut self, author: usize, lemmas: &Lemmas) {
        let others = self.inboxes.iter_mut().enumerate().filter(|&(member, _)| member != author);
        let with_room =
            others.filter_map(|(_, inbox)| inbox.as_mut()).filter(|inbox| inbox.bytes() < INBOX_BYTES);
        with_room.for_each(|inbox| inbox.append(lemmas));
    }

    pub fn take_lemmas(&mut self, member: usize) -> Lemmas {
        self.inboxes[member].as_mut().map(std::mem::take).unwrap_or_default()
    }
}
