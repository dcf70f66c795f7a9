//! When to restart. Two modes take turns, each for longer every time: a focused one that restarts
//! whenever recent clauses are worse than usual, and a stable one that follows Luby's sequence.

const FIRST_MODE_LENGTH: u64 = 1000;
const RECENT_WINDOW: f64 = 33.0;
const OVERALL_WINDOW: f64 = 10_000.0;

const GLUE_MARGIN: f64 = 1.1;
const LUBY_UNIT: u64 = 512;

/// A restart makes the theories redo their work, so runs are longer than in a plain SAT solver.
const SHORTEST_RUN: u64 = 50;

#[derive(Clone)]
pub struct RestartSchedule {
    stable: bool,
    mode_length: u64,
    left_in_mode: u64,
    conflicts: u64,
    since_restart: u64,
    recent_glue: f64,
    overall_glue: f64,
    /// Knuth's reluctant doubling; the second part is the current term of Luby's sequence.
    luby: (u64, u64),
}

impl Default for RestartSchedule {
    fn default() -> Self {
        Self {
            stable: false,
            mode_length: FIRST_MODE_LENGTH,
            left_in_mode: FIRST_MODE_LENGTH,
            conflicts: 0,
            since_restart: 0,
            recent_glue: 0.0,
            overall_glue: 0.0,
            luby: (1, 1),
        }
    }
}

impl RestartSchedule {
    pub fn count_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.since_restart += 1;
        let seen = self.conflicts as f64;
        self.recent_glue += (f64::from(glue) - self.recent_glue) / seen.min(RECENT_WINDOW);
        self.overall_glue += (f64::from(glue) - self.overall_glue) / seen.min(OVERALL_WINDOW);
        self.left_in_mode -= 1;
        if self.left_in_mode == 0 {
            if self.stable {
                self.mode_length *= 2;
            }
            self.change_mode();
            self.left_in_mode = self.mode_length;
        }
    }

    pub fn change_mode(&mut self) {
        self.stable = !self.stable;
    }

    pub fn is_due(&self) -> bool {
        if self.stable {
            self.since_restart >= self.luby.1 * LUBY_UNIT
        } else {
            self.since_restart >= SHORTEST_RUN && self.recent_glue > GLUE_MARGIN * self.overall_glue
        }
    }

    pub fn count_restart(&mut self) {
        self.since_restart = 0;
        if self.stable {
            let (u, v) = self.luby;
            self.luby = if u & u.wrapping_neg() == v { (u + 1, 1) } else { (u, 2 * v) };
        }
    }
}
