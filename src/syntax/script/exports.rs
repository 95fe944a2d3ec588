//! What a script exports, as facts small enough to keep when its tree is gone.

use smol_str::SmolStr;

use super::{Field, Imported, Kind, Node, NodeId, Origin, Property, Script, Step};
use crate::text::Span;

#[derive(Debug, Default)]
pub struct Exports {
    pub named: Vec<Export>,
    /// The specifiers of `export * from`.
    pub stars: Vec<SmolStr>,
    /// Whether one value takes the place of the whole module, as with `module.exports = api`.
    pub is_assigned: bool,
}

#[derive(Debug)]
pub struct Export {
    pub name: SmolStr,
    pub source: ExportSource,
}

#[derive(Clone, Debug)]
pub enum ExportSource {
    /// `span` is the declared name, or the `default` keyword or key of a value that has none.
    /// `node` is that name, or the value.
    Local {
        span: Span,
        node: NodeId,
    },
    Import {
        specifier: SmolStr,
        imported: Imported,
    },
}

impl Exports {
    pub fn of(script: &Script) -> Self {
        let mut exports = Self::default();
        for statement in script.statements() {
            match statement.kind() {
                Kind::ExportStatement => exports.read_statement(statement),
                Kind::ExpressionStatement => statement.first_child().and_then(|e| exports.read_common_js(e)),
                _ => None,
            };
        }
        exports
    }

    pub fn get(&self, name: &str) -> Option<&Export> {
        self.named.iter().find(|export| export.name == name)
    }

    /// Whether it exports anything that it imports.
    pub fn passes_on(&self) -> bool {
        !self.stars.is_empty() || self.named.iter().any(|export| matches!(export.source, ExportSource::Import { .. }))
    }

    fn read_statement(&mut self, statement: Node<'_>) -> Option<()> {
        let from = statement.child(Field::Source).and_then(Node::string_value).map(SmolStr::from);
        let content = statement.child(Field::Declaration).or(statement.child(Field::Value));
        if let Some(keyword) = statement.child_of_kind(Kind::Default) {
            let value = content?.unwrapped();
            let own_name =
                value.child(Field::Name).filter(|name| name.kind().is_name() && name.binding() == Some(*name));
            self.add("default", source_of(own_name.unwrap_or(value), keyword.span()));
        } else if let Some(declaration) = content {
            for name in declared_names(declaration) {
                self.add(name.text(), source_of(name, name.span()));
            }
        } else if let Some(clause) = statement.child_of_kind(Kind::ExportClause) {
            for specifier in clause.children() {
                let Some(inner) = specifier.child(Field::Name) else { continue };
                let source = match from.clone() {
                    Some(specifier) => {
                        ExportSource::Import { specifier, imported: Imported::Name(inner.name()?.into()) }
                    }
                    None => source_of(inner, inner.span()),
                };
                self.add(&specifier.child(Field::Alias).unwrap_or(inner).name()?, source);
            }
        } else if let Some(namespace) = statement.child_of_kind(Kind::NamespaceExport) {
            self.add(
                &namespace.first_child()?.name()?,
                ExportSource::Import { specifier: from?, imported: Imported::Namespace },
            );
        } else if let Some(from) = from {
            self.stars.push(from);
        } else {
            // TypeScript's `export = value`.
            let value = statement.first_child()?.unwrapped();
            self.is_assigned = true;
            self.add("default", source_of(value, Span::empty(statement.span().start)));
        }
        Some(())
    }

    fn read_common_js(&mut self, assignment: Node<'_>) -> Option<()> {
        let target = assignment.of_kind(Kind::AssignmentExpression)?.child(Field::Left)?;
        let value = assignment.child(Field::Right)?.unwrapped();
        let (object, key) = target.as_access()?;
        if target.is_path("module.exports") {
            self.is_assigned = true;
            self.stars.extend(value.loaded_module().and_then(Node::string_value).map(SmolStr::from));
            for property in value.properties() {
                if let Property::Named { key, value } = property {
                    self.add(&key.name()?, source_of(value, key.name_span()));
                }
            }
            self.add("default", source_of(value, key.span()));
        } else if object.text() == "exports" || object.is_path("module.exports") {
            // Compilers first set every export to `void 0`, in one chain.
            if value.text().ends_with("void 0") {
                return None;
            }
            self.add(&target.as_member()?.1, source_of(value, key.name_span()));
        }
        Some(())
    }

    fn add(&mut self, name: &str, source: ExportSource) {
        self.named.push(Export { name: name.into(), source });
    }
}

fn source_of(value: Node<'_>, place: Span) -> ExportSource {
    let Some(declaration) = value.binding() else { return ExportSource::Local { span: place, node: value.id() } };
    match declaration.imported_from() {
        Some((specifier, imported)) => {
            ExportSource::Import { specifier: specifier.string_value().unwrap_or_default().into(), imported }
        }
        None => ExportSource::Local { span: declaration.span(), node: declaration.id() },
    }
}

impl<'a> Node<'a> {
    /// Like [`Node::as_import`], and also for names declared from `require`, `await import` or `import().then`.
    pub fn imported_from(self) -> Option<(Node<'a>, Imported)> {
        match self.origin() {
            Origin::Import { specifier, imported } => Some((specifier, imported)),
            Origin::Variable { declarator, path } => {
                let value = declarator.child(Field::Value)?.unwrapped();
                match (&path[..], value.as_member()) {
                    ([], Some((module, name))) => Some((module.loaded_module()?, Imported::Name(name.into()))),
                    ([], None) => Some((value.loaded_module()?, Imported::Namespace)),
                    ([Step::Key(name)], _) => Some((value.loaded_module()?, Imported::Name(name.clone()))),
                    _ => None,
                }
            }
            Origin::Parameter { function, index: 0, path, .. } => match &path[..] {
                [] => Some((function.received_module()?, Imported::Namespace)),
                [Step::Key(name)] => Some((function.received_module()?, Imported::Name(name.clone()))),
                _ => None,
            },
            _ => None,
        }
    }
}

fn declared_names(declaration: Node<'_>) -> Vec<Node<'_>> {
    match declaration.kind() {
        Kind::AmbientDeclaration => declaration.children().flat_map(declared_names).collect(),
        Kind::LexicalDeclaration | Kind::VariableDeclaration => {
            let patterns = declaration.children().filter_map(|declarator| declarator.child(Field::Name));
            patterns
                .flat_map(|pattern| {
                    pattern.descendants().filter(move |n| n.kind().is_name() && n.outermost_pattern().0 == pattern)
                })
                .collect()
        }
        _ => declaration.child(Field::Name).into_iter().collect(),
    }
}
