//! Time and memory limits for code that polls no monitor: reading, arithmetic on big numbers, growing tables.
//!
//! A library may not replace its host's allocator, so the large structures report their own sizes as [`Charge`]s.
//! These go to the [`Account`] that is open on the thread, which belongs to one call on one solver.
//!
//! Inside [`abortable`], any [`step`] past a limit unwinds to it. No panic hook sees that. The caller must then
//! drop whatever the body was changing; the term store is safe, since no step is taken under its lock.

mod charge;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::marker::PhantomData;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

pub use charge::{Charge, Heap, HeapSize, adjust};

use crate::error::{Error, ErrorKind};

/// How long past its deadline a search may take to stop by itself, which keeps what it has learnt.
const GRACE: Duration = Duration::from_millis(250);

/// The effort between two looks at the clock. A unit is about one token, term or machine word.
const EFFORT_PER_LOOK: usize = 1 << 14;

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    /// In bytes.
    pub memory: Option<u64>,
}

/// The limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overrun {
    Time,
    Memory,
}

impl Overrun {
    pub fn message(self) -> &'static str {
        match self {
            Self::Time => "time limit reached",
            Self::Memory => "memory limit reached",
        }
    }
}

impl From<Overrun> for Error {
    fn from(overrun: Overrun) -> Self {
        Self::new(ErrorKind::Limit, overrun.message())
    }
}

#[derive(Clone, Copy)]
struct Terms {
    is_open: bool,
    may_abort: bool,
    cutoff: Option<Instant>,
    aborted: Option<Overrun>,
}

const NO_TERMS: Terms = Terms { is_open: false, may_abort: false, cutoff: None, aborted: None };

struct Ledger {
    /// In bytes. Meaningless, and free to wrap, while no account is open.
    held: Cell<i64>,
    ceiling: Cell<i64>,
    effort: Cell<usize>,
    terms: Cell<Terms>,
}

thread_local! {
    static LEDGER: Ledger = const {
        Ledger { held: Cell::new(0), ceiling: Cell::new(i64::MAX), effort: Cell::new(0), terms: Cell::new(NO_TERMS) }
    };
}

fn amend(change: impl FnOnce(&mut Terms)) {
    LEDGER.with(|ledger| {
        let mut terms = ledger.terms.get();
        change(&mut terms);
        ledger.terms.set(terms);
    });
}

/// Gets the thread's charges for as long as it lives. One opened inside another shares its balance.
pub struct Account {
    outer: (i64, i64, Terms),
    /// Whether the balance stays with the outer account.
    is_shared: bool,
    stays_on_its_thread: PhantomData<*const ()>,
}

impl Account {
    pub fn open(limits: Limits) -> Self {
        let account = Self::replace(Terms { is_open: true, ..NO_TERMS });
        account.start_from(0);
        account.renew(limits);
        account
    }

    fn replace(terms: Terms) -> Self {
        LEDGER.with(|ledger| {
            let outer = (ledger.held.get(), ledger.ceiling.replace(i64::MAX), ledger.terms.replace(terms));
            Self { outer, is_shared: outer.2.is_open && terms.is_open, stays_on_its_thread: PhantomData }
        })
    }

    /// Sets the limits, and counts the time from now.
    pub fn renew(&self, limits: Limits) {
        let ceiling = limits.memory.and_then(|bytes| i64::try_from(bytes).ok()).unwrap_or(i64::MAX);
        LEDGER.with(|ledger| {
            ledger.ceiling.set(ceiling);
            ledger.effort.set(0);
        });
        amend(|terms| terms.aborted = None);
        self.set_deadline(limits.time.and_then(|time| Instant::now().checked_add(time)));
    }

    pub fn set_deadline(&self, deadline: Option<Instant>) {
        amend(|terms| terms.cutoff = deadline.and_then(|deadline| deadline.checked_add(GRACE)));
    }

    /// Starts from the bytes that earlier calls have left. An outer account has counted those itself.
    pub fn start_from(&self, bytes: i64) {
        if !self.is_shared {
            LEDGER.with(|ledger| ledger.held.set(bytes));
        }
    }

    pub fn balance(&self) -> i64 {
        LEDGER.with(|ledger| ledger.held.get())
    }

    pub fn is_overdrawn(&self) -> bool {
        LEDGER.with(|ledger| ledger.held.get() > ledger.ceiling.get())
    }

    /// Why work was aborted since the limits were set.
    pub fn aborted(&self) -> Option<Overrun> {
        LEDGER.with(|ledger| ledger.terms.get().aborted)
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        let (held, ceiling, terms) = self.outer;
        self.start_from(held);
        LEDGER.with(|ledger| {
            ledger.ceiling.set(ceiling);
            ledger.terms.set(terms);
        });
    }
}

/// Runs the host's code. Nothing unwinds through it, and what it builds or solves is not charged to this call.
pub fn shielded<T>(body: impl FnOnce() -> T) -> T {
    let _blank = Account::replace(NO_TERMS);
    body()
}

/// Runs `body`, unless or until a step of it passes a limit of the open account.
pub fn abortable<T>(body: impl FnOnce() -> T) -> Result<T, Overrun> {
    let mut could_abort = false;
    // A host that is built to abort on panic is left with the polls.
    amend(|terms| could_abort = std::mem::replace(&mut terms.may_abort, cfg!(panic = "unwind")));
    let result = panic::catch_unwind(AssertUnwindSafe(|| {
        step(1);
        body()
    }));
    amend(|terms| terms.may_abort = could_abort);
    result.map_err(|payload| *payload.downcast().unwrap_or_else(|other| panic::resume_unwind(other)))
}

/// For code that can fail in the ordinary way.
pub fn check() -> Result<(), Overrun> {
    abortable(|| ())
}

/// Counts some work, at a point where it may be aborted.
#[inline]
pub fn step(effort: usize) {
    LEDGER.with(|ledger| {
        ledger.effort.set(ledger.effort.get().saturating_add(effort));
        if ledger.effort.get() > EFFORT_PER_LOOK || ledger.held.get() > ledger.ceiling.get() {
            abort_if_due(ledger);
        }
    });
}

#[cold]
#[inline(never)]
fn abort_if_due(ledger: &Ledger) {
    let terms = ledger.terms.get();
    ledger.effort.set(0);
    if !terms.may_abort || std::thread::panicking() {
        return;
    }
    let overrun = if ledger.held.get() > ledger.ceiling.get() {
        Overrun::Memory
    } else if terms.cutoff.is_some_and(|cutoff| Instant::now() >= cutoff) {
        Overrun::Time
    } else {
        return;
    };
    ledger.terms.set(Terms { aborted: Some(overrun), ..terms });
    panic::resume_unwind(Box::new(overrun));
}
