//! The kinds of value that options take, and their text forms.

use std::time::Duration;

use crate::num::Rational;

/// A set of values. `parse` reads back whatever `show` writes.
pub(super) struct Domain<T> {
    pub(super) values: &'static str,
    pub(super) parse: fn(&str) -> Option<T>,
    pub(super) show: fn(&T) -> String,
}

/// Defines an enum and its `DOMAIN`. Spellings after `|` are accepted but not advertised.
macro_rules! choice {
    ($(#[$doc:meta])* $visibility:vis $name:ident {
        $(#[$first_doc:meta])* $first:ident = $first_word:literal,
        $($(#[$variant_doc:meta])* $variant:ident = $word:literal $(| $alias:literal)*),+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $(#[$first_doc])* $first,
            $($(#[$variant_doc])* $variant),+
        }

        impl $name {
            pub(super) const DOMAIN: Domain<Self> = Domain {
                values: concat!($first_word $(, ", ", $word)+),
                parse: |text| match text.to_ascii_lowercase().as_str() {
                    $first_word => Some(Self::$first),
                    $($word $(| $alias)* => Some(Self::$variant),)+
                    _ => None,
                },
                show: |value| match value {
                    Self::$first => $first_word.to_owned(),
                    $(Self::$variant => $word.to_owned(),)+
                },
            };
        }
    };
}

choice! {
    /// Whether optimization drives the solver from outside or runs within one search.
    pub(crate) Schema { Offline = "offline", Inline = "inline" }
}
choice! {
    /// How the next bound on an objective is chosen.
    pub(crate) Strategy { Linear = "lin", Binary = "bin", Adaptive = "ada" }
}
choice! {
    /// How several objectives combine.
    pub Priority {
        /// Each is optimized on its own, and has its own model.
        Box = "box",
        /// Each is optimized among the optima of those added before it.
        Lex = "lex",
        /// Points at which no objective can improve without another getting worse.
        Pareto = "par" | "pareto"
    }
}
choice! {
    /// How a sum of soft constraints is minimized.
    pub(crate) MaxSmtEngine { Auto = "auto", Omt = "omt", MaxRes = "maxres", External = "ext" }
}
choice! {
    /// Whether a check yields one Pareto point or the whole front.
    pub(crate) ParetoMode { Incremental = "incremental", Callback = "callback" }
}
choice! {
    /// Which engine decides linear arithmetic.
    pub(crate) ArithmeticEngine { Auto = "auto", Simplex = "simplex", Sparse = "sparse" }
}

choice! {
    /// Whether an export makes a disjunction of each atom, or of each clause.
    pub(crate) LgdpEncoding { Atoms = "1", Clauses = "2" }
}
choice! {
    /// How an export turns disjunctions into rows.
    pub(crate) Reformulation { BigM = "bigm", Hull = "hull" }
}

choice! {
    /// Whether a long numeral of an LP or MPS file stands for itself, or for a double.
    pub(crate) Numerals { Exact = "exact", Shortest = "shortest" }
}
choice! {
    /// What the binary variables of an LP, MPS, OPB or WCNF file are solved as.
    pub(crate) Binaries { Auto = "auto", Formulas = "bool", Integers = "int" }
}

pub(super) const FLAG: Domain<bool> = Domain { values: "true, false", parse: flag, show: bool::to_string };

/// A flag for which MathSAT also has numbered modes; every mode above 0 switches it on.
pub(super) const FLAG_OR_MODE: Domain<bool> = Domain {
    values: "true, false, 0 to 3",
    parse: |text| flag(text).or(matches!(text, "2" | "3").then_some(true)),
    show: bool::to_string,
};

pub(super) const TEXT: Domain<String> =
    Domain { values: "any text", parse: |text| Some(text.to_owned()), show: String::clone };

/// Java clients pass seeds as signed numbers.
pub(super) const SEED: Domain<u64> = Domain {
    values: "a 64-bit integer",
    parse: |text| text.parse().ok().or_else(|| text.parse().ok().map(i64::cast_unsigned)),
    show: u64::to_string,
};

pub(super) const POSITIVE_COUNT: Domain<u32> = Domain {
    values: "an integer above 0",
    parse: |text| text.parse().ok().filter(|&count| count > 0),
    show: u32::to_string,
};

pub(super) const THREADS: Domain<usize> = Domain {
    values: "an integer (at most 1024), 0 for one on each core",
    parse: |text| text.parse().ok().filter(|&count| count <= 1024),
    show: usize::to_string,
};

pub(super) const COUNT_LIMIT: Domain<Option<u64>> = Domain {
    values: "an integer, 0 for no limit",
    parse: |text| text.parse().ok().map(|count| (count > 0).then_some(count)),
    show: |limit| limit.unwrap_or(0).to_string(),
};

pub(super) const TIME_LIMIT: Domain<Option<Duration>> = Domain {
    values: "seconds, 0 for no limit",
    parse: |text| {
        let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0)?;
        Some(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0))
    },
    show: |limit| limit.map_or(0.0, |limit| limit.as_secs_f64()).to_string(),
};

const MEBIBYTE: f64 = (1 << 20) as f64;

/// Kept in bytes.
pub(super) const MEMORY_LIMIT: Domain<Option<u64>> = Domain {
    values: "MiB, 0 for no limit",
    parse: |text| {
        let size = text.parse::<f64>().ok().filter(|size| *size >= 0.0)?;
        Some((size > 0.0).then_some((size * MEBIBYTE).ceil() as u64))
    },
    show: |limit| (limit.unwrap_or(0) as f64 / MEBIBYTE).to_string(),
};

pub(super) const NON_NEGATIVE: Domain<Rational> = Domain {
    values: "a rational, 0 or more",
    parse: |text| Rational::parse(text.as_bytes()).filter(|value| !value.is_negative()),
    show: Rational::to_string,
};

pub(super) const POSITIVE: Domain<Rational> = Domain {
    values: "a rational above 0",
    parse: |text| Rational::parse(text.as_bytes()).filter(Rational::is_positive),
    show: |value| value.to_decimal().unwrap_or_else(|| value.to_string()),
};

pub(super) const FRACTION: Domain<Rational> = Domain {
    values: "a rational above 0, at most 1",
    parse: |text| {
        Rational::parse(text.as_bytes()).filter(|value| value.is_positive() && *value <= Rational::ONE)
    },
    show: Rational::to_string,
};

fn flag(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}
