//! Which members a file can see, by the rules of Sass and Less.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::loads::{self, LoadRule, ModuleLoad};
use super::{Member, MemberKind, MemberMention, Site, sites};
use crate::project::Sources;
use crate::project::build::additional_data;
use crate::providers::{Mention, mention_at};
use crate::semantics::{Import, walk_importers};
use crate::syntax::sheet::{Host, Sheet};
use crate::text::Span;
use crate::text::limits::{CHAIN_DEPTH, EXPANSION_STEPS};
use crate::workspace::{FilePath, Snapshot};

/// The global members of a sheet and of all that it imports or forwards, in the order of their declaration.
#[derive(Default)]
pub struct Module {
    pub entries: Vec<Entry>,
    by_name: FxHashMap<(MemberKind, SmolStr), Vec<usize>>,
    /// How many entries there were when each imported file ended.
    ends: FxHashMap<FilePath, usize>,
    /// Whether a load that leads nowhere, or half-typed text, may hide more.
    pub may_have_more: bool,
}

#[derive(Clone)]
pub struct Entry {
    pub member: Member,
    /// With the prefixes that it was forwarded under.
    pub name: SmolStr,
    is_default: bool,
    /// What a sheet forwards, it cannot see itself.
    is_forwarded: bool,
}

impl Entry {
    pub fn is_public(&self) -> bool {
        !self.member.name.starts_with('-') && self.member.kind != MemberKind::Placeholder
    }
}

impl Module {
    pub fn of(ws: &Snapshot, file: &FilePath) -> Arc<Self> {
        ws.memo(file, |ws, file| {
            let mut module = Builder { ws, forwarding: Vec::new(), steps: 0 }.module(file);
            for (index, entry) in module.entries.iter().enumerate() {
                module.by_name.entry((entry.member.kind, entry.name.clone())).or_default().push(index);
            }
            module
        })
    }

    fn named(&self, kind: MemberKind, name: &SmolStr) -> impl Iterator<Item = (usize, &Entry)> {
        self.by_name.get(&(kind, name.clone())).into_iter().flatten().map(|&index| (index, &self.entries[index]))
    }

    fn exported(&self, kind: MemberKind, name: &SmolStr) -> Vec<Entry> {
        self.named(kind, name).map(|(_, entry)| entry).filter(|entry| entry.is_public()).cloned().collect()
    }
}

struct Builder<'a> {
    ws: &'a Snapshot,
    forwarding: Vec<FilePath>,
    steps: usize,
}

impl Builder<'_> {
    fn module(&mut self, file: &FilePath) -> Module {
        let mut module = Module::default();
        self.forwarding.push(file.clone());
        self.add(&mut module, file, 0);
        self.forwarding.pop();
        module
    }

    fn add(&mut self, module: &mut Module, file: &FilePath, depth: usize) {
        let sites = sites::of(self.ws, file);
        self.steps += 1 + sites.declarations.len();
        module.may_have_more |= sites.is_incomplete;
        module.ends.insert(file.clone(), 0);
        let entry = |it: &sites::Declaration| Entry {
            member: Member::new(file, it),
            name: it.name.clone(),
            is_default: it.is_default,
            is_forwarded: false,
        };
        let mut own: Vec<_> = sites.declarations.iter().filter(|it| it.is_global).collect();
        own.sort_by_key(|declaration| declaration.span);
        let mut declarations = own.into_iter().peekable();
        for load in &sites.loads {
            module.entries.extend(std::iter::from_fn(|| declarations.next_if(|it| it.span < load.span)).map(entry));
            let is_within_limits = depth + self.forwarding.len() < CHAIN_DEPTH && self.steps < EXPANSION_STEPS;
            match (&load.rule, load.target(self.ws, file).filter(|_| is_within_limits)) {
                (LoadRule::Use { .. }, _) => {}
                (_, None) => {
                    module.may_have_more |= !load.specifier.contains("//") && !load.specifier.ends_with(".css")
                }
                (LoadRule::Import, Some(target)) if !module.ends.contains_key(&target) => {
                    self.add(module, &target, depth + 1)
                }
                (LoadRule::Forward { prefix, names, shows_only_those }, Some(target))
                    if !self.forwarding.contains(&target) =>
                {
                    let inner = self.module(&target);
                    self.steps += inner.entries.len();
                    module.may_have_more |= inner.may_have_more;
                    for entry in inner.entries.into_iter().filter(Entry::is_public) {
                        let name = smol_str::format_smolstr!("{prefix}{}", entry.name);
                        if names.contains(&(entry.member.kind == MemberKind::Variable, name.clone()))
                            == *shows_only_those
                        {
                            module.entries.push(Entry { name, is_forwarded: depth == 0, ..entry });
                        }
                    }
                }
                _ => {}
            }
        }
        module.entries.extend(declarations.map(entry));
        module.ends.insert(file.clone(), module.entries.len());
    }
}

/// The members that a mention stands for, the one in force first.
pub fn resolve(ws: &Snapshot, file: &FilePath, mention: &Mention<MemberMention>) -> Vec<Member> {
    let MemberMention { kind, name, site, is_less } = &mention.data;
    let sites = sites::of(ws, file);
    let loaded = |index: usize| Some(Module::of(ws, &sites.loads.get(index)?.target(ws, file)?));
    let entries = match site {
        Site::Local(span) => return Vec::from_iter(sites.declaration_at(*span).map(|it| Member::new(file, it))),
        Site::Keyword(callee) => return callee.map(|callee| parameters(ws, file, callee, name)).unwrap_or_default(),
        Site::Unread => Vec::new(),
        Site::Global => unqualified(ws, file, *kind, name, *is_less),
        Site::Qualified(namespace) => {
            module_named(ws, file, namespace).map(|it| it.exported(*kind, name)).unwrap_or_default()
        }
        Site::Configured(index) => loaded(*index).map(|it| it.exported(*kind, name)).unwrap_or_default(),
        Site::Listed(index) => {
            let LoadRule::Forward { prefix, .. } = &sites.loads[*index].rule else { return Vec::new() };
            let kinds =
                if *kind == MemberKind::Variable { &[*kind][..] } else { &[MemberKind::Mixin, MemberKind::Function] };
            let found = loaded(*index).zip(name.strip_prefix(prefix.as_str()));
            found
                .iter()
                .flat_map(|(module, name)| kinds.iter().flat_map(|kind| module.exported(*kind, &(*name).into())))
                .collect()
        }
    };
    // The last assignment holds, and the first default only where there is none.
    let (defaults, others): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.is_default);
    let mut seen = FxHashSet::default();
    others
        .into_iter()
        .rev()
        .chain(defaults)
        .map(|entry| entry.member)
        .filter(|member| seen.insert(member.clone()))
        .collect()
}

fn parameters(ws: &Snapshot, file: &FilePath, callee: Span, name: &SmolStr) -> Vec<Member> {
    let call = mention_at::<super::Members>(ws, file, callee.start).filter(|it| it.data.kind != MemberKind::Variable);
    let of_callee = |callee: Member| {
        let sites = sites::of(ws, &callee.file);
        let parameters =
            sites.declaration_at(callee.span)?.parameters.iter().filter_map(|span| sites.declaration_at(*span));
        { parameters }.find(|parameter| parameter.name == *name).map(|it| Member::new(&callee.file, it))
    };
    call.iter().flat_map(|call| resolve(ws, file, call)).filter_map(of_callee).collect()
}

fn unqualified(ws: &Snapshot, file: &FilePath, kind: MemberKind, name: &SmolStr, is_less: bool) -> Vec<Entry> {
    let visible = |module: &Module| {
        module.named(kind, name).filter(|(_, it)| !it.is_forwarded).map(|(_, it)| it.clone()).collect::<Vec<_>>()
    };
    let mut found: Vec<Entry> = opened(ws, file, kind)
        .iter()
        .flat_map(|module| module.named(kind, name).map(|(_, it)| it.clone()).collect::<Vec<_>>())
        .collect();
    found.extend(visible(&Module::of(ws, file)));
    // The importers need not be looked for if what they declare cannot count.
    let is_settled = !is_less && found.iter().any(|entry| !entry.is_default);
    if is_settled || kind == MemberKind::Function && is_css_function(name) {
        return found;
    }
    let mut outer = Vec::new();
    for host in hosts(ws, file).iter().map(|host| Module::of(ws, host)) {
        let end = host.ends.get(file).copied().filter(|_| !is_less).unwrap_or(usize::MAX);
        let (before, after): (Vec<_>, Vec<_>) =
            host.named(kind, name).filter(|(_, it)| !it.is_forwarded).partition(|(index, _)| *index < end);
        // The body of a mixin also sees what is declared before it is included.
        outer.extend(if before.is_empty() { after } else { before }.into_iter().map(|(_, entry)| entry.clone()));
    }
    if is_less { [found, outer].concat() } else { [outer, found].concat() }
}

/// The commonest, which spares most sheets a search for their importers.
fn is_css_function(name: &str) -> bool {
    matches!(name, "var" | "url" | "calc" | "rgb" | "rgba" | "hsl" | "hsla" | "if" | "not" | "and")
}

/// The modules whose members go by their bare names in a file, besides its own: `as *`, and what the build imports.
fn opened(ws: &Snapshot, file: &FilePath, kind: MemberKind) -> Vec<Arc<Module>> {
    let (sites, prelude) = (sites::of(ws, file), prelude(ws, file));
    let is_open = |load: &&ModuleLoad| load.rule == LoadRule::Use { namespace: None };
    let by_build = prelude.iter().filter(|load| load.rule == LoadRule::Import || is_open(load));
    let mut files: Vec<FilePath> =
        by_build.chain(sites.loads.iter().filter(is_open)).filter_map(|it| it.target(ws, file)).collect();
    // A placeholder of any module that is loaded can be extended.
    if kind == MemberKind::Placeholder {
        files.extend(prelude.iter().chain(&sites.loads).filter_map(|load| load.target(ws, file)));
        let mut next = 0;
        while let Some(loader) = files.get(next).cloned() {
            let loaded: Vec<_> = sites::of(ws, &loader)
                .loads
                .iter()
                .filter_map(|it| it.target(ws, &loader))
                .filter(|it| !files.contains(it))
                .collect();
            files.extend(loaded);
            next += 1;
        }
    }
    files.iter().filter(|other| *other != file).map(|other| Module::of(ws, other)).collect()
}

/// The loads of the build's `additionalData`.
fn prelude(ws: &Snapshot, file: &FilePath) -> Arc<Vec<ModuleLoad>> {
    ws.memo(file, |ws, file| {
        let document = ws.document(file);
        let syntax = document.iter().flat_map(|it| it.sheets()).map(|sheet| sheet.syntax).find(|it| it.has_members());
        let of_text = |text: String| {
            let sheet =
                syntax.and_then(|syntax| Sheet::parse(&text, Span::new(0, text.len()), syntax, Host::File).ok());
            sheet
                .iter()
                .flat_map(|sheet| sheet.items.iter().flat_map(|item| loads::of_item(&text, sheet, item)))
                .collect::<Vec<_>>()
        };
        syntax.into_iter().flat_map(|syntax| additional_data(ws, file, syntax)).flat_map(of_text).collect()
    })
}

pub fn namespaces(ws: &Snapshot, file: &FilePath) -> Vec<(SmolStr, ModuleLoad)> {
    let named = |load: &ModuleLoad| match &load.rule {
        LoadRule::Use { namespace: Some(name) } => Some((name.clone(), load.clone())),
        _ => None,
    };
    sites::of(ws, file).loads.iter().chain(prelude(ws, file).iter()).filter_map(named).collect()
}

/// `None` for a built-in module, and for one that cannot be found.
pub fn module_named(ws: &Snapshot, file: &FilePath, namespace: &str) -> Option<Arc<Module>> {
    let (_, load) = namespaces(ws, file).into_iter().find(|(name, _)| name == namespace)?;
    Some(Module::of(ws, &load.target(ws, file)?))
}

/// The outermost sheets that `@import` a file, whose globals it shares.
pub fn hosts(ws: &Snapshot, file: &FilePath) -> Arc<Vec<FilePath>> {
    ws.memo(file, |ws, file| {
        let imports = |import: &Import, _: &()| {
            let sites = import.importer.language().has_sheets().then(|| sites::of(ws, &import.importer))?;
            let mut loads = sites.loads.iter().filter(|load| load.rule == LoadRule::Import);
            loads.any(|load| load.target(ws, &import.importer).as_ref() == Some(&import.target)).then(|| vec![()])
        };
        let found = walk_importers(ws, &Sources, vec![(file.clone(), ())], imports).found;
        let imported: FxHashSet<&FilePath> = found.iter().map(|(import, ())| &import.target).collect();
        let mut hosts: Vec<FilePath> =
            found.iter().map(|(import, ())| import.importer.clone()).filter(|it| !imported.contains(it)).collect();
        hosts.sort();
        hosts.dedup();
        hosts
    })
}

/// All that goes by a bare name in a file.
pub fn visible(ws: &Snapshot, file: &FilePath, kind: MemberKind) -> Vec<Entry> {
    let shared = std::iter::once(file).chain(hosts(ws, file).iter()).map(|it| Module::of(ws, it)).collect::<Vec<_>>();
    let own = shared.iter().flat_map(|module| &module.entries).filter(|entry| !entry.is_forwarded);
    let opened = opened(ws, file, kind);
    let others =
        opened.iter().flat_map(|module| &module.entries).filter(|it| it.is_public() || kind == MemberKind::Placeholder);
    own.chain(others).filter(|entry| entry.member.kind == kind).cloned().collect()
}

/// The declarations that are one with a global: under `@import` there is one variable of each name.
pub fn namesakes(ws: &Snapshot, member: &Member) -> Vec<Member> {
    let entries = if member.is_global { visible(ws, &member.file, member.kind) } else { Vec::new() };
    entries.into_iter().filter(|entry| entry.name == member.name).map(|entry| entry.member).collect()
}
