//! The declarations that must keep one name, because a compiler may take them for one member.

use super::loads::LoadRule;
use super::module::{Module, ModuleEntry};
use super::resolve::{Resolver, outermost_importers};
use super::{Member, MemberKind, sites};
use crate::project::Sources;
use crate::semantics::{Import, walk_importers};
use crate::workspace::Snapshot;

pub fn namesakes(ws: &Snapshot, member: &Member) -> Vec<Member> {
    if member.is_global { of_global(ws, member) } else { of_local(ws, member) }
}

/// Whether a stylesheet other than its own may name a member.
pub fn is_seen_from_outside(ws: &Snapshot, member: &Member) -> bool {
    let sites = sites::of(ws, &member.file);
    let is_keyword = || sites.declaration_at(member.span).is_some_and(|it| it.is_parameter);
    let has_nested_import = || sites.loads.iter().any(|load| load.rule == LoadRule::Import && load.scope > 0);
    member.is_global || sites.is_less() || is_keyword() || has_nested_import()
}

/// Under `@import` there is one member of each name, and a variable also configures what the import forwards.
fn of_global(ws: &Snapshot, member: &Member) -> Vec<Member> {
    let visible = Resolver::new(ws, &member.file).visible(member.kind);
    let mut found: Vec<Member> = visible.into_iter().filter(|it| it.name == member.name).map(|it| it.member).collect();
    let hosts = ws.memo(&member.file, |ws, file| outermost_importers(ws, file, true));
    for module in hosts.iter().map(|host| Module::of(ws, host)) {
        let own = module.entries.iter().filter(|entry| entry.member == *member && !entry.is_forwarded);
        for name in own.map(|entry| &entry.name) {
            let entries = module.named(member.kind, name).map(|(_, entry)| entry).filter(|entry| !entry.is_forwarded);
            found.extend(entries.map(|entry| entry.member.clone()));
            let locals = module.block_locals_of(&member.file).iter();
            found.extend(locals.filter(|local| local.kind == member.kind && local.name == *name).cloned());
        }
    }
    found
}

/// A stylesheet that is imported inside a block assigns to the locals of that block.
fn of_local(ws: &Snapshot, member: &Member) -> Vec<Member> {
    let sites = sites::of(ws, &member.file);
    let mut found = Vec::new();
    for load in sites.loads.iter().filter(|load| load.rule == LoadRule::Import && member.kind != MemberKind::MapKey) {
        let sees_it = sites.locals_around(load.scope).any(|local| local.span == member.span);
        let Some(target) = sees_it.then(|| load.target(ws, &member.file)).flatten() else { continue };
        found.extend(Module::of(ws, &target).named(member.kind, &member.name).map(|(_, entry)| entry.member.clone()));
    }
    found
}

/// A member that would clash with a global under another name, because one stylesheet forwards or opens both.
pub fn rival(ws: &Snapshot, member: &Member, name: &str) -> Option<Member> {
    let passes_on = |import: &Import, _: &()| {
        let sites = sites::of(ws, &import.importer);
        let mut loads =
            sites.loads.iter().filter(|load| load.target(ws, &import.importer).as_ref() == Some(&import.target));
        let load =
            loads.find(|load| matches!(load.rule, LoadRule::Forward { .. } | LoadRule::Use { namespace: None }))?;
        Some(Vec::from_iter(matches!(load.rule, LoadRule::Forward { .. }).then_some(())))
    };
    walk_importers(ws, &Sources, vec![(member.file.clone(), ())], passes_on).iter_ignoring_gaps().find_map(
        |(import, ())| {
            let (module, visible) = (
                Module::of(ws, &import.importer),
                Resolver::under(ws, &import.importer, &import.importer).visible(member.kind),
            );
            let entries = || module.entries.iter().chain(&visible).filter(|entry| entry.member.kind == member.kind);
            let prefix = entries().find(|entry| entry.member == *member)?.name.strip_suffix(member.name.as_str())?;
            let is_rival = |entry: &&ModuleEntry| {
                entry.member.name != member.name && entry.name.strip_prefix(prefix) == Some(name)
            };
            entries().find(is_rival).map(|entry| entry.member.clone())
        },
    )
}
