use super::ask_providers;
use crate::providers::{Link, Provider};
use crate::workspace::{FilePath, Snapshot};

pub fn links(ws: &Snapshot, file: &FilePath) -> Vec<Link> {
    ask_providers!(ws, file, links_of(ws, file))
}

fn links_of<P: Provider>(ws: &Snapshot, file: &FilePath) -> Vec<Link> {
    P::links(ws, file)
}
