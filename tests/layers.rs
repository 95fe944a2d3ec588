//! The rules of `docs/architecture.md`: imports point down its layers, no provider imports another, and
//! only `syntax`, `project` and `frameworks` name a framework.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use syn::visit::Visit;

/// From the top. The two front ends are one layer: `cli` starts the server.
const LAYERS: [&[&str]; 10] = [
    &["cli", "server", "fuzzing"],
    &["features"],
    &["providers"],
    &["frameworks"],
    &["stylesheets"],
    &["project"],
    &["semantics"],
    &["workspace"],
    &["syntax"],
    &["text"],
];
/// The layers that see frameworks only through the model.
const FRAMEWORK_FREE: [&str; 4] = ["features", "providers", "stylesheets", "semantics"];
/// What goes with a framework, and has no file of its own in `src/frameworks`.
const COMPANIONS: [&str; 3] = ["nuxt", "sveltekit", "blazor"];
/// These read public formats and packages that have a framework in their own names, such as Vue Types and
/// `@reduxjs/toolkit/query/react`.
const READERS_OF_NAMES: [&str; 2] = ["providers/custom_data/formats", "providers/rtk/api_calls"];
/// The same for single names that others have given.
const PROPER_NAMES: [&str; 3] = ["VueTypes", "vueTypes", "reactHooksModule"];

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The modules in a folder of `src`: its subfolders, or else its files.
fn modules_in(folder: &str, are_folders: bool) -> Vec<String> {
    let paths = std::fs::read_dir(sources().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let names = paths.filter(|path| path.is_dir() == are_folders).map(|path| path.file_stem().unwrap().to_owned());
    names.map(|name| name.into_string().unwrap()).filter(|name| name != "mod").collect()
}

/// Each module below the top of `src`, as a path from there, with its text.
fn modules() -> Vec<(Vec<String>, String)> {
    let files = walkdir::WalkDir::new(sources()).min_depth(2).into_iter().map(|entry| entry.unwrap().into_path());
    let module = |file: PathBuf| {
        let path = file.strip_prefix(sources()).unwrap().with_extension("");
        let parts = path.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod");
        (parts.collect(), std::fs::read_to_string(&file).unwrap())
    };
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).map(module).collect()
}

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

/// What a module refers to in this crate, as paths from `src`.
fn imports(module: &[String], source: &str) -> Vec<Vec<String>> {
    let mut paths = Paths::default();
    paths.visit_file(&syn::parse_file(source).unwrap());
    let from_src = |path: Vec<String>| {
        let ups = path.iter().take_while(|part| *part == "super").count();
        match path.first()?.as_str() {
            "crate" => Some(path[1..].to_vec()),
            "super" => Some([&module[..module.len().saturating_sub(ups)], &path[ups..]].concat()),
            _ => None,
        }
    };
    paths.0.into_iter().filter_map(from_src).collect()
}

/// What is wrong with the imports of a module.
fn breaches(module: &[String], source: &str) -> Vec<String> {
    let depth = |name: &str| LAYERS.iter().position(|layer| layer.contains(&name));
    let providers = modules_in("providers", true);
    // `providers::Rtk` is `providers::rtk::Rtk`.
    let provider = |name: &str| {
        let name = name.to_lowercase();
        providers.iter().find(|it| [it.replace('_', ""), it.to_string(), format!("{it}s")].contains(&name))
    };
    let is_breach = |target: &Vec<String>| match (module, &target[..]) {
        ([layer, own, ..], [same, other, ..]) if layer == "providers" && same == layer => {
            provider(own).zip(provider(other)).is_some_and(|(own, other)| own != other)
        }
        ([own, ..], [other, ..]) => depth(other).is_some_and(|other| other < depth(own).expect("a new layer")),
        _ => false,
    };
    let wrong = imports(module, source).into_iter().filter(is_breach);
    wrong.map(|path| format!("{} uses {}", module.join("::"), path.join("::"))).collect()
}

/// The frameworks that the names and strings of a module spell. Its comments and its tests may give examples.
fn frameworks_named(source: &str) -> BTreeSet<String> {
    let frameworks = [modules_in("frameworks", false), COMPANIONS.map(String::from).into()].concat();
    let code = source.split("#[cfg(test)]").next().unwrap().to_owned();
    let code = PROPER_NAMES.iter().fold(code, |code, name| code.replace(name, ""));
    let mut spaced = String::new();
    for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
        for (before, letter) in std::iter::once(' ').chain(line.chars()).zip(line.chars()) {
            spaced.extend((before.is_lowercase() && letter.is_uppercase()).then_some(' '));
            spaced.push(if letter.is_alphabetic() { letter.to_ascii_lowercase() } else { ' ' });
        }
        spaced.push(' ');
    }
    spaced.split(' ').map(String::from).filter(|word| frameworks.contains(word)).collect()
}

/// The modules that are part of a cycle of imports, or lie between two.
fn in_cycles(mut graph: BTreeMap<String, BTreeSet<String>>) -> Vec<String> {
    loop {
        let is_imported = |module: &String| graph.values().any(|imports| imports.contains(module));
        let imports_one = |module: &String| graph[module].iter().any(|other| graph.contains_key(other));
        let Some(end) = graph.keys().find(|module| !is_imported(module) || !imports_one(module)).cloned() else {
            return graph.into_keys().collect();
        };
        graph.remove(&end);
    }
}

fn path(text: &str) -> Vec<String> {
    text.split('/').map(String::from).collect()
}

#[test]
fn imports_point_down_and_providers_keep_apart() {
    let found: Vec<String> = modules().iter().flat_map(|(module, source)| breaches(module, source)).collect();
    assert_eq!(found, Vec::<String>::new());
}

#[test]
fn a_breach_is_found_however_it_is_written() {
    for (module, source) in [
        ("semantics/flow", "use crate::{text::Span, project::Sources};"),
        ("semantics/flow", "use crate::frameworks::Component;"),
        ("workspace", "fn f() { assert!(crate::features::hover::hover()); }"),
        ("providers/rtk", "use super::Classes;"),
        ("providers/members", "use super::variables::Variables;"),
        ("providers/rtk/tags", "use super::super::custom_data::data_sources;"),
    ] {
        assert_eq!(breaches(&path(module), source).len(), 1, "{source}");
    }
}

#[test]
fn providers_and_semantics_name_no_framework() {
    let mut found = Vec::new();
    for (module, source) in modules() {
        let is_excused =
            READERS_OF_NAMES.iter().any(|it| module.starts_with(&path(it))) || module.contains(&"tests".into());
        if FRAMEWORK_FREE.contains(&module[0].as_str()) && !is_excused {
            found.extend(frameworks_named(&source).iter().map(|name| format!("{} names {name}", module.join("::"))));
        }
    }
    assert_eq!(found, Vec::<String>::new());
}

#[test]
fn a_framework_is_found_in_a_name_and_in_a_string() {
    let source = "// Svelte does too.\nfn is_vue() { split(Dialect::AngularHtml, \"@nuxt/kit\") }";
    assert_eq!(Vec::from_iter(frameworks_named(source)), ["angular", "nuxt", "vue"]);
}

#[test]
fn the_files_of_the_classes_provider_import_in_no_cycle() {
    let mut own = modules();
    own.retain(|(module, _)| module.starts_with(&path("providers/classes")));
    let file_of = |target: Vec<String>| {
        let holders = own.iter().map(|(module, _)| module).filter(|module| target.starts_with(module));
        holders.max_by_key(|module| module.len()).map(|module| module.join("::"))
    };
    let mut graph = BTreeMap::new();
    for (module, source) in &own {
        let name = module.join("::");
        // A bare folder, as in `use super::scoped;`, stands for the files that are then reached through it.
        let mut written = Paths::default();
        written.visit_file(&syn::parse_file(source).unwrap());
        let mut targets = imports(module, source);
        for start in targets.clone().iter().chain([module]) {
            let is_own = start == module;
            let through = written.0.iter().filter(|it| is_own || it.first() == start.last());
            targets.extend(through.map(|rest| [&start[..], &rest[usize::from(!is_own)..]].concat()));
        }
        graph.insert(name.clone(), targets.into_iter().filter_map(file_of).filter(|other| *other != name).collect());
    }
    assert_eq!(in_cycles(graph), Vec::<String>::new());
}

#[test]
fn a_cycle_is_found() {
    let graph = [("a", "b"), ("b", "c"), ("c", "b"), ("d", "a")].map(|(from, to)| (from.into(), [to.into()].into()));
    assert_eq!(in_cycles(graph.into()), ["b", "c"]);
}

/// The methods that a module calls, each with whether it is called on the result of another call.
fn method_calls(source: &str) -> Vec<(String, bool)> {
    struct Calls(Vec<(String, bool)>);
    impl Visit<'_> for Calls {
        fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
            let is_on_result = matches!(*call.receiver, syn::Expr::MethodCall(_) | syn::Expr::Call(_));
            self.0.push((call.method.to_string(), is_on_result));
            syn::visit::visit_expr_method_call(self, call);
        }
    }
    let mut calls = Calls(Vec::new());
    calls.visit_file(&syn::parse_file(source).unwrap());
    calls.0
}

fn drops_gaps_silently(source: &str) -> bool {
    method_calls(source).iter().any(|(method, is_on_result)| method == "found" && *is_on_result)
}

fn searches_text(source: &str) -> bool {
    let searches = ["search", "search_among", "search_all_text", "search_other_text", "search_unparsed"];
    method_calls(source).iter().any(|(method, _)| searches.contains(&method.as_str()))
}

#[test]
fn gaps_are_dropped_only_by_saying_so() {
    let found: Vec<_> =
        modules().into_iter().filter(|(_, source)| drops_gaps_silently(source)).map(|it| it.0).collect();
    assert_eq!(found, Vec::<Vec<String>>::new());
    assert!(drops_gaps_silently("fn f() { ws.search(from, &words).found().len(); }"));
}

#[test]
fn no_provider_searches_text_on_its_own() {
    let providers = modules_in("providers", true);
    let is_provider =
        |module: &[String]| module[0] == "providers" && module.get(1).is_some_and(|it| providers.contains(it));
    let found: Vec<_> = modules()
        .into_iter()
        .filter(|(module, source)| is_provider(module) && searches_text(source))
        .map(|it| it.0)
        .collect();
    assert_eq!(found, Vec::<Vec<String>>::new());
    assert!(searches_text("fn f() { ws.search(from, &[name], Language::is_source); }"));
}
