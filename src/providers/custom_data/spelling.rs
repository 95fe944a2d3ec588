//! How each template language writes the names of tags and attributes.

use smol_str::SmolStr;

use super::model::AttributeKind;
use crate::syntax::markup::Dialect;
use crate::text::{Span, names};

/// What all spellings of a name have in common.
pub fn fold(name: &str) -> SmolStr {
    name.chars().filter(|c| *c != '-').map(|c| c.to_ascii_lowercase()).collect()
}

pub fn folds_alike(a: &str, b: &str) -> bool {
    let letters = |name| str::bytes(name).filter(|byte| *byte != b'-').map(|byte| byte.to_ascii_lowercase());
    letters(a).eq(letters(b))
}

/// `ElTag` as `el-tag`, the way Vue does it.
pub fn kebab_case(name: &str) -> String {
    let mut kebab = String::with_capacity(name.len() + 4);
    for c in name.chars() {
        if c.is_ascii_uppercase() && kebab.ends_with(|last: char| last.is_alphanumeric()) {
            kebab.push('-');
        }
        kebab.push(c.to_ascii_lowercase());
    }
    kebab
}

pub fn pascal_case(name: &str) -> String {
    names::capitalize(&names::camel_case(name, &['-']))
}

pub fn is_capitalized(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}

/// Whether a tag is a name in the file's script, of which data knows nothing.
pub fn is_script_name(tag: &str, dialect: Dialect) -> bool {
    matches!(dialect, Dialect::Jsx | Dialect::Svelte | Dialect::Astro) && (is_capitalized(tag) || tag.contains('.'))
}

/// Whether a tag as written is the one that data calls `name`.
pub fn names_tag(written: &str, dialect: Dialect, name: &str, is_component: bool) -> bool {
    // A lone word in lower case is an element of the platform: `<button>` is never `Button`.
    let is_plain = |name: &str| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    match dialect {
        _ if written == name => true,
        Dialect::Vue if is_plain(written) || is_plain(name) && !is_component => false,
        Dialect::Vue => {
            pascal_case(written) == pascal_case(name) || !is_component && written.eq_ignore_ascii_case(name)
        }
        _ if is_component => written.contains('-') && pascal_case(&written.to_ascii_lowercase()) == pascal_case(name),
        _ => written.eq_ignore_ascii_case(name),
    }
}

/// What the syntax around an attribute's name makes of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeBinding {
    Plain,
    /// Its value is an expression, for an attribute or else a property.
    Bound,
    /// The same, for a property first.
    Property,
    Event,
    /// A bare `v-model`.
    Model,
    /// The name of one of the slots of the parent.
    Slot,
    /// A spread, a placeholder or a computed name, which may give any attribute.
    Any,
}

impl AttributeBinding {
    /// The kinds of entry that it may name, the likeliest first.
    pub fn kinds(self) -> &'static [AttributeKind] {
        match self {
            AttributeBinding::Plain | AttributeBinding::Bound | AttributeBinding::Model => {
                &[AttributeKind::Attribute, AttributeKind::Property]
            }
            AttributeBinding::Property => &[AttributeKind::Property, AttributeKind::Attribute],
            AttributeBinding::Event => &[AttributeKind::Event],
            AttributeBinding::Slot => &[AttributeKind::Slot],
            AttributeBinding::Any => &[],
        }
    }
}

fn prefixes(dialect: Dialect) -> &'static [(&'static str, AttributeBinding)] {
    use AttributeBinding::*;
    match dialect {
        // A page may be the template of Vue, Alpine or Angular.
        Dialect::Vue | Dialect::Html | Dialect::Pug => &[
            (":", Bound),
            ("v-bind:", Bound),
            ("v-model:", Bound),
            ("x-bind:", Bound),
            ("[(", Bound),
            ("[attr.", Bound),
            ("[", Property),
            (".", Property),
            ("@", Event),
            ("v-on:", Event),
            ("x-on:", Event),
            ("(", Event),
        ],
        Dialect::Lit => &[("?", Bound), (".", Property), ("@", Event)],
        Dialect::Svelte => &[("bind:", Bound), ("on:", Event)],
        Dialect::Jsx => &[("attr:", Bound), ("bool:", Bound), ("prop:", Property), ("on:", Event)],
        Dialect::Astro | Dialect::Razor => &[],
    }
}

/// An attribute's binding, and the span of its name without prefix and modifiers.
pub fn read_attribute(text: &str, written: Span, dialect: Dialect) -> (AttributeBinding, Span) {
    let whole = written.of(text);
    let prefixed = prefixes(dialect).iter().find_map(|(prefix, binding)| Some((*binding, whole.strip_prefix(prefix)?)));
    let (binding, rest) = prefixed.unwrap_or((AttributeBinding::Plain, whole));
    let name = match (binding, rest.starts_with("v-")) {
        (AttributeBinding::Plain, false) => rest,
        // A directive may have an argument too.
        (AttributeBinding::Plain, true) => rest.split([':', '.']).next().unwrap_or(rest),
        _ => rest.split(['.', '|', ']', ')']).next().unwrap_or(rest),
    };
    let binding = match (binding, name) {
        (AttributeBinding::Event, _) => binding,
        (_, "") | (AttributeBinding::Plain, "v-bind" | "x-bind") => AttributeBinding::Any,
        _ if name.starts_with('[') => AttributeBinding::Any,
        (AttributeBinding::Plain, "v-model") => AttributeBinding::Model,
        _ => binding,
    };
    (binding, Span::locate(text, name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_component_has_two_names_and_is_no_element() {
        assert!(names_tag("el-table-v2", Dialect::Vue, "ElTableV2", true));
        assert!(names_tag("ElTag", Dialect::Vue, "el-tag", true));
        assert!(names_tag("EL-TAG", Dialect::Html, "ElTag", true));
        assert!(!names_tag("button", Dialect::Vue, "Button", true));
        assert!(!names_tag("Button", Dialect::Vue, "button", false));
        assert!(!names_tag("BUTTON", Dialect::Html, "Button", true));
    }

    #[test]
    fn prefixes_and_modifiers_are_no_part_of_a_name() {
        let read = |text: &'static str, dialect| {
            let (binding, name) = read_attribute(text, Span::new(0, text.len()), dialect);
            (binding, name.of(text))
        };
        assert_eq!(read("v-model:title.trim", Dialect::Vue), (AttributeBinding::Bound, "title"));
        assert_eq!(read("v-model.lazy", Dialect::Vue), (AttributeBinding::Model, "v-model"));
        assert_eq!(read("v-tip:top.fast", Dialect::Vue), (AttributeBinding::Plain, "v-tip"));
        assert_eq!(read(":[key]", Dialect::Vue).0, AttributeBinding::Any);
        assert_eq!(read("on:close|once", Dialect::Svelte), (AttributeBinding::Event, "close"));
        assert_eq!(read("hx-on::load", Dialect::Html), (AttributeBinding::Plain, "hx-on::load"));
    }
}
