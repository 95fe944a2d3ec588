//! The places where a script names another module.

use smol_str::SmolStr;

use super::{Field, Kind, Node, Script};

/// What an import takes from a module.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Imported {
    /// One export; `default` too.
    Name(SmolStr),
    Namespace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequestKind {
    /// `import … from` and `export … from`.
    Static,
    Require,
    Dynamic,
    /// `jest.mock`, `vi.importActual` and their kin.
    Test,
}

#[derive(Clone, Copy, Debug)]
pub struct ModuleRequest<'a> {
    pub kind: RequestKind,
    /// The string literal.
    pub specifier: Node<'a>,
    /// The statement, clause or call that holds it.
    pub holder: Node<'a>,
}

const TEST_FUNCTIONS: [&str; 16] = [
    "mock",
    "unmock",
    "doMock",
    "dontMock",
    "doUnmock",
    "setMock",
    "deepUnmock",
    "requireActual",
    "requireMock",
    "importActual",
    "importMock",
    "createMockFromModule",
    "genMockFromModule",
    "unstable_mockModule",
    "unstable_unmockModule",
    "mockModule",
];

impl Script {
    pub fn module_requests(&self) -> impl Iterator<Item = ModuleRequest<'_>> {
        self.nodes().filter_map(Node::as_module_request)
    }
}

impl<'a> Node<'a> {
    /// This statement or call as a request for a module with a fixed name.
    pub fn as_module_request(self) -> Option<ModuleRequest<'a>> {
        let (kind, specifier) = match self.kind() {
            Kind::ImportStatement | Kind::ExportStatement => (RequestKind::Static, self.child(Field::Source)?),
            Kind::ImportRequireClause => (RequestKind::Require, self.child(Field::Source)?),
            Kind::CallExpression => {
                let callee = self.callee()?;
                let kind = match callee.as_member() {
                    Some((runner, function)) if matches!(runner.text(), "jest" | "vi") => {
                        TEST_FUNCTIONS.contains(&&*function).then_some(RequestKind::Test)?
                    }
                    _ if callee.kind() == Kind::Import => RequestKind::Dynamic,
                    _ if callee.text() == "require" || callee.is_path("require.resolve") => RequestKind::Require,
                    _ => return None,
                };
                (kind, self.arguments().next()?)
            }
            _ => return None,
        };
        specifier.string_value().map(|_| ModuleRequest { kind, specifier, holder: self })
    }

    /// The specifier of a call whose value is the module: `require('x')` or `await import('x')`.
    pub fn loaded_module(self) -> Option<Node<'a>> {
        let request = self.of_kind(Kind::CallExpression)?.as_module_request()?;
        let gives_module = match request.kind {
            RequestKind::Require => self.callee()?.kind() == Kind::Identifier,
            RequestKind::Dynamic => self.parent()?.kind() == Kind::AwaitExpression,
            _ => matches!(&*self.callee_name()?, "requireActual" | "importActual"),
        };
        gives_module.then_some(request.specifier)
    }

    /// If this function is the callback of `import('x').then(…)`: the specifier.
    pub fn received_module(self) -> Option<Node<'a>> {
        let call = self.passed_to().filter(|call| call.arguments().next() == Some(self))?;
        let (promise, _) = call.callee()?.as_member().filter(|(_, method)| method == "then")?;
        let request = promise.as_module_request()?;
        (request.kind == RequestKind::Dynamic || promise.callee_name()? == "importActual").then_some(request.specifier)
    }

    /// If this call is the `import('x')` of `import('x').then(…)`: the name or pattern that takes the module.
    pub fn module_parameter(self) -> Option<Node<'a>> {
        let callback = self.wrapped().parent()?.parent()?.arguments().next()?;
        callback.received_module().filter(|specifier| self.encloses(*specifier))?;
        let first = callback.child(Field::Parameter).or_else(|| callback.child(Field::Parameters)?.first_child())?;
        Some(first.child(Field::Pattern).unwrap_or(first))
    }

    /// If this name is declared by an import: the specifier, and what is taken.
    pub fn as_import(self) -> Option<(Node<'a>, Imported)> {
        let parent = self.parent()?;
        let imported = match parent.kind() {
            Kind::ImportClause => Imported::Name("default".into()),
            Kind::NamespaceImport => Imported::Namespace,
            Kind::ImportRequireClause => return Some((parent.child(Field::Source)?, Imported::Namespace)),
            Kind::ImportSpecifier if parent.child(Field::Alias).is_none_or(|alias| alias == self) => {
                Imported::Name(parent.child(Field::Name)?.name()?.into())
            }
            _ => return None,
        };
        let statement = self.ancestors().find(|node| node.kind() == Kind::ImportStatement)?;
        Some((statement.child(Field::Source)?, imported))
    }
}
