//! One search on several threads.
//!
//! A search that has gone on for a while alone is handed to a *team*. Each helper copies the engine and the records
//! as they stand, takes a [role], and runs the same job as the calling thread, the *lead*. They meet at the
//! [board] every few conflicts. The first to finish the job ends it for all, and the helpers are joined.
//!
//! Every member's search is complete by itself: [cubes] and [neighbourhoods](neighbourhood) only steer it. So
//! a helper may be lost at any time, and an answer is always one member's own refutation or model.

mod board;
mod counters;
mod cubes;
mod neighbourhood;
mod role;
mod seat;
#[cfg(test)]
mod tests;
mod threads;

use std::sync::atomic::Ordering;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::RwLock;

use board::Board;
pub use counters::Counters;
use role::Role;
pub(super) use seat::{News, Seat};

use super::control::Recall;
use super::{Control, Interrupted, Record, Search};
use crate::encode::Engine;
use crate::options::Options;
use crate::sat::Lit;
use crate::unwind::Manner;

/// A check runs alone for the first time, and each of its searches for the second. Each byte that a helper would
/// have to copy adds to both, several times what the copying takes.
const SOLO_TIME_OF_CHECK: Duration = Duration::from_millis(300);
const SOLO_TIME_OF_SEARCH: Duration = Duration::from_millis(20);
const SOLO_NANOSECONDS_PER_BYTE: u64 = 8;

/// `None` if the engine's assumptions have failed.
pub(super) type Ending<T> = Result<Option<T>, Interrupted>;

/// What a helper brings back if it has finished: the job's result, or the assumptions that failed.
type Report<T> = Option<Result<T, Vec<Lit>>>;

/// What the helpers work from.
struct Brief<'a> {
    original: RwLock<(&'a mut Engine, &'a mut [Record])>,
    eligible: &'a [usize],
    options: Options,
    board: Arc<Board>,
}

impl Brief<'_> {
    /// The whole life of a helper. It drops `copying` once it has no more need of the original.
    fn help<T>(
        &self,
        member: usize,
        copying: mpsc::Sender<()>,
        job: &impl Fn(&mut Search<'_, '_>) -> Ending<T>,
    ) -> Report<T> {
        let (options, mut unwatched) = (Role::of(member).options(member, &self.options), ());
        let mut control = Control::new(&options, &self.board.is_over, &mut unwatched);
        let report = control.abortable(|control| {
            let (mut engine, mut records) = {
                let original = self.original.read();
                (Box::new(original.0.clone()), original.1.to_vec())
            };
            drop(copying);
            engine.sat.diverge(member as u32);
            engine.sat.allow_scouts(options.scouts);
            let seat = Some(Seat::take(&self.board, member, &mut engine));
            let eligible = self.eligible.to_vec();
            let mut search = Search {
                engine: &mut engine,
                records: &mut records,
                eligible,
                options: &options,
                control,
                seat,
            };
            let ending = job(&mut search);
            search.leave_team();
            let report = ending.ok()?.ok_or_else(|| engine.sat.failed_assumptions().to_vec());
            self.board.is_over.store(true, Ordering::Relaxed);
            Some(report)
        });
        self.board.vacate(member, control.team);
        report.flatten()
    }
}

impl Search<'_, '_> {
    /// Runs a job, with helpers if it takes long and the options allow them. The job must be able to go on from
    /// wherever it was interrupted, and must [confer](Self::confer) at each exchange.
    pub(super) fn together<T: Send>(
        &mut self,
        job: impl Fn(&mut Search<'_, '_>) -> Ending<T> + Sync,
    ) -> Ending<T> {
        // A conflict limit promises the same result in every run, and preferences promise an order of decisions.
        if self.options.threads == 1
            || self.options.conflict_limit.is_some()
            || self.engine.sat.has_preferences()
        {
            return job(self);
        }
        if !self.options.eager_threads {
            let copying =
                Duration::from_nanos(self.control.bytes_held().saturating_mul(SOLO_NANOSECONDS_PER_BYTE));
            let time = (self.control.started + SOLO_TIME_OF_CHECK).max(Instant::now() + SOLO_TIME_OF_SEARCH)
                + copying;
            // What the survey defines is common only if it comes before the copies.
            self.control.recall =
                Recall::After { time, conflicts: self.engine.sat.conflicts_until_past_alarm() };
            let ending = job(self);
            self.control.recall = Recall::Never;
            if ending.is_ok() || self.control.stop.is_some() {
                return ending;
            }
        }
        match self.afford_helpers() {
            (0, _) => job(self),
            (helpers, memory_limit) => self.lead(helpers, memory_limit, &job),
        }
    }

    /// How many helpers there may be, and the memory for each. Every member must have room to double.
    fn afford_helpers(&self) -> (usize, Option<u64>) {
        let members = match self.options.threads {
            0 => thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        let Some(limit) = self.options.memory_limit else { return (members - 1, None) };
        let bytes = self.control.bytes_held();
        let members = (limit / (2 * bytes + 1)).clamp(1, members as u64);
        (members as usize - 1, Some(limit / members))
    }

    fn lead<T: Send>(
        &mut self,
        helpers: usize,
        memory_limit: Option<u64>,
        job: &(impl Fn(&mut Search<'_, '_>) -> Ending<T> + Sync),
    ) -> Ending<T> {
        let Self { engine, records, eligible, options, control, .. } = self;
        let board = Arc::new(Board::new(helpers + 1, engine, records, options));
        let brief = Brief {
            original: RwLock::new((engine, records)),
            eligible,
            options: Options { memory_limit, timeout: control.time_left(), ..options.clone() },
            board: Arc::clone(&board),
        };
        control.team.teams += 1;
        let manner = Manner::of_this_thread();
        let (own, reports) = thread::scope(|scope| {
            let (copying, copied) = mpsc::channel();
            let start = |member: usize| {
                let (brief, copying) = (&brief, copying.clone());
                threads::spawn(scope, move || {
                    let report = manner.catch(|| brief.help(member, copying, job));
                    report.inspect_err(|_| brief.board.is_over.store(true, Ordering::Relaxed))
                })
            };
            let handles: Vec<_> = (1..=helpers).map_while(start).collect();
            drop(copying);
            let _ = copied.recv();
            let own = manner.catch(|| {
                let (engine, records) = &mut *brief.original.write();
                control.recall =
                    Recall::When { is_over: Arc::clone(&board.is_over), memory_share: memory_limit };
                let seat = Some(Seat::take(&board, 0, engine));
                job(&mut Search {
                    engine,
                    records,
                    eligible: brief.eligible.to_vec(),
                    options,
                    control,
                    seat,
                })
            });
            board.is_over.store(true, Ordering::Relaxed);
            let join =
                |handle: thread::ScopedJoinHandle<'_, _>| handle.join().expect("a helper catches its panics");
            (own, handles.into_iter().map(join).collect::<Vec<_>>())
        });
        drop(brief);
        self.control.recall = Recall::Never;
        self.engine.sat.stop_sharing();
        let reports: Vec<Report<T>> =
            reports.into_iter().map(|report| report.unwrap_or_else(|panic| panic.resume())).collect();
        // The best models outlive an abort at a limit.
        if own.is_ok() || self.control.account.aborted().is_some() {
            self.wind_up(&board);
        }
        let own = own.unwrap_or_else(|panic| panic.resume());
        match (own, reports.into_iter().flatten().next()) {
            (Err(Interrupted), Some(report)) => {
                self.control.team.won_by_helpers += 1;
                Ok(report.map_err(|failed| self.engine.sat.accept_failure(failed)).ok())
            }
            (own, _) => own,
        }
    }
}
