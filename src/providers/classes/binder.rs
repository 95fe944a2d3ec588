//! Recognises `classNames.bind(styles)`, and a project's own function around it.

use super::sheets::Unit;
use super::uses::Modules;
use crate::project::{Expr, Flavor, Value, follow, resolve_file};
use crate::syntax::Language;
use crate::syntax::script::{Kind, Node, Origin, Property};
use crate::workspace::Snapshot;

/// Wrappers of wrappers, and objects merged from merged objects.
const DEEPEST: usize = 4;

pub struct Binder {
    pub modules: Modules,
    /// False for a wrapper that does more than bind, and so may use names of its own making.
    pub is_plain: bool,
}

/// The call that is given this value, by itself or merged with others.
pub fn call_that_takes(mut value: Node<'_>) -> Option<Node<'_>> {
    loop {
        let parent = value.wrapped().parent()?;
        value = match parent.kind() {
            Kind::SpreadElement => parent.parent()?.of_kind(Kind::Object)?,
            Kind::Array => parent,
            _ => match value.passed_to()? {
                call if is_merge(call) => call,
                call => return Some(call),
            },
        };
    }
}

pub fn of_call(ws: &Snapshot, call: &Expr) -> Option<Binder> {
    let Binding { adds_modules, is_plain } = binding_of(ws, call, 0)?;
    let mut modules = Vec::new();
    call.node().arguments().for_each(|argument| collect_modules(ws, &call.with(argument), &mut modules, 0));
    modules.extend((adds_modules || !is_plain).then_some(None));
    Some(Binder { modules: modules.into(), is_plain })
}

struct Binding {
    adds_modules: bool,
    is_plain: bool,
}

fn binding_of(ws: &Snapshot, call: &Expr, depth: usize) -> Option<Binding> {
    let callee = call.node().of_kind(Kind::CallExpression)?.callee().filter(|_| depth < DEEPEST)?;
    let function = match follow(ws, &call.with(callee))? {
        Value::Import { specifier, path, .. } => {
            let is_bind = specifier.trim_end_matches(".js") == "classnames/bind"
                && path.last().is_some_and(|last| last == "bind");
            return is_bind.then_some(Binding { adds_modules: false, is_plain: true });
        }
        Value::Expr(function) => function,
    };
    let body = Some(function.node()).filter(|node| node.kind().is_function())?;
    let mut calls = body.descendants().filter(|node| node.kind() == Kind::CallExpression);
    let (inner, binding) = calls.find_map(|inner| {
        let is_candidate = inner.callee_name()?.to_lowercase().contains("bind");
        Some((inner, is_candidate.then(|| binding_of(ws, &function.with(inner), depth + 1))??))
    })?;
    let is_returned = |value: &Node<'_>| {
        follow(ws, &function.with(*value))
            .and_then(Value::into_expr)
            .is_some_and(|value| value.location() == function.with(inner).location())
    };
    let is_outside = |name: Node<'_>| {
        name.binding().is_some_and(|binding| {
            !body.encloses(binding) && matches!(binding.origin(), Origin::Import { .. } | Origin::Variable { .. })
        })
    };
    let uses_outside =
        body.descendants().any(|node| is_outside(node) && inner.callee().is_none_or(|callee| !callee.encloses(node)));
    Some(Binding {
        adds_modules: binding.adds_modules || uses_outside,
        is_plain: binding.is_plain && body.returned().iter().all(is_returned),
    })
}

fn collect_modules(ws: &Snapshot, value: &Expr, modules: &mut Vec<Option<Unit>>, depth: usize) {
    match follow(ws, value).filter(|_| depth < DEEPEST) {
        Some(Value::Import { importer, specifier, .. }) => {
            let file = resolve_file(ws, &importer, &specifier, Flavor::Script);
            modules.push(file.filter(|file| matches!(file.language(), Language::Sheet(_))).as_ref().map(Unit::of_file));
        }
        Some(Value::Expr(merged))
            if is_merge(merged.node()) || matches!(merged.node().kind(), Kind::Array | Kind::Object) =>
        {
            let node = merged.node();
            let items = node.children().filter(|_| node.kind() == Kind::Array);
            node.arguments().chain(items).for_each(|item| collect_modules(ws, &merged.with(item), modules, depth + 1));
            for property in node.properties() {
                match property {
                    Property::Spread(item) => collect_modules(ws, &merged.with(item), modules, depth + 1),
                    _ => modules.push(None),
                }
            }
        }
        _ => modules.push(None),
    }
}

fn is_merge(call: Node<'_>) -> bool {
    call.callee().is_some_and(|callee| callee.is_path("Object.assign"))
}
