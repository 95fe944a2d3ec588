//! Every template syntax, as one row of rules each. Code outside `syntax` asks for a rule, never for a dialect.

use super::{Binding, Element};
use crate::syntax::script::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::VariantArray)]
pub enum Dialect {
    /// A page, a server's template, or the template of an Angular component.
    Html,
    Vue,
    Svelte,
    Astro,
    Jsx,
    /// A tagged template of lit or FAST.
    Lit,
    /// Its elements have the dialect of the file around them, or else that of HTML.
    Pug,
    Razor,
}

pub struct Rules {
    /// The name of the language in editors and in the settings.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub tag_names: TagNames,
    /// The tags whose `src` the bundler resolves.
    pub importing_tags: &'static [&'static str],
    /// What stands before an event's name where a new handler is written: the `@` of `@click`.
    pub event_prefix: Option<&'static str>,
    /// The same for a property, where that differs from an attribute.
    pub property_prefix: Option<&'static str>,
    /// What stands around the expression of a new binding.
    pub expression_brackets: (&'static str, &'static str),
    /// What stands before a variable's name to read the store in it: the `$` of `$count`.
    pub store_prefix: Option<char>,
    pub(super) holes: Holes,
    /// The first prefix that fits says how an attribute is bound.
    pub(super) prefixes: &'static [(&'static str, Binding)],
    /// The attributes beside `class`, `className`, `…Class` and `…ClassName` that hold a list of classes. A `*` stands for any start.
    pub(super) class_attributes: &'static [&'static str],
    /// Whether the top-level tags are blocks, of which only `<template>` holds markup.
    pub(super) has_blocks: bool,
    /// Whether script may stand between `---` lines at the top.
    pub(super) has_front_matter: bool,
    pub(super) script_grammar: Grammar,
    pub(super) style_scope: fn(&Element, &str) -> StyleScope,
    /// The name under which a template reads `<style module>`, unless the tag gives another.
    pub(super) style_module: Option<&'static str>,
    /// The attribute of `<style>` whose keys become custom properties.
    pub(super) style_variables: Option<&'static str>,
}

/// How a template says which element or component a tag renders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TagNames {
    /// As in HTML, where the letter case does not matter.
    Elements,
    /// `<UserCard>` and `<user-card>` are one component, which may be registered for the whole app.
    Registered,
    /// `<UserCard>` is a variable of the script, and `<user-card>` is an element.
    Variables,
}

/// How computed parts are marked in text and in attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Holes {
    /// `{{ x }}`, `{% x %}`, `<% x %>` and their like. The code in them may be in any language.
    Placeholders,
    /// The same, and `@Model.Name`.
    PlaceholdersAndAt,
    /// `{{ x }}` in text. In a tag, the whole value of a directive is script.
    Mustaches,
    /// `{x}`, and blocks such as `{#if x}`.
    Braces,
    /// `{x}`, where the expression may hold further tags.
    BracesWithTags,
    /// `${x}`, which the script's own tree already has.
    Substitutions,
}

/// Which elements the rules of a `<style>` apply to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StyleScope {
    #[default]
    Page,
    Component,
    /// The page's, unless some component has the file as its template.
    ComponentIfTemplate,
}

impl Dialect {
    pub fn rules(self) -> &'static Rules {
        match self {
            Self::Html => &HTML,
            Self::Vue => &VUE,
            Self::Svelte => &SVELTE,
            Self::Astro => &ASTRO,
            Self::Jsx => &JSX,
            Self::Lit => &LIT,
            Self::Pug => &PUG,
            Self::Razor => &RAZOR,
        }
    }

    /// True where the markup does not share a scope with the file's scripts, and no bundler compiles it.
    pub fn is_page(self) -> bool {
        matches!(self.rules().holes, Holes::Placeholders | Holes::PlaceholdersAndAt)
    }
}

const HTML: Rules = Rules {
    name: "html",
    extensions: &[
        "html",
        "htm",
        "xhtml",
        "twig",
        "njk",
        "jinja",
        "jinja2",
        "j2",
        "hbs",
        "handlebars",
        "mustache",
        "liquid",
        "ejs",
        "erb",
        "gohtml",
        "php",
    ],
    tag_names: TagNames::Elements,
    importing_tags: &[],
    event_prefix: None,
    property_prefix: None,
    expression_brackets: ("\"", "\""),
    store_prefix: None,
    holes: Holes::Placeholders,
    // A page may be a template of Vue, Alpine or Angular, and their prefixes do not clash.
    prefixes: &[
        (":", Binding::Bound),
        ("v-bind:", Binding::Bound),
        ("x-bind:", Binding::Bound),
        ("v-model:", Binding::TwoWay),
        ("[(", Binding::TwoWay),
        ("[attr.", Binding::Bound),
        ("[class.", Binding::ClassToggle),
        ("[style.", Binding::StyleProperty),
        ("[", Binding::Property),
        (".", Binding::Property),
        ("@", Binding::Event),
        ("v-on:", Binding::Event),
        ("x-on:", Binding::Event),
        ("(", Binding::Event),
    ],
    class_attributes: &["routerLinkActive", "animate.enter", "animate.leave"],
    has_blocks: false,
    has_front_matter: false,
    script_grammar: Grammar::JavaScript,
    style_scope: |_, _| StyleScope::ComponentIfTemplate,
    style_module: None,
    style_variables: None,
};

const VUE: Rules = Rules {
    name: "vue",
    extensions: &["vue"],
    tag_names: TagNames::Registered,
    importing_tags: &["script", "template", "img", "source", "video", "audio"],
    event_prefix: Some("@"),
    holes: Holes::Mustaches,
    prefixes: &[
        (":", Binding::Bound),
        ("v-bind:", Binding::Bound),
        ("v-model:", Binding::TwoWay),
        (".", Binding::Property),
        ("@", Binding::Event),
        ("v-on:", Binding::Event),
        ("#", Binding::Slot),
        ("v-slot:", Binding::Slot),
    ],
    // `<RouterLink active-class>` and `<Transition enter-active-class>` have this form.
    class_attributes: &["*-class"],
    has_blocks: true,
    style_scope: |style, text| scoped_if(style.attribute(text, "scoped").is_some()),
    style_module: Some("$style"),
    ..HTML
};

const SVELTE: Rules = Rules {
    name: "svelte",
    extensions: &["svelte"],
    importing_tags: &["script"],
    store_prefix: Some('$'),
    holes: Holes::Braces,
    prefixes: &[
        ("bind:", Binding::TwoWay),
        ("on:", Binding::Event),
        ("class:", Binding::ClassToggle),
        ("style:", Binding::StyleProperty),
    ],
    class_attributes: &[],
    style_scope: |style, text| scoped_if(style.attribute(text, "global").is_none()),
    ..JSX
};

const ASTRO: Rules = Rules {
    name: "astro",
    extensions: &["astro"],
    importing_tags: &["script"],
    event_prefix: None,
    holes: Holes::BracesWithTags,
    prefixes: &[],
    class_attributes: &["class:list"],
    has_front_matter: true,
    script_grammar: Grammar::TypeScript,
    style_scope: |style, text| {
        scoped_if(["is:global", "is:inline"].iter().all(|it| style.attribute(text, it).is_none()))
    },
    style_variables: Some("define:vars"),
    ..JSX
};

const JSX: Rules = Rules {
    extensions: &[],
    tag_names: TagNames::Variables,
    event_prefix: Some("on"),
    expression_brackets: ("{", "}"),
    holes: Holes::BracesWithTags,
    // These prefixes and `classList` are Solid's.
    prefixes: &[
        ("attr:", Binding::Bound),
        ("bool:", Binding::Bound),
        ("prop:", Binding::Property),
        ("on:", Binding::Event),
    ],
    class_attributes: &["classList"],
    ..HTML
};

const LIT: Rules = Rules {
    extensions: &[],
    event_prefix: Some("@"),
    property_prefix: Some("."),
    expression_brackets: ("${", "}"),
    holes: Holes::Substitutions,
    // The colon is FAST's.
    prefixes: &[("?", Binding::Bound), (".", Binding::Property), (":", Binding::Property), ("@", Binding::Event)],
    class_attributes: &["classList"],
    ..HTML
};

const PUG: Rules = Rules { extensions: &["pug", "jade"], ..HTML };

const RAZOR: Rules = Rules {
    extensions: &["cshtml", "razor"],
    holes: Holes::PlaceholdersAndAt,
    prefixes: &[("@bind-", Binding::TwoWay), ("@attributes", Binding::Spread), ("@", Binding::Event)],
    class_attributes: &[],
    style_scope: |_, _| StyleScope::Page,
    ..HTML
};

fn scoped_if(is_scoped: bool) -> StyleScope {
    if is_scoped { StyleScope::Component } else { StyleScope::Page }
}
