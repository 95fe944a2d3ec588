//! The questions that are about no particular component, and so are put to every framework.

use super::{ClassSource, MemberRole};
use crate::frameworks::ALL;
use crate::project::{Sources, packages};
use crate::semantics::{Eval, Expr, Key, Library, Linker, Runtime, Value};
use crate::syntax::Document;
use crate::syntax::script::Node;
use crate::text::Span;
use crate::workspace::{FilePath, Known, Snapshot};

struct AllRuntimes;

/// An evaluator for the project's own scripts.
pub fn evaluator(ws: &Snapshot) -> Eval<'_> {
    evaluator_with(ws, &Sources)
}

pub fn evaluator_with<'a>(ws: &'a Snapshot, linker: &'a dyn Linker) -> Eval<'a> {
    Eval::new(ws, linker).with_runtime(&AllRuntimes)
}

pub fn is_framework_package(specifier: &str) -> bool {
    let (name, _) = packages::split_name(specifier);
    ALL.iter().any(|framework| framework.packages().contains(&name))
}

pub fn signs_of_global_styles() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|framework| framework.signs_of_global_styles()).copied()
}

pub fn signs_of_defined_tags() -> impl Iterator<Item = &'static str> {
    let of_frameworks = ALL.iter().flat_map(|framework| framework.signs_of_defined_tags()).copied();
    ["customElements"].into_iter().chain(of_frameworks)
}

pub fn declaration_files() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|framework| framework.declaration_files()).copied()
}

pub fn transition_stages() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|framework| framework.transition_stages()).copied()
}

pub fn path_options() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|framework| framework.path_options()).copied()
}

pub fn element_members() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|framework| framework.element_members()).copied()
}

pub fn html_inserters() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|framework| framework.html_inserters()).copied()
}

pub fn class_joiners() -> impl Iterator<Item = &'static str> {
    ALL.iter().flat_map(|framework| framework.class_joiners()).copied()
}

pub fn global_names(file: &FilePath) -> Vec<String> {
    ALL.iter().flat_map(|framework| framework.global_names(file)).collect()
}

pub fn class_source(call: Node<'_>) -> Option<ClassSource<'_>> {
    ALL.iter().find_map(|framework| framework.class_source(call))
}

pub fn gives_props(call: Node<'_>) -> bool {
    ALL.iter().any(|framework| framework.gives_props(call))
}

pub fn module_asked_by(call: Node<'_>) -> Option<Option<String>> {
    ALL.iter().find_map(|framework| framework.module_asked_by(call))
}

pub fn attribute_of_keys(ws: &Snapshot, root: &Expr) -> Option<&'static str> {
    ALL.iter().find_map(|framework| framework.attribute_of_keys(ws, root))
}

/// The name and the class of `customElements.define('x-dial', Dial)`, or of a framework's way to say that.
pub fn defined_tag(call: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    let (registry, method) = call.callee()?.as_member().unzip();
    let is_registry = |it: Node<'_>| it.as_member().map_or(it.text().into(), |(_, name)| name) == "customElements";
    if method.is_some_and(|name| name == "define") && registry.is_some_and(is_registry) {
        return call.arguments().next().zip(call.arguments().nth(1));
    }
    ALL.iter().find_map(|framework| framework.defined_tag(call))
}

pub fn tag_defined_in_markup(document: &Document) -> Option<Span> {
    ALL.iter().find_map(|framework| framework.tag_defined_in_markup(document))
}

pub fn member_role(decorator: &str) -> Option<MemberRole> {
    ALL.iter().find_map(|framework| framework.member_role(decorator))
}

impl Runtime for AllRuntimes {
    fn function(&self, owner: &str, name: &str) -> Option<Library> {
        ALL.iter().find_map(|framework| framework.function(owner, name))
    }

    fn call(&self, eval: &mut Eval<'_>, call: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        ALL.iter().find_map(|framework| framework.call(eval, call, keys))
    }

    fn call_of_result(&self, eval: &mut Eval<'_>, maker: &Expr, keys: &[Key]) -> Option<Known<Value>> {
        ALL.iter().find_map(|framework| framework.call_of_result(eval, maker, keys))
    }

    fn given_name(&self, eval: &mut Eval<'_>, read: &Expr, name: &str, keys: &[Key]) -> Option<Known<Value>> {
        ALL.iter().find_map(|framework| framework.given_name(eval, read, name, keys))
    }

    fn unwraps_refs(&self, read: &Expr) -> bool {
        ALL.iter().any(|framework| framework.unwraps_refs(read))
    }

    fn props_type<'a>(&self, function: Node<'a>) -> Option<Node<'a>> {
        ALL.iter().find_map(|framework| framework.props_type(function))
    }

    fn method_takes_props(&self, method: &str) -> bool {
        ALL.iter().any(|framework| framework.method_takes_props(method))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::semantics::NoImports;
    use crate::workspace::Workspace;

    #[test]
    fn the_evaluator_knows_the_functions_of_each_framework() {
        for code in [
            "const c = computed(() => (on ? 'a' : 'b')); ask(c.value)",
            "const c = computed(() => (on ? 'a' : 'b')); ask(c())",
            "const c = $derived(on ? 'a' : 'b'); ask(c)",
            "const A = memo(({ k = 'a' }) => ask(k)); <A />; <A k='b' />",
        ] {
            let root = Expr::root(&FilePath::new("/a.tsx"), &Arc::new(Document::for_test("tsx", code)));
            let call = root.node().descendants().find(|node| node.callee_name().is_some_and(|name| name == "ask"));
            let asked = root.with(call.unwrap().arguments().next().unwrap());
            let known = evaluator_with(&Workspace::new(|_| {}).snapshot(), &NoImports).strings(&asked);
            assert!(known.is_sure(), "{code}");
            assert_eq!(known.map(|text| text.value).sorted().ignoring_gaps(), ["a", "b"], "{code}");
        }
    }
}
