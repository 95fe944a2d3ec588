//! Whether a class value that cannot be worked out, such as `:class="row.icon"`, may be a given name.
//!
//! Without this, one such value would stop the rename of every class in its component.

use rustc_hash::FxHashSet;

use super::sites::{self, ClassSite};
use super::strings;
use crate::frameworks::tags;
use crate::providers::classes::mention::{Fragment, Mention, Name};
use crate::providers::classes::{resolve, script_strings, values};
use crate::semantics::Expr;
use crate::syntax::markup::{Binding, Effect, standard};
use crate::syntax::script::Node;
use crate::syntax::{Document, Language};
use crate::text::names::kebab_case;
use crate::workspace::is_test;
use crate::workspace::{FilePath, Location, Snapshot};

/// The props that have been looked at, each with its component.
type Seen = FxHashSet<(FilePath, String)>;

pub fn may_be(ws: &Snapshot, file: &FilePath, mention: &Mention, name: &str) -> bool {
    if is_on_element_anyway(ws, file, mention, name) {
        return false;
    }
    // A server may well send `error` or `active`, but hardly a name that one component made up.
    if values::is_distinctive(name) && !*ws.memo_with(file, name, is_spelled_in_project) {
        return false;
    }
    may_be_given_as_prop(ws, file, mention, name).unwrap_or(true)
}

/// In `<i class="dot" :class="tone">`, the element has `dot` whatever `tone` is.
fn is_on_element_anyway(ws: &Snapshot, file: &FilePath, mention: &Mention, name: &str) -> bool {
    let is_beside = |site: &ClassSite| site.tag.is_some_and(|tag| tag.contains(mention.span));
    sites::of(ws, file).iter().any(|site| site.is_fixed && is_beside(site) && site.name.matches(name))
}

/// Whether any string that may travel has the name, or a part from which it could be put together.
fn is_spelled_in_project(ws: &Snapshot, from: &FilePath, name: &str) -> bool {
    let stems = resolve::computed_starts(name).map(|start| start.to_string());
    let ends =
        name.match_indices(['-', '_']).flat_map(|(at, _)| ["}", "'", "\""].map(|it| format!("{it}{}", &name[at..])));
    let signs: Vec<String> = stems.chain(ends).chain([name.to_owned()]).collect();
    let files = ws.candidates(from, &signs, |language| language.has_script() || language == Language::Json);
    let is_near = |file: &FilePath| file == from || tags::imported_files(ws, from).contains(file);
    !files.is_sure() || files.found().iter().any(|file| !is_test(file) && is_spelled_in(ws, file, name, is_near(file)))
}

/// Far from the component, `` `${id}-title` `` is mostly an id or a key, so there it must be said to be a class.
fn is_spelled_in(ws: &Snapshot, file: &FilePath, name: &str, is_near: bool) -> bool {
    let Some(document) = ws.document(file) else { return true };
    let text = document.text();
    if file.language() == Language::Json {
        return text.split(['"', ' ']).any(|word| word == name);
    }
    // What stands in a class attribute, or in any attribute of a standard element, goes nowhere else.
    let (mut final_values, mut props) = (Vec::new(), Vec::new());
    for element in document.elements() {
        let is_standard = standard::is_tag(element.name.of(text));
        for attribute in element.attributes.iter().filter(|it| it.binding != Binding::Event) {
            match attribute.effect != Effect::None || is_standard {
                true => final_values.extend(attribute.value.as_ref().map(|value| value.span)),
                false => props.extend(attribute.literal()),
            }
        }
    }
    let travels = |node: &Node<'_>| final_values.iter().all(|value| !value.contains(node.span()));
    let mut texts =
        script_strings::plain_strings(&document).chain(script_strings::bare_keys(&document)).filter(travels);
    props.iter().any(|prop| prop.of(text).split_whitespace().any(|word| word == name))
        || texts.any(|string| strings::may_make(string, name, is_near))
}

/// Returns `None` if the value is no prop.
fn may_be_given_as_prop(ws: &Snapshot, file: &FilePath, mention: &Mention, name: &str) -> Option<bool> {
    let (Name::Computed(fragments), document) = (&mention.data.name, ws.document(file)?) else { return None };
    let [Fragment::Value(id)] = fragments[..] else { return None };
    let prop = kebab_case(&tags::prop_read_by(ws, file, document.script().node(id))?);
    Some(default_may_be(&document, &prop, name) || users_may_give(ws, file, &prop, name, &mut Seen::default()))
}

/// A prop's default stands beside its name: `icon: { default: 'star' }`, or `{ icon = 'star' }`.
fn default_may_be(document: &Document, prop: &str, name: &str) -> bool {
    let is_beside_prop = |string: &Node<'_>| {
        string.ancestors().filter_map(Node::first_child).any(|key| key.name().is_some_and(|it| kebab_case(&it) == prop))
    };
    script_strings::plain_strings(document).filter(is_beside_prop).any(|string| strings::may_make(string, name, true))
}

fn users_may_give(ws: &Snapshot, component: &FilePath, prop: &str, name: &str, seen: &mut Seen) -> bool {
    if !seen.insert((component.clone(), prop.to_owned())) {
        return false;
    }
    let uses = tags::uses_of(ws, component);
    !uses.is_sure() || uses.found().iter().any(|tag| tag_may_give(ws, tag, prop, name, seen))
}

fn tag_may_give(ws: &Snapshot, tag: &Location, prop: &str, name: &str, seen: &mut Seen) -> bool {
    let Some(document) = ws.document(&tag.file) else { return true };
    let (root, text) = (Expr::root(&tag.file, &document), document.text());
    let has_name = |classes: &str| classes.split_whitespace().any(|word| word == name);
    // A root also gets the attributes that are given to the component around it.
    let mut passes_on = tags::roots(ws, &tag.file).contains(&tag.span);
    for attribute in document.elements().filter(|it| it.open_tag == tag.span).flat_map(|it| &it.attributes) {
        let is_the_prop = match attribute.binding {
            Binding::Spread => true,
            Binding::Model => matches!(prop, "model-value" | "value"),
            _ => kebab_case(attribute.key.of(text)) == prop,
        };
        let Some(value) = attribute.value.as_ref().filter(|_| is_the_prop) else {
            // `:icon` is short for `:icon="icon"`.
            if is_the_prop && attribute.binding != Binding::Plain {
                return true;
            }
            continue;
        };
        let expression = match value.holes[..] {
            [] if has_name(value.span.of(text)) => return true,
            [] => continue,
            [hole] if hole == value.span => document.script().expression_in(hole),
            _ => None,
        };
        let Some(expression) = expression else { return true };
        let may_give = if attribute.binding == Binding::Spread {
            passes_on = true;
            !tags::is_parents_attributes(ws, &tag.file, expression)
        } else if let Some(outer) = tags::prop_read_by(ws, &tag.file, expression).map(|it| kebab_case(&it)) {
            default_may_be(&document, &outer, name) || users_may_give(ws, &tag.file, &outer, name, seen)
        } else {
            let classes = values::class_list(&mut values::evaluator(ws), &root.with(expression));
            !classes.is_sure() || classes.found().iter().any(|text| has_name(&text.value))
        };
        if may_give {
            return true;
        }
    }
    passes_on && users_may_give(ws, &tag.file, prop, name, seen)
}
