//! The edits that give each mention its new name.

use super::renaming::Renaming;
use crate::project::tooling::module_rules;
use crate::providers::Refusal;
use crate::providers::classes::mention::{Fragment, Mention, Name, Namespace};
use crate::providers::classes::modules::keys;
use crate::providers::classes::scoped;
use crate::providers::classes::sheets::module_status::module_status;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::symbol::ClassSymbol;
use crate::providers::classes::{name_edits, resolve, values};
use crate::stylesheets::table::{Definition, NameKind};
use crate::text::names::NamePattern;
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Snapshot};

pub fn rename_edits(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention,
    symbols: &[ClassSymbol],
    name: &str,
) -> Result<Vec<TextEdit>, Refusal> {
    let renaming = Renaming::new(symbols, name);
    if renaming.old == name {
        return Ok(Vec::new());
    }
    let edit = match (&mention.data.namespace, &mention.data.name) {
        (Namespace::Selector, _) => selector_edit(ws, file, mention, &renaming),
        (_, Name::Written(written)) => use_edit(ws, file, mention, written, &renaming),
        // The strings behind the value are mentions of their own.
        (Namespace::Page(_), _) if values::is_whole_value(mention) => {
            let mut names = symbols.iter().filter_map(|symbol| symbol.name().as_exact());
            let is_stuck = names.any(|old| scoped::literals::obstacle(ws, file, mention, old).is_some());
            if is_stuck { Err(computed(&renaming)) } else { Ok(None) }
        }
        (_, Name::Computed(fragments)) => stem_edit(ws, file, mention, fragments, &renaming).map(Some),
    };
    edit.map(Vec::from_iter)
}

/// The edits of the selectors in scripts that look for a scoped class from outside its templates.
pub fn lookup_edits(ws: &Snapshot, symbols: &[ClassSymbol], name: &str) -> Vec<(FilePath, TextEdit)> {
    let (renaming, mut edits) = (Renaming::new(symbols, name), Vec::new());
    let units: Vec<&Unit> = symbols.iter().filter_map(ClassSymbol::unit).collect();
    for symbol in symbols {
        let ClassSymbol::Scoped { unit, kind: NameKind::Class, name: old } = symbol else { continue };
        let Some(old) = old.as_exact() else { continue };
        let new = renaming.name_after(symbol).to_string();
        let lookups = scoped::selectors::of_class(ws, unit, old, &units).ignoring_gaps();
        edits.extend(lookups.into_iter().map(|place| (place.file, TextEdit::replace(place.span, &new))));
    }
    edits
}

/// One selector may make several classes, as in `.a, .b { &-x {} }`, and all must want the same text.
fn selector_edit(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention,
    renaming: &Renaming<'_>,
) -> Result<Option<TextEdit>, Refusal> {
    let mut wishes = Vec::new();
    for host in &module_status(ws, file).hosts {
        let table = host.unit.table(ws);
        for definition in table.defined_at(file, mention.span) {
            let after = |it: &Definition| match host.is_private {
                true => renaming.name_after(&ClassSymbol::of(&host.unit, it)),
                false => renaming.name_after(&ClassSymbol::Global { kind: it.kind, name: it.name.clone() }),
            };
            let nothing = || NamePattern::exact("");
            let (stem, new_stem) =
                table.stem_of(definition).map_or((nothing(), nothing()), |it| (it.name.clone(), after(it)));
            let suffix = after(definition).strip_stem(&new_stem).filter(|suffix| *suffix != nothing());
            let suffix = suffix.ok_or_else(|| {
                Refusal(format!("this class is written with `&`, so the new name must start with `{new_stem}`."))
            })?;
            wishes.push((definition.name.clone(), definition.name.strip_stem(&stem).unwrap_or_else(nothing), suffix));
        }
    }
    let Some((name, old, new)) = wishes.first() else { return Ok(None) };
    if let Some((other, ..)) = wishes.iter().find(|(_, _, wish)| wish != new) {
        return Err(Refusal(format!("the rule for `{name}` also makes `{other}`.")));
    }
    match (old.as_exact().zip(new.as_exact()), &mention.data.name) {
        _ if old == new => Ok(None),
        (Some((_, new)), Name::Written(_)) => write(ws, file, mention, new, mention.span.start),
        // As in `#{$self}__title`.
        (Some((old, new)), _) => write(ws, file, mention, new, mention.span.end.saturating_sub(old.len() as u32)),
        (None, _) => Err(computed(renaming)),
    }
}

/// Replaces a selector from `start` on. The name has been checked to need no escapes.
fn write(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention,
    name: &str,
    start: u32,
) -> Result<Option<TextEdit>, Refusal> {
    let has_escapes = ws.document(file).is_none_or(|document| mention.span.of(document.text()).contains('\\'));
    if has_escapes && start != mention.span.start {
        return Err(Refusal(format!("`{name}` cannot be written here.")));
    }
    Ok(Some(TextEdit::replace(Span { start, end: mention.span.end }, name)))
}

fn use_edit(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention,
    written: &str,
    renaming: &Renaming<'_>,
) -> Result<Option<TextEdit>, Refusal> {
    let named = resolve::resolve(ws, file, mention);
    if let Some(other) = named.iter().find(|symbol| !renaming.symbols.contains(symbol)) {
        return Err(Refusal(format!("`{written}` also stands for `{}`.", other.name())));
    }
    let Some(symbol) = named.first() else { return Ok(None) };
    // An interpolated selector makes the very name that is written.
    let old = symbol.name().as_exact().map(|name| name.as_str()).or(symbol.name().matches(written).then_some(written));
    let old = old.ok_or_else(|| computed(renaming))?;
    let new = renaming.with_new_start(&NamePattern::exact(old)).to_string();
    let spelled = match symbol.unit().filter(|_| keys::is_exported_key(file, mention)) {
        Some(unit) => keys::after_rename(ws, file, unit, written, [old, &new]).ok_or_else(|| {
            Refusal(format!("cannot tell which key your bundler exports for `{new}`. Set `classes.camelCase`."))
        })?,
        None => new,
    };
    if spelled == written {
        return Ok(None);
    }
    let edit = ws.document(file).and_then(|document| name_edits::write(&document, mention, &spelled));
    edit.map(Some).ok_or_else(|| Refusal(format!("`{spelled}` cannot be written here.")))
}

/// `` `card--${size}` `` goes along with `card`, if all that it may be does.
fn stem_edit(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention,
    fragments: &[Fragment],
    renaming: &Renaming<'_>,
) -> Result<TextEdit, Refusal> {
    let span = Span { start: mention.span.start, end: mention.span.start + renaming.old.len() as u32 };
    let Some(Fragment::Text(stem)) =
        fragments.first().filter(|_| !matches!(mention.data.namespace, Namespace::Sheet { .. }))
    else {
        return Err(computed(renaming));
    };
    let is_written =
        ws.document(file).is_some_and(|document| mention.span.of(document.text()).starts_with(renaming.old));
    let goes_along =
        |symbol: &ClassSymbol| renaming.symbols.contains(symbol) && symbol.name().strip_prefix(stem).is_some();
    // The rest is not written here, so the build must export the new names as they are.
    let keeps_case = !keys::is_exported_key(file, mention)
        || module_rules(ws, file).sure_keys(renaming.new).first().is_some_and(|key| key == renaming.new);
    if is_written
        && keeps_case
        && stem.starts_with(renaming.old)
        && resolve::resolve(ws, file, mention).iter().all(goes_along)
    {
        Ok(TextEdit::replace(span, renaming.new))
    } else {
        Err(computed(renaming))
    }
}

fn computed(renaming: &Renaming<'_>) -> Refusal {
    Refusal(format!("`{}` is computed here, so it cannot be rewritten.", renaming.old))
}
