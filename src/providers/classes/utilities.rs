//! Where the project's own classes meet the utilities of Tailwind.

use super::global::sheets::Globals;
use super::mention::{Classes, Name, Namespace};
use super::symbol::ClassSymbol;
use super::values;
use crate::providers::mentions;
use crate::stylesheets::table::NameKind;
use crate::stylesheets::tailwind::{Tailwind, Version};
use crate::text::Span;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Gap, Snapshot, Why};

pub fn is_utility(ws: &Snapshot, file: &FilePath, class: &str) -> bool {
    Option::as_ref(&Tailwind::of(ws, file)).is_some_and(|tailwind| tailwind.is_utility(class))
}

/// Whether Tailwind or one of its plugins has a rule for a class.
pub fn is_taken(ws: &Snapshot, file: &FilePath, class: &str) -> bool {
    Option::as_ref(&Tailwind::of(ws, file))
        .is_some_and(|it| it.is_utility(class) || it.plugin_with(ws, class).is_some())
}

/// Whether a name at some place is a class in the selector of a variant, as in `group-[.open]:block` and in
/// `@custom-variant night (&:where(.night *))`.
pub fn is_in_variant(text: &str, name: Span) -> bool {
    let Some(before) = text[..name.start as usize].strip_suffix('.') else { return false };
    let after = text[name.end as usize..].split(char::is_whitespace).next().unwrap_or_default();
    let word = before.rsplit(char::is_whitespace).next().unwrap_or_default();
    let statement = before.rsplit([';', '{', '}']).next().unwrap_or_default();
    word.contains('[') && after.contains(']') && after.contains(':') || statement.contains("@custom-variant")
}

/// Where Tailwind may make a class that is not known to be a utility.
pub fn may_make(ws: &Snapshot, file: &FilePath, class: &str) -> Option<Gap> {
    Option::as_ref(&Tailwind::of(ws, file))?.may_make(ws, class)
}

/// In Tailwind 4, `@apply` takes only utilities. In Tailwind 3 and in other tools, it takes any class.
pub fn applies_any_class(ws: &Snapshot, file: &FilePath) -> bool {
    Option::as_ref(&Tailwind::of(ws, file)).is_none_or(|tailwind| tailwind.version == Version::Three)
}

/// The `@utility tab-*` that makes `tab-4`.
pub fn functional(ws: &Snapshot, file: &FilePath, name: &str) -> Vec<ClassSymbol> {
    if !name.contains('-') || !Tailwind::is_likely(ws, file) {
        return Vec::new();
    }
    let globals = Globals::seen_from(ws, file);
    let found = globals.look_up(NameKind::Class, &NamePattern::exact(name));
    let functional = found.into_iter().filter(|(_, it)| it.is_utility && it.name.as_exact().is_none());
    functional.map(|(_, it)| ClassSymbol::Global { kind: NameKind::Class, name: it.name.clone() }).collect()
}

/// An element that has the class `container` also gets Tailwind's rule for it, and a rename would take that away.
pub fn shared_with_utility(ws: &Snapshot, from: &FilePath, symbol: &ClassSymbol) -> Option<Gap> {
    let name = symbol.name().as_exact().filter(|_| reaches_tailwind(ws, symbol))?;
    let tailwind = Tailwind::of(ws, from);
    let tailwind = Option::as_ref(&tailwind)?;
    let (file, why) = if tailwind.is_utility(name) {
        (&tailwind.source, "Tailwind has a utility of this name, which the elements would lose")
    } else if let Some(file) = tailwind.plugin_with(ws, name) {
        (file, "a plugin of Tailwind has this name, and may style the class too")
    } else {
        let file = tailwind.missing_plugin(ws).filter(|_| !values::is_distinctive(name))?;
        (file, "a plugin of Tailwind is not installed, and may style a class with such a common name")
    };
    Some(Gap::new(file.at(Span::default()), Why::Elsewhere(why)).hiding_name(name))
}

/// Whether Tailwind sees the name. The key of a module is not on the page, so only an `@apply` shows it to Tailwind.
pub fn reaches_tailwind(ws: &Snapshot, symbol: &ClassSymbol) -> bool {
    let (unit, name) = match symbol {
        ClassSymbol::Scoped { kind, .. } | ClassSymbol::Global { kind, .. } => return *kind == NameKind::Class,
        ClassSymbol::Key { unit, name } => (unit, name),
    };
    let applies_it = |file: &FilePath| {
        mentions::<Classes>(ws, file).iter().any(|mention| {
            matches!(mention.data.namespace, Namespace::Utility { is_applied: true })
                && matches!(&mention.data.name, Name::Written(written) if name.matches(written))
        })
    };
    unit.table(ws).files.iter().any(applies_it) && applies_any_class(ws, &unit.file)
}
