//! Reads a match for the key of a module, in a file that does not import the module.
//!
//! A build hashes the class, but a test runner mostly gives the key back unchanged, and a hashed class holds the key.

use crate::frameworks::tags;
use crate::project::{Flavor, resolve_file};
use crate::providers::classes::lookups;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::{Reading, TextMatch};
use crate::syntax::script::keys::object_with_key;
use crate::syntax::script::{Node, RequestKind};
use crate::workspace::is_test;
use crate::workspace::{FilePath, Snapshot, Why};

/// How Next, Create React App and Vite start the class that they make of a key.
pub fn hashed_starts(unit: &Unit, name: &str) -> [String; 3] {
    let stem = unit.file.name().split('.').next().unwrap_or_default();
    [format!("{stem}_{name}__"), format!("{stem}_{name}"), format!("_{name}_")]
}

/// `users` are the files that can reach the module.
pub fn read(ws: &Snapshot, unit: &Unit, users: &[FilePath], found: &TextMatch<'_>) -> Reading {
    let tests_a_user =
        || is_test(found.file) && tags::imported_files(ws, found.file).iter().any(|it| users.contains(it));
    if is_in_class_selector(found) || tests_a_user() && lookups::is_at(ws, &found.location(), found.written()) {
        return Reading::Doubt(Why::Elsewhere("this may be a selector for the class that the bundler generates"));
    }
    if is_key_of_mock(ws, unit, found) {
        return if found.written() == found.name { Reading::Use } else { Reading::UNEXPLAINED };
    }
    // Typings that are generated into another folder have no stylesheet beside them.
    let sheet = found.file.name().strip_suffix(".d.ts").filter(|sheet| *sheet == unit.file.name());
    let is_typings = sheet.is_some_and(|sheet| !ws.is_file(&found.file.folder().join(sheet)));
    Reading::doubt_if(is_typings, Why::Elsewhere("these may be the generated typings of the module"))
}

/// `[class*="card"]`
fn is_in_class_selector(found: &TextMatch<'_>) -> bool {
    let before = found.before().trim_end_matches(['"', '\'', '\\']);
    ["[class*=", "[class^="].iter().any(|start| before.ends_with(start)) && !found.file.language().has_sheets()
}

/// The `card` of `vi.mock('./a.module.css', () => ({ default: { card: 'x' } }))`.
fn is_key_of_mock(ws: &Snapshot, unit: &Unit, found: &TextMatch<'_>) -> bool {
    let key = found.string().or(found.node()).filter(|key| object_with_key(*key).is_some());
    let mut requests = key.into_iter().flat_map(Node::ancestors).filter_map(Node::as_module_request);
    let specifier = requests.find(|it| it.kind == RequestKind::Test).and_then(|it| it.specifier.string_value());
    specifier.is_some_and(|it| resolve_file(ws, found.file, &it, Flavor::Script).as_ref() == Some(&unit.file))
}
