//! Minified and generated scripts. Nobody can fix what is in one, so it gets no diagnostics.

use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot};

const MARKS_IN_NAME: [&str; 4] = [".min.", ".bundle.", ".chunk.", ".pnp."];
/// What tools write at the top of the files that they generate.
const HEADERS: [&str; 3] = ["@generated", "DO NOT EDIT", "webpackBootstrap"];
const SAMPLE_BYTES: usize = 64 << 10;
/// A minified script has hundreds of statements on one line.
const LEAST_STATEMENTS: usize = 200;

pub fn is_minified(ws: &Snapshot, file: &FilePath) -> bool {
    let has_crowded_line = |text: &str| {
        let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        sample.lines().any(|line| line.len() > 8 * LEAST_STATEMENTS && line.matches(';').count() > LEAST_STATEMENTS)
            && sample.len() > 100 * sample.lines().count()
    };
    matches!(file.language(), Language::Script(_))
        && (MARKS_IN_NAME.iter().any(|mark| file.name().contains(mark)) || test_start(ws, file, has_crowded_line))
}

/// A generated script is checked like any other, but it is no problem if it is past a limit.
pub fn is_generated(ws: &Snapshot, file: &FilePath) -> bool {
    let has_header = |text: &str| text.lines().take(10).any(|line| HEADERS.iter().any(|mark| line.contains(mark)));
    MARKS_IN_NAME.iter().any(|mark| file.name().contains(mark)) || test_start(ws, file, has_header)
}

fn test_start(ws: &Snapshot, file: &FilePath, test: impl Fn(&str) -> bool) -> bool {
    match ws.read(file) {
        Some(Ok(source)) => test(source.text()),
        Some(Err(_)) => test(&ws.start_of(file, SAMPLE_BYTES as u64)),
        None => false,
    }
}
