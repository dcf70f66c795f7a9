//! The two channels. Answers and errors go to the regular one. Warnings and notes go to the diagnostic one, as
//! SMT-LIB comments, since some clients merge the two.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};

use super::watch::has_terminal;
use crate::error::{Error, ErrorKind, Result};
use crate::format::smtlib::write_string;

pub(super) enum Channel {
    Stdout,
    Stderr,
    File(String, File),
    /// The library prints nothing.
    Muted,
}

impl Channel {
    pub(super) fn open(name: &str) -> Result<Self> {
        match name {
            "stdout" => Ok(Self::Stdout),
            "stderr" => Ok(Self::Stderr),
            path => match OpenOptions::new().append(true).create(true).open(path) {
                Ok(file) => Ok(Self::File(path.into(), file)),
                Err(error) => Err(Error::new(ErrorKind::Io, format!("cannot open {path:?}: {error}"))),
            },
        }
    }

    pub(super) fn name(&self) -> &str {
        match self {
            Self::Stdout => "stdout",
            Self::Stderr => "stderr",
            Self::File(path, _) => path,
            Self::Muted => "",
        }
    }

    fn write(&mut self, text: &[u8]) -> io::Result<()> {
        match self {
            Self::Stdout => io::stdout().write_all(text).and_then(|()| io::stdout().flush()),
            Self::Stderr => io::stderr().write_all(text),
            Self::File(_, file) => file.write_all(text),
            Self::Muted => Ok(()),
        }
    }
}

pub(super) struct Output {
    /// The answer to the current command, so far.
    pub(super) text: Vec<u8>,
    pub(super) regular: Channel,
    pub(super) diagnostic: Channel,
    pub(super) has_terminal: bool,
    source: String,
    /// A failure to write that has not been acted on yet.
    failure: Option<Error>,
}

impl Output {
    pub(super) fn new(source: String) -> Self {
        Self {
            text: Vec::new(),
            regular: Channel::Stdout,
            diagnostic: Channel::Stderr,
            has_terminal: has_terminal(),
            source,
            failure: None,
        }
    }

    /// It stays so, whatever a script says.
    pub(super) fn muted(source: String) -> Self {
        Self { regular: Channel::Muted, diagnostic: Channel::Muted, has_terminal: false, ..Self::new(source) }
    }

    pub(super) fn is_muted(&self) -> bool {
        matches!(self.regular, Channel::Muted)
    }

    pub(super) fn reset(&mut self) {
        if !self.is_muted() {
            (self.regular, self.diagnostic) = (Channel::Stdout, Channel::Stderr);
        }
    }

    pub(super) fn put(&mut self, text: impl AsRef<[u8]>) {
        self.text.extend_from_slice(text.as_ref());
    }

    pub(super) fn line(&mut self, text: impl AsRef<[u8]>) {
        self.put(text);
        self.text.push(b'\n');
    }

    /// Writes out the answer so far. After one failure every call fails, so a caller may leave it to the next.
    pub(super) fn flush(&mut self) -> Result<()> {
        if self.failure.is_none() && !self.text.is_empty() {
            let failed =
                |error: io::Error| Error::new(ErrorKind::Io, format!("cannot write the answers: {error}"));
            self.failure = self.regular.write(&self.text).map_err(failed).err();
        }
        self.text.clear();
        self.failure.clone().map_or(Ok(()), Err)
    }

    pub(super) fn placed(&self, error: &Error) -> String {
        let place = error
            .line()
            .zip(error.column())
            .map_or(String::new(), |(line, column)| format!(":{line}:{column}"));
        format!("{}{place}: {}", self.source, error.message()).replace(char::is_control, " ")
    }

    /// Answers with an error, in place of what the command had said so far.
    pub(super) fn error(&mut self, error: &Error) -> Result<()> {
        let message = self.placed(error);
        self.text.clear();
        self.put("(error ");
        write_string(&mut self.text, message.as_bytes());
        self.line(")");
        self.flush()?;
        if let Channel::File(..) = self.regular {
            self.note(&format!("error: {message}"));
        }
        Ok(())
    }

    pub(super) fn warning(&mut self, warning: &Error) {
        self.note(&format!("warning: {}", self.placed(warning)));
    }

    /// Losing a note is no reason to lose the answers, so this cannot fail.
    pub(super) fn note(&mut self, text: &str) {
        let _ = self.diagnostic.write(format!("; {text}\n").as_bytes());
    }
}
