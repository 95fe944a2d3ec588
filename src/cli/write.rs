//! Applies edits to files on disk: to all of them, or to none.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};

use tempfile::NamedTempFile;

use super::Failure;
use super::place::Project;
use crate::features::edits::Edits;
use crate::text::{apply_edits, decode};
use crate::workspace::{FilePath, read_bytes};

pub struct Change {
    pub file: FilePath,
    pub old_text: String,
    pub new_text: String,
    old_bytes: Vec<u8>,
    new_bytes: Vec<u8>,
}

/// Works out every file's new bytes, and touches none.
pub fn plan(project: &Project, edits: &Edits) -> Result<Vec<Change>, Failure> {
    let plan_one = |(file, edits): (&FilePath, &Vec<_>)| {
        let refuse = |cause: &str| Failure::Input(format!("{}: {cause}; nothing was changed", project.show_path(file)));
        let old_bytes = read_bytes(file).map_err(|error| refuse(&error.to_string()))?;
        let (old_text, encoding) = decode(old_bytes.clone());
        if project.ws.document(file).is_none_or(|document| document.text() != old_text) {
            return Err(refuse("it changed while it was being analyzed"));
        }
        if encoding.encode(&old_text).as_ref() != Some(&old_bytes) {
            return Err(refuse("it holds bytes that are not valid in its encoding"));
        }
        let new_text = apply_edits(&old_text, edits).ok_or_else(|| refuse("two edits overlap"))?;
        let new_bytes = encoding
            .encode(&new_text)
            .ok_or_else(|| refuse(&format!("the new text cannot be written in {}, its encoding", encoding.name())))?;
        Ok(Change { file: file.clone(), old_text, new_text, old_bytes, new_bytes })
    };
    edits.iter().map(plan_one).collect()
}

/// Every new file is written in full beside the old one before any takes its place.
pub fn commit(project: &Project, changes: &[Change]) -> Result<(), Failure> {
    let failure = |change: &Change, error: io::Error, outcome: &str| {
        Failure::Input(format!("{}: {error}; {outcome}", project.show_path(&change.file)))
    };
    let staged = changes.iter().map(|change| {
        stage(&change.file, &change.new_bytes).map_err(|error| failure(change, error, "nothing was changed"))
    });
    let staged: Vec<_> = staged.collect::<Result<_, _>>()?;
    for (done, (change, new)) in changes.iter().zip(staged).enumerate() {
        if let Err(error) = replace(&change.file, &change.old_bytes, new) {
            let restore =
                |change: &Change| replace(&change.file, &change.new_bytes, stage(&change.file, &change.old_bytes)?);
            let stuck: Vec<String> = changes[..done]
                .iter()
                .filter(|change| restore(change).is_err())
                .map(|change| project.show_path(&change.file))
                .collect();
            let outcome = if stuck.is_empty() {
                "nothing was changed".into()
            } else {
                format!("only these were changed: {}", stuck.join(", "))
            };
            return Err(failure(change, error, &outcome));
        }
    }
    Ok(())
}

/// Puts a staged file in the place of one that must still hold `expected`.
fn replace(file: &FilePath, expected: &[u8], new: tempfile::TempPath) -> io::Result<()> {
    let now = read_bytes(file)?;
    // It is written already if it has two names, and both are edited.
    if now != expected && now != fs::read(&new)? {
        return Err(io::Error::other("it changed while it was being analyzed"));
    }
    // A new file would leave the old text under the other names of a hard link.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(&fs::metadata(file)?) > 1 {
        return fs::write(file, fs::read(new)?);
    }
    Ok(new.persist(file)?)
}

fn stage(file: &FilePath, bytes: &[u8]) -> io::Result<tempfile::TempPath> {
    // Replacing a file would get round its being read-only.
    let metadata = OpenOptions::new().append(true).open(file)?.metadata()?;
    let mut new = NamedTempFile::new_in(file.folder())?;
    new.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        // Only the superuser may give a file away.
        _ = chown(new.path(), Some(metadata.uid()), Some(metadata.gid()));
    }
    fs::set_permissions(new.path(), metadata.permissions())?;
    new.as_file().sync_all()?;
    Ok(new.into_temp_path())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_has_changed_since_it_was_read_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let file = FilePath::new(folder.path().join("a.css"));
        fs::write(&file, "old").unwrap();
        let staged = stage(&file, b"ours").unwrap();
        fs::write(&file, "theirs").unwrap();
        assert!(replace(&file, b"old", staged).is_err());
        assert_eq!(fs::read(&file).unwrap(), b"theirs");
    }
}
