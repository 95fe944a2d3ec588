//! A member is renamed wherever it is written, and keeps the prefixes that it is forwarded under.

use crate::providers::Refusal;
use crate::stylesheets::module::Module;
use crate::stylesheets::resolve::Resolver;
use crate::stylesheets::{Member, MemberKind, Reference, Site, normalized, sites, ties};
use crate::syntax::sheet::escape_name;
use crate::text::TextEdit;
use crate::workspace::{FilePath, Snapshot};

/// Sass refuses these for a function.
const RESERVED: [&str; 9] = ["and", "or", "not", "url", "calc", "clamp", "element", "expression", "type"];

pub fn new_name(ws: &Snapshot, origin: &Reference, members: &[Member], typed: &str) -> Result<String, Refusal> {
    let first = members.first().ok_or_else(|| Refusal("Its declaration cannot be found.".into()))?;
    let name = typed.trim_start_matches(['$', '@', '%', '.']);
    // Over `$space-gap`, the user may keep the prefix that `gap` is forwarded under.
    let prefix = origin.name.strip_suffix(first.name.as_str()).unwrap_or_default();
    let name = name.get(prefix.len()..).filter(|_| normalized(name).starts_with(prefix)).unwrap_or(name);
    let is_reserved =
        first.kind == MemberKind::Function && RESERVED.contains(&name) || origin.is_less && name == "arguments";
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
    let mut globals = members.iter().filter(|member| member.is_global && !origin.is_less);
    if let Some(rival) = globals.find_map(|member| ties::rival(ws, member, &normalized(name))) {
        let place = ws.display_line(&rival.file.at(rival.span));
        return Err(Refusal(format!("{place}: `{name}` already means something, and one stylesheet loads both.")));
    }
    if origin.is_less && name != first.name && members.iter().any(|member| may_be_captured_in_less(ws, member, name)) {
        return Err(Refusal(format!(
            "`{name}` already means something in the stylesheets that are compiled with this one."
        )));
    }
    Ok(name.to_owned())
}

/// Less works out a value where it is used. So in `@link: darken(@brand, 10%)`, `@brand` may come to mean a local
/// of any block that uses `@link`.
fn may_be_captured_in_less(ws: &Snapshot, member: &Member, name: &str) -> bool {
    let has_namesake = |module: &Module| match member.is_global {
        true => member.kind == MemberKind::Variable && module.has_inner_variable(name),
        false => module.named(member.kind, &name.into()).next().is_some(),
    };
    Resolver::new(ws, &member.file).shared_modules().iter().any(|module| has_namesake(module))
}

pub fn edit(
    ws: &Snapshot,
    file: &FilePath,
    reference: &Reference,
    members: &[Member],
    name: &str,
) -> Result<TextEdit, Refusal> {
    let (resolver, member) = (Resolver::new(ws, file), &members[0]);
    let prefix = reference.name.strip_suffix(member.name.as_str()).unwrap_or_default();
    let new = smol_str::format_smolstr!("{prefix}{}", if reference.is_less { name.into() } else { normalized(name) });
    let is_private = !reference.is_less && name.starts_with(['-', '_']) && reference.kind != MemberKind::Placeholder;
    if is_private && (!prefix.is_empty() || is_from_module(&resolver, reference)) {
        return Err(Refusal(format!("`{name}` would be private to its module.")));
    }
    let renamed = Reference { name: new.clone(), also: None, ..reference.clone() };
    let is_declared =
        !matches!(reference.site, Site::Local(_)) && !resolver.resolve(&renamed).ignoring_gaps().is_empty();
    if new != reference.name && (is_declared || has_namesake_nearby(ws, file, &renamed)) {
        return Err(Refusal(format!("`{new}` already means something here.")));
    }
    let is_listed = matches!(reference.site, Site::Listed(_));
    if is_listed && resolver.resolve(reference).iter_ignoring_gaps().any(|other| !members.contains(other)) {
        return Err(Refusal("this names both a mixin and a function.".into()));
    }
    Ok(TextEdit::replace(reference.span.shrink(prefix.len(), 0), name))
}

/// Whether a reference gets its member through `@use` or `@forward`, where a private one cannot be seen.
fn is_from_module(resolver: &Resolver<'_>, reference: &Reference) -> bool {
    match reference.site {
        Site::Local(_) | Site::Keyword(_) => false,
        Site::Global => {
            let shared = resolver.shared_modules();
            let is_shared =
                |member: &Member| shared.iter().any(|it| it.entries.iter().any(|entry| entry.member == *member));
            resolver.resolve(reference).iter_ignoring_gaps().any(|member| member.is_global && !is_shared(member))
        }
        _ => true,
    }
}

/// Whether the new name is in use in the outermost statement around a reference, or as a global anywhere in its file.
fn has_namesake_nearby(ws: &Snapshot, file: &FilePath, renamed: &Reference) -> bool {
    let (document, sites) = (ws.document(file), sites::of(ws, file));
    let mut statements = document.iter().flat_map(|it| it.sheets()).flat_map(|sheet| &sheet.items);
    let around = statements.find(|item| item.span.contains(renamed.span)).map_or(renamed.span, |item| item.span);
    let is_near =
        |other: &Reference| around.contains(other.span) || renamed.site == Site::Global && other.site == Site::Global;
    let mut namesakes = sites.references.iter().filter(|it| it.kind == renamed.kind && it.name == renamed.name);
    renamed.site.is_bare() && namesakes.any(|other| other.site.is_bare() && is_near(other))
}
