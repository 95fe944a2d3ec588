//! Renames an endpoint with its hooks, so that renaming it back restores every file.

use super::Rtk;
use super::api::Api;
use super::api_calls::Hooks;
use super::endpoints::Endpoint;
use super::escapes::{ApiReach, reach};
use super::mentions::RtkMention;
use super::name_dependent_code::find;
use super::names::Naming;
use super::resolve::{self, NamedEndpoints, Spelling};
use super::sites::SiteForm;
use crate::project::Sources;
use crate::providers::{Mention, Refusal, mention_at, mentions};
use crate::semantics::{Exported, Linker};
use crate::syntax::script::keys::{exports_assigned, key_of_value, object_with_key, pattern_part};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::names::{capitalize, is_identifier, uncapitalize};
use crate::text::{Span, TextEdit};
use crate::workspace::{FilePath, Snapshot};

/// The endpoint's new name, if every place that has to change can be found and none would clash.
pub fn new_name(ws: &Snapshot, origin: &RtkMention, endpoints: &[&Endpoint], typed: &str) -> Result<String, Refusal> {
    let Some(first) = endpoints.first() else { return Err(Refusal("This is not an endpoint.".into())) };
    let naming = Naming::of(ws, &first.key.file);
    let name = endpoint_name(&naming, origin, first, typed)?;
    if name.is_empty() || !is_identifier(&format!("_{name}")) {
        return Err(Refusal(format!("`{typed}` cannot be part of a hook's name: use letters, digits, `_` and `$`.")));
    }
    if name == first.name {
        return Ok(name);
    }
    for endpoint in endpoints {
        let key = mention_at::<Rtk>(ws, &endpoint.key.file, endpoint.key.span.start);
        if !key.is_some_and(|key| matches!(key.data, RtkMention::Key(_))) {
            return Err(Refusal(format!("The key of `{}` cannot be changed here: rename it by hand.", endpoint.name)));
        }
        for api in Api::declaring(ws, &endpoint.key) {
            check_api(ws, &naming, &api, endpoint, endpoints, &name)?;
        }
    }
    Ok(name)
}

/// Over a hook, the user types the hook's new name or the endpoint's.
fn endpoint_name(naming: &Naming, origin: &RtkMention, endpoint: &Endpoint, typed: &str) -> Result<String, Refusal> {
    let pattern = match origin {
        RtkMention::Name(hook) => naming.pattern_of(&endpoint.name, endpoint.kind, &hook.text),
        _ => None,
    };
    let Some(pattern) = pattern.filter(|_| naming.may_be_hook(typed)) else { return Ok(typed.to_owned()) };
    let Some(middle) = pattern.middle(typed).filter(|middle| pattern.gives(middle, typed)) else {
        return Err(Refusal(format!("This hook is named after its endpoint, as in `{}`.", pattern.hook("newName"))));
    };
    Ok(if endpoint.name.starts_with(char::is_uppercase) { middle.to_owned() } else { uncapitalize(middle) })
}

fn check_api(
    ws: &Snapshot,
    naming: &Naming,
    api: &Api,
    endpoint: &Endpoint,
    renamed: &[&Endpoint],
    name: &str,
) -> Result<(), Refusal> {
    let hooks: Vec<_> = naming.hooks(name, endpoint.kind).collect();
    let family = api.family(ws);
    for other in family.iter().flat_map(|api| &api.last().endpoints.all).filter(|other| !renamed.contains(other)) {
        if other.name == name {
            return Err(Refusal(format!("This api already has an endpoint `{name}`.")));
        }
        if let Some(hook) = naming.hooks(&other.name, other.kind).find(|hook| hooks.contains(hook)) {
            return Err(Refusal(format!("The endpoint `{}` already generates `{hook}`.", other.name)));
        }
    }
    if let Some(place) = find(ws, api, &endpoint.name, name) {
        let (place, old) = (ws.display_line(&place), &endpoint.name);
        return Err(Refusal(format!(
            "{place}: this code tests the endpoint's name, and would behave differently with `{name}` than with `{old}`."
        )));
    }
    let reach = reach(ws, api);
    for (old, new) in naming.hooks(&endpoint.name, endpoint.kind).zip(hooks).filter(|(old, new)| old != new) {
        let has_both = |file: &&FilePath| {
            [&new, &old]
                .iter()
                .all(|hook| Sources.export(ws, file, hook).iter().any(|it| !matches!(it, Exported::Star { .. })))
        };
        if let Some(holder) = reach.holders.iter().filter(has_both).min() {
            return Err(Refusal(format!("{} already exports `{new}`.", ws.display(holder))));
        }
    }
    if let Some(hook) = hook_without_pattern(ws, api, endpoint, &reach) {
        return Err(Refusal(format!(
            "`{hook}` may be named after this endpoint: add its pattern to `rtk.hookPatterns`."
        )));
    }
    Ok(())
}

/// A hook that a module of the project's own may have made from the endpoint's name.
fn hook_without_pattern(ws: &Snapshot, api: &Api, endpoint: &Endpoint, reach: &ApiReach) -> Option<String> {
    api.hooks().filter(|hooks| **hooks == Hooks::Any)?;
    let middle = capitalize(&endpoint.name);
    let in_file = |file: &FilePath| {
        mentions::<Rtk>(ws, file).iter().find_map(|mention| {
            let RtkMention::Name(name) = &mention.data else { return None };
            let value = name.text.contains(&middle).then(|| name.values(ws, file))?.only()?;
            let is_ours = Api::behind(ws, &value)?.root() == api.root();
            (is_ours && resolve::of_value(ws, file, name, &value).is_none()).then(|| name.text.to_string())
        })
    };
    reach.users.iter().filter_map(in_file).min()
}

pub fn rename_edits(
    ws: &Snapshot,
    file: &FilePath,
    mention: &Mention<RtkMention>,
    named: &NamedEndpoints,
    name: &str,
) -> Result<Vec<TextEdit>, Refusal> {
    let (id, form) = match &mention.data {
        RtkMention::Key(node) => (*node, SiteForm::StandIn),
        RtkMention::Name(name) => (name.node, name.form),
        RtkMention::Tag => return Ok(Vec::new()),
    };
    let (Some(document), Some(endpoint)) = (ws.document(file), named.endpoints.first()) else {
        return Ok(Vec::new());
    };
    let node = document.script().node(id);
    let old = node.name().unwrap_or_default();
    let naming = Naming::of(ws, file);
    let new = match (named.spelling, naming.pattern_of(&endpoint.name, endpoint.kind, &old)) {
        (Spelling::Endpoint, _) => name.into(),
        (Spelling::Hook, Some(pattern)) => pattern.hook(name),
        // Renaming back would take such a name for a generated one.
        _ if name != endpoint.name
            && naming.pattern_of(name, endpoint.kind, &old).is_some()
            && is_alias(node, form) =>
        {
            return Err(Refusal(format!("`{old}` is already a name for this hook.")));
        }
        _ => return Ok(Vec::new()),
    };
    if *new == *old {
        return Ok(Vec::new());
    }
    if node.string_value().is_none() && !is_identifier(&new) {
        return Err(Refusal(format!("`{new}` cannot be written here without quotes.")));
    }
    let is_export = object_with_key(node).and_then(exports_assigned).is_some();
    // A hook's variable changes with it. An endpoint's is the project's own word, and stays.
    let keeps_variable = form == SiteForm::StandIn && !is_export || named.spelling == Spelling::Endpoint;
    if keeps_variable {
        return Ok(vec![change_key(node, &new)?]);
    }
    if node.binding() == Some(node)
        && node.script().nodes().any(|other| other.text() == new && other.binding().is_some())
    {
        return Err(Refusal(format!("`{new}` is already declared in this file.")));
    }
    Ok(vec![if is_export { TextEdit::replace(mention.span, new) } else { change_value(node, &new)? }])
}

/// Whether a name is given to a hook by an import, an export or a destructuring.
fn is_alias(node: Node<'_>, form: SiteForm) -> bool {
    let is_destructured = node.parent().is_some_and(|parent| parent.kind() == Kind::PairPattern);
    form == SiteForm::Specifier && node.field() == Field::Alias || form == SiteForm::Variable && is_destructured
}

/// Changes a key and leaves the variable beside it, writing a shorthand out or in as needed.
fn change_key(key: Node<'_>, new: &str) -> Result<TextEdit, Refusal> {
    if matches!(key.kind(), Kind::ShorthandPropertyIdentifier | Kind::ShorthandPropertyIdentifierPattern) {
        return Ok(TextEdit::replace(key.span(), format!("{new}: {}", key.text())));
    }
    let value = pattern_part(key).or_else(|| key.parent_as(Kind::Pair, Field::Key)?.child(Field::Value));
    let variable =
        value.map(|value| value.of_kind(Kind::AssignmentPattern).and_then(Node::first_child).unwrap_or(value));
    match variable {
        Some(variable) => change_in_pair(key, variable, key.name_span(), new),
        None => Ok(TextEdit::replace(key.name_span(), new)),
    }
}

/// Changes a variable and leaves the key that an object has it under.
fn change_value(name: Node<'_>, new: &str) -> Result<TextEdit, Refusal> {
    if name.kind() == Kind::ShorthandPropertyIdentifier {
        return Ok(TextEdit::replace(name.span(), format!("{}: {new}", name.text())));
    }
    match key_of_value(name)
        .filter(|key| name.field() == Field::Value && object_with_key(*key).and_then(exports_assigned).is_none())
    {
        Some(key) => change_in_pair(key, name, name.span(), new),
        None => Ok(TextEdit::replace(name.name_span(), new)),
    }
}

fn change_in_pair(key: Node<'_>, value: Node<'_>, changed: Span, new: &str) -> Result<TextEdit, Refusal> {
    let whole = key.span().to(value.span());
    let is_plain = key.kind() == Kind::PropertyIdentifier
        && value.kind() == Kind::Identifier
        && whole.of(key.script().text()) == format!("{}: {}", key.text(), value.text());
    if is_plain && key.text() == value.text() {
        return Err(Refusal(format!(
            "write `{0}: {0}` as `{0}` first, or renaming back could not restore it.",
            key.text()
        )));
    }
    let becomes_shorthand = is_plain && (key.text() == new || value.text() == new);
    Ok(TextEdit::replace(if becomes_shorthand { whole } else { changed }, new))
}
