//! How each template language writes the names of tags and attributes.

use smol_str::SmolStr;

use super::model::AttributeKind;
use crate::syntax::markup::{Binding, TagNames};
pub use crate::text::names::{kebab_case, pascal_case};

/// What all spellings of a name have in common.
pub fn fold(name: &str) -> SmolStr {
    name.chars().filter(|c| *c != '-').map(|c| c.to_ascii_lowercase()).collect()
}

pub fn folds_alike(a: &str, b: &str) -> bool {
    let letters = |name| str::bytes(name).filter(|byte| *byte != b'-').map(|byte| byte.to_ascii_lowercase());
    letters(a).eq(letters(b))
}

pub fn is_capitalized(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}

/// Whether a tag is a name in the file's script, of which data knows nothing.
pub fn is_script_name(tag: &str, names: TagNames) -> bool {
    names == TagNames::Variables && (is_capitalized(tag) || tag.contains('.'))
}

/// Whether a tag as written is the one that data calls `name`.
pub fn names_tag(written: &str, names: TagNames, name: &str, is_component: bool) -> bool {
    // A lone word in lower case is an element of the platform: `<button>` is never `Button`.
    let is_plain = |name: &str| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    match names {
        _ if written == name => true,
        TagNames::Registered if is_plain(written) || is_plain(name) && !is_component => false,
        TagNames::Registered => {
            pascal_case(written) == pascal_case(name) || !is_component && written.eq_ignore_ascii_case(name)
        }
        _ if is_component => written.contains('-') && pascal_case(&written.to_ascii_lowercase()) == pascal_case(name),
        _ => written.eq_ignore_ascii_case(name),
    }
}

/// The kinds of entry that an attribute may name, the likeliest first.
pub fn kinds_of(binding: Binding) -> &'static [AttributeKind] {
    match binding {
        Binding::Plain | Binding::Bound | Binding::TwoWay | Binding::Model => {
            &[AttributeKind::Attribute, AttributeKind::Property]
        }
        Binding::Property => &[AttributeKind::Property, AttributeKind::Attribute],
        Binding::Event => &[AttributeKind::Event],
        Binding::Slot => &[AttributeKind::Slot],
        Binding::Spread | Binding::ClassToggle | Binding::StyleProperty => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_component_has_two_names_and_is_no_element() {
        assert!(names_tag("el-table-v2", TagNames::Registered, "ElTableV2", true));
        assert!(names_tag("ElTag", TagNames::Registered, "el-tag", true));
        assert!(names_tag("EL-TAG", TagNames::Elements, "ElTag", true));
        assert!(!names_tag("button", TagNames::Registered, "Button", true));
        assert!(!names_tag("Button", TagNames::Registered, "button", false));
        assert!(!names_tag("BUTTON", TagNames::Elements, "Button", true));
    }
}
