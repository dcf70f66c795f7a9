//! Names and strings on their way into and out of text.
//!
//! SMT-LIB has no way to write a bar or a backslash in a symbol. We write those as `\xHH` between bars. The
//! result holds no bar, so no reader of SMT-LIB can take a name for commands.

use std::borrow::Cow;
use std::io::Write;

use super::builtin::{is_command, is_reserved};

/// How the control characters of a name are written.
#[derive(Clone, Copy)]
pub(super) enum Controls {
    /// As `\xHH`, for output that a terminal shows or that is read line by line.
    Escaped,
    /// As they are, for parsers that refuse a backslash. NUL would end a C string, and is still escaped.
    Raw,
}

fn needs_escape(byte: u8) -> bool {
    byte.is_ascii_control() || matches!(byte, b'|' | b'\\')
}

pub(super) fn is_simple_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte)
}

/// Writes a name, between bars unless it is a simple symbol that nothing could take for a number or a built-in.
pub(crate) fn write_symbol(out: &mut Vec<u8>, name: &[u8]) {
    write_symbol_with(out, name, Controls::Escaped);
}

pub(super) fn write_symbol_with(out: &mut Vec<u8>, name: &[u8], controls: Controls) {
    let looks_numeric = matches!(name, [] | [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]);
    if !looks_numeric
        && name.iter().all(|&byte| is_simple_byte(byte))
        && !is_reserved(name)
        && !is_command(name)
    {
        return out.extend_from_slice(name);
    }
    out.push(b'|');
    for &byte in name {
        let is_escaped = match controls {
            Controls::Escaped => needs_escape(byte),
            Controls::Raw => matches!(byte, 0 | b'|' | b'\\'),
        };
        if is_escaped {
            let _ = write!(out, "\\x{byte:02x}");
        } else {
            out.push(byte);
        }
    }
    out.push(b'|');
}

/// The name that a symbol token stands for. A backslash that starts none of our escapes is itself.
pub(super) fn unquote_symbol(token: &[u8]) -> Cow<'_, [u8]> {
    let [b'|', inner @ .., b'|'] = token else { return token.into() };
    if !inner.contains(&b'\\') {
        return inner.into();
    }
    let escape = |text: &[u8]| {
        let [b'\\', b'x', high, low, ..] = *text else { return None };
        let byte = char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?;
        u8::try_from(byte).ok().filter(|&byte| needs_escape(byte))
    };
    let (mut name, mut rest) = (Vec::with_capacity(inner.len()), inner);
    while let Some(&first) = rest.first() {
        let (byte, length) = escape(rest).map_or((first, 1), |byte| (byte, 4));
        name.push(byte);
        rest = &rest[length..];
    }
    name.into()
}

/// Writes a string literal. Control characters other than tabs and line feeds get SMT-LIB's `\u{..}` form.
pub(crate) fn write_string(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    for &byte in text {
        match byte {
            b'"' => out.extend_from_slice(b"\"\""),
            b'\t' | b'\n' => out.push(byte),
            _ if byte.is_ascii_control() => drop(write!(out, "\\u{{{byte:x}}}")),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}

/// The text of a string token, with LF for each line end.
pub(super) fn unquote_string(token: &[u8]) -> Vec<u8> {
    let mut text: Vec<u8> = Vec::with_capacity(token.len());
    let mut bytes = token[1..token.len() - 1].iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        bytes.next_if(|&next| matches!((byte, next), (b'"', b'"') | (b'\r', b'\n')));
        text.push(if byte == b'\r' { b'\n' } else { byte });
    }
    text
}
