//! Limits, interruption, and reports to whoever watches a search.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Extended, Status, team};
use crate::error::{Error, ErrorKind};
use crate::meter::{self, Account, Overrun};
use crate::num::Rational;
use crate::options::Options;
use crate::sat::Monitor;
use crate::term::Model;

/// Why a check gave no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The caller asked it to stop.
    Interrupted,
    /// The option `timeout` ran out.
    Timeout,
    /// The option `conflict_limit` ran out.
    ConflictLimit,
    /// Names what cannot be solved.
    Unsupported(String),
    /// A self-check failed.
    Internal(String),
    /// The option `memory_limit` ran out.
    MemoryLimit,
}

impl Stop {
    pub(crate) fn of(overrun: Overrun) -> Self {
        match overrun {
            Overrun::Time => Self::Timeout,
            Overrun::Memory => Self::MemoryLimit,
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted => out.write_str("interrupted"),
            Self::Timeout => out.write_str(Overrun::Time.message()),
            Self::MemoryLimit => out.write_str(Overrun::Memory.message()),
            Self::ConflictLimit => out.write_str("conflict limit reached"),
            Self::Unsupported(what) => write!(out, "unsupported: {what}"),
            Self::Internal(what) => write!(out, "internal error: {what}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Start,
    LinearStep,
    /// The search now looks for a value better than this pivot.
    BinaryStep(Rational),
    Improved,
    /// The bound opposite the best value has moved towards it.
    LowerRaised,
    End(Status),
}

/// One step in the search for one objective.
pub struct Progress {
    pub objective: usize,
    pub event: Event,
    pub best: Extended,
    pub lower: Extended,
    pub upper: Extended,
    pub(super) model: Option<Arc<Model>>,
}

impl Progress {
    /// The model of `best`.
    pub fn model(&self) -> Option<Arc<Model>> {
        self.model.clone()
    }
}

/// Watches a check, on the thread that runs it.
pub trait Observer {
    fn should_stop(&mut self) -> bool {
        false
    }

    fn progress(&mut self, _: &mut Progress) {}
}

impl Observer for () {}

/// When to interrupt a search without stopping the check.
pub(super) enum Recall {
    Never,
    /// Once both have passed.
    After {
        time: Instant,
        conflicts: u64,
    },
    /// When a helper sets the flag. A search that outgrows its share of memory sets it itself, which dismisses the
    /// helpers, and goes on alone.
    When {
        is_over: Arc<AtomicBool>,
        memory_share: Option<u64>,
    },
}

/// The monitor of one check. Once it has a reason to [stop](Self::stop), it keeps saying so.
pub struct Control<'a> {
    observer: &'a mut dyn Observer,
    interrupt: &'a AtomicBool,
    pub(super) started: Instant,
    deadline: Option<Instant>,
    /// The deadline waits for a first solution.
    is_patient: bool,
    conflicts_left: Option<u64>,
    pub stop: Option<Stop>,
    pub account: Account,
    pub(super) recall: Recall,
    pub team: team::Counters,
}

impl<'a> Control<'a> {
    pub fn new(options: &Options, interrupt: &'a AtomicBool, observer: &'a mut dyn Observer) -> Self {
        let started = Instant::now();
        let deadline = options.timeout.and_then(|timeout| started.checked_add(timeout));
        Self {
            observer,
            interrupt,
            started,
            deadline,
            is_patient: false,
            conflicts_left: options.conflict_limit,
            stop: None,
            account: Account::open(options.limits()),
            recall: Recall::Never,
            team: team::Counters::default(),
        }
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        let deadline = self.deadline.filter(|_| !self.is_patient)?;
        Some(deadline.saturating_duration_since(Instant::now()))
    }

    pub(super) fn bytes_held(&self) -> u64 {
        self.account.balance().try_into().unwrap_or(0)
    }

    /// Lets the work go on after that limit has stopped a search.
    pub fn lift_conflict_limit(&mut self) {
        self.conflicts_left = None;
        self.stop.take_if(|stop| *stop == Stop::ConflictLimit);
    }

    pub fn is_patient(&self) -> bool {
        self.is_patient
    }

    pub fn set_patient(&mut self, is_patient: bool) {
        if std::mem::replace(&mut self.is_patient, is_patient) != is_patient {
            let deadline = self.deadline.filter(|_| !is_patient);
            self.account.set_deadline(deadline.map(|deadline| deadline.max(Instant::now())));
        }
    }

    pub fn report(&mut self, progress: &mut Progress) {
        meter::shielded(|| self.observer.progress(progress));
    }

    /// Runs `body`, which a limit may also abort between its polls. What it was changing must then be dropped.
    pub fn abortable<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let result = meter::abortable(|| body(self));
        self.recall = Recall::Never;
        result.inspect_err(|&overrun| _ = self.stop.get_or_insert(Stop::of(overrun))).ok()
    }

    /// As [`Self::abortable`], for work that has no use for a partial result: a stop is its error.
    pub fn finish<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        match (self.abortable(body), &self.stop) {
            (Some(result), None) => result,
            (_, stop) => {
                self.interrupt.store(false, Ordering::Relaxed);
                Err(Error::new(ErrorKind::Limit, stop.as_ref().unwrap_or(&Stop::Interrupted).to_string()))
            }
        }
    }

    fn is_recalled(&mut self) -> bool {
        match &self.recall {
            Recall::Never => false,
            Recall::After { time, conflicts } => *conflicts == 0 && Instant::now() >= *time,
            Recall::When { is_over, memory_share: Some(share) } if self.bytes_held() > *share => {
                let has_ended = is_over.swap(true, Ordering::Relaxed);
                if !has_ended {
                    self.recall = Recall::Never;
                    self.team.dismissals += 1;
                }
                has_ended
            }
            Recall::When { is_over, .. } => is_over.load(Ordering::Relaxed),
        }
    }

    fn reason_to_stop(&mut self) -> Option<Stop> {
        if self.interrupt.load(Ordering::Relaxed) || meter::shielded(|| self.observer.should_stop()) {
            Some(Stop::Interrupted)
        } else if self.account.is_overdrawn() {
            Some(Stop::MemoryLimit)
        } else if self.conflicts_left == Some(0) {
            Some(Stop::ConflictLimit)
        } else {
            self.deadline
                .filter(|&deadline| !self.is_patient && Instant::now() >= deadline)
                .map(|_| Stop::Timeout)
        }
    }
}

impl Monitor for Control<'_> {
    fn should_stop(&mut self) -> bool {
        if self.stop.is_none() {
            self.stop = self.reason_to_stop();
        }
        self.stop.is_some() || self.is_recalled()
    }

    fn count_conflict(&mut self) {
        self.conflicts_left = self.conflicts_left.map(|left| left.saturating_sub(1));
        if let Recall::After { conflicts, .. } = &mut self.recall {
            *conflicts = conflicts.saturating_sub(1);
        }
    }
}
