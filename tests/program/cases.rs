//! The problems in `tests/cases`. Each has a line `; expect: STATUS VALUE...` for each of its checks.

use std::path::Path;

use crate::run_in;

/// The value at the end of an objective's line, in the notation of the expectations: `-7/2`, `3+eps`, `-oo`.
fn plain_value(line: &str) -> String {
    let spaced = line.replace('(', "( ").replace(')', " )");
    let mut stack: Vec<Vec<String>> = vec![Vec::new()];
    for word in spaced.split_whitespace() {
        let item = match word {
            "(" => {
                stack.push(Vec::new());
                continue;
            }
            ")" => match stack.pop().unwrap().iter().map(String::as_str).collect::<Vec<&str>>()[..] {
                [.., value] if stack.len() == 1 => return value.into(),
                ["-", value] => format!("-{value}"),
                ["/", numerator, denominator] => format!("{numerator}/{denominator}"),
                [sign, value, "epsilon"] => format!("{value}{sign}eps"),
                ["_", bits, _] => bits.trim_start_matches("bv").into(),
                _ => "label".into(),
            },
            _ => word.into(),
        };
        stack.last_mut().unwrap().push(item);
    }
    panic!("not an objective: {line}")
}

fn summaries(output: &str) -> Vec<String> {
    let mut summaries: Vec<String> = Vec::new();
    let mut in_objectives = false;
    for line in output.lines() {
        match line {
            "sat" | "unsat" | "unknown" => summaries.push(line.into()),
            "(objectives" | ")" => in_objectives = line != ")",
            _ => {
                let summary =
                    summaries.last_mut().filter(|summary| in_objectives && summary.starts_with("sat"));
                summary.into_iter().for_each(|summary| *summary += &format!(" {}", plain_value(line)));
            }
        }
    }
    summaries
}

#[test]
fn every_case_is_right_in_every_configuration() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<String> = names.collect();
    assert!(names.len() > 30);
    let mut failures: Vec<String> = Vec::new();
    for name in &names {
        let text = std::fs::read_to_string(folder.join(name)).unwrap();
        let expected: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("; expect: ")).collect();
        for schema in ["-opt.schema=inline", "-opt.schema=offline"] {
            for strategy in ["-opt.strategy=lin", "-opt.strategy=bin", "-opt.strategy=ada"] {
                // The conflict limit turns a search that would never end into a failure.
                let run = run_in(
                    &folder,
                    &[schema, strategy, "-debug.check_models", "-conflict_limit=200000", name],
                );
                let found = summaries(&run.out);
                if found != expected || run.status != Some(0) {
                    failures.push(format!("{name} {schema} {strategy}: {found:?}, not {expected:?}"));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
