//! The other language servers that serve a file, as the editor's `neighbours` section says.

use serde_json::Value;

use crate::workspace::{FilePath, Snapshot};

/// Each neighbour with the extensions that `true` stands for.
const USUAL_FILES: [(&str, &str); 7] = [
    ("typescript", "js jsx mjs cjs ts tsx mts cts"),
    ("vue", "vue"),
    ("svelte", "svelte"),
    ("astro", "astro"),
    ("css", "css scss less"),
    ("sass", "scss sass"),
    ("html", "html htm xhtml"),
];

#[derive(Default)]
pub struct Neighbours {
    /// A neighbour, and an extension that it serves.
    served: Vec<(&'static str, String)>,
}

/// What the neighbours do in one file.
#[derive(Clone, Copy)]
pub struct Beside {
    /// Whether one of them resolves its script's imports as TypeScript does.
    pub typescript: bool,
    /// Whether one of them follows the names of its stylesheets within the file.
    pub css: bool,
    /// Whether one of them follows its Sass members across files.
    pub sass: bool,
}

impl Neighbours {
    /// From `{ "typescript": true, "css": ["css", "scss"] }`. A name that is not known is a later version's.
    pub(super) fn read(section: &Value) -> Self {
        let served = USUAL_FILES.iter().flat_map(|&(name, usual)| {
            let extensions: Vec<&str> = match &section[name] {
                Value::Bool(true) => usual.split(' ').collect(),
                listed => listed.as_array().into_iter().flatten().filter_map(Value::as_str).collect(),
            };
            extensions.into_iter().map(move |extension| (name, extension.to_owned()))
        });
        Self { served: served.collect() }
    }

    fn serve(&self, file: &FilePath, names: &[&str]) -> bool {
        let extension = file.extension().unwrap_or_default();
        self.served.iter().any(|(name, own)| names.contains(name) && extension.eq_ignore_ascii_case(own))
    }
}

impl Snapshot {
    pub fn beside(&self, file: &FilePath) -> Beside {
        let neighbours = &self.configuration_of(file).neighbours;
        Beside {
            typescript: neighbours.serve(file, &["typescript", "vue", "svelte", "astro"]),
            sass: neighbours.serve(file, &["sass"]),
            css: neighbours.serve(file, &["css", "sass", "html", "vue", "svelte", "astro"]),
        }
    }
}
