//! What a mention stands for.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::owners::{Carrier, Modules};
use super::sheets::globals::Globals;
use super::sheets::idents::is_animation_keyword;
use super::sheets::module_status::{self, HostUnit};
use super::sheets::{Block, Definition, NameKind, NameTable, Unit};
use super::uses::{Fragment, Name, Namespace};
use super::{Classes, Mention, untracked_uses, values};
use crate::project::build::module_rules;
use crate::providers::Provider;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Known, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ClassSymbol {
    /// A key of a module, whatever defines it.
    Key {
        unit: Unit,
        name: NamePattern,
    },
    /// A name of a component's scoped style.
    Scoped {
        unit: Unit,
        kind: NameKind,
        name: NamePattern,
    },
    Global {
        kind: NameKind,
        name: NamePattern,
    },
}

/// A definition, with the table that holds it.
pub struct Rule {
    pub table: Arc<NameTable>,
    index: usize,
}

impl Rule {
    pub fn new(table: &Arc<NameTable>, definition: &Definition) -> Self {
        Self { table: table.clone(), index: table.definitions.element_offset(definition).unwrap_or(0) }
    }

    pub fn definition(&self) -> &Definition {
        &self.table.definitions[self.index]
    }

    /// True for the two names in `.badge, .badge:visited {}`.
    pub fn is_in_same_statement(&self, other: &Rule) -> bool {
        let statement = |rule: &Rule| {
            let (file, frame) = rule.table.frames(rule.definition()).next()?;
            Some((file.clone(), frame.sheet, frame.item))
        };
        statement(self) == statement(other)
    }
}

impl ClassSymbol {
    pub fn name(&self) -> &NamePattern {
        let (ClassSymbol::Key { name, .. } | ClassSymbol::Scoped { name, .. } | ClassSymbol::Global { name, .. }) =
            self;
        name
    }

    pub fn unit(&self) -> Option<&Unit> {
        match self {
            ClassSymbol::Key { unit, .. } | ClassSymbol::Scoped { unit, .. } => Some(unit),
            ClassSymbol::Global { .. } => None,
        }
    }

    /// What a definition is, in a unit that keeps its local names to itself.
    pub fn of(unit: &Unit, definition: &Definition) -> Self {
        if definition.is_local() {
            return Self::local(unit, definition);
        }
        ClassSymbol::Global { kind: definition.kind, name: definition.name.clone() }
    }

    fn local(unit: &Unit, definition: &Definition) -> Self {
        let (unit, name) = (unit.clone(), definition.name.clone());
        if unit.block == Block::Scoped {
            ClassSymbol::Scoped { unit, kind: definition.kind, name }
        } else {
            ClassSymbol::Key { unit, name }
        }
    }

    /// Every rule that names it, best first.
    pub fn targets(&self, ws: &Snapshot, from: &FilePath) -> Vec<Rule> {
        let own = |unit: &Unit, wanted: &dyn Fn(&Definition) -> bool| {
            let table = unit.table(ws);
            let mut found: Vec<_> = table.named(self.name()).filter(|definition| wanted(definition)).collect();
            found.sort_by_key(|definition| !definition.is_subject);
            found.into_iter().map(|definition| Rule::new(&table, definition)).collect()
        };
        match self {
            ClassSymbol::Key { unit, .. } => {
                let declared: Vec<Rule> = own(unit, &Definition::is_key);
                let is_implied = |it: &Definition| matches!(it.kind, NameKind::Animation | NameKind::CustomIdent);
                if declared.is_empty() { own(unit, &is_implied) } else { declared }
            }
            ClassSymbol::Scoped { unit, kind, .. } => {
                own(unit, &|definition| definition.is_local() && definition.kind == *kind)
            }
            ClassSymbol::Global { kind, name } => {
                let globals = Globals::seen_from(ws, from);
                let found = globals
                    .look_up(*kind, name)
                    .into_iter()
                    .filter(|(_, found)| name.as_exact().is_some() || found.name == *name);
                found.map(|(table, definition)| Rule::new(table, definition)).collect()
            }
        }
    }
}

/// The modules that a mention takes its key from; `None` if it is no key.
pub fn modules(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<Modules> {
    let modules = match &mention.data.namespace {
        Namespace::Keys(owner) => owner.modules(ws, file, Carrier::Module),
        Namespace::Bound(owner) => owner.modules(ws, file, Carrier::Binder),
        _ => return None,
    };
    (!modules.found.is_empty() || !modules.is_sure()).then_some(modules)
}

pub fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<ClassSymbol> {
    let mut symbols = match &mention.data.namespace {
        Namespace::Selector => in_hosts(ws, file, |table| table.defined_at(file, mention.span).collect()),
        Namespace::Sheet { kind, .. } => {
            let names = values::patterns(ws, file, mention);
            let wanted = |definition: &Definition| definition.kind == *kind;
            let mut found =
                in_hosts(ws, file, |table| names.iter().flat_map(|name| table.look_up(name, wanted)).collect());
            if found.is_empty() && *kind == NameKind::Keyframes && sees_global_keyframes(ws, file) {
                let global = |name: &NamePattern| ClassSymbol::Global { kind: *kind, name: name.clone() };
                let is_name = |name: &&NamePattern| name.as_exact().is_some_and(|name| !is_animation_keyword(name));
                found.extend(names.iter().filter(is_name).map(global).filter(|it| !it.targets(ws, file).is_empty()));
            }
            found
        }
        Namespace::Page(kind) => on_page(ws, file, *kind, mention),
        namespace => {
            let Some(modules) = modules(ws, file, mention) else { return Vec::new() };
            let names = values::patterns(ws, file, mention);
            let mut symbols: Vec<_> = names.iter().flat_map(|name| keys(ws, file, &modules.found, name)).collect();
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

pub fn keys(ws: &Snapshot, file: &FilePath, modules: &[Unit], name: &NamePattern) -> Vec<ClassSymbol> {
    // `composes` takes a name as it is written.
    let rules = || file.language().has_script().then(|| module_rules(ws, file));
    let is_implied = |it: &Definition| {
        it.kind == NameKind::Animation
            || it.kind == NameKind::CustomIdent
                && rules().is_some_and(|rules| rules.exports_custom_idents != Some(false))
    };
    let keys_of = |unit: &Unit| {
        let table = unit.table(ws);
        let mut found = table.look_up_key(name, rules, Definition::is_key);
        if found.is_empty() {
            found = table.look_up_key(name, rules, is_implied);
        }
        found.into_iter().map(|found| ClassSymbol::local(unit, found)).collect::<Vec<_>>()
    };
    modules.iter().flat_map(keys_of).collect()
}

/// A module scopes every name in `animation`, even one that it has no keyframes for.
pub fn sees_global_keyframes(ws: &Snapshot, file: &FilePath) -> bool {
    module_status::module_status(ws, file).hosts.iter().any(|host| host.is_global || host.unit.block == Block::Scoped)
}

fn in_hosts(
    ws: &Snapshot,
    file: &FilePath,
    pick: impl for<'t> Fn(&'t NameTable) -> Vec<&'t Definition>,
) -> Vec<ClassSymbol> {
    let mut symbols = Vec::new();
    for HostUnit { unit, is_private, is_global, .. } in &module_status::module_status(ws, file).hosts {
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
            symbols.push(ClassSymbol::Global { kind, name: NamePattern::exact(name) })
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

pub fn files_to_search(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol]) -> Known<FilePath> {
    let mut needles = FxHashSet::<SmolStr>::default();
    for name in symbols.iter().filter(|symbol| symbol.unit().is_none()).filter_map(|symbol| symbol.name().as_exact()) {
        needles.insert(name.clone());
        needles.extend(computed_starts(name));
    }
    let mut found = ws.search(from, &Vec::from_iter(needles), Classes::reads);
    for unit in symbols.iter().filter_map(ClassSymbol::unit).collect::<FxHashSet<_>>() {
        found.add(untracked_uses::users(ws, unit));
    }
    found
}
