//! One member's side of the exchanges.

use std::sync::Arc;
use std::time::Duration;

use super::board::{Board, Notices, Standing};
use super::neighbourhood::Neighbourhoods;
use super::role::Role;
use crate::encode::Engine;
use crate::optimize::Search;
use crate::sat::Lit;

/// The best model's phases lead to better models, and slow a refutation. Outside a neighbourhood they are followed
/// only for this many conflicts after each new one.
const CONFLICTS_NEAR_A_MODEL: u64 = 1000;

/// For this long into a check the lead takes no lemmas and no cube. It then searches as it would alone, so a short
/// check that one thread would end by luck is not thrown off its course.
const OWN_COURSE_TIME: Duration = Duration::from_secs(1);

/// What an exchange has changed in the records.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum News {
    None,
    Bound,
    Model,
}

pub struct Seat {
    board: Arc<Board>,
    member: usize,
    role: Role,
    /// Empty if it has none. The search follows it, except during a neighbourhood.
    cube: Vec<Lit>,
    neighbourhoods: Neighbourhoods,
    /// The conflict counts at the latest exchange, and at the latest with a better model.
    last_exchange: u64,
    last_model: u64,
}

impl Seat {
    pub(super) fn take(board: &Arc<Board>, member: usize, engine: &mut Engine) -> Self {
        engine.sat.start_sharing(board.sharing);
        let conflicts = engine.sat.statistics.conflicts;
        Self {
            board: Arc::clone(board),
            member,
            role: Role::of(member),
            cube: Vec::new(),
            neighbourhoods: Neighbourhoods::new(member as u64),
            last_exchange: conflicts,
            last_model: conflicts,
        }
    }

    pub fn is_helper(&self) -> bool {
        self.role != Role::Lead
    }

    /// The cube to search from now on, and whether to split it.
    fn next_cube(&self, notices: &mut Notices, is_refuted: bool) -> (Vec<Lit>, bool) {
        if is_refuted {
            notices.cubes.close(self.member, &self.cube);
        }
        let cube =
            self.role.takes_cubes().then(|| notices.cubes.claim(self.member)).flatten().unwrap_or_default();
        // Only a search within the cube can tell what is open there.
        let is_within = cube == self.cube && !is_refuted && self.neighbourhoods.current().is_none();
        (cube.to_vec(), is_within && notices.cubes.wants_split(self.member))
    }

    fn split(&self, cube: &mut Vec<Lit>, engine: &Engine) {
        if let Some(var) = engine.sat.best_split(|var| self.board.sharing.is_common(var.lit(true))) {
            let lit = var.lit(!engine.sat.assignment().is_false(var.lit(true)));
            self.board.notices.lock().cubes.split(self.member, cube, lit);
            cube.push(lit);
        }
    }
}

impl Search<'_, '_> {
    /// At an [`Exchange`](crate::sat::Event::Exchange): trades results and lemmas, and sets the search its next part.
    /// `is_improving` says that the job goes on past a model, to better ones.
    pub(in crate::optimize) fn confer(&mut self, is_improving: bool) -> News {
        let mut seat = self.seat.take().expect("only a member of a team has exchanges");
        let conflicts = self.engine.sat.statistics.conflicts;
        let spent = conflicts - std::mem::replace(&mut seat.last_exchange, conflicts);
        let blamed = self.engine.sat.take_cube_failure();
        let refutation = blamed.as_deref().filter(|_| seat.neighbourhoods.current().is_none());
        refutation.into_iter().for_each(|refutation| self.engine.sat.rule_out(refutation));
        let own_lemmas = self.engine.sat.export();

        let mut notices = seat.board.notices.lock();
        let has_improved = self.post_results(&seat.board, &mut notices);
        let (standings, assignment) = (notices.news_for(self.records), notices.assignment.clone());
        notices.post_lemmas(seat.member, &own_lemmas);
        if !(seat.is_helper()
            || self.options.eager_threads
            || self.control.started.elapsed() > OWN_COURSE_TIME)
        {
            drop(notices);
            self.seat = Some(seat);
            return self.adopt(standings, assignment.as_deref());
        }
        let lemmas = notices.take_lemmas(seat.member);
        notices.cubes.age(spent);
        let (mut cube, should_split) = seat.next_cube(&mut notices, refutation.is_some());
        drop(notices);

        if should_split {
            seat.split(&mut cube, self.engine);
        }
        let news = self.adopt(standings, assignment.as_deref());
        self.control.team.shared_lemmas += self.engine.sat.import(&lemmas);
        self.control.team.refuted_cubes += u64::from(refutation.is_some());
        self.control.team.helper_conflicts += if seat.is_helper() { spent } else { 0 };

        let mut has_moved =
            blamed.is_some() || (cube != seat.cube && seat.neighbourhoods.current().is_none());
        seat.cube = cube;
        if has_improved || news == News::Model {
            seat.last_model = conflicts;
        }
        if is_improving {
            has_moved |= seat.role == Role::Improver
                && seat.neighbourhoods.update(self.engine, blamed.as_deref(), has_improved);
            let is_recent = conflicts - seat.last_model < CONFLICTS_NEAR_A_MODEL;
            self.engine.sat.follow_target(is_recent || seat.neighbourhoods.current().is_some());
        }
        if has_moved {
            self.engine.sat.confine(seat.neighbourhoods.current().unwrap_or(&seat.cube));
        }
        if self.options.eager_threads {
            std::thread::yield_now();
        }
        self.seat = Some(seat);
        news
    }

    /// Whether this member has the best model, and had not said so.
    fn post_results(&self, board: &Board, notices: &mut Notices) -> bool {
        let has_improved = notices.post_results(self.records);
        if has_improved {
            notices.assignment =
                Some(self.engine.sat.target().filter(|&lit| board.sharing.is_common(lit)).collect());
        }
        has_improved
    }

    fn adopt(&mut self, standings: Vec<(usize, Standing)>, assignment: Option<&[Lit]>) -> News {
        let mut news = News::None;
        for (objective, Standing { best, model, lower }) in standings {
            let record = &mut self.records[objective];
            news = news.max(News::Bound);
            if let Some(model) = model.filter(|_| record.would_improve(&best)) {
                record.improve(best, model, self.options, self.control);
                self.control.team.shared_models += 1;
                news = News::Model;
            }
            record.raise_lower(lower, self.options, self.control);
        }
        if let Some(assignment) = assignment.filter(|_| news == News::Model) {
            self.engine.sat.set_target(assignment);
        }
        news
    }

    /// A helper's last word.
    pub(super) fn leave_team(&mut self) {
        if let Some(Seat { board, neighbourhoods, .. }) = self.seat.take() {
            self.post_results(&board, &mut board.notices.lock());
            self.control.team.neighbourhoods += neighbourhoods.searched;
            self.control.team.neighbourhood_models += neighbourhoods.successes;
        }
    }

    /// The lead's, once the helpers are gone.
    pub(super) fn wind_up(&mut self, board: &Board) {
        let notices = board.notices.lock();
        self.control.team.add(notices.counters);
        self.adopt(notices.news_for(self.records), notices.assignment.as_deref());
    }
}
