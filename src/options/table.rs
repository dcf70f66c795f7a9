//! The table of options that have an effect. After editing it, run `scripts/generate`.
//!
//! An entry is its help text, then `"name" => field: Type = "default" in DOMAIN;`.

use std::time::Duration;

use super::domain::{
    COUNT_LIMIT, FLAG, FLAG_OR_MODE, FRACTION, MEMORY_LIMIT, NON_NEGATIVE, POSITIVE, POSITIVE_COUNT, SEED,
    TEXT, THREADS, TIME_LIMIT,
};
use super::{
    ArithmeticEngine, Binaries, Entry, LgdpEncoding, MaxSmtEngine, Numerals, ParetoMode, Priority,
    Reformulation, Schema, Strategy,
};
use crate::num::Rational;

macro_rules! options {
    ($($(#[doc = $help:literal])+ $name:literal => $field:ident: $type:ty = $default:literal in $domain:expr;)+) => {
        /// The settings of one solver, by name.
        ///
        /// ```
        /// let mut options = infimum::Options::default();
        /// options.set("opt.strategy", "bin")?;
        /// assert!(options.set("opt.strategy", "fastest").is_err());
        /// # Ok::<(), infimum::Error>(())
        /// ```
        #[derive(Clone, Debug)]
        pub struct Options {
            $($(#[doc = $help])+ pub(crate) $field: $type,)+
            /// Whether `priority` was chosen rather than left at its default.
            pub(crate) priority_stated: bool,
        }

        impl Default for Options {
            fn default() -> Self {
                Self {
                    $($field: ($domain.parse)($default).expect("a default lies in its domain"),)+
                    priority_stated: false,
                }
            }
        }

        pub(crate) const TABLE: &[Entry] = &[$(Entry {
            name: $name,
            values: $domain.values,
            default: $default,
            help: concat!($($help),+).trim_ascii_start(),
            set: |options, text| ($domain.parse)(text).map(|value| options.$field = value),
            get: |options| ($domain.show)(&options.$field),
        }),+];
    };
}

options! {
    /// `inline` optimizes within one search. `offline` calls the solver again for each new bound.
    "opt.schema" => schema: Schema = "inline" in Schema::DOMAIN;
    /// `lin` asks for anything better than the best model, `bin` cuts the interval between the bounds,
    /// and `ada` takes whichever has been paying off.
    "opt.strategy" => strategy: Strategy = "ada" in Strategy::DOMAIN;
    /// How several objectives combine: each on its own, in order of assertion, or as a Pareto front.
    "opt.priority" => priority: Priority = "box" in Priority::DOMAIN;
    /// Where a binary step cuts the interval between the bounds.
    "opt.bin.pivot_position" => pivot_position: Rational = "1/2" in FRACTION;
    /// After this many binary steps in a row have been refuted, a linear step follows.
    "opt.bin.max_consecutive" => max_consecutive_pivots: u32 = "1" in POSITIVE_COUNT;
    /// Accept the best model once the bounds are closer than this. 0 asks for the optimum.
    "opt.abort_interval" => abort_interval: Rational = "0" in NON_NEGATIVE;
    /// As `opt.abort_interval`, with a relative gap.
    "opt.abort_tolerance" => abort_tolerance: Rational = "0" in NON_NEGATIVE;
    /// Let `timeout` stop a search only after it has found a model.
    "opt.soft_timeout" => soft_timeout: bool = "false" in FLAG;
    /// How soft constraints are minimized: as arithmetic (`omt`) or by unsat cores (`maxres`).
    /// `auto` chooses from the problem. `ext` is unsupported.
    "opt.maxsmt_engine" => maxsmt_engine: MaxSmtEngine = "auto" in MaxSmtEngine::DOMAIN;
    /// The program minimizes each soft group that no term mentions. Off under the names `mathsat` and
    /// `optimathsat`.
    "opt.implicit_soft_objectives" => implicit_soft_objectives: bool = "true" in FLAG;
    /// Whether a check gives the next Pareto point, or reports the whole front.
    "opt.par.mode" => pareto_mode: ParetoMode = "incremental" in ParetoMode::DOMAIN;
    /// In callback mode, the program prints a model with each Pareto point.
    "opt.par.print_model" => pareto_print_model: bool = "true" in FLAG;
    /// The program prints each step of the search.
    "opt.verbose" => verbose: bool = "false" in FLAG;
    /// The program prints the objectives' values after each `check-sat`.
    "opt.print_objectives" => print_objectives: bool = "false" in FLAG;
    /// In the inline schema, strengthen a conflict with the cost bound to the least cost that it allows.
    "opt.tightening" => tightening: bool = "true" in FLAG;

    /// Time limit for each check, and for the reading that leads up to it.
    "timeout" => timeout: Option<Duration> = "0" in TIME_LIMIT;
    /// Limit on the memory that a solver takes for reading and solving.
    "memory_limit" => memory_limit: Option<u64> = "0" in MEMORY_LIMIT;
    /// Limit on the conflicts of each check. Unlike `timeout`, it stops at the same point in every run.
    "conflict_limit" => conflict_limit: Option<u64> = "0" in COUNT_LIMIT;
    /// A check that takes long searches on this many threads, its caller's included. One with a `conflict_limit`
    /// or with preferred decisions stays on one.
    "threads" => threads: usize = "1" in THREADS;
    /// Seed for random choices. On one thread, equal seeds give equal searches.
    "random_seed" => seed: u64 = "0" in SEED;

    /// Recorded only: models are always available.
    "model_generation" => model_generation: bool = "true" in FLAG;
    /// Track assertions, so that an unsat answer has a core.
    "unsat_core_generation" => unsat_cores: bool = "false" in FLAG_OR_MODE;
    /// Allow asking for interpolants. A check costs no more for it.
    "interpolation" => interpolation: bool = "false" in FLAG;
    /// Allow `msat_get_proof`. A check costs no more for it.
    "proof_generation" => proofs: bool = "false" in FLAG;
    /// Allow `msat_get_theory_lemmas`. A check costs no more for it.
    "dpll.store_tlemmas" => store_lemmas: bool = "false" in FLAG;
    /// Let `msat_get_function_type` take Bool parameters.
    "allow_bool_function_args" => bool_function_args: bool = "false" in FLAG;

    /// `shortest` reads a numeral of an LP or MPS file as the shortest decimal of the same double, so that
    /// 0.10000000000000001 is 0.1.
    "input.numerals" => numerals: Numerals = "exact" in Numerals::DOMAIN;
    /// Whether the binary variables of an LP, MPS, OPB or WCNF file are solved as formulas or as integers.
    /// `auto` tries both by turns.
    "input.binaries" => binaries: Binaries = "auto" in Binaries::DOMAIN;
    /// `-export=lp` makes a disjunction of each atom (`1`) or of each clause (`2`).
    "lgdp.encoding" => lgdp_encoding: LgdpEncoding = "1" in LgdpEncoding::DOMAIN;
    /// `-export=lp` writes a disjunction with big-M rows, or as its convex hull.
    "lgdp.reformulation" => lgdp_reformulation: Reformulation = "bigm" in Reformulation::DOMAIN;
    /// Where `-export=lp` needs a bound and proves none, it assumes one this far beyond 0 and the other bound.
    "lgdp.bound" => lgdp_bound: Rational = "1000000" in POSITIVE;
    /// The margin by which `-export=lp` makes a strict inequality over reals hold.
    "lgdp.epsilon" => lgdp_epsilon: Rational = "0.000001" in POSITIVE;

    /// Start of the names that printed scripts give to shared subterms.
    "printer.defines_prefix" => defines_prefix: String = ".def_" in TEXT;

    /// Now and then, search briefly from a blank start.
    "dpll.scouts" => scouts: bool = "true" in FLAG;

    /// `auto` uses a graph while all atoms are difference constraints, and simplex otherwise.
    /// `sparse` does the same, but never with the dense matrix.
    "theory.la.engine" => arithmetic_engine: ArithmeticEngine = "auto" in ArithmeticEngine::DOMAIN;
    /// Minimize without the true literals that no clause requires.
    "theory.la.pure_literal_filtering" => pure_literal_filtering: bool = "true" in FLAG;
    /// Let the arithmetic engine assign the atoms that it implies.
    "theory.la.propagation" => theory_propagation: bool = "true" in FLAG;
    /// Decide an atom as the arithmetic engine's current values have it.
    "theory.la.phases" => theory_phases: bool = "true" in FLAG;
    /// Bound the cost by the convex hulls of the disjunctions.
    "theory.la.hull" => hull_relaxation: bool = "true" in FLAG;
    /// Derive cutting planes in integer problems.
    "theory.la.cuts" => integer_cuts: bool = "true" in FLAG;
    /// Solve the equations among integers before branching.
    "theory.la.equations" => integer_equations: bool = "true" in FLAG;
    /// Look for an integer solution by rounding the centre of a cube that fits the constraints.
    "theory.la.cubes" => integer_cubes: bool = "true" in FLAG;
    /// Solve the integer bounds of each assignment apart from the Boolean search.
    "theory.la.conjunctions" => integer_conjunctions: bool = "true" in FLAG;
    /// Let floating point steer integer branch and bound; exact arithmetic confirms each step.
    "theory.la.float_guidance" => integer_guidance: bool = "true" in FLAG;
    /// Look for scheduling structure and for disjunctions at once. Otherwise that waits for a few conflicts,
    /// so that easy checks do not pay for it.
    "theory.eager_survey" => eager_survey: bool = "false" in FLAG;
    /// Count the sizes of boxes that are pairwise apart along an axis.
    "theory.schedule.apart" => apart_literals: bool = "true" in FLAG;
    /// Check that tasks which never overlap fit into their time windows.
    "theory.schedule.overload" => overload_check: bool = "true" in FLAG;
    /// Along with that check, order a task after or before a set that leaves it no room.
    "theory.schedule.edge_finding" => edge_finding: bool = "true" in FLAG;
    /// Bound the cost by the shortest path through tasks that are pairwise ordered.
    "theory.schedule.path_bound" => path_bound: bool = "true" in FLAG;
    /// Let congruence closure assign the equalities that it implies.
    "theory.euf.propagation" => euf_propagation: bool = "true" in FLAG;
    /// Turn the steps that congruence closure often takes into clauses.
    "theory.euf.dyn_ack" => dynamic_ackermann: bool = "true" in FLAG;
    /// Break the symmetry among interchangeable constants in a plain check.
    "preprocessor.symmetry" => symmetry_breaking: bool = "true" in FLAG;
    /// Merge overlapping forbidden intervals on one difference.
    "preprocessor.merge_intervals" => merge_intervals: bool = "true" in FLAG;
    /// Eliminate the constants that asserted equalities define.
    "preprocessor.substitution" => substitution: bool = "true" in FLAG;
    /// Along with that, replace a constant that has only two possible values by a Boolean.
    "preprocessor.switches" => switches: bool = "true" in FLAG;
    /// Where most cases of a disjunction share a conjunct, state it once for all of them.
    "preprocessor.frames" => frames: bool = "true" in FLAG;
    /// Bound an `ite` that is a minimum or a maximum by both of its branches.
    "preprocessor.extrema" => extrema: bool = "true" in FLAG;
    /// Move comparisons inside `ite` terms.
    "preprocessor.lift_ite" => lift_ite: bool = "true" in FLAG;

    /// Evaluate the assertions in each model, and answer `unknown` if one is false.
    "debug.check_models" => check_models: bool = "false" in FLAG;
    /// Start all `threads` for every search, however short, and have them meet at every conflict.
    "debug.eager_threads" => eager_threads: bool = "false" in FLAG;
    /// Off, a request for a certificate makes its searches but logs and proves nothing, which measures the log.
    "debug.certificate_log" => certificate_log: bool = "true" in FLAG;
    /// Have a C env write its calls as a script that the program replays. Every mode writes SMT-LIB.
    "debug.api_call_trace" => trace: bool = "false" in FLAG_OR_MODE;
    /// The file for that script. While another env writes to it, `.1`, `.2` and so on is appended.
    "debug.api_call_trace_filename" => trace_path: String = "infimum-trace.smt2" in TEXT;
}
