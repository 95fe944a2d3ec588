//! Libraries set many custom properties at run time, so by default only an evident slip is reported.

use super::declared::{Declared, is_spelt_as_data};
use super::{Form, Variables};
use crate::providers::{Diagnostic, Role, mentions};
use crate::text::TextEdit;
use crate::text::names::{nearest, words};
use crate::text::slips::slip;
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Snapshot};

/// Whether a name is not declared, and may be worth a warning.
pub fn is_suspect(ws: &Snapshot, file: &FilePath, name: &str) -> bool {
    let declared = Declared::of(ws, file);
    !declared.has(name) && (ws.configuration_of(file).settings.classes.check_global || declared.may_be_slip(name))
}

pub fn check(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let all = mentions::<Variables>(ws, file);
    let mut uses = all
        .iter()
        .filter(|it| it.data.form == Form::InVar { has_fallback: false } && !it.data.name.contains('{'))
        .peekable();
    if uses.peek().is_none() {
        return Vec::new();
    }
    let (declared, is_strict) = (Declared::of(ws, file), ws.configuration_of(file).settings.classes.check_global);
    let report = |mention: &crate::providers::Mention<super::VariableMention>| {
        let name = mention.data.name.as_str();
        if declared.by_name.contains_key(name) || !is_suspect(ws, file, name) {
            return None;
        }
        let near = nearest(name, declared.by_name.keys().map(|known| known.as_str()));
        if !is_strict && !matches!(near[..], [only] if slip(name, only).is_some()) {
            return None;
        }
        // A script may set it. And what is written twice is seldom a slip.
        let count_in = |other: &FilePath| {
            let source = ws.read(other).and_then(Result::ok).unwrap_or_default();
            let reads = mentions::<Variables>(ws, other)
                .iter()
                .filter(|it| it.role == Role::Use && it.data.name == name)
                .count();
            let excused = if is_strict { reads } else { usize::from(other == file) };
            words(source.text()).filter(|word| *word == name).count().saturating_sub(excused)
        };
        // `--#{$key}` declares it, if some key is named so.
        let is_built = declared
            .built
            .iter()
            .filter_map(|(pattern, ..)| pattern.filling(name))
            .any(|key| is_spelt_as_data(ws, file, key));
        if is_built || ws.search_all_text(file, &[name]).found.iter().any(|other| count_in(other) > 0) {
            return None;
        }
        let diagnostic =
            Diagnostic::new(Code::UnknownCustomProperty, mention.span, format!("Nothing declares `{name}`."));
        Some(diagnostic.offer_for(file, name, &near, |meant| Some(vec![TextEdit::replace(mention.span, meant)])))
    };
    uses.filter_map(report).collect()
}
