//! Names that a script takes from other scripts, which may be modules or bound functions that those pass on.

use rustc_hash::FxHashSet;

use super::access::{is_key_access, read_key};
use crate::frameworks;
use crate::project::loaded_sheets::import_kind;
use crate::providers::classes::find::class_list::ClassListReader;
use crate::providers::classes::mention::{Carrier, Mentions, Name, Namespace, Owner};
use crate::providers::joiners;
use crate::providers::joiners::JOINERS;
use crate::semantics::{AccessPath, Expr};
use crate::syntax::script::{Field, Kind, Node, NodeId, Property};
use crate::workspace::Snapshot;

/// How many members of an import are looked at, as in `kit.card.styles`.
const MEMBERS: usize = 3;

/// Adds a mention for each key and each string that would be a class if its import were ours.
pub fn find(root: &Expr, taken: &FxHashSet<NodeId>, found: &mut Mentions) {
    for value in imported_values(root.node()) {
        let outer = value.wrapped();
        let Some(parent) = outer.parent().filter(|parent| !taken.contains(&parent.id())) else { continue };
        let (owner, before) = (Owner::Imported(AccessPath::of(value)), found.len());
        if let Some((_, key)) = parent.as_access().filter(|_| outer.field() == Field::Object && is_key_access(parent)) {
            // `Status.PAID` is a constant.
            if key.text().contains(char::is_lowercase) {
                read_key(key, parent.as_member().is_none(), owner, found);
            }
        } else if parent.kind() == Kind::CallExpression && outer.field() == Field::Function {
            let namespace = Namespace::Bound(owner);
            let mut reader = ClassListReader { text: value.script().text(), namespace, is_taken: &|_| false, found };
            parent.arguments().filter(|it| !it.kind().is_function()).for_each(|argument| reader.list(argument));
            let added = found.split_off(before);
            found.extend(added.into_iter().filter(|mention| matches!(mention.data.name, Name::Written(_))));
        } else if let Some(pattern) = parent.of_kind(Kind::VariableDeclarator).and_then(|it| it.child(Field::Name)) {
            for property in pattern.properties() {
                if let Property::Named { key, .. } = property {
                    read_key(key, false, owner.clone(), found);
                }
            }
        }
    }
}

/// The imports that are looked into at once, since what they are decides how other code is read:
/// `cx('a')`, `classNames.bind(styles)` and `const look = styles`.
pub fn passed_on_locally(ws: &Snapshot, root: &Expr) -> Vec<(Expr, Carrier)> {
    let carrier = |value: Node<'_>| {
        let is_joiner = |name: Node<'_>| JOINERS.contains(&name.text());
        let variable_of = |value: Node<'_>| {
            value
                .wrapped()
                .parent_as(Kind::VariableDeclarator, Field::Value)?
                .child(Field::Name)
                .map(|it| (it.kind(), is_joiner(it)))
        };
        let is_bound = |call: Node<'_>| {
            call.callee_name().is_some_and(|name| name == "bind") || variable_of(call).is_some_and(|(_, it)| it)
        };
        let is_called = value.wrapped().field() == Field::Function;
        let carriers: &[Carrier] = match variable_of(value) {
            Some((Kind::Identifier, _)) => &[Carrier::Module, Carrier::Binder],
            _ if is_called && is_joiner(value) => &[Carrier::Binder],
            _ if value.passed_to().is_some_and(is_bound) => &[Carrier::Module],
            _ => &[],
        };
        let is_carried = |it: &&Carrier| {
            Owner::Imported(AccessPath::of(value)).modules(ws, &root.file, **it).iter_ignoring_gaps().next().is_some()
        };
        Some((root.with(value), *carriers.iter().find(is_carried)?))
    };
    imported_values(root.node()).filter_map(carrier).collect()
}

/// The uses of names that are imported from what may be a script, and of their members.
fn imported_values(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let requests =
        root.script().statements().filter(|it| it.kind() == Kind::ImportStatement).filter_map(Node::as_module_request);
    let from_scripts = requests.filter(|request| {
        // A framework exports no module, and most imports that have members are from one.
        let specifier = request.specifier.name_span().of(root.script().text());
        let is_known = frameworks::is_framework_package(specifier) || joiners::JOINER_PACKAGES.contains(&specifier);
        import_kind(request).is_none() && !is_known
    });
    let declared =
        from_scripts.flat_map(|request| request.holder.descendants()).filter(|it| it.kind() == Kind::Identifier);
    let names: FxHashSet<&str> = declared.map(Node::text).collect();
    let is_read = move |node: &Node<'_>| {
        let is_reference = node.kind() == Kind::Identifier && !matches!(node.field(), Field::Name | Field::Alias);
        let is_imported = || node.binding().is_some_and(|name| name != *node && name.as_import().is_some());
        is_reference && names.contains(node.text()) && is_imported()
    };
    let with_members = |name| {
        let member = |value: &Node<'_>| value.wrapped().field() == Field::Object;
        std::iter::successors(Some(name), move |value: &Node<'_>| {
            value.wrapped().parent().filter(|it| member(value) && it.as_member().is_some())
        })
        .take(MEMBERS)
    };
    root.descendants().filter(is_read).flat_map(with_members)
}
