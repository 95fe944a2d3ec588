//! The references that may mean a member and do not lead to it, and the code that finds members by their names.

use super::search::{by_name_and_kind, files_spelling};
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{Member, MemberKind, Reference, Site, sites};
use crate::syntax::Language;
use crate::syntax::sheet::{Item, ItemKind, TokenKind};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub fn find(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Vec<Gap> {
    let files = files_spelling(ws, from, members).ignoring_gaps();
    let of_group = |namesakes: Vec<Member>| {
        let name = namesakes[0].name.clone();
        of_namesakes(ws, from, &files, &namesakes).into_iter().map(move |gap| gap.hiding_name(&name))
    };
    by_name_and_kind(members).into_iter().flat_map(of_group).collect()
}

fn of_namesakes(ws: &Snapshot, from: &FilePath, files: &[FilePath], members: &[Member]) -> Vec<Gap> {
    let Some(first) = members.first() else { return Vec::new() };
    let (is_less, is_global) = (sites::of(ws, &first.file).is_less(), members.iter().any(|member| member.is_global));
    let mut gaps = Vec::new();
    for file in files {
        let sites = sites::of(ws, file);
        if sites.syntax.is_none() || sites.is_less() == is_less {
            gaps.extend_from_slice(&sites.gaps);
            gaps.extend(unresolved_references(ws, file, first, is_global));
        }
    }
    gaps.extend(computed_names(ws, from, first, is_less));
    gaps.extend(members.iter().filter(|_| is_less).find_map(|member| printed_by_each(ws, member)));
    if is_global {
        gaps.extend(by_reflection(ws, from, members));
        gaps.extend(members.iter().filter_map(|member| with_suffix(ws, member)));
    }
    // `$primary: teal; @import 'bootstrap';` sets a variable of that package, also if it is not installed.
    let variables = members.iter().filter(|member| member.is_global && member.kind == MemberKind::Variable);
    gaps.extend(variables.flat_map(|member| Resolver::new(ws, &member.file).unresolved_imports()));
    gaps
}

/// `is_global` says whether any of the namesakes of `member` is.
fn unresolved_references(ws: &Snapshot, file: &FilePath, member: &Member, is_global: bool) -> Vec<Gap> {
    let (resolver, sites) = (Resolver::new(ws, file), sites::of(ws, file));
    let may_mean_it = |reference: &&Reference| {
        let found = || resolver.resolve(reference).ignoring_gaps();
        match &reference.site {
            Site::Local(_) => false,
            Site::Unread => true,
            // A mixin may pass its keywords on, as `$args...` does.
            Site::Keyword(callee) => !is_global && found().is_empty() && is_own_call(&resolver, &sites, *callee),
            // A local `!default` keeps the value of a global, which may be that of an importer that is not known.
            Site::Global if reference.also == Some(reference.span) => {
                is_global && found().len() == 1 && resolver.hosts().is_empty() && file.name().starts_with('_')
            }
            // A mixin of Less may take the name from any caller.
            _ => (is_global || reference.is_less && sites.is_in_callable(reference.scope)) && found().is_empty(),
        }
    };
    let alike = sites.references.iter().filter(|it| it.kind == member.kind && it.name == member.name);
    alike.filter(may_mean_it).map(|reference| Gap::new(file.at(reference.span), Why::Unexplained)).collect()
}

/// `@extend %text-#{$size}` and `@{box-@{size}}`.
fn computed_names(ws: &Snapshot, from: &FilePath, member: &Member, is_less: bool) -> Vec<Gap> {
    let sign = match member.kind {
        MemberKind::Placeholder => "#{",
        MemberKind::Variable if is_less => "@{",
        _ => return Vec::new(),
    };
    let mut gaps = Vec::new();
    for file in ws.candidates(from, &[sign], Language::has_sheets).ignoring_gaps() {
        let sites = sites::of(ws, &file);
        let fitting =
            sites.computed.iter().filter(|(kind, name, _)| *kind == member.kind && name.matches(&member.name));
        gaps.extend(fitting.map(|(.., span)| Gap::new(file.at(*span), Why::ComputedKey)));
    }
    gaps
}

/// Less's `each(@tones, { content: '@{key}' })` puts the names of a ruleset's variables into the output.
fn printed_by_each(ws: &Snapshot, variable: &Member) -> Option<Gap> {
    let own = sites::of(ws, &variable.file);
    let scope = own.declaration_at(variable.span).filter(|it| !it.is_global && !it.is_parameter)?.scope;
    let owner = own.declarations.iter().find(|it| it.body == Some(scope))?.member(&variable.file);
    ws.candidates(&variable.file, &["each("], Language::has_sheets).iter_ignoring_gaps().find_map(|file| {
        let (resolver, sites) = (Resolver::new(ws, file), sites::of(ws, file));
        let mut listed = sites.listed_with_keys.iter().filter_map(|span| sites.reference_at(*span));
        let list =
            listed.find(|list| list.name == owner.name && resolver.resolve(list).ignoring_gaps().contains(&owner))?;
        Some(Gap::new(file.at(list.span), Why::Elsewhere("this loop reads the names of the variables")))
    })
}

/// `@content`, or a call of something that the project declares.
fn is_own_call(resolver: &Resolver<'_>, sites: &sites::FileSites, callee: Option<Span>) -> bool {
    callee.and_then(|callee| sites.reference_at(callee)).is_none_or(|call| {
        matches!(&*call.name, "call" | "apply")
            || call.kind == MemberKind::Mixin
            || !resolver.resolve(call).ignoring_gaps().is_empty()
    })
}

/// `meta.module-variables('kit')` makes the names of a module its data.
fn by_reflection(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Option<Gap> {
    let function = match members[0].kind {
        MemberKind::Variable => "module-variables",
        MemberKind::Function => "module-functions",
        _ => "module-mixins",
    };
    ws.candidates(from, &[function], Language::has_sheets).iter_ignoring_gaps().find_map(|file| {
        let span = sites::of(ws, file).references.iter().find(|reference| reference.name == function)?.span;
        let resolver = Resolver::new(ws, file);
        let mut modules = resolver.namespaces().into_iter().filter_map(|(_, load)| resolver.module_of(&load));
        let has_it = modules.any(|module| module.entries.iter().any(|entry| members.contains(&entry.member)));
        has_it.then(|| Gap::new(file.at(span), Why::ComputedKey))
    })
}

/// `%card { &-wide {} }` makes a placeholder whose name is not written.
fn with_suffix(ws: &Snapshot, member: &Member) -> Option<Gap> {
    let document = ws.document(&member.file).filter(|_| member.kind == MemberKind::Placeholder)?;
    let sheet = document.sheets().iter().find(|sheet| sheet.span.contains(member.span))?;
    let rule = sheet.items.iter().position(|item| item.head.contains(member.span))?;
    let has_suffix = |item: &Item| {
        let tokens: Vec<_> = sheet.tokens(document.text(), item.head).collect();
        tokens
            .windows(2)
            .any(|pair| pair[0].is(b'&') && pair[1].kind == TokenKind::Word && pair[0].span.end == pair[1].span.start)
    };
    let mut inner = sheet.items[rule + 1..sheet.items[rule].end].iter().filter(|item| item.kind == ItemKind::Rule);
    inner.any(has_suffix).then(|| Gap::new(member.file.at(member.span), Why::ComputedKey))
}
