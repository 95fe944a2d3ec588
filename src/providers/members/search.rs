//! The files that may name a member.

use aho_corasick::AhoCorasick;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Members;
use crate::project::loaded_sheets;
use crate::providers::Provider;
use crate::stylesheets::loads::LoadRule;
use crate::stylesheets::{Member, MemberKind, Reference, Usage, normalized, sites, ties};
use crate::syntax::Language;
use crate::text::parallel::InParallel;
use crate::text::{Span, shortcut};
use crate::workspace::{FilePath, Known, Snapshot, Why, sorted_set};

/// The index cannot find a name that may have `_` for any `-`, and any prefix. So each stylesheet is read.
pub fn files_spelling(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Known<FilePath> {
    let own = Known::all(members.iter().map(|member| member.file.clone()).collect());
    let names =
        sorted_set(members.iter().filter(|it| ties::is_seen_from_outside(ws, it)).map(|it| normalized(&it.name)));
    let Some(matcher) = AhoCorasick::new(names.iter().map(|name| name.as_str())).ok().filter(|_| !names.is_empty())
    else {
        return own;
    };
    let spells_it = |file: &FilePath| match ws.read(file)? {
        Ok(source) => shortcut::may_matter(|| matcher.is_match(&source.text().replace('_', "-")))
            .then(|| Known::one(file.clone())),
        Err(limit) => Some(Known::gap(file.at(Span::default()), Why::Limit(limit))),
    };
    let each: Vec<_> = all_with_members(ws, from).par_flat_map(spells_it);
    let mut found = own.and(each.into_iter().collect()).sorted();
    found.gaps.extend(ws.cap(from));
    found
}

fn all_with_members(ws: &Snapshot, from: &FilePath) -> Vec<FilePath> {
    let index = ws.index(from);
    let sheets = index.files.iter().filter(|file| file.language().has_sheets() && Members::reads(file.language()));
    // The styles in a script see the members of another file only by loading it.
    let mut scripts =
        ws.candidates(from, &["@use", "@import"], |language| matches!(language, Language::Script(_))).ignoring_gaps();
    scripts.retain(|script| sites::may_have_members(ws, script));
    sheets.cloned().chain(scripts).collect()
}

/// Whether any stylesheet declares, or uses, a member of the same name and kind. A `@forward` may give it a prefix.
pub fn is_named_somewhere(ws: &Snapshot, from: &FilePath, like: &Reference, usage: Usage) -> bool {
    let wanted = (like.name.clone(), like.kind, usage);
    let anywhere = |ws: &Snapshot, scope: &FilePath, wanted: &Named| {
        let (name, _, usage) = wanted;
        let has_it = |file: &FilePath| has_name(ws, file, wanted);
        let spellings = [name.to_string(), name.replace('-', "_")];
        // A stylesheet is quicker to read than a component.
        let mut files = ws.candidates(scope, &spellings, Members::reads).ignoring_gaps();
        files.sort_by_key(|file| file.language().has_script());
        files.iter().any(has_it)
            || *usage == Usage::Declaration && loaded_sheets::of_packages(ws, scope).iter().any(has_it)
    };
    has_name(ws, from, &wanted) || *ws.memo_with(&ws.search_scope(from), &wanted, anywhere)
}

type Named = (SmolStr, MemberKind, Usage);

fn has_name(ws: &Snapshot, file: &FilePath, (name, kind, usage): &Named) -> bool {
    let is_it = |own: &str| {
        own.strip_suffix(name.as_str()).is_some_and(|prefix| prefix.is_empty() || is_prefix(ws, file, prefix))
    };
    sites::of(ws, file).references.iter().any(|it| it.usage == *usage && it.kind == *kind && is_it(&it.name))
}

/// Whether some stylesheet has `@forward … as kit-*`.
fn is_prefix(ws: &Snapshot, from: &FilePath, prefix: &str) -> bool {
    let has_it = |file: &FilePath| {
        sites::of(ws, file).loads.iter().any(|load| matches!(&load.rule, LoadRule::Forward { prefix: own, .. } if !own.is_empty() && prefix.ends_with(own.as_str())))
    };
    ws.candidates(from, &["@forward"], Language::has_sheets).iter_ignoring_gaps().any(has_it)
}

/// The members in groups that have one name and one kind, each in its order.
pub fn by_name_and_kind(members: &[Member]) -> Vec<Vec<Member>> {
    let (mut groups, mut positions) = (Vec::<Vec<Member>>::new(), FxHashMap::default());
    for member in members {
        let at = *positions.entry((member.kind, &member.name)).or_insert(groups.len());
        groups.extend((at == groups.len()).then(Vec::new));
        groups[at].push(member.clone());
    }
    groups
}
