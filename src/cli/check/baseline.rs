//! The reports that a project has agreed to live with. A report is known by its file, its code and the
//! text that it marks, so it still matches when its line moves or its message is reworded.

use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Report, Run};
use crate::cli::Failure;
use crate::workspace::{FilePath, read_bytes};

const VERSION: u32 = 1;
/// A minified file has long lines.
const LONGEST_TEXT: usize = 160;

#[derive(Deserialize, Serialize)]
struct Stored {
    version: u32,
    #[serde(default)]
    reports: Vec<StoredReport>,
}

#[derive(Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct StoredReport {
    /// From the baseline's folder.
    path: String,
    code: String,
    text: String,
    /// The whole line, which tells the new one among reports that are alike.
    context: String,
}

pub struct Baseline {
    file: FilePath,
    entries: Vec<StoredReport>,
}

impl Baseline {
    /// With `may_be_new`, a file that is not there is an empty baseline.
    pub fn read(path: &Path, may_be_new: bool) -> Result<Self, Failure> {
        let refuse = |cause: String| Failure::Input(format!("{}: {cause}", path.display()));
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = dunce::canonicalize(folder).map_err(|error| refuse(error.to_string()))?;
        let file = FilePath::new(folder.join(path.file_name().unwrap_or_default()));
        let bytes = match read_bytes(&file) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && may_be_new => {
                return Ok(Self { file, entries: Vec::new() });
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Err(refuse("this baseline does not exist. Create it with `--write-baseline`.".into()));
            }
            other => other.map_err(|error| refuse(error.to_string()))?,
        };
        let json: serde_json::Value = serde_json::from_str(crate::text::decode(bytes).0.trim_start_matches('\u{FEFF}'))
            .map_err(|error| refuse(format!("this is not a baseline: {error}")))?;
        if let Some(version) = json["version"].as_u64().filter(|version| *version > VERSION.into()) {
            return Err(refuse(format!("this baseline has version {version}, and needs a later weft-ls")));
        }
        let stored: Stored =
            serde_json::from_value(json).map_err(|error| refuse(format!("this is not a baseline: {error}")))?;
        Ok(Self { file, entries: stored.reports })
    }

    /// Takes the reports that it holds out of a run, and returns how many.
    pub fn subtract_from(mut self, run: &mut Run) -> usize {
        let mut reports: Vec<(StoredReport, Report)> =
            std::mem::take(&mut run.reports).into_iter().map(|it| (self.entry(run, &it), it)).collect();
        let count = reports.len();
        self.entries.sort();
        for needs_same_line in [true, false] {
            reports.retain(|(own, _)| {
                let key = |entry: &'_ StoredReport| (entry.path.clone(), entry.code.clone(), entry.text.clone());
                let start = self.entries.partition_point(|entry| key(entry) < key(own));
                let mut alike = self.entries[start..].iter().take_while(|entry| key(entry) == key(own));
                let found = alike.position(|entry| !needs_same_line || entry.context == own.context);
                found.map(|index| self.entries.remove(start + index)).is_none()
            });
        }
        run.reports = reports.into_iter().map(|(_, report)| report).collect();
        count - run.reports.len()
    }

    /// Stores the reports of a run. What it holds of files outside `checked` stays.
    pub fn write(mut self, run: &Run, checked: &[FilePath]) -> Result<(), Failure> {
        let folder = self.file.folder();
        self.entries.retain(|entry| !checked.iter().any(|path| folder.join(&entry.path).starts_with(path)));
        let mut reports: Vec<StoredReport> = run.reports.iter().map(|report| self.entry(run, report)).collect();
        reports.append(&mut self.entries);
        reports.sort();
        let write = || -> io::Result<()> {
            let mut new = tempfile::NamedTempFile::new_in(&folder)?;
            serde_json::to_writer_pretty(&mut new, &Stored { version: VERSION, reports })?;
            new.write_all(b"\n")?;
            // A temporary file is private to its owner.
            let usual = std::fs::OpenOptions::new().append(true).create(true).open(&self.file)?.metadata()?;
            new.as_file().set_permissions(usual.permissions())?;
            new.persist(dunce::canonicalize(&self.file)?)?;
            Ok(())
        };
        write().map_err(|error| Failure::Input(format!("{}: {error}", run.project.show_path(&self.file))))
    }

    fn entry(&self, run: &Run, report: &Report) -> StoredReport {
        let (document, span) = (run.project.ws.document(&report.file), report.diagnostic.span);
        let [text, context] = document
            .map(|it| {
                [span, it.source().line_at(span.start)]
                    .map(|span| span.of(it.text()).trim().chars().take(LONGEST_TEXT).collect())
            })
            .unwrap_or_default();
        StoredReport { path: report.file.relative_to(&self.file.folder()), code: report.code.clone(), text, context }
    }
}
