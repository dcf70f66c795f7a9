//! Renders `docs/options.md`, and fails when the committed page differs.

use std::fmt::Write;
use std::{env, fs};

use super::{TABLE, accepted};

const INTRODUCTION: &str = "\
<!-- Generated from src/options by scripts/generate. -->
# Options

An option has the same name and values everywhere.

| Where | How |
|---|---|
| Program | `infimum -opt.strategy=bin problem.smt2` |
| Script | `(set-option :config opt.strategy=bin)` |
| C | `msat_set_option(config, \"opt.strategy\", \"bin\")`, before the env is created |
| Rust | `options.set(\"opt.strategy\", \"bin\")` |

Words may be in any letter case, and `1` and `0` stand for `true` and `false`. A rational is written
`3`, `3/4`, `0.75` or `75e-2`. An unknown name or a bad value is refused and changes nothing.

## Reference

| Name | Values | Default | Effect |
|---|---|---|---|
";

const WITHOUT_EFFECT: &str = "
## Accepted without effect

Programs written for MathSAT and OptiMathSAT set these. They take any value and change nothing.

| Prefix | Names |
|---|---|
";

fn page() -> Result<String, std::fmt::Error> {
    let mut page = INTRODUCTION.to_owned();
    for entry in TABLE {
        writeln!(page, "| `{}` | {} | `{}` | {} |", entry.name, entry.values, entry.default, entry.help)?;
    }
    page += WITHOUT_EFFECT;
    for (prefix, names) in accepted::GROUPS {
        let prefix = if prefix.is_empty() { "none".to_owned() } else { format!("`{prefix}`") };
        let names: Vec<_> = names.split_whitespace().collect();
        writeln!(page, "| {prefix} | `{}` |", names.join("`, `"))?;
    }
    Ok(page)
}

#[test]
fn generated_options_page_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/options.md");
    let page = page().unwrap();
    if env::var_os("INFIMUM_REGENERATE").is_some() {
        fs::write(path, &page).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == page, "docs/options.md is stale: run scripts/generate");
}
