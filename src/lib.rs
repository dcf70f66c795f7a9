#![doc = include_str!("api/overview.md")]

// Each module uses only those listed above it; docs/architecture.md has the map.
mod error;

mod index;

mod num;

mod options;

mod term;

mod sat;

mod theory;

mod encode;

mod proof;

mod optimize;

mod solver;

mod format;

mod api;

mod capi;

#[cfg(test)]
mod properties;

pub use api::*;

// TUNING ONLY
macro_rules! tune {
    ($name:literal, $default:expr) => {{
        static V: std::sync::LazyLock<Option<f64>> = std::sync::LazyLock::new(|| {
            std::env::var(concat!("T_", $name)).ok().and_then(|v| v.parse().ok())
        });
        V.unwrap_or($default)
    }};
}
pub(crate) use tune;
