//! Follows each module object from where a script gets it to where its keys are taken.

use rustc_hash::{FxHashMap, FxHashSet};

use super::access::{is_key_access, read_key};
use super::{imported, owners};
use crate::frameworks;
use crate::project::loaded_sheets::{ImportKind, LoadedSheet, import_kind};
use crate::project::{Flavor, loaded_sheets, resolve_file};
use crate::providers::classes::find::class_list::ClassListReader;
use crate::providers::classes::mention::{Carrier, Mention, Mentions, Name, NameForm, Namespace, Owner, new_mention};
use crate::providers::classes::sheets::unit::Unit;
use crate::semantics::{Eval, Expr, Flow, Use, UseKind};
use crate::stylesheets::table::Block;
use crate::syntax::markup::unparsed_use;
use crate::syntax::script::{Field, Imported, Kind, ModuleRequest, Node, NodeId, Origin, RequestKind};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// What is being followed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Followed {
    /// `import * as all`, whose `default` is the module too.
    Exports,
    Value(Carrier),
}

/// A place that takes keys from a module.
enum KeySite {
    /// The `card` of `import { card } from './a.module.css'`.
    Import { key: Expr, modules: Known<Unit> },
    /// An access, a key of a pattern, or a call of a bound function.
    Use(Use),
}

/// Adds the file's own mentions of keys, and returns the accesses and bound calls that they stand in.
pub fn find(ws: &Snapshot, root: &Expr, found: &mut Mentions) -> FxHashSet<NodeId> {
    let mut tracer = ModuleTracer::new(frameworks::evaluator(ws).without_importer_search(), root, None);
    for (reference, carrier) in imported::passed_on_locally(ws, root) {
        tracer.flow.add(&reference, Followed::Value(carrier));
    }
    let (mut sites, mut seen) = (tracer.run().ignoring_gaps(), FxHashSet::default());
    sites.retain(|site| site.place().file == root.file && seen.insert(site.place().node().id()));
    let taken: FxHashSet<NodeId> = sites.iter().filter_map(KeySite::as_use).map(|it| it.site.node().id()).collect();
    let (mut eval, mut by_variable) = (owners::evaluator(ws), FxHashMap::default());
    for site in &sites {
        let mut owner_of = |value: &Expr, carrier| {
            let values = eval.values(&value.in_any_call());
            let modules = owners::modules_behind(&mut eval, values, carrier);
            // The keys that a function reads from its parameter are its own contract, with any caller and any type.
            let holder = std::iter::successors(Some(value.node()), |it| Some(it.as_access()?.0)).last();
            let is_given = holder.is_some_and(|it| {
                it.kind() == Kind::This && !value.is_in_markup_file() && reads_props(it)
                    || matches!(it.binding().unwrap_or(it).origin(), Origin::Parameter { .. })
            });
            Owner::from(if is_given && carrier == Carrier::Module {
                modules.and(value.gap(Why::Parameter))
            } else {
                modules
            })
        };
        let owner = match site {
            KeySite::Import { modules, .. } => modules.clone().into(),
            KeySite::Use(Use { value, .. }) => match value.node().binding().filter(|name| name.is_constant()) {
                Some(name) => by_variable.entry(name.id()).or_insert_with(|| owner_of(value, site.carrier())).clone(),
                None => owner_of(value, site.carrier()),
            },
        };
        site.read(owner, &taken, found);
    }
    taken
}

/// Whether this is the `this` of `this.props`.
fn reads_props(this: Node<'_>) -> bool {
    this.parent().and_then(Node::as_member).is_some_and(|(_, name)| name == "props")
}

/// The words of `styleName="card wide"`, which a Babel plugin looks up in the modules that the file imports.
pub fn find_style_names(ws: &Snapshot, root: &Expr, found: &mut Mentions) {
    let (document, text) = (root.document(), root.document().text());
    let loads = loaded_sheets::direct(ws, &root.file);
    let modules = loads.sheets.iter().filter(|sheet| sheet.kind == ImportKind::Module);
    let modules: Vec<Unit> = modules.map(|sheet| Unit::of_file(&sheet.file)).collect();
    let Some(attribute) = (!modules.is_empty()).then(|| frameworks::attribute_of_keys(ws, root)).flatten() else {
        return;
    };
    for name in document
        .elements()
        .filter_map(|element| element.literal(text, attribute))
        .flat_map(|it| it.of(text).split_whitespace())
    {
        let namespace = Namespace::Keys(Known::all(modules.clone()).into());
        found.extend(
            (!name.contains('.'))
                .then(|| new_mention(Span::locate(text, name), namespace, Name::Written(name.into()), NameForm::Css)),
        );
    }
}

/// The mentions that a unit's keys have from one file on, in whatever file the module gets to. They
/// are what that file should hold, which it may not: its own mentions come from its own imports.
pub fn key_mentions(ws: &Snapshot, importer: &FilePath, unit: &Unit) -> Known<(FilePath, Mention)> {
    let Some(document) = ws.document(importer) else {
        return Known::gap(importer.at(Span::default()), Why::Unreadable);
    };
    let root = Expr::root(importer, &document);
    ModuleTracer::new(frameworks::evaluator(ws), &root, Some(unit)).run().then(|site| {
        let mut found = Vec::new();
        site.read(Known::one(unit.clone()).into(), &FxHashSet::default(), &mut found);
        Known::all(found.into_iter().map(|mention| (site.place().file.clone(), mention)).collect())
    })
}

impl KeySite {
    fn as_use(&self) -> Option<&Use> {
        if let Self::Use(found) = self { Some(found) } else { None }
    }

    fn place(&self) -> &Expr {
        match self {
            Self::Import { key, .. } => key,
            Self::Use(found) => found.key().map_or(&found.site, |(key, _)| key),
        }
    }

    fn carrier(&self) -> Carrier {
        if matches!(self, Self::Use(Use { kind: UseKind::Called, .. })) { Carrier::Binder } else { Carrier::Module }
    }

    fn read(&self, owner: Owner, taken: &FxHashSet<NodeId>, found: &mut Mentions) {
        let node = self.place().node();
        if self.carrier() == Carrier::Binder {
            let is_taken = |node: Node<'_>| taken.contains(&node.id());
            let mut reader = ClassListReader {
                text: node.script().text(),
                namespace: Namespace::Bound(owner),
                is_taken: &is_taken,
                found,
            };
            return node.arguments().for_each(|argument| reader.list(argument));
        }
        read_key(node, self.as_use().and_then(Use::key).is_some_and(|(_, is_computed)| is_computed), owner, found);
    }
}

struct ModuleTracer<'a> {
    eval: Eval<'a>,
    flow: Flow<Followed>,
    sites: Known<KeySite>,
}

impl<'a> ModuleTracer<'a> {
    /// Starts from the modules that a file imports or holds, or from just one of them.
    fn new(eval: Eval<'a>, root: &Expr, only: Option<&Unit>) -> Self {
        let mut tracer = Self { eval, flow: Flow::default(), sites: Known::default() };
        let requests = root.node().script().module_requests();
        for request in requests.filter(|request| import_kind(request) == Some(ImportKind::Module)) {
            let specifier = request.specifier.string_value().unwrap_or_default();
            let unit = resolve_file(tracer.eval.ws, &root.file, &specifier, Flavor::Script).as_ref().map(Unit::of_file);
            if only.is_none() || only == unit.as_ref() {
                let modules = unit.map_or_else(|| root.with(request.specifier).gap(Why::Unresolved), Known::one);
                tracer.start_from_request(root, &request, &modules);
            }
        }
        for block in root.document().sheets().iter().filter_map(Block::of) {
            if let (Block::Module(name), true) = (&block, only.is_none_or(|unit| unit.block == block)) {
                tracer.start_from_style_block(root, name);
            }
        }
        tracer
    }

    fn start_from_request(&mut self, root: &Expr, request: &ModuleRequest<'_>, modules: &Known<Unit>) {
        let (holder, module) = (request.holder, Followed::Value(Carrier::Module));
        let key_site = |key: Node<'_>| KeySite::Import { key: root.with(key), modules: modules.clone() };
        match holder.kind() {
            Kind::ImportStatement | Kind::ImportRequireClause => {
                for name in holder.descendants().filter(|node| node.kind() == Kind::Identifier) {
                    match name.as_import() {
                        Some((_, Imported::Name(key))) if key != "default" => {
                            self.sites.extend(name.parent().and_then(|entry| entry.child(Field::Name)).map(key_site));
                        }
                        Some((_, Imported::Name(_))) => self.flow.add_target(&root.with(name), module),
                        Some((_, Imported::Namespace)) => self.flow.add_target(&root.with(name), Followed::Exports),
                        None => {}
                    }
                }
            }
            Kind::ExportStatement => {
                let place = root.with(request.specifier);
                let entries = holder.child_of_kind(Kind::ExportClause).into_iter().flat_map(Node::children);
                for entry in entries {
                    match entry.child(Field::Name).filter(|key| key.text() != "default") {
                        Some(key) => self.sites.push(key_site(key)),
                        None => self.flow.add_export(
                            &place,
                            entry.child(Field::Alias).map_or("default", Node::text),
                            module,
                        ),
                    }
                }
                match holder.child_of_kind(Kind::NamespaceExport).and_then(Node::first_child) {
                    Some(name) => self.flow.add_export(&place, name.text(), Followed::Exports),
                    None if holder.child_of_kind(Kind::ExportClause).is_none() => {
                        self.sites.add(place.gap(Why::Escapes))
                    }
                    None => {}
                }
            }
            _ => match holder.module_parameter() {
                Some(parameter) => self.flow.add_target(&root.with(parameter), Followed::Exports),
                None if request.kind == RequestKind::Dynamic && holder.loaded_module().is_none() => {
                    self.sites.add(root.with(holder).gap(Why::Escapes))
                }
                None => self.flow.add(&root.with(holder), Followed::Exports),
            },
        }
    }

    /// `$style`, `this.$style` and `useCssModule()`, or the same for a named module.
    fn start_from_style_block(&mut self, root: &Expr, name: &str) {
        let (text, markup) = (root.document().text(), root.document().markup());
        let mut unseen = unparsed_use(text, markup, name);
        for node in root.node().descendants() {
            let is_module = match node.kind() {
                Kind::Identifier => node.text() == name && node.binding().is_none(),
                Kind::ShorthandPropertyIdentifierPattern if node.text() == name => {
                    unseen = Some(node.span());
                    false
                }
                _ if frameworks::module_asked_by(node).is_some_and(|asked| asked.is_none_or(|it| it == name)) => true,
                _ => node.as_member().is_some_and(|(object, key)| object.kind() == Kind::This && key == name),
            };
            if is_module {
                self.flow.add(&root.with(node), Followed::Value(Carrier::Module));
            }
        }
        let is_elsewhere = |tag: &&crate::syntax::markup::Element| {
            tag.attribute(text, "src").is_some() && ["script", "template"].contains(&tag.name.of(text))
        };
        let unseen = unseen.or(markup.elements.iter().find(is_elsewhere).map(|tag| tag.name));
        self.sites.gaps.extend(unseen.map(|span| Gap::new(root.file.at(span), Why::Escapes)));
    }

    fn run(mut self) -> Known<KeySite> {
        while let Some((found, followed)) = self.flow.next(&mut self.eval) {
            let (site, module) = (found.site.node(), Followed::Value(Carrier::Module));
            let key = found.key().filter(|(_, is_computed)| !is_computed).and_then(|(key, _)| key.node().name());
            match (followed, &found.kind) {
                (Followed::Value(Carrier::Binder), UseKind::Called) => {
                    let wrapper = owners::wrapper_of(site).map(|wrapper| found.site.with(wrapper));
                    wrapper.inspect(|wrapper| self.flow.add(wrapper, followed));
                    self.sites.push(KeySite::Use(found));
                }
                (Followed::Value(Carrier::Binder), _) => self.sites.gaps.push(found.gap(Why::Escapes)),
                (Followed::Exports, _) if key.as_deref() == Some("default") => self.flow.enter(&found, module),
                (_, UseKind::Member { .. })
                    if key.as_deref() == Some("locals") && !has_class_named_locals(self.eval.ws, &found.site.file) =>
                {
                    self.flow.enter(&found, module)
                }
                (_, UseKind::Member { .. }) if key.as_deref() == Some("__esModule") => {}
                (_, UseKind::Member { .. }) if !is_key_access(site) => self.sites.gaps.push(found.gap(Why::Escapes)),
                (_, UseKind::Member { .. } | UseKind::Destructured { .. }) => self.sites.push(KeySite::Use(found)),
                (_, UseKind::Copied { .. }) => self.flow.enter(&found, followed),
                (_, UseKind::Handed { is_nested: false })
                    if site.arguments().count() == 1 && owners::is_bind_call(&mut self.eval, &found.site) =>
                {
                    self.flow.enter(&found, Followed::Value(Carrier::Binder))
                }
                _ => self.sites.gaps.push(found.gap(Why::Escapes)),
            }
        }
        self.sites.gaps.extend(self.flow.into_gaps());
        self.sites
    }
}

/// Otherwise `styles.locals` is where css-loader keeps the classes.
fn has_class_named_locals(ws: &Snapshot, file: &FilePath) -> bool {
    let has_it = |sheet: &LoadedSheet| {
        Unit::of_file(&sheet.file).table(ws).named(&NamePattern::exact("locals")).next().is_some()
    };
    loaded_sheets::direct(ws, file).sheets.iter().filter(|sheet| sheet.kind == ImportKind::Module).any(has_it)
}
