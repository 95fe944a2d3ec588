//! The class names that a mention may be, going by the semantic layer.

use super::mention::{Carrier, Classes, Fragment, Mention, Name, Namespace};
use super::modules::owners;
use crate::frameworks;
use crate::providers::joiners;
use crate::providers::joiners::is_joiner_call;
use crate::providers::mentions;
use crate::semantics::{Eval, Expr, Text, Value};
use crate::syntax::Language;
use crate::syntax::script::{Kind, Node};
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why, sorted_set};

pub fn evaluator(ws: &Snapshot) -> Eval<'_> {
    frameworks::evaluator(ws).trusting(joiners::names()).trusting(["bind"])
}

/// `eval` says how far to look.
pub fn names(eval: &mut Eval<'_>, file: &FilePath, mention: &Mention) -> Known<smol_str::SmolStr> {
    let fragments = match &mention.data.name {
        Name::Written(name) => return Known::one(name.clone()),
        Name::Computed(fragments) => fragments,
    };
    let Some(document) = eval.ws.document(file) else { return Known::gap(file.at(mention.span), Why::Unreadable) };
    let root = Expr::root(file, &document);
    let value = |id| root.with(document.script().node(id));
    let texts = match fragments[..] {
        [Fragment::Value(id)] if matches!(mention.data.namespace, Namespace::Keys(_)) => eval.strings(&value(id)),
        [Fragment::Value(id)] => {
            // The bound function that is given it, whatever its name.
            let call = value(id).node().ancestors().find_map(Node::callee_name).map(|name| name.into_owned());
            eval.trust(call.filter(|_| matches!(mention.data.namespace, Namespace::Bound(_))));
            class_list(eval, &value(id))
        }
        _ => {
            let part = |fragment: &Fragment| match fragment {
                Fragment::Text(text) => eval.text(text, &root),
                Fragment::Value(id) => eval.interpolated(&value(*id)),
                Fragment::Unknown => Known::gap(file.at(mention.span), Why::ComputedKey),
            };
            let parts = fragments.iter().map(part).collect();
            eval.concatenate(&root, parts)
        }
    };
    texts.map(|text| text.value).sorted()
}

/// The names, and the patterns of the gaps that say something of a name, as `tone-*` does.
pub fn patterns(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<NamePattern> {
    if let Name::Written(name) = &mention.data.name {
        return vec![NamePattern::exact(name)];
    }
    // Following a value may parse many files, and typing in a stylesheet changes none of them.
    let remembered = |at: usize| {
        ws.memo_with(file, &at, |ws, file, &at| {
            let all = mentions::<Classes>(ws, file);
            all.get(at).map(|mention| computed_patterns(ws, file, mention))
        })
    };
    let known = mentions::<Classes>(ws, file).element_offset(mention).and_then(|at| Option::clone(&remembered(at)));
    known.unwrap_or_else(|| computed_patterns(ws, file, mention))
}

fn computed_patterns(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<NamePattern> {
    // What callers give as `className` is their own class, and there may be hundreds of them.
    let mut eval =
        if is_class_prop(ws, file, mention) { evaluator(ws).without_importer_search() } else { evaluator(ws) };
    let (found, gaps) = names(&mut eval, file, mention).into_parts();
    let partial = gaps.into_iter().map(|gap| gap.may_hide).filter(|pattern| !pattern.is_any());
    sorted_set(found.iter().map(|name| NamePattern::exact(name)).chain(partial))
}

/// The names in a value that `classnames` and its like take: strings, lists, and the keys of objects.
pub fn class_list(eval: &mut Eval<'_>, expr: &Expr) -> Known<Text> {
    eval.descend(expr, |eval| {
        eval.values(expr).then(|value| match &value {
            _ if value.is_list() => eval.items_of(&value).then(|item| class_list(eval, &item)),
            Value::Literal(object) if matches!(object.node().kind(), Kind::Object | Kind::CallExpression) => {
                eval.entries_of(&value).map(|entry| Text::written(&entry.name, &entry.key))
            }
            Value::External(external) if owners::is_key_of_module(eval.ws, external) => Known::default(),
            _ => value.as_call().and_then(|call| joined_by(eval, call)).unwrap_or_else(|| eval.strings_of(&value)),
        })
    })
}

/// The names that come out of a call as they went in; `None` if it joins no classes.
fn joined_by(eval: &mut Eval<'_>, call: &Expr) -> Option<Known<Text>> {
    let (ws, node) = (eval.ws, call.node());
    if let Some(parts) = joiners::passed_through(node) {
        return Some(parts.into_iter().map(|part| class_list(eval, &call.with(part))).collect());
    }
    let callees = eval.callees(call);
    let modules = owners::modules_behind(eval, callees, Carrier::Binder).ignoring_gaps();
    if modules.is_empty() && !is_joiner_call(node, &ws.configuration_of(&call.file).settings.classes) {
        return None;
    }
    let mut names = eval.arguments(call).then(|argument| class_list(eval, &argument));
    names.retain(|name| owners::keys_named(ws, &call.file, &modules, &NamePattern::exact(&name.value)).is_empty());
    Some(names)
}

/// Whether a name is that of something that holds finished classes: `className`, `iconClass`, `classes`.
pub fn is_class_word(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.contains("classname") || name.ends_with("class") || name.ends_with("classes")
}

/// Whether the mention is a prop such as `className`, taken as it is.
pub fn is_class_prop(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
    let (Name::Computed(fragments), Some(document)) = (&mention.data.name, ws.document(file)) else { return false };
    let [Fragment::Value(id)] = fragments[..] else { return false };
    let node = document.script().node(id);
    let name = node.as_member().map_or(node.text().into(), |(_, name)| name);
    if !is_class_word(&name) || node.callee().is_some() || matches!(mention.data.namespace, Namespace::Keys(_)) {
        return false;
    }
    let values =
        evaluator(ws).without_importer_search().without_callers().values(&Expr::root(file, &document).with(node));
    // A component's template is given its props by the framework.
    let is_component = matches!(file.language(), Language::Markup(_)) && !node.is_in_separate_template();
    let is_given = |value: &Value| {
        value.as_external().is_some_and(|it| it.call().is_none_or(|maker| frameworks::gives_props(maker.node())))
    };
    values.gaps.iter().any(|gap| gap.why == Why::Parameter)
        || is_component && (!values.is_sure() || values.found().iter().any(is_given))
}

/// The names that a computed mention may be, each as a gap: a rename cannot write them where they are computed.
pub fn computed_gaps(ws: &Snapshot, file: &FilePath, mention: &Mention) -> Vec<Gap> {
    let (found, gaps) = names(&mut evaluator(ws), file, mention).into_parts();
    let computed = |name: &str| Gap::new(file.at(mention.span), Why::ComputedKey).hiding_name(name);
    // The line that computes the name is where the user can act. The value may have begun in any other file.
    let moved_here = |gap: Gap| if gap.may_hide.as_exact().is_some() { gap } else { gap.at(file.at(mention.span)) };
    found
        .iter()
        .flat_map(|names| names.split_whitespace())
        .map(computed)
        .chain(gaps.into_iter().map(moved_here))
        .collect()
}

/// Whether a computed name starts with text, as `card--${size}` does. A rename can rewrite that start.
pub fn has_stem(mention: &Mention) -> bool {
    matches!(&mention.data.name, Name::Computed(fragments) if matches!(fragments.first(), Some(Fragment::Text(_))))
}

/// `title` may be anything, while `side-panel` or `sidePanel` beside `.side-panel` is hardly chance.
pub fn is_distinctive(name: &str) -> bool {
    name.contains(|c: char| matches!(c, '-' | '_') || c.is_uppercase())
}

/// Whether a gap of [`computed_gaps`] stands for a name that a whole value was found to be.
pub fn is_evaluated_name(gap: &Gap, mention: &Mention) -> bool {
    is_whole_value(mention) && gap.why == Why::ComputedKey && gap.at.span == mention.span
}

/// Whether the mention is one expression with no text beside it, as in `:class="tone"`.
pub fn is_whole_value(mention: &Mention) -> bool {
    matches!(&mention.data.name, Name::Computed(fragments) if matches!(fragments[..], [Fragment::Value(_)]))
}
