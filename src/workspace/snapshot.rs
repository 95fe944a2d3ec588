use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::frozen::Frozen;
use super::memo::OwnTable;
use super::memo_key::{Key, UnderWay};
use super::reads::{Input, Recorder};
use super::{Event, FilePath, Location, Moves, Overlay, Root, Shared, View, file_uri};
use crate::text::shortcut;
use crate::text::{Cancellation, ColumnUnit, Markdown, Source};

/// The workspace at one moment: all that a provider sees of the world.
#[derive(Clone)]
pub struct Snapshot {
    moment: Arc<Moment>,
    /// Collects what the result being worked out depends on.
    recorder: Option<Arc<Mutex<Recorder>>>,
    under_way: UnderWay,
}

struct Moment {
    shared: Arc<Shared>,
    view: Arc<View>,
    id: u64,
    cancellation: Cancellation,
    speculation: Option<Speculation>,
    own_table: OwnTable,
}

/// Text that a file does not have.
pub(super) struct Speculation {
    pub file: FilePath,
    pub overlay: Overlay,
}

impl Snapshot {
    pub(super) fn new(shared: Arc<Shared>, view: Arc<View>) -> Self {
        let id = view.revision;
        let moment = Moment {
            shared,
            view,
            id,
            cancellation: Cancellation::default(),
            speculation: None,
            own_table: OwnTable::default(),
        };
        Self::at(moment)
    }

    fn at(moment: Moment) -> Self {
        Self { moment: Arc::new(moment), recorder: None, under_way: UnderWay::default() }
    }

    /// The same moment, but for one file's text.
    pub fn with_text(&self, file: &FilePath, text: String) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1 << 63);
        if self.frozen().is_some() {
            return self.afresh().with_text(file, text);
        }
        let Moment { shared, view, cancellation, .. } = &*self.moment;
        let last_parse = view.open.get(file).and_then(|overlay| overlay.last_parse.clone());
        let overlay = Overlay { source: Arc::new(Source::new(text)), last_parse };
        let moment = Moment {
            shared: shared.clone(),
            view: view.clone(),
            id: NEXT_ID.fetch_add(1, Relaxed),
            cancellation: cancellation.clone(),
            speculation: Some(Speculation { file: file.clone(), overlay }),
            own_table: OwnTable::default(),
        };
        Self::at(moment)
    }

    /// The same open files and settings, with nothing remembered of the disk. Whatever an answer of
    /// it rests on is read now, whether or not a change was ever reported.
    pub fn afresh(&self) -> Self {
        self.afresh_from(self.moment.view.clone())
    }

    /// The same, as if some files were open with these texts.
    pub fn with_texts(&self, texts: Vec<(FilePath, String)>) -> Self {
        let mut view = View::clone(&self.moment.view);
        for (file, text) in texts {
            view.open.insert(file, Overlay { source: Arc::new(Source::new(text)), last_parse: None });
        }
        self.afresh_from(view.into())
    }

    /// The same, as if some files had moved.
    pub fn with_moves(&self, moves: &Moves) -> Self {
        let mut view = View::clone(&self.moment.view);
        view.open = view.open.into_iter().map(|(file, overlay)| (moves.after(&file), overlay)).collect();
        view.moves = moves.clone();
        self.afresh_from(view.into())
    }

    fn afresh_from(&self, view: Arc<View>) -> Self {
        let shared = Shared { first_reads: Some(Default::default()), ..Shared::new(view.clone(), Box::new(|_| {})) };
        let moment = Moment {
            shared: shared.into(),
            id: view.revision,
            view,
            cancellation: self.cancellation(),
            speculation: None,
            own_table: OwnTable::default(),
        };
        Self::at(moment)
    }

    /// Says that a run will check much of the project, so that a look at all of it pays if it spares parsing.
    pub fn start_screening(&self) {
        self.frozen().inspect(|frozen| frozen.screens.store(true, Relaxed));
    }

    pub fn is_screening(&self) -> bool {
        self.frozen().is_some_and(|frozen| frozen.screens.load(Relaxed)) && !shortcut::may_matter(|| false)
    }

    pub fn cancellation(&self) -> Cancellation {
        self.moment.cancellation.clone()
    }

    /// Every memo does this. A long loop that asks for none should too.
    pub fn unwind_if_cancelled(&self) {
        self.moment.cancellation.unwind_if_cancelled();
    }

    /// Tells the user of something to put right, once.
    pub fn notice(&self, message: String) {
        if self.speculation().is_none() {
            self.shared().notice(message);
        }
    }

    /// Tells the user about what they have just done, even if they were told the same before.
    pub fn tell(&self, message: String) {
        self.emit(Event::Notice(message));
    }

    /// The same as [`Self::notice`], for a mistake in a file. An open one shows it as a diagnostic, and is being typed in.
    pub fn notice_about(&self, file: &FilePath, message: &str) {
        if self.overlay(file).is_none() {
            self.notice(format!("{}: {message}", self.display(file)));
        }
    }

    pub fn roots(&self) -> &[Root] {
        &self.view().roots
    }

    /// The innermost workspace folder that holds a path.
    pub fn root_of(&self, path: &FilePath) -> Option<&Root> {
        let holders = self.roots().iter().filter(|root| path.is_in(&root.folder));
        holders.max_by_key(|root| root.folder.as_os_str().len())
    }

    /// A path as a message shows it: from its workspace folder.
    pub fn display(&self, path: &FilePath) -> String {
        self.root_of(path).map_or_else(|| path.to_string(), |root| path.relative_to(&root.folder))
    }

    /// The same with the line, from 1.
    pub fn display_line(&self, place: &Location) -> String {
        format!("{}:{}", self.display(&place.file), self.line_number(place))
    }

    /// Adds the same to a hover, as a link that opens the file at that line.
    pub fn link_to_line(&self, place: &Location, hover: &mut Markdown) {
        let label = self.display_line(place);
        match place.file.to_str() {
            Some(path) => hover.link_to_file(&label, &file_uri(path, cfg!(windows)), self.line_number(place)),
            None => hover.text(&label),
        };
    }

    fn line_number(&self, Location { file, span }: &Location) -> u32 {
        self.document(file).map_or(0, |document| document.source().position(span.start, ColumnUnit::Utf8).line) + 1
    }

    pub(super) fn overlay(&self, file: &FilePath) -> Option<&Overlay> {
        let supposed = self.speculation().filter(|speculation| speculation.file == *file);
        supposed.map(|speculation| &speculation.overlay).or_else(|| self.view().open.get(file))
    }

    pub(super) fn open_files(&self) -> impl Iterator<Item = &FilePath> {
        self.depend_on(Input::OPEN_FILES);
        self.view().open.keys()
    }

    /// If nothing can change, so that what is read need not be followed.
    pub(super) fn frozen(&self) -> Option<&Frozen> {
        self.shared().frozen.get()
    }

    pub(super) fn emit(&self, event: Event) {
        (self.shared().listener)(event);
    }

    pub(super) fn shared(&self) -> &Shared {
        &self.moment.shared
    }

    pub(super) fn view(&self) -> &View {
        &self.moment.view
    }

    pub(super) fn id(&self) -> u64 {
        self.moment.id
    }

    pub(super) fn speculation(&self) -> Option<&Speculation> {
        self.moment.speculation.as_ref()
    }

    pub(super) fn own_table(&self) -> &OwnTable {
        &self.moment.own_table
    }

    pub(super) fn recording_into(&self, recorder: Arc<Mutex<Recorder>>) -> Self {
        Self { recorder: Some(recorder), ..self.clone() }
    }

    pub(super) fn unrecorded(&self) -> Self {
        Self { recorder: None, ..self.clone() }
    }

    pub(super) fn working_on(&self, key: &Key) -> Self {
        Self { under_way: self.under_way.and(key), ..self.clone() }
    }

    pub(super) fn record(&self, add: impl FnOnce(&mut Recorder)) {
        if let Some(recorder) = &self.recorder {
            add(&mut recorder.lock());
        }
    }
}
