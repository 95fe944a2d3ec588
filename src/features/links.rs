use super::ask_providers;
use crate::providers::{HasLinks, Link};
use crate::workspace::{FilePath, Snapshot};

pub fn links(ws: &Snapshot, file: &FilePath) -> Vec<Link> {
    ask_providers!(HasLinks, ws, file, links_of(ws, file))
}

fn links_of<P: HasLinks>(ws: &Snapshot, file: &FilePath) -> Vec<Link> {
    P::links(ws, file)
}
