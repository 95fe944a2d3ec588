//! The classes that a component's templates compute.

use super::{literals, sites, unknown_values};
use crate::providers::classes::given_classes;
use crate::providers::classes::mention::{Classes, Name};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::{users, values};
use crate::providers::mentions;
use crate::text::names::NamePattern;
use crate::workspace::{Gap, Snapshot, sorted_set};

pub fn gaps(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let (mut gaps, mut may_be_given) = (Vec::new(), Vec::new());
    let templates = users::templates(ws, unit).ignoring_gaps();
    let is_written = |name: &str| templates.iter().any(|file| sites::sets(ws, file, name));
    for file in &templates {
        let mentions = mentions::<Classes>(ws, file);
        let computed =
            mentions.iter().filter(|it| it.data.is_class_on_page() && matches!(it.data.name, Name::Computed(_)));
        for mention in computed {
            let is_class_prop = values::is_class_prop(ws, file, mention);
            // A class that no template writes is there for some such value.
            let may_be = |name: &str| !is_written(name) || unknown_values::may_be(ws, file, mention, name);
            for gap in values::computed_gaps(ws, file, mention).iter().flat_map(as_class_list) {
                if let Some(name) = gap.may_hide.as_exact().filter(|_| values::is_evaluated_name(&gap, mention)) {
                    // The rule is used, but a rename may still rewrite the strings that give the name.
                    let is_asked = names.contains(&name.as_str());
                    let obstacle = is_asked.then(|| literals::obstacle(ws, file, mention, name)).flatten();
                    gaps.push(obstacle.unwrap_or_else(|| gap.allowing_rename()));
                } else if !gap.may_hide.is_any() {
                    // A rename finds `card--${size}` as a mention, and rewrites it or says why not.
                    gaps.push(if values::has_stem(mention) { gap.allowing_rename() } else { gap });
                } else if !is_class_prop {
                    gaps.extend(names.iter().filter(|name| may_be(name)).map(|name| gap.clone().hiding_name(name)));
                    gaps.push(gap.allowing_rename());
                } else {
                    may_be_given.extend(names.iter().copied().filter(|name| may_be(name)));
                    // `className` is what callers give, while `statusClass` is as likely to be the component's own.
                    let is_from_callers =
                        ws.document(file).is_some_and(|it| matches!(mention.span.of(it.text()), "class" | "className"));
                    gaps.extend((!is_from_callers).then(|| gap.allowing_rename()));
                }
            }
        }
    }
    if !may_be_given.is_empty() {
        gaps.extend(given_classes::find(ws, &unit.file, &sorted_set(may_be_given)));
    }
    gaps
}

/// An attribute holds a list. In `class="tab${more}"`, what follows may bring its own space.
fn as_class_list(gap: &Gap) -> Vec<Gap> {
    let is_open = |word: &NamePattern| {
        word.as_exact().is_none() && word.pieces().next().is_some_and(|stem| stem.ends_with(char::is_alphanumeric))
    };
    gap.may_hide
        .words()
        .map(|word| gap.clone().hiding(if is_open(&word) { NamePattern::any() } else { word }))
        .collect()
}
