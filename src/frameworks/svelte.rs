//! Svelte. Every compound of a selector gets the scope, and no element belongs to two components.

use super::model::imports::tag_of_variable;
use super::{Component, Framework, Scoping, Tag};
use crate::semantics::{Library, Runtime};
use crate::syntax::markup::{Dialect, Element};
use crate::syntax::script::Node;
use crate::syntax::{Document, Language};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

pub struct Svelte;

impl Framework for Svelte {
    fn packages(&self) -> &'static [&'static str] {
        &["svelte", "@sveltejs/kit"]
    }

    fn scoping(&self) -> Scoping {
        // `<Card class="wide">` is a prop, which the child may put on any of its own elements.
        Scoping { takes_given_classes: true, global_keyframes_prefix: Some("-global-"), ..Scoping::ISOLATED }
    }

    fn components(&self, _: &Snapshot, file: &FilePath) -> Vec<Component> {
        Vec::from_iter(
            (file.language() == Language::Markup(Dialect::Svelte)).then(|| Component::single_file(&Svelte, file)),
        )
    }

    fn resolve_tag(&self, ws: &Snapshot, file: &FilePath, document: &Document, element: &Element) -> Vec<(Span, Tag)> {
        let tag = match element.name.of(document.text()) {
            "svelte:self" => Some(Tag::Own(vec![file.clone()])),
            "svelte:component" => Some(Tag::Outlet),
            name => tag_of_variable(ws, file, document, name),
        };
        Vec::from_iter(tag.map(|tag| (element.name, tag)))
    }

    fn gives_props(&self, call: Node<'_>) -> bool {
        call.callee_name().is_some_and(|name| name == "$props")
    }

    fn tag_defined_in_markup(&self, document: &Document) -> Option<Span> {
        let text = document.text();
        let options = document.markup().elements.iter().find(|element| element.is(text, "svelte:options"))?;
        options.literal(text, "customElement").or_else(|| options.literal(text, "tag"))
    }
}

impl Runtime for Svelte {
    fn function(&self, owner: &str, name: &str) -> Option<Library> {
        match (owner, name) {
            ("", "$state" | "$derived") | ("$state", "raw") => Some(Library::Same),
            ("$derived", "by") => Some(Library::Lazy),
            _ => None,
        }
    }
}
