//! What the teams of one check have done.

#[derive(Clone, Copy, Default)]
pub struct Counters {
    pub(super) teams: u64,
    pub(super) won_by_helpers: u64,
    pub(in crate::optimize) dismissals: u64,
    pub(super) helper_conflicts: u64,
    pub(super) shared_models: u64,
    pub(super) shared_lemmas: u64,
    pub(super) refuted_cubes: u64,
    pub(super) neighbourhoods: u64,
    pub(super) neighbourhood_models: u64,
}

impl Counters {
    fn fields(&mut self) -> [(&'static str, &mut u64); 9] {
        [
            ("teams", &mut self.teams),
            ("won_by_helpers", &mut self.won_by_helpers),
            ("dismissals", &mut self.dismissals),
            ("helper_conflicts", &mut self.helper_conflicts),
            ("shared_models", &mut self.shared_models),
            ("shared_lemmas", &mut self.shared_lemmas),
            ("refuted_cubes", &mut self.refuted_cubes),
            ("neighbourhoods", &mut self.neighbourhoods),
            ("neighbourhood_models", &mut self.neighbourhood_models),
        ]
    }

    /// None unless there has been a team.
    pub fn named(mut self) -> impl Iterator<Item = (&'static str, u64)> {
        let has_teams = self.teams > 0;
        self.fields().map(|(name, count)| (name, *count)).into_iter().filter(move |_| has_teams)
    }

    pub(super) fn add(&mut self, mut others: Self) {
        self.fields().into_iter().zip(others.fields()).for_each(|(own, other)| *own.1 += *other.1);
    }
}
