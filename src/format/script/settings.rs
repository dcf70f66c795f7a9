//! Options as scripts and command lines give them, and the few that only the program has.

use super::output::Channel;
use super::{Done, Runner};
use crate::error::{Error, ErrorKind, Result};
use crate::format::smtlib::{Kind, Parser, Token, write_string};
use crate::num::Rational;
use crate::options::{Options, Priority};

/// Whose defaults, time unit and output forms are in force.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    OptiMathSat,
    Z3,
}

/// What a command line sets.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) dialect: Dialect,
}

/// The standard's options that concern only the script.
#[derive(Default)]
pub(super) struct Switches {
    pub(super) print_success: bool,
    pub(super) global_declarations: bool,
}

/// The standard's switches for what is always available.
const ALWAYS_ON: [&str; 4] =
    ["produce-assertions", "produce-assignments", "produce-unsat-assumptions", "interactive-mode"];

/// Our name for an option of the standard or of Z3.
fn own_name(name: &str) -> &str {
    match name {
        "produce-models" | "model" => "model_generation",
        "produce-unsat-cores" => "unsat_core_generation",
        "produce-interpolants" => "interpolation",
        "produce-proofs" => "proof_generation",
        "random-seed" | "smt.random_seed" | "sat.random_seed" => "random_seed",
        "opt.timeout" => "timeout",
        _ => name,
    }
}

fn refused(name: &str, values: &str, value: &str) -> Error {
    Error::new(ErrorKind::Option, format!("option {name} takes {values}, not {value:?}"))
}

fn flag(name: &str, value: &str) -> Result<bool> {
    value.to_ascii_lowercase().parse().map_err(|_| refused(name, "true, false", value))
}

impl Dialect {
    /// Sets the dialect itself, or an option in this dialect's units.
    pub(crate) fn set(&mut self, options: &mut Options, name: &str, value: &str) -> Result<()> {
        match (name, *self) {
            ("dialect", _) => {
                *self = match value.to_ascii_lowercase().as_str() {
                    "optimathsat" => Self::OptiMathSat,
                    "z3" => Self::Z3,
                    _ => return Err(refused(name, "optimathsat, z3", value)),
                };
                if !options.priority_stated {
                    options.priority =
                        if *self == Self::Z3 { Priority::Lex } else { Options::default().priority };
                }
                Ok(())
            }
            ("timeout", Self::Z3) => {
                let milliseconds = Rational::parse(value.as_bytes()).filter(|time| !time.is_negative());
                let milliseconds = milliseconds.ok_or_else(|| refused(name, "milliseconds", value))?;
                options.set(name, &(milliseconds.to_f64() / 1000.0).to_string())
            }
            _ => options.set(name, value),
        }
    }
}

fn keyword(parser: &mut Parser) -> Result<(Token, String)> {
    let key = parser.expect(Kind::Keyword, "an option, such as `:timeout`")?;
    Ok((key, String::from_utf8_lossy(&parser.raw(key)[1..]).to_ascii_lowercase()))
}

impl Runner {
    pub(super) fn set_option(&mut self, parser: &mut Parser) -> Result<Done> {
        let (key, mut name) = keyword(parser)?;
        let first = parser.peek()?;
        let raw = parser.attribute_value()?;
        let is_quoted = matches!(first.kind, Kind::String | Kind::Quoted);
        let mut value =
            String::from_utf8_lossy(&if is_quoted { parser.text(first) } else { raw.into() }).into_owned();
        parser.close()?;
        if name == "config" {
            let setting = value.split_once('=').ok_or_else(|| parser.unexpected(first, "name=value"))?;
            (name, value) = (setting.0.trim().into(), setting.1.trim().into());
        }
        if self.set(own_name(&name), &value).map_err(|error| parser.locate(error, first))? {
            return Ok(Done::Quietly);
        }
        // A client that reads one answer for each command gets the standard's. Nobody else expects one.
        if self.switches.print_success {
            self.output.line("unsupported");
        } else {
            parser.warn(key, format!("the option {name:?} is unknown and has no effect"));
        }
        Ok(Done::Answered)
    }

    /// Says whether the option is known.
    fn set(&mut self, name: &str, value: &str) -> Result<bool> {
        match name {
            "print-success" => self.switches.print_success = flag(name, value)?,
            "global-declarations" | "global-decls" => self.switches.global_declarations = flag(name, value)?,
            "regular-output-channel" | "diagnostic-output-channel" if self.output.is_muted() => {}
            "regular-output-channel" => self.output.regular = Channel::open(value)?,
            "diagnostic-output-channel" => self.output.diagnostic = Channel::open(value)?,
            _ if ALWAYS_ON.contains(&name) => drop(flag(name, value)?),
            _ if name == "dialect" || Options::knows(name) => {
                let result = self.dialect.set(self.session.options_mut(), name, value);
                // Z3 has more engines, and they all give the same answers.
                if name == "opt.maxsmt_engine"
                    && matches!(value, "core_maxsat" | "wmax" | "pd-maxres" | "maxres-bin" | "rc2")
                {
                    return Ok(true);
                }
                result?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn get_option(&mut self, parser: &mut Parser) -> Result<()> {
        let (_, name) = keyword(parser)?;
        parser.close()?;
        let string = |channel: &Channel| {
            let mut text: Vec<u8> = Vec::new();
            write_string(&mut text, channel.name().as_bytes());
            text
        };
        let value: Vec<u8> = match (own_name(&name), self.dialect) {
            ("print-success", _) => self.switches.print_success.to_string().into(),
            ("global-declarations", _) => self.switches.global_declarations.to_string().into(),
            ("regular-output-channel", _) => string(&self.output.regular),
            ("diagnostic-output-channel", _) => string(&self.output.diagnostic),
            ("dialect", Dialect::Z3) => "z3".into(),
            ("dialect", Dialect::OptiMathSat) => "optimathsat".into(),
            ("timeout", Dialect::Z3) => {
                self.session.options().timeout.unwrap_or_default().as_millis().to_string().into()
            }
            (name, _) if ALWAYS_ON.contains(&name) => "true".into(),
            (name, _) => self.session.options().get(name).unwrap_or("unsupported".into()).into(),
        };
        self.output.line(value);
        Ok(())
    }
}
