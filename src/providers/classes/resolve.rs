//! What a mention stands for.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::global::sheets::Globals;
use super::mention::{Fragment, Mention, Name, Namespace};
use super::modules::owners;
use super::sheets::module_status::{HostUnit, module_status};
use super::sheets::unit::Unit;
use super::symbol::ClassSymbol;
use super::{utilities, values};
use crate::frameworks::{Component, Encapsulation, components};
use crate::stylesheets::idents::is_animation_keyword;
use crate::stylesheets::table::{Block, Definition, NameKind, NameTable};
use crate::stylesheets::tailwind::Tailwind;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Snapshot};

pub fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<ClassSymbol> {
    let mut symbols = match &mention.data.namespace {
        Namespace::Utility { is_applied: false } if Tailwind::of(ws, file).is_none() => Vec::new(),
        Namespace::Selector => in_hosts(ws, file, |table| table.defined_at(file, mention.span).collect()),
        Namespace::Sheet { kind, .. } => {
            let names = values::patterns(ws, file, mention);
            let wanted = |definition: &Definition| definition.kind == *kind;
            let mut found =
                in_hosts(ws, file, |table| names.iter().flat_map(|name| table.look_up(name, wanted)).collect());
            if found.is_empty() && *kind == NameKind::Keyframes && sees_global_keyframes(ws, file) {
                found.extend(names.iter().flat_map(|name| keyframes_elsewhere(ws, file, name)));
            }
            found
        }
        Namespace::Utility { is_applied } => match &mention.data.name {
            Name::Written(name) => utility(ws, file, name, *is_applied),
            Name::Computed(_) => Vec::new(),
        },
        Namespace::Page(NameKind::Keyframes) => {
            let owners = components::of_template(ws, file);
            let names = values::patterns(ws, file, mention);
            names.iter().flat_map(|name| keyframes_seen_by(ws, file, &owners, name)).collect()
        }
        Namespace::Page(kind) => on_page(ws, file, *kind, mention),
        namespace => {
            let Some(modules) = owners::modules_of(ws, file, mention) else { return Vec::new() };
            let names = values::patterns(ws, file, mention);
            let mut symbols: Vec<_> =
                names.iter().flat_map(|name| owners::keys_named(ws, file, modules.found(), name)).collect();
            if let (Namespace::Bound(_), Name::Written(name), true) =
                (namespace, &mention.data.name, symbols.is_empty())
            {
                let global = |name| ClassSymbol::Global { kind: NameKind::Class, name: NamePattern::exact(name) };
                symbols.extend(name.split_whitespace().map(global));
            }
            symbols
        }
    };
    if symbols.len() > 1 {
        let mut seen = FxHashSet::default();
        symbols.retain(|symbol| seen.insert(symbol.clone()));
    }
    symbols
}

fn utility(ws: &Snapshot, file: &FilePath, written: &str, is_applied: bool) -> Vec<ClassSymbol> {
    let name = NamePattern::exact(written);
    let takes_any_class = !is_applied || utilities::applies_any_class(ws, file);
    let is_wanted = |it: &Definition| it.kind == NameKind::Class && (takes_any_class || it.is_utility);
    if is_applied {
        let own = in_hosts(ws, file, |table| table.look_up(&name, is_wanted));
        if !own.is_empty() {
            return own;
        }
    }
    let is_defined = Globals::seen_from(ws, file).look_up(NameKind::Class, &name).iter().any(|(_, it)| is_wanted(it));
    let global = is_defined.then_some(ClassSymbol::Global { kind: NameKind::Class, name });
    global.into_iter().chain(utilities::functional(ws, file, written)).collect()
}

/// A module scopes every name in `animation`, even one that it has no keyframes for.
pub fn sees_global_keyframes(ws: &Snapshot, file: &FilePath) -> bool {
    module_status(ws, file).hosts.iter().any(|host| host.is_global || host.unit.block == Block::Scoped)
}

/// The keyframes of a name that a stylesheet uses and does not define.
fn keyframes_elsewhere(ws: &Snapshot, file: &FilePath, name: &NamePattern) -> Vec<ClassSymbol> {
    if name.as_exact().is_none_or(|name| is_animation_keyword(name)) {
        return Vec::new();
    }
    let status = module_status(ws, file);
    let scoped = status.hosts.iter().filter(|host| host.unit.block == Block::Scoped);
    let owners: Vec<Component> = scoped
        .flat_map(|host| components::styled_by(ws, &host.unit.file).iter_ignoring_gaps().cloned().collect::<Vec<_>>())
        .collect();
    keyframes_seen_by(ws, file, &owners, name)
}

/// All the stylesheets of one shadow root share their keyframes. Anywhere else, only global ones are in sight.
fn keyframes_seen_by(ws: &Snapshot, file: &FilePath, owners: &[Component], name: &NamePattern) -> Vec<ClassSymbol> {
    let in_shadow = owners.iter().filter(|component| component.encapsulation == Encapsulation::Shadow);
    let mut found = Vec::new();
    for unit in Unit::scoped_in(ws, in_shadow.flat_map(|component| &component.styles)) {
        let table = unit.table(ws);
        let defined = table.look_up(name, |definition| definition.kind == NameKind::Keyframes);
        found.extend(defined.into_iter().map(|definition| ClassSymbol::of(&unit, definition)));
    }
    let global = ClassSymbol::Global { kind: NameKind::Keyframes, name: name.clone() };
    found.extend((found.is_empty() && !global.targets(ws, file).is_empty()).then_some(global));
    found
}

fn in_hosts(
    ws: &Snapshot,
    file: &FilePath,
    pick: impl for<'t> Fn(&'t NameTable) -> Vec<&'t Definition>,
) -> Vec<ClassSymbol> {
    let mut symbols = Vec::new();
    for HostUnit { unit, is_private, is_global, .. } in &module_status(ws, file).hosts {
        for definition in pick(&unit.table(ws)) {
            symbols.extend((*is_private && definition.is_local()).then(|| ClassSymbol::local(unit, definition)));
            if *is_global || !definition.is_local() {
                symbols.push(ClassSymbol::Global { kind: definition.kind, name: definition.name.clone() });
            }
        }
    }
    symbols
}

fn on_page(ws: &Snapshot, file: &FilePath, kind: NameKind, mention: &Mention) -> Vec<ClassSymbol> {
    let name = &mention.data.name;
    let mut symbols = Vec::new();
    for unit in Unit::scoped_for(ws, file) {
        let table = unit.table(ws);
        let names = if table.definitions.is_empty() { Vec::new() } else { values::patterns(ws, file, mention) };
        let words = names.iter().flat_map(NamePattern::words).filter(|word| !word.is_any());
        for word in words {
            let found = table.look_up(&word, |definition| definition.is_local() && definition.kind == kind);
            symbols.extend(found.into_iter().map(|definition| ClassSymbol::local(&unit, definition)));
        }
    }
    let defined = |name: &NamePattern| {
        let globals = Globals::seen_from(ws, file);
        let found = globals.look_up(kind, name).into_iter().filter(|(_, found)| found.name.as_exact().is_some());
        found.map(|(_, found)| ClassSymbol::Global { kind, name: found.name.clone() }).collect::<Vec<_>>()
    };
    match name {
        Name::Written(name) if symbols.is_empty() => {
            symbols.push(ClassSymbol::Global { kind, name: NamePattern::exact(name) });
            symbols.extend(if kind == NameKind::Class { utilities::functional(ws, file, name) } else { Vec::new() });
        }
        Name::Written(name) => symbols.extend(defined(&NamePattern::exact(name))),
        // Only a name that starts with a stem can be found again by a search.
        Name::Computed(fragments) if matches!(fragments.first(), Some(Fragment::Text(stem)) if stem.ends_with(STEM_ENDS)) =>
        {
            symbols.extend(values::patterns(ws, file, mention).iter().flat_map(defined));
        }
        _ => {}
    }
    symbols
}

const STEM_ENDS: [char; 2] = ['-', '_'];

/// How a name may start where it is computed: a stem, and then a hole or a closing quote.
pub fn computed_starts(name: &str) -> impl Iterator<Item = SmolStr> {
    let stems = name.match_indices(STEM_ENDS).map(|(at, _)| &name[..=at]);
    stems.flat_map(|stem| ["${", "{", "<", "'", "\""].map(|next| smol_str::format_smolstr!("{stem}{next}")))
}
