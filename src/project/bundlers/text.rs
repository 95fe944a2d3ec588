//! The strings and paths that a config computes.

use super::evaluate::{Evaluator, Term};
use crate::project::alias::target_of;
use crate::project::is_relative;
use crate::syntax::script::{Imported, Kind, Node, Piece};
use crate::workspace::FilePath;

/// No system takes a longer path, and doubling a string is cheap to write.
const LONGEST_TEXT: usize = 4_096;

#[derive(Clone)]
pub struct Text {
    pub value: String,
    /// Whether it starts from a place on disk. To Vite, a written `/src` starts from the project.
    pub is_located: bool,
}

impl Text {
    fn written(value: &str) -> Self {
        Self { value: value.into(), is_located: false }
    }

    fn located(path: &FilePath) -> Self {
        Self { value: target_of(path), is_located: true }
    }

    fn then(self, next: Text) -> Option<Self> {
        let is_located = if self.value.is_empty() { next.is_located } else { self.is_located };
        Some(Self { value: self.value + &next.value, is_located }).filter(|text| text.value.len() <= LONGEST_TEXT)
    }
}

impl Evaluator<'_> {
    /// The one string that a term stands for.
    pub fn text(&self, term: &Term) -> Option<Text> {
        self.step(|| match &self.values(term)[..] {
            [value] => self.text_of_value(value).filter(|text| text.value.len() <= LONGEST_TEXT),
            _ => None,
        })
    }

    /// The strings among what the terms, or their elements, stand for.
    pub fn texts(&self, terms: &[Term]) -> Vec<Text> {
        terms.iter().flat_map(|term| self.items(term)).filter_map(|item| self.text(&item)).collect()
    }

    fn text_of_value(&self, term: &Term) -> Option<Text> {
        let (node, file) = (term.node(), &term.expr.file);
        let is_any = |paths: &[&str]| node.binding().is_none() && paths.iter().any(|path| node.is_path(path));
        if let Some(value) = node.string_value() {
            return Some(Text::written(&value));
        }
        if is_any(&["__dirname"]) || is_meta(node, "dirname") {
            return Some(Text::located(&file.folder()));
        }
        if is_any(&["__filename"]) || is_meta(node, "url") || is_meta(node, "filename") {
            return Some(Text::located(file));
        }
        match node.kind() {
            Kind::TemplateString => node.pieces().into_iter().try_fold(Text::written(""), |text, piece| match piece {
                Piece::Text(span) => text.then(Text::written(span.of(node.script().text()))),
                Piece::Hole(hole) => text.then(self.text(&term.with(hole))?),
            }),
            Kind::BinaryExpression => {
                let (left, _, right) = node.as_binary().filter(|(_, operator, _)| *operator == "+")?;
                self.text(&term.with(left))?.then(self.text(&term.with(right))?)
            }
            Kind::MemberExpression => {
                let (url, _) = node.as_member().filter(|(_, part)| matches!(&**part, "pathname" | "href"))?;
                self.text(&term.with(url))
            }
            Kind::CallExpression | Kind::NewExpression => self.text_of_call(term),
            _ => None,
        }
    }

    fn text_of_call(&self, call: &Term) -> Option<Text> {
        let callee = call.node().callee()?;
        let name = library_function(callee)?;
        let arguments: Vec<Text> =
            self.arguments(call).iter().map(|argument| self.text(argument)).collect::<Option<_>>()?;
        let here = call.expr.file.folder();
        let is_lookup = callee.is_path("require.resolve") || is_meta(callee, "resolve");
        match (name.as_str(), &arguments[..]) {
            (_, [module]) if is_lookup && is_relative(&module.value) => Some(Text::located(&here.join(&module.value))),
            (_, [module]) if is_lookup => Some(module.clone()),
            ("cwd", []) => Some(Text::located(&self.folder)),
            ("resolve", parts) => {
                Some(Text::located(&parts.iter().fold(self.folder.clone(), |path, part| path.join(&part.value))))
            }
            ("join", [first, rest @ ..]) => rest.iter().try_fold(first.clone(), |path, part| {
                let slash = if path.value.ends_with('/') || part.value.starts_with('/') { "" } else { "/" };
                path.then(Text::written(&format!("{slash}{}", part.value)))
            }),
            ("dirname", [path]) if path.is_located => Some(Text::located(&FilePath::new(&path.value).folder())),
            ("URL", [path, base]) if base.is_located => {
                let folder = FilePath::new(&base.value[..=base.value.rfind('/')?]);
                let is_folder = path.value.ends_with('/') || matches!(&*path.value, "." | "..");
                Text::located(&folder.join(&path.value)).then(Text::written(if is_folder { "/" } else { "" }))
            }
            ("fileURLToPath" | "realpathSync" | "normalize" | "normalizePath" | "slash", [path]) => Some(path.clone()),
            _ => None,
        }
    }
}

fn is_meta(node: Node<'_>, name: &str) -> bool {
    node.as_member().is_some_and(|(object, member)| member == name && object.text() == "import.meta")
}

/// The name that a library gives to what is called; `None` for a method of a value, such as an array's `join`.
fn library_function(callee: Node<'_>) -> Option<String> {
    let Some((object, name)) = callee.as_member() else {
        return Some(match callee.binding().and_then(Node::imported_from) {
            Some((_, Imported::Name(name))) if name != "default" => name.into(),
            _ => callee.text().into(),
        });
    };
    let owner = object.as_member().map_or(object, |(owner, _)| owner);
    let is_library = match owner.binding() {
        Some(declaration) => declaration.imported_from().is_some() || owner.text() == "require",
        None => matches!(owner.kind(), Kind::Identifier | Kind::MetaProperty) || owner.loaded_module().is_some(),
    };
    is_library.then(|| name.into())
}
