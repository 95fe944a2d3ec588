//! Vue hands the attributes that a component is given on to the one root of its template.

use rustc_hash::FxHashSet;

use super::registered::{names_of_file, spellings};
use crate::project::components::{children, imported_files};
use crate::providers::custom_data::spelling::{self, AttributeBinding};
use crate::syntax::markup::{Dialect, Element};
use crate::syntax::{Document, Language};
use crate::text::names::words;
use crate::workspace::{FilePath, Snapshot};

pub fn is_only_root(document: &Document, element: &Element) -> bool {
    let (text, elements) = (document.text(), &document.markup().elements);
    let Some(template) = elements.iter().find(|block| block.dialect == Dialect::Vue && block.is(text, "template"))
    else {
        return false;
    };
    let mut roots = Vec::<&Element>::new();
    for inner in elements.iter().filter(|inner| inner.span != template.span && template.span.contains(inner.span)) {
        if roots.last().is_none_or(|root| root.span.end <= inner.span.start) {
            roots.push(inner);
        }
    }
    let is_alternative =
        |root: &&Element| ["v-else", "v-else-if"].iter().any(|name| root.attribute(text, name).is_some());
    roots.iter().any(|root| root.span == element.span) && roots.iter().skip(1).all(is_alternative)
}

/// Whether some file may give the component an attribute, also through others that have it as their root.
pub fn is_passed_by_a_user(ws: &Snapshot, component: &FilePath, attribute: &str) -> bool {
    let (mut pending, mut seen) = (vec![component.clone()], FxHashSet::default());
    while let Some(file) = pending.pop() {
        let mut needles: Vec<_> =
            names_of_file(&file).iter().flat_map(|it| spellings(&spelling::kebab_case(it))).collect();
        let keys: Vec<_> = needles.iter().map(|name| spelling::fold(name)).collect();
        needles.push(file.name().to_owned());
        for user in ws.search(&file, &needles, Language::has_script).found.into_iter().filter(|user| *user != file) {
            let Some(document) = ws.document(&user) else { continue };
            let (text, children) = (document.text(), children(ws, &user));
            let renders_it = |element: &&Element| {
                keys.contains(&spelling::fold(element.name.of(text)))
                    || children.found.iter().any(|it| it.open_tag == element.open_tag && it.files.contains(&file))
            };
            let tags: Vec<&Element> = document.elements().filter(renders_it).collect();
            // A router, `h()` or `<component :is>` is given its props in some other way.
            let is_handed_on = tags.is_empty() && imported_files(ws, &user).contains(&file);
            let may_name_it = |word: &str| spelling::folds_alike(word, attribute) || word == "v-bind";
            if tags.iter().any(|tag| may_give(text, tag, attribute)) || is_handed_on && words(text).any(may_name_it) {
                return true;
            }
            let hands_on = tags.iter().any(|tag| is_only_root(&document, tag));
            pending.extend((hands_on && seen.insert(user.clone())).then_some(user));
        }
    }
    false
}

fn may_give(text: &str, tag: &Element, wanted: &str) -> bool {
    tag.attributes.iter().any(|attribute| match spelling::read_attribute(text, attribute.name, tag.dialect) {
        (AttributeBinding::Any, _) => true,
        (AttributeBinding::Event, _) => false,
        (AttributeBinding::Model, _) => ["modelValue", "value"].iter().any(|it| spelling::folds_alike(it, wanted)),
        (_, name) => spelling::folds_alike(name.of(text), wanted),
    })
}
