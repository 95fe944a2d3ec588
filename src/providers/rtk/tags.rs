//! Cache tags: where a file declares or uses them, and which api each belongs to.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api::{Api, ApiRoot, inventory};
use super::evaluator;
use super::mentions::RtkMention;
use crate::providers::{Mention, Role};
use crate::semantics::{AccessPath, Eval, Expr, Key, Value};
use crate::syntax::Language;
use crate::syntax::script::keys::{access_with_key, object_with_key};
use crate::syntax::script::{Field, Kind, Node, Script};
use crate::text::Span;
use crate::text::names::has_word;
use crate::workspace::{FilePath, Known, Location, Snapshot};

const KEYWORDS: [&str; 6] =
    ["tagTypes", "addTagTypes", "providesTags", "invalidatesTags", "invalidateTags", "selectInvalidatedBy"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TagType {
    pub api: ApiRoot,
    pub name: SmolStr,
}

/// One tag of a list.
pub struct CacheTagUse {
    pub name: SmolStr,
    /// What says it: a string, or the name of a constant that holds one.
    place: Location,
    /// The place or, if that is in another file, the import that leads there.
    nearest: Span,
    /// The name that stands for it in its list, where a function or a condition says it elsewhere.
    item: Option<Span>,
    /// The string itself.
    literal: Option<Location>,
    /// Whether only a type lists it, so that it may never be used.
    is_from_type: bool,
}

/// The tags in a list of tags, or in the lists that a function returns. A tag is a string, or the `type` of an object.
pub fn tags_in(eval: &mut Eval<'_>, values: Known<Value>) -> Vec<CacheTagUse> {
    let lists = values.then(|value| match value.as_function() {
        Some(function) => eval.results(function, &[]),
        None => Known::one(value),
    });
    let mut tags = Vec::new();
    for list in lists.ignoring_gaps() {
        let items = if list.is_list() { eval.items_of(&list).ignoring_gaps() } else { Vec::new() };
        let values = items.iter().map(|item| (eval.values(item), Some(item)));
        for (values, item) in
            values.collect::<Vec<_>>().into_iter().chain((!list.is_list()).then(|| (Known::one(list), None)))
        {
            let names = values.then(|tag| {
                if let Value::Text(_) = tag { Known::one(tag) } else { eval.members(&tag, &[Key::named("type")]) }
            });
            tags.extend(names.ignoring_gaps().into_iter().filter_map(|name| CacheTagUse::new(name, item)));
        }
    }
    tags
}

impl CacheTagUse {
    fn new(name: Value, item: Option<&Expr>) -> Option<Self> {
        let Value::Text(text) = name else { return None };
        let place = text.source_expr.location();
        let item =
            item.filter(|item| item.imported_as.is_none()).map(|item| item.node().callee().unwrap_or(item.node()));
        let name_of_item = item.map(|item| item.as_access().map_or(item, |(_, key)| key));
        Some(Self {
            name: text.value,
            nearest: text.source_expr.imported_as.unwrap_or(place.span),
            place,
            literal: text.literal,
            is_from_type: text.source_expr.node().ancestors().any(|outer| outer.kind().holds_only_types()),
            item: name_of_item
                .filter(|name| matches!(name.kind(), Kind::Identifier | Kind::PropertyIdentifier))
                .map(Node::span),
        })
    }
}

/// An option or an argument that holds tags.
struct TagSite {
    span: Span,
    role: Role,
    /// The function of `api.util` that it is given to.
    function: Option<AccessPath>,
    tags: Vec<CacheTagUse>,
}

fn sites_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<TagSite>> {
    ws.memo(file, |ws, file| {
        let Some(document) = ws.may_hold(file, &KEYWORDS).then(|| ws.document(file)).flatten() else {
            return Vec::new();
        };
        let script = document.script();
        let site = |keyword: Node<'_>| {
            let (value, function) = tags_after(keyword)?;
            let role = if keyword.text().ends_with("Types") { Role::Declaration } else { Role::Use };
            let mut eval = evaluator(ws).without_importer_search();
            let values = eval.values(&Expr::root(file, &document).with(value));
            Some(TagSite { span: value.span(), role, function, tags: tags_in(&mut eval, values) })
        };
        script.nodes().filter(|node| KEYWORDS.contains(&node.text())).filter_map(site).collect()
    })
}

/// A tag that a file provides or invalidates.
pub struct WrittenTag {
    pub name: SmolStr,
    pub span: Span,
    /// Whether the span is the string itself.
    pub is_literal: bool,
    pub apis: Vec<ApiRoot>,
}

pub fn written_in(ws: &Snapshot, file: &FilePath) -> Vec<WrittenTag> {
    let of_site = |site: &TagSite| {
        let apis = owners(ws, file, site);
        let written = |tag: &CacheTagUse| WrittenTag {
            name: tag.name.clone(),
            span: tag.nearest,
            is_literal: tag.literal == Some(file.at(tag.nearest)),
            apis: apis.clone(),
        };
        site.tags.iter().filter(|tag| !tag.is_from_type).map(written).collect::<Vec<_>>()
    };
    sites_in(ws, file).iter().filter(|site| site.role == Role::Use).flat_map(of_site).collect()
}

pub fn has_sites(ws: &Snapshot, file: &FilePath) -> bool {
    !sites_in(ws, file).is_empty()
}

fn tags_after(keyword: Node<'_>) -> Option<(Node<'_>, Option<AccessPath>)> {
    let whole = access_with_key(keyword).unwrap_or(keyword);
    let argument = match keyword.text() {
        "invalidateTags" => 0,
        "selectInvalidatedBy" => 1,
        option => {
            let assigned = || whole.parent_as(Kind::AssignmentExpression, Field::Left)?.child(Field::Right);
            return Some((
                object_with_key(keyword).and_then(|object| object.property(option)).or_else(assigned)?,
                None,
            ));
        }
    };
    let call = whole.parent_as(Kind::CallExpression, Field::Function)?;
    Some((call.arguments().nth(argument)?, Some(AccessPath::of(whole))))
}

pub fn mentions(ws: &Snapshot, file: &FilePath, script: &Script) -> Vec<Mention<RtkMention>> {
    let sites = sites_in(ws, file);
    let in_sites = sites.iter().flat_map(|site| site.tags.iter().map(|tag| (tag.nearest, site.role)));
    let echoes = sites.iter().flat_map(|site| &site.tags).filter_map(|tag| Some((tag.item?, Role::Echo)));
    let in_constants = constant_strings(script).map(|string| (string.name_span(), Role::Declaration));
    let mut seen = FxHashSet::default();
    let distinct = in_sites.chain(in_constants).chain(echoes).filter(|(span, _)| seen.insert(*span));
    distinct.map(|(span, role)| Mention { span, role, data: RtkMention::Tag }).collect()
}

/// The strings of the exported constants and enums that have the word "tag" in their names.
fn constant_strings(script: &Script) -> impl Iterator<Item = Node<'_>> {
    let exported = script.statements().filter_map(|statement| statement.child(Field::Declaration));
    let declared = exported.flat_map(|declaration| match declaration.kind() {
        Kind::EnumDeclaration => vec![declaration],
        _ => declaration.children().filter(|child| child.kind() == Kind::VariableDeclarator).collect(),
    });
    let is_about_tags = |name: Node<'_>| has_word(name.text(), &["tag", "tags"]);
    let constants = declared.filter(move |declared| declared.child(Field::Name).is_some_and(is_about_tags));
    constants
        .flat_map(Node::descendants)
        .filter(|node| node.kind() == Kind::String && node.field() != Field::Key && node.enclosing_function().is_none())
}

pub fn resolve(ws: &Snapshot, file: &FilePath, span: Span) -> Vec<TagType> {
    let own = types_in(ws, file, |tag| tag.nearest == span || tag.item == Some(span));
    if !own.is_empty() {
        return own;
    }
    // A constant is a tag of the apis that use it.
    let (literal, mut seen) = (file.at(span), FxHashSet::default());
    let files = files_with_tags(ws, file).ignoring_gaps();
    let all = files.iter().flat_map(|user| types_in(ws, user, |tag| tag.literal.as_ref() == Some(&literal)));
    all.filter(|tag| seen.insert(tag.clone())).collect()
}

fn types_in(ws: &Snapshot, file: &FilePath, wanted: impl Fn(&CacheTagUse) -> bool) -> Vec<TagType> {
    let mut types = Vec::new();
    for site in sites_in(ws, file).iter() {
        for tag in site.tags.iter().filter(|tag| wanted(tag)) {
            types.extend(owners(ws, file, site).into_iter().map(|api| TagType { api, name: tag.name.clone() }));
        }
    }
    types
}

fn owners(ws: &Snapshot, file: &FilePath, site: &TagSite) -> Vec<ApiRoot> {
    if let Some(function) = &site.function {
        let functions = function.values(&mut evaluator(ws), &file.at(site.span)).ignoring_gaps();
        return functions.iter().filter_map(|function| Some(Api::behind(ws, function)?.root())).collect();
    }
    let own = Api::all_in(ws, file);
    if let Some(api) = own.iter().rfind(|api| api.last().span.contains(site.span)) {
        return vec![api.root()];
    }
    // The site is in a helper or in an object of options, which the links that read this file use.
    let reads_file = |api: &&Api| {
        let mut definitions = api.last().endpoints.all.iter().flat_map(|endpoint| &endpoint.definition);
        api.last().call.file == *file || definitions.any(|definition| definition.file == *file)
    };
    let roots: FxHashSet<_> =
        inventory(ws, file).iter_ignoring_gaps().chain(&own).filter(reads_file).map(Api::root).collect();
    roots.into_iter().collect()
}

/// Its entries in the chains that `from` has a part in or, if it has none there, anywhere.
pub fn declarations(ws: &Snapshot, from: &FilePath, tag_type: &TagType) -> Vec<Location> {
    let declared_in = |files: &[FilePath]| {
        let mut places = Vec::new();
        for file in files {
            for site in sites_in(ws, file).iter().filter(|site| site.role == Role::Declaration) {
                let named = site.tags.iter().filter(|tag| tag.name == tag_type.name);
                places
                    .extend(named.filter(|_| owners(ws, file, site).contains(&tag_type.api)).map(|t| t.place.clone()));
            }
        }
        places
    };
    let apis = Api::all_in(ws, from);
    let mut near: Vec<_> = apis.iter().flat_map(Api::chain).map(|link| link.call.file.clone()).collect();
    if let ApiRoot::Call(call) = &tag_type.api {
        near.push(call.file.clone());
    }
    near.sort();
    near.dedup();
    let places = declared_in(&near);
    if places.is_empty() { declared_in(&files_with_tags(ws, from).ignoring_gaps()) } else { places }
}

pub fn files_with_tags(ws: &Snapshot, from: &FilePath) -> Known<FilePath> {
    ws.candidates(from, &KEYWORDS, Language::has_script)
}
