//! Which packages of a monorepo share one Tailwind. Two apps may each have their own, of different versions.

use crate::project::manifest::Manifest;
use crate::project::packages;
use crate::workspace::{FilePath, Snapshot};

const INTEGRATIONS: [&str; 3] = [super::PACKAGE, "@nuxtjs/tailwindcss", "@astrojs/tailwind"];
const CONFIG_STEM: &str = "tailwind.config.";

/// The package of a file and those above it, the apps that use it, and the local packages that any of these use.
pub fn related_packages(ws: &Snapshot, file: &FilePath) -> Vec<Manifest> {
    let mut related = [Manifest::above(ws, file).to_vec(), packages::dependents(ws, file)].concat();
    let mut next = 0;
    while let Some(user) = related.get(next).filter(|_| packages::monorepo_of(ws, file).is_some()).cloned() {
        let members = user.dependencies().filter_map(|entry| packages::member(ws, file, &entry.key));
        for member in members.filter_map(|folder| Manifest::at(ws, &folder)) {
            if related.iter().all(|known| known.folder != member.folder) {
                related.push(member);
            }
        }
        next += 1;
    }
    related
}

pub fn depends_on_tailwind(manifest: &Manifest) -> bool {
    manifest.dependencies().any(|entry| entry.key.starts_with("@tailwindcss/") || INTEGRATIONS.contains(&&*entry.key))
}

/// The nearest `tailwind.config.*` above a file.
pub fn config_above(ws: &Snapshot, file: &FilePath) -> Option<FilePath> {
    let in_folder = |folder: FilePath| {
        let (name, _) = ws.list(&folder).into_iter().find(|(name, _)| name.starts_with(CONFIG_STEM))?;
        Some(folder.join(name.as_str()))
    };
    let project = ws.project_of(file);
    file.folders().take_while(|folder| folder.starts_with(&project)).find_map(in_folder)
}
