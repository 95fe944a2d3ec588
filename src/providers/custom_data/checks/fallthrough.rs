//! A component may pass the attributes that it is given on to the one root of its template.

use rustc_hash::FxHashSet;

use super::registered::spellings;
use crate::frameworks::tags::{children, imported_files, inherits_attributes};
use crate::providers::custom_data::naming;
use crate::syntax::Language;
use crate::syntax::markup::{Binding, Element};
use crate::text::Span;
use crate::text::names::words;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

/// A file that may give the component an attribute, also through others that have it as their root.
pub fn passed_by_a_user(ws: &Snapshot, component: &FilePath, attribute: &str) -> Option<Gap> {
    let (mut pending, mut seen) = (vec![component.clone()], FxHashSet::default());
    while let Some(file) = pending.pop() {
        let mut needles: Vec<_> =
            crate::frameworks::global_names(&file).iter().flat_map(|it| spellings(&naming::kebab_case(it))).collect();
        let keys: Vec<_> = needles.iter().map(|name| naming::fold(name)).collect();
        needles.push(file.name().to_owned());
        for user in ws
            .candidates(&file, &needles, Language::has_script)
            .ignoring_gaps()
            .into_iter()
            .filter(|user| *user != file)
        {
            let Some(document) = ws.document(&user) else { continue };
            let (text, children) = (document.text(), children(ws, &user));
            let renders_it = |element: &&Element| {
                keys.contains(&naming::fold(element.name.of(text)))
                    || children.found().iter().any(|it| it.open_tag == element.open_tag && it.files.contains(&file))
            };
            let tags: Vec<&Element> = document.elements().filter(renders_it).collect();
            // A router, `h()` or `<component :is>` is given its props in some other way.
            let is_handed_on = tags.is_empty() && imported_files(ws, &user).contains(&file);
            let may_pass_it = || {
                let names_it = words(text).any(|word| naming::folds_alike(word, attribute));
                names_it || document.elements().any(|element| may_give(text, element, attribute))
            };
            if tags.iter().any(|tag| may_give(text, tag, attribute)) || is_handed_on && may_pass_it() {
                let why = Why::Elsewhere("this file may give the attribute to the component, which passes it on");
                return Some(Gap::new(user.at(Span::default()), why).hiding_name(attribute));
            }
            let hands_on = tags.iter().any(|tag| inherits_attributes(ws, &user, &document, tag));
            pending.extend((hands_on && seen.insert(user.clone())).then_some(user));
        }
    }
    None
}

fn may_give(text: &str, tag: &Element, wanted: &str) -> bool {
    tag.attributes.iter().any(|attribute| match (attribute.binding, attribute.key) {
        (Binding::Spread, _) => true,
        (Binding::Event, _) => false,
        (Binding::Model, _) => ["modelValue", "value"].iter().any(|it| naming::folds_alike(it, wanted)),
        (_, name) => naming::folds_alike(name.of(text), wanted),
    })
}
