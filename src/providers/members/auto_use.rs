//! Offers the members that need a namespace: `$gut` becomes `space.$gutter`, and adds `@use 'space';` if that is missing.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::completion::as_written;
use super::{describe, icon, neighbours};
use crate::project::manifest::Manifest;
use crate::project::without_extension;
use crate::providers::{Completion, MARKER};
use crate::stylesheets::loads::LoadRule;
use crate::stylesheets::resolve::{Resolver, with_all_loaded};
use crate::stylesheets::{Member, MemberKind, Reference, Site, Usage, sites};
use crate::syntax::sheet::{Host, Item, SheetSyntax};
use crate::syntax::{Document, Language};
use crate::text::names::is_identifier;
use crate::text::parallel::InParallel;
use crate::text::{Snippet, Span, TextEdit};
use crate::workspace::{FilePath, Snapshot};

/// These come after all that can be written as it is.
const RANK: u16 = 3;

/// `span` is what an item replaces.
pub fn complete(ws: &Snapshot, file: &FilePath, typed: &Reference, span: Span) -> Vec<Completion> {
    let resolver = Resolver::new(ws, file);
    let item = |namespace: &str, name: &str, member: Member| {
        let label = format!("{}{}", member.kind.sigil(false), as_written(ws, name, &member));
        let text = Snippet::new().text(&format!("{namespace}.{label}"));
        let item = Completion {
            text,
            rank: RANK,
            detail: Some(namespace.into()),
            ..Completion::new(&label, icon(member.kind), span)
        };
        item.documented(move |ws| describe::declarations(ws, std::slice::from_ref(&member)))
    };
    // Any word of a value may be a function, and most are keywords, so those wait for a letter.
    let is_too_early = typed.kind == MemberKind::Function && typed.name.starts_with(MARKER);
    let Some(document) = ws.document(file).filter(|_| typed.kind != MemberKind::Placeholder && !is_too_early) else {
        return Vec::new();
    };
    // The values after `with` are worked out before that module is loaded, and no rule can go below them.
    let mut statements =
        document.sheets().iter().flat_map(|sheet| &sheet.items).filter(|item| item.value.contains(span));
    if statements.any(|item| item.keyword(document.text()).is_some_and(|it| it == "use" || it == "forward")) {
        return Vec::new();
    }
    let mut items = Vec::new();
    let mut reachable: Vec<Member> = resolver.visible(typed.kind).into_iter().map(|entry| entry.member).collect();
    let mut taken = Vec::new();
    for (namespace, load) in resolver.namespaces() {
        let module = resolver.module_of(&load).unwrap_or_default();
        for entry in module.entries.iter().filter(|entry| entry.is_public() && entry.member.kind == typed.kind) {
            // A neighbour that follows the `@use` offers these too, except for the functions.
            if typed.kind == MemberKind::Function || !neighbours::is_loaded(ws, file, &entry.member) {
                items.push(item(&namespace, &entry.name, entry.member.clone()));
            }
            reachable.push(entry.member.clone());
        }
        taken.push(namespace);
    }
    let reachable: FxHashSet<&FilePath> = reachable.iter().map(|member| &member.file).collect();
    for (partial, members) in partials_with(ws, file, typed.kind).into_iter().filter(|(it, _)| !reachable.contains(it))
    {
        let (path, own_name) = specifier_of(file, &partial);
        let Some(namespace) = free_namespace(&own_name, &taken) else { continue };
        let alias = if namespace == own_name { String::new() } else { format!(" as {namespace}") };
        let Some(edit) = use_rule(&document, span, &path, &alias) else { continue };
        for member in members {
            let (name, detail) = (member.name.clone(), Some(edit.text.trim().to_owned()));
            items.push(Completion { detail, earlier_edit: Some(edit.clone()), ..item(&namespace, &name, member) });
        }
    }
    items
}

/// The partials of the file's package that it could use, each with its public members of one kind.
fn partials_with(ws: &Snapshot, file: &FilePath, kind: MemberKind) -> Vec<(FilePath, Vec<Member>)> {
    let package_of = |file: &FilePath| Manifest::nearest(ws, file).map(|manifest| manifest.folder);
    let package = package_of(file);
    let configured = configured_modules(ws, file);
    let is_partial = |it: &&FilePath| {
        let is_sass = matches!(it.language(), Language::Sheet(syntax) if syntax.is_sass());
        is_sass && it.name().starts_with('_') && *it != file && package_of(it) == package
    };
    let with_members = |partial: &FilePath| {
        let sites = sites::of(ws, partial);
        let public =
            sites.declarations.iter().filter(|it| it.is_global && it.kind == kind && !it.name.starts_with('-'));
        let members: Vec<Member> = public.map(|declaration| declaration.member(partial)).collect();
        let has_side_effect =
            |loaded: &FilePath| loaded == file || configured.contains(loaded) || *ws.memo(loaded, has_rules);
        let is_harmless = || !with_all_loaded(ws, vec![partial.clone()]).iter().any(has_side_effect);
        (!members.is_empty() && *ws.memo(partial, stands_alone) && is_harmless()).then(|| (partial.clone(), members))
    };
    let partials: Vec<FilePath> = ws.index(file).files.iter().filter(is_partial).cloned().collect();
    partials.par_flat_map(with_members)
}

/// Sass refuses to configure a module that is loaded already, so one more `@use` of these could stop the build.
fn configured_modules(ws: &Snapshot, from: &FilePath) -> Vec<FilePath> {
    let mut modules = Vec::new();
    for file in ws.candidates(from, &["with"], Language::has_sheets).ignoring_gaps() {
        let (resolver, sites) = (Resolver::new(ws, &file), sites::of(ws, &file));
        let settings = sites.references.iter().filter(|reference| matches!(reference.site, Site::Configured(_)));
        modules.extend(
            settings.flat_map(|setting| resolver.resolve(setting).ignoring_gaps()).map(|variable| variable.file),
        );
    }
    modules
}

/// Whether loading a stylesheet adds CSS to the stylesheet that loads it.
fn has_rules(ws: &Snapshot, file: &FilePath) -> bool {
    let Some(document) = ws.document(file) else { return true };
    let is_silent = |item: &Item| match item.keyword(document.text()).as_deref() {
        Some(keyword) => matches!(keyword, "use" | "forward" | "import" | "mixin" | "function"),
        None => item.head.of(document.text()).starts_with(['$', '%']),
    };
    document.sheets().iter().any(|sheet| !sheet.children(None).all(|index| is_silent(&sheet.items[index])))
}

/// A partial that needs the globals of whoever imports it would not compile as a module.
fn stands_alone(ws: &Snapshot, partial: &FilePath) -> bool {
    let (resolver, sites) = (Resolver::under(ws, partial, partial), sites::of(ws, partial));
    let is_needed = |it: &&Reference| {
        it.site == Site::Global && it.usage == Usage::Use && matches!(it.kind, MemberKind::Variable | MemberKind::Mixin)
    };
    let has_unknown_source = sites.loads.iter().any(|load| {
        matches!(load.rule, LoadRule::Import | LoadRule::Use { namespace: None }) && load.target(ws, partial).is_none()
    });
    has_unknown_source
        || sites.references.iter().filter(is_needed).all(|it| !resolver.resolve(it).ignoring_gaps().is_empty())
}

/// The path to write for a partial, and the namespace that Sass takes from that path.
fn specifier_of(file: &FilePath, partial: &FilePath) -> (String, String) {
    let stem = without_extension(partial.name()).trim_start_matches('_');
    let is_named_by_folder = stem == "index" && !file.is_in(&partial.folder());
    let target = if is_named_by_folder { partial.folder() } else { partial.folder().join(stem) };
    (target.relative_to(&file.folder()), target.name().split('.').next().unwrap_or_default().to_owned())
}

fn free_namespace(wanted: &str, taken: &[SmolStr]) -> Option<String> {
    let start = if is_identifier(&wanted.replace('-', "_")) { wanted } else { "module" };
    let mut names = std::iter::once(start.to_owned()).chain((2..).map(|number| format!("{start}{number}")));
    names.find(|name| taken.iter().all(|other| other != name))
}

/// Adds the rule after the last `@use` or `@forward`, or else before the first statement.
fn use_rule(document: &Document, cursor: Span, path: &str, alias: &str) -> Option<TextEdit> {
    let (text, source) = (document.text(), document.source());
    let sheet = document
        .sheets()
        .iter()
        .find(|sheet| sheet.span.contains(cursor) && !matches!(sheet.host, Host::Template(_)))?;
    let top_level =
        || sheet.children(None).map(|index| &sheet.items[index]).take_while(|it| it.span.start <= cursor.start);
    let has_keyword = |item: &Item, wanted: &[&str]| item.keyword(text).is_some_and(|it| wanted.contains(&&*it));
    let last_load = top_level()
        .filter(|item| item.span.end < cursor.start && has_keyword(item, &["use", "forward", "charset"]))
        .last();
    let beside = last_load.or_else(|| top_level().next())?;
    let quote = if last_load.is_some_and(|load| load.value.of(text).starts_with('"')) { '"' } else { '\'' };
    let end = if sheet.syntax == SheetSyntax::Sass { "" } else { ";" };
    if path.contains(['"', '\'', '\\', '#']) {
        return None;
    }
    let (rule, line_end) = (format!("@use {quote}{path}{quote}{alias}{end}"), source.line_end());
    let before = &text[source.line_at(beside.span.start).start as usize..beside.span.start as usize];
    let indent = if before.trim().is_empty() { before } else { "" };
    let Some(last_load) = last_load else {
        // A comment right above the first statement belongs to it, so the rule goes to the very top.
        let content = sheet.span.trim(text).start;
        return (content < cursor.start).then(|| TextEdit::insert(content, format!("{rule}{line_end}{indent}")));
    };
    let rest = &text[last_load.span.end as usize..];
    let after_semicolon = last_load.span.end + u32::from(rest.starts_with(';'));
    let end_of_line = Some(source.line_at(last_load.span.end).end).filter(|end| *end < cursor.start);
    let is_last_on_line = end_of_line.is_some_and(|end| {
        let rest = text[after_semicolon as usize..end as usize].trim();
        rest.is_empty() || rest.starts_with("//")
    });
    let place = end_of_line.filter(|_| is_last_on_line).unwrap_or(after_semicolon);
    Some(TextEdit::insert(place, format!("{line_end}{indent}{rule}")))
}
