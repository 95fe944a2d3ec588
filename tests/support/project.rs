use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// A temporary folder of files.
pub struct Project {
    _folder: tempfile::TempDir,
    pub root: PathBuf,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::Builder::new().prefix("weft ").tempdir().unwrap();
        let project = Self { root: dunce::canonicalize(folder.path()).unwrap(), _folder: folder };
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    /// A copy of the shop fixture.
    pub fn shop() -> Self {
        let (project, shop) = (Self::new(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/shop"));
        for entry in walkdir::WalkDir::new(&shop).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
            project.write(entry.path().strip_prefix(&shop).unwrap().to_str().unwrap(), fs::read(entry.path()).unwrap());
        }
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn link(&self, name: &str, target: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
        #[cfg(windows)]
        std::os::windows::fs::symlink_dir(target, self.path(name)).unwrap();
    }

    /// Runs a command in the folder, and gives its exit status, stdout and stderr.
    pub fn run(&self, arguments: &[&str]) -> (i32, String, String) {
        self.run_in(".", arguments)
    }

    pub fn run_in(&self, folder: &str, arguments: &[&str]) -> (i32, String, String) {
        let Output { status, stdout, stderr } =
            Command::new(super::SERVER).args(arguments).current_dir(self.path(folder)).output().unwrap();
        (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
    }
}
