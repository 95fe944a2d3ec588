use super::Span;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

/// A zero-based position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

/// Converts offsets and positions. Unlike the `line-index` crate it ends a line at a lone CR,
/// as the protocol does.
#[derive(Debug)]
pub(super) struct LineIndex {
    len: u32,
    line_starts: Vec<u32>,
    wide_chars: Vec<WideChar>,
}

/// A non-ASCII character, with how many more bytes than units the text holds up to its end.
#[derive(Debug)]
struct WideChar {
    end: u32,
    excess_over_utf16: u32,
    excess_over_utf32: u32,
}

impl WideChar {
    fn excess(&self, unit: ColumnUnit) -> u32 {
        match unit {
            ColumnUnit::Utf8 => 0,
            ColumnUnit::Utf16 => self.excess_over_utf16,
            ColumnUnit::Utf32 => self.excess_over_utf32,
        }
    }
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let line_starts = std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect();
        let mut wide_chars = Vec::new();
        if !text.is_ascii() {
            let (mut excess_over_utf16, mut excess_over_utf32) = (0, 0);
            for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                excess_over_utf16 += (c.len_utf8() - c.len_utf16()) as u32;
                excess_over_utf32 += c.len_utf8() as u32 - 1;
                wide_chars.push(WideChar { end: (at + c.len_utf8()) as u32, excess_over_utf16, excess_over_utf32 });
            }
        }
        Self { len: text.len() as u32, line_starts, wide_chars }
    }

    pub fn position(&self, offset: u32, unit: ColumnUnit) -> LineColumn {
        let offset = offset.min(self.len);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let column = self.units_before(offset, unit) - self.units_before(self.line_starts[line], unit);
        LineColumn { line: line as u32, column }
    }

    pub fn offset(&self, text: &str, position: LineColumn, unit: ColumnUnit) -> u32 {
        let line = self.line(text, position.line);
        let units = self.units_before(line.start, unit).saturating_add(position.column);
        let passed = self.wide_chars.partition_point(|c| c.end - c.excess(unit) <= units);
        let offset = units.saturating_add(self.excess_of_first(passed, unit)).min(line.end);
        text.floor_char_boundary(offset as usize) as u32
    }

    pub fn line(&self, text: &str, line: u32) -> Span {
        let start_of = |line: usize| self.line_starts.get(line).copied().unwrap_or(self.len);
        let whole = Span { start: start_of(line as usize), end: start_of(line as usize + 1) };
        Span { start: whole.start, end: whole.start + whole.of(text).trim_end_matches(['\r', '\n']).len() as u32 }
    }

    fn units_before(&self, offset: u32, unit: ColumnUnit) -> u32 {
        offset - self.excess_of_first(self.wide_chars.partition_point(|c| c.end <= offset), unit)
    }

    fn excess_of_first(&self, count: usize, unit: ColumnUnit) -> u32 {
        self.wide_chars[..count].last().map_or(0, |c| c.excess(unit))
    }
}

#[cfg(test)]
mod tests {
    use super::ColumnUnit::*;
    use super::*;
    use crate::text::Source;

    #[test]
    fn columns_count_the_chosen_unit() {
        let source = Source::new("é\r\n🧵é x".into());
        let x = source.text().find('x').unwrap() as u32;
        for (unit, column) in [(Utf8, 7), (Utf16, 4), (Utf32, 3)] {
            assert_eq!(source.position(x, unit), LineColumn { line: 1, column });
            assert_eq!(source.offset(LineColumn { line: 1, column }, unit), x);
        }
    }

    #[test]
    fn a_lone_carriage_return_ends_a_line() {
        assert_eq!(Source::new("a\rb\r\nc\nd".into()).position(7, Utf16), LineColumn { line: 3, column: 0 });
    }

    #[test]
    fn positions_outside_the_text_are_clamped() {
        let source = Source::new("a🧵\r\nb".into());
        assert_eq!(source.offset(LineColumn { line: 0, column: u32::MAX }, Utf16), 5);
        assert_eq!(source.offset(LineColumn { line: 0, column: 2 }, Utf16), 1);
        assert_eq!(source.offset(LineColumn { line: u32::MAX, column: 0 }, Utf16), 8);
    }
}
