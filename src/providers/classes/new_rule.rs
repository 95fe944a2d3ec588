//! Adds an empty rule for a class or an id that has none.

use super::global::sheets::Globals;
use super::mention::{Mention, Name, Namespace};
use super::sheets::unit::Unit;
use super::{resolve, utilities};
use crate::providers::Fix;
use crate::stylesheets::table::{Block, NameKind};
use crate::syntax::sheet::{Host, escape_name};
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Snapshot};

const MOST_OFFERS: usize = 3;

/// For a name in markup: the nearest stylesheets that would apply to it.
pub fn for_mention(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<Fix> {
    let (Namespace::Page(kind @ (NameKind::Class | NameKind::Id)), Name::Written(name)) =
        (&mention.data.namespace, &mention.data.name)
    else {
        return Vec::new();
    };
    let has_rule = resolve::resolve(ws, file, mention).iter().any(|symbol| !symbol.targets(ws, file).is_empty());
    if has_rule || *kind == NameKind::Class && utilities::is_utility(ws, file, name) {
        return Vec::new();
    }
    let globals = Globals::seen_from(ws, file);
    let [own, loaded, others] = globals.tiers();
    let own = own.iter().filter(|sheet| !matches!(sheet.unit.block, Block::Module(_))).rev();
    let mut units: Vec<&Unit> =
        own.chain(loaded.iter().filter(|sheet| !sheet.is_private)).map(|sheet| &sheet.unit).collect();
    if units.iter().all(|unit| unit.file.is_in_dependency()) {
        units = others
            .iter()
            .filter(|sheet| !sheet.is_private && !sheet.unit.file.language().has_script())
            .map(|sheet| &sheet.unit)
            .collect();
    }
    units.into_iter().filter_map(|unit| in_unit(ws, unit, *kind, name)).take(MOST_OFFERS).collect()
}

pub fn in_unit(ws: &Snapshot, unit: &Unit, kind: NameKind, name: &str) -> Option<Fix> {
    let sign = if kind == NameKind::Id { '#' } else { '.' };
    let is_ours = !unit.file.is_in_dependency() && !unit.file.name().contains(".min.");
    let document = ws.document(&unit.file).filter(|_| is_ours && !name.contains(char::is_whitespace))?;
    let sheet = document
        .sheets()
        .iter()
        .rfind(|sheet| unit.block.holds(sheet) && !matches!(sheet.host, Host::Template(_)) && !sheet.incomplete)?;
    if sheet.src().is_some() {
        let source =
            unit.table(ws).files.get(1).map(Unit::of_file).filter(|source| !source.file.language().has_script())?;
        return in_unit(ws, &source, kind, name);
    }
    let (source, text) = (document.source(), document.text());
    let indent_of = |span: Span| {
        Some(source.indent_at(span.start))
            .filter(|indent| source.line_at(span.start).start + indent.len() as u32 == span.start)
    };
    let margin = sheet.items.first().and_then(|item| indent_of(item.span)).unwrap_or_default();
    let nested = sheet
        .items
        .iter()
        .filter(|item| item.parent.is_some())
        .find_map(|item| indent_of(item.span)?.strip_prefix(margin));
    let step = nested.filter(|step| !step.is_empty()).unwrap_or(if margin.is_empty() { "  " } else { margin });

    let selector = format!("{margin}{sign}{}", escape_name(name));
    // The indented empty line is where an editor puts the cursor.
    let lines = match sheet.syntax {
        syntax if syntax.is_indented() => vec![selector, format!("{margin}{step}")],
        _ => vec![selector + " {", format!("{margin}{step}"), format!("{margin}}}")],
    };
    let (line_end, content) = (source.line_end(), sheet.span.of(text).trim_end());
    let tail = Span::empty(Span::locate(text, content).end).to(sheet.span);
    let gap = line_end
        .repeat(usize::from(!content.is_empty()) + usize::from(!content.is_empty() || sheet.host != Host::File));
    let ending = if tail.of(text).contains(['\n', '\r']) { "" } else { line_end };
    let edit = TextEdit::insert(tail.start, format!("{gap}{}{ending}", lines.join(line_end)));
    Some(Fix {
        title: format!("Add `{sign}{name}` to {}", unit.file.name()),
        file: unit.file.clone(),
        edits: vec![edit],
        is_preferred: false,
        typo: None,
    })
}
