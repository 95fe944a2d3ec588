//! The parse cache: documents for open files, and for a few that were read last.

use std::collections::VecDeque;
use std::sync::Arc;

use super::memo::Key;
use super::{FilePath, Shared, Snapshot};
use crate::syntax::Document;
use crate::syntax::json::{Json, JsonError};
use crate::text::Span;

const RECENT_BYTES: usize = 1 << 20;
/// Kept whatever their size, so that one large file is not parsed again for each question.
const RECENT_FILES: usize = 32;

#[derive(Default)]
pub(super) struct Recent {
    files: VecDeque<(FilePath, usize)>,
    bytes: usize,
}

impl Recent {
    fn note(&mut self, file: &FilePath, bytes: usize) {
        self.files.push_back((file.clone(), bytes));
        self.bytes += bytes;
    }

    fn evict(&mut self) -> Option<FilePath> {
        let is_full =
            self.files.len() > RECENT_FILES && self.bytes > RECENT_BYTES || self.files.len() > 32 * RECENT_FILES;
        let (file, bytes) = self.files.pop_front_if(|_| is_full)?;
        self.bytes -= bytes;
        Some(file)
    }
}

impl Snapshot {
    /// A file's text and syntax. A memo should keep small facts from it, never the document.
    pub fn document(&self, file: &FilePath) -> Option<Arc<Document>> {
        Option::clone(&self.memo(file, load))
    }

    /// A small JSON file, such as a config; `None` if there is no such file.
    pub fn json(&self, file: &FilePath) -> Option<Arc<Result<Json, JsonError>>> {
        let parsed = self.memo(file, |ws, file| {
            Some(Arc::new(match ws.read(file)? {
                Ok(source) => Json::parse(source.text()),
                Err(limit) => Err(JsonError { span: Span::default(), message: limit.to_string() }),
            }))
        });
        Option::clone(&parsed)
    }
}

fn load(ws: &Snapshot, file: &FilePath) -> Option<Arc<Document>> {
    let overlay = ws.overlay(file);
    let document = match ws.read(file)? {
        Ok(source) => Document::new(source, file.language(), overlay.and_then(|overlay| overlay.last_parse.clone())),
        Err(limit) => Document::refused(file.language(), limit),
    };
    let evicted: Vec<FilePath> = {
        let mut recent = ws.shared().recent.lock();
        if overlay.is_none() {
            recent.note(file, document.text().len());
        }
        std::iter::from_fn(|| recent.evict()).collect()
    };
    for file in evicted.iter().filter(|file| ws.overlay(file).is_none()) {
        forget(ws.shared(), file);
    }
    Some(Arc::new(document))
}

pub(super) fn forget(shared: &Shared, file: &FilePath) {
    let key = Key::of(&load, file, "");
    shared.memos.forget(&key);
    shared.frozen.get().inspect(|frozen| frozen.forget(&key));
}
