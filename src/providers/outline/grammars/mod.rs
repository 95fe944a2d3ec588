//! The languages that a user adds: a compiled tree-sitter grammar, its extensions and a query file.
//!
//! A grammar is native code, so nothing here looks at a setting or a project's file. For the same
//! reason files are read as they are saved, and never from an editor's buffer.

mod config;
mod library;
mod trust;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;

use super::query::OutlineQuery;
use crate::text::decode;
use crate::workspace::{FilePath, Snapshot, read_bytes};

static FROM_FLAGS: OnceLock<Vec<GrammarSource>> = OnceLock::new();

/// A grammar as the user named it.
#[derive(Clone, Debug)]
pub struct GrammarSource {
    pub(super) name: SmolStr,
    /// In lower case, each with its dot.
    endings: Vec<String>,
    library: PathBuf,
    query: PathBuf,
    /// A flag is typed for one run, and so may name a library in the workspace.
    is_from_flag: bool,
}

pub(super) struct UserGrammar {
    pub name: SmolStr,
    pub language: tree_sitter::Language,
    pub query: OutlineQuery,
}

impl GrammarSource {
    /// The values of `--grammar`. An editor starts the server in the project, so paths must be absolute.
    pub fn from_flag(name: &str, extensions: &str, library: &str, query: &str) -> Result<Self, String> {
        if let Some(path) = [library, query].into_iter().find(|path| !Path::new(path).is_absolute()) {
            return Err(format!("`{path}` is not an absolute path"));
        }
        let source = Self::new(name, extensions.split(','), library.into(), query.into())?;
        Ok(Self { is_from_flag: true, ..source })
    }

    fn new<'a>(
        name: &str,
        extensions: impl Iterator<Item = &'a str>,
        library: PathBuf,
        query: PathBuf,
    ) -> Result<Self, String> {
        if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte)) {
            return Err("a grammar's name may hold only letters, digits, `_` and `-`".into());
        }
        let bare = extensions.map(|extension| extension.trim().trim_start_matches(['*', '.']));
        let endings: Vec<_> =
            bare.filter(|bare| !bare.is_empty()).map(|bare| format!(".{}", bare.to_ascii_lowercase())).collect();
        if endings.is_empty() {
            return Err("it has no extension".into());
        }
        Ok(Self { name: name.into(), endings, library, query, is_from_flag: false })
    }

    pub(super) fn claims(&self, file: &FilePath) -> bool {
        let name = file.name().as_bytes();
        let tail = |length: usize| &name[name.len().saturating_sub(length)..];
        self.endings.iter().any(|ending| tail(ending.len()).eq_ignore_ascii_case(ending.as_bytes()))
    }
}

/// Takes the grammars of the command line, once.
pub fn set_flags(sources: Vec<GrammarSource>) {
    _ = FROM_FLAGS.set(sources);
}

/// The grammars that are named for a project. Flags come first, and replace the config file's entry of their name.
pub(super) fn sources(ws: &Snapshot, project: &FilePath) -> Arc<Vec<GrammarSource>> {
    ws.memo(project, |ws, project| {
        let flags = FROM_FLAGS.get().map_or(&[][..], Vec::as_slice);
        let mut configured = config::read(ws, project);
        configured.retain(|source| flags.iter().all(|flag| flag.name != source.name));
        [flags, &configured].concat()
    })
}

pub(super) fn name_for(ws: &Snapshot, file: &FilePath) -> Option<SmolStr> {
    sources(ws, &ws.project_of(file)).iter().find(|source| source.claims(file)).map(|source| source.name.clone())
}

/// Loads the file's grammar if need be. The user is told why if that fails.
pub(super) fn for_file(ws: &Snapshot, file: &FilePath) -> Option<Arc<UserGrammar>> {
    let loaded = ws.memo_with(&ws.project_of(file), &name_for(ws, file)?, |ws, project, name| {
        let sources = sources(ws, project);
        let loaded = load(ws, project, sources.iter().find(|source| source.name == *name)?);
        loaded.inspect_err(|cause| ws.notice(format!("The grammar `{name}` is not used: {cause}"))).ok().map(Arc::new)
    });
    Option::clone(&loaded)
}

fn load(ws: &Snapshot, project: &FilePath, source: &GrammarSource) -> Result<UserGrammar, String> {
    let (library, query_file) = (source.library.display(), source.query.display());
    if !source.is_from_flag {
        trust::require_outside(ws, project, &source.library)?;
    }
    depend_on(ws, &source.library);
    if !source.library.is_file() {
        return Err(format!("there is no library at {library}"));
    }
    let text = read_saved(ws, &source.query).map_err(|error| format!("{query_file}: {error}"))?;
    let language = library::load(&source.library, &source.name).map_err(|cause| format!("{library} {cause}"))?;
    let query = OutlineQuery::new(&language, &text).map_err(|cause| format!("{query_file}: {cause}"))?;
    let mistakes = query.mistakes(&text);
    if !mistakes.is_empty() {
        ws.notice(format!("{query_file}: {}", mistakes.join("; ")));
    }
    Ok(UserGrammar { name: source.name.clone(), language, query })
}

fn read_saved(ws: &Snapshot, path: &Path) -> io::Result<String> {
    depend_on(ws, path);
    Ok(decode(read_bytes(path)?).0)
}

/// Has the memo at work made again when the file changes.
fn depend_on(ws: &Snapshot, path: &Path) {
    ws.kind(&FilePath::new(path));
}
