use std::time::Duration;

use super::*;
use crate::num::Rational;

#[test]
fn defaults_read_back_as_written() {
    let options = Options::default();
    for entry in TABLE {
        assert_eq!(options.get(entry.name).as_deref(), Some(entry.default), "{}", entry.name);
    }
}

#[test]
fn each_name_is_listed_once() {
    for (index, entry) in TABLE.iter().enumerate() {
        assert!(!accepted::contains(entry.name), "{}", entry.name);
        assert!(TABLE[..index].iter().all(|earlier| earlier.name != entry.name), "{}", entry.name);
    }
}

#[test]
fn values_reach_their_fields() {
    let mut options = Options::default();
    assert!(!options.priority_stated);
    for (name, value) in [
        ("opt.priority", "pareto"),
        ("opt.verbose", "TRUE"),
        ("opt.bin.pivot_position", "0.25"),
        ("unsat_core_generation", "2"),
        ("timeout", "1.5"),
        ("random_seed", "-1"),
    ] {
        options.set(name, value).unwrap();
    }
    assert_eq!(options.priority, Priority::Pareto);
    assert!(options.priority_stated && options.verbose && options.unsat_cores);
    assert_eq!(options.pivot_position, Rational::ratio(1, 4));
    assert_eq!(options.timeout, Some(Duration::from_millis(1500)));
    assert_eq!(options.seed, u64::MAX);
    options.set("timeout", "1e300").unwrap();
    assert_eq!(options.timeout, None);
}

#[test]
fn a_refusal_names_the_option_and_changes_nothing() {
    let mut options = Options::default();
    for (name, value) in [
        ("opt.priority", "best"),
        ("opt.bin.pivot_position", "0"),
        ("opt.bin.pivot_position", "3/2"),
        ("opt.bin.max_consecutive", "0"),
        ("opt.abort_interval", "-1"),
        ("timeout", "NaN"),
        ("timeout", "-1"),
        ("model_generation", ""),
        ("theory.eq_propagaion", "true"),
        ("theory.", "true"),
    ] {
        let error = options.set(name, value).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Option);
        assert!(error.to_string().contains(name), "{error}");
    }
    assert_eq!(format!("{options:?}"), format!("{:?}", Options::default()));
}

#[test]
fn configuration_text_may_have_comments_and_any_line_ends() {
    let mut options = Options::default();
    let text = "\u{feff}# tuning\r\ntheory.bv.eager = false\ropt.schema = offline # why\n\nopt.strategy=ada";
    options.read(text).unwrap();
    assert_eq!((options.schema, options.strategy), (Schema::Offline, Strategy::Adaptive));
    assert!(options.read("opt.schema offline").is_err());
}
