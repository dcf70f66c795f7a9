//! Generates `include/` with cbindgen, and fails when a committed header differs.

use std::{env, fs};

use cbindgen::{Builder, Config, DocumentationStyle, Language, Style};

use crate::in_project;

const MATHSAT_PREAMBLE: &str = r#"
/* MathSAT's C interface, as Infimum implements it. Infimum is not affiliated with MathSAT's authors.
 *
 * Unless its comment says otherwise, a function reports failure by a null handle, by NULL, or by a nonzero
 * int, and a test by 0. If it takes an env, msat_last_error_message then gives the cause, and the env is as
 * it was. A null handle as an argument is such a failure, so only the last of nested calls needs checking.
 *
 * Define INFIMUM_NO_GMP to leave out gmp.h and the functions that need it. */

#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>

#if !defined(INFIMUM_NO_GMP) && defined(__has_include)
#if __has_include(<gmp.h>)
#include <gmp.h>
#endif
#endif

#define MSAT_TAG_FP_TO_BV MSAT_TAG_FP_TO_SBV

#ifndef SWIG
#define MSAT_MAKE_ERROR_TERM(t) ((t).repr = NULL)
"#;

const HANDLES: &str =
    "CONFIG ENV TERM DECL TYPE MODEL MODEL_ITERATOR OBJECTIVE OBJECTIVE_ITERATOR PROOF PROOF_MANAGER";

/// The C declarations of the module at `source` and its submodules.
fn declarations(source: &str) -> String {
    let config = Config {
        language: Language::C,
        style: Style::Both,
        documentation_style: DocumentationStyle::Doxy,
        no_includes: true,
        usize_is_size_t: true,
        line_length: 110,
        ..Config::default()
    };
    let mut text = Vec::new();
    Builder::new().with_config(config).with_src(in_project(source)).generate().unwrap().write(&mut text);
    String::from_utf8(text).unwrap().trim().to_owned()
}

fn check(name: &str, guard: &str, preamble: &str, body: &str) {
    let header = format!(
        "/* Generated from src/capi by scripts/generate. Do not edit. */\n\
         #ifndef {guard}\n#define {guard}\n{preamble}\n\
         #ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n{body}\n\n#ifdef __cplusplus\n}}\n#endif\n\n#endif\n"
    );
    let path = in_project("include").join(name);
    if env::var_os("INFIMUM_REGENERATE").is_some() {
        fs::write(&path, &header).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == header, "include/{name} is stale: run scripts/generate");
}

#[test]
fn generated_mathsat_header_is_current() {
    let macros =
        HANDLES.split(' ').map(|handle| format!("#define MSAT_ERROR_{handle}(h) ((h).repr == NULL)\n"));
    let preamble = format!("{MATHSAT_PREAMBLE}{}#endif\n", macros.collect::<String>());
    let (plain, gmp) = (declarations("src/capi/mathsat/mod.rs"), declarations("src/capi/mathsat_gmp.rs"));
    let body = format!("{plain}\n\n#ifdef __GNU_MP_VERSION\n\n{gmp}\n\n#endif");
    check("mathsat.h", "MSAT_MATHSAT_H_INCLUDED", &preamble, &body);
}

#[test]
fn generated_optimathsat_header_is_current() {
    let preamble = "\n/* OptiMathSAT's C interface, as Infimum implements it. Errors are as in mathsat.h. */\n\n\
                    #include \"mathsat.h\"\n";
    let body = declarations("src/capi/optimathsat/mod.rs");
    check("optimathsat.h", "MSAT_OPTIMATHSAT_H_INCLUDED", preamble, &body);
}

#[test]
fn generated_msatexistelim_header_is_current() {
    let preamble = "\n/* Quantifier elimination and simplification. Errors are as in mathsat.h. */\n\n\
                    #include \"mathsat.h\"\n\n#define MSAT_EXIST_ELIM_LW MSAT_EXIST_ELIM_VTS\n";
    let body = declarations("src/capi/msatexistelim.rs");
    check("msatexistelim.h", "MSAT_MSATEXISTELIM_H_INCLUDED", preamble, &body);
}

#[test]
fn generated_infimum_header_is_current() {
    let preamble = "\n/* Infimum's additions. Errors are as in mathsat.h. */\n\n#include \"optimathsat.h\"\n";
    let body = ["src/capi/infimum.rs", "src/capi/certificate.rs", "src/capi/parts.rs", "src/capi/lgdp.rs"]
        .map(declarations)
        .join("\n\n");
    check("infimum.h", "INFIMUM_H_INCLUDED", preamble, &body);
}
