//! Imports and exports.

use super::{Eval, held};
use crate::semantics::{Distance, Exported, Expr, External, Key, Source, Value};
use crate::syntax::script::Imported;
use crate::text::Span;
use crate::text::limits::{EVALUATION_DEPTH, THIN_PACKAGE_BYTES};
use crate::workspace::{FilePath, Known, Location, Why};

impl Eval<'_> {
    /// The members of the module that a file names at some place.
    pub fn import(&mut self, at: &Location, specifier: &str, keys: &[Key]) -> Known<Value> {
        self.import_as(at, specifier, keys, None, 0)
    }

    /// What a script exports under the first key.
    pub fn export(&mut self, file: &FilePath, keys: &[Key], imported_as: Option<Span>) -> Known<Value> {
        self.exported(file, keys, imported_as, 0)
            .unwrap_or_else(|| Known::gap(file.at(Span::default()), Why::Unresolved))
    }

    /// Looks one installed package deep, for one that only passes on what another makes. This is
    /// asked for rather than done for every import, since parsing a package is slow.
    pub fn inside_package(&mut self, external: &External) -> Vec<Value> {
        let entry = external.specifier().and_then(|name| self.linker.package_entry(self.ws, &external.at.file, name));
        let is_thin = |entry: &FilePath| {
            self.ws.read(entry).and_then(Result::ok).is_some_and(|source| source.text().len() <= THIN_PACKAGE_BYTES)
        };
        entry
            .filter(is_thin)
            .map(|entry| self.export(&entry, &Key::path(&external.path), None).ignoring_gaps())
            .unwrap_or_default()
    }

    /// `name` is what takes the module that the string `specifier` names.
    pub(super) fn import_by(&mut self, specifier: &Expr, name: &Expr, keys: &[Key]) -> Known<Value> {
        let Some(text) = specifier.node().string_value() else { return specifier.gap(Why::Unresolved) };
        let imported_as = name.imported_as.or(Some(name.node().span()));
        self.import_as(&specifier.location(), &text, keys, imported_as, 0)
    }

    fn import_as(
        &mut self,
        at: &Location,
        specifier: &str,
        keys: &[Key],
        imported_as: Option<Span>,
        depth: usize,
    ) -> Known<Value> {
        let scripts = self.linker.scripts(self.ws, &at.file, specifier);
        let Some((first, layers)) = scripts.split_first() else {
            return self.outside(Source::Import(specifier.into()), at.clone(), keys);
        };
        if depth > EVALUATION_DEPTH || !self.spend(1) {
            return Known::gap(at.clone(), Why::Budget);
        }
        let mut known =
            self.exported(first, keys, imported_as, depth).unwrap_or_else(|| Known::gap(at.clone(), Why::Unresolved));
        for layer in layers {
            known.add(self.exported(layer, keys, imported_as, depth).unwrap_or_default());
        }
        known
    }

    /// `None` if the script has no such export.
    fn exported(
        &mut self,
        file: &FilePath,
        keys: &[Key],
        imported_as: Option<Span>,
        depth: usize,
    ) -> Option<Known<Value>> {
        let name = keys.first().and_then(|key| key.name.as_exact());
        let mut exports = name.map(|name| self.linker.export(self.ws, file, name)).unwrap_or_default();
        let mut rest = keys.get(1..).unwrap_or_default();
        if exports.is_empty() {
            // After `module.exports = api`, the members of the api are the exports.
            if !self.linker.exports(self.ws, file).is_assigned {
                return keys.is_empty().then(|| Known::one(Value::Module(file.clone())));
            }
            (exports, rest) = (self.linker.export(self.ws, file, "default"), keys);
        }
        let of_export = |export: &Exported| match export {
            Exported::Declared { file, node, span } => match self.linker.document(self.ws, file) {
                Some(document) => {
                    let mut declared = Expr::root(file, &document).with(document.script().node(*node));
                    declared.imported_as = imported_as;
                    self.at(&declared, rest)
                }
                None => Known::gap(file.at(*span), Why::Unreadable),
            },
            Exported::Import { importer, specifier, imported } => {
                let keys = match imported {
                    Imported::Name(name) => Key::named(name).before(rest),
                    Imported::Namespace => rest.to_vec(),
                };
                self.import_as(&importer.at(Span::default()), specifier, &keys, imported_as, depth + 1)
            }
            Exported::Star { importer, specifier } => {
                self.outside(Source::Import(specifier.clone()), importer.at(Span::default()), keys)
            }
        };
        Some(held(exports.iter().map(of_export).collect(), Distance::Stored, rest))
    }
}
