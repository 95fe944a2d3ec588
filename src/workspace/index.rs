//! Which files belong to the workspace.

use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::memo_key::Key;
use super::{EntryKind, Event, FilePath, Snapshot};
use crate::text::parallel::InParallel;

/// Tools' own folders, wherever they stand.
const TOOL_FOLDERS: [&str; 17] = [
    ".git",
    ".hg",
    ".svn",
    ".jj",
    "node_modules",
    "bower_components",
    ".next",
    ".nuxt",
    ".output",
    ".svelte-kit",
    ".astro",
    ".turbo",
    ".cache",
    ".parcel-cache",
    ".yarn",
    ".docusaurus",
    ".vercel",
];
/// Build output when it stands at the top of a package; deeper down, `build` is just a name.
const OUTPUT_FOLDERS: [&str; 5] = ["dist", "build", "out", "coverage", "storybook-static"];

/// An SVG is not among these, as it may have classes and custom properties.
const ASSET_EXTENSIONS: [&str; 21] = [
    "png", "jpg", "jpeg", "gif", "webp", "avif", "ico", "woff", "woff2", "ttf", "otf", "eot", "mp3", "mp4", "webm",
    "pdf", "zip", "gz", "wasm", "map", "snap",
];

#[derive(Default)]
pub struct Index {
    /// In a stable order.
    pub files: Vec<FilePath>,
    pub skipped: Vec<Skipped>,
    /// Whether files are missing because there are more than the settings allow.
    pub is_capped: bool,
    /// The same files by folder.
    pub(super) runs: Vec<FolderFiles>,
}

/// The files of one folder, or as many of them as fit under the cap.
#[derive(Clone)]
pub(super) struct FolderFiles {
    pub folder: FilePath,
    pub project: FilePath,
    pub length: usize,
}

#[derive(Clone, Debug)]
pub struct Skipped {
    pub path: FilePath,
    pub reason: SkipReason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum SkipReason {
    #[strum(to_string = "dependencies or a tool's folder")]
    ToolFolder,
    #[strum(to_string = "build output")]
    BuildOutput,
    #[strum(to_string = "ignored by .gitignore")]
    Ignored,
    #[strum(to_string = "matched by `exclude`")]
    Excluded,
    #[strum(to_string = "not matched by `include`")]
    NotIncluded,
    #[strum(to_string = "a symbolic link")]
    Link,
    #[strum(to_string = "a folder that cannot be read")]
    Unreadable,
}

#[derive(Default)]
pub(super) struct Folder {
    pub files: Vec<FilePath>,
    folders: Vec<FilePath>,
    skipped: Vec<Skipped>,
}

/// The `.gitignore` files in force in a folder, nearest first.
type IgnoreRules = Vec<Arc<Gitignore>>;

impl Snapshot {
    /// The files that a question asked from `file` looks through: those of all workspace folders,
    /// or for a file outside them, those of its own project.
    pub fn index(&self, file: &FilePath) -> Arc<Index> {
        match self.root_of(file) {
            Some(_) => self.index_of_roots(),
            None if file.is_in_dependency() && !self.roots().is_empty() => self.index_of_roots(),
            None => self.memo(&self.project_of(file), index_of_folder),
        }
    }

    /// The same for a folder that [`Self::project_of`] gave.
    pub fn index_of_project(&self, project: &FilePath) -> Arc<Index> {
        self.index(&project.join("package.json"))
    }

    pub fn index_of_roots(&self) -> Arc<Index> {
        if let [root] = self.roots() {
            return self.memo(&root.folder, index_of_folder);
        }
        self.memo_of_workspace(|ws| {
            let mut all = Index::default();
            for index in ws.roots().iter().map(|root| ws.memo(&root.folder, index_of_folder)) {
                all.files.extend_from_slice(&index.files);
                all.skipped.extend_from_slice(&index.skipped);
                all.runs.extend_from_slice(&index.runs);
                all.is_capped |= index.is_capped;
            }
            all
        })
    }

    /// A memo about a folder of a project. Outside the workspace folders, two projects may share it.
    pub(super) fn memo_in<T, F>(&self, project: &FilePath, folder: &FilePath, query: F) -> Arc<T>
    where
        T: Send + Sync + 'static,
        F: Fn(&Snapshot, &FilePath, &FilePath) -> T + 'static,
    {
        let is_root = self.roots().iter().any(|root| root.folder == *project);
        let key = Key::of(&query, folder);
        self.remember(if is_root { key } else { key.with(project) }, |ws| query(ws, folder, project))
    }

    /// Whether a path, which need not exist, lies in a tool's folder or in build output, or is ignored.
    pub fn is_ignored_or_generated(&self, path: &FilePath) -> bool {
        let root = self.root_of(path).map(|root| &root.folder);
        let is_inside = |place: &FilePath| root.is_none_or(|root| place.starts_with(root) && place != root);
        let is_output = |place: &FilePath| {
            let is_at_top = || Some(&place.folder()) == root || self.is_file(&place.folder().join("package.json"));
            TOOL_FOLDERS.contains(&place.name()) || OUTPUT_FOLDERS.contains(&place.name()) && is_at_top()
        };
        let is_ignored = || {
            let rules = self.memo(&path.folder(), ignore_rules);
            let mut verdicts = rules.iter().map(|rules| rules.matched_path_or_any_parents(path, false));
            verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
        };
        path.folders().take_while(is_inside).any(|folder| is_output(&folder))
            || root.is_some() && is_inside(path) && is_ignored()
    }

    /// The workspace folder of a file, or the folder that stands in for one: that of the nearest
    /// `weft.json` or `package.json`, else the file's own.
    pub fn project_of(&self, file: &FilePath) -> FilePath {
        if let Some(root) = self.root_of(file) {
            return root.folder.clone();
        }
        let is_project =
            |folder: &FilePath| ["weft.json", "package.json"].iter().any(|name| self.is_file(&folder.join(name)));
        file.folders().take_while(|folder| !folder.is_shared_folder()).find(is_project).unwrap_or_else(|| file.folder())
    }
}

fn index_of_folder(ws: &Snapshot, root: &FilePath) -> Index {
    let _progress = Progress::begin(ws, root);
    let max_files = ws.configuration(root).settings.max_files;
    let mut index = Index::default();
    let mut level = vec![root.clone()];
    while !level.is_empty() && index.files.len() <= max_files {
        let folders: Vec<_> = level.par_map(|folder| read_folder(ws, folder, root));
        for (path, folder) in std::mem::take(&mut level).into_iter().zip(folders) {
            let length = folder.files.len().min(max_files.saturating_sub(index.files.len()));
            index.runs.extend((length > 0).then(|| FolderFiles { folder: path, project: root.clone(), length }));
            index.files.extend_from_slice(&folder.files);
            index.skipped.extend_from_slice(&folder.skipped);
            level.extend(
                folder.folders.iter().filter(|inner| ws.roots().iter().all(|root| root.folder != **inner)).cloned(),
            );
        }
    }
    if index.files.len() > max_files {
        index.files.truncate(max_files);
        index.is_capped = true;
        ws.notice(format!(
            "{root} holds more than {max_files} files, so references may be missing and nothing is reported as unused. \
             Raise `maxFiles`, or leave folders out with `exclude`."
        ));
    }
    index
}

pub(super) fn read_folder(ws: &Snapshot, folder: &FilePath, project: &FilePath) -> Arc<Folder> {
    ws.memo_in(project, folder, sort_entries)
}

fn sort_entries(ws: &Snapshot, folder: &FilePath, project: &FilePath) -> Folder {
    let entries = ws.list(folder);
    let has = |name: &str| entries.iter().any(|entry| entry.0 == name);
    let rules = if has(".gitignore") { ws.memo(folder, ignore_rules) } else { inherited_rules(ws, folder) };
    let configuration = ws.configuration(project);
    let mut sorted = Folder::default();
    if entries.is_empty() && ws.is_unreadable_folder(folder) {
        sorted.skipped.push(Skipped { path: folder.clone(), reason: SkipReason::Unreadable });
    }
    for (name, kind) in &entries {
        let path = FilePath::from_normal(&folder.as_ref().join(name));
        let is_folder = *kind == EntryKind::Folder;
        if *kind == EntryKind::File && !is_text(name) {
            continue;
        }
        let relative = || path.strip_prefix(project).unwrap_or(&path);
        let is_ignored = || {
            let verdict = rules.iter().map(|rules| rules.matched(&path, is_folder)).find(|verdict| !verdict.is_none());
            verdict.is_some_and(|verdict| verdict.is_ignore())
        };
        let left_alone = match name.as_str() {
            name if is_folder && TOOL_FOLDERS.contains(&name) => Some(SkipReason::ToolFolder),
            name if is_folder && OUTPUT_FOLDERS.contains(&name) && (folder == project || has("package.json")) => {
                Some(SkipReason::BuildOutput)
            }
            _ => is_ignored().then_some(SkipReason::Ignored),
        };
        let reason = match left_alone {
            _ if *kind == EntryKind::Link => Some(SkipReason::Link),
            _ if configuration.scope.excludes(relative) => Some(SkipReason::Excluded),
            Some(reason) if !configuration.scope.names(relative) => Some(reason),
            _ => (!is_folder && !configuration.scope.includes(relative)).then_some(SkipReason::NotIncluded),
        };
        match reason {
            Some(reason) => sorted.skipped.push(Skipped { path, reason }),
            None if is_folder => sorted.folders.push(path),
            None => sorted.files.push(path),
        }
    }
    sorted
}

pub(super) fn is_left_out_by_name(folder: &str) -> bool {
    TOOL_FOLDERS.contains(&folder) || OUTPUT_FOLDERS.contains(&folder)
}

/// Assets would only count against the cap.
fn is_text(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| !ASSET_EXTENSIONS.contains(&extension))
}

/// The rules of the folders above, up to the top of the repository. A workspace folder that its
/// repository ignores was opened on purpose, so it starts afresh.
fn inherited_rules(ws: &Snapshot, folder: &FilePath) -> Arc<IgnoreRules> {
    let project = ws.project_of(&folder.join(".gitignore"));
    if *folder != project {
        return ws.memo(&folder.folder(), ignore_rules);
    }
    let is_top = |folder: &FilePath| ws.kind(&folder.join(".git")).is_some();
    let Some(depth) = std::iter::once(folder.clone()).chain(folder.folders()).position(|folder| is_top(&folder)) else {
        return Arc::default();
    };
    let rules: IgnoreRules = folder.folders().take(depth).filter_map(|above| read_gitignore(ws, &above)).collect();
    let is_ignored = rules.iter().any(|rules| rules.matched_path_or_any_parents(folder, true).is_ignore());
    Arc::new(if is_ignored { Vec::new() } else { rules })
}

fn ignore_rules(ws: &Snapshot, folder: &FilePath) -> IgnoreRules {
    read_gitignore(ws, folder).into_iter().chain(inherited_rules(ws, folder).iter().cloned()).collect()
}

fn read_gitignore(ws: &Snapshot, folder: &FilePath) -> Option<Arc<Gitignore>> {
    let source = ws.read(&folder.join(".gitignore"))?.ok()?;
    let mut builder = GitignoreBuilder::new(folder);
    for line in source.text().lines() {
        // Git skips a line that it cannot read, too.
        _ = builder.add_line(None, line);
    }
    builder.build().ok().map(Arc::new)
}

/// Reports the first listing of a folder, also when it is cancelled.
struct Progress<'a>(&'a Snapshot);

impl<'a> Progress<'a> {
    fn begin(ws: &'a Snapshot, root: &FilePath) -> Option<Self> {
        ws.shared().indexed.lock().insert(root.clone()).then(|| {
            ws.emit(Event::Indexing { done: false });
            Self(ws)
        })
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.0.emit(Event::Indexing { done: true });
    }
}
