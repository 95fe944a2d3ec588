//! Scopes: which declaration a name refers to, and where that declaration's value comes from.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Field, Imported, Kind, Node, NodeId, Script};

/// The declarations of each name, ordered by where their scopes start.
pub(super) struct Bindings(FxHashMap<SmolStr, Vec<ScopedName>>);

struct ScopedName {
    scope: NodeId,
    name: NodeId,
}

/// What gives a declared name its value.
#[derive(Debug)]
pub enum Origin<'a> {
    Import {
        specifier: Node<'a>,
        imported: Imported,
    },
    /// `path` leads from the declarator's value to the name, through any destructuring.
    Variable {
        declarator: Node<'a>,
        path: Vec<Step>,
    },
    Parameter {
        function: Node<'a>,
        index: usize,
        path: Vec<Step>,
    },
    /// A function, class, enum, interface, type alias, type parameter or namespace.
    Declaration(Node<'a>),
    /// A loop variable or a caught error.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Key(SmolStr),
    /// `...rest`
    Rest,
    /// An array element or a computed key.
    Unknown,
}

impl<'a> Node<'a> {
    /// The name's declaration, which is itself if it is one. `None` for globals and for non-names.
    pub fn binding(self) -> Option<Node<'a>> {
        if !self.kind().is_name() {
            return None;
        }
        let script = self.script();
        let namesakes = script.bindings().0.get(self.text())?;
        if self.is_label() {
            return None;
        }
        let outer = &namesakes[..namesakes.partition_point(|binding| binding.scope <= self.id())];
        let wants_type = self.kind() == Kind::TypeIdentifier;
        let mut visible = outer.iter().rev().filter(|binding| {
            let is_same_side = script.node(binding.name).is_in_separate_template() == self.is_in_separate_template();
            is_same_side && script.node(binding.scope).encloses(self)
        });
        // A type and a value may share a name; an export names either.
        let fitting = visible.clone().find(|binding| {
            let declaration = script.node(binding.name);
            declaration == self || declaration.declares(wants_type)
        });
        let is_export =
            self.parent().is_some_and(|parent| matches!(parent.kind(), Kind::ExportSpecifier | Kind::ExportStatement));
        fitting.or_else(|| visible.next().filter(|_| is_export)).map(|binding| script.node(binding.name))
    }

    /// The other names that refer to this declaration.
    pub fn references(self) -> impl Iterator<Item = Node<'a>> {
        let name = self.text();
        self.declaring_scope().into_iter().flat_map(Node::descendants).filter(move |node| {
            node.kind().is_name() && node.text() == name && *node != self && node.binding() == Some(self)
        })
    }

    /// The block or function in which the name declared here is known.
    pub fn scope(self) -> Node<'a> {
        self.declaring_scope().unwrap_or(self)
    }

    pub fn is_declared_const(self) -> bool {
        let list = self.outermost_pattern().0.parent_as(Kind::VariableDeclarator, Field::Name).and_then(Node::parent);
        list.is_some_and(|list| list.text().starts_with("const"))
    }

    /// Whether the variable declared here keeps its first value.
    pub fn is_constant(self) -> bool {
        self.is_declared_const() || !self.script().reassigned().contains(&self.id())
    }

    /// Where the value of the name declared here comes from.
    pub fn origin(self) -> Origin<'a> {
        let (pattern, path) = self.outermost_pattern();
        let Some(parent) = pattern.parent() else { return Origin::Unknown };
        let parameter_of = |function: Option<Node<'a>>, index| match function {
            Some(function) => Origin::Parameter { function, index, path: path.clone() },
            None => Origin::Unknown,
        };
        let listed = |parameter: Node<'a>| {
            let list = parameter.parent();
            let index = list.and_then(|list| list.children().position(|other| other == parameter));
            parameter_of(list.and_then(Node::parent), index.unwrap_or(0))
        };
        match parent.kind() {
            Kind::VariableDeclarator => Origin::Variable { declarator: parent, path },
            Kind::FormalParameters => listed(pattern),
            Kind::RequiredParameter | Kind::OptionalParameter => listed(parent),
            Kind::ArrowFunction => parameter_of(Some(parent), 0),
            Kind::ForInStatement | Kind::CatchClause => Origin::Unknown,
            _ => match self.as_import() {
                Some((specifier, imported)) => Origin::Import { specifier, imported },
                None => Origin::Declaration(parent),
            },
        }
    }

    /// The whole pattern that this name is bound by, and the way from it to the name.
    pub fn outermost_pattern(self) -> (Node<'a>, Vec<Step>) {
        let mut path = Vec::new();
        let mut node = self;
        if node.kind() == Kind::ShorthandPropertyIdentifierPattern {
            path.push(Step::Key(node.text().into()));
        }
        while let Some(parent) = node.parent() {
            match (parent.kind(), node.field()) {
                (Kind::PairPattern, Field::Value) => {
                    let key = parent.child(Field::Key).and_then(Node::name);
                    path.push(key.map_or(Step::Unknown, |key| Step::Key(key.into())));
                }
                (Kind::RestPattern, _) => path.push(Step::Rest),
                (Kind::ArrayPattern, _) => path.push(Step::Unknown),
                (Kind::ObjectPattern, _) | (Kind::AssignmentPattern | Kind::ObjectAssignmentPattern, Field::Left) => {}
                _ => break,
            }
            node = parent;
        }
        path.reverse();
        (node, path)
    }

    /// The scope in which this name is declared, if it is a declaration.
    fn declaring_scope(self) -> Option<Node<'a>> {
        let (pattern, _) = self.outermost_pattern();
        let parent = pattern.parent()?;
        let root = self.script().root();
        let block = |from: Node<'a>| {
            let is_block =
                |node: &Node<'_>| matches!(node.kind(), Kind::StatementBlock | Kind::ForStatement | Kind::SwitchBody);
            from.ancestors().find(is_block).unwrap_or(root)
        };
        match (parent.kind(), pattern.field()) {
            (Kind::VariableDeclarator, Field::Name) if parent.parent()?.kind() == Kind::VariableDeclaration => {
                Some(parent.enclosing_function().unwrap_or(root))
            }
            (Kind::FormalParameters, _) => parent.parent(),
            (Kind::RequiredParameter | Kind::OptionalParameter, Field::Pattern) => parent.parent()?.parent(),
            (Kind::TypeParameter, Field::Name) => parent.parent()?.parent(),
            (Kind::ArrowFunction | Kind::CatchClause, Field::Parameter)
            | (Kind::FunctionExpression | Kind::GeneratorFunction | Kind::Class, Field::Name) => Some(parent),
            (Kind::ForInStatement, Field::Left) => parent.child(Field::Kind).map(|_| parent),
            (
                Kind::VariableDeclarator
                | Kind::FunctionDeclaration
                | Kind::GeneratorFunctionDeclaration
                | Kind::FunctionSignature
                | Kind::ClassDeclaration
                | Kind::AbstractClassDeclaration
                | Kind::EnumDeclaration
                | Kind::InterfaceDeclaration
                | Kind::TypeAliasDeclaration
                | Kind::InternalModule,
                Field::Name,
            ) => Some(block(parent)),
            _ => self.as_import().map(|_| block(parent)),
        }
    }

    fn declares(self, a_type: bool) -> bool {
        match self.parent().map(Node::kind) {
            Some(Kind::InterfaceDeclaration | Kind::TypeAliasDeclaration | Kind::TypeParameter) => a_type,
            Some(
                Kind::ClassDeclaration | Kind::AbstractClassDeclaration | Kind::EnumDeclaration | Kind::InternalModule,
            ) => true,
            _ => !a_type || self.as_import().is_some(),
        }
    }

    /// Whether this name is spelled like a variable but refers to none in this file.
    fn is_label(self) -> bool {
        let Some(parent) = self.parent() else { return false };
        match (parent.kind(), self.field()) {
            (Kind::ImportSpecifier, Field::Name) => parent.child(Field::Alias).is_some(),
            (Kind::ExportSpecifier, Field::Name) => {
                parent.ancestors().nth(1).is_some_and(|s| s.child(Field::Source).is_some())
            }
            (Kind::ExportSpecifier, Field::Alias) | (Kind::NamespaceExport | Kind::JsxNamespaceName, _) => true,
            (Kind::NestedTypeIdentifier, Field::Name) => true,
            (Kind::JsxOpeningElement | Kind::JsxClosingElement | Kind::JsxSelfClosingElement, Field::Name) => {
                self.text().starts_with(|c: char| c.is_ascii_lowercase())
            }
            _ => false,
        }
    }

    /// Whether this name or member is written to, and not read.
    pub fn is_assigned(self) -> bool {
        let (target, _) = self.outermost_pattern();
        target.parent().is_some_and(|parent| match parent.kind() {
            Kind::AssignmentExpression | Kind::AugmentedAssignmentExpression | Kind::ForInStatement => {
                target.field() == Field::Left
            }
            kind => kind == Kind::UpdateExpression,
        })
    }
}

impl Script {
    /// The declarations of the variables that are assigned again.
    fn reassigned(&self) -> &FxHashSet<NodeId> {
        self.reassigned.get_or_init(|| {
            let targets = self.nodes().filter(|node| node.kind().is_name() && node.is_assigned());
            targets.filter_map(|target| target.binding().filter(|name| *name != target)).map(Node::id).collect()
        })
    }

    fn bindings(&self) -> &Bindings {
        self.bindings.get_or_init(|| {
            let mut by_name = FxHashMap::<SmolStr, Vec<ScopedName>>::default();
            for name in self.nodes().filter(|node| node.kind().is_name()) {
                if let Some(scope) = name.declaring_scope() {
                    by_name
                        .entry(name.text().into())
                        .or_default()
                        .push(ScopedName { scope: scope.id(), name: name.id() });
                }
            }
            for namesakes in by_name.values_mut() {
                // Lookups run backwards, and the first declaration of a scope should win.
                namesakes.sort_by_key(|binding| (binding.scope, std::cmp::Reverse(binding.name)));
            }
            Bindings(by_name)
        })
    }
}
