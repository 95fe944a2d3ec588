//! What a result was worked out from, and whether that has changed since.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{FilePath, Snapshot};

/// Something on disk or in the editor that a result may depend on. Two that share a hash only
/// cost each other a needless recomputation. `card.css` and `Card.css` do, as most disks take them for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Input(u64);

impl Input {
    /// Which files are open.
    pub const OPEN_FILES: Self = Self(0);

    /// What is at a path: a file and its saved text, a folder, or nothing.
    pub fn path(path: &FilePath) -> Self {
        Self(path.hash_value())
    }

    /// The names in a folder.
    pub fn listing(folder: &FilePath) -> Self {
        Self(folder.hash_value() ^ 1)
    }
}

/// What one computation read, itself and through other results.
pub(super) struct Reads {
    pub inputs: Box<[Input]>,
    /// The files whose text it read as the editor has it, if they are open.
    texts: Box<[Input]>,
    pub nested: Box<[Arc<Reads>]>,
    pub revision: u64,
    flushed_at: u64,
    /// The last snapshots for which it was found unchanged, and changed.
    verified_for: AtomicU64,
    refuted_for: AtomicU64,
    /// The last revision in which its result was asked for.
    pub asked_in: AtomicU64,
    /// The last epoch in which it was found to hold and to read no open file. Typing starts no
    /// epoch, so most results need not be looked into after a keystroke.
    settled_in: AtomicU64,
    /// Whether it saw text that only a speculative snapshot has.
    pub speculative: bool,
    /// Works the result out again, and says whether it is the same.
    is_same_now: Option<Comparison>,
}

pub(super) type Comparison = Box<dyn Fn(&Snapshot) -> bool + Send + Sync>;

#[derive(Default)]
pub(super) struct Recorder {
    pub inputs: Vec<Input>,
    pub texts: Vec<Input>,
    pub nested: Vec<Arc<Reads>>,
}

impl Snapshot {
    pub(super) fn still_holds(&self, reads: &Reads) -> bool {
        let view = self.view();
        let supposed = self.speculation().map(|speculation| Input::path(&speculation.file));
        let is_settled = |reads: &Reads| reads.settled_in.load(Relaxed) == view.epoch;
        if reads.verified_for.load(Relaxed) == self.id()
            || is_settled(reads) && supposed.is_none_or(|file| view.open_inputs.contains(&file))
        {
            return true;
        }
        if reads.refuted_for.load(Relaxed) == self.id() {
            return false;
        }
        let (memos, since) = (&self.shared().memos, reads.revision.min(view.revision));
        let nested_holds = |nested: &Arc<Reads>| {
            self.still_holds(nested) || nested.is_same_now.as_ref().is_some_and(|is_same| is_same(&self.unrecorded()))
        };
        let holds = reads.flushed_at == view.flushed_at
            && reads.texts.iter().all(|text| Some(*text) != supposed && memos.edited_at(*text) <= since)
            && reads.inputs.iter().all(|input| memos.changed_at(*input).is_some_and(|at| at <= since))
            && reads.nested.iter().all(nested_holds);
        (if holds { &reads.verified_for } else { &reads.refuted_for }).store(self.id(), Relaxed);
        if holds {
            self.settle(reads);
        }
        holds
    }

    /// For what is known to hold.
    fn settle(&self, reads: &Reads) {
        let view = self.view();
        if !reads.speculative
            && reads.texts.iter().all(|text| !view.open_inputs.contains(text))
            && reads.nested.iter().all(|nested| nested.settled_in.load(Relaxed) == view.epoch)
        {
            reads.settled_in.store(view.epoch, Relaxed);
        }
    }

    pub(super) fn seal(&self, recorder: Recorder, is_same_now: Option<Comparison>) -> Reads {
        let Recorder { mut inputs, mut texts, mut nested } = recorder;
        for list in [&mut inputs, &mut texts] {
            list.sort_unstable();
            list.dedup();
        }
        nested.sort_unstable_by_key(Arc::as_ptr);
        nested.dedup_by(|a, b| Arc::ptr_eq(a, b));
        let speculative = self.speculation().is_some_and(|speculation| {
            texts.contains(&Input::path(&speculation.file)) || nested.iter().any(|reads| reads.speculative)
        });
        let reads = Reads {
            inputs: inputs.into(),
            texts: texts.into(),
            nested: nested.into(),
            revision: self.view().revision,
            flushed_at: self.view().flushed_at,
            verified_for: self.id().into(),
            refuted_for: 0.into(),
            asked_in: self.view().revision.into(),
            settled_in: 0.into(),
            speculative,
            is_same_now,
        };
        self.settle(&reads);
        reads
    }
}
