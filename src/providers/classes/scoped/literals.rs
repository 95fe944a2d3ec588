//! The strings behind a computed class, as in `const tone = late ? 'is-late' : ''` with `:class="tone"`.
//!
//! A rename may rewrite such a string only if it serves as nothing but a class.

use crate::providers::classes::mention::{Classes, Fragment, Mention, Name};
use crate::providers::classes::values;
use crate::providers::mentions;
use crate::semantics::{Expr, Flow, Text, Use, UseKind};
use crate::syntax::markup::{Attribute, Effect};
use crate::syntax::script::{Field, Kind};
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Location, Snapshot, Why};

const HAS_OTHER_USE: Why = Why::Elsewhere("the string that gives the class is also used for something else here");

/// What keeps a name from being rewritten in each string that gives it to a computed mention.
pub fn obstacle(ws: &Snapshot, file: &FilePath, mention: &Mention, name: &str) -> Option<Gap> {
    let computed = || Gap::new(file.at(mention.span), Why::ComputedKey).hiding_name(name);
    let (Name::Computed(fragments), Some(document)) = (&mention.data.name, ws.document(file)) else { return None };
    let [Fragment::Value(id)] = fragments[..] else { return Some(computed()) };
    let (root, value) = (Expr::root(file, &document), document.script().node(id));
    // The flow does not see what such a template does with the members of its component.
    if value.is_in_separate_template() {
        return Some(computed());
    }
    let texts = values::class_list(&mut values::evaluator(ws), &root.with(value)).ignoring_gaps();
    for text in texts.iter().filter(|text| text.value.split_whitespace().any(|word| word == name)) {
        let Some(holder) = holder_of_mention(ws, &root, text, name) else { return Some(computed()) };
        if let Some(place) = other_use(ws, &holder) {
            return Some(Gap::new(place, HAS_OTHER_USE).hiding_name(name));
        }
    }
    None
}

/// The string that has the name as a mention, or the object that has it as a key.
fn holder_of_mention(ws: &Snapshot, root: &Expr, text: &Text, name: &str) -> Option<Expr> {
    let literal = text.literal.as_ref().filter(|literal| literal.file == root.file)?;
    let is_the_name = |it: &Mention| matches!(&it.data.name, Name::Written(written) if written == name);
    mentions::<Classes>(ws, &root.file).iter().find(|it| literal.span.contains(it.span) && is_the_name(it))?;
    let written = root.node().script().nodes().filter(|node| node.name_span() == literal.span).last()?;
    let is_key = written.field() == Field::Key || written.parent().is_some_and(|it| it.kind() == Kind::Object);
    let holder = if is_key { written.ancestors().find(|outer| outer.kind() == Kind::Object)? } else { written };
    Some(root.with(holder))
}

/// A place outside the class attributes that gets the value.
fn other_use(ws: &Snapshot, holder: &Expr) -> Option<Location> {
    let (mut eval, mut flow) = (values::evaluator(ws), Flow::of_text());
    let attributes = class_attributes(holder);
    let is_in_attribute = |at: &Location| at.file == holder.file && attributes.iter().any(|it| it.contains(at.span));
    flow.add(holder, ());
    while let Some((found, ())) = flow.next(&mut eval) {
        let place = found.value.location();
        match found.kind {
            UseKind::Copied { .. } => flow.enter(&found, ()),
            UseKind::Handed { .. } if is_in_attribute(&place) => {}
            UseKind::Written if is_whole_class(ws, &found) => {}
            _ => return Some(place),
        }
    }
    flow.into_gaps().into_iter().map(|gap| gap.at).find(|place| !is_in_attribute(place))
}

fn class_attributes(root: &Expr) -> Vec<Span> {
    let attributes = root.document().elements().flat_map(|element| &element.attributes);
    attributes.filter(|attribute| attribute.effect == Effect::Classes).flat_map(Attribute::holes).copied().collect()
}

/// The `tone` of `` `card ${tone}` `` is a class of its own, and that of `` `card-${tone}` `` is not.
fn is_whole_class(ws: &Snapshot, found: &Use) -> bool {
    let is_the_value = |mention: &Mention| match &mention.data.name {
        Name::Computed(fragments) => matches!(fragments[..], [Fragment::Value(id)] if id == found.value.node().id()),
        Name::Written(_) => false,
    };
    mentions::<Classes>(ws, &found.value.file).iter().any(|it| it.data.is_class_on_page() && is_the_value(it))
}
