//! The questions that a framework may answer. Each has a default, so a framework says only what it does.

use super::{Component, Scoping};
use crate::semantics::{Expr, Runtime};
use crate::syntax::Document;
use crate::syntax::markup::Element;
use crate::syntax::script::{Node, Script};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Location, Snapshot};

/// What a tag, or a directive on it, turns out to be.
#[derive(Clone)]
pub enum Tag {
    /// Components of the project, by the files that declare them.
    Own(Vec<FilePath>),
    /// It renders a component that is computed, which may be any of the project.
    Outlet,
    /// The outlet of a router, which does render other components of the project.
    Router,
    /// It comes from some package, and may give classes to its element.
    Library,
}

/// A place in a script where the framework takes class names.
pub enum ClassSource<'a> {
    /// An expression whose value is one or more classes.
    List(Node<'a>),
    /// A part of a string that is one class.
    Name(Span),
    /// A string that holds a CSS selector.
    Selector(Node<'a>),
}

/// What a decorator makes of a member of a custom element's class.
#[derive(Clone, Copy)]
pub enum MemberRole {
    /// A property that an attribute sets. The function gives the attribute's usual name.
    Property(fn(&str) -> String),
    Event,
    /// The element's own business, such as its state.
    Internal,
}

pub trait Framework: Runtime {
    /// The whole names of the packages that are the framework itself.
    fn packages(&self) -> &'static [&'static str];

    fn scoping(&self) -> Scoping {
        Scoping::ISOLATED
    }

    /// The components that a file declares.
    fn components(&self, _ws: &Snapshot, _file: &FilePath) -> Vec<Component> {
        Vec::new()
    }

    /// Whether a script may name a stylesheet as that of its component.
    fn names_sheets_in_scripts(&self) -> bool {
        false
    }

    /// The options of a component whose strings are paths from the component's file.
    fn path_options(&self) -> &'static [&'static str] {
        &[]
    }

    /// One of these stands in each script whose styles reach beyond its components.
    fn signs_of_global_styles(&self) -> &'static [&'static str] {
        &[]
    }

    /// What an element's tag and its directives are, each with the span of its name. The project is asked first.
    /// Standard elements and the framework's own tags are left out.
    fn resolve_tag(
        &self,
        _ws: &Snapshot,
        _file: &FilePath,
        _document: &Document,
        _element: &Element,
    ) -> Vec<(Span, Tag)> {
        Vec::new()
    }

    /// The file of the component that a tag renders although nothing imports it there.
    fn global_component(&self, _ws: &Snapshot, _file: &FilePath, _tag: &str) -> Option<FilePath> {
        None
    }

    /// The names under which a file may be a component of the whole app, in PascalCase.
    fn global_names(&self, _file: &FilePath) -> Vec<String> {
        Vec::new()
    }

    /// The generated files that declare such components, from the folder of a package. Git often ignores them.
    fn declaration_files(&self) -> &'static [&'static str] {
        &[]
    }

    /// The opening tags of the elements that a parent's rules may match, in source order.
    fn roots(&self, _document: &Document) -> Vec<Span> {
        Vec::new()
    }

    /// Whether an element gets the attributes that a parent gives to its component.
    fn inherits_attributes(&self, _document: &Document, _element: &Element) -> bool {
        false
    }

    /// Whether an expression is the object of those attributes.
    fn is_parents_attributes(&self, _expression: Node<'_>) -> bool {
        false
    }

    /// Whether the rules of a component also match what a parent puts into its slots.
    fn styles_slot_content(&self, _ws: &Snapshot, _file: &FilePath) -> bool {
        false
    }

    /// Where the framework itself may set a class on an element of the templates. `rule` is a rule for that class.
    fn sets_class(&self, _ws: &Snapshot, _templates: &[FilePath], _name: &str, _rule: &Location) -> Option<Gap> {
        None
    }

    /// What a transition puts after its name to make its classes.
    fn transition_stages(&self) -> &'static [&'static str] {
        &[]
    }

    /// The members through which a script gets an element of its component.
    fn element_members(&self) -> &'static [&'static str] {
        &[]
    }

    /// The names of its functions that insert markup from a string.
    fn html_inserters(&self) -> &'static [&'static str] {
        &[]
    }

    /// The names of its functions that join classes, as `clsx` does.
    fn class_joiners(&self) -> &'static [&'static str] {
        &[]
    }

    /// The classes that a call or a decorator is given.
    fn class_source<'a>(&self, _call: Node<'a>) -> Option<ClassSource<'a>> {
        None
    }

    /// Whether a call gives the props of the component that it stands in.
    fn gives_props(&self, _call: Node<'_>) -> bool {
        false
    }

    /// Whether a script declares a prop that its template may read by the bare name.
    fn has_prop(&self, _script: &Script, _name: &str) -> bool {
        false
    }

    /// For a call that gives a `<style module>`: the name that it asks for, if that is written out.
    fn module_asked_by(&self, _call: Node<'_>) -> Option<Option<String>> {
        None
    }

    /// The attribute whose words the build looks up in the modules that a file imports, if it does that.
    fn attribute_of_keys(&self, _ws: &Snapshot, _root: &Expr) -> Option<&'static str> {
        None
    }

    /// The name and the class of the custom element that a call or a decorator defines.
    fn defined_tag<'a>(&self, _call: Node<'a>) -> Option<(Node<'a>, Node<'a>)> {
        None
    }

    /// The same for a name that a tag of the file's own markup gives.
    fn tag_defined_in_markup(&self, _document: &Document) -> Option<Span> {
        None
    }

    /// One of these stands in each script that defines a custom element.
    fn signs_of_defined_tags(&self) -> &'static [&'static str] {
        &[]
    }

    fn member_role(&self, _decorator: &str) -> Option<MemberRole> {
        None
    }
}

impl PartialEq for dyn Framework {
    fn eq(&self, other: &Self) -> bool {
        self.packages() == other.packages()
    }
}
