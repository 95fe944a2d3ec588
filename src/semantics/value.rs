//! What an expression may come to.

use smol_str::SmolStr;

use super::Expr;
use crate::syntax::script::Kind;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Known, Location, Why};

#[derive(Clone)]
pub enum Value {
    /// `undefined`, `null`, or a key that is not there.
    Nothing,
    Boolean(bool),
    /// A string or a number.
    Text(Text),
    /// An object, an array, a function, a class, an enum, a regular expression, or a string that is put together.
    Literal(Expr),
    /// A list that no array spells out, such as the `rest` of `(...rest) =>`.
    List(Vec<Expr>),
    /// All that a script of the project exports.
    Module(FilePath),
    External(External),
}

#[derive(Clone)]
pub struct Text {
    pub value: SmolStr,
    /// Where it is written whole; `None` if it is put together.
    pub literal: Option<Location>,
    /// The literal, or the name of the constant that it was read from: the `Book` of `Tag.Book`.
    pub source_expr: Expr,
    /// Whether it is a path that starts from a place on disk, as `__dirname` does.
    pub is_located: bool,
    /// Whether its type, as TypeScript infers it, is any string.
    pub(super) widens: bool,
}

/// A value that code outside the project makes. All that is known is the way to it.
#[derive(Clone)]
pub struct External {
    pub source: Source,
    /// The members that are read from the source, outermost first.
    pub path: Vec<SmolStr>,
    pub distance: Distance,
    /// The import, the global or the call.
    pub at: Location,
}

#[derive(Clone)]
pub enum Source {
    /// A module that is not entered: a package, a stylesheet, or one that cannot be found.
    Import(SmolStr),
    /// Also `this` outside a class, and `import.meta`.
    Global(SmolStr),
    /// The result of calling something external.
    Call(Expr),
}

/// How far a name is from the member that it stands for. It decides what a rename changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Distance {
    /// It is the member's own key: `api.useBookQuery`.
    Direct,
    /// A variable or an export holds the member: `const { useBookQuery } = api`.
    Stored,
    /// An object holds it, under a key that anything may read: `{ useBookQuery }`.
    Rekeyed,
}

/// A member that is asked for.
#[derive(Clone)]
pub struct Key {
    pub name: NamePattern,
    /// Where the code reads it, which says whether an assignment comes first.
    pub read_at: Option<Location>,
}

impl Key {
    pub fn named(name: &str) -> Self {
        Self { name: NamePattern::exact(name), read_at: None }
    }

    pub fn any() -> Self {
        Self { name: NamePattern::any(), read_at: None }
    }

    pub fn path(names: &[impl AsRef<str>]) -> Vec<Self> {
        names.iter().map(|name| Self::named(name.as_ref())).collect()
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.as_exact().is_some_and(|own| own == name)
    }

    /// This key, and then the others.
    pub fn before(self, others: &[Key]) -> Vec<Key> {
        std::iter::once(self).chain(others.iter().cloned()).collect()
    }
}

impl Value {
    pub fn as_literal(&self, kind: Kind) -> Option<&Expr> {
        match self {
            Value::Literal(expr) if expr.node().kind() == kind => Some(expr),
            _ => None,
        }
    }

    pub fn as_function(&self) -> Option<&Expr> {
        match self {
            Value::Literal(expr) if expr.node().kind().is_function() => Some(expr),
            _ => None,
        }
    }

    pub fn as_external(&self) -> Option<&External> {
        if let Value::External(external) = self { Some(external) } else { None }
    }

    /// The call of something external whose very result this is.
    pub fn as_call(&self) -> Option<&Expr> {
        self.as_external().filter(|external| external.path.is_empty())?.call()
    }

    /// The gap that this value is, where something else was wanted.
    pub fn as_gap<T>(&self) -> Known<T> {
        match self {
            Value::Text(text) => text.source_expr.gap(Why::RunTime),
            Value::Literal(literal) => literal.gap(Why::RunTime),
            Value::List(items) => items.first().map(|item| item.gap(Why::RunTime)).unwrap_or_default(),
            Value::Module(file) => Known::gap(file.at(Default::default()), Why::RunTime),
            Value::External(external) => Known::gap(external.at.clone(), Why::RunTime),
            Value::Nothing | Value::Boolean(_) => Known::default(),
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Value::List(_)) || self.as_literal(Kind::Array).is_some()
    }
}

impl External {
    pub fn call(&self) -> Option<&Expr> {
        if let Source::Call(call) = &self.source { Some(call) } else { None }
    }

    pub fn specifier(&self) -> Option<&str> {
        if let Source::Import(specifier) = &self.source { Some(specifier) } else { None }
    }

    /// The name that its library gives it: `join` for `path.posix.join`.
    pub fn name(&self) -> Option<&str> {
        match (&self.source, self.path.iter().rfind(|name| *name != "default")) {
            (Source::Call(_), _) => None,
            (_, Some(name)) | (Source::Import(name) | Source::Global(name), None) => Some(name),
        }
    }
}

impl Text {
    pub fn written(value: &str, literal: &Expr) -> Self {
        Self {
            value: value.into(),
            literal: Some(literal.location()),
            source_expr: literal.clone(),
            is_located: false,
            widens: false,
        }
    }

    pub(super) fn built(value: &str, by: &Expr, is_located: bool) -> Self {
        Self { value: value.into(), literal: None, source_expr: by.clone(), is_located, widens: true }
    }
}
