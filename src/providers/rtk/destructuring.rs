//! The hooks in `const { … } = api`: their lenses, their mistakes and their completion.

use smol_str::SmolStr;

use super::api::{Api, ignored_apis, inventory};
use super::api_calls::{BaseApi, ENTRY_WITH_HOOKS, Hooks};
use super::escapes::reach;
use super::mentions::{ApiName, RtkMention};
use super::names::{EndpointKind, Naming, has_generated_shape};
use super::sites::SiteForm;
use super::{Rtk, evaluator, hover, resolve};
use crate::providers::Proof;
use crate::providers::{Completion, Diagnostic, Findings, Fix, Icon, Lens, LensAction, mentions};
use crate::semantics::{Distance, Expr};
use crate::syntax::script::keys::pattern_part;
use crate::syntax::script::{Field, Kind, Node, Property};
use crate::text::{Span, TextEdit};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// The keys with a fitting name that are taken straight from an api.
fn taken_from_apis(ws: &Snapshot, file: &FilePath, fits: impl Fn(&str) -> bool) -> Vec<(Span, ApiName, Api)> {
    let mentions = mentions::<Rtk>(ws, file);
    let taken = mentions.iter().filter_map(|mention| match &mention.data {
        RtkMention::Name(name) if name.form == SiteForm::Destructured && fits(&name.text) => {
            Some((mention.span, name.clone(), api_with_member(ws, file, name)?))
        }
        _ => None,
    });
    taken.collect()
}

fn api_with_member(ws: &Snapshot, file: &FilePath, name: &ApiName) -> Option<Api> {
    let member = name.values(ws, file).only()?;
    member.as_external().filter(|it| it.path.len() == 1 && it.distance == Distance::Direct)?;
    Api::behind(ws, &member)
}

pub fn lenses(ws: &Snapshot, file: &FilePath) -> Vec<Lens> {
    let naming = Naming::of(ws, file);
    let lens = |(span, name, _): (Span, ApiName, Api)| {
        let endpoints = resolve::of_name(ws, file, &name)?.endpoints;
        let title = format!("→ {}", endpoints.first()?.name);
        let targets = endpoints.into_iter().map(|endpoint| endpoint.key).collect();
        Some(Lens { span, title, action: LensAction::Open, targets })
    };
    taken_from_apis(ws, file, |name| naming.may_be_generated(name)).into_iter().filter_map(lens).collect()
}

pub fn check(ws: &Snapshot, file: &FilePath) -> Findings {
    let naming = Naming::of(ws, file);
    let mistake = |(span, name, api): (Span, ApiName, Api)| {
        let document = ws.document(file)?;
        let key = document.script().node(name.node);
        let is_custom = naming.custom.iter().any(|pattern| pattern.middle(&name.text).is_some());
        // An api that was made without hooks has none, whatever any other file does.
        let lacks_all = Proof::new(Code::UnknownHook, span, [], &[]).ok()?;
        let warning = |message| lacks_all.report(message);
        let unchecked = |gap: &Gap| Some(Findings::unchecked(Code::UnknownHook, span, gap));
        let unknown_base = || Gap::new(api.first().call.file.at(api.first().span), Why::Unresolved);
        let found = match api.hooks() {
            _ if has_default(key) => None,
            None if api.endpoint_of_hook(&naming, &name.text).is_none() => return unchecked(&unknown_base()),
            Some(Hooks::Standard) => {
                let givers = givers(ws, file, &api, &naming, &name.text);
                let names = naming.endpoints_for(&name.text);
                match Proof::new(Code::UnknownHook, span, names.iter().map(AsRef::as_ref), &givers.gaps) {
                    _ if !givers.found().is_empty() => None,
                    Err(unchecked) => return Some(unchecked.into()),
                    Ok(proof) => Some(no_such_hook(file, &api, key, |message| proof.report(message))),
                }
            }
            Some(Hooks::None(entry)) if !is_custom => {
                let mut found =
                    warning(format!("This api has no hooks: import `createApi` from `{ENTRY_WITH_HOOKS}`."));
                found.fixes.extend(entry.iter().map(|entry| Fix {
                    title: format!("Import `createApi` from `{ENTRY_WITH_HOOKS}`"),
                    file: entry.file.clone(),
                    edits: vec![TextEdit::replace(entry.span, ENTRY_WITH_HOOKS)],
                    is_preferred: true,
                    typo: None,
                }));
                Some(found)
            }
            Some(Hooks::NoModule) if !is_custom => Some(warning(format!(
                "This api has no hooks: give `buildCreateApi` the `reactHooksModule()` of `{ENTRY_WITH_HOOKS}`."
            ))),
            _ => None,
        };
        Some(vec![found?].into())
    };
    taken_from_apis(ws, file, has_generated_shape).into_iter().filter_map(mistake).collect()
}

/// A default value says that the hook may be missing.
fn has_default(key: Node<'_>) -> bool {
    pattern_part(key).is_some_and(|part| part.field() == Field::Left || part.kind() == Kind::AssignmentPattern)
}

/// The apis that give a hook. At run time an api has all that any file injects into it, even a file
/// whose api we cannot tell.
fn givers(ws: &Snapshot, file: &FilePath, api: &Api, naming: &Naming, hook: &str) -> Known<Api> {
    let giver = |other: &Api| match other.endpoint_of_hook(naming, hook) {
        Some(_) => Known::one(other.clone()),
        None if other.root() != api.root() && matches!(other.first().base, BaseApi::Package(_)) => Known::default(),
        None => Known::new(Vec::new(), other.last().endpoints.gaps.clone()),
    };
    let own = giver(api);
    if !own.found().is_empty() {
        return own;
    }
    let may_be_kin = |other: &&Api| other.root() == api.root() || !matches!(other.first().base, BaseApi::New(_));
    let inventory = inventory(ws, &api.last().call.file);
    let mut known: Known<Api> = api.family(ws).iter().chain(inventory.found()).filter(may_be_kin).map(giver).collect();
    known.gaps.extend_from_slice(&inventory.gaps);
    if known.found().is_empty() {
        // Generated clients are often ignored by git.
        let reach = reach(ws, api);
        let users = reach.users.iter().chain([file]).cloned().collect();
        let assigned = reach.gaps.iter().filter(|gap| gap.why == Why::Mutated && gap.may_hide.matches(hook));
        known.gaps.extend(assigned.map(|gap| Gap::new(gap.at.clone(), gap.why)));
        known.add(ignored_apis(ws, users).iter().filter(may_be_kin).map(giver).collect());
    }
    known
}

fn no_such_hook(file: &FilePath, api: &Api, key: Node<'_>, warning: impl Fn(String) -> Diagnostic) -> Diagnostic {
    let hook = key.name().unwrap_or_default();
    let rtk = Naming { custom: Vec::new() };
    let respell = |name: &str| replacement(key, name);
    let of_other_kind =
        api.endpoints().rfind(|endpoint| rtk.pattern_of(&endpoint.name, EndpointKind::Unknown, &hook).is_some());
    let mut found = match of_other_kind.and_then(|endpoint| api.endpoint(&endpoint.name)) {
        Some(endpoint) => {
            let article = if endpoint.kind == EndpointKind::InfiniteQuery { "an" } else { "a" };
            let usual = endpoint.kind.patterns()[0].hook(&endpoint.name);
            warning(format!("`{}` is {article} {}, so there is no `{hook}`.", endpoint.name, endpoint.kind)).offer(
                file,
                &[&usual],
                respell,
            )
        }
        None => {
            let known: Vec<_> = api.endpoints().flat_map(|endpoint| rtk.hooks(&endpoint.name, endpoint.kind)).collect();
            let message = format!("No endpoint of this api generates `{hook}`.");
            warning(message).suggest(file, &hook, known.iter().map(SmolStr::as_str), respell)
        }
    };
    if found.fixes.is_empty() {
        let remove = |edit| Fix {
            title: format!("Remove `{hook}`"),
            file: file.clone(),
            edits: vec![edit],
            is_preferred: false,
            typo: None,
        };
        found.fixes.extend(removal(key).map(remove));
    }
    found
}

/// Changes a key, and with a shorthand the uses of its variable. `None` if the name is taken.
fn replacement(key: Node<'_>, name: &str) -> Option<Vec<TextEdit>> {
    let mut edits = vec![TextEdit::replace(key.name_span(), name)];
    if key.kind() == Kind::ShorthandPropertyIdentifierPattern {
        if key.script().nodes().any(|other| other.text() == name && other.binding() == Some(other)) {
            return None;
        }
        edits.extend(key.references().map(|reference| match reference.kind() {
            Kind::ShorthandPropertyIdentifier => TextEdit::replace(reference.span(), format!("{}: {name}", key.text())),
            _ => TextEdit::replace(reference.span(), name),
        }));
    }
    Some(edits)
}

/// Takes an entry out of its pattern, with its comma and the space before it.
fn removal(key: Node<'_>) -> Option<TextEdit> {
    let entry = key.parent_as(Kind::PairPattern, Field::Key).unwrap_or(key).span();
    let (before, after) = key.script().text().split_at_checked(entry.end as usize)?;
    let before = before.get(..entry.start as usize)?;
    let comma = after.trim_start().strip_prefix(',').map_or(0, |rest| after.len() - rest.len());
    // The line break after a comment has to stay.
    let follows_entry = before.trim_end().ends_with([',', '{'])
        && key.script().comments().iter().all(|comment| !comment.touches(before.trim_end().len() as u32));
    let start = if follows_entry { before.trim_end().len() } else { before.len() };
    Some(TextEdit::replace(Span::new(start, entry.end as usize + comma), ""))
}

pub fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Option<Vec<Completion>> {
    let document = ws.document(file)?;
    let key = document.script().nodes().find(|node| node.span().contains(marker) && pattern_part(*node).is_some())?;
    let api = api_with_member(ws, file, &ApiName::at(&mut evaluator(ws), &Expr::root(file, &document).with(key))?)?;
    let pattern = key.ancestors().find(|outer| outer.kind() == Kind::ObjectPattern)?;
    let is_taken = |hook: &str| {
        pattern.properties().any(|property| matches!(property, Property::Named { key, .. } if key.text() == hook))
    };
    let naming = Naming::of(ws, file);
    let has_hooks = !matches!(api.hooks(), Some(Hooks::None(_) | Hooks::NoModule));
    let mut items = Vec::new();
    for endpoint in api.endpoints().rev().filter(|endpoint| api.endpoint(&endpoint.name) == Some(endpoint)) {
        let is_sure = has_hooks && endpoint.kind != EndpointKind::Unknown;
        let patterns = endpoint.kind.patterns().iter().filter(|_| is_sure).chain(&naming.custom);
        for hook in patterns.map(|pattern| pattern.hook(&endpoint.name)).filter(|hook| !is_taken(hook)) {
            let detail = Some(hover::summary(endpoint));
            items.push(Completion { detail, ..Completion::new(&hook, Icon::Function, key.name_span()) });
        }
    }
    Some(items)
}
