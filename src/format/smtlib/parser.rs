//! The parser's state, and its reading of single tokens. Sorts, terms and declarations have their own files.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::WINDOWS_1252;
use rustc_hash::FxHashSet;

use super::chunks::Chunk;
use super::definition::Definition;
use super::lexer::{Kind, Lexer, Token};
use super::names::{Name, Names};
use super::quote::{unquote_string, unquote_symbol, write_string, write_symbol};
use super::terms::Stacks;
use crate::error::{Error, ErrorKind, Result};
use crate::term::{Store, Term};

/// The most characters of a token that a message shows.
const SHOWN_CHARACTERS: usize = 60;

/// After this many different warnings, more would only bury the answers.
const MAX_WARNINGS: usize = 100;

/// An attribute of a term, from `(! term :key value)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Annotation {
    pub(crate) term: Term,
    /// Without the colon.
    pub(crate) key: Vec<u8>,
    /// As it was written; empty if there is none.
    pub(crate) value: Vec<u8>,
}

/// What the parser keeps from one command to the next.
pub(crate) struct Context {
    pub(crate) store: Arc<Store>,
    pub(crate) names: Names,
    /// The `:named` terms read so far, for the caller to take.
    pub(crate) named: Vec<(Name, Term)>,
    /// The latest `:interpolation-group`, for the caller to take.
    pub(crate) group: Option<Name>,
    /// What was passed over, for the caller to take and report.
    pub(crate) warnings: Vec<Error>,
    /// Whether this reads for a caller of the library. Its declarations then go into the store's own table of
    /// names, which is also searched; its names are any bytes; and it gets every attribute.
    pub(super) for_library: bool,
    pub(super) annotations: Vec<Annotation>,
    pub(super) definitions: Vec<Definition>,
    pub(super) stacks: Stacks,
    warned: FxHashSet<String>,
}

impl Context {
    pub(crate) fn new(store: Arc<Store>) -> Self {
        Self {
            store,
            names: Names::default(),
            named: Vec::new(),
            group: None,
            warnings: Vec::new(),
            for_library: false,
            annotations: Vec::new(),
            definitions: Vec::new(),
            stacks: Stacks::default(),
            warned: FxHashSet::default(),
        }
    }
}

/// Reads one piece of text.
pub(crate) struct Parser<'a> {
    pub(super) lexer: Lexer<'a>,
    pub(crate) context: &'a mut Context,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(chunk: Chunk<'a>, context: &'a mut Context) -> Self {
        Self { lexer: Lexer::new(chunk), context }
    }

    pub(crate) fn next(&mut self) -> Result<Token> {
        self.lexer.next()
    }

    pub(crate) fn peek(&self) -> Result<Token> {
        self.lexer.clone().next()
    }

    /// Takes the next token if it is of this kind.
    pub(crate) fn accept(&mut self, kind: Kind) -> Result<Option<Token>> {
        let token = self.next()?;
        if token.kind != kind {
            self.lexer.offset = token.start;
        }
        Ok((token.kind == kind).then_some(token))
    }

    /// Says whether a list has another item, and takes its closing parenthesis if not.
    pub(crate) fn has_more(&mut self) -> Result<bool> {
        Ok(self.accept(Kind::Close)?.is_none())
    }

    pub(crate) fn expect(&mut self, kind: Kind, expected: &str) -> Result<Token> {
        let token = self.next()?;
        if token.kind == kind { Ok(token) } else { Err(self.unexpected(token, expected)) }
    }

    pub(crate) fn open(&mut self) -> Result<()> {
        self.expect(Kind::Open, "`(`").map(drop)
    }

    pub(crate) fn close(&mut self) -> Result<()> {
        self.expect(Kind::Close, "`)`").map(drop)
    }

    /// The start of the next command, up to its name; `None` at the end of the text.
    pub(crate) fn command(&mut self) -> Result<Option<Token>> {
        let token = self.next()?;
        match token.kind {
            Kind::End => Ok(None),
            Kind::Open => self.expect(Kind::Symbol, "the name of a command").map(Some),
            _ => Err(self.unexpected(token, "`(` to start a command")),
        }
    }

    /// The token as it was written.
    #[inline]
    pub(crate) fn raw(&self, token: Token) -> &'a [u8] {
        self.lexer.slice(token.start, token.end)
    }

    /// The token without its bars or quotes.
    pub(crate) fn text(&mut self, token: Token) -> Cow<'a, [u8]> {
        let raw = self.raw(token);
        let text = if token.kind == Kind::String { unquote_string(raw).into() } else { unquote_symbol(raw) };
        if self.context.for_library || str::from_utf8(&text).is_ok() {
            return text;
        }
        // Single-byte code pages cannot be told apart. The choice changes how a name prints, and no answer.
        self.warn(token, "the input is not UTF-8; its names and strings are read as Windows-1252".into());
        WINDOWS_1252.decode_without_bom_handling(&text).0.into_owned().into_bytes().into()
    }

    /// The entry of a symbol token.
    #[inline]
    pub(crate) fn name(&mut self, token: Token) -> Name {
        let raw = self.raw(token);
        if token.kind != Kind::Quoted && raw.is_ascii() {
            return self.context.names.intern(raw);
        }
        let text = self.text(token);
        let name = self.context.names.intern(&text);
        self.context.names.entry(name).other.unwrap_or(name)
    }

    pub(crate) fn symbol(&mut self) -> Result<Token> {
        let token = self.next()?;
        if token.is_symbol() { Ok(token) } else { Err(self.unexpected(token, "a name")) }
    }

    /// A whole number that counts something. One too large for 32 bits is past every limit, and is cut to fit.
    pub(crate) fn count(&mut self) -> Result<u32> {
        let token = self.next()?;
        let digits = self.raw(token);
        if token.kind != Kind::Number || !digits.iter().all(u8::is_ascii_digit) {
            return Err(self.unexpected(token, "a whole number"));
        }
        Ok(digits
            .iter()
            .fold(0u32, |count, digit| count.saturating_mul(10).saturating_add(u32::from(digit - b'0'))))
    }

    /// Passes over everything up to and including the parenthesis that closes the current list.
    pub(crate) fn skip_rest(&mut self) -> Result<()> {
        let mut depth: usize = 1;
        while depth > 0 {
            let token = self.next()?;
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close => depth -= 1,
                Kind::End => return Err(self.unexpected(token, "`)`")),
                _ => {}
            }
        }
        Ok(())
    }

    /// Takes the value that follows a keyword, if there is one, and gives it as it was written.
    pub(crate) fn attribute_value(&mut self) -> Result<&'a [u8]> {
        let first = self.peek()?;
        if matches!(first.kind, Kind::Close | Kind::Keyword | Kind::End) {
            return Ok(&[]);
        }
        if self.next()?.kind == Kind::Open {
            self.skip_rest()?;
        }
        Ok(self.lexer.slice(first.start, self.lexer.offset))
    }

    /// Reports an attribute that means nothing here, and passes over its value.
    pub(crate) fn skip_attribute(&mut self, key: Token) -> Result<()> {
        self.warn(key, format!("the attribute {} is unknown and has no effect", self.show(key)));
        self.attribute_value().map(drop)
    }

    /// What was read since the token `first` began, on one line and without comments.
    pub(crate) fn source_since(&mut self, first: Token) -> Result<Vec<u8>> {
        let end = std::mem::replace(&mut self.lexer.offset, first.start);
        let (mut source, mut previous) = (Vec::with_capacity(end - first.start), Kind::Open);
        while self.lexer.offset < end {
            let token = self.next()?;
            if previous != Kind::Open && token.kind != Kind::Close {
                source.push(b' ');
            }
            match token.kind {
                Kind::Quoted => write_symbol(&mut source, &self.text(token)),
                Kind::String => write_string(&mut source, &self.text(token)),
                _ => source.extend_from_slice(&self.text(token)),
            }
            previous = token.kind;
        }
        Ok(source)
    }

    /// A token as messages show it.
    pub(crate) fn show(&self, token: Token) -> String {
        if token.kind == Kind::End {
            return "the end of the input".into();
        }
        let raw = self.raw(token);
        let text = String::from_utf8_lossy(&raw[..raw.len().min(4 * SHOWN_CHARACTERS + 4)]);
        let shown = text.chars().take(SHOWN_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c });
        let cut = if text.chars().count() > SHOWN_CHARACTERS { "..." } else { "" };
        format!("`{}{cut}`", shown.collect::<String>())
    }

    /// Places an error at a token, unless it has a place already.
    pub(crate) fn locate(&self, error: Error, token: Token) -> Error {
        self.lexer.locate(error, token.start)
    }

    #[cold]
    pub(crate) fn error(&self, kind: ErrorKind, token: Token, message: impl Into<String>) -> Error {
        self.locate(Error::new(kind, message), token)
    }

    #[cold]
    pub(crate) fn unexpected(&self, token: Token, expected: &str) -> Error {
        self.error(ErrorKind::Parse, token, format!("expected {expected}, found {}", self.show(token)))
    }

    /// Records a warning, once for each message.
    pub(crate) fn warn(&mut self, token: Token, message: String) {
        if self.context.warned.len() < MAX_WARNINGS && self.context.warned.insert(message.clone()) {
            let warning = self.error(ErrorKind::Parse, token, message);
            self.context.warnings.push(warning);
        }
    }
}
