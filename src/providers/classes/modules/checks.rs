//! A key that its module does not have.

use smol_str::SmolStr;

use super::{keys, needs_no_rule, owners};
use crate::project::tooling::module_rules;
use crate::providers::classes::global::sheets::Globals;
use crate::providers::classes::mention::{Fragment, Mention, Name, Namespace};
use crate::providers::classes::sheets::module_status::module_status;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::suggestions::nearest_names;
use crate::providers::classes::suggestions::{Spellings, Suggester};
use crate::providers::classes::symbol::ClassSymbol;
use crate::providers::classes::{lookups, new_rule, utilities, values};
use crate::providers::{Findings, Proof, typos};
use crate::semantics::{Expr, may_be_narrowed};
use crate::stylesheets::table::NameKind;
use crate::text::names::{NamePattern, camel_case};
use crate::workspace::settings::Code;
use crate::workspace::{Claim, FilePath, Gap, Known, Snapshot, Why};

/// Whether a script can read a key. Under `camelCaseOnly`, `.big-box` is there and `styles['big-box']` is not.
pub fn is_exported(ws: &Snapshot, file: &FilePath, units: &[Unit], key: &str) -> bool {
    let is_spelled_so = |symbol: &ClassSymbol| {
        symbol.name().as_exact().is_none_or(|class| module_rules(ws, file).may_export(class, key))
    };
    owners::keys_named(ws, file, units, &NamePattern::exact(key)).iter().any(is_spelled_so)
}

pub fn key(suggester: Suggester<'_>, modules: &Known<Unit>) -> Option<Findings> {
    let Suggester { ws, file, mention, suggests } = suggester;
    let unchecked = |gap: &Gap| Findings::unchecked(Code::UnknownClass, mention.span, gap);
    if values::is_class_prop(ws, file, mention) {
        return None;
    }
    let (units, mut eval) = (modules.found(), values::evaluator(ws).without_importer_search());
    let names = values::names(&mut eval, file, mention);
    let is_missing = |name: &&SmolStr| match keys::is_exported_key(file, mention) {
        _ if name.is_empty() => false,
        true => !is_exported(ws, file, units, name),
        false => owners::keys_named(ws, file, units, &NamePattern::exact(name)).is_empty(),
    };
    let mut missing: Vec<&SmolStr> = names.found().iter().filter(is_missing).collect();
    // A default, or one of the values that callers give, may be meant to have no rule.
    let is_beyond_doubt = match eval.is_approximate() {
        true => names.is_sure() && missing.len() == names.found().len(),
        false => names.gaps.iter().all(|gap| gap.why == Why::Escapes),
    };
    if missing.is_empty() || !is_beyond_doubt || is_narrowed(ws, file, mention) {
        return Some(unchecked(names.gaps.iter().find(|gap| gap.may_hide.is_any())?));
    }
    let tables: Vec<_> = units.iter().map(|unit| unit.table(ws)).collect();
    let gaps = || modules.gaps.iter().chain(tables.iter().flat_map(|table| &table.gaps));
    let keys = if suggests { keys_of(ws, units) } else { Spellings::default() };
    let globals = matches!(mention.data.namespace, Namespace::Bound(_)).then(|| Globals::seen_from(ws, file));
    let mut obstacle = None;
    missing.retain(|name| {
        let words = || name.split_whitespace();
        let is_global =
            |globals: &Globals, word| needs_no_rule::is_global(globals, word) || utilities::is_utility(ws, file, word);
        if globals.as_ref().is_some_and(|globals| words().all(|word| is_global(globals, word))) {
            return false;
        }
        // A global class that cannot be read is not likely to be one letter from a key.
        let is_meant_as_key = || words().any(|word| keys.contains_key(word)) || !nearest_names(name, &keys).is_empty();
        let of_tailwind = globals.as_ref().and_then(|_| words().find_map(|word| utilities::may_make(ws, file, word)));
        let of_tailwind = of_tailwind.map(|gap| gap.hiding_name(name));
        let of_page = globals.iter().flat_map(|globals| globals.gaps()).chain(&of_tailwind);
        let global_gaps = of_page.take_while(|_| !is_meant_as_key());
        let own = Claim::Unknown.obstacle(name, gaps()).or_else(|| Claim::Unknown.obstacle(name, global_gaps));
        obstacle = obstacle.take().or(own.cloned());
        let is_excused = |word| {
            needs_no_rule::is_key_of_receiver(ws, &file.at(mention.span), word)
                || !lookups::of_class(ws, file, word).is_empty()
        };
        own.is_none() && !(globals.is_some() && words().all(is_excused))
    });
    let mut typo = None;
    if missing.is_empty() {
        let obstacle = obstacle?;
        let Name::Written(name) = &mention.data.name else { return Some(unchecked(&obstacle)) };
        typo = typos::obvious(ws, &file.at(mention.span), name, keys.keys().map(SmolStr::as_str))
            .filter(|it| !it.is_other_spelling);
        if typo.is_none() {
            return Some(unchecked(&obstacle));
        }
        missing.push(name);
    }
    let own_gaps: Vec<Gap> = gaps().cloned().collect();
    let proof = match typo {
        Some(typo) => typo.proof(Code::UnknownClass),
        None => {
            Proof::new(Code::UnknownClass, mention.span, missing.iter().map(|name| name.as_str()), &own_gaps).ok()?
        }
    };
    let sheets: Vec<String> = units.iter().map(|unit| unit.file.name().to_owned()).collect();
    let verb = if missing.len() == 1 { "is not a class" } else { "are not classes" };
    let listed: Vec<&str> = missing.iter().map(|name| name.as_str()).collect();
    let mut message = format!("`{}` {verb} of {}.", listed.join("`, `"), sheets.join(" or "));
    if let ([name], Some(class)) = (&listed[..], keys.get(listed[0]))
        && let Some(key) = keys::to_write(ws, file, mention, class).filter(|key| key != name)
    {
        message += &format!(" This build exports `.{class}` as `{key}`.");
    }
    let mut diagnostic = suggester.with_suggestions(proof.report(message), missing.first()?, &keys);
    if suggests {
        let rules = missing
            .iter()
            .flat_map(|name| units.iter().filter_map(|unit| new_rule::in_unit(ws, unit, NameKind::Class, name)));
        diagnostic.fixes.extend(rules);
    }
    Some(vec![diagnostic].into())
}

/// Only in a stylesheet that is nothing but a module: `composes` means nothing in any other.
pub fn composed(suggester: Suggester<'_>) -> Option<Findings> {
    let hosts = &module_status(suggester.ws, suggester.file).hosts;
    let units: Vec<Unit> =
        hosts.iter().map(|host| host.is_private.then(|| host.unit.clone())).collect::<Option<_>>()?;
    if units.is_empty() { None } else { key(suggester, &Known::all(units)) }
}

/// Whether the code tests a value that the name is made from, which may rule a member of its union out.
fn is_narrowed(ws: &Snapshot, file: &FilePath, mention: &Mention) -> bool {
    let Name::Computed(fragments) = &mention.data.name else { return false };
    fragments.iter().any(|fragment| match fragment {
        Fragment::Value(id) => Expr::load(ws, file, *id).is_some_and(|it| may_be_narrowed(ws, &it)),
        _ => false,
    })
}

fn keys_of(ws: &Snapshot, units: &[Unit]) -> Spellings {
    let mut spellings = Spellings::default();
    for table in units.iter().map(|unit| unit.table(ws)) {
        for name in
            table.definitions.iter().filter(|definition| definition.is_key()).filter_map(|key| key.name.as_exact())
        {
            spellings.entry(camel_case(name, &['-']).into()).or_insert_with(|| name.clone());
            spellings.insert(name.clone(), name.clone());
        }
    }
    spellings
}
