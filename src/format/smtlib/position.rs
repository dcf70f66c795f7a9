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
        let line_start = memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1);
        if line_start > 0 {
            let count = |byte: u8| memchr::memchr_iter(byte, text).count();
            let split_pair = usize::from(self.after_return && text[0] == b'\n');
            let pairs = memchr::memmem::find_iter(text, b"\r\n").count() + split_pair;
            self.line += (count(b'\n') + count(b'\r') - pairs) as u64;
            self.column = 1;
        }
        let is_continuation = |byte: u8| byte & 0xc0 == 0x80;
        self.column += text[line_start..].iter().filter(|&&byte| !is_continuation(byte)).count() as u64;
        self.after_return = text.last().map_or(self.after_return, |&last| last == b'\r');
        self
    }
}
