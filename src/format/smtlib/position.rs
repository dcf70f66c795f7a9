//! Lines and columns. They are worked out from byte offsets, and only when a message needs them.

/// A place in a text. LF, CR and CR LF each end a line; columns count characters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(super) line: u64,
    pub(super) column: u64,
    after_return: bool,
}

impl Position {
    pub(super) const START: Self = Self { line: 1, column: 1, after_return: false };

    /// The place reached by reading `text` from here.
    pub(super) fn advance(mut self, text: &[u8]) -> Self {
        let mut line_start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', text) {
            let follows_return = if end == 0 { self.after_return } else { text[end - 1] == b'\r' };
            self.line += u64::from(text[end] == b'\r' || !follows_return);
            (self.column, line_start) = (1, end + 1);
        }
        let is_continuation = |byte: u8| byte & 0xc0 == 0x80;
        self.column += text[line_start..].iter().filter(|&&byte| !is_continuation(byte)).count() as u64;
        self.after_return = text.last().map_or(self.after_return, |&last| last == b'\r');
        self
    }
}
