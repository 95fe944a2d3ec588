use rustc_hash::FxHashSet;

use super::ask_providers;
use crate::providers::{Provider, mention_at};
use crate::text::Span;
use crate::workspace::{FilePath, Location, Snapshot};

pub struct DefinitionLink {
    /// The whole name that was asked about.
    pub origin: Span,
    pub target: Location,
}

/// Best first.
pub fn definition(ws: &Snapshot, file: &FilePath, offset: u32) -> Vec<DefinitionLink> {
    let mut found = ask_providers!(specific Provider, ws, file, definitions(ws, file, offset));
    let mut seen = FxHashSet::default();
    found.retain(|definition: &DefinitionLink| seen.insert(definition.target.clone()));
    found
}

fn definitions<P: Provider>(ws: &Snapshot, file: &FilePath, offset: u32) -> Vec<DefinitionLink> {
    let mention = mention_at::<P>(ws, file, offset).filter(|mention| P::is_beyond_other_servers(ws, file, mention));
    let Some(mention) = mention else { return Vec::new() };
    let symbols = P::resolve(ws, file, &mention);
    let targets = if symbols.is_empty() { Vec::new() } else { P::definitions(ws, file, &mention, &symbols) };
    targets.into_iter().map(|target| DefinitionLink { origin: mention.span, target }).collect()
}
