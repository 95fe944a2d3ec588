//! Which modules an object stands for, and which a function such as `classNames.bind(styles)` is bound to.

use std::sync::Arc;

use super::sheets::{Block, Unit};
use crate::project::loaded_sheets::{self, ImportKind};
use crate::project::{Flavor, Sources, resolve_file};
use crate::semantics::{AccessPath, Eval, Expr, External, Key, Linker, Part, Source, Value};
use crate::syntax::script::{Kind, Node, Origin};
use crate::syntax::specifiers::quoted_sheets;
use crate::workspace::{FilePath, Gap, Known, Location, Snapshot, Why};

/// With a gap, the keys may come from elsewhere too.
pub type Modules = Arc<Known<Unit>>;

/// What a mention takes its key from.
#[derive(Clone, Debug)]
pub enum Owner {
    Modules(Modules),
    /// An import that may be a module or a bound function. Few are, and finding out means reading
    /// another file, so that waits until someone asks.
    Imported(AccessPath),
}

/// What a value may be to the classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Carrier {
    /// The object with a module's keys.
    Module,
    /// A function that is bound to such objects.
    Binder,
}

impl From<Known<Unit>> for Owner {
    fn from(modules: Known<Unit>) -> Self {
        Self::Modules(modules.into())
    }
}

impl Owner {
    pub fn modules(&self, ws: &Snapshot, file: &FilePath, carrier: Carrier) -> Modules {
        let path = match self {
            Self::Modules(modules) => return modules.clone(),
            Self::Imported(path) => path,
        };
        let script = path.specifier().and_then(|specifier| Sources.scripts(ws, file, specifier).into_iter().next());
        let Some(script) = script.filter(|script| *ws.memo(script, may_export_classes)) else {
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

/// Spares parsing most of what a file imports. A use that this misses is still found forwards, as a gap.
fn may_export_classes(ws: &Snapshot, script: &FilePath) -> bool {
    let source = ws.read(script).and_then(Result::ok).unwrap_or_default();
    let text = source.text();
    quoted_sheets(text).next().is_some()
        || ["export *", "} from", ".bind(", "module.exports"].iter().any(|sign| text.contains(sign))
}

fn exported(ws: &Snapshot, script: &FilePath, path: &str, carrier: Carrier) -> Known<Unit> {
    let mut eval = evaluator(ws);
    let values = eval.export(script, &Key::path(&Vec::from_iter(path.split_terminator('.'))), None);
    Some(modules_behind(&mut eval, values, carrier)).filter(|it| !it.found.is_empty()).unwrap_or_default()
}

pub fn evaluator(ws: &Snapshot) -> Eval<'_> {
    Sources::eval(ws).nearby().trusting(["bind"])
}

pub fn modules_behind(eval: &mut Eval<'_>, values: Known<Value>, carrier: Carrier) -> Known<Unit> {
    let modules = values.then(|value| match carrier {
        Carrier::Module => eval.parts_of(&value).then(|part| match part {
            Part::Entry(entry) => Gap::new(entry.key.location(), Why::Unexplained).hiding_name(&entry.name).into(),
            Part::Whole(Value::External(external)) => module_of(eval.ws, &external, &external.path),
            Part::Whole(other) => other.as_gap(),
        }),
        Carrier::Binder => bound_by(eval, &value).unwrap_or_else(|| value.as_gap()),
    });
    modules.sorted()
}

/// Whether a value is a class that a module exports, such as `styles.card`.
pub fn is_key_of_module(ws: &Snapshot, external: &External) -> bool {
    external.path.split_last().is_some_and(|(_, owner)| module_of(ws, external, owner).is_sure())
}

/// The module at `path` from an import of a sheet, or from Vue's `$style`.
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
        (Source::Call(call), []) => asked_css_module(call.node()).and_then(|name| in_block(&name?)),
        _ => None,
    };
    unit.map_or_else(|| Known::gap(external.at.clone(), Why::RunTime), Known::one)
}

/// For a call of Vue's `useCssModule`: the name that it asks for, if that is written out.
pub fn asked_css_module(call: Node<'_>) -> Option<Option<String>> {
    (call.callee_name()? == "useCssModule")
        .then(|| call.arguments().next().map_or(Some("$style".into()), |name| Some(name.string_value()?.into())))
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
        eval.callees(call).found
    } else {
        Vec::new()
    };
    callees.iter().any(is_library)
        || callees
            .iter()
            .filter_map(Value::as_external)
            .any(|external| eval.inside_package(external).iter().any(is_library))
}
