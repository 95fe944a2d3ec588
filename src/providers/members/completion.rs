//! Offers the members that can be written at the cursor.

use smol_str::SmolStr;

use super::{Members, auto_use, describe, icon, neighbours};
use crate::providers::{Completion, Icon, MARKER, Mention, mentions};
use crate::stylesheets::module::ModuleEntry;
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{Member, MemberKind, Reference, Site, Usage, built_in, maps, sites};
use crate::text::{Snippet, Span};
use crate::workspace::{FilePath, Snapshot};

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let mentions = sites::may_have_members(ws, file).then(|| mentions::<Members>(ws, file))?;
    let at_cursor = || mentions.iter().filter(|mention| mention.span.contains(marker));
    // A key without quotes may be the start of a function's name too.
    let typed = at_cursor()
        .find(|it| it.data.kind == MemberKind::MapKey)
        .or_else(|| at_cursor().min_by_key(|it| it.span.len()))?;
    let (reference, resolver) = (&typed.data, Resolver::new(ws, file));
    if let Site::KeyOf(map, path) = &reference.site {
        return Some(map_keys(ws, file, *map, path, reference.span));
    }
    if reference.usage == Usage::Declaration && reference.kind != MemberKind::Variable {
        return None;
    }
    let span = Span { start: typed.span.start - reference.kind.sigil(reference.is_less).len() as u32, ..typed.span };
    let mut items = declared_members(ws, file, typed, span)?;
    if !neighbours::knows_built_ins(ws, file) {
        for member in
            built_in::visible(&resolver, &reference.site).into_iter().filter(|it| may_follow(reference, it.kind))
        {
            let item =
                Completion::new(&format!("{}{}", member.kind.sigil(false), member.name), icon(member.kind), span);
            let item = Completion { rank: 1, detail: Some(member.signature.into()), ..item };
            items.push(item.documented(move |_| describe::built_in(member)));
        }
    }
    if reference.site.is_bare() && matches!(reference.kind, MemberKind::Function | MemberKind::Mixin) {
        let namespace = |name: &str| Completion { rank: 2, ..Completion::new(name, Icon::Module, span) };
        items.extend(resolver.namespaces().iter().map(|(name, _)| namespace(name)));
    }
    if reference.site.is_bare() && reference.usage == Usage::Use && !reference.is_less {
        items.extend(auto_use::complete(ws, file, reference, span));
    }
    Some(items)
}

/// After `kit.`, a variable may follow as well as a function.
fn may_follow(typed: &Reference, kind: MemberKind) -> bool {
    let is_after_namespace = typed.kind == MemberKind::Function && !typed.site.is_bare();
    kind == typed.kind || is_after_namespace && kind == MemberKind::Variable
}

fn declared_members(ws: &Snapshot, file: &FilePath, typed: &Mention<Reference>, span: Span) -> Option<Vec<Completion>> {
    let (reference, resolver, sites) = (&typed.data, Resolver::new(ws, file), sites::of(ws, file));
    let exported = |load| {
        let entries = resolver.module_of(load).map(|module| module.entries.clone()).unwrap_or_default();
        entries.into_iter().filter(|entry| entry.is_public() && may_follow(reference, entry.member.kind)).collect()
    };
    let namespace = if let Site::Qualified(name) = &reference.site { resolver.load_named(name) } else { None };
    let entries: Vec<ModuleEntry> = match &reference.site {
        Site::Qualified(_) => exported(namespace.as_ref()?),
        Site::Configured(index) => exported(sites.loads.get(*index)?),
        Site::Global | Site::Local(_) | Site::InNamespace(_) => resolver.visible(reference.kind),
        _ => return None,
    };
    let is_visible = |local: &&sites::Declaration| {
        reference.site.is_bare() && local.kind == reference.kind && (reference.is_less || local.span < reference.span)
    };
    let locals =
        sites.locals_around(reference.scope).filter(is_visible).map(|it| (0, it.name.clone(), it.member(file)));
    let mut found: Vec<(u16, SmolStr, Member)> =
        locals.chain(entries.into_iter().map(|it| (1, it.name, it.member))).collect();
    found.retain(|(_, name, member)| !name.contains(MARKER) && !neighbours::offers(ws, file, typed, member));
    // The keys of `load-css` have no sign before them.
    let has_sigil =
        ws.document(file).is_some_and(|it| span.of(it.text()).starts_with(reference.kind.sigil(reference.is_less)));
    let complete = |(rank, name, member): (u16, SmolStr, Member)| {
        let (sigil, span) = if has_sigil { (member.kind.sigil(reference.is_less), span) } else { ("", reference.span) };
        let item = Completion {
            rank,
            ..Completion::new(&format!("{sigil}{}", as_written(ws, &name, &member)), icon(member.kind), span)
        };
        item.documented(move |ws| describe::declarations(ws, std::slice::from_ref(&member)))
    };
    Some(found.into_iter().map(complete).collect())
}

/// A member's name as its author spells it, after the prefix that it is forwarded under.
pub fn as_written(ws: &Snapshot, name: &str, member: &Member) -> String {
    let written = ws.document(&member.file).map(|it| member.span.of(it.text()).to_owned()).unwrap_or_default();
    format!("{}{written}", name.strip_suffix(member.name.as_str()).unwrap_or_default())
}

/// Each key replaces the typed one with its quotes, since `100` and `'100'` are different keys, and so are `red` and `'red'`.
fn map_keys(ws: &Snapshot, file: &FilePath, map: Span, path: &[SmolStr], typed: Span) -> Vec<Completion> {
    let with_quotes = |file: &FilePath, name: Span| {
        let document = ws.document(file)?;
        let (text, before) = (document.text(), document.text()[..name.start as usize].chars().next_back());
        let quote = before.filter(|it| matches!(it, '"' | '\''));
        let is_closed = quote.is_some_and(|quote| text[name.end as usize..].starts_with(quote));
        let span = Span { start: name.start - u32::from(quote.is_some()), end: name.end + u32::from(is_closed) };
        Some((span, span.of(text).to_owned(), quote))
    };
    let complete = |entry: maps::MapEntry| {
        let ((span, _, typed_quote), (_, written, _)) =
            with_quotes(file, typed).zip(with_quotes(&entry.key.file, entry.key.span))?;
        let filter = Some(format!("{}{}", String::from_iter(typed_quote), entry.key.name));
        let item = Completion::new(&entry.key.name, icon(MemberKind::MapKey), span);
        let item = Completion { text: Snippet::new().text(&written), filter, ..item };
        Some(item.documented(move |ws| describe::map_entry(ws, &entry.key, entry.value)))
    };
    maps::entries(&Resolver::new(ws, file), map, path).into_iter().filter_map(complete).collect()
}
