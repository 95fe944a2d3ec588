//! The paths that a config computes with Node's functions.

use super::Eval;
use crate::semantics::{Expr, External, Source, Text};
use crate::text::limits::STRING_BYTES;
use crate::workspace::{FilePath, Known};

impl Eval<'_> {
    /// `__dirname`, `import.meta.url` and their kin.
    pub(super) fn path_constant(&mut self, external: &External) -> Option<Text> {
        let Source::Global(name) = &external.source else { return None };
        let file = self.config_folder.as_ref().map(|_| &external.at.file)?;
        let path = match (name.as_str(), external.path.join(".").as_str()) {
            ("__dirname", "") | ("import.meta", "dirname") => file.folder(),
            ("__filename", "") | ("import.meta", "url" | "filename") => file.clone(),
            _ => return None,
        };
        Some(Text::built(&path.with_slashes(), &Expr::root(file, &self.linker.document(self.ws, file)?), true))
    }

    pub(super) fn path_call(&mut self, call: &Expr) -> Option<Known<Text>> {
        let folder = self.config_folder.clone()?;
        let callee = call.node().callee()?;
        let name = match callee.is_path("require.resolve") || callee.is_path("import.meta.resolve") {
            true => "require.resolve".to_owned(),
            false => self.callees(call).only()?.as_external()?.name()?.to_owned(),
        };
        let mut known = Known::default();
        let mut lists: Vec<Vec<Text>> = vec![Vec::new()];
        for argument in known.absorb(self.arguments(call)) {
            let texts = known.absorb(self.interpolated(&argument));
            if !self.spend(lists.len() * texts.len() * lists.first().map_or(1, Vec::len).max(1)) {
                return None;
            }
            let longer = |list: &Vec<Text>| {
                texts.iter().map(|text| [&list[..], std::slice::from_ref(text)].concat()).collect::<Vec<_>>()
            };
            lists = lists.iter().flat_map(longer).collect();
        }
        for arguments in lists {
            let (path, is_located) = apply(&name, &arguments, &call.file.folder(), &folder)?;
            known.push(Text::built(Some(&path).filter(|path| path.len() <= STRING_BYTES)?, call, is_located));
        }
        Some(known)
    }
}

/// The path, and whether it starts from a place on disk. `here` is the config's folder, and `cwd` the tool's.
fn apply(function: &str, arguments: &[Text], here: &FilePath, cwd: &FilePath) -> Option<(String, bool)> {
    let located = |path: FilePath| (path.with_slashes(), true);
    Some(match (function, arguments) {
        ("require.resolve", [module]) if module.value.starts_with('.') => located(here.join(&*module.value)),
        ("cwd", []) => located(cwd.clone()),
        ("resolve", parts) => located(parts.iter().fold(cwd.clone(), |path, part| path.join(&*part.value))),
        ("join", [first, rest @ ..]) => {
            let joined = rest.iter().fold(first.value.to_string(), |path, part| {
                let slash = if path.ends_with('/') || part.value.starts_with('/') { "" } else { "/" };
                format!("{path}{slash}{}", part.value)
            });
            (joined, first.is_located)
        }
        ("dirname", [path]) if path.is_located => located(FilePath::new(&*path.value).folder()),
        ("URL", [path, base]) if base.is_located => {
            let folder = FilePath::new(&base.value[..=base.value.rfind('/')?]);
            let is_folder = path.value.ends_with('/') || matches!(&*path.value, "." | "..");
            (folder.join(&*path.value).with_slashes() + if is_folder { "/" } else { "" }, true)
        }
        ("require.resolve" | "fileURLToPath" | "realpathSync" | "normalize" | "normalizePath" | "slash", [path]) => {
            (path.value.to_string(), path.is_located)
        }
        _ => return None,
    })
}
