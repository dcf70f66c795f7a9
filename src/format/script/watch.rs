//! What is shown while a check runs: the trace of `opt.verbose`, and on a terminal one live line.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::interrupt::Interrupts;
use super::objectives::Objectives;
use super::output::Output;
use super::settings::Dialect;
use crate::format::smtlib::print_term;
use crate::solver::{Event, Extended, Observer, Progress, Sense, Status};

/// A check that ends sooner shows no live line.
const QUIET_TIME: Duration = Duration::from_secs(1);
const REDRAW_TIME: Duration = Duration::from_millis(100);

/// Goes to the start of the line and erases it.
const ERASE_LINE: &str = "\r\x1b[K";

/// A line that wraps cannot be erased, so the terminal is told to cut it instead.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

pub(super) struct Watch<'a> {
    output: &'a mut Output,
    objectives: &'a Objectives,
    interrupts: &'a Interrupts,
    is_verbose: bool,
    /// For each objective, the steps of its search so far.
    steps: Vec<u64>,
    has_failed: bool,
    line: Option<LiveLine>,
}

struct LiveLine {
    started: Instant,
    next_draw: Duration,
    is_drawn: bool,
    /// The objective that was heard of last, its best value, and the bound on the other side.
    latest: Option<(usize, Extended, Extended)>,
}

/// Whether standard error can show a live line.
pub(super) fn has_terminal() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn rounded(value: &Extended) -> String {
    match value {
        Extended::MinusInfinity => "-oo".into(),
        Extended::PlusInfinity => "oo".into(),
        Extended::Finite { value, .. } => match value.to_f64() {
            plain if plain == 0.0 || (1e-3..1e12).contains(&plain.abs()) => {
                format!("{plain:.6}").trim_end_matches('0').trim_end_matches('.').into()
            }
            other => format!("{other:.5e}"),
        },
    }
}

/// The distance between the best value and the bound, relative to the larger of the two.
fn gap(best: &Extended, bound: &Extended) -> String {
    match best.finite().zip(bound.finite()) {
        Some((best, bound)) if best == bound => "0%".into(),
        Some((best, bound)) => {
            format!("{:.2}%", 100.0 * ((best - bound).abs() / best.abs().max(bound.abs())).to_f64())
        }
        None => "-".into(),
    }
}

impl LiveLine {
    fn text(&self, objective_count: usize, elapsed: Duration) -> String {
        let state = match &self.latest {
            None => "searching".into(),
            Some((index, best, bound)) => {
                let which = if objective_count > 1 {
                    format!("objective {}/{objective_count}  ", index + 1)
                } else {
                    String::new()
                };
                format!("{which}best {}  bound {}  gap {}", rounded(best), rounded(bound), gap(best, bound))
            }
        };
        format!("{state}  {:.1} s", elapsed.as_secs_f64())
    }

    fn draw_if_due(&mut self, objective_count: usize) {
        let elapsed = self.started.elapsed();
        if elapsed >= self.next_draw {
            (self.next_draw, self.is_drawn) = (elapsed + REDRAW_TIME, true);
            let line = format!("{ERASE_LINE}{WRAP_OFF}{}{WRAP_ON}", self.text(objective_count, elapsed));
            let _ = io::stderr().write_all(line.as_bytes());
        }
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        if self.is_drawn {
            let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
    }
}

impl<'a> Watch<'a> {
    pub(super) fn new(
        output: &'a mut Output,
        objectives: &'a Objectives,
        interrupts: &'a Interrupts,
        is_verbose: bool,
    ) -> Self {
        let is_live = output.has_terminal && !is_verbose;
        let line = is_live.then(|| LiveLine {
            started: Instant::now(),
            next_draw: QUIET_TIME,
            is_drawn: false,
            latest: None,
        });
        let steps = vec![0; objectives.active().len()];
        Self { output, objectives, interrupts, is_verbose, steps, has_failed: false, line }
    }

    fn trace(&mut self, progress: &Progress) {
        let entry = self.objectives.get(progress.objective);
        let show = |value: &Extended| Dialect::OptiMathSat.extended(value, entry);
        let range = format!("[ {}, {} ]", show(&progress.lower), show(&progress.upper));
        let (near, far) =
            if entry.objective.sense == Sense::Minimize { ("upper", "lower") } else { ("lower", "upper") };
        let step = &mut self.steps[progress.objective];
        *step += u64::from(matches!(progress.event, Event::LinearStep | Event::BinaryStep(_)));
        let events: Vec<String> = match &progress.event {
            Event::Start => {
                let terms: Vec<Vec<u8>> =
                    entry.objective.terms().iter().map(|&term| print_term(term)).collect();
                self.output.line([b"# obj(", &*entry.label, b") := ", &terms.join(&b' ')].concat());
                vec![format!("search start: {range}")]
            }
            Event::LinearStep => vec![format!("linear step: {step}")],
            Event::BinaryStep(pivot) => {
                vec![format!("binary step: {step}"), format!("pivot: {}", show(&pivot.clone().into()))]
            }
            Event::Improved => {
                vec![format!(" new: {}", show(&progress.best)), format!(" update {near}: {range}")]
            }
            Event::LowerRaised => vec![format!(" update {far}: {range}")],
            Event::End(status) => {
                let word = match status {
                    Status::Unknown => "unknown",
                    Status::Unsat => "unsat",
                    Status::Partial => "sat_partial",
                    Status::Approximate => "sat_approx",
                    Status::Optimal => "sat_optimal",
                };
                vec![format!("search end: {word}")]
            }
        };
        for event in events {
            self.output.line([b"# obj(", &*entry.label, b") - ", event.as_bytes()].concat());
        }
        self.has_failed = self.output.flush().is_err();
    }
}

impl Observer for Watch<'_> {
    fn should_stop(&mut self) -> bool {
        if let Some(line) = &mut self.line {
            line.draw_if_due(self.steps.len());
        }
        self.has_failed || self.interrupts.is_interrupted()
    }

    fn progress(&mut self, progress: &mut Progress) {
        if self.is_verbose {
            self.trace(progress);
        }
        if let Some(line) = &mut self.line {
            let is_minimized = self.objectives.get(progress.objective).objective.sense == Sense::Minimize;
            let bound = if is_minimized { &progress.lower } else { &progress.upper };
            line.latest = Some((progress.objective, progress.best.clone(), bound.clone()));
        }
    }
}
