//! Astro. A parent passes its scope to each child as a prop, so it styles the element that gets the rest of the props.

use super::model::imports::tag_of_variable;
use super::{Component, Framework, Scoping, Tag};
use crate::semantics::{Eval, Expr, Key, Runtime, Value};
use crate::syntax::markup::{Attribute, Binding, Dialect, Element};
use crate::syntax::script::{Field, Kind};
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::workspace::{FilePath, Known, Snapshot};

pub struct Astro;

const LANGUAGE: Language = Language::Markup(Dialect::Astro);

impl Framework for Astro {
    fn packages(&self) -> &'static [&'static str] {
        &["astro"]
    }

    fn scoping(&self) -> Scoping {
        Scoping { styles_child_root: true, takes_given_classes: true, scopes_keyframes: false, ..Scoping::ISOLATED }
    }

    fn components(&self, _: &Snapshot, file: &FilePath) -> Vec<Component> {
        Vec::from_iter((file.language() == LANGUAGE).then(|| Component::single_file(&Astro, file)))
    }

    fn resolve_tag(&self, ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> Vec<(Span, Tag)> {
        let tag = match element.name.of(document.text()) {
            "Fragment" => None,
            "Astro.self" => Some(Tag::Own(vec![file.clone()])),
            name => tag_of_variable(ws, file, document, name),
        };
        Vec::from_iter(tag.map(|tag| (element.name, tag)))
    }

    fn roots(&self, document: &Document) -> Vec<Span> {
        let is_spread = |attribute: &Attribute| attribute.binding == Binding::Spread;
        let elements = document.markup().elements.iter().filter(|element| element.attributes.iter().any(is_spread));
        elements.map(|element| element.open_tag).collect()
    }
}

impl Runtime for Astro {
    /// `Astro.props` has the type that the file declares as `Props`.
    fn given_name(&self, eval: &mut Eval<'_>, read: &Expr, name: &str, keys: &[Key]) -> Option<Known<Value>> {
        let (member, rest) = keys.split_first()?;
        if name != "Astro" || !member.is("props") || read.file.language() != LANGUAGE {
            return None;
        }
        let declarations = read.node().script().statements().map(|it| it.child(Field::Declaration).unwrap_or(it));
        let mut types =
            declarations.filter(|it| matches!(it.kind(), Kind::InterfaceDeclaration | Kind::TypeAliasDeclaration));
        let props = types.find(|it| it.child(Field::Name).is_some_and(|name| name.text() == "Props"))?;
        Some(eval.of_type(&read.with(props), rest)).filter(Known::is_sure)
    }
}
