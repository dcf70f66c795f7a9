//! Configurations.

use std::ffi::{c_char, c_int};

use libc::FILE;

use super::msat_config;
use crate::capi::handles::{Config, guarded, status};
use crate::capi::memory::{Stream, bytes};
use crate::error::Result;

fn parse(text: &[u8]) -> Result<msat_config> {
    let mut config = Config::default();
    config.options.get_mut().read(&String::from_utf8_lossy(text))?;
    Ok(msat_config::new(config))
}

/// A config with the default options.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_config() -> msat_config {
    guarded(|| parse(b""))
}

/// The same as `msat_create_config`, for any `logic`: the engines are chosen from the formula.
#[unsafe(no_mangle)]
pub extern "C" fn msat_create_default_config(logic: *const c_char) -> msat_config {
    let _ = logic;
    msat_create_config()
}

/// A config from lines of the form `name = value`, with comments after `#`. A bad line gives a null handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_parse_config(data: *const c_char) -> msat_config {
    guarded(|| parse(unsafe { bytes(data) }?))
}

/// `msat_parse_config` on the rest of `f`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_parse_config_file(f: *mut FILE) -> msat_config {
    guarded(|| parse(&unsafe { Stream::new(f) }?.read_all()?))
}

/// Envs keep their own copy of the options, so this may come right after making them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_destroy_config(cfg: msat_config) {
    unsafe { cfg.release() }
}

/// Sets an option for the envs made from now on. An unknown name or a bad value changes nothing, and
/// `infimum_config_error_message` then says which it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_set_option(
    cfg: msat_config,
    option: *const c_char,
    value: *const c_char,
) -> c_int {
    let Ok(config) = cfg.get() else { return status(None) };
    status(config.report.guard(|| {
        let (option, value) = unsafe { (bytes(option)?, bytes(value)?) };
        config.options.lock().set(&String::from_utf8_lossy(option), &String::from_utf8_lossy(value))
    }))
}
