//! The classes that a component's templates compute.

use super::{literals, sites, unknown_values};
use crate::providers::classes::given_classes;
use crate::providers::classes::mention::{Classes, Name};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::{users, values};
use crate::providers::mentions;
use crate::text::names::NamePattern;
use crate::workspace::{Gap, Snapshot, sorted_set};

/// Returns the computed class expressions in the templates of a stylesheet that may produce one of `names`.
pub fn gaps(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let (mut gaps, mut classes_callers_may_pass) = (Vec::new(), Vec::new());
    let templates = users::templates(ws, unit).ignoring_gaps();
    let is_written = |name: &str| templates.iter().any(|file| sites::sets(ws, file, name));
    for file in &templates {
        let mentions = mentions::<Classes>(ws, file);
        let computed =
            mentions.iter().filter(|it| it.data.is_class_on_page() && matches!(it.data.name, Name::Computed(_)));
        for mention in computed {
            let is_class_prop = values::is_class_prop(ws, file, mention);
            // If no template names a class, it is assumed that a computed value produces it.
            let may_be = |name: &str| !is_written(name) || unknown_values::may_be(ws, file, mention, name);
            for gap in values::computed_gaps(ws, file, mention).iter().flat_map(as_class_list) {
                if let Some(name) = gap.may_hide.as_exact().filter(|_| values::is_evaluated_name(&gap, mention)) {
                    // The expression uses this rule, so it is not unused. A rename is still allowed if the string
                    // literals that produce the name can be edited.
                    let is_queried = names.contains(&name.as_str());
                    let obstacle = is_queried.then(|| literals::obstacle(ws, file, mention, name)).flatten();
                    gaps.push(obstacle.unwrap_or_else(|| gap.allowing_rename()));
                } else if !gap.may_hide.is_any() {
                    // A rename handles `card--${size}` by itself, so this gap need not block it.
                    gaps.push(if values::has_stem(mention) { gap.allowing_rename() } else { gap });
                } else if !is_class_prop {
                    gaps.extend(names.iter().filter(|name| may_be(name)).map(|name| gap.clone().hiding_name(name)));
                    gaps.push(gap.allowing_rename());
                } else {
                    classes_callers_may_pass.extend(names.iter().copied().filter(|name| may_be(name)));
                    // Callers pass `class` and `className`, but a value such as `statusClass` may be computed inside
                    // the component.
                    let is_from_callers =
                        ws.document(file).is_some_and(|it| matches!(mention.span.of(it.text()), "class" | "className"));
                    gaps.extend((!is_from_callers).then(|| gap.allowing_rename()));
                }
            }
        }
    }
    if !classes_callers_may_pass.is_empty() {
        gaps.extend(given_classes::find(ws, &unit.file, &sorted_set(classes_callers_may_pass)));
    }
    gaps
}

/// Splits a gap into one gap for each class. In `class="tab${more}"`, `more` may start with a space and so add any
/// class.
fn as_class_list(gap: &Gap) -> Vec<Gap> {
    let may_contain_several_classes = |word: &NamePattern| {
        word.as_exact().is_none() && word.pieces().next().is_some_and(|stem| stem.ends_with(char::is_alphanumeric))
    };
    gap.may_hide
        .words()
        .map(|word| gap.clone().hiding(if may_contain_several_classes(&word) { NamePattern::any() } else { word }))
        .collect()
}
