//! Lines and columns in a text.

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, counted from 1.
    pub line: u64,
    /// The character in the line, counted from 1.
    pub column: usize,
    /// The text around the place, safe to print.
    excerpt: String,
    /// The characters of `excerpt` before the place.
    caret: usize,
    /// Whether the line is UTF-8. If not, the place is its first bad byte.
    pub(crate) is_utf8: bool,
}

impl Place {
    /// The place `offset` bytes into `text`, whose first line has the number `first_line`.
    pub fn new(text: &[u8], offset: usize, first_line: u64) -> Self {
        // The end of a file is shown at the end of its last line.
        let offset = offset.min(text.trim_ascii_end().len());
        let start = memchr::memrchr2(b'\n', b'\r', &text[..offset]).map_or(0, |at| at + 1);
        let end =
            memchr::memchr2(b'\n', b'\r', &text[offset..]).map_or(text.len(), |at| offset + at);
        let bad_byte = str::from_utf8(&text[start..end])
            .err()
            .map(|error| start + error.valid_up_to());
        let offset = bad_byte.unwrap_or(offset);
        let before = String::from_utf8_lossy(&text[start..offset]);
        let after = &text[offset..end.min(offset + 400)];
        let column = before.chars().count();
        let shown = before.chars().skip(column.saturating_sub(100));
        Self {
            line: first_line + count_lines(&text[..start]),
            column: column + 1,
            excerpt: shown
                .chain(String::from_utf8_lossy(after).chars().take(60))
                .map(printable)
                .collect(),
            caret: column.min(100),
            is_utf8: bad_byte.is_none(),
        }
    }

    /// The line, and below it a caret under the place.
    pub fn excerpt(&self) -> String {
        let margin = self.line.to_string();
        format!(
            "{margin} | {}\n{} | {}^",
            self.excerpt,
            " ".repeat(margin.len()),
            " ".repeat(self.caret)
        )
    }
}

fn printable(c: char) -> char {
    if c == '\t' {
        ' '
    } else if c.is_control() {
        '\u{FFFD}'
    } else {
        c
    }
}

/// The number of line ends, be they LF, CR LF or CR.
pub(crate) fn count_lines(text: &[u8]) -> u64 {
    let lone_returns =
        memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', text).count() + lone_returns.count()) as u64
}
