//! From byte offsets to lines and columns.

/// The line starts of a text. LF, CRLF and a lone CR each end a line (JLS 3.4).
#[derive(Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    /// The offsets of the bytes that continue a character, and so take no column.
    continuations: Vec<u32>,
    end: u32,
}

impl LineIndex {
    /// Indexes a text in one pass.
    pub fn new(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let mut index = LineIndex { starts: vec![0], continuations: Vec::new(), end: text.len() as u32 };
        for (offset, byte) in bytes.iter().enumerate() {
            match byte {
                b'\r' if bytes.get(offset + 1) == Some(&b'\n') => {}
                b'\r' | b'\n' => index.starts.push(offset as u32 + 1),
                0x80..0xC0 => index.continuations.push(offset as u32),
                _ => {}
            }
        }
        index
    }

    /// The line and column, both from 1, of the character that has the byte at `offset`. A column is a code point.
    pub fn position(&self, offset: u32) -> (u32, u32) {
        let line = self.starts.partition_point(|&start| start <= offset);
        let start = self.starts[line - 1];
        let continuations_to = |end| self.continuations.partition_point(|&byte| byte <= end) as u32;
        (line as u32, 1 + (offset - start) - (continuations_to(offset) - continuations_to(start)))
    }

    /// The bytes of a line, counted from 1, with its terminator.
    pub(crate) fn range(&self, line: u32) -> std::ops::Range<usize> {
        let start = |line| self.line_start(line).unwrap_or(self.end) as usize;
        start(line)..start(line + 1)
    }

    /// The offset at which a line, counted from 1, starts.
    pub fn line_start(&self, line: u32) -> Option<u32> {
        self.starts.get((line as usize).checked_sub(1)?).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::LineIndex;

    #[test]
    fn each_terminator_ends_one_line() {
        let lines = LineIndex::new("a\nb\r\nc\rd\n");
        let positions = [0, 1, 2, 4, 5, 7, 9].map(|offset| lines.position(offset));
        assert_eq!(positions, [(1, 1), (1, 2), (2, 1), (2, 3), (3, 1), (4, 1), (5, 1)]);
        assert_eq!([0, 3, 6].map(|line| lines.line_start(line)), [None, Some(5), None]);
    }

    #[test]
    fn a_column_is_a_code_point() {
        let lines = LineIndex::new("é\n\té😀x");
        let positions = [4, 5, 6, 9, 10].map(|offset| lines.position(offset));
        assert_eq!(positions, [(2, 2), (2, 2), (2, 3), (2, 3), (2, 4)]);
    }
}
