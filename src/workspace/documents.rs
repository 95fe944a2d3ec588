//! The parse cache: documents for open files, and for a few that were read last.

use std::collections::VecDeque;
use std::sync::Arc;

use super::memo_key::Key;
use super::{FilePath, Shared, Snapshot};
use crate::syntax::Document;
use crate::syntax::json::{Json, JsonError};
use crate::text::Span;

/// The bytes of text whose documents are kept. A document takes about six times as much.
const RECENT_BYTES: usize = 2 << 20;
/// The same for one run over a whole project, which should parse each file once.
const BATCH_BYTES: usize = 24 << 20;
/// What a document takes beside its text, counted as text.
const OVERHEAD_BYTES: usize = 256;
/// Kept whatever their size, so that one large file is not parsed again for each question.
const RECENT_FILES: usize = 32;

#[derive(Default)]
pub(super) struct Recent {
    files: VecDeque<(FilePath, usize)>,
    bytes: usize,
}

impl Recent {
    fn note(&mut self, file: &FilePath, bytes: usize) {
        let bytes = bytes + OVERHEAD_BYTES;
        self.files.push_back((file.clone(), bytes));
        self.bytes += bytes;
    }

    fn evict(&mut self, most_bytes: usize) -> Option<FilePath> {
        let is_full = self.files.len() > RECENT_FILES && self.bytes > most_bytes;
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
        // A snapshot for an edit is short-lived too.
        let is_batch = ws.frozen().is_some() || ws.shared().first_reads.is_some();
        std::iter::from_fn(|| recent.evict(if is_batch { BATCH_BYTES } else { RECENT_BYTES })).collect()
    };
    for file in evicted.iter().filter(|file| ws.overlay(file).is_none()) {
        forget(ws.shared(), file);
    }
    Some(Arc::new(document))
}

pub(super) fn forget(shared: &Shared, file: &FilePath) {
    let key = Key::of(&load, file);
    shared.memos.forget(&key);
    shared.frozen.get().inspect(|frozen| frozen.forget(&key));
}
