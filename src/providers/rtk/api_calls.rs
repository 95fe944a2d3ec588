//! The calls that make or extend an api. Each is a link of a chain that starts at `createApi`.

use std::sync::Arc;

use smol_str::SmolStr;

use super::endpoints::{self, Endpoints};
use super::lead::{Lead, Start};
use super::trace::{End, Trace, member, trace_expr};
use crate::project::Expr;
use crate::syntax::script::{Field, Kind, Node, NodeId};
use crate::text::Span;
use crate::workspace::{FilePath, Location, Snapshot};

pub const REACT_ENTRY: &str = "@reduxjs/toolkit/query/react";

/// A node of a file, as a memo may keep it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub file: FilePath,
    pub node: NodeId,
}

impl Place {
    pub fn of(expr: &Expr) -> Self {
        Self { file: expr.file.clone(), node: expr.node().id() }
    }

    pub fn load(&self, ws: &Snapshot) -> Option<Expr> {
        Expr::load(ws, &self.file, self.node)
    }
}

pub struct ApiCall {
    pub call: Place,
    pub span: Span,
    /// The variable that holds the api.
    pub variable: Option<SmolStr>,
    pub base: Base,
    pub endpoints: Endpoints,
    /// Whether its endpoints replace those that have their names.
    pub overrides: bool,
}

/// What a link builds on.
pub enum Base {
    /// Nothing: it is `createApi`.
    New(Hooks),
    Call(Place),
    /// An api from a module that is not read, by the specifier and the way from it.
    Package(SmolStr),
    Unknown,
}

/// The hooks that a `createApi` makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hooks {
    React,
    /// With the specifier of the entry point that makes none, where it can be pointed at.
    None(Option<Location>),
    /// `buildCreateApi` was not given React's module.
    NoModule,
    /// A module of someone else's may make any.
    Any,
}

pub fn api_calls_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Arc<ApiCall>>> {
    ws.memo(file, |ws, file| {
        let may_have_links = |text: &str| text.contains("ndpoints") || text.contains("createApi");
        let Some(document) = ws.document(file).filter(|document| may_have_links(document.text())) else {
            return Vec::new();
        };
        let script = document.script();
        let calls = script.nodes_of(Kind::CallExpression);
        calls.filter_map(|call| read(ws, &Expr::new(file, script, call))).map(Arc::new).collect()
    })
}

pub fn api_call_at(ws: &Snapshot, call: &Place) -> Option<Arc<ApiCall>> {
    let links = api_calls_in(ws, &call.file);
    let index = links.binary_search_by_key(&call.node, |link| link.call.node).ok()?;
    Some(links[index].clone())
}

fn read(ws: &Snapshot, call: &Expr) -> Option<ApiCall> {
    let node = call.node();
    let (callee, options) = (node.callee()?, call.with(node.arguments().next()?));
    let name = node.callee_name().unwrap_or_default();
    let base = match &*name {
        "injectEndpoints" | "enhanceEndpoints" => base_of(trace_expr(ws, &call.with(callee))),
        _ if name == "createApi" || ["endpoints", "baseQuery"].iter().any(|k| options.node().property(k).is_some()) => {
            Base::New(hooks_made_by(ws, &call.with(callee))?)
        }
        _ => return None,
    };
    let declarator = node.ancestors().take_while(|outer| !outer.kind().is_function());
    let variable = declarator.filter_map(|outer| outer.of_kind(Kind::VariableDeclarator)?.child(Field::Name)).next();
    Some(ApiCall {
        call: Place::of(call),
        span: node.span(),
        variable: variable.and_then(Node::name).map(SmolStr::from),
        base,
        endpoints: if name == "enhanceEndpoints" { Endpoints::none() } else { endpoints::read(ws, &options) },
        overrides: member(ws, &options, "overrideExisting").is_some_and(|value| value.node().kind() == Kind::True),
    })
}

fn base_of(method: Trace) -> Base {
    match (method.end, &method.path[..]) {
        (End::Expr(call), [_]) => Base::Call(Place::of(&call)),
        (End::Package { specifier, .. }, [api @ .., _]) => {
            Base::Package(format!("{specifier} {}", api.join(".")).into())
        }
        _ => Base::Unknown,
    }
}

/// `None` if the function is no `createApi`.
fn hooks_made_by(ws: &Snapshot, function: &Expr) -> Option<Hooks> {
    let traced = trace_expr(ws, function);
    if let Some((specifier, "createApi")) = rtk_export(&traced) {
        return Some(match specifier {
            _ if specifier.contains("/react") => Hooks::React,
            _ if specifier.starts_with("@reduxjs/") => Hooks::None(import_of(function, specifier)),
            _ => Hooks::Any,
        });
    }
    let built = traced.into_value()?;
    let callee_of = |call: &Expr| Some(trace_expr(ws, &call.with(call.node().callee()?)));
    rtk_export(&callee_of(&built)?).filter(|(_, name)| *name == "buildCreateApi")?;
    let mut hooks = Hooks::NoModule;
    for module in built.node().arguments() {
        let maker = trace_expr(ws, &built.with(module)).into_value().and_then(|call| callee_of(&call));
        match maker.as_ref().and_then(rtk_export) {
            Some((_, "coreModule")) => {}
            Some((_, "reactHooksModule")) => hooks = Hooks::React,
            _ => return Some(Hooks::Any),
        }
    }
    Some(hooks)
}

/// The specifier and the name of an export of RTK Query, or of a port such as `ngrx-rtk-query`.
fn rtk_export(traced: &Trace) -> Option<(&str, &str)> {
    let End::Package { specifier, .. } = &traced.end else { return None };
    let is_rtk = specifier.starts_with("@reduxjs/toolkit/") || specifier.contains("rtk-query");
    is_rtk.then_some((specifier, traced.path.last()?))
}

fn import_of(function: &Expr, specifier: &str) -> Option<Location> {
    let node = function.node();
    if !matches!(Lead::of(node).start, Start::Module(module) if module == specifier) {
        return None;
    }
    let name = node.as_member().map_or(node, |(namespace, _)| namespace);
    Some(function.file.at(name.binding()?.imported_from()?.0.name_span()))
}
