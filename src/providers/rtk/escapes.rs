//! How far an api reaches: the files that pass it on, and whether it gets where it cannot be followed.

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::api::{Api, ApiRoot};
use super::lead::{Lead, Start};
use super::mocks::{Mock, mocked_module};
use super::names::endpoint_argument;
use super::sites::endpoint_argument_of;
use super::trace::{End, Trace, trace_layers};
use crate::project::{Flavor, importers, resolve};
use crate::syntax::Language;
use crate::syntax::script::{ExportSource, Exports, Field, Imported, Kind, Node, Script};
use crate::workspace::{FilePath, Snapshot};

/// They are given a whole api or module, and use no endpoint that the call does not name.
const HARMLESS_RECEIVERS: [&str; 5] = ["combineSlices", "inject", "spyOn", "mocked", "ApiProvider"];

pub struct Reach {
    /// The files that export the api or a part of it.
    pub holders: FxHashSet<FilePath>,
    /// The holders, and the files that import one.
    pub users: FxHashSet<FilePath>,
    /// The files that hand the api to code in which it cannot be recognised.
    pub leaks: FxHashSet<FilePath>,
    /// Whether some code picks an endpoint by a name that is worked out.
    pub is_indexed: bool,
    /// Whether a mock of a holder has keys that do not lead back to it.
    pub has_opaque_mock: bool,
    pub complete: bool,
}

/// What a file does with values, as leads.
#[derive(Default)]
struct Flows {
    exported: Vec<Lead>,
    loose: Vec<(Lead, Loss)>,
    /// The specifiers of the mocks that cannot be followed.
    opaque_mocks: Vec<SmolStr>,
}

/// How a value gets out of sight.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Loss {
    HandedOver,
    Indexed,
}

pub fn reach(ws: &Snapshot, api: &Api) -> Reach {
    let root = api.root();
    let holders: FxHashSet<_> = api.family(ws).iter().map(|api| api.last().call.file.clone()).collect();
    let mut reach = Reach {
        users: holders.clone(),
        holders,
        leaks: FxHashSet::default(),
        is_indexed: false,
        has_opaque_mock: false,
        complete: true,
    };
    let mut newest: Vec<_> = reach.holders.iter().cloned().collect();
    while !newest.is_empty() {
        let found = importers(ws, &newest, Language::has_script);
        reach.complete &= found.complete;
        let importers: FxHashSet<_> = found.edges.into_iter().map(|(importer, _)| importer).collect();
        let passes_on = |file: &&FilePath| {
            !reach.holders.contains(*file)
                && ws.memo(file, flows).exported.iter().any(|lead| reach.part(ws, &root, file, lead).is_some())
        };
        newest = importers.par_iter().filter(passes_on).cloned().collect();
        reach.holders.extend(newest.iter().cloned());
        reach.users.extend(importers);
    }
    let losses: Vec<_> = reach.users.par_iter().flat_map_iter(|file| reach.losses(ws, &root, file)).collect();
    reach.is_indexed = losses.iter().any(|(_, loss)| *loss == Loss::Indexed);
    reach.leaks = losses.into_iter().map(|(file, _)| file).collect();
    reach.has_opaque_mock = reach
        .users
        .iter()
        .any(|file| ws.memo(file, flows).opaque_mocks.iter().any(|specifier| reach.is_held_by(ws, file, specifier)));
    reach
}

impl Reach {
    /// Whether an endpoint may be used where no mention leads to it.
    pub fn escapes(&self) -> bool {
        !self.leaks.is_empty()
    }

    /// Whether a specifier leads to a holder, in any layer.
    fn is_held_by(&self, ws: &Snapshot, importer: &FilePath, specifier: &str) -> bool {
        resolve(ws, importer, specifier, Flavor::Script).files.iter().any(|file| self.holders.contains(file))
    }

    fn losses(&self, ws: &Snapshot, root: &ApiRoot, file: &FilePath) -> Vec<(FilePath, Loss)> {
        let loss = |(lead, loss): &(Lead, Loss)| match &self.part(ws, root, file, lead)?[..] {
            [] => Some(*loss),
            [member] if matches!(member.as_str(), "endpoints" | "util" | "usePrefetch") => Some(Loss::Indexed),
            [util, function] if util == "util" => endpoint_argument(function).map(|_| Loss::Indexed),
            _ => None,
        };
        ws.memo(file, flows).loose.iter().filter_map(loss).map(|loss| (file.clone(), loss)).collect()
    }

    /// The way from the api to what a lead stands for; empty for a whole module that holds it.
    fn part(&self, ws: &Snapshot, root: &ApiRoot, file: &FilePath, lead: &Lead) -> Option<Vec<SmolStr>> {
        let may_be_ours = match &lead.start {
            Start::Module(specifier) => self.is_held_by(ws, file, specifier),
            _ => self.holders.contains(file),
        };
        // Tracing parses the source, so most imports are turned away first.
        if !may_be_ours {
            return None;
        }
        let is_ours = |traced: &Trace| match &traced.end {
            End::Script(module) => self.holders.contains(module),
            _ => Api::behind(ws, traced).is_some_and(|api| api.root() == *root),
        };
        trace_layers(ws, file, lead).into_iter().find(is_ours).map(|traced| traced.path)
    }
}

fn flows(ws: &Snapshot, file: &FilePath) -> Flows {
    let Some(document) = ws.document(file) else { return Flows::default() };
    let script = document.script();
    let may_be_api = |lead: &Lead| match lead.start {
        Start::Node(id) => script.node(id).callee().is_some(),
        Start::Unknown => false,
        _ => true,
    };
    let loose: FxHashSet<_> = script.nodes().filter_map(loose_lead).filter(|(lead, _)| may_be_api(lead)).collect();
    let opaque_mocks = script.nodes().filter_map(Mock::made_by).filter(|mock| !mock.is_followed());
    Flows {
        opaque_mocks: opaque_mocks.map(|mock| mock.specifier).collect(),
        exported: exported(script).into_iter().filter(may_be_api).collect(),
        loose: loose.into_iter().collect(),
    }
}

fn exported(script: &Script) -> Vec<Lead> {
    let Exports { named, stars } = Exports::of(script);
    let named = named.into_iter().map(|export| match export.source {
        ExportSource::Local { node, .. } => Lead::of(script.node(node)),
        ExportSource::Import { specifier, imported: Imported::Name(name) } => {
            Lead::new(Start::Module(specifier), vec![name])
        }
        ExportSource::Import { specifier, .. } => Lead::new(Start::Module(specifier), Vec::new()),
    });
    named.chain(stars.into_iter().map(|specifier| Lead::new(Start::Module(specifier), Vec::new()))).collect()
}

fn loose_lead(node: Node<'_>) -> Option<(Lead, Loss)> {
    if node.kind() == Kind::ComputedPropertyName {
        let entry = node.parent()?.of_kind(Kind::PairPattern)?;
        return Some((Lead::destructured(entry.parent()?), Loss::Indexed));
    }
    let is_value = matches!(node.kind(), Kind::Identifier | Kind::ShorthandPropertyIdentifier | Kind::CallExpression)
        || node.as_member().is_some();
    if !is_value || !is_let_go(node) || node.binding() == Some(node) {
        return None;
    }
    let lead = match node.as_module_request().filter(|_| node.callee().is_some_and(|c| c.kind() == Kind::Import)) {
        Some(request) => Lead::new(Start::Module(request.specifier.string_value()?.into()), Vec::new()),
        None => Lead::of(node),
    };
    let is_indexed = node.wrapped().parent_as(Kind::SubscriptExpression, Field::Object).is_some();
    Some((lead, if is_indexed { Loss::Indexed } else { Loss::HandedOver }))
}

/// Whether the value of an expression goes somewhere that a lead does not come back from.
fn is_let_go(node: Node<'_>) -> bool {
    let value = node.wrapped();
    let Some(parent) = value.parent() else { return false };
    let is_harmless = |name: &str| HARMLESS_RECEIVERS.contains(&name);
    match parent.kind() {
        // The promise of a module hands it to a callback.
        Kind::MemberExpression | Kind::SubscriptExpression => {
            value.field() == Field::Object && parent.as_member().is_none_or(|(_, name)| name == "then")
        }
        Kind::CallExpression => endpoint_argument_of(parent)
            .and_then(|position| parent.arguments().nth(position))
            .is_some_and(|argument| !is_written_out(argument)),
        Kind::VariableDeclarator => {
            parent.child(Field::Name).is_some_and(|name| name.kind() == Kind::Identifier && !name.is_constant())
        }
        Kind::Arguments => !parent.parent().and_then(Node::callee_name).is_some_and(|name| is_harmless(&name)),
        Kind::JsxAttribute => {
            !parent.parent().and_then(|tag| tag.child(Field::Name)).is_some_and(|n| is_harmless(n.text()))
        }
        // A mock that spreads the original stands for the same module.
        Kind::SpreadElement => parent.enclosing_function().and_then(mocked_module).is_none(),
        Kind::ExportStatement
        | Kind::ExportSpecifier
        | Kind::ImportSpecifier
        | Kind::ExpressionStatement
        | Kind::TypeQuery => false,
        _ => true,
    }
}

/// Whether an argument is an endpoint's name, or a list of entries that each have one.
fn is_written_out(argument: Node<'_>) -> bool {
    let is_string = |name: Node<'_>| name.string_value().is_some();
    is_string(argument)
        || argument.kind() == Kind::Array
            && argument.children().all(|entry| entry.unwrapped().property("endpointName").is_some_and(is_string))
}
