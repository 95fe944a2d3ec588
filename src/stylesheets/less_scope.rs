//! The variables that cross a call in Less.
//!
//! A mixin hands its variables back to the block that calls it, unless that block declares its own. And what a mixin
//! finds neither around itself nor among the globals, it takes from its caller:
//!
//! ```less
//! .paint() { color: @tone; @width: 2px; }
//! .alert { @tone: red; .paint(); border-width: @width; }
//! ```

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::module::Module;
use super::resolve::Resolver;
use super::sites::{self, FileSites};
use super::{Member, MemberKind, Reference, Site};
use crate::text::Span;
use crate::workspace::{FilePath, Known, Snapshot, sorted_set};

/// `found` holds what the reference means by the blocks around it alone.
pub(super) fn add_variables_across_calls(resolver: &Resolver<'_>, reference: &Reference, found: &mut Vec<Member>) {
    let sites = &resolver.sites;
    let declared_in = match reference.site {
        Site::Local(span) => sites.declaration_at(span).map(|local| local.scope),
        _ => (!found.is_empty()).then_some(0),
    };
    let mut nearer = sites.outwards(reference.scope).take_while(|scope| Some(*scope) != declared_in);
    if declared_in.is_some() && nearer.all(|scope| sites.scopes[scope].calls.is_empty()) {
        return;
    }
    let mut search = Search::new(resolver, &reference.name);
    if search.modules.iter().all(|module| !module.has_inner_variable(&reference.name)) {
        return;
    }
    for scope in sites.outwards(reference.scope).take_while(|scope| Some(*scope) != declared_in) {
        search.handed_back_to(resolver.file, scope);
    }
    if declared_in.is_none() {
        // All the stylesheets share their top level.
        search.files().iter().for_each(|file| search.handed_back_to(file, 0));
        search.of_callers(resolver.file, reference.scope);
    }
    found.splice(0..0, search.found);
}

/// The `@small` of `@sizes[@small]`. If it cannot be determined whose it is, it may be that of any mixin or ruleset.
pub(super) fn looked_up(resolver: &Resolver<'_>, owner: Option<Span>, name: &SmolStr) -> Vec<Member> {
    let mut search = Search::new(resolver, name);
    let owners =
        owner.and_then(|span| resolver.sites.reference_at(span)).map(|it| resolver.resolve(it).ignoring_gaps());
    let body_of = |owner: &Member| {
        Some((owner.file.clone(), sites::of(resolver.ws, &owner.file).declaration_at(owner.span)?.body?))
    };
    let bodies: Option<Vec<(FilePath, usize)>> =
        owners.filter(|it| !it.is_empty()).and_then(|it| it.iter().map(body_of).collect());
    let any_body = || {
        let in_file = |file: FilePath| {
            let sites = sites::of(resolver.ws, &file);
            let scopes = sites.scopes.iter().enumerate().filter(|(_, scope)| !scope.names.is_empty());
            scopes.map(|(number, _)| (file.clone(), number)).collect::<Vec<_>>()
        };
        search.files().into_iter().flat_map(in_file).collect()
    };
    for (file, scope) in bodies.unwrap_or_else(any_body) {
        search.of_body(&file, scope);
    }
    search.found
}

/// Those of some mixins that stand in a rule or a mixin of this name. If none does, a call may have put them there.
pub(super) fn in_namespace(ws: &Snapshot, mut mixins: Known<Member>, namespace: &SmolStr) -> Known<Member> {
    let is_inside = |mixin: &Member| {
        let sites = sites::of(ws, &mixin.file);
        sites.declaration_at(mixin.span).is_some_and(|it| sites.scopes[it.scope].names.contains(namespace))
    };
    if mixins.found().iter().any(is_inside) {
        mixins.retain(is_inside);
    }
    mixins
}

/// A search for the variables of one name. Calls are matched by name alone, since guards are not evaluated.
struct Search<'a> {
    ws: &'a Snapshot,
    name: &'a SmolStr,
    modules: Vec<Arc<Module>>,
    found: Vec<Member>,
    entered_mixins: FxHashSet<SmolStr>,
    entered_callers: FxHashSet<SmolStr>,
}

impl<'a> Search<'a> {
    fn new(resolver: &Resolver<'a>, name: &'a SmolStr) -> Self {
        let mut modules = resolver.shared_modules();
        modules.extend(resolver.opened(MemberKind::Variable).into_iter().map(|(module, _)| module));
        let (entered_mixins, entered_callers) = Default::default();
        Self { ws: resolver.ws, name, modules, found: Vec::new(), entered_mixins, entered_callers }
    }

    fn files(&self) -> Vec<FilePath> {
        sorted_set(self.modules.iter().flat_map(|module| module.files()).cloned())
    }

    fn local(&self, file: &FilePath, sites: &FileSites, scope: usize, with_parameters: bool) -> Option<Member> {
        let mut locals = sites.locals_of(scope).rev().filter(|local| with_parameters || !local.is_parameter);
        locals.find(|local| local.kind == MemberKind::Variable && local.name == *self.name).map(|it| it.member(file))
    }

    /// What the body of a mixin declares, or else gets from the mixins that it calls.
    fn of_body(&mut self, file: &FilePath, scope: usize) {
        match self.local(file, &sites::of(self.ws, file), scope, false) {
            Some(own) => self.found.push(own),
            None => self.handed_back_to(file, scope),
        }
    }

    fn handed_back_to(&mut self, file: &FilePath, scope: usize) {
        let mut calls = sites::of(self.ws, file).scopes[scope].calls.clone();
        let mut bodies = Vec::new();
        while let Some(call) = calls.pop() {
            if !self.entered_mixins.insert(call.clone()) {
                continue;
            }
            for kind in [MemberKind::Mixin, MemberKind::Ruleset] {
                bodies
                    .extend(self.modules.iter().flat_map(|it| it.named(kind, &call)).map(|(_, it)| it.member.clone()));
            }
            for mixin in bodies.drain(..) {
                let sites = sites::of(self.ws, &mixin.file);
                let Some(body) = sites.declaration_at(mixin.span).and_then(|it| it.body) else { continue };
                match self.local(&mixin.file, &sites, body, false) {
                    Some(own) => self.found.push(own),
                    None => calls.extend_from_slice(&sites.scopes[body].calls),
                }
            }
        }
    }

    /// What is visible wherever the mixins around a scope are called.
    fn of_callers(&mut self, file: &FilePath, scope: usize) {
        let names_around = |sites: &FileSites, scope| -> Vec<SmolStr> {
            sites.outwards(scope).flat_map(|outer| sites.scopes[outer].names.clone()).collect()
        };
        let (mut called, files) = (names_around(&sites::of(self.ws, file), scope), self.files());
        while let Some(name) = called.pop() {
            if !self.entered_callers.insert(name.clone()) {
                continue;
            }
            for file in &files {
                let sites = sites::of(self.ws, file);
                for caller in (0..sites.scopes.len()).filter(|scope| sites.scopes[*scope].calls.contains(&name)) {
                    if !self.visible_in(file, &sites, caller) {
                        called.extend(names_around(&sites, caller));
                    }
                }
            }
        }
    }

    /// Returns whether a block around the scope declares the variable itself.
    fn visible_in(&mut self, file: &FilePath, sites: &FileSites, scope: usize) -> bool {
        for outer in sites.outwards(scope) {
            if let Some(local) = self.local(file, sites, outer, true) {
                self.found.push(local);
                return true;
            }
            self.handed_back_to(file, outer);
        }
        false
    }
}
