//! The declarations that must keep one name, because a compiler may take them for one member.

use super::loads::LoadRule;
use super::module::Module;
use super::resolve::{Resolver, outermost_importers};
use super::{Member, MemberKind, sites};
use crate::workspace::Snapshot;

pub fn namesakes(ws: &Snapshot, member: &Member) -> Vec<Member> {
    if member.is_global { of_global(ws, member) } else { of_local(ws, member) }
}

/// Whether a sheet other than its own may name a member.
pub fn is_seen_from_outside(ws: &Snapshot, member: &Member) -> bool {
    let sites = sites::of(ws, &member.file);
    let is_keyword = || sites.declarations.iter().any(|callable| callable.parameters.contains(&member.span));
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

/// A sheet that is imported inside a block assigns to the locals of that block.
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
