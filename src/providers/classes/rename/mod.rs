//! Only local classes are renamed: a global one may be used where we cannot look.
//!
//! A rename changes how names start. The first symbol is the one asked for, and the others are built
//! on it with `&`: `card__title` on `card`.

mod new_name;
mod scoped;
pub mod typings;

pub use new_name::new_name;

use super::resolve::{self, ClassSymbol};
use super::sheets::module_status::module_status;
use super::sheets::{Block, Definition, NameKind, NameTable};
use super::uses::{Fragment, Name, Namespace};
use super::{Mention, spelling};
use crate::providers::Refusal;
use crate::text::names::{NamePattern, camel_case};
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub fn current_name(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<String> {
    if !matches!((&mention.data.name, &mention.data.namespace), (Name::Written(_), _) | (_, Namespace::Selector)) {
        return None;
    }
    let symbols = resolve::resolve(ws, file, mention);
    let symbol = symbols.first().filter(|symbol| symbol.unit().is_some())?;
    let is_selector = symbol.targets(ws, file).iter().any(|target| target.definition().kind == NameKind::Class);
    symbol.name().as_exact().filter(|_| is_selector).map(ToString::to_string)
}

/// The classes that a suffix makes of this one.
pub fn built_on(ws: &Snapshot, symbol: &ClassSymbol) -> Vec<ClassSymbol> {
    let Some(unit) = symbol.unit() else { return Vec::new() };
    let table = unit.table(ws);
    let built = table.definitions.iter().filter(|definition| {
        table.stem_of(definition).is_some_and(|stem| stem.is_local() && stem.name == *symbol.name())
    });
    built.map(|definition| ClassSymbol::of(unit, definition)).collect()
}

/// The places where a name means more than its own unit shows.
pub fn other_meanings(ws: &Snapshot, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let of_symbol = |symbol: &ClassSymbol| {
        let (unit, name) = (symbol.unit()?, symbol.name().as_exact()?);
        let scoped = || (unit.block == Block::Scoped).then(|| scoped::set_or_styled_elsewhere(ws, unit, name))?;
        Some(unknown_suffix(&unit.table(ws), symbol.name()).or_else(scoped)?.hiding_name(name))
    };
    symbols.iter().filter_map(of_symbol).collect()
}

/// In `.card { #{$block}__title {} }`, `$block` may well be the rule's own name.
fn unknown_suffix(table: &NameTable, name: &NamePattern) -> Option<Gap> {
    let starts_with_hole = |it: &&Definition| it.name.pieces().next() == Some("") && !it.name.is_any();
    let mut unknown = table.definitions.iter().filter(starts_with_hole);
    let nested = unknown.find(|inner| table.named(name).any(|outer| table.is_nested_in(inner, outer)))?;
    Some(Gap::new(table.location(nested), Why::ComputedKey))
}

/// What a rename makes of each name.
struct Renaming<'a> {
    symbols: &'a [ClassSymbol],
    old: &'a str,
    new: &'a str,
}

impl<'a> Renaming<'a> {
    fn new(symbols: &'a [ClassSymbol], new: &'a str) -> Self {
        let old = symbols.first().and_then(|symbol| symbol.name().as_exact()).map_or("", |name| name.as_str());
        Self { symbols, old, new }
    }

    fn with_new_start(&self, name: &NamePattern) -> NamePattern {
        name.strip_prefix(self.old).map_or_else(|| name.clone(), |rest| NamePattern::exact(self.new).then(&rest))
    }

    fn name_after(&self, symbol: &ClassSymbol) -> NamePattern {
        if self.symbols.contains(symbol) { self.with_new_start(symbol.name()) } else { symbol.name().clone() }
    }
}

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
        (_, Name::Computed(fragments)) => stem_edit(ws, file, mention, fragments, &renaming).map(Some),
    };
    edit.map(Vec::from_iter)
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
            let after = |it: &Definition| renaming.name_after(&ClassSymbol::of(&host.unit, it));
            let nothing = || NamePattern::exact("");
            let (stem, new_stem) =
                table.stem_of(definition).map_or((nothing(), nothing()), |it| (it.name.clone(), after(it)));
            let suffix = after(definition).strip_stem(&new_stem).filter(|suffix| *suffix != nothing());
            let suffix = suffix
                .ok_or_else(|| Refusal(format!("the name is built with `&`, so it must go on from `{new_stem}`.")))?;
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
    let new_of = |old: &NamePattern| renaming.with_new_start(old).to_string();
    let spelt = match named.first().map(ClassSymbol::name) {
        Some(old) if old.matches(written) => new_of(&NamePattern::exact(written)),
        // The project relies on the camel-cased spelling here already, and may have no other.
        Some(old) if old.as_exact().is_some_and(|old| written == camel_case(old, &['-'])) => {
            camel_case(&new_of(old), &['-'])
        }
        Some(old) if old.as_exact().is_some() => camel_case(&new_of(old), &['-', '_']),
        _ => return Err(computed(renaming)),
    };
    if spelt == written {
        return Ok(None);
    }
    let edit = ws.document(file).and_then(|document| spelling::write(&document, mention, &spelt));
    edit.map(Some).ok_or_else(|| Refusal(format!("`{spelt}` cannot be written here.")))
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
    if is_written && stem.starts_with(renaming.old) && resolve::resolve(ws, file, mention).iter().all(goes_along) {
        Ok(TextEdit::replace(span, renaming.new))
    } else {
        Err(computed(renaming))
    }
}

fn computed(renaming: &Renaming<'_>) -> Refusal {
    Refusal(format!("`{}` is computed here, so it cannot be rewritten.", renaming.old))
}
