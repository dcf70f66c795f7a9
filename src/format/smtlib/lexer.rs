//! Tokens, as ranges of the text.
//!
//! Beyond the standard, most printable characters may be part of a symbol, and the spaces that word processors
//! and web pages put into text are white space, in UTF-8 or as the byte A0 of the Windows code pages.

use super::chunks::Chunk;
use super::position::Position;
use crate::error::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Open,
    Close,
    /// Any word that starts with a digit.
    Number,
    /// Any word that starts with `#`.
    Bits,
    Keyword,
    Symbol,
    /// A symbol between bars.
    Quoted,
    String,
    End,
}

/// A token; its range includes any bars or quotes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(super) end: usize,
}

impl Token {
    pub(crate) fn is_symbol(self) -> bool {
        matches!(self.kind, Kind::Symbol | Kind::Quoted)
    }
}

const IS_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'(' | b')' | b';' | b'"' | b'|' | b':');
        byte += 1;
    }
    table
};

/// The length of the character that starts `text` with a byte outside ASCII, and whether it is a space.
#[cold]
fn wide_character(text: &[u8]) -> (usize, bool) {
    let first = text[..text.len().min(4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
    match first {
        Some(c) => (c.len_utf8(), c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}')),
        None => (1, text[0] == 0xa0),
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a [u8],
    origin: Position,
    pub(super) offset: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(chunk: Chunk<'a>) -> Self {
        Self { text: chunk.text, origin: chunk.origin, offset: chunk.start }
    }

    #[inline]
    pub(super) fn slice(&self, start: usize, end: usize) -> &'a [u8] {
        &self.text[start..end]
    }

    #[cold]
    pub(super) fn locate(&self, error: Error, offset: usize) -> Error {
        if error.line().is_some() {
            return error;
        }
        let position = self.origin.advance(&self.text[..offset]);
        error.at(position.line, position.column)
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<Token> {
        let mut start = self.offset;
        let (kind, end) = loop {
            let Some(&byte) = self.text.get(start) else { break (Kind::End, start) };
            match byte {
                // 1A is the end-of-file mark of DOS editors.
                b' ' | b'\t'..=b'\r' | 0x1a => start += 1,
                b'(' => break (Kind::Open, start + 1),
                b')' => break (Kind::Close, start + 1),
                b'0'..=b'9' => break (Kind::Number, self.word_end(start)),
                b':' => break (Kind::Keyword, self.word_end(start + 1)),
                b'#' => break (Kind::Bits, self.word_end(start)),
                _ if IS_WORD_BYTE[usize::from(byte)] => break (Kind::Symbol, self.word_end(start)),
                _ => match self.rare_token(start)? {
                    (Some(kind), end) => break (kind, end),
                    (None, end) => start = end,
                },
            }
        };
        self.offset = end;
        Ok(Token { kind, start, end })
    }

    #[inline]
    fn word_end(&self, mut end: usize) -> usize {
        loop {
            match self.text.get(end) {
                Some(&byte) if IS_WORD_BYTE[usize::from(byte)] => end += 1,
                // A colon starts a keyword even without a space, but verifiers write `main::x` as one name.
                Some(b':') if self.text.get(end + 1) == Some(&b':') => end += 2,
                Some(0x80..) => match wide_character(&self.text[end..]) {
                    (length, false) => end += length,
                    (_, true) => return end,
                },
                _ => return end,
            }
        }
    }

    /// The kind and end of a quotation or of a word that starts outside ASCII; no kind for a comment or space.
    #[inline(never)]
    fn rare_token(&self, start: usize) -> Result<(Option<Kind>, usize)> {
        let rest = &self.text[start..];
        let fail = |message: String| self.locate(Error::new(ErrorKind::Parse, message), start);
        let past = |closer: u8, from: usize, what: &str| match memchr::memchr(closer, &self.text[from..]) {
            Some(length) => Ok(from + length + 1),
            None => Err(fail(format!("this {what} has no closing {}", char::from(closer)))),
        };
        match rest[0] {
            b';' => Ok((None, start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()))),
            b'|' => Ok((Some(Kind::Quoted), past(b'|', start + 1, "symbol")?)),
            b'"' => {
                let mut end = start;
                while self.text.get(end) == Some(&b'"') {
                    end = past(b'"', end + 1, "string")?;
                }
                Ok((Some(Kind::String), end))
            }
            0x80.. => Ok(match wide_character(rest) {
                (length, true) => (None, start + length),
                (_, false) => (Some(Kind::Symbol), self.word_end(start)),
            }),
            byte => Err(fail(format!("unexpected control character 0x{byte:02x}; is this a text file?"))),
        }
    }
}
