//! Turns input as people save it into a stream of bytes in which ASCII means ASCII.
//!
//! Only what a file marks at its start is undone here: gzip and UTF-16. A code page has no mark and matters only
//! inside names and strings, so the lexer deals with it. Nothing here waits for more input than it needs, which
//! keeps interactive sessions alive.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::os::unix::fs::FileExt;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE};
use flate2::read::MultiGzDecoder;

use super::limits::{MAX_FILE_BYTES, past_limit};
use crate::error::{Error, ErrorKind, Result};
use crate::meter::{self, Charge};

/// Enough to tell every mark apart, and less than any command.
const MARK_BYTES: usize = 4;

pub(crate) type Stream<'a> = Box<dyn Read + 'a>;

enum Mark {
    None,
    Utf8,
    Gzip,
    Utf16(&'static Encoding),
    Unreadable(&'static str),
}

fn mark_of(head: &[u8]) -> Mark {
    match head {
        [0x1f, 0x8b, ..] => Mark::Gzip,
        [0xef, 0xbb, 0xbf, ..] => Mark::Utf8,
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [1..=0x7f, 0, 0, 0, ..]
        | [0, 0, 0, 1..=0x7f, ..] => Mark::Unreadable("in UTF-32; save it as UTF-8"),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Mark::Utf16(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Mark::Utf16(UTF_16BE),
        [b'P', b'K', 3, 4, ..] => Mark::Unreadable("a zip archive; unpack it first"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => Mark::Unreadable("packed with bzip2; unpack it first"),
        [0xfd, b'7', b'z', b'X', ..] => Mark::Unreadable("packed with xz; unpack it first"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Mark::Unreadable("packed with zstd; unpack it first"),
        _ => Mark::None,
    }
}

/// Reads the mark, and gives back the stream without it if it is UTF-8's, or else whole.
fn sniff(mut stream: Stream) -> Result<(Mark, Stream)> {
    let mut head: Vec<u8> = Vec::with_capacity(MARK_BYTES);
    stream.by_ref().take(MARK_BYTES as u64).read_to_end(&mut head)?;
    let mark = mark_of(&head);
    if let Mark::Utf8 = mark {
        head.drain(..3);
    }
    Ok((mark, Box::new(Cursor::new(head).chain(stream))))
}

/// The text of a stream.
pub(crate) fn decode(stream: Stream) -> Result<Stream> {
    let (mark, stream) = match sniff(stream)? {
        (Mark::Gzip, packed) => sniff(Box::new(Unpacked { inner: MultiGzDecoder::new(packed), total: 0 }))?,
        plain => plain,
    };
    let refuse = |what: &str| Err(Error::new(ErrorKind::Parse, format!("the input is {what}")));
    match mark {
        Mark::None | Mark::Utf8 => Ok(stream),
        Mark::Utf16(encoding) => Ok(Box::new(Utf16::new(stream, encoding))),
        Mark::Gzip => refuse("packed with gzip twice; unpack it first"),
        Mark::Unreadable(what) => refuse(what),
    }
}

/// The text of an input that is already in memory.
pub(super) fn decode_bytes(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    check_size(bytes.len() as u64)?;
    if let Mark::None = mark_of(bytes) {
        return Ok(bytes.into());
    }
    Ok(read_all(decode(Box::new(bytes))?)?.into())
}

/// The rest of a stream, within the limits on size, time and memory.
pub(super) fn read_all(mut stream: Stream) -> Result<Vec<u8>> {
    const PIECE_BYTES: usize = 1 << 16;
    let (mut text, mut charge): (Vec<u8>, _) = (Vec::new(), Charge::default());
    while stream.by_ref().take(PIECE_BYTES as u64).read_to_end(&mut text).map_err(read_error)? > 0 {
        check_size(text.len() as u64)?;
        charge.set(text.len());
        meter::abortable(|| meter::step(PIECE_BYTES))?;
    }
    Ok(text)
}

/// Refuses a file that is past the limit, before any of it is parsed. A gzip file ends with its unpacked size.
pub(super) fn check_file(file: &File) -> Result<()> {
    /// Deflate packs no better than this.
    const BEST_RATIO: u64 = 1032;
    let (length, mut head, mut tail) = (file.metadata()?.len(), [0; MARK_BYTES], [0; size_of::<u32>()]);
    check_size(length)?;
    if length.saturating_mul(BEST_RATIO) <= MAX_FILE_BYTES {
        return Ok(());
    }
    file.read_exact_at(&mut head, 0)?;
    file.read_exact_at(&mut tail, length - size_of::<u32>() as u64)?;
    let stated = u64::from(u32::from_le_bytes(tail));
    if !matches!(mark_of(&head), Mark::Gzip) || stated > length * BEST_RATIO {
        return Ok(());
    }
    check_size(stated).map_err(|error| {
        Error::new(error.kind(), format!("{error}; this one unpacks to {stated}, unless it is cut short"))
    })
}

pub(super) fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_FILE_BYTES { Err(past_limit("file size", MAX_FILE_BYTES, "bytes")) } else { Ok(()) }
}

/// Recovers one of our own errors from its trip through `Read`.
pub(super) fn read_error(error: io::Error) -> Error {
    error
        .downcast()
        .unwrap_or_else(|error| Error::new(ErrorKind::Io, format!("cannot read the input: {error}")))
}

struct Unpacked<'a> {
    inner: MultiGzDecoder<Stream<'a>>,
    total: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error: io::Error| io::Error::new(error.kind(), format!("damaged gzip data ({error})"));
        let count = self.inner.read(buffer).map_err(damaged)?;
        self.total += count as u64;
        check_size(self.total).map_err(io::Error::other)?;
        Ok(count)
    }
}

struct Utf16<'a> {
    inner: Stream<'a>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    decoded: Cursor<Vec<u8>>,
}

impl<'a> Utf16<'a> {
    fn new(inner: Stream<'a>, encoding: &'static Encoding) -> Self {
        Self { inner, decoder: Some(encoding.new_decoder_with_bom_removal()), decoded: Cursor::default() }
    }
}

impl Read for Utf16<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0) else { return Ok(count) };
            let mut raw = [0u8; 4096];
            let length = self.inner.read(&mut raw)?;
            // Two bytes become at most three, and the decoder may hold half a pair from the last call.
            let mut text = vec![0u8; 2 * length + 16];
            let (result, _, written) =
                decoder.decode_to_utf8_without_replacement(&raw[..length], &mut text, length == 0);
            if result != DecoderResult::InputEmpty {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidData,
                    "it starts as UTF-16 but is not valid UTF-16",
                ));
            }
            text.truncate(written);
            self.decoded = Cursor::new(text);
            if length == 0 {
                self.decoder = None;
            }
        }
    }
}
