//! Only local classes are renamed: a global one may be used where we cannot look.
//!
//! A rename changes how names start. The first symbol is the one asked for, and the others are built
//! on it with `&`: `card__title` on `card`.

mod new_name;
pub mod typings;

pub use new_name::new_name;

use super::resolve::{self, ClassSymbol};
use super::sheets::module_status::module_status;
use super::sheets::{Block, Definition, NameKind, NameTable, Unit};
use super::uses::{Fragment, Name, Namespace};
use super::{Classes, Mention, keys, scoped, spelling, untracked_uses};
use crate::project::build::module_rules;
use crate::project::layers::{Counterparts, counterparts};
use crate::providers::{Refusal, mentions};
use crate::text::names::NamePattern;
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub fn current_name(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<String> {
    if !matches!((&mention.data.name, &mention.data.namespace), (Name::Written(_), _) | (_, Namespace::Selector)) {
        return None;
    }
    let symbols = resolve::resolve(ws, file, mention);
    let symbol = symbols.first().filter(|symbol| symbol.unit().is_some())?;
    let is_selector = symbol
        .targets(ws, file)
        .iter()
        .any(|target| matches!(target.definition().kind, NameKind::Class | NameKind::Keyframes | NameKind::Value));
    symbol.name().as_exact().filter(|_| is_selector).map(ToString::to_string)
}

/// The classes that a suffix makes of this one, and the values that import it.
pub fn built_on(ws: &Snapshot, symbol: &ClassSymbol) -> Vec<ClassSymbol> {
    let Some(unit) = symbol.unit() else { return Vec::new() };
    let table = unit.table(ws);
    let built = table.definitions.iter().filter(|definition| {
        table.stem_of(definition).is_some_and(|stem| stem.is_local() && stem.name == *symbol.name())
    });
    let mut built: Vec<ClassSymbol> = built.map(|definition| ClassSymbol::of(unit, definition)).collect();
    // In `@value input from './base.css'`, one word is a key of both modules.
    for file in untracked_uses::users(ws, unit).sorted().found.iter().filter(|file| file.language().has_sheets()) {
        for pair in mentions::<Classes>(ws, file).windows(2).filter(|pair| pair[0].span == pair[1].span) {
            let named: Vec<ClassSymbol> = pair.iter().flat_map(|mention| resolve::resolve(ws, file, mention)).collect();
            built.extend(if named.contains(symbol) { named } else { Vec::new() });
        }
    }
    built
}

/// The places where a name means more than its own unit shows.
pub fn other_meanings(ws: &Snapshot, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let units: Vec<&Unit> = symbols.iter().filter_map(ClassSymbol::unit).collect();
    let of_symbol = |symbol: &ClassSymbol| {
        let (unit, name) = (symbol.unit()?, symbol.name().as_exact()?);
        let scoped = || (unit.block == Block::Scoped).then(|| scoped::relied_on(ws, unit, name, &units))?;
        let gap = unknown_suffix(&unit.table(ws), symbol.name())
            .or_else(|| shared_name(ws, unit, symbol.name(), symbols[0].name()));
        let gap = gap.or_else(|| unknown_extension(ws, unit, name)).or_else(|| counterpart(ws, unit));
        Some(gap.or_else(scoped)?.hiding_name(name))
    };
    symbols.iter().filter_map(of_symbol).collect()
}

/// A sheet that overrides another is read by the same scripts.
fn counterpart(ws: &Snapshot, unit: &Unit) -> Option<Gap> {
    let Counterparts { below, above } = (unit.block == Block::Plain).then(|| counterparts(ws, &unit.file))?;
    let other = below.into_iter().chain(above).next()?;
    Some(Gap::new(other.at(Span::default()), Why::Elsewhere("this sheet stands in for it in another layer")))
}

/// `styles.card__title` has no rule in sight, but a mixin that cannot be found may build it on `card`.
fn unknown_extension(ws: &Snapshot, unit: &Unit, name: &str) -> Option<Gap> {
    unit.table(ws).gaps.first()?;
    let goes_on =
        |word: &str| word.strip_prefix(name).is_some_and(|rest| rest.starts_with(|c: char| !c.is_lowercase()));
    untracked_uses::users(ws, unit).sorted().found.iter().find_map(|file| {
        let is_unexplained = |mention: &&Mention| {
            let start = match &mention.data.name {
                Name::Written(written) => Some(written),
                Name::Computed(fragments) => {
                    fragments.first().and_then(|it| if let Fragment::Text(stem) = it { Some(stem) } else { None })
                }
            };
            let is_ours = || {
                unit.block == Block::Scoped
                    || resolve::modules(ws, file, mention).is_some_and(|it| it.found.contains(unit))
            };
            start.is_some_and(|start| goes_on(start))
                && is_ours()
                && resolve::resolve(ws, file, mention).iter().all(|it| it.unit().is_none())
        };
        let span = mentions::<Classes>(ws, file).iter().find(is_unexplained)?.span;
        Some(Gap::new(
            file.at(span),
            Why::Elsewhere("a part of the sheet that cannot be read may build this name on it"),
        ))
    })
}

/// A definition that has the class's key, and that a rename would not reach.
fn shared_name(ws: &Snapshot, unit: &Unit, name: &NamePattern, asked: &NamePattern) -> Option<Gap> {
    let table = unit.table(ws);
    table.named(name).find_map(|definition| {
        let place = table.location(definition);
        let why = match definition.kind {
            NameKind::CustomIdent if module_rules(ws, &unit.file).exports_custom_idents == Some(true) => {
                "Lightning CSS exports this name under the same key"
            }
            // A suffix that goes along with its stem needs no edit.
            NameKind::Class if name != asked && table.stem_of(definition).is_some() => return None,
            NameKind::Class if module_status(ws, &place.file).hosts.iter().all(|host| host.unit != *unit) => {
                "the build's `additionalData` puts this rule into every sheet"
            }
            _ => return None,
        };
        Some(Gap::new(place, Why::Elsewhere(why)))
    })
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
    let Some((symbol, unit)) = named.first().and_then(|symbol| Some((symbol, symbol.unit()?))) else { return Ok(None) };
    // An interpolated selector makes the very name that is written.
    let old = symbol.name().as_exact().map(|name| name.as_str()).or(symbol.name().matches(written).then_some(written));
    let old = old.ok_or_else(|| computed(renaming))?;
    let new = renaming.with_new_start(&NamePattern::exact(old)).to_string();
    let spelt = match keys::is_exported_key(file, mention) {
        true => keys::after_rename(ws, file, unit, written, [old, &new]).ok_or_else(|| {
            Refusal(format!("no key for `{new}` can be read this way under every convention that the build may have."))
        })?,
        false => new,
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
