//! A new name must be legal, and free, in every place where it lands.

use super::renaming::Renaming;
use crate::project::tooling::module_rules;
use crate::providers::classes::global::sheets::Globals;
use crate::providers::classes::mention::{Classes, Mention, Name, Namespace};
use crate::providers::classes::modules::{keys, owners};
use crate::providers::classes::scoped;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::symbol::{ClassSymbol, Rule};
use crate::providers::classes::{users, utilities};
use crate::providers::{Refusal, mentions};
use crate::stylesheets::idents::is_animation_keyword;
use crate::stylesheets::table::{Block, Definition, NameKind};
use crate::syntax::sheet::escape_name;
use crate::text::names::NamePattern;
use crate::workspace::{FilePath, Snapshot};

/// What a module's object has besides its classes.
const RESERVED_KEYS: [&str; 4] = ["default", "locals", "__esModule", "__proto__"];
const COMPOSES_KEYWORDS: [&str; 2] = ["from", "global"];

pub fn new_name(ws: &Snapshot, from: &FilePath, symbols: &[ClassSymbol], typed: &str) -> Result<String, Refusal> {
    let name = typed.strip_prefix('.').unwrap_or(typed);
    if matches!(name, "" | "-") || escape_name(name) != name || name.contains(char::is_whitespace) {
        return Err(Refusal(format!(
            "`{typed}` is not a class name: use letters, digits, `-` and `_`, and no digit first."
        )));
    }
    let renaming = Renaming::new(symbols, name);
    for symbol in symbols {
        let (old, new) = (symbol.name(), renaming.name_after(symbol));
        let is_taken_by_tailwind = || new.as_exact().is_some_and(|new| utilities::is_taken(ws, from, new));
        if *old != new && utilities::reaches_tailwind(ws, symbol) && is_taken_by_tailwind() {
            return Err(Refusal(format!(
                "Cannot rename: `{new}` is a utility of Tailwind or of a plugin, and its rule would apply too."
            )));
        }
        let Some(unit) = symbol.unit() else {
            match conflict_of_global(ws, from, &renaming, symbol) {
                Some(cause) => return Err(Refusal(cause)),
                None => continue,
            }
        };
        let cause = if old.strip_prefix(renaming.old).is_none() {
            Some(format!("the rule for `{}` also makes `{old}`", renaming.old))
        } else if *old == new {
            None
        } else {
            conflict_in_sheet(ws, unit, &renaming, old, &new).or_else(|| objection_of_users(ws, unit, &new)).or_else(
                || {
                    let (old, new) = old.as_exact().zip(new.as_exact()).filter(|_| unit.block == Block::Scoped)?;
                    Some(format!(
                        "`{new}` means something else at {}",
                        ws.display_line(&scoped::rename::captured(ws, unit, old, new)?)
                    ))
                },
            )
        };
        if let Some(cause) = cause {
            return Err(Refusal(format!("Cannot rename: {cause}.")));
        }
    }
    Ok(name.to_owned())
}

fn conflict_of_global(ws: &Snapshot, from: &FilePath, renaming: &Renaming<'_>, symbol: &ClassSymbol) -> Option<String> {
    let ClassSymbol::Global { kind, name: old } = symbol else { return None };
    // Only a rename that starts from a global rule is meant to change the whole page.
    if renaming.symbols.first().is_some_and(|first| first.unit().is_some()) {
        return Some(format!("`{old}` is also a global class, which may be used anywhere."));
    }
    let place_of = |rule: &Rule| rule.table.location(rule.definition());
    let exact_rules = |name: &NamePattern| {
        let mut rules = ClassSymbol::Global { kind: *kind, name: name.clone() }.targets(ws, from);
        rules.retain(|rule| rule.definition().name == *name);
        rules
    };
    if let Some(foreign) = exact_rules(old).iter().map(place_of).find(|place| place.file.is_in_dependency()) {
        return Some(format!("`{old}` belongs to a dependency: {}.", ws.display(&foreign.file)));
    }
    let new = Some(renaming.name_after(symbol)).filter(|new| new != old)?;
    let taken = exact_rules(&new).first().map(place_of)?;
    Some(format!("Cannot rename: `{new}` has a rule at {}.", ws.display_line(&taken)))
}

fn conflict_in_sheet(
    ws: &Snapshot,
    unit: &Unit,
    renaming: &Renaming<'_>,
    old: &NamePattern,
    new: &NamePattern,
) -> Option<String> {
    let (table, name) = (unit.table(ws), new.to_string());
    let rules = module_rules(ws, &unit.file);
    let share_a_key = |a: &str, b: &str| {
        unit.block != Block::Scoped
            && rules.conventions.iter().any(|it| it.keys(a).iter().any(|key| it.keys(b).contains(key)))
    };
    let clashes = |other: &Definition| {
        let other = renaming.name_after(&ClassSymbol::of(unit, other));
        // An interpolated selector may make any name, and is no reason by itself.
        (other.as_exact().is_some() || other == *new)
            && (other.overlaps(new) || other.as_exact().zip(new.as_exact()).is_some_and(|(a, b)| share_a_key(a, b)))
    };
    let is_another = |other: &&Definition| {
        other.is_key()
            && other.name != *old
            && (new.as_exact().is_some() || !renaming.symbols.contains(&ClassSymbol::of(unit, other)))
    };
    let is_also = |kind| table.named(old).any(|definition| definition.is_key() && definition.kind == kind);
    // `styles.default` is a class under a default import, and the module itself under any other.
    let has_named_users =
        || users::of_unit(ws, unit).iter_ignoring_gaps().any(|file| keys::takes_named_exports(ws, file));
    let is_word_of_sheet =
        || ws.document(&unit.file).is_some_and(|it| crate::text::names::words(it.text()).any(|word| word == name));
    let is_module = unit.block != Block::Scoped;
    if table.definitions.iter().filter(is_another).any(clashes) {
        let is_same_name = table.named(&NamePattern::exact(&name)).next().is_some();
        let other_spelling = if is_same_name { "" } else { ", in its other spelling (camelCase or with dashes)" };
        Some(format!("{} already has `{name}`{other_spelling}", ws.display(&unit.file)))
    } else if is_also(NameKind::Value) && is_word_of_sheet() {
        Some(format!("the value would replace the word `{name}` in {}", ws.display(&unit.file)))
    } else if is_also(NameKind::Keyframes) && is_animation_keyword(&name) {
        Some(format!("`{old}` also names keyframes, and `animation` would read `{name}` as a keyword"))
    } else if is_module && RESERVED_KEYS.contains(&name.as_str()) && (name != "default" || has_named_users()) {
        Some(format!("`{name}` has another meaning in an imported module"))
    } else if COMPOSES_KEYWORDS.contains(&name.as_str()) && is_composed(ws, unit, old) {
        Some(format!("`composes` would read `{name}` as a keyword"))
    } else if !is_module
        && new.as_exact().is_some()
        && Globals::seen_from(ws, &unit.file).look_up(NameKind::Class, new).iter().any(|(_, it)| it.name == *new)
    {
        Some(format!("a global rule for `{name}` would apply too"))
    } else {
        None
    }
}

fn is_composed(ws: &Snapshot, unit: &Unit, name: &NamePattern) -> bool {
    let in_file = |file: &FilePath| {
        mentions::<Classes>(ws, file).iter().any(|mention| {
            matches!(mention.data.namespace, Namespace::Sheet { must_exist: true, .. } | Namespace::Keys(_))
                && matches!(&mention.data.name, Name::Written(written) if name.matches(written))
        })
    };
    users::of_unit(ws, unit).iter_ignoring_gaps().filter(|file| file.language().has_sheets()).any(in_file)
}

/// A name that means something else where the unit is used would come to mean the renamed class.
fn objection_of_users(ws: &Snapshot, unit: &Unit, new: &NamePattern) -> Option<String> {
    let is_captured = |file: &FilePath, mention: &Mention| {
        let is_written = matches!(&mention.data.name, Name::Written(written) if new.matches(written));
        if unit.block == Block::Scoped {
            return is_written && matches!(mention.data.namespace, Namespace::Page(NameKind::Class));
        }
        let Some(modules) = owners::modules_of(ws, file, mention).filter(|it| it.found().contains(unit)) else {
            return false;
        };
        let others: Vec<Unit> = modules.found().iter().filter(|other| *other != unit).cloned().collect();
        let others = owners::keys_named(ws, file, &others, new);
        is_written && matches!(mention.data.namespace, Namespace::Bound(_))
            || others.iter().any(|it| it.name().as_exact().is_some())
    };
    users::of_unit(ws, unit).iter_ignoring_gaps().find_map(|file| {
        let span = mentions::<Classes>(ws, file).iter().find(|mention| is_captured(file, mention))?.span;
        Some(format!("`{new}` means something else at {}", ws.display_line(&file.at(span))))
    })
}
