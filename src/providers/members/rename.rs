//! A member is renamed wherever it is written, and keeps the prefixes that it is forwarded under.

use super::completion::kind_sigil;
use super::{Member, MemberKind, MemberMention, Members, Site, files_spelling, normalized, scope, sites};
use crate::project::build::Tool;
use crate::providers::{Mention, Refusal, Role, mentions};
use crate::syntax::sheet::{SheetSyntax, escape_name};
use crate::text::names::words;
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// Sass refuses these for a function.
const RESERVED: [&str; 9] = ["and", "or", "not", "url", "calc", "clamp", "element", "expression", "type"];

/// The places that may mean one of some namesakes, and do not lead to it.
pub fn untracked_uses(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Vec<Gap> {
    let Some(Member { kind, name, is_global, .. }) = members.first() else { return Vec::new() };
    let is_spread = members.iter().any(|member| gets_spread_arguments(ws, member));
    let is_looked_up = *is_global && is_looked_up_by_value(ws, from, *kind);
    let mut gaps = Vec::new();
    for file in &files_spelling(ws, from, members).found {
        let (Some(document), sites) = (ws.document(file), sites::of(ws, file)) else { continue };
        let gap = |span, why| Gap::new(file.at(span), why);
        if sites.is_incomplete {
            gaps.push(gap(Span::default(), document.exceeded().map_or(Why::Unparsed, Why::Limit)));
        }
        let may_mean_it = |mention: &&Mention<MemberMention>| match &mention.data.site {
            // A local `!default` keeps the value of the global.
            Site::Local(span) => {
                (*is_global || members[0].span == *span) && sites.declaration_at(*span).is_some_and(|it| it.is_default)
            }
            Site::Unread => true,
            // A mixin may pass its keywords on, as `$args...` does.
            Site::Keyword(callee) => {
                !is_global && scope::resolve(ws, file, mention).is_empty() && is_own_call(ws, file, *callee)
            }
            _ => *is_global && scope::resolve(ws, file, mention).is_empty(),
        };
        let alike = sites.mentions.iter().filter(|it| it.data.kind == *kind && it.data.name == *name);
        gaps.extend(alike.filter(may_mean_it).map(|mention| gap(mention.span, Why::Unexplained)));

        let text = document.text();
        let is_less = document.sheets().iter().any(|sheet| sheet.syntax == SheetSyntax::Less);
        let is_unexplained = |span: &Span| {
            let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
            let is_known =
                sites.mentions.iter().any(|it| it.span == *span) || document.comments().any(|it| it.contains(*span));
            let sigil = kind_sigil(*kind, is_less);
            let mut items = document.sheets().iter().flat_map(|sheet| &sheet.items);
            let is_data = items.any(|item| item.value.contains(*span)) && !before.ends_with(['$', '@']);
            // `@@name` reads the variable that a string names, and a map's keys become keywords when it is spread.
            let is_key = after.trim_start_matches(['"', '\'', ' ']).starts_with(':');
            let is_indirect = is_data && (is_looked_up || is_less && text.contains("@@") || is_spread && is_key);
            let is_in_sheet =
                document.sheets().iter().any(|sheet| sheet.syntax.has_members() && sheet.span.contains(*span));
            !is_known && is_in_sheet && (*is_global && !sigil.is_empty() && before.ends_with(sigil) || is_indirect)
        };
        let spelt = words(text).flat_map(|word| word.split('$')).filter(|word| normalized(word) == *name);
        gaps.extend(
            spelt.map(|word| Span::locate(text, word)).filter(is_unexplained).map(|span| gap(span, Why::Unexplained)),
        );
    }
    if *is_global {
        gaps.extend(by_reflection(ws, from, members));
        gaps.extend(members.iter().filter_map(|member| with_suffix(ws, member)));
        let configs = ws.search_files(from, &[name], |file| Tool::of(file.name()).is_some());
        let sets_variables = |file: &&FilePath| {
            let source = ws.read(file).and_then(Result::ok).unwrap_or_default();
            [&format!("${name}"), &format!("@{name}"), "modifyVars", "globalVars"]
                .iter()
                .any(|sign| source.text().contains(sign))
        };
        let configs = configs.iter().filter(|_| *kind == MemberKind::Variable).filter(sets_variables);
        gaps.extend(configs.map(|file| Gap::new(file.at(Span::default()), Why::Elsewhere("this config may set it"))));
    }
    gaps
}

/// Whether a parameter belongs to something that is called as `pad($options...)`.
fn gets_spread_arguments(ws: &Snapshot, parameter: &Member) -> bool {
    let sites = sites::of(ws, &parameter.file);
    let Some(owner) = sites.declarations.iter().find(|it| it.parameters.contains(&parameter.span)) else {
        return false;
    };
    let spreads = |file: &FilePath| {
        let (Some(document), calls) = (ws.document(file), sites::of(ws, file)) else { return false };
        let mut calls = calls.mentions.iter().filter(|it| {
            it.role == Role::Use && it.data.kind == owner.kind && it.data.name.ends_with(owner.name.as_str())
        });
        calls.any(|call| {
            call.data.site == Site::Unread
                || document.text()[call.span.end as usize..]
                    .split([';', '{'])
                    .next()
                    .is_some_and(|rest| rest.contains("..."))
        })
    };
    files_spelling(ws, &parameter.file, &[Member::new(&parameter.file, owner)]).found.iter().any(spreads)
}

/// Whether some sheet finds a member of this kind by a name that it is handed: `get-function($name)`.
fn is_looked_up_by_value(ws: &Snapshot, from: &FilePath, kind: MemberKind) -> bool {
    let needles: &[&str] = match kind {
        MemberKind::Function => &["get-function($", "function-exists($", "call($"],
        MemberKind::Mixin => &["get-mixin($", "mixin-exists($"],
        MemberKind::Variable => &["variable-exists($"],
        MemberKind::Placeholder => &[],
    };
    !ws.search(from, needles, |language| language.has_sheets()).found.is_empty()
}

/// `@content`, or a call of something that the project declares.
fn is_own_call(ws: &Snapshot, file: &FilePath, callee: Option<Span>) -> bool {
    let mentions = mentions::<Members>(ws, file);
    let call = mentions.iter().find(|mention| Some(mention.span) == callee);
    call.is_none_or(|call| {
        matches!(&*call.data.name, "call" | "apply")
            || call.data.kind == MemberKind::Mixin
            || !scope::resolve(ws, file, call).is_empty()
    })
}

/// `meta.module-variables('kit')` makes the names of a module its data.
fn by_reflection(ws: &Snapshot, from: &FilePath, members: &[Member]) -> Option<Gap> {
    let function = match members[0].kind {
        MemberKind::Variable => "module-variables",
        MemberKind::Function => "module-functions",
        _ => "module-mixins",
    };
    ws.search(from, &[function], |language| language.has_sheets()).found.iter().find_map(|file| {
        let has_it =
            |module: std::sync::Arc<scope::Module>| module.entries.iter().any(|entry| members.contains(&entry.member));
        scope::namespaces(ws, file).iter().find(|(name, _)| scope::module_named(ws, file, name).is_some_and(has_it))?;
        let span = sites::of(ws, file).mentions.iter().find(|mention| mention.data.name == function)?.span;
        Some(Gap::new(file.at(span), Why::ComputedKey))
    })
}

/// `%card { &-wide {} }`, and `@extend %#{$name}` anywhere beside it.
fn with_suffix(ws: &Snapshot, member: &Member) -> Option<Gap> {
    let document = ws.document(&member.file).filter(|_| member.kind == MemberKind::Placeholder)?;
    let mut rules = document.sheets().iter().flat_map(|sheet| &sheet.items);
    let rule = rules.find(|item| item.head.contains(member.span))?;
    let has_suffix = ["&-", "&_"].iter().any(|sign| rule.span.of(document.text()).contains(sign));
    let stems = member.name.match_indices('-').map(|(at, _)| &member.name[..=at]).chain([""]);
    let computed = ws
        .search(&member.file, &stems.map(|stem| format!("@extend %{stem}#{{")).collect::<Vec<_>>(), |it| {
            it.has_sheets()
        })
        .found;
    let place =
        has_suffix.then(|| member.file.at(member.span)).or(computed.first().map(|file| file.at(Span::default())))?;
    Some(Gap::new(place, Why::ComputedKey))
}

pub fn new_name(
    ws: &Snapshot,
    origin: &Mention<MemberMention>,
    members: &[Member],
    typed: &str,
) -> Result<String, Refusal> {
    let first = members.first().ok_or_else(|| Refusal("Its declaration cannot be found.".into()))?;
    let name = typed.trim_start_matches(['$', '@', '%', '.']);
    // Over `$space-gap`, the user may keep the prefix that `gap` is forwarded under.
    let prefix = origin.data.name.strip_suffix(first.name.as_str()).unwrap_or_default();
    let name = name.get(prefix.len()..).filter(|_| normalized(name).starts_with(prefix)).unwrap_or(name);
    let is_reserved = first.kind == MemberKind::Function && RESERVED.contains(&name);
    if matches!(name, "" | "-") || name.starts_with("--") || escape_name(name) != name || is_reserved {
        return Err(Refusal(format!(
            "`{typed}` cannot be its name: use letters, digits, `-` and `_`, and no keyword."
        )));
    }
    if let Some(other) = members.iter().find(|other| other.name != first.name) {
        return Err(Refusal(format!("`{}` is also `{}` of {}.", first.name, other.name, ws.display(&other.file))));
    }
    if let Some(foreign) = members.iter().find(|member| member.file.is_in_dependency()) {
        return Err(Refusal(format!("`{}` belongs to a dependency: {}.", first.name, ws.display(&foreign.file))));
    }
    Ok(name.to_owned())
}

pub fn edit(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention<MemberMention>,
    members: &[Member],
    name: &str,
) -> Result<TextEdit, Refusal> {
    let (MemberMention { kind, site, is_less, .. }, member) = (&mention.data, &members[0]);
    let prefix = mention.data.name.strip_suffix(member.name.as_str()).unwrap_or_default();
    let new = smol_str::format_smolstr!("{prefix}{}", if *is_less { name.into() } else { normalized(name) });
    let is_from_module = !matches!(site, Site::Global | Site::Local(_) | Site::Keyword(_)) || !prefix.is_empty() || {
        let mut own =
            std::iter::once(file.clone()).chain(scope::hosts(ws, file).iter().cloned()).collect::<Vec<_>>().into_iter();
        *site == Site::Global
            && !own.any(|host| scope::Module::of(ws, &host).entries.iter().any(|it| it.member == *member))
    };
    if !is_less && is_from_module && name.starts_with(['-', '_']) && *kind != MemberKind::Placeholder {
        return Err(Refusal(format!("`{name}` would be private to its module.")));
    }
    // The new name must mean nothing here yet, nor in the statement around a local.
    let renamed = |site: &Site| Mention {
        span: mention.span,
        role: mention.role,
        data: MemberMention { name: new.clone(), site: site.clone(), ..mention.data },
    };
    let document = ws.document(file);
    let statements = document.iter().flat_map(|it| it.sheets()).flat_map(|sheet| &sheet.items);
    let around =
        statements.into_iter().find(|item| item.span.contains(mention.span)).map_or(mention.span, |item| item.span);
    let is_bare = matches!(site, Site::Global | Site::Local(_));
    let is_captured = |other: &Mention<MemberMention>| {
        let is_near = around.contains(other.span) || member.is_global && other.data.site == Site::Global;
        is_bare
            && is_near
            && other.data.kind == *kind
            && other.data.name == new
            && matches!(other.data.site, Site::Global | Site::Local(_))
    };
    let is_declared = member.is_global && !scope::resolve(ws, file, &renamed(site)).is_empty();
    if new != mention.data.name && (is_declared || sites::of(ws, file).mentions.iter().any(is_captured)) {
        return Err(Refusal(format!("`{new}` already means something here.")));
    }
    if matches!(site, Site::Listed(_)) && scope::resolve(ws, file, mention).iter().any(|other| !members.contains(other))
    {
        return Err(Refusal("this names both a mixin and a function.".into()));
    }
    Ok(TextEdit::replace(mention.span.shrink(prefix.len(), 0), name))
}
