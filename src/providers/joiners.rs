//! The functions that join class names into one string.

use std::borrow::Cow;

use crate::frameworks;
use crate::syntax::script::{Kind, Node, Origin};
use crate::workspace::settings::ClassSettings;

/// The names that the documentation of clsx, classnames, tailwind-merge, cva, tailwind-variants and shadcn/ui gives
/// to them.
pub const JOINERS: [&str; 9] = ["clsx", "classnames", "classNames", "cn", "cx", "twMerge", "twJoin", "cva", "tv"];
/// The default export of these is one, under any name.
pub const JOINER_PACKAGES: [&str; 5] = ["clsx", "clsx/lite", "classnames", "classnames/dedupe", "classcat"];

pub fn names() -> impl Iterator<Item = &'static str> {
    JOINERS.into_iter().chain(frameworks::class_joiners())
}

pub fn is_joiner_call(call: Node<'_>, settings: &ClassSettings) -> bool {
    let Some(callee) = call.of_kind(Kind::CallExpression).and_then(Node::callee) else { return false };
    if settings.functions.iter().any(|name| callee.is_path(name)) {
        return true;
    }
    let Some(binding) = callee.binding() else { return JOINERS.contains(&callee.text()) };
    let is_from_package = || {
        binding
            .imported_from()
            .and_then(|(from, _)| from.string_value())
            .is_some_and(|from| JOINER_PACKAGES.contains(&&*from))
    };
    match binding.origin() {
        Origin::Parameter { .. } => false,
        _ => names().any(|name| name == callee.text()) || is_from_package(),
    }
}

/// The parts of a call that give it their classes unchanged: the `list` of `list.join(' ')` or `list.filter(Boolean)`.
/// Returns `None` for any other call, such as `list.join('-')`, which makes new names.
pub fn passed_through(call: Node<'_>) -> Option<Vec<Node<'_>>> {
    let (list, method) = call.callee()?.as_member()?;
    let is_space = |text: Cow<'_, str>| !text.is_empty() && text.trim().is_empty();
    match &*method {
        "join" if call.arguments().next()?.string_value().is_some_and(is_space) => Some(vec![list]),
        "filter" | "trim" => Some(vec![list]),
        // `'tab'.concat(suffix)` joins strings.
        "concat" if list.kind() == Kind::Array || passed_through(list).is_some() => {
            Some(std::iter::once(list).chain(call.arguments()).collect())
        }
        _ => None,
    }
}
