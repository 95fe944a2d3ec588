//! Comments that silence a diagnostic code: `weft-ignore CODE` and `weft-ignore-file CODE`.

use strum::IntoEnumIterator;

use crate::providers::{Diagnostic, Findings};
use crate::syntax::Document;
use crate::text::{ColumnUnit, Span, TextEdit, shortcut};
use crate::workspace::FilePath;
use crate::workspace::settings::Code;

pub const KEYWORD: &str = "weft-ignore";

/// One code of a comment.
struct Suppression {
    span: Span,
    /// `None` if there is no such code.
    code: Option<Code>,
    /// `None` for the whole file.
    line: Option<u32>,
}

impl Suppression {
    fn covers(&self, document: &Document, code: Code, span: Span) -> bool {
        self.code == Some(code) && self.line.is_none_or(|line| line == line_of(document, span.start))
    }
}

/// Moves the diagnostics that a comment silences to `silenced`.
pub fn apply(document: &Document, findings: &mut Findings) {
    let all = find(document);
    let is_silenced = |found: &mut Diagnostic| all.iter().any(|it| it.covers(document, found.code, found.span));
    findings.silenced.extend(findings.diagnostics.extract_if(.., is_silenced));
}

/// The hints on comments that do nothing. `is_checked` says whether a code is looked for in this file at all.
pub fn unused(
    file: &FilePath,
    document: &Document,
    findings: &Findings,
    is_checked: impl Fn(Code) -> bool,
) -> Vec<Diagnostic> {
    let hint = |suppression: Suppression| {
        let (span, word) = (suppression.span, suppression.span.of(document.text()));
        let Some(code) = suppression.code else {
            let codes: Vec<String> = Code::iter().map(|code| code.to_string()).collect();
            let hint = Diagnostic::new(Code::UnusedSuppression, span, format!("`{word}` is not a diagnostic code."));
            let respell = |code: &str| Some(vec![TextEdit::replace(span, code)]);
            return Some(hint.suggest(file, word, codes.iter().map(String::as_str), respell));
        };
        // A name that cannot be checked here may be reported where the packages are installed.
        let silenced = findings.silenced.iter().map(|it| (it.code, it.span));
        let mut places = silenced.chain(findings.unchecked.iter().map(|it| (it.code, it.span)));
        let has_effect = !is_checked(code) || places.any(|(own, span)| suppression.covers(document, own, span));
        let message = format!("There is no `{code}` here to ignore, so you can remove this comment.");
        (!has_effect).then(|| Diagnostic::new(Code::UnusedSuppression, span, message))
    };
    find(document).into_iter().filter_map(hint).collect()
}

fn find(document: &Document) -> Vec<Suppression> {
    let (text, mut found) = (document.text(), Vec::new());
    if !shortcut::may_hold(text, &[KEYWORD]) {
        return found;
    }
    for comment in document.comments() {
        let is_word = |c: char| c.is_alphanumeric() || c == '-';
        let mut words =
            comment.of(text).split(|c| !is_word(c)).map(|word| word.trim_matches('-')).filter(|word| !word.is_empty());
        let line = match words.next().and_then(|first| first.strip_prefix(KEYWORD)) {
            Some("") if stands_alone(document, comment) => Some(line_of(document, comment.end) + 1),
            Some("") => Some(line_of(document, comment.start)),
            Some("-file") => None,
            _ => continue,
        };
        for (position, word) in words.enumerate() {
            let (span, code) = (Span::locate(text, word), word.parse::<Code>().ok());
            // The list of codes ends where the reason starts.
            let is_in_list =
                position == 0 || text[..span.start as usize].trim_end().ends_with(',') && word.contains('-');
            if code.is_none() && !is_in_list {
                break;
            }
            found.push(Suppression { span, code, line });
        }
    }
    found
}

fn line_of(document: &Document, offset: u32) -> u32 {
    document.source().position(offset, ColumnUnit::Utf8).line
}

/// JSX needs braces around a comment.
fn stands_alone(document: &Document, comment: Span) -> bool {
    let (source, text) = (document.source(), document.text());
    let before = source.line_at(comment.start).to(Span::empty(comment.start)).of(text);
    let after = Span::empty(comment.end).to(source.line_at(comment.end)).of(text);
    matches!((before.trim(), after.trim()), ("", "") | ("{", "}"))
}
