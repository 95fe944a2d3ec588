//! The places where a name means more than its own unit shows.

use crate::project::layers::{Counterparts, counterparts};
use crate::project::tooling::module_rules;
use crate::providers::classes::mention::{Classes, Fragment, Mention, Name};
use crate::providers::classes::modules::owners;
use crate::providers::classes::scoped;
use crate::providers::classes::sheets::module_status::module_status;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::symbol::ClassSymbol;
use crate::providers::classes::{resolve, users};
use crate::providers::mentions;
use crate::stylesheets::table::{Block, Definition, NameKind, NameTable};
use crate::syntax::sheet::Item;
use crate::text::Span;
use crate::text::names::{NamePattern, words};
use crate::workspace::{Gap, Snapshot, Why};

pub fn find(ws: &Snapshot, symbols: &[ClassSymbol]) -> Vec<Gap> {
    let units: Vec<&Unit> = symbols.iter().filter_map(ClassSymbol::unit).collect();
    let of_symbol = |symbol: &ClassSymbol| {
        let (unit, name) = (symbol.unit()?, symbol.name().as_exact()?);
        let scoped = || {
            matches!(symbol, ClassSymbol::Scoped { kind: NameKind::Class, .. })
                .then(|| scoped::rename::relied_on(ws, unit, name, &units))?
        };
        let gap = unknown_suffix(&unit.table(ws), symbol.name())
            .or_else(|| shared_name(ws, unit, symbol.name(), symbols[0].name()));
        let gap = gap.or_else(|| unknown_extension(ws, unit, name)).or_else(|| counterpart(ws, unit));
        Some(gap.or_else(scoped)?.hiding_name(name))
    };
    let lookups = |symbol: &ClassSymbol| {
        let ClassSymbol::Scoped { unit, kind: NameKind::Class, name } = symbol else { return None };
        let name = name.as_exact()?;
        Some(
            scoped::selectors::of_class(ws, unit, name, &units)
                .gaps
                .into_iter()
                .map(|gap| gap.hiding_name(name))
                .collect::<Vec<_>>(),
        )
    };
    symbols.iter().filter_map(lookups).flatten().chain(symbols.iter().filter_map(of_symbol)).collect()
}

/// A stylesheet that overrides another is read by the same scripts.
fn counterpart(ws: &Snapshot, unit: &Unit) -> Option<Gap> {
    let Counterparts { below, above } = (unit.block == Block::Plain).then(|| counterparts(ws, &unit.file))?;
    let other = below.into_iter().chain(above).next()?;
    Some(Gap::new(other.at(Span::default()), Why::Elsewhere("this stylesheet overrides it in another layer")))
}

/// `styles.card__title` has no rule in sight, but a mixin that cannot be found may build it on `card`.
fn unknown_extension(ws: &Snapshot, unit: &Unit, name: &str) -> Option<Gap> {
    let table = unit.table(ws);
    // To build on the class, the unread part must stand in its rule, or be given its name.
    let may_build_on_it = |gap: &Gap| {
        let Some(document) = ws.document(&gap.at.file) else { return true };
        let items = document.sheets().iter().flat_map(|sheet| &sheet.items);
        let mut around = items.filter(|item| item.span.contains(gap.at.span));
        let has_name = |item: &Item| {
            words(item.head.to(item.value).of(document.text()))
                .chain(words(item.head.of(document.text())))
                .any(|word| word == name)
        };
        let is_built_with_suffix = table.named(&NamePattern::exact(name)).any(|it| table.stem_of(it).is_some());
        let is_mixin_of_partial = gap.at.file != unit.file && gap.why == Why::UnknownMixin;
        gap.why == Why::Unparsed || is_mixin_of_partial || is_built_with_suffix || around.any(has_name)
    };
    table.gaps.iter().find(|gap| may_build_on_it(gap))?;
    let goes_on =
        |word: &str| word.strip_prefix(name).is_some_and(|rest| rest.starts_with(|c: char| !c.is_lowercase()));
    users::of_unit(ws, unit).iter_ignoring_gaps().find_map(|file| {
        let is_unexplained = |mention: &&Mention| {
            let start = match &mention.data.name {
                Name::Written(written) => Some(written),
                Name::Computed(fragments) => {
                    fragments.first().and_then(|it| if let Fragment::Text(stem) = it { Some(stem) } else { None })
                }
            };
            let is_ours = || {
                unit.block == Block::Scoped
                    || owners::modules_of(ws, file, mention).is_some_and(|it| it.found().contains(unit))
            };
            start.is_some_and(|start| goes_on(start))
                && is_ours()
                && resolve::resolve(ws, file, mention).iter().all(|it| it.unit().is_none())
        };
        let span = mentions::<Classes>(ws, file).iter().find(is_unexplained)?.span;
        Some(Gap::new(
            file.at(span),
            Why::Elsewhere("a part of the stylesheet cannot be read, and may build another name from this one"),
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
                "the build's `additionalData` puts this rule into every stylesheet"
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
