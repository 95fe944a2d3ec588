//! Looks through what other searches leave out, for a claim that must not miss a user.

use aho_corasick::AhoCorasick;

use super::index::{SkipReason, is_left_out_by_name};
use super::{EntryKind, FilePath, Known, Snapshot};
use crate::syntax::Language;
use crate::syntax::json::Json;
use crate::text::limits::UNLISTED_PATHS;
use crate::text::parallel::InParallel;

/// Extensions of files that are no text, or that a tool writes as a record.
const NO_TEXT: &str = "png jpg jpeg gif webp avif ico bmp psd woff woff2 ttf otf eot mp3 mp4 webm wav ogg mov \
    pdf zip gz tgz wasm map lock log snap patch diff tsbuildinfo jsonl ndjson sarif har info";
/// Extensions of text files that hold no code.
const DATA: &str = "svg txt csv po pot yml yaml toml xml json5 tsv sql";

impl Snapshot {
    /// The text files of any kind that hold any of `needles`, but for those that only record the past: changelogs,
    /// lock files, and a baseline of reports. A source that cannot be searched is a gap.
    pub fn search_all_text(&self, from: &FilePath, needles: &[impl AsRef<str>]) -> Known<FilePath> {
        self.search(from, needles, Language::is_source).and(Known::all(self.search_other_text(from, needles))).sorted()
    }

    /// The same without the source files.
    pub fn search_other_text(&self, from: &FilePath, needles: &[impl AsRef<str>]) -> Vec<FilePath> {
        let others = self.memo(&self.search_scope(from), |ws, scope| {
            let is_wanted = |file: &&FilePath| !file.language().is_source() && !has_extension(file, NO_TEXT);
            ws.index(scope).files.iter().filter(is_wanted).cloned().collect::<Vec<_>>()
        });
        let mut others = self.search_among(&others, needles);
        others.retain(|file| !self.is_record(file));
        others
    }

    /// Whether a file holds text that someone has written, going by its name.
    pub fn is_text(&self, file: &FilePath) -> bool {
        !has_extension(file, NO_TEXT) && !self.is_record(file)
    }

    fn is_record(&self, file: &FilePath) -> bool {
        let name = file.name().to_ascii_lowercase();
        let is_baseline = |json: &Json| !json.get("version").is_null() && !json.get("reports").is_null();
        name.starts_with("changelog")
            || name.contains("-lock.")
            || file.language() == Language::Json
                && self.json(file).is_some_and(|it| it.as_ref().as_ref().is_ok_and(is_baseline))
    }

    /// The files that hold any of `needles` and may be code in a language that is not parsed.
    pub fn search_unparsed(&self, from: &FilePath, needles: &[impl AsRef<str>]) -> Vec<FilePath> {
        let files = self.memo(&self.search_scope(from), |ws, scope| {
            ws.index(scope).files.iter().filter(|file| may_be_code(file)).cloned().collect::<Vec<_>>()
        });
        self.search_among(&files, needles).into_iter().filter(|file| self.may_run(file, needles)).collect()
    }

    /// Whether a file that is not parsed may have one of `needles` as code, and not just as prose or data.
    pub fn may_run(&self, file: &FilePath, needles: &[impl AsRef<str>]) -> bool {
        let is_prose = has_extension(file, "md mdx markdown rst")
            && self.read(file).and_then(Result::ok).is_some_and(|source| !runs_code(source.text(), needles));
        may_be_code(file) && !is_prose
    }

    /// The sources that hold any of `needles` among the ignored, excluded and linked files, and in `folders`.
    /// Those nearest the top are looked at first, up to a limit.
    pub fn search_unlisted(&self, from: &FilePath, folders: Vec<FilePath>, needles: &[String]) -> Vec<FilePath> {
        let index = self.index(from);
        let skipped =
            index.skipped.iter().filter(|it| !matches!(it.reason, SkipReason::ToolFolder | SkipReason::BuildOutput));
        let mut paths: Vec<FilePath> = folders.into_iter().chain(skipped.map(|it| it.path.clone())).collect();
        // A link to what is listed adds nothing.
        let is_listed = |path: &FilePath| index.files.iter().any(|file| file.is_in(path));
        paths.retain(|path| !path.is_symlink() || !is_listed(&self.real_path(path)));
        let mut next = 0;
        while let Some(path) = paths.get(next).cloned().filter(|_| paths.len() < UNLISTED_PATHS) {
            let entries = if path.language().is_source() { Vec::new() } else { self.list(&path) };
            let wanted = entries.into_iter().filter(|(name, kind)| match kind {
                EntryKind::Folder => !is_left_out_by_name(name) && !name.starts_with('.'),
                _ => Language::of(name.as_str().as_ref()).is_source(),
            });
            paths.extend(wanted.map(|(name, _)| path.join(name.as_str())));
            next += 1;
        }
        let Ok(matcher) = AhoCorasick::new(needles) else { return Vec::new() };
        let holds_needle = |file: &FilePath| {
            self.unwind_if_cancelled();
            file.language().is_source()
                && self.read(file).and_then(Result::ok).is_some_and(|it| matcher.is_match(it.text()))
        };
        paths.par_filter(holds_needle)
    }
}

fn may_be_code(file: &FilePath) -> bool {
    let is_named_as_code = file.extension().is_some() && !file.name().starts_with('.');
    let is_data = has_extension(file, NO_TEXT) || has_extension(file, DATA);
    matches!(file.language(), Language::Other | Language::Mdx) && is_named_as_code && !is_data
}

fn has_extension(file: &FilePath, list: &str) -> bool {
    file.extension().is_some_and(|own| list.split(' ').any(|listed| own.eq_ignore_ascii_case(listed)))
}

/// Whether Markdown imports something, and spells a needle, outside its examples.
fn runs_code(markdown: &str, needles: &[impl AsRef<str>]) -> bool {
    let outside_fences = || markdown.split("```").step_by(2);
    outside_fences()
        .flat_map(str::lines)
        .any(|line| line.trim_start().starts_with("import ") && line.contains(['"', '\'']))
        && outside_fences()
            .flat_map(|part| part.split('`').step_by(2))
            .any(|part| needles.iter().any(|it| part.contains(it.as_ref())))
}
