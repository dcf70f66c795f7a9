//! Chooses the disjunct to decide by pseudo-costs: how far deciding each has raised the bound so far.

use crate::sat::Lit;

/// Shares this near to 0 or 1 count as whole.
const WHOLE: f64 = 1e-5;

/// The decision under way.
#[derive(Clone)]
struct Trial {
    column: usize,
    value: bool,
    /// How far it moves the share, and the bound before it.
    distance: f64,
    bound: f64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, sample: f64) {
        (self.sum, self.count) = (self.sum + sample, self.count + 1.0);
    }
}

#[derive(Clone, Default)]
pub struct Branching {
    /// By column and value: the rise of the bound for each unit by which the share had to move.
    rises: Vec<[Mean; 2]>,
    overall: [Mean; 2],
    trial: Option<Trial>,
}

impl Branching {
    pub fn new(columns: usize) -> Self {
        Self { rises: vec![Default::default(); columns], ..Self::default() }
    }

    /// Among open disjuncts, each with its column and its share.
    pub fn choose(&mut self, open: impl Iterator<Item = (Lit, usize, f64)>, bound: f64) -> Option<Lit> {
        let distance = |share: f64, value: bool| if value { 1.0 - share } else { share };
        let estimates = |column: usize, share: f64| {
            [false, true].map(|value| {
                let (own, overall) =
                    (self.rises[column][usize::from(value)], self.overall[usize::from(value)]);
                let rise = if own.count > 0.0 {
                    own.sum / own.count
                } else {
                    (overall.sum + 1.0) / (overall.count + 1.0)
                };
                (rise * distance(share, value)).max(f64::EPSILON)
            })
        };
        let score = |&(_, column, share): &(Lit, usize, f64)| {
            if share > 1.0 - WHOLE { 0.0 } else { estimates(column, share).iter().product() }
        };
        let (lit, column, share) =
            open.filter(|open| open.2 > WHOLE).max_by(|a, b| score(a).total_cmp(&score(b)))?;
        let [down, up] = estimates(column, share);
        let value = share > 1.0 - WHOLE || up <= down;
        let trial = Trial { column, value, distance: distance(share, value), bound };
        self.trial = (trial.distance > WHOLE).then_some(trial);
        Some(lit ^ !value)
    }

    /// The latest decision has led to this bound.
    pub fn observe(&mut self, new_bound: f64) {
        if let Some(Trial { column, value, distance, bound }) = self.trial.take() {
            let rise = (new_bound - bound).max(0.0) / distance;
            self.rises[column][usize::from(value)].add(rise);
            self.overall[usize::from(value)].add(rise);
        }
    }

    /// The search has taken the latest decision back.
    pub fn abandon(&mut self) {
        self.trial = None;
    }
}
