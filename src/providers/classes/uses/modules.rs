//! Follows each module object from where a script gets it to where its keys are taken.

use rustc_hash::FxHashSet;

use super::expression::ClassListReader;
use super::{Mentions, Modules, Name, NameForm, Namespace, mention};
use crate::project::loaded_sheets::{ImportKind, import_kind};
use crate::project::{Expr, Flavor, resolve_file};
use crate::providers::classes::binder::{self, Binder};
use crate::providers::classes::sheets::{Block, Unit};
use crate::syntax::Document;
use crate::syntax::markup::{Markup, rebindings, unparsed_use};
use crate::syntax::script::{Field, Imported, Kind, ModuleRequest, Node, NodeId, Property, RequestKind};
use crate::text::Span;
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Snapshot};

/// Returns the accesses and bound calls that were read.
pub fn find(ws: &Snapshot, file: &FilePath, document: &Document, found: &mut Mentions) -> FxHashSet<NodeId> {
    let script = document.script();
    let root = Expr::new(file, script, script.root());
    let mut tracer = Tracer {
        ws,
        root: &root,
        markup: document.markup(),
        taken: FxHashSet::default(),
        seen: FxHashSet::default(),
        escaped: FxHashSet::default(),
        bound_calls: Vec::new(),
        found,
    };
    for request in script.module_requests() {
        if import_kind(&request) == Some(ImportKind::Module) {
            tracer.request(&request);
        }
    }
    for block in document.sheets().iter().filter_map(Block::of) {
        if let Block::Module(name) = &block {
            let modules: Modules = [Some(Unit { file: file.clone(), block: block.clone() })].into();
            tracer.name(name, script.nodes().filter(|node| is_vue_module(*node, name)), &modules, 0, Tracer::object);
            let is_destructured =
                |node: &Node<'_>| node.kind() == Kind::ShorthandPropertyIdentifierPattern && node.text() == name;
            let mut tags = document.markup().elements.iter().filter(|tag| !tag.is(document.text(), "style"));
            let elsewhere = tags.find(|tag| {
                tag.attribute(document.text(), "src").is_some()
                    && ["script", "template"].contains(&tag.name.of(document.text()))
            });
            let unseen = script.nodes().find(is_destructured).map(Node::span).or(elsewhere.map(|tag| tag.name));
            unseen.into_iter().for_each(|span| tracer.escape_at(span, &modules, Name::Any));
        }
    }
    tracer.imported_binder(script.root());
    let Tracer { taken, bound_calls, .. } = tracer;
    for (call, modules) in bound_calls {
        let is_taken = |node: Node<'_>| taken.contains(&node.id());
        let mut reader =
            ClassListReader { text: document.text(), source: Namespace::Bound(modules), is_taken: &is_taken, found };
        script.node(call).arguments().for_each(|argument| reader.list(argument));
    }
    taken
}

/// `$style`, `this.$style` and `useCssModule()`, or the same for a named module.
fn is_vue_module(node: Node<'_>, name: &str) -> bool {
    match node.kind() {
        Kind::Identifier => node.text() == name && node.binding().is_none(),
        Kind::MemberExpression => {
            node.as_member().is_some_and(|(object, key)| object.kind() == Kind::This && key == name)
        }
        Kind::CallExpression if node.callee_name().as_deref() == Some("useCssModule") => node
            .arguments()
            .next()
            .map_or(name == "$style", |asked| asked.string_value().is_none_or(|asked| asked == name)),
        _ => false,
    }
}

type Trace<T> = fn(&mut T, Node<'_>, &Modules, usize);

struct Tracer<'a> {
    ws: &'a Snapshot,
    root: &'a Expr,
    markup: &'a Markup,
    taken: FxHashSet<NodeId>,
    seen: FxHashSet<NodeId>,
    escaped: FxHashSet<(Modules, bool)>,
    bound_calls: Vec<(NodeId, Modules)>,
    found: &'a mut Mentions,
}

impl Tracer<'_> {
    fn request(&mut self, request: &ModuleRequest<'_>) {
        let specifier = request.specifier.string_value().unwrap_or_default();
        let modules: Modules =
            [resolve_file(self.ws, &self.root.file, &specifier, Flavor::Script).as_ref().map(Unit::of_file)].into();
        let holder = request.holder;
        match holder.kind() {
            Kind::ImportStatement | Kind::ImportRequireClause => {
                for name in holder.descendants().filter(|node| node.kind() == Kind::Identifier) {
                    match name.as_import() {
                        Some((_, Imported::Name(key))) if key != "default" => {
                            name.parent()
                                .and_then(|entry| entry.child(Field::Name))
                                .inspect(|key| self.key(*key, &modules));
                        }
                        Some(_) => self.name(name.text(), name.references(), &modules, 0, Self::object),
                        None => {}
                    }
                }
            }
            Kind::ExportStatement => {
                let keys = holder
                    .descendants()
                    .filter(|node| node.kind() == Kind::ExportSpecifier)
                    .filter_map(|entry| entry.child(Field::Name));
                let keys: Vec<Node<'_>> = keys.collect();
                if keys.is_empty() || keys.iter().any(|key| key.text() == "default") {
                    self.escape(request.specifier, &modules);
                }
                keys.into_iter().filter(|key| key.text() != "default").for_each(|key| self.key(key, &modules));
            }
            _ if request.kind == RequestKind::Dynamic && holder.loaded_module().is_none() => {
                self.escape(holder, &modules)
            }
            _ => self.object(holder, &modules, 0),
        }
    }

    /// Traces the uses of a name, but for those that a template may mean otherwise.
    fn name<'n>(
        &mut self,
        name: &str,
        uses: impl Iterator<Item = Node<'n>>,
        modules: &Modules,
        depth: usize,
        trace: Trace<Self>,
    ) {
        let text = self.root.node().script().text();
        let rebound = rebindings(text, self.markup, name);
        unparsed_use(text, self.markup, name).into_iter().for_each(|span| self.escape_at(span, modules, Name::Any));
        for node in uses {
            if rebound.iter().any(|span| span.contains(node.span())) {
                self.escape(node, modules)
            } else {
                trace(self, node, modules, depth)
            }
        }
    }

    /// `node` has a module as its value.
    fn object(&mut self, node: Node<'_>, modules: &Modules, depth: usize) {
        let outer = node.wrapped();
        let Some(parent) = outer.parent().filter(|_| self.seen.insert(node.id())) else { return };
        if let Some((_, key)) = parent.as_access().filter(|_| outer.field() == Field::Object) {
            return self.access(parent, key, modules, depth);
        }
        match (parent.kind(), outer.field()) {
            (Kind::TypeQuery, _) => {}
            (Kind::VariableDeclarator, Field::Value) => match parent.child(Field::Name) {
                Some(pattern) if pattern.kind() == Kind::ObjectPattern => self.pattern(pattern, modules, depth),
                name => self.variable(name, node, modules, depth, Self::object),
            },
            _ => match binder::call_that_takes(outer)
                .and_then(|call| Some((call, binder::of_call(self.ws, &self.root.with(call))?)))
            {
                Some((call, Binder { modules: bound, is_plain })) => {
                    if !is_plain || !modules.iter().all(|module| bound.contains(module)) {
                        self.escape(node, modules);
                    }
                    self.bound(call, &bound, depth);
                }
                None => self.escape(node, modules),
            },
        }
    }

    fn access(&mut self, access: Node<'_>, key: Node<'_>, modules: &Modules, depth: usize) {
        self.taken.insert(access.id());
        let outer = access.wrapped();
        if access.kind() == Kind::SubscriptExpression {
            let mut reader = ClassListReader {
                text: key.script().text(),
                source: Namespace::Keys(modules.clone()),
                is_taken: &|_| false,
                found: self.found,
            };
            reader.name(key);
        } else if is_half_typed(access, key) {
            self.escape(access, modules);
        } else if outer.parent_as(Kind::CallExpression, Field::Function).is_some() {
            // A method of a loader, or of every object.
            self.escape(access, modules);
        } else if key.text() == "locals" || key.text() == "default" && is_namespace(access) {
            self.object(access, modules, depth + 1);
        } else {
            self.key(key, modules);
        }
    }

    fn pattern(&mut self, pattern: Node<'_>, modules: &Modules, depth: usize) {
        let is_loaded = pattern
            .parent()
            .and_then(|declarator| declarator.child(Field::Value))
            .is_some_and(|value| value.unwrapped().loaded_module().is_some());
        for property in pattern.properties() {
            match property {
                Property::Named { key, value } if is_loaded && key.text() == "default" => {
                    self.variable(Some(value), key, modules, depth, Self::object)
                }
                Property::Named { key, .. } => self.key(key, modules),
                Property::Computed { key } | Property::Spread(key) => self.escape(key, modules),
            }
        }
    }

    /// `node` has a function bound to modules as its value.
    fn bound(&mut self, node: Node<'_>, modules: &Modules, depth: usize) {
        let outer = node.wrapped();
        let Some(parent) = outer.parent().filter(|_| self.seen.insert(node.id())) else { return };
        match (parent.kind(), outer.field()) {
            (Kind::CallExpression, Field::Function) => {
                self.taken.insert(parent.id());
                self.bound_calls.push((parent.id(), modules.clone()));
            }
            (Kind::VariableDeclarator, Field::Value) => {
                self.variable(parent.child(Field::Name), node, modules, depth, Self::bound)
            }
            (Kind::TypeQuery, _) => {}
            _ => self.escape(node, modules),
        }
    }

    fn variable(
        &mut self,
        name: Option<Node<'_>>,
        value: Node<'_>,
        modules: &Modules,
        depth: usize,
        trace: Trace<Self>,
    ) {
        let name = name.filter(|name| name.kind() == Kind::Identifier && name.is_constant() && depth < CHAIN_DEPTH);
        if name.is_none() || is_exported(value) {
            self.escape(value, modules);
        }
        name.into_iter().for_each(|name| self.name(name.text(), name.references(), modules, depth + 1, trace));
    }

    /// A bound function that is shared goes by the name `cx`. Following every import to find one
    /// under another name would slow each keystroke.
    fn imported_binder(&mut self, root: Node<'_>) {
        let imports = root.script().statements().filter(|statement| statement.kind() == Kind::ImportStatement);
        for name in
            imports.flat_map(Node::descendants).filter(|node| node.kind() == Kind::Identifier && node.text() == "cx")
        {
            let call =
                name.as_import().and_then(|_| crate::project::follow(self.ws, &self.root.with(name))?.into_expr());
            if let Some(Binder { modules, .. }) = call.and_then(|call| binder::of_call(self.ws, &call)) {
                name.references().for_each(|reference| self.bound(reference, &modules, 0));
            }
        }
    }

    fn key(&mut self, key: Node<'_>, modules: &Modules) {
        let name = Name::Written(key.name().unwrap_or_default().into());
        self.found.push(mention(key.name_span(), Namespace::Keys(modules.clone()), name, NameForm::Key(key.id())));
    }

    fn escape(&mut self, node: Node<'_>, modules: &Modules) {
        let name = if is_exported(node) { Name::Exported } else { Name::Any };
        self.escape_at(node.span(), modules, name);
    }

    /// One is enough for a module, and each stands for all its keys.
    fn escape_at(&mut self, span: Span, modules: &Modules, name: Name) {
        if self.escaped.insert((modules.clone(), matches!(name, Name::Exported))) {
            self.found.push(mention(span, Namespace::Keys(modules.clone()), name, NameForm::Text));
        }
    }
}

/// After `styles.` at the end of a line, the first word of the next line parses as the key.
fn is_half_typed(access: Node<'_>, key: Node<'_>) -> bool {
    let before = access.span().to(Span::empty(key.span().start)).of(access.script().text());
    before.rsplit('.').next().is_some_and(|gap| gap.contains(['\n', '\r']))
}

/// With a default import, `styles.default` is the class `.default`.
fn is_namespace(access: Node<'_>) -> bool {
    let Some((object, _)) = access.as_access() else { return false };
    let is_whole = object.loaded_module().is_some()
        || object.binding().and_then(Node::imported_from).is_some_and(|(_, taken)| taken == Imported::Namespace);
    let outer = access.wrapped();
    is_whole && (object.loaded_module().is_some() || matches!(outer.field(), Field::Object | Field::Value))
}

fn is_exported(node: Node<'_>) -> bool {
    node.enclosing_function().is_none() && node.ancestors().any(|node| node.kind() == Kind::ExportStatement)
}
