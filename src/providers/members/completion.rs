use smol_str::SmolStr;

use super::{Member, MemberKind, Members, Site, describe, neighbours, scope, sites};
use crate::providers::{Completion, Icon, MARKER, Role, mention_at};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let typed = mention_at::<Members>(ws, file, marker.start)
        .filter(|it| it.role != Role::Declaration || it.data.kind == MemberKind::Variable)?;
    let (kind, sites) = (typed.data.kind, sites::of(ws, file));
    let exported = |module: Option<std::sync::Arc<scope::Module>>| {
        let entries = module.iter().flat_map(|module| &module.entries).filter(|entry| entry.is_public());
        // After `kit.`, a variable may follow as well as a function.
        entries
            .filter(|it| {
                it.member.kind == kind || (kind, it.member.kind) == (MemberKind::Function, MemberKind::Variable)
            })
            .cloned()
            .collect::<Vec<_>>()
    };
    let entries = match &typed.data.site {
        Site::Qualified(namespace) => exported(scope::module_named(ws, file, namespace)),
        Site::Configured(index) => {
            exported(sites.loads.get(*index)?.target(ws, file).map(|it| scope::Module::of(ws, &it)))
        }
        Site::Global | Site::Local(_) => scope::visible(ws, file, kind),
        _ => return None,
    };
    let is_bare = matches!(typed.data.site, Site::Global | Site::Local(_));
    let locals = sites
        .at_marker
        .iter()
        .filter(|(own, _)| is_bare && *own == kind)
        .filter_map(|(_, span)| sites.declaration_at(*span));
    let locals = locals.map(|it| (0, it.name.clone(), Member::new(file, it)));
    let mut found: Vec<(u16, SmolStr, Member)> =
        locals.chain(entries.into_iter().map(|it| (1, it.name, it.member))).collect();
    found.retain(|(_, name, member)| !name.contains(MARKER) && !neighbours::offers(ws, file, &typed, member));
    let sigil = |kind| kind_sigil(kind, typed.data.is_less);
    let span = Span { start: typed.span.start - sigil(kind).len() as u32, ..typed.span };
    let complete = |(rank, name, member): (u16, SmolStr, Member)| {
        // As its author spells it, after any prefix.
        let written = ws.document(&member.file).map(|it| member.span.of(it.text()).to_owned()).unwrap_or_default();
        let label =
            format!("{}{}{written}", sigil(member.kind), name.strip_suffix(member.name.as_str()).unwrap_or_default());
        let item = Completion { rank, ..Completion::new(&label, member.kind.icon(), span) };
        item.documented(move |ws| describe::members(ws, std::slice::from_ref(&member)))
    };
    let mut items: Vec<Completion> = found.into_iter().map(complete).collect();
    if is_bare && matches!(kind, MemberKind::Function | MemberKind::Mixin) {
        items.extend(
            scope::namespaces(ws, file)
                .iter()
                .map(|(name, _)| Completion { rank: 2, ..Completion::new(name, Icon::Module, span) }),
        );
    }
    Some(items)
}

/// What is written before a name.
pub fn kind_sigil(kind: MemberKind, is_less: bool) -> &'static str {
    match (kind, is_less) {
        (MemberKind::Variable, false) => "$",
        (MemberKind::Variable, true) => "@",
        (MemberKind::Mixin, true) => ".",
        (MemberKind::Placeholder, _) => "%",
        _ => "",
    }
}
