//! What a name means at a place, by the rules of Sass and Less.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::loads::{self, LoadRule, ModuleLoad};
use super::module::{Module, ModuleEntry};
use super::sites::{self, FileSites};
use super::{Member, MemberKind, Reference, Site, Usage, less_scope, maps};
use crate::project::Sources;
use crate::semantics::{Import, walk_importers};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why, sorted_set};

/// The members that a reference stands for, the one in force first.
pub fn resolve(ws: &Snapshot, file: &FilePath, reference: &Reference) -> Known<Member> {
    Resolver::new(ws, file).resolve(reference)
}

pub struct Resolver<'a> {
    pub(super) ws: &'a Snapshot,
    pub(super) file: &'a FilePath,
    pub(super) sites: Arc<FileSites>,
    /// The stylesheet that is being compiled, if that is known. Otherwise every stylesheet that imports the file counts.
    entry: Option<&'a FilePath>,
}

impl<'a> Resolver<'a> {
    pub fn new(ws: &'a Snapshot, file: &'a FilePath) -> Self {
        Self { ws, file, sites: sites::of(ws, file), entry: None }
    }

    /// Resolves as if only `entry` imported the file, which needs no search.
    pub fn under(ws: &'a Snapshot, entry: &'a FilePath, file: &'a FilePath) -> Self {
        Self { entry: Some(entry), ..Self::new(ws, file) }
    }

    pub fn resolve(&self, reference: &Reference) -> Known<Member> {
        let mut known = self.resolve_as(reference.kind, reference);
        known.extend(reference.also.and_then(|span| self.declared_at(span)));
        let mut seen = FxHashSet::default();
        known.retain(|member| seen.insert(member.clone()));
        known
    }

    /// The blocks that the call of a mixin at a place runs. In Less, plain rules are among them.
    pub fn mixins_called_at(&self, name: Span) -> Vec<Member> {
        let Some(call) = self.sites.reference_at(name).filter(|it| it.kind == MemberKind::Mixin) else {
            return Vec::new();
        };
        let rulesets = call.is_less.then(|| self.resolve_as(MemberKind::Ruleset, call).ignoring_gaps());
        [self.resolve(call).ignoring_gaps(), rulesets.unwrap_or_default()].concat()
    }

    fn resolve_as(&self, kind: MemberKind, reference: &Reference) -> Known<Member> {
        let name = &reference.name;
        let mut known = match &reference.site {
            Site::Local(span) => Known::all(Vec::from_iter(self.declared_at(*span))),
            Site::Keyword(callee) => Known::all(callee.map(|callee| self.parameters(callee, name)).unwrap_or_default()),
            Site::Unread => Known::gap(self.file.at(reference.span), Why::Unexplained),
            Site::Global => self.unqualified(kind, reference),
            Site::InNamespace(namespace) => {
                less_scope::in_namespace(self.ws, self.unqualified(kind, reference), namespace)
            }
            Site::Lookup(owner) => Known::all(less_scope::looked_up(self, *owner, name)),
            Site::KeyOf(map, path) => Known::all(maps::keys_named(self, *map, path, name)),
            Site::Qualified(namespace) => match self.load_named(namespace) {
                Some(load) => self.exported_by(&load, &[kind], name),
                None => Known::gap(self.file.at(reference.span), Why::Unresolved),
            },
            Site::Configured(index) => self.configured(&self.sites.loads[*index], name),
            Site::Listed(index) => self.listed(&self.sites.loads[*index], kind, name),
        };
        if reference.is_less
            && kind == MemberKind::Variable
            && reference.site.is_bare()
            && reference.usage == Usage::Use
        {
            less_scope::add_variables_across_calls(self, reference, known.found_mut());
        }
        known
    }

    fn declared_at(&self, span: Span) -> Option<Member> {
        self.sites.declaration_at(span).map(|declaration| declaration.member(self.file))
    }

    fn exported_by(&self, load: &ModuleLoad, kinds: &[MemberKind], name: &SmolStr) -> Known<Member> {
        let of_target = |target: &FilePath| {
            let module = Module::of(self.ws, target);
            let entries = kinds.iter().flat_map(|kind| module.exported(*kind, name)).collect();
            Known::new(in_force_first(entries), module.gaps.clone())
        };
        match &load.targets(self.ws, self.file)[..] {
            [] => Known::gap(self.file.at(load.span), Why::Unresolved),
            targets => targets.iter().map(of_target).collect(),
        }
    }

    /// A private variable can be configured too, although Sass warns of that.
    fn configured(&self, load: &ModuleLoad, name: &SmolStr) -> Known<Member> {
        let Some(module) = self.module_of(load) else { return Known::gap(self.file.at(load.span), Why::Unresolved) };
        let entries = module.named(MemberKind::Variable, name).map(|(_, entry)| entry.clone()).collect();
        Known::new(in_force_first(entries), module.gaps.clone())
    }

    fn listed(&self, load: &ModuleLoad, kind: MemberKind, name: &str) -> Known<Member> {
        let LoadRule::Forward { prefix, .. } = &load.rule else { return Known::default() };
        let kinds = if kind == MemberKind::Variable { &[kind][..] } else { &[MemberKind::Mixin, MemberKind::Function] };
        name.strip_prefix(prefix.as_str()).map(|name| self.exported_by(load, kinds, &name.into())).unwrap_or_default()
    }

    fn parameters(&self, callee: Span, name: &SmolStr) -> Vec<Member> {
        let call = self.sites.reference_at(callee).filter(|call| call.kind != MemberKind::Variable);
        let of_callee = |callee: Member| {
            let sites = sites::of(self.ws, &callee.file);
            let mut parameters =
                sites.declaration_at(callee.span)?.parameters.iter().filter_map(|it| sites.declaration_at(*it));
            parameters.find(|parameter| parameter.name == *name).map(|parameter| parameter.member(&callee.file))
        };
        call.into_iter().flat_map(|call| self.resolve(call).ignoring_gaps()).filter_map(of_callee).collect()
    }

    fn unqualified(&self, kind: MemberKind, reference: &Reference) -> Known<Member> {
        let (name, own) = (&reference.name, Module::of(self.ws, self.file));
        let mut gaps = own.gaps.clone();
        let mut found = Vec::new();
        for (module, shows_private) in self.opened(kind) {
            let entries = module.named(kind, name).map(|(_, entry)| entry);
            found.extend(entries.filter(|entry| shows_private || !entry.member.name.starts_with('-')).cloned());
            gaps.extend_from_slice(&module.gaps);
        }
        let entries = own.named(kind, name).map(|(_, entry)| entry);
        found.extend(entries.filter(|entry| !entry.is_forwarded && self.can_see(reference, entry)).cloned());
        // The importers need not be looked for if what they declare cannot count.
        let is_settled = !reference.is_less && self.entry.is_none() && found.iter().any(|entry| !entry.is_default);
        if is_settled || kind == MemberKind::Function && is_css_function(name) {
            return Known::new(in_force_first(found), gaps);
        }
        let (mut outer, mut locals) = (Vec::new(), Vec::new());
        for host in self.hosts().iter().map(|host| Module::of(self.ws, host)) {
            let end = host.end_of(self.file).filter(|_| !reference.is_less).unwrap_or(usize::MAX);
            let entries = host.named(kind, name).filter(|(_, it)| !it.is_forwarded && self.can_see(reference, it));
            let (before, after): (Vec<_>, Vec<_>) = entries.partition(|(index, _)| *index < end);
            // The body of a mixin also sees what is declared before it is included.
            let runs_later = before.is_empty() || self.entry.is_some();
            outer.extend(before.into_iter().chain(after.into_iter().filter(|_| runs_later)).map(|(_, it)| it.clone()));
            locals.extend(
                host.block_locals_of(self.file).iter().filter(|it| it.kind == kind && it.name == *name).cloned(),
            );
            gaps.extend_from_slice(&host.gaps);
        }
        let entries = if reference.is_less { [found, outer].concat() } else { [outer, found].concat() };
        Known::new([locals, in_force_first(entries)].concat(), gaps)
    }

    /// A call of a function that is not declared yet, or only in another block, is left to the browser as it is.
    fn can_see(&self, reference: &Reference, entry: &ModuleEntry) -> bool {
        if reference.kind != MemberKind::Function || reference.usage == Usage::Declaration {
            return true;
        }
        let is_in_other_block =
            entry.imported_in.as_ref().is_some_and(|it| it.file == *self.file && !it.span.contains(reference.span));
        let is_declared_later = entry.member.file == *self.file && entry.member.span > reference.span;
        !(is_in_other_block || is_declared_later && !self.sites.is_in_callable(reference.scope))
    }

    /// The modules whose members go by their bare names besides the file's own: `as *`, and what the build imports.
    /// Each comes with whether its private members do too.
    pub(super) fn opened(&self, kind: MemberKind) -> Vec<(Arc<Module>, bool)> {
        let is_open = |load: &&ModuleLoad| load.rule == LoadRule::Use { namespace: None };
        let (importer, prelude) = (self.entry.unwrap_or(self.file), self.prelude());
        let by_build = prelude.iter().filter(|load| load.rule == LoadRule::Import || is_open(load));
        let mut files: Vec<(FilePath, bool)> = by_build
            .filter_map(|load| Some((load.target(self.ws, importer)?, load.rule == LoadRule::Import)))
            .collect();
        let own = self.sites.loads.iter().filter(is_open).flat_map(|load| load.targets(self.ws, self.file));
        files.extend(own.map(|file| (file, false)));
        // A placeholder of any module that is loaded can be extended.
        if kind == MemberKind::Placeholder {
            let direct = prelude.iter().chain(&self.sites.loads).filter_map(|load| load.target(self.ws, self.file));
            files.extend(with_all_loaded(self.ws, direct.collect()).into_iter().map(|file| (file, false)));
        }
        files.retain(|(file, _)| file != self.file);
        files.into_iter().map(|(file, shows_private)| (Module::of(self.ws, &file), shows_private)).collect()
    }

    fn prelude(&self) -> Arc<Vec<ModuleLoad>> {
        let file = self.entry.unwrap_or(self.file);
        self.sites.syntax.map(|syntax| loads::prelude(self.ws, file, syntax)).unwrap_or_default()
    }

    /// The outermost stylesheets that `@import` the file, whose globals it shares.
    pub fn hosts(&self) -> Arc<Vec<FilePath>> {
        match self.entry {
            Some(entry) => Arc::new(Vec::from_iter((entry != self.file).then(|| entry.clone()))),
            None => self.ws.memo(self.file, |ws, file| outermost_importers(ws, file, false)),
        }
    }

    /// The modules of the file and of its hosts.
    pub fn shared_modules(&self) -> Vec<Arc<Module>> {
        std::iter::once(self.file).chain(self.hosts().iter()).map(|file| Module::of(self.ws, file)).collect()
    }

    pub fn namespaces(&self) -> Vec<(SmolStr, ModuleLoad)> {
        let named = |load: &ModuleLoad| match &load.rule {
            LoadRule::Use { namespace: Some(name) } => Some((name.clone(), load.clone())),
            _ => None,
        };
        self.sites.loads.iter().chain(self.prelude().iter()).filter_map(named).collect()
    }

    pub fn load_named(&self, namespace: &str) -> Option<ModuleLoad> {
        let is_named =
            |load: &&ModuleLoad| matches!(&load.rule, LoadRule::Use { namespace: Some(own) } if own == namespace);
        self.sites.loads.iter().find(is_named).cloned().or_else(|| self.prelude().iter().find(is_named).cloned())
    }

    /// Returns `None` for a built-in module, and for one that cannot be found.
    pub fn module_of(&self, load: &ModuleLoad) -> Option<Arc<Module>> {
        Some(Module::of(self.ws, &load.target(self.ws, self.file)?))
    }

    /// All the globals that go by a bare name in the file.
    pub fn visible(&self, kind: MemberKind) -> Vec<ModuleEntry> {
        let (shared, opened) = (self.shared_modules(), self.opened(kind));
        let own = shared.iter().flat_map(|module| &module.entries).filter(|entry| !entry.is_forwarded);
        let others = opened.iter().flat_map(|(module, shows_private)| {
            module.entries.iter().filter(|entry| *shows_private || !entry.member.name.starts_with('-'))
        });
        own.chain(others).filter(|entry| entry.member.kind == kind).cloned().collect()
    }

    /// Where a module that cannot be read gives its members bare names: by `as *`, or through the build.
    pub fn unresolved_uses(&self) -> Vec<Gap> {
        let is_missing =
            |load: &&ModuleLoad| load.target(self.ws, self.file).is_none() && !load.specifier.starts_with("sass:");
        let open = self.sites.loads.iter().filter(|load| load.rule == LoadRule::Use { namespace: None });
        let own = open.filter(is_missing).map(|load| load.span);
        let by_build = self.prelude().iter().find(is_missing).map(|_| Span::default());
        own.chain(by_build).map(|span| Gap::new(self.file.at(span), Why::Unresolved)).collect()
    }

    /// Where a stylesheet that cannot be read shares the file's globals.
    pub fn unresolved_imports(&self) -> Vec<Gap> {
        let modules = self.shared_modules();
        modules.iter().flat_map(|module| &module.gaps).filter(|gap| gap.why == Why::Unresolved).cloned().collect()
    }
}

/// The last assignment holds, and the first default only where there is none.
fn in_force_first(entries: Vec<ModuleEntry>) -> Vec<Member> {
    let (defaults, others): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.is_default);
    others.into_iter().rev().chain(defaults).map(|entry| entry.member).collect()
}

/// The commonest, which spares most stylesheets a search for their importers.
fn is_css_function(name: &str) -> bool {
    matches!(name, "var" | "url" | "calc" | "rgb" | "rgba" | "hsl" | "hsla" | "if" | "not" | "and")
}

/// Some stylesheets, and all that they load in any way.
pub fn with_all_loaded(ws: &Snapshot, mut files: Vec<FilePath>) -> Vec<FilePath> {
    let (mut seen, mut next): (FxHashSet<FilePath>, _) = (files.iter().cloned().collect(), 0);
    while let Some(loader) = files.get(next).cloned() {
        let sites = sites::of(ws, &loader);
        files.extend(
            sites.loads.iter().filter_map(|load| load.target(ws, &loader)).filter(|it| seen.insert(it.clone())),
        );
        next += 1;
    }
    files
}

/// The stylesheets that `@import` a file, however indirectly, and that nothing imports in turn.
pub(super) fn outermost_importers(ws: &Snapshot, file: &FilePath, follows_forwards: bool) -> Vec<FilePath> {
    let loads_by = |import: &Import, is_wanted: &dyn Fn(&LoadRule) -> bool| {
        let sites = sites::of(ws, &import.importer);
        let mut loads = sites.loads.iter().filter(|load| is_wanted(&load.rule));
        loads.any(|load| load.target(ws, &import.importer).as_ref() == Some(&import.target))
    };
    let is_followed =
        |rule: &LoadRule| *rule == LoadRule::Import || follows_forwards && matches!(rule, LoadRule::Forward { .. });
    let step = |import: &Import, _: &()| loads_by(import, &is_followed).then(|| vec![()]);
    let mut imports = walk_importers(ws, &Sources, vec![(file.clone(), ())], step).ignoring_gaps();
    imports.retain(|(import, ())| !follows_forwards || loads_by(import, &|rule| *rule == LoadRule::Import));
    let imported: FxHashSet<&FilePath> = imports.iter().map(|(import, ())| &import.target).collect();
    let importers = imports.iter().map(|(import, ())| import.importer.clone());
    sorted_set(importers.filter(|importer| !imported.contains(importer)))
}
