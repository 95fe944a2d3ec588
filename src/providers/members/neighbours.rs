//! Which answers about members a neighbour gives as well.

use std::sync::Arc;

use super::Members;
use crate::project::{Route, resolve};
use crate::providers::{MARKER, Mention, Placed, Role, neighbour_sees};
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{Member, MemberKind, Reference, Site, sites};
use crate::syntax::Language;
use crate::syntax::sheet::ItemKind;
use crate::text::Span;
use crate::workspace::settings::Answer;
use crate::workspace::{FilePath, Snapshot};

pub fn leads_to(ws: &Snapshot, file: &FilePath, mention: &Mention<Reference>, member: &Member) -> bool {
    let is_followed = member.kind != MemberKind::MapKey && !matches!(mention.data.site, Site::Lookup(_));
    let is_own = || !is_less_mixin(&mention.data) && sees_own(ws, Answer::MemberDefinitions, file, mention, member);
    is_followed && (is_loaded(ws, file, member) || is_own())
}

pub fn is_listed(ws: &Snapshot, (file, asked): Placed<'_, Members>, (other, found): Placed<'_, Members>) -> bool {
    if asked.data.kind == MemberKind::MapKey {
        return false;
    }
    // It does not tie the call `.flat();` to the rule `.flat`.
    let is_tied = asked.role == found.role || !is_less_mixin(&asked.data);
    if file == other && is_tied && neighbour_sees(ws, Answer::SheetReferences, file, asked.span, found.span) {
        return true;
    }
    // It searches only some components, and does not list the uses of a parameter.
    let is_searched = file == other || matches!(other.language(), Language::Sheet(syntax) if syntax.is_sass());
    let is_followed = |member: &Member| member.is_global && is_loaded(ws, file, member) && is_loaded(ws, other, member);
    is_searched
        && ws.neighbour_answers(Answer::LoadedMembers, file)
        && Resolver::new(ws, file).resolve(&asked.data).iter_ignoring_gaps().any(is_followed)
}

/// It describes no declaration, and no mixin after a namespace.
pub fn describes(ws: &Snapshot, file: &FilePath, mention: &Mention<Reference>, members: &[Member]) -> bool {
    let is_far_mixin = mention.data.kind == MemberKind::Mixin && members.iter().any(|member| member.file != *file);
    let is_known_kind = !is_far_mixin && mention.data.kind != MemberKind::MapKey;
    mention.role == Role::Use && is_known_kind && members.iter().all(|member| is_loaded(ws, file, member))
}

/// Whether a neighbour that completes the typed name offers a member.
pub fn offers(ws: &Snapshot, file: &FilePath, typed: &Mention<Reference>, member: &Member) -> bool {
    let is_qualified = matches!(typed.data.site, Site::Qualified(_));
    let is_bare = typed.data.site.is_bare();
    // No neighbour offers a function without a namespace once a letter is typed.
    let is_loaded_kind = is_qualified || is_bare && member.kind != MemberKind::Function;
    let is_own_kind = match member.kind {
        MemberKind::Variable => typed.data.name.starts_with(MARKER) && is_in_declared_value(ws, file, typed.span),
        MemberKind::Mixin | MemberKind::Placeholder => !typed.data.is_less,
        _ => false,
    };
    let is_of_loaded_file = is_loaded_kind && member.is_global && is_loaded(ws, file, member);
    is_of_loaded_file || is_own_kind && sees_own(ws, Answer::MemberCompletion, file, typed, member)
}

/// Whether a neighbour gets from a file to a member that the file declares or loads.
pub fn is_loaded(ws: &Snapshot, file: &FilePath, member: &Member) -> bool {
    ws.neighbour_answers(Answer::LoadedMembers, file) && loaded_without_alias(ws, file).contains(&member.file)
}

/// Whether a neighbour describes and offers the members of the `sass:` modules.
pub fn knows_built_ins(ws: &Snapshot, file: &FilePath) -> bool {
    ws.neighbour_answers(Answer::LoadedMembers, file)
}

fn sees_own(ws: &Snapshot, answer: Answer, file: &FilePath, asked: &Mention<Reference>, member: &Member) -> bool {
    member.file == *file && neighbour_sees(ws, answer, file, asked.span, member.span)
}

fn is_in_declared_value(ws: &Snapshot, file: &FilePath, span: Span) -> bool {
    let Some(document) = ws.document(file) else { return false };
    let mut items = document.sheets().iter().flat_map(|sheet| &sheet.items);
    items.any(|item| item.kind == ItemKind::Declaration && item.value.contains(span))
}

fn is_less_mixin(mention: &Reference) -> bool {
    mention.is_less && mention.kind == MemberKind::Mixin
}

/// The file itself, and all that it loads by paths from one folder to another.
fn loaded_without_alias(ws: &Snapshot, file: &FilePath) -> Arc<Vec<FilePath>> {
    ws.memo(file, |ws, file| {
        let mut files = vec![file.clone()];
        let mut next = 0;
        while let Some(importer) = files.get(next).cloned() {
            for load in &sites::of(ws, &importer).loads {
                let is_direct = resolve(ws, &importer, &load.specifier, load.flavor).route == Route::Direct;
                let target = load.target(ws, &importer).filter(|target| is_direct && !files.contains(target));
                files.extend(target);
            }
            next += 1;
        }
        files
    })
}
