//! Which modules an object stands for, and which a function such as `classNames.bind(styles)` is bound to.

use crate::frameworks;
use crate::project::loaded_sheets::ImportKind;
use crate::project::tooling::module_rules;
use crate::project::{Flavor, Sources, loaded_sheets, resolve_file};
use crate::providers::classes::mention::{Carrier, Mention, Modules, Namespace, Owner};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::symbol::ClassSymbol;
use crate::semantics::ObjectPart;
use crate::semantics::{Eval, Expr, External, Key, Linker, Source, Value};
use crate::stylesheets::table::{Block, Definition, NameKind};
use crate::syntax::script::{Kind, Node, Origin};
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

impl Owner {
    pub fn modules(&self, ws: &Snapshot, file: &FilePath, carrier: Carrier) -> Modules {
        let path = match self {
            Self::Modules(modules) => return modules.clone(),
            Self::Imported(path) => path,
        };
        let script = path.specifier().and_then(|specifier| Sources.scripts(ws, file, specifier).into_iter().next());
        let Some(script) = script.filter(|script| *ws.memo(script, may_import_something)) else {
            return Modules::default();
        };
        let members = path.members().join(".");
        match carrier {
            Carrier::Module => {
                ws.memo_with(&script, &members, |ws, script, path| exported(ws, script, path, Carrier::Module))
            }
            Carrier::Binder => {
                ws.memo_with(&script, &members, |ws, script, path| exported(ws, script, path, Carrier::Binder))
            }
        }
    }
}

/// A script that imports nothing has no module to pass on.
fn may_import_something(ws: &Snapshot, script: &FilePath) -> bool {
    ws.may_hold(script, &["import", "require", "from"])
}

fn exported(ws: &Snapshot, script: &FilePath, path: &str, carrier: Carrier) -> Known<Unit> {
    let mut eval = evaluator(ws);
    let values = eval.export(script, &Key::path(&Vec::from_iter(path.split_terminator('.'))), None);
    Some(modules_behind(&mut eval, values, carrier)).filter(|it| !it.found().is_empty()).unwrap_or_default()
}

pub fn evaluator(ws: &Snapshot) -> Eval<'_> {
    frameworks::evaluator(ws).without_importer_search().trusting(["bind"])
}

pub fn modules_behind(eval: &mut Eval<'_>, values: Known<Value>, carrier: Carrier) -> Known<Unit> {
    let modules = values.then(|value| match carrier {
        Carrier::Module => eval.parts_of(&value).then(|part| match part {
            ObjectPart::Entry(entry) => {
                Gap::new(entry.key.location(), Why::Unexplained).hiding_name(&entry.name).into()
            }
            ObjectPart::Whole(Value::External(external)) => module_of(eval.ws, &external, &external.path),
            ObjectPart::Whole(other) => other.as_gap(),
        }),
        Carrier::Binder => bound_by(eval, &value).unwrap_or_else(|| value.as_gap()),
    });
    modules.sorted()
}

/// Whether a value is a class that a module exports, such as `styles.card`.
pub fn is_key_of_module(ws: &Snapshot, external: &External) -> bool {
    external.path.split_last().is_some_and(|(_, owner)| module_of(ws, external, owner).is_sure())
}

/// The module at `path` from an import of a stylesheet, or from a component's `$style`.
fn module_of(ws: &Snapshot, external: &External, path: &[smol_str::SmolStr]) -> Known<Unit> {
    let Location { file, .. } = &external.at;
    let in_block = |name: &str| {
        Some(Unit { file: file.clone(), block: Block::Module(name.into()) })
            .filter(|it| Unit::all_in(ws, file).contains(it))
    };
    let unit = match (&external.source, path) {
        (Source::Import(specifier), _) if path.iter().all(|name| name == "default" || name == "locals") => {
            let Some(sheet) = resolve_file(ws, file, specifier, Flavor::Script) else {
                return Known::gap(external.at.clone(), Why::Unresolved);
            };
            let is_module = loaded_sheets::direct(ws, file).kinds_of(&sheet).any(|kind| kind == ImportKind::Module);
            is_module.then(|| Unit::of_file(&sheet))
        }
        (Source::Global(this), [name]) if this == "this" => in_block(name),
        (Source::Global(name), []) => in_block(name),
        (Source::Call(call), []) => frameworks::module_asked_by(call.node()).and_then(|name| in_block(&name?)),
        _ => None,
    };
    unit.map_or_else(|| Known::gap(external.at.clone(), Why::RunTime), Known::one)
}

/// `None` if the value is no bound function.
fn bound_by(eval: &mut Eval<'_>, value: &Value) -> Option<Known<Unit>> {
    if let Some(call) = value.as_call().filter(|call| is_bind_call(eval, call)) {
        let mut arguments = call.node().arguments().map(|argument| call.with(argument));
        let object = eval.values(&arguments.next()?);
        // Further arguments are classes that every call adds.
        let more: Known<Unit> = arguments.map(|argument| argument.gap(Why::Unexplained)).collect();
        return Some(modules_behind(eval, object, Carrier::Module).and(more));
    }
    let wrapper = value.as_function()?;
    let inner = wrapper.with(wrapper.node().descendants().find(|call| wrapper_of(*call) == Some(wrapper.node()))?);
    let modules = eval.descend(&inner, |eval| {
        let callees = eval.callees(&inner);
        modules_behind(eval, callees, Carrier::Binder)
    });
    // What else it does with the names is not known.
    Some(modules.and(wrapper.gap(Why::RunTime)))
}

/// The function whose own arguments a call passes on, as in `(...names) => cx('base', ...names)`.
pub fn wrapper_of(call: Node<'_>) -> Option<Node<'_>> {
    call.arguments().find_map(|argument| {
        let list = argument.of_kind(Kind::SpreadElement).and_then(Node::first_child).unwrap_or(argument).binding()?;
        match list.origin() {
            Origin::Parameter { function, index: 0, path, .. } if path == [crate::syntax::script::Step::Rest] => {
                Some(function)
            }
            _ => None,
        }
    })
}

/// `classNames.bind(…)`, also where a package passes `classnames/bind` on.
pub fn is_bind_call(eval: &mut Eval<'_>, call: &Expr) -> bool {
    let is_library = |value: &Value| {
        let specifier = value.as_external().filter(|it| it.name() == Some("bind")).and_then(External::specifier);
        specifier.is_some_and(|specifier| specifier.trim_end_matches(".js") == "classnames/bind")
    };
    let callees = if call.node().callee_name().is_some_and(|name| name == "bind") {
        eval.callees(call).ignoring_gaps()
    } else {
        Vec::new()
    };
    callees.iter().any(is_library)
        || callees
            .iter()
            .filter_map(Value::as_external)
            .any(|external| eval.inside_package(external).iter().any(is_library))
}

/// The modules that a mention takes its key from; `None` if it is no key.
pub fn modules_of(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Option<Modules> {
    let modules = match &mention.data.namespace {
        Namespace::Keys(owner) => owner.modules(ws, file, Carrier::Module),
        Namespace::Bound(owner) => owner.modules(ws, file, Carrier::Binder),
        _ => return None,
    };
    (!modules.found().is_empty() || !modules.is_sure()).then_some(modules)
}

/// The keys that a name stands for, as a script in `file` spells them.
pub fn keys_named(ws: &Snapshot, file: &FilePath, modules: &[Unit], name: &NamePattern) -> Vec<ClassSymbol> {
    // `composes` takes a name as it is written.
    let rules = || file.language().has_script().then(|| module_rules(ws, file));
    let is_implied = |it: &Definition| {
        it.kind == NameKind::Animation
            || it.kind == NameKind::CustomIdent
                && rules().is_some_and(|rules| rules.exports_custom_idents != Some(false))
    };
    let keys_of = |unit: &Unit| {
        let table = unit.table(ws);
        let mut found = table.look_up_key(name, rules, Definition::is_key);
        if found.is_empty() {
            found = table.look_up_key(name, rules, is_implied);
        }
        if found.is_empty() && rules().is_some_and(|rules| rules.exports_globals) {
            let global = table.look_up_key(name, rules, |it| matches!(it.kind, NameKind::Class | NameKind::Id));
            return global.into_iter().map(|found| ClassSymbol::of(unit, found)).collect();
        }
        found.into_iter().map(|found| ClassSymbol::local(unit, found)).collect::<Vec<_>>()
    };
    modules.iter().flat_map(keys_of).collect()
}

/// False for what only looks like a key, as the import that it is read from turns out to be no module.
pub fn is_confirmed(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
    !matches!(mention.data.namespace, Namespace::Keys(_) | Namespace::Bound(_))
        || modules_of(ws, file, mention).is_some()
}
