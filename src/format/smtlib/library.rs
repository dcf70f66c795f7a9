//! Reading for callers of the library: into their store, over the symbols that they have declared.

use super::apply::{Operand, build, rename};
use super::builtin::Builtin;
use super::chunks::Chunk;
use super::lexer::Kind;
use super::parser::{Annotation, Context, Parser};
use super::quote::{is_simple_byte, unquote_symbol};
use crate::error::{Error, ErrorKind, Result};
use crate::format::input::decode_bytes;
use crate::term::{Store, Term};

/// What a script of declarations, definitions and assertions holds.
#[derive(Debug, Default)]
pub(crate) struct Script {
    pub(crate) assertions: Vec<Term>,
    /// Every attribute of every term, in the order of the text.
    pub(crate) annotations: Vec<Annotation>,
}

impl Script {
    /// The `:named` terms with their names.
    pub(crate) fn named(&self) -> Vec<(Term, Vec<u8>)> {
        let named = self.annotations.iter().filter(|annotation| annotation.key == b"named");
        named.map(|annotation| (annotation.term, unquote_symbol(&annotation.value).into_owned())).collect()
    }
}

fn with_parser<T>(store: &Store, bytes: &[u8], read: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
    let text = decode_bytes(bytes)?;
    let mut context = Context::new(store.shared());
    context.for_library = true;
    read(&mut Parser::new(Chunk::whole(&text), &mut context))
}

/// Reads one term over the symbols that the store lists.
pub(crate) fn parse_term(store: &Store, text: &[u8]) -> Result<Term> {
    with_parser(store, text, |parser| {
        let term = parser.term()?;
        parser.expect(Kind::End, "nothing after the term").map(|_| term)
    })
}

/// Reads a script. Its declarations stay in the store; its definitions do not. Commands that only set or ask
/// something are passed over, so that a whole benchmark can be read; any other would change what the script
/// means, and is refused.
pub(crate) fn parse_script(store: &Store, text: &[u8]) -> Result<Script> {
    with_parser(store, text, |parser| {
        let mut assertions: Vec<Term> = Vec::new();
        while let Some(command) = parser.command()? {
            match parser.raw(command) {
                b"assert" => {
                    assertions.push(parser.formula()?);
                    parser.close()?;
                }
                b"exit" => break,
                b"set-info" | b"set-logic" | b"set-option" | b"check-sat" | b"echo" => parser.skip_rest()?,
                [b'g', b'e', b't', b'-', ..] => parser.skip_rest()?,
                _ if parser.declaration(command).map_err(|error| parser.locate(error, command))? => {}
                _ => {
                    let message =
                        format!("{} is not a declaration, definition or assertion", parser.show(command));
                    return Err(parser.error(ErrorKind::Parse, command, message));
                }
            }
        }
        Ok(Script { assertions, annotations: std::mem::take(&mut parser.context.annotations) })
    })
}

/// Applies the built-in operator with this SMT-LIB name and these indices, as the reader would.
pub(crate) fn apply_operator(store: &Store, name: &[u8], indices: &[u32], args: &[Term]) -> Result<Term> {
    let unknown =
        || Error::new(ErrorKind::Argument, format!("unknown operator {:?}", String::from_utf8_lossy(name)));
    if indices.is_empty() {
        let builtin = Builtin::named(name).ok_or_else(unknown)?;
        return build(store, builtin, args)
            .map_err(|error| rename(error, &format!("`{}`", name.escape_ascii())));
    }
    if !name.iter().all(|&byte| is_simple_byte(byte)) {
        return Err(unknown());
    }
    let indices: Vec<String> = indices.iter().map(u32::to_string).collect();
    let text = [b"_ ", name, b" ", indices.join(" ").as_bytes(), b")"].concat();
    let term = with_parser(store, &text, |parser| {
        let head = parser.compound_head()?;
        parser.context.stacks.operands.extend(args.iter().map(|&arg| Operand::Term(arg)));
        Ok(parser.apply(head, 0, 0)?.into_term(store))
    });
    // The place would be one in text that the caller never saw.
    term.map_err(|error| {
        rename(Error::new(error.kind(), error.message()), &format!("`{}`", name.escape_ascii()))
    })
}
