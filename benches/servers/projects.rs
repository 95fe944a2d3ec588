//! Pinned npm packages, unpacked once under Cargo's target folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

pub const VKUI: &str = "@vkontakte/vkui@8.4.0";
pub const STRAPI: &str = "@strapi/admin@5.54.0";
pub const BOOTSTRAP: &str = "bootstrap@5.3.3";
pub const VUETIFY: &str = "vuetify@4.3.3";
pub const DOCUSAURUS: &str = "@docusaurus/theme-classic@3.10.2";
pub const JETPACK: &str = "@automattic/jetpack-components@3.0.3";
const COPIED: [&str; 4] = [VKUI, DOCUSAURUS, JETPACK, "@salesforce/retail-react-app@10.2.1"];
const SOURCE_EXTENSIONS: [&str; 7] = ["js", "jsx", "mjs", "ts", "tsx", "css", "scss"];

pub fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name.replace('/', "-"));
    fs::create_dir_all(&folder).unwrap();
    // Some servers answer with real paths.
    folder.canonicalize().unwrap()
}

/// Without its build output, if it ships its sources.
pub fn unpacked(package: &str) -> PathBuf {
    let root = folder(package).join("package");
    if !root.exists() {
        let packed =
            Command::new("npm").args(["pack", "--silent", package]).current_dir(folder(package)).output().unwrap();
        let tarball = String::from_utf8(packed.stdout).unwrap();
        assert!(
            Command::new("tar").args(["-xzf", tarball.trim()]).current_dir(folder(package)).status().unwrap().success()
        );
        for built in ["build", "dist", "lib"].into_iter().filter(|_| root.join("src").exists()) {
            _ = fs::remove_dir_all(root.join(built));
        }
        // Or the repository's own .gitignore would hide it from ripgrep.
        fs::create_dir_all(root.join(".git")).unwrap();
    }
    root
}

/// Copies of four projects as the packages of a monorepo, until it has that many source files.
pub fn monorepo(size: usize) -> PathBuf {
    let root = folder(&format!("monorepo-{size}"));
    let manifest = root.join("package.json");
    if manifest.exists() {
        return root;
    }
    let mut sources = 0;
    for (copy, package) in COPIED.iter().cycle().enumerate() {
        let original = unpacked(package);
        for entry in WalkDir::new(&original)
            .sort_by_file_name()
            .into_iter()
            .flatten()
            .filter(|entry| entry.file_type().is_file())
        {
            if sources == size {
                fs::create_dir_all(root.join(".git")).unwrap();
                fs::write(manifest, r#"{ "private": true, "workspaces": ["packages/*"] }"#).unwrap();
                return root;
            }
            let is_source =
                entry.path().extension().is_some_and(|found| SOURCE_EXTENSIONS.iter().any(|known| found == *known));
            if is_source || entry.path().extension().is_some_and(|found| found == "json") {
                let target = root.join(format!("packages/{copy}")).join(entry.path().strip_prefix(&original).unwrap());
                fs::create_dir_all(target.parent().unwrap()).unwrap();
                fs::copy(entry.path(), target).unwrap();
                sources += usize::from(is_source);
            }
        }
    }
    unreachable!("the copies go on for ever")
}

pub fn write(root: &Path, name: &str, text: &str) -> PathBuf {
    let file = root.join(name);
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(&file, text).unwrap();
    file
}
