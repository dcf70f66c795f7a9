//! MathSAT's and OptiMathSAT's options that have no effect here.
//!
//! Clients treat a refused option as fatal, yet test that a misspelt one is refused. So these names are
//! listed one by one, and take any value.

/// Names by their common prefix, separated by white space.
pub(super) const GROUPS: &[(&str, &str)] = &[
    ("", "bool_model_generation input optimization verbosity"),
    ("debug.", "api_call_trace_dump_config solver_enabled"),
    (
        "dpll.",
        "allsat_allow_duplicates allsat_minimize_model branching_random_frequency
         branching_random_invalidate_phase_cache ghost_filtering glucose_learnt_minimization
         glucose_var_activity pop_btpoint_reset_var_order preprocessor.mode restart_strategy",
    ),
    ("opt.", "box.branch_preference box.engine box.shuffle lex.engine output_format par.engine"),
    ("opt.asoft.", "circuit_limit encoding no_bidirection prefer_pbterms reduce_vars"),
    (
        "opt.fzn.",
        "all_solutions asoft_encoding bv_integers finite_precision finite_precision_model ite_encoding
         max_solutions output_var_file partial_solutions",
    ),
    ("opt.theory.bv.", "branch_preference engine polarity"),
    ("opt.theory.fp.", "branch_preference engine polarity safe_bits_only"),
    (
        "optimization.",
        "card_constr_encoding circuit_limit dpll.print_partial_sol dpll.search_strategy maxsmt_encoding",
    ),
    (
        "preprocessor.",
        "full_cnf_conversion interpolation_ite_elimination simplification toplevel_propagation",
    ),
    ("printer.", "bv_number_format fp_number_format model_as_formula"),
    ("theory.", "eq_propagation interface_eq_policy na.enabled"),
    ("theory.arr.", "enable_nonlinear enable_witness enabled max_wr_lemmas mode permanent_lemma_inst"),
    ("theory.bv.", "bit_blast_mode delay_propagated_eqs div_by_zero_mode eager enabled interpolation_mode"),
    ("theory.euf.", "dyn_ack_threshold enabled"),
    ("theory.fp.", "bit_blast_mode bv_combination_enabled mode"),
    (
        "theory.la.",
        "delay_alien detect_euf_fragment enabled laz_enabled pure_equality_filtering split_rat_eq",
    ),
];

pub(super) fn contains(name: &str) -> bool {
    GROUPS.iter().any(|(prefix, names)| {
        name.strip_prefix(prefix).is_some_and(|rest| names.split_whitespace().any(|known| known == rest))
    })
}
