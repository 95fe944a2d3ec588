//! The files in which endpoints may be mentioned.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::endpoints::Endpoint;
use super::mentions::RtkMention;
use super::names::Naming;
use super::{Rtk, resolve};
use crate::project::Sources;
use crate::providers::mentions;
use crate::semantics::{Held, receivers};
use crate::syntax::Language;
use crate::syntax::script::{ExportSource, Exports, Field, Node};
use crate::text::Span;
use crate::text::parallel::InParallel;
use crate::workspace::{FilePath, Known, Snapshot};

/// The files that spell an endpoint or one of its hooks, or a name that one is exported under.
pub fn files_to_search(ws: &Snapshot, from: &FilePath, endpoints: &[&Endpoint]) -> Known<FilePath> {
    let naming = Naming::of(ws, from);
    let wanted: FxHashSet<&Endpoint> = endpoints.iter().copied().collect();
    let mut known = Known::all(endpoints.iter().map(|endpoint| endpoint.key.file.clone()).collect());
    let mut words: Vec<_> = endpoints.iter().flat_map(|endpoint| endpoint.spellings(&naming)).collect();
    let mut searched: FxHashSet<_> = words.iter().cloned().collect();
    while !words.is_empty() {
        known = known.and(ws.candidates(from, &words, Language::has_script)).sorted();
        let aliases: Vec<_> = known.found().par_map(|file| aliases_in(ws, file, &wanted, &searched));
        let with_default =
            known.found().iter().zip(&aliases).filter(|(_, names)| names.iter().any(|it| it == "default"));
        let start = with_default.map(|(file, _)| (file.clone(), vec![Held::key("default")])).collect();
        known.add(receivers(ws, &Sources, start).map(|(import, _)| import.importer));
        words = aliases.concat();
        words.retain(|alias| alias != "default" && searched.insert(alias.clone()));
    }
    known
}

/// The names of its own under which a file may pass any of the endpoints on.
fn aliases_in(
    ws: &Snapshot,
    file: &FilePath,
    wanted: &FxHashSet<&Endpoint>,
    searched: &FxHashSet<SmolStr>,
) -> Vec<SmolStr> {
    let default = ws.memo(file, default_export);
    let mut aliases = FxHashSet::default();
    for mention in mentions::<Rtk>(ws, file).iter() {
        let RtkMention::Name(name) = &mention.data else { continue };
        let alias = match *default {
            Some(span) if span.contains(mention.span) => "default".into(),
            _ if !searched.contains(&name.text) && name.path.members().last() != Some(&name.text) => name.text.clone(),
            _ => continue,
        };
        let is_wanted =
            |named: resolve::NamedEndpoints| named.endpoints.iter().any(|endpoint| wanted.contains(endpoint));
        if !aliases.contains(&alias) && resolve::of_name(ws, file, name).is_some_and(is_wanted) {
            aliases.insert(alias);
        }
    }
    aliases.into_iter().collect()
}

/// The name or the member that a file exports as its default.
fn default_export(ws: &Snapshot, file: &FilePath) -> Option<Span> {
    let document = ws.document(file)?;
    let ExportSource::Local { node, .. } = Exports::of(document.script()).get("default")?.source else {
        let mut values = document.script().statements().filter_map(|statement| statement.child(Field::Value));
        return values.next().map(Node::span);
    };
    let value = document.script().node(node);
    (value.kind().is_name() || value.as_member().is_some()).then(|| value.span())
}
