//! Completion of aliased specifiers, and the warning on those that lead nowhere.

use std::sync::Arc;

use super::find_paths::{self, Presence, WrittenPath};
use super::missing_files;
use crate::project::paths::PathRule;
use crate::project::{
    Flavor, alias_names, declared_assets, missing_by_alias, path_part, resolve_file, segments_after,
    served_segments_after, typescript, without_extension,
};
use crate::providers::{Completion, Findings, Icon, Proof};
use crate::syntax::script::{Grammar, Kind, Node, RequestKind};
use crate::syntax::{Document, Language};
use crate::text::{Span, TextEdit, names};
use crate::workspace::settings::{Answer, Code};
use crate::workspace::{FilePath, Snapshot, sorted_set};

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let document = ws.document(file)?;
    let typed = find_paths::all(ws, file, &document).into_iter().find(|path| path.span.contains(marker))?;
    let flavor = typed.flavor().filter(|_| !Language::is_markdown(file) || typed.rule != PathRule::Url)?;
    let before = typed.span.to(Span::empty(marker.start)).of(document.text());
    let after = Span::empty(marker.end).to(typed.span).of(document.text());
    let start = before.rfind('/').map_or(0, |slash| slash + 1);
    let end = marker.end as usize + after.find(['/', '?']).unwrap_or(after.len());
    let replaced = |from: usize| Span::new(typed.span.start as usize + from, end);

    // TypeScript offers its own aliases, and the folders, scripts and declared assets behind them.
    let is_theirs = |start: &str| {
        flavor == Flavor::Script
            && ws.neighbour_answers(Answer::ImportCompletion, file)
            && typescript::has_alias(ws, file, &format!("{start}x"))
    };
    let is_import = typed.presence != Presence::Unknown || typed.rule != PathRule::Url;
    let is_begun = |name: &String| is_import && name.starts_with(&before[..start]) && !before.starts_with('.');
    let aliases = alias_names(ws, file).into_iter().filter(is_begun).filter(|name| !is_theirs(&format!("{name}/")));
    let aliases = aliases.map(|name| {
        Completion::new(name[start..].split('/').next().unwrap_or_default(), Icon::Module, replaced(start))
    });
    let mut segments = if start == 0 { Vec::new() } else { segments_after(ws, file, &before[..start], flavor) };
    let whole_start = &typed.specifier[..typed.implied + start];
    // Most `href`s without a slash are routes, or pages beside this one.
    if typed.rule == PathRule::Url && !whole_start.is_empty() && !whole_start.starts_with('.') {
        segments.extend(served_segments_after(ws, file, whole_start));
        segments = sorted_set(segments);
    }
    if is_theirs(&before[..start]) {
        let endings = declared_assets::endings(ws, file);
        segments.retain(|segment| {
            let specifier = format!("{}{}", &before[..start], segment.name);
            let is_declared = endings.iter().any(|ending| segment.name.ends_with(ending));
            let is_module = || {
                let target = typescript::target(ws, file, &specifier);
                target.is_some_and(|it| ws.neighbour_imports(Answer::ImportCompletion, file, &it))
            };
            !segment.is_folder && !is_declared && !is_module()
        });
    }
    let entries = segments.iter().map(|segment| {
        Completion::new(&segment.name, if segment.is_folder { Icon::Folder } else { Icon::File }, replaced(start))
    });
    Some(entries.chain(aliases).collect())
}

pub fn check(ws: &Snapshot, file: &FilePath, paths: &[WrittenPath]) -> Findings {
    // A virtual mock makes its module exist for the whole file.
    let is_mocked = |wanted: &str| paths.iter().any(|it| it.presence == Presence::Optional && it.specifier == wanted);
    let check = |written: &WrittenPath| {
        let (specifier, span) = (written.specifier.as_str(), written.span);
        let flavor = written.flavor().filter(|_| written.presence == Presence::Required)?;
        let absence = missing_by_alias(ws, file, specifier, flavor)?;
        if is_mocked(specifier) || flavor == Flavor::Script && is_reported_by_typescript(ws, file, span, specifier) {
            return None;
        }
        let path = path_part(specifier);
        let respell = |meant: &str| {
            let can_be_written = !meant.contains(['\'', '"', '`', '\\']);
            can_be_written.then(|| vec![TextEdit::replace(span, specifier.replacen(path, meant, 1))])
        };
        let report = |proof: Proof| {
            let meant = respellings(ws, file, path, flavor);
            let diagnostic = proof.report(format!("`{path}` matches an alias, but there is no such file."));
            diagnostic.offer_for(file, path, &Vec::from_iter(meant.iter().map(String::as_str)), respell)
        };
        Some(Findings::from(missing_files::prove(Code::UnresolvedAlias, file.at(span), &absence).map(report)))
    };
    paths.iter().filter_map(check).collect()
}

/// It reports a missing script that a typed file takes something from, but no asset: a wildcard declares those.
fn is_reported_by_typescript(ws: &Snapshot, file: &FilePath, span: Span, specifier: &str) -> bool {
    let path = FilePath::new(specifier);
    let is_script = specifier == path_part(specifier)
        && (path.extension().is_none() || matches!(path.language(), Language::Script(_)));
    let is_typed = matches!(file.language(), Language::Script(Grammar::TypeScript | Grammar::Tsx));
    let has_names = |statement: Node<'_>| {
        statement.kind() == Kind::ExportStatement || statement.child_of_kind(Kind::ImportClause).is_some()
    };
    let takes_names = |document: Arc<Document>| {
        let mut requests = document.script().module_requests();
        requests.any(|it| it.specifier.name_span() == span && it.kind == RequestKind::Static && has_names(it.holder))
    };
    ws.neighbour_answers(Answer::MissingImports, file)
        && is_script
        && is_typed
        && ws.document(file).is_some_and(takes_names)
}

/// The paths that lead somewhere and differ from this one by a typo in one segment.
fn respellings(ws: &Snapshot, file: &FilePath, path: &str, flavor: Flavor) -> Vec<String> {
    let in_segment = |(slash, _): (usize, &str)| {
        let (start, rest) = path.split_at(slash + 1);
        let (typed, end) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let mut known = Vec::new();
        for segment in segments_after(ws, file, start, flavor) {
            // It is offered as it was typed: with or without an extension, and Sass's `_`.
            let extension = &typed[without_extension(typed).len()..];
            let bare = without_extension(&segment.name).trim_start_matches('_');
            known.extend([segment.name.to_string(), format!("{}{extension}", segment.name), bare.to_owned()]);
        }
        known.sort();
        known.dedup();
        let near = names::nearest(typed, known.iter().map(String::as_str).filter(|name| *name != typed));
        near.into_iter().map(|name| format!("{start}{name}{end}")).collect::<Vec<_>>()
    };
    let candidates = path.match_indices('/').flat_map(in_segment);
    candidates.filter(|candidate| resolve_file(ws, file, candidate, flavor).is_some()).collect()
}
