//! Runs scripts under many settings, and reports the first fault in its smallest form.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use super::judge::Judge;
use super::referee::Rulings;
use super::{Generator, Referee, Script};
use crate::options::{Options, TABLE};

/// The paper's six: each schema with each strategy.
pub const CONFIGURATIONS: [(&str, &str); 6] = [
    ("inline", "lin"),
    ("inline", "bin"),
    ("inline", "ada"),
    ("offline", "lin"),
    ("offline", "bin"),
    ("offline", "ada"),
];

/// Every technique that can be turned off.
fn switches() -> impl Iterator<Item = &'static str> {
    let is_technique = |name: &str| !name.contains("print") && !name.ends_with("generation");
    TABLE
        .iter()
        .filter(move |entry| entry.default == "true" && is_technique(entry.name))
        .map(|entry| entry.name)
}

/// The seeds of a test that runs this many rounds by default.
pub fn rounds(count: u64) -> std::ops::Range<u64> {
    let read = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a whole number"));
    read("INFIMUM_SEED").map_or(0..count * read("INFIMUM_ROUNDS").unwrap_or(1), |seed| seed..seed + 1)
}

/// What every property test starts from.
pub fn base_options() -> Options {
    let mut options = Options { check_models: true, eager_threads: true, ..Options::default() };
    std::env::var("INFIMUM_THREADS").into_iter().for_each(|count| options.set("threads", &count).unwrap());
    options
}

/// Options by name. Of two values for one name, the later counts.
#[derive(Clone, Default)]
pub struct Settings(Vec<(&'static str, &'static str)>);

impl Settings {
    pub fn with(mut self, name: &'static str, value: &'static str) -> Self {
        self.0.push((name, value));
        self
    }

    pub fn configuration((schema, strategy): (&'static str, &'static str)) -> Self {
        Self::default().with("opt.schema", schema).with("opt.strategy", strategy)
    }

    pub fn plain() -> Self {
        let base =
            Self::configuration(("offline", "lin")).with("theory.la.engine", "simplex").with("threads", "1");
        switches().fold(base.with("opt.maxsmt_engine", "omt"), |all, switch| all.with(switch, "false"))
    }

    /// The defaults, and then each configuration with other options at random.
    pub fn variety(rng: &mut Rng) -> Vec<Self> {
        let varied = CONFIGURATIONS.map(|configuration| {
            let mut settings = Self::configuration(configuration);
            for (name, values) in [
                ("theory.la.engine", &["auto", "sparse", "simplex"][..]),
                ("unsat_core_generation", &["false", "false", "true"]),
                ("opt.bin.pivot_position", &["1/2", "1/10", "9/10"]),
                ("opt.bin.max_consecutive", &["1", "4"]),
                ("opt.maxsmt_engine", &["auto", "omt", "maxres"]),
                ("theory.eager_survey", &["false", "true", "true"]),
            ] {
                let chosen = rng.usize(..values.len());
                settings.0.extend((chosen > 0).then_some((name, values[chosen])));
            }
            settings.0.extend(switches().filter(|_| rng.u8(..5) == 0).map(|switch| (switch, "false")));
            settings
        });
        [Self::default()].into_iter().chain(varied).collect()
    }

    pub fn options(&self) -> Options {
        let mut options = base_options();
        self.0.iter().for_each(|(name, value)| options.set(name, value).unwrap());
        options
    }
}

/// Counts what a test's checks met, so that it can assert that it tested what it set out to.
#[derive(Default, Debug)]
pub struct Tally(BTreeMap<String, u64>);

impl Tally {
    pub fn note(&mut self, what: &str) {
        self.add(what, 1);
    }

    pub fn add(&mut self, what: &str, count: u64) {
        *self.0.entry(what.to_owned()).or_default() += count;
    }

    pub fn add_statistics(&mut self, statistics: &[(&str, String)]) {
        for (name, value) in statistics {
            value.parse().into_iter().for_each(|count| self.add(name, count));
        }
    }

    pub fn count(&self, what: &str) -> u64 {
        self.0.get(what).copied().unwrap_or(0)
    }

    #[track_caller]
    pub fn expect(&self, wanted: &[&str]) {
        println!("{self:?}");
        let is_one_round = std::env::var_os("INFIMUM_SEED").is_some();
        wanted.iter().for_each(|what| assert!(is_one_round || self.count(what) > 0, "never met: {what}"));
    }

    /// For scripts on the store of this one.
    pub fn trial<'a>(&'a mut self, seed: u64, script: &'a Script, referee: &'a dyn Referee) -> Trial<'a> {
        Trial { tally: self, seed, rulings: Rulings::new(&script.store, referee) }
    }

    #[track_caller]
    pub fn judge(&mut self, seed: u64, script: &Script, settings: &[Settings], referee: &dyn Referee) {
        self.trial(seed, script, referee).judge(script, settings);
    }

    fn attempt(&mut self, script: &Script, settings: &Settings, rulings: &Rulings<'_>) -> Result<(), String> {
        let run = || Judge::new(&script.store, settings.options(), rulings, self).run(script);
        catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|_| Err("a panic, shown above".to_owned()))
    }
}

/// One round of a test, whose scripts share the referee's answers.
pub struct Trial<'a> {
    pub tally: &'a mut Tally,
    seed: u64,
    rulings: Rulings<'a>,
}

impl Trial<'_> {
    /// Runs the script under each of the settings, and panics on a wrong answer.
    #[track_caller]
    pub fn judge(&mut self, script: &Script, settings: &[Settings]) {
        for settings in settings {
            if let Err(fault) = self.tally.attempt(script, settings, &self.rulings) {
                let (script, settings, fault) =
                    shrink(script.clone(), settings.clone(), fault, &self.rulings);
                let options: String = settings
                    .0
                    .iter()
                    .map(|(name, value)| format!("(set-option :{name} {value})\n"))
                    .collect();
                panic!("INFIMUM_SEED={}: {fault}\n{options}{script}", self.seed);
            }
        }
    }
}

/// Judges the scripts that `build` makes from each seed, under varied settings.
#[track_caller]
pub fn survey(count: u64, referee: &dyn Referee, build: impl Fn(u64) -> Generator) -> Tally {
    let mut tally = Tally::default();
    for seed in rounds(count) {
        let mut generator = build(seed);
        tally.judge(seed, &generator.script(), &Settings::variety(&mut generator.rng), referee);
    }
    tally
}

/// As [`survey`], for problems too small to wait for: structure is sought at once, except under the defaults.
#[track_caller]
pub fn eager_survey(count: u64, referee: &dyn Referee, build: impl Fn(u64) -> Generator) -> Tally {
    let mut tally = Tally::default();
    for seed in rounds(count) {
        let mut generator = build(seed);
        let eager = Settings::variety(&mut generator.rng).into_iter().step_by(2).chain([Settings::default()]);
        let mut settings: Vec<Settings> =
            eager.map(|settings| settings.with("theory.eager_survey", "true")).collect();
        settings[0] = Settings::default();
        tally.judge(seed, &generator.script(), &settings, referee);
    }
    tally
}

/// Leaves out steps and settings for as long as some fault remains.
fn shrink(
    mut script: Script,
    mut settings: Settings,
    mut fault: String,
    rulings: &Rulings<'_>,
) -> (Script, Settings, String) {
    let mut still_fails = |script: &Script, settings: &Settings| {
        Tally::default().attempt(script, settings, rulings).map_err(|found| fault = found).is_err()
    };
    for width in [64, 16, 4, 1, 1] {
        for start in (script.fixed..script.steps.len()).step_by(width).rev() {
            let mut shorter = script.clone();
            shorter.steps.drain(start..script.steps.len().min(start + width));
            if still_fails(&shorter, &settings) {
                script = shorter;
            }
        }
    }
    for position in (0..settings.0.len()).rev() {
        let mut fewer = settings.clone();
        fewer.0.remove(position);
        if still_fails(&script, &fewer) {
            settings = fewer;
        }
    }
    (script, settings, fault)
}
