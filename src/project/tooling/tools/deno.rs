use super::{PLAIN, Tool};
use crate::project::alias::{Alias, AliasPattern};
use crate::project::is_relative;
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;
use crate::syntax::json::Member;

pub const TOOL: &Tool = &Tool {
    name: "Deno",
    is_config: |name| matches!(name, "deno.json" | "deno.jsonc"),
    imports: Some(imports),
    ..PLAIN
};

/// The import map stands in the config, or in the file that `importMap` names.
fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let config = reader.config.root.file.clone();
    let file = reader.text_at(options, "importMap").map_or(config.clone(), |path| config.folder().join(path));
    let Some(parsed) = reader.eval.ws.json(&file) else { return };
    let Ok(map) = &*parsed else { return };
    let alias = |entry: &Member| {
        // Any other target is a package or an address.
        let target = entry.value.as_str().filter(|target| is_relative(target));
        let pattern = match entry.key.ends_with('/') {
            true => AliasPattern::prefix(&entry.key),
            false => AliasPattern::Exact(entry.key.to_string()),
        };
        let alias = Alias::new(pattern, Vec::from_iter(target.map(|it| file.folder().join(it).with_slashes())), &file);
        // A scope may give the name another target in some folders.
        Alias { is_sure: target.is_some() && map.get("scopes").is_null(), ..alias }
    };
    reader.table.aliases.extend(map.get("imports").members().iter().map(alias));
    reader.table.aliases.sort_by_key(|alias| alias.pattern.precedence());
}
