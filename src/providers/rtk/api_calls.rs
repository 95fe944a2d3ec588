//! The calls that make or extend an api. Each is a link of a chain that starts at `createApi`.

use std::sync::Arc;

use smol_str::SmolStr;

use super::endpoints::{self, Endpoints};
use super::evaluator;
use super::names::EXTENDING_FUNCTIONS;
use crate::semantics::{Eval, Expr, External, Key, NodeRef, Source, Value};
use crate::syntax::script::{Field, Kind, Node};
use crate::text::Span;
use crate::workspace::{FilePath, Location, Snapshot};

pub const ENTRY_WITH_HOOKS: &str = "@reduxjs/toolkit/query/react";

pub struct ApiCall {
    pub call: NodeRef,
    pub span: Span,
    /// The variable that holds the api.
    pub variable: Option<SmolStr>,
    pub base: BaseApi,
    pub endpoints: Endpoints,
    /// Whether its endpoints replace those that have their names.
    pub overrides: bool,
    /// The same, or that cannot be determined.
    pub may_override: bool,
}

impl ApiCall {
    pub fn options(&self, ws: &Snapshot) -> Option<Expr> {
        let call = self.call.load(ws)?;
        Some(call.with(call.node().arguments().next()?))
    }
}

/// What a link builds on.
pub enum BaseApi {
    /// Nothing: it is `createApi`.
    New(Hooks),
    Call(NodeRef),
    /// An api from a module that is not read, by the specifier and the way from it.
    Package(SmolStr),
    Unknown,
}

/// The hooks that a `createApi` makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hooks {
    /// `useXQuery`, `useLazyXQuery` and `useXMutation`.
    Standard,
    /// With the specifier of the entry point that makes none, where it can be pointed at.
    None(Option<Location>),
    /// `buildCreateApi` was not given React's module.
    NoModule,
    /// A module of someone else's may make any.
    Any,
}

pub fn api_calls_in(ws: &Snapshot, file: &FilePath) -> Arc<Vec<Arc<ApiCall>>> {
    ws.memo(file, |ws, file| {
        let Some(document) = ws.may_hold(file, &["ndpoints", "createApi"]).then(|| ws.document(file)).flatten() else {
            return Vec::new();
        };
        let root = Expr::root(file, &document);
        let calls = document.script().nodes_of(Kind::CallExpression);
        calls.filter_map(|call| read(ws, &root.with(call))).map(Arc::new).collect()
    })
}

pub fn api_call_at(ws: &Snapshot, call: &NodeRef) -> Option<Arc<ApiCall>> {
    let links = api_calls_in(ws, &call.file);
    let index = links.binary_search_by_key(&call.node, |link| link.call.node).ok()?;
    Some(links[index].clone())
}

fn read(ws: &Snapshot, call: &Expr) -> Option<ApiCall> {
    let node = call.node();
    let (callee, options) = (node.callee()?, call.with(node.arguments().next()?));
    let name = node.callee_name().unwrap_or_default();
    let has_options = || ["endpoints", "baseQuery"].iter().any(|key| options.node().property(key).is_some());
    let extends = EXTENDING_FUNCTIONS.contains(&&*name);
    let mut eval = (extends || name == "createApi" || has_options()).then(|| evaluator(ws).trusting([&*name]))?;
    let function = eval.values(&call.with(callee)).ignoring_gaps();
    let base = match extends {
        true => function.iter().find_map(base_of).unwrap_or(BaseApi::Unknown),
        false => BaseApi::New(function.iter().find_map(|function| hooks_made_by(&mut eval, function, &call.file))?),
    };
    let declarator = node.ancestors().take_while(|outer| !outer.kind().is_function());
    let variable = declarator.filter_map(|outer| outer.of_kind(Kind::VariableDeclarator)?.child(Field::Name)).next();
    let overriding = eval.at(&options, &[Key::named("overrideExisting")]);
    Some(ApiCall {
        call: call.node_ref(),
        span: node.span(),
        variable: variable.and_then(Node::name).map(SmolStr::from),
        base,
        overrides: matches!(overriding.found()[..], [Value::Boolean(true)]),
        may_override: !overriding.is_sure()
            || overriding
                .found()
                .iter()
                .any(|it| !matches!(it, Value::Nothing | Value::Boolean(false) | Value::Text(_))),
        endpoints: if name == "enhanceEndpoints" { Endpoints::default() } else { endpoints::read(&mut eval, &options) },
    })
}

fn base_of(method: &Value) -> Option<BaseApi> {
    let External { source, path, .. } = method.as_external()?;
    match (source, &path[..]) {
        (Source::Call(call), [_]) => Some(BaseApi::Call(call.node_ref())),
        (Source::Import(specifier), [api @ .., _]) => {
            Some(BaseApi::Package(format!("{specifier} {}", api.join(".")).into()))
        }
        _ => None,
    }
}

/// `None` if the function is no `createApi`.
fn hooks_made_by(eval: &mut Eval<'_>, function: &Value, file: &FilePath) -> Option<Hooks> {
    let made_by = |eval: &mut Eval<'_>, function: &Value| match rtk_export(function) {
        Some((import, "createApi")) => Some(match import.specifier()? {
            specifier if specifier.split('/').skip(1).any(|part| part.starts_with("react")) => Hooks::Standard,
            specifier if specifier.starts_with("@reduxjs/") => {
                Hooks::None(Some(import.at.clone()).filter(|at| at.file == *file && !at.span.is_empty()))
            }
            _ => Hooks::Any,
        }),
        _ => hooks_of_modules(eval, function.as_call()?),
    };
    made_by(eval, function).or_else(|| {
        let passed_on = eval.inside_package(function.as_external().filter(|_| rtk_export(function).is_none())?);
        passed_on.iter().find_map(|function| made_by(eval, function))
    })
}

/// `None` if the call is no `buildCreateApi(…)`.
fn hooks_of_modules(eval: &mut Eval<'_>, built: &Expr) -> Option<Hooks> {
    let name_of_callee = |eval: &mut Eval<'_>, call: &Expr| Some(rtk_export(&eval.callees(call).only()?)?.1.to_owned());
    name_of_callee(eval, built).filter(|name| name == "buildCreateApi")?;
    let mut hooks = Hooks::NoModule;
    for module in built.node().arguments() {
        let module = eval.values(&built.with(module)).only();
        match module.as_ref().and_then(Value::as_call).and_then(|call| name_of_callee(eval, call)).as_deref() {
            Some("coreModule") => {}
            Some("reactHooksModule") => hooks = Hooks::Standard,
            _ => return Some(Hooks::Any),
        }
    }
    Some(hooks)
}

/// The import and the name of an export of RTK Query, or of a port such as `ngrx-rtk-query`.
fn rtk_export(value: &Value) -> Option<(&External, &str)> {
    let import = value.as_external()?;
    import
        .specifier()
        .filter(|specifier| specifier.starts_with("@reduxjs/toolkit/") || specifier.contains("rtk-query"))?;
    Some((import, import.path.last()?))
}
