//! Imports point down the layers of `docs/architecture.md`, and no provider imports another.

use std::path::Path;

use syn::visit::Visit;

/// From the top. The two front ends are one layer: `cli` starts the server.
const LAYERS: [&[&str]; 8] = [
    &["cli", "server", "fuzzing"],
    &["features"],
    &["providers"],
    &["project"],
    &["semantics"],
    &["workspace"],
    &["syntax"],
    &["text"],
];
const PROVIDERS: [&str; 7] = ["aliases", "classes", "custom_data", "outline", "packages", "rtk", "variables"];

/// Every path that a file writes, in `use` or anywhere else, macros too.
#[derive(Default)]
struct Paths(Vec<Vec<String>>);

impl Paths {
    fn add_tree(&mut self, mut path: Vec<String>, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                self.add_tree(path, &inner.tree);
            }
            syn::UseTree::Group(group) => group.items.iter().for_each(|item| self.add_tree(path.clone(), item)),
            syn::UseTree::Name(syn::UseName { ident }) | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                self.0.push([path, vec![ident.to_string()]].concat())
            }
            syn::UseTree::Glob(_) => self.0.push(path),
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.0.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let arguments =
            call.parse_body_with(syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated);
        arguments.iter().flatten().for_each(|argument| self.visit_expr(argument));
    }
}

/// What is wrong with the imports of a module, which is given as a path from `src`.
fn breaches(module: &[&str], source: &str) -> Vec<String> {
    let mut paths = Paths::default();
    paths.visit_file(&syn::parse_file(source).unwrap());
    let depth = |name: &str| LAYERS.iter().position(|layer| layer.contains(&name));
    // `providers::Rtk` is `providers::rtk::Rtk`.
    let provider = |name: &str| {
        let name = name.to_lowercase();
        PROVIDERS.into_iter().find(|it| [it.replace('_', ""), it.to_string(), format!("{it}s")].contains(&name))
    };
    let is_breach = |path: &Vec<String>| {
        let path: Vec<&str> = path.iter().map(String::as_str).collect();
        let ups = path.iter().take_while(|part| **part == "super").count();
        let target = match path[..] {
            ["crate", ref rest @ ..] => rest.to_vec(),
            _ if ups > 0 => [&module[..module.len().saturating_sub(ups)], &path[ups..]].concat(),
            _ => return false,
        };
        match (module, &target[..]) {
            (["providers", own, ..], ["providers", other, ..]) => {
                provider(own).zip(provider(other)).is_some_and(|(own, other)| own != other)
            }
            ([own, ..], [other, ..]) => depth(other).is_some_and(|other| other < depth(own).expect("a new layer")),
            _ => false,
        }
    };
    paths
        .0
        .into_iter()
        .filter(is_breach)
        .map(|path| format!("{} uses {}", module.join("::"), path.join("::")))
        .collect()
}

#[test]
fn imports_point_down_and_providers_keep_apart() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut found = Vec::new();
    for file in walkdir::WalkDir::new(&sources).min_depth(2).into_iter().map(|entry| entry.unwrap().into_path()) {
        if file.extension().is_some_and(|extension| extension == "rs") {
            let path = file.strip_prefix(&sources).unwrap().with_extension("");
            let module: Vec<&str> = path.iter().map(|part| part.to_str().unwrap()).filter(|it| *it != "mod").collect();
            found.extend(breaches(&module, &std::fs::read_to_string(&file).unwrap()));
        }
    }
    assert_eq!(found, Vec::<String>::new());
}

#[test]
fn a_breach_is_found_however_it_is_written() {
    for (module, source) in [
        (&["semantics", "flow"][..], "use crate::{text::Span, project::Sources};"),
        (&["workspace"], "fn f() { assert!(crate::features::hover::hover()); }"),
        (&["providers", "rtk"], "use super::Classes;"),
        (&["providers", "rtk", "tags"], "use super::super::custom_data::data_sources;"),
    ] {
        assert_eq!(breaches(module, source).len(), 1, "{source}");
    }
}
