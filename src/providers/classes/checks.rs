//! Names that surely are not there.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::sheets::globals::Globals;
use super::sheets::module_status::module_status;
use super::sheets::{NameKind, Unit};
use super::uses::{Fragment, Modules, Name, Namespace};
use super::{Classes, Mention, new_rule, resolve, spelling};
use crate::providers::{Diagnostic, mentions};
use crate::syntax::script::{Field, Kind, Node, NodeId};
use crate::text::Span;
use crate::text::limits::Exceeded;
use crate::text::names::{NamePattern, camel_case, nearest};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Snapshot};

/// Each suggestion compares with every known name, so only so many are worked out for a file.
const MOST_SUGGESTIONS: usize = 200;

pub fn check(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    let checks_global = ws.configuration_of(file).settings.classes.check_global;
    let mut found = Vec::new();
    for mention in mentions::<Classes>(ws, file).iter() {
        let checker = ClassChecker { ws, file, mention, suggests: found.len() < MOST_SUGGESTIONS };
        found.extend(match &mention.data.source {
            Namespace::Keys(modules) => checker.key(modules, false),
            Namespace::Bound(modules) => checker.key(modules, true),
            Namespace::Sheet { must_exist: true, .. } => checker.composed(),
            Namespace::Page(NameKind::Class) if checks_global => checker.global(),
            _ => None,
        });
    }
    if Unit::all_in(ws, file).iter().any(|unit| unit.table(ws).is_refused) {
        let message = format!("The classes of this file are not analysed: {}.", Exceeded::Expansion);
        found.push(Diagnostic::new(Code::LimitExceeded, Span::default(), message));
    }
    found
}

struct ClassChecker<'a> {
    ws: &'a Snapshot,
    file: &'a FilePath,
    mention: &'a Mention,
    suggests: bool,
}

impl ClassChecker<'_> {
    fn key(&self, modules: &Modules, passes_on: bool) -> Option<Diagnostic> {
        let ClassChecker { ws, file, mention, .. } = *self;
        let units: Vec<&Unit> = modules.iter().map(Option::as_ref).collect::<Option<_>>()?;
        let names = resolve::names(ws, file, &mention.data.name);
        let missing =
            names.iter().filter(|name| name.as_exact().is_some() && resolve::keys(ws, file, modules, name).is_empty());
        let mut missing: Vec<&SmolStr> =
            missing.filter_map(NamePattern::as_exact).filter(|name| !name.is_empty()).collect();
        if missing.is_empty() || units.iter().any(|unit| unit.table(ws).is_open) || self.is_narrowed() {
            return None;
        }
        let keys = if self.suggests { keys_of(ws, &units) } else { Spellings::default() };
        if passes_on {
            let globals = Globals::seen_from(ws, file);
            let is_global = |word| !globals.look_up(NameKind::Class, &NamePattern::exact(word)).is_empty();
            let is_meant_as_key = |name: &str| {
                name.split_whitespace().any(|word| keys.contains_key(word)) || !suggestions(name, &keys).is_empty()
            };
            missing.retain(|name| {
                !name.split_whitespace().all(is_global) && (!globals.is_open() || is_meant_as_key(name))
            });
        }
        let sheets: Vec<String> = units.iter().map(|unit| unit.file.name().to_owned()).collect();
        let verb = if missing.len() == 1 { "is not a class" } else { "are not classes" };
        let listed: Vec<&str> = missing.iter().map(|name| name.as_str()).collect();
        let message = format!("`{}` {verb} of {}.", listed.join("`, `"), sheets.join(" or "));
        let mut diagnostic =
            self.with_suggestions(Diagnostic::new(Code::UnknownClass, mention.span, message), missing.first()?, &keys);
        if self.suggests {
            let rules =
                missing.iter().flat_map(|name| units.iter().filter_map(|unit| new_rule::in_unit(ws, unit, name)));
            diagnostic.fixes.extend(rules);
        }
        Some(diagnostic)
    }

    fn composed(&self) -> Option<Diagnostic> {
        let status = module_status(self.ws, self.file);
        let modules: Modules = status.hosts.iter().map(|host| host.is_private.then(|| host.unit.clone())).collect();
        if modules.is_empty() { None } else { self.key(&modules, false) }
    }

    fn global(&self) -> Option<Diagnostic> {
        let ClassChecker { ws, file, mention, .. } = *self;
        let Name::Written(name) = &mention.data.name else { return None };
        if resolve::resolve(ws, file, mention).iter().any(|symbol| !symbol.targets(ws, file).is_empty()) {
            return None;
        }
        let globals = Globals::seen_from(ws, file);
        let sheets = globals.tiers().into_iter().flatten().filter(|_| self.suggests);
        let shown = sheets.flat_map(|sheet| {
            sheet.table.definitions.iter().filter(|definition| sheet.shows(definition, NameKind::Class))
        });
        let known = shown
            .filter_map(|definition| definition.name.as_exact())
            .map(|name| (name.clone(), name.clone()))
            .collect();
        let diagnostic = Diagnostic::new(
            Code::UnknownGlobalClass,
            mention.span,
            format!("No stylesheet defines the class `{name}`."),
        );
        Some(self.with_suggestions(diagnostic, name, &known))
    }

    fn with_suggestions(&self, diagnostic: Diagnostic, typed: &str, known: &Spellings) -> Diagnostic {
        let document = self.ws.document(self.file).filter(|_| matches!(self.mention.data.name, Name::Written(_)));
        let names = if self.suggests { suggestions(typed, known) } else { Vec::new() };
        diagnostic.offer_for(self.file, typed, &names, |name| {
            Some(vec![spelling::write(document.as_ref()?, self.mention, name)?])
        })
    }

    /// Whether the code tests a value that the name is made from, which may rule a member of its union out.
    fn is_narrowed(&self) -> bool {
        let (Name::Computed(fragments), Some(document)) = (&self.mention.data.name, self.ws.document(self.file)) else {
            return false;
        };
        let (script, tested) = (document.script(), self.ws.memo(self.file, tested_values));
        let values = fragments
            .iter()
            .filter_map(|fragment| if let Fragment::Value(id) = fragment { Some(script.node(*id)) } else { None });
        values.flat_map(Node::descendants).any(|value| {
            let scope = value.ancestors().filter(|node| node.kind().is_function()).last().unwrap_or(script.root());
            let tests = tested.get(value.text()).map_or(&[][..], Vec::as_slice);
            let first_inside = tests.get(tests.partition_point(|&test| test < scope.id()));
            first_inside.is_some_and(|&test| scope.encloses(script.node(test)))
        })
    }
}

/// The variables and members that a script tests, each with its places in order.
fn tested_values(ws: &Snapshot, file: &FilePath) -> FxHashMap<SmolStr, Vec<NodeId>> {
    let mut tested = FxHashMap::<SmolStr, Vec<NodeId>>::default();
    for node in ws.document(file).iter().flat_map(|document| document.script().nodes()) {
        if (node.kind() == Kind::Identifier || node.as_member().is_some()) && is_tested(node) {
            tested.entry(node.text().into()).or_default().push(node.id());
        }
    }
    tested
}

fn is_tested(value: Node<'_>) -> bool {
    let outer = value.wrapped();
    let is_condition = |node: Node<'_>| {
        node.wrapped().field() == Field::Condition
            || node
                .wrapped()
                .parent()
                .is_some_and(|parent| matches!(parent.kind(), Kind::UnaryExpression | Kind::BinaryExpression))
    };
    let compares = outer
        .parent()
        .and_then(Node::as_binary)
        .is_some_and(|(_, operator, _)| matches!(operator, "===" | "!==" | "==" | "!=" | "in"));
    compares
        || outer.parent_as(Kind::SwitchStatement, Field::Value).is_some()
        || value.passed_to().is_some_and(is_condition)
}

/// Each way to spell a name, with the name as its sheet has it.
type Spellings = FxHashMap<SmolStr, SmolStr>;

fn keys_of(ws: &Snapshot, units: &[&Unit]) -> Spellings {
    let mut spellings = Spellings::default();
    for table in units.iter().map(|unit| unit.table(ws)) {
        for name in
            table.definitions.iter().filter(|definition| definition.is_key()).filter_map(|key| key.name.as_exact())
        {
            spellings.entry(camel_case(name, &['-']).into()).or_insert_with(|| name.clone());
            spellings.insert(name.clone(), name.clone());
        }
    }
    spellings
}

fn suggestions<'a>(typed: &str, known: &'a Spellings) -> Vec<&'a str> {
    // With camel case turned off, the typed name may be a spelling itself.
    let near = known
        .get_key_value(typed)
        .map_or_else(|| nearest(typed, known.keys().map(SmolStr::as_str)), |(same, _)| vec![same]);
    let mut names: Vec<&str> = near.into_iter().map(|spelling| known[spelling].as_str()).collect();
    names.sort_unstable();
    names.dedup();
    names
}
