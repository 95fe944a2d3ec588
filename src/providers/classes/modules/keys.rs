//! How a script must spell a class, going by its build.

use crate::project::loaded_sheets::{ImportKind, import_kind};
use crate::project::tooling::{ModuleRules, module_rules};
use crate::providers::classes::mention::{Classes, Mention, Name, NameForm, Namespace};
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::{resolve, users};
use crate::providers::mentions;
use crate::syntax::script::{Kind, Node};
use crate::workspace::{FilePath, Snapshot};

/// Whether a mention is spelled as the build exports names, and not as the stylesheet has them.
pub fn is_exported_key(file: &FilePath, mention: &Mention) -> bool {
    matches!(mention.data.namespace, Namespace::Keys(_) | Namespace::Bound(_))
        && mention.data.form != NameForm::Css
        && file.language().has_script()
}

/// The spelling to write for a class at a mention; `None` if the build exports none that can stand there.
pub fn to_write(ws: &Snapshot, file: &FilePath, mention: &Mention, class: &str) -> Option<String> {
    if !is_exported_key(file, mention) {
        return Some(class.into());
    }
    let rules = module_rules(ws, file);
    let is_named = rules.exports_identifiers_only && takes_named_exports(ws, file);
    let mut keys = rules.sure_keys(class).into_iter();
    if class == "default" && !rules.is_guess && rules.renames_default && takes_named_exports(ws, file) {
        return Some("_default".into());
    }
    // Where the conventions have no key in common, the first is as good a start as any.
    let first = || {
        rules.conventions.first()?.keys(class).into_iter().next().filter(|_| !is_named && rules.conventions.len() > 1)
    };
    keys.find(|key| !is_named || rules.is_named_export(key)).or_else(first)
}

/// The spelling that takes the place of `written` when `old` becomes `new`, if one is right under every reading.
pub fn after_rename(
    ws: &Snapshot,
    file: &FilePath,
    unit: &Unit,
    written: &str,
    [old, new]: [&str; 2],
) -> Option<String> {
    let mut rules = ModuleRules::clone(&module_rules(ws, file));
    // The keys that the project reads today show which conventions it cannot be built with.
    let uses = if rules.conventions.len() > 1 { written_keys(ws, unit) } else { Vec::new() };
    for (class, key) in uses.iter().map(|(class, key)| (class.as_str(), key.as_str())).chain([(old, written)]) {
        let possible: Vec<_> = rules.exporting(class, key).collect();
        if !possible.is_empty() {
            rules.conventions = possible;
        }
    }
    let is_named = takes_named_exports(ws, file);
    let mut keys = rules.sure_keys(new);
    keys.retain(|key| !is_named || rules.is_named_export(key));
    // A cased use stays cased.
    if written == old { keys.into_iter().next() } else { keys.pop() }
}

/// Each class of a unit that a script reads, with the key that it is read by.
fn written_keys(ws: &Snapshot, unit: &Unit) -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    for file in users::of_unit(ws, unit).ignoring_gaps() {
        for mention in mentions::<Classes>(ws, &file).iter().filter(|mention| is_exported_key(&file, mention)) {
            let Name::Written(key) = &mention.data.name else { continue };
            let own = resolve::resolve(ws, &file, mention).into_iter().filter(|symbol| symbol.unit() == Some(unit));
            pairs.extend(own.filter_map(|symbol| Some((symbol.name().as_exact()?.to_string(), key.to_string()))));
        }
    }
    pairs
}

/// Whether a file takes some module other than by a default import.
pub fn takes_named_exports(ws: &Snapshot, file: &FilePath) -> bool {
    let is_default_import = |statement: Node<'_>| {
        let clause = statement.child_of_kind(Kind::ImportClause);
        clause.is_some_and(|clause| clause.children().all(|name| name.kind() == Kind::Identifier))
    };
    ws.document(file).is_some_and(|document| {
        let mut requests = document.script().module_requests();
        requests.any(|request| import_kind(&request) == Some(ImportKind::Module) && !is_default_import(request.holder))
    })
}
