//! The global members of a stylesheet and of all that it imports or forwards.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::loads::{LoadRule, ModuleLoad};
use super::sites::{self, Declaration};
use super::{Member, MemberKind};
use crate::text::limits::{CHAIN_DEPTH, EXPANSION_STEPS};
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

#[derive(Default)]
pub struct Module {
    /// In the order of their declaration.
    pub entries: Vec<ModuleEntry>,
    /// Where a load that leads nowhere, or half-typed text, may hide more.
    pub gaps: Vec<Gap>,
    by_name: FxHashMap<(MemberKind, SmolStr), Vec<usize>>,
    /// The stylesheet and all that it imports, each with how many entries there were when it ended.
    ends: FxHashMap<FilePath, usize>,
    /// For each stylesheet that is imported inside a block, the locals of that block.
    block_locals: FxHashMap<FilePath, Vec<Member>>,
    /// In Less, the names of the variables inside mixins and rules, which their callers can see.
    inner_variables: FxHashSet<SmolStr>,
}

#[derive(Clone)]
pub struct ModuleEntry {
    pub member: Member,
    /// With the prefixes that it was forwarded under.
    pub name: SmolStr,
    pub is_default: bool,
    /// What a stylesheet forwards, it cannot see itself.
    pub is_forwarded: bool,
    /// The block that imports its stylesheet, if that is not imported at the top of a file.
    pub imported_in: Option<Location>,
}

impl ModuleEntry {
    pub fn is_public(&self) -> bool {
        !self.member.name.starts_with('-') && self.member.kind != MemberKind::Placeholder
    }
}

impl Module {
    pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(file, |ws, file| {
            let mut module = ModuleBuilder { ws, loading: Vec::new(), steps: 0 }.module(file);
            for (index, entry) in module.entries.iter().enumerate() {
                module.by_name.entry((entry.member.kind, entry.name.clone())).or_default().push(index);
            }
            module
        })
    }

    /// Each with its position among the entries.
    pub fn named(&self, kind: MemberKind, name: &SmolStr) -> impl Iterator<Item = (usize, &ModuleEntry)> {
        self.by_name.get(&(kind, name.clone())).into_iter().flatten().map(|&index| (index, &self.entries[index]))
    }

    pub fn exported(&self, kind: MemberKind, name: &SmolStr) -> Vec<ModuleEntry> {
        self.named(kind, name).map(|(_, entry)| entry).filter(|entry| entry.is_public()).cloned().collect()
    }

    /// The stylesheet and all that it imports, in no order.
    pub fn files(&self) -> impl Iterator<Item = &FilePath> {
        self.ends.keys()
    }

    /// How many entries are declared by the time that an imported stylesheet ends.
    pub fn end_of(&self, file: &FilePath) -> Option<usize> {
        self.ends.get(file).copied()
    }

    pub fn block_locals_of(&self, file: &FilePath) -> &[Member] {
        self.block_locals.get(file).map_or(&[], Vec::as_slice)
    }

    pub fn has_inner_variable(&self, name: &str) -> bool {
        self.inner_variables.contains(name)
    }
}

struct ModuleBuilder<'a> {
    ws: &'a Snapshot,
    /// The stylesheets that are being read, which a cycle would lead back to.
    loading: Vec<FilePath>,
    steps: usize,
}

/// Where a stylesheet is read into a module.
#[derive(Clone, Default)]
struct LoadSite {
    is_imported: bool,
    block: Option<Location>,
    locals: Vec<Member>,
}

/// A module that is being built, and the imports that it has had.
#[derive(Default)]
struct Draft {
    module: Module,
    imported: FxHashSet<(FilePath, Option<Location>)>,
}

impl ModuleBuilder<'_> {
    fn module(&mut self, file: &FilePath) -> Module {
        let mut draft = Draft::default();
        self.add(&mut draft, file, &LoadSite::default());
        draft.module
    }

    fn add(&mut self, draft: &mut Draft, file: &FilePath, place: &LoadSite) {
        let sites = sites::of(self.ws, file);
        self.steps += 1 + sites.declarations.len();
        self.loading.push(file.clone());
        draft.module.gaps.extend_from_slice(&sites.gaps);
        if !place.locals.is_empty() {
            draft.module.block_locals.entry(file.clone()).or_default().extend_from_slice(&place.locals);
        }
        let inner = sites.declarations.iter().filter(|it| sites.is_less() && !it.is_global);
        draft.module.inner_variables.extend(inner.map(|variable| variable.name.clone()));
        let entry = |it: &Declaration| ModuleEntry {
            member: it.member(file),
            name: it.name.clone(),
            is_default: it.is_default,
            is_forwarded: false,
            imported_in: place.block.clone(),
        };
        let mut own: Vec<_> = sites.declarations.iter().filter(|it| it.is_global).collect();
        own.sort_by_key(|declaration| declaration.span);
        let mut declarations = own.into_iter().peekable();
        for load in sites.loads.iter().filter(|load| matches!(load.rule, LoadRule::Import | LoadRule::Forward { .. })) {
            draft
                .module
                .entries
                .extend(std::iter::from_fn(|| declarations.next_if(|it| it.span < load.span)).map(entry));
            let Some(target) = self.target(&mut draft.module, file, load) else { continue };
            if load.rule != LoadRule::Import {
                self.forward(&mut draft.module, load, &target, place);
                continue;
            }
            let mut inner = LoadSite { is_imported: true, ..place.clone() };
            if load.scope > 0 {
                inner.block = Some(file.at(sites.scopes[load.scope].span));
                inner.locals.extend(sites.locals_around(load.scope).map(|local| local.member(file)));
            }
            for target in load.targets(self.ws, file) {
                if !self.loading.contains(&target) && draft.imported.insert((target.clone(), inner.block.clone())) {
                    self.add(draft, &target, &inner);
                }
            }
        }
        draft.module.entries.extend(declarations.map(entry));
        draft.module.ends.entry(file.clone()).or_insert(draft.module.entries.len());
        self.loading.pop();
    }

    /// The stylesheet to read for a load. One that cannot be read leaves a gap.
    fn target(&self, module: &mut Module, file: &FilePath, load: &ModuleLoad) -> Option<FilePath> {
        let Some(target) = load.target(self.ws, file) else {
            let is_built_in = load.specifier.starts_with("sass:");
            let why = if is_built_in { Why::Elsewhere("this passes on a built-in module") } else { Why::Unresolved };
            module.gaps.extend((!load.needs_no_file()).then(|| Gap::new(file.at(load.span), why)));
            return None;
        };
        if self.loading.len() >= CHAIN_DEPTH || self.steps >= EXPANSION_STEPS {
            module.gaps.push(Gap::new(file.at(load.span), Why::Budget));
            return None;
        }
        Some(target).filter(|target| !self.loading.contains(target))
    }

    fn forward(&mut self, module: &mut Module, load: &ModuleLoad, target: &FilePath, place: &LoadSite) {
        let LoadRule::Forward { prefix, names, shows_only_those } = &load.rule else { return };
        let inner = self.module(target);
        self.steps += inner.entries.len();
        module.gaps.extend_from_slice(&inner.gaps);
        // An `@import` configures what is forwarded with the variables that it sees.
        for file in inner.files().filter(|_| !place.locals.is_empty()) {
            module.block_locals.entry(file.clone()).or_default().extend_from_slice(&place.locals);
        }
        for entry in inner.entries.into_iter().filter(ModuleEntry::is_public) {
            let name = smol_str::format_smolstr!("{prefix}{}", entry.name);
            if names.contains(&(entry.member.kind == MemberKind::Variable, name.clone())) == *shows_only_those {
                module.entries.push(ModuleEntry {
                    name,
                    is_forwarded: !place.is_imported,
                    imported_in: place.block.clone(),
                    ..entry
                });
            }
        }
    }
}
