//! What an editor shows beside the code: a color's swatch, and the signature of a call.

use super::ask_providers;
use crate::providers::{Color, HasColors, HasSignatures, Signature};
use crate::workspace::{FilePath, Snapshot};

pub fn colors(ws: &Snapshot, file: &FilePath) -> Vec<Color> {
    ask_providers!(HasColors, ws, file, colors_of(ws, file))
}

pub fn signature(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Signature> {
    ask_providers!(HasSignatures, ws, file, signature_of(ws, file, offset)).into_iter().next()
}

fn colors_of<P: HasColors>(ws: &Snapshot, file: &FilePath) -> Vec<Color> {
    P::colors(ws, file)
}

fn signature_of<P: HasSignatures>(ws: &Snapshot, file: &FilePath, offset: u32) -> Option<Signature> {
    P::signature(ws, file, offset)
}
