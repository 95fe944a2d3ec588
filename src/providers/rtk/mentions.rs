//! Finds what may be a hook, an endpoint or a tag in one file.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api_calls::api_calls_in;
use super::names::{ENDPOINT_MEMBERS, EndpointKind, NAMING_FUNCTIONS, Naming};
use super::sites::{SiteForm, site};
use super::{evaluator, tags};
use crate::frameworks;
use crate::providers::{Mention, Role};
use crate::semantics::{AccessPath, Eval, Expr, Value};
use crate::syntax::script::keys::{access_with_key, key_of_value, lookup, object_with_key, pattern_part};
use crate::syntax::script::{Field, Kind, Node, NodeId, Property, Script};
use crate::text::Span;
use crate::text::shortcut;
use crate::workspace::{FilePath, Known, Snapshot};

#[derive(Clone)]
pub enum RtkMention {
    /// A key of what may be a table of endpoints.
    Key(NodeId),
    /// What may lead to a hook or an endpoint.
    Name(ApiName),
    /// The file's tag sites say which.
    Tag,
}

#[derive(Clone)]
pub struct ApiName {
    pub node: NodeId,
    pub text: SmolStr,
    pub form: SiteForm,
    pub span: Span,
    pub path: AccessPath,
}

impl ApiName {
    pub fn at(eval: &mut Eval<'_>, place: &Expr) -> Option<Self> {
        let (node, (form, path)) = (place.node(), site(eval, place)?);
        Some(Self { node: node.id(), text: node.name()?.into(), form, span: node.name_span(), path })
    }

    pub fn values(&self, ws: &Snapshot, file: &FilePath) -> Known<Value> {
        self.path.values(&mut evaluator(ws), &file.at(self.span))
    }
}

pub fn find(ws: &Snapshot, root: &Expr) -> Vec<Mention<RtkMention>> {
    let (file, script) = (&root.file, root.node().script());
    let mut found = keys(ws, file, script);
    let key_spans: FxHashSet<_> = found.iter().map(|key| key.span).collect();
    found.extend(names(ws, root).into_iter().filter(|name| !key_spans.contains(&name.span)));
    found.extend(tags::mentions(ws, file, script));
    found
}

/// On the `card` of `styles.card`: its spelling and its neighbours say that it is no hook and no endpoint.
pub fn is_on_plain_member(ws: &Snapshot, file: &FilePath, offset: u32) -> bool {
    let Some(document) = ws.document(file) else { return false };
    let mut members = document.script().nodes_of(Kind::PropertyIdentifier).filter(|it| it.span().touches(offset));
    members.next().is_some_and(|member| {
        member.field() == Field::Property
            && !may_name_something(member, &Naming::of(ws, file), false)
            && !tags::has_sites(ws, file)
    })
}

fn keys(ws: &Snapshot, file: &FilePath, script: &Script) -> Vec<Mention<RtkMention>> {
    let links = api_calls_in(ws, file);
    let declared = links.iter().flat_map(|link| &link.endpoints.all).filter(|endpoint| endpoint.key.file == *file);
    let declared: FxHashSet<_> = declared.map(|endpoint| endpoint.key.span).collect();
    if declared.is_empty() && !shortcut::may_hold(script.text(), &["query", "EndpointBuilder"]) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for object in script.nodes_of(Kind::Object) {
        let is_table = looks_like_endpoints(object);
        for property in object.properties() {
            if let Property::Named { key, .. } = property
                && (is_table || declared.contains(&key.name_span()))
            {
                found.push(Mention { span: key.name_span(), role: Role::Declaration, data: RtkMention::Key(key.id()) });
            }
        }
    }
    found
}

/// A helper's file need not mention the api that its endpoints are spread into.
fn looks_like_endpoints(object: Node<'_>) -> bool {
    let Some(function) = object.enclosing_function() else { return false };
    let is_built = |value: Node<'_>| {
        let constant = value.binding().and_then(|name| name.parent()?.child(Field::Value));
        let call = constant.map_or(value, Node::unwrapped);
        call.callee_name().is_some_and(|method| EndpointKind::built_by(&method).is_some())
            && call.arguments().next().is_some_and(|definition| {
                definition.property("queryFn").is_some()
                    || definition.property("query").is_some_and(|query| query.kind().is_function())
            })
    };
    let takes_builder = function.parameters().flat_map(Node::descendants).any(|it| it.text() == "EndpointBuilder");
    takes_builder && function.returned().contains(&object)
        || object.properties().any(|property| matches!(property, Property::Named { value, .. } if is_built(value)))
}

fn names(ws: &Snapshot, root: &Expr) -> Vec<Mention<RtkMention>> {
    let (script, naming, mut eval) =
        (root.node().script(), &Naming::of(ws, &root.file), evaluator(ws).without_importer_search());
    let mut takers = NAMING_FUNCTIONS.iter().map(|(function, _)| *function).chain(["Prefetch", "spyOn"]);
    let reads_arguments = shortcut::may_matter(|| takers.any(|function| script.text().contains(function)));
    let mut variables = FxHashSet::default();
    let mut candidates = Vec::new();
    for node in script.nodes().filter(|node| may_name_something(*node, naming, reads_arguments)) {
        variables.extend(variable_for(node).map(Node::text));
        candidates.push(node);
    }
    // A variable that holds a hook or an endpoint may be called anything.
    variables.retain(|name| !naming.may_be_hook(name));
    if !variables.is_empty() {
        candidates.extend(script.nodes().filter(|node| node.kind().is_name() && variables.contains(node.text())));
        candidates.sort_by_key(|node| node.id());
        candidates.dedup();
    }
    let mention = |node: Node<'_>| {
        let name = ApiName::at(&mut eval, &root.with(node))?;
        // Most hooks are the framework's own, and none of those is an endpoint's.
        if name.path.specifier().is_some_and(frameworks::is_framework_package) {
            return None;
        }
        Some(Mention { span: node.name_span(), role: role(node, &name, naming), data: RtkMention::Name(name) })
    };
    candidates.into_iter().filter_map(mention).collect()
}

fn may_name_something(node: Node<'_>, naming: &Naming, reads_arguments: bool) -> bool {
    let is_string = matches!(node.kind(), Kind::String | Kind::TemplateString);
    if !is_string && !node.kind().is_name() && node.kind() != Kind::PropertyIdentifier {
        return false;
    }
    let text = node.name_span().of(node.script().text());
    if naming.may_be_hook(text) {
        // In `api.endpoints.getBook.useQuery`, the mention is `getBook`.
        return node.kind().is_name() || !ENDPOINT_MEMBERS.contains(&text);
    }
    let is_argument =
        || node.passed_to().is_some() || key_of_value(node).is_some_and(|key| key.text() == "endpointName");
    let is_string_argument = is_string && reads_arguments && is_argument();
    is_string_argument || has_endpoint_member(node) || owner_name(node).is_some_and(is_table_name)
}

fn is_table_name(name: Node<'_>) -> bool {
    name.name().is_some_and(|name| name.ends_with("endpoints") || name.ends_with("Endpoints"))
}

/// Whether `.initiate` or the like follows.
pub fn has_endpoint_member(node: Node<'_>) -> bool {
    let value = access_with_key(node).unwrap_or(node).wrapped();
    let member =
        value.parent_as(Kind::MemberExpression, Field::Object).and_then(|access| access.child(Field::Property));
    member.is_some_and(|member| ENDPOINT_MEMBERS.contains(&member.text()))
}

/// The last name of what this is a key of.
fn owner_name(key: Node<'_>) -> Option<Node<'_>> {
    let owner = if let Some(access) = access_with_key(key) {
        access.as_access().or_else(|| lookup(access))?.0
    } else if pattern_part(key).is_some() {
        let holder = key.ancestors().find(|outer| outer.kind() == Kind::ObjectPattern)?.parent()?;
        [Field::Key, Field::Value, Field::Right].into_iter().find_map(|field| holder.child(field))?.unwrapped()
    } else {
        key_of_value(object_with_key(key)?)?
    };
    Some(owner.as_access().or_else(|| lookup(owner)).map_or(owner, |(_, name)| name))
}

/// The variable that this name is, or that its value is put in.
fn variable_for(node: Node<'_>) -> Option<Node<'_>> {
    let holder = access_with_key(node).unwrap_or(node).wrapped().parent()?;
    let variable = match holder.kind() {
        Kind::ImportSpecifier | Kind::ExportSpecifier => holder.child(Field::Alias).unwrap_or(node),
        Kind::VariableDeclarator => holder.child(Field::Name)?,
        _ => pattern_part(node).unwrap_or(node),
    };
    Some(variable).filter(|variable| variable.kind().is_name())
}

/// A hook that is only passed on leaves its endpoint unused, as long as its next name can be followed.
fn role(node: Node<'_>, name: &ApiName, naming: &Naming) -> Role {
    let is_followed = || variable_for(node).is_some_and(|variable| naming.may_be_hook(variable.text()));
    let is_relay = match name.form {
        SiteForm::StandIn => true,
        SiteForm::Specifier | SiteForm::Destructured => is_followed(),
        SiteForm::Variable => node.binding() == Some(node),
        SiteForm::Access => node
            .parent()
            .filter(|access| access.field() == Field::Left)
            .and_then(Node::as_member)
            .is_some_and(|(owner, _)| owner.is_path("exports") || owner.is_path("module.exports")),
        SiteForm::Argument => false,
    };
    if is_relay { Role::Relay } else { Role::Use }
}
