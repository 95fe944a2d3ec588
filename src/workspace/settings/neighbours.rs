//! The other language servers that serve a file, as the editor's `neighbours` section says, and what each answers.
//!
//! `editors/prove neighbours` holds each row of the table against the real server. An answer that was not
//! measured stays out of its row: a doubled answer is better than none.

use serde_json::Value;

use crate::syntax::Language;
use crate::workspace::{FilePath, Snapshot};

/// Something that a neighbour answers, so that weft-ls need not.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    /// Definition and hover of what a script names, with imports resolved as TypeScript does.
    ScriptDefinitions,
    /// The references of a script's names and import paths.
    ScriptReferences,
    /// Completion of the aliases in `tsconfig.json`, and of the folders, scripts and declared assets behind them.
    ImportCompletion,
    /// A warning on an imported script that does not exist.
    MissingImports,

    /// The first declaration of a custom property or of keyframes in the same stylesheet.
    SheetDefinitions,
    /// The first selector with an id in the same stylesheet.
    IdDefinitions,
    /// The declaration of a Sass member or a Less variable in the same stylesheet.
    MemberDefinitions,
    /// The references of a selector, keyframes, a custom property or a member in the same stylesheet.
    SheetReferences,
    /// Completion of the custom properties of the same stylesheet.
    PropertyCompletion,
    /// Completion of the Sass mixins and placeholders of the same stylesheet, and of its variables in a
    /// declaration's value until a letter is typed.
    MemberCompletion,
    /// Those answers take all the plain CSS of a file for one stylesheet, `style` attributes too.
    AcrossStyleBlocks,
    /// A link on the path of an installed package's stylesheet.
    PackageSheetLinks,
    /// Definition, references, hover, completion, signature, color and symbol of the Sass members of a file, and
    /// of the files that it loads without an alias.
    LoadedMembers,
    /// Completion of the custom properties in the `@theme` of an installed package.
    ThemeCompletion,

    /// Definition and references between a template's classes and its own scoped or module `<style>`.
    ComponentClasses,
    /// Completion, in a `class` attribute, of the classes of the component's own scoped `<style>`.
    ComponentClassCompletion,
}

use Answer::*;

struct Server {
    /// Its key in the `neighbours` section.
    name: &'static str,
    /// The extensions that `true` stands for.
    usual_files: &'static str,
    /// The extensions of components that it can import, though it does not serve them.
    also_imports: &'static str,
    answers: &'static [&'static [Answer]],
    /// What its plugin answers, inside a TypeScript server that serves the same file.
    plugin_answers: &'static [Answer],
    loads_plugins: bool,
}

const SILENT: Server =
    Server { name: "", usual_files: "", also_imports: "", answers: &[], plugin_answers: &[], loads_plugins: false };
const SCRIPTS: &str = "js jsx mjs cjs ts tsx mts cts";
/// What every server answers that is built on TypeScript.
const TYPESCRIPT: &[Answer] = &[ScriptDefinitions, ScriptReferences, ImportCompletion, MissingImports];
/// What every server answers that passes on all of VS Code's CSS service.
const CSS: &[Answer] =
    &[SheetDefinitions, IdDefinitions, MemberDefinitions, SheetReferences, PropertyCompletion, MemberCompletion];

const SERVERS: &[Server] = &[
    Server { name: "typescript", usual_files: SCRIPTS, answers: &[TYPESCRIPT], loads_plugins: true, ..SILENT },
    Server { name: "vtsls", usual_files: SCRIPTS, answers: &[TYPESCRIPT], loads_plugins: true, ..SILENT },
    Server { name: "typescript7", usual_files: SCRIPTS, answers: &[TYPESCRIPT], ..SILENT },
    Server {
        name: "vue",
        usual_files: "vue",
        answers: &[CSS, &[PackageSheetLinks]],
        plugin_answers: &[ComponentClasses, ComponentClassCompletion],
        ..SILENT
    },
    Server {
        name: "svelte",
        usual_files: "svelte",
        answers: &[TYPESCRIPT, &[PropertyCompletion, MemberCompletion, ComponentClassCompletion]],
        ..SILENT
    },
    Server {
        name: "astro",
        usual_files: "astro",
        also_imports: "svelte vue",
        answers: &[TYPESCRIPT, CSS, &[AcrossStyleBlocks, PackageSheetLinks]],
        ..SILENT
    },
    Server { name: "angular", usual_files: "ts", answers: &[&[ScriptReferences]], ..SILENT },
    Server { name: "tailwind", usual_files: "css scss less", answers: &[&[ThemeCompletion]], ..SILENT },
    Server {
        name: "sass",
        usual_files: "scss sass",
        answers: &[&[SheetDefinitions, IdDefinitions, PropertyCompletion, LoadedMembers]],
        ..SILENT
    },
    Server { name: "css", usual_files: "css scss less", answers: &[CSS, &[PackageSheetLinks]], ..SILENT },
    Server { name: "html", usual_files: "html htm xhtml", answers: &[CSS, &[AcrossStyleBlocks]], ..SILENT },
];

#[derive(Default)]
pub struct Neighbours {
    /// A server, and an extension that it serves.
    served: Vec<(&'static Server, String)>,
}

impl Neighbours {
    /// From `{ "typescript": true, "css": ["css", "scss"] }`. A name that is not known is a later version's.
    pub(super) fn read(section: &Value) -> Self {
        let served = SERVERS.iter().flat_map(|server| {
            let extensions: Vec<&str> = match &section[server.name] {
                Value::Bool(true) => server.usual_files.split(' ').collect(),
                listed => listed.as_array().into_iter().flatten().filter_map(Value::as_str).collect(),
            };
            extensions.into_iter().map(move |extension| (server, extension.to_owned()))
        });
        Self { served: served.collect() }
    }

    fn serving(&self, file: &FilePath) -> impl Iterator<Item = &'static Server> {
        self.served.iter().filter(|(_, extension)| has_extension(file, extension)).map(|(server, _)| *server)
    }

    fn giving(&self, answer: Answer, file: &FilePath) -> impl Iterator<Item = &'static Server> {
        self.serving(file).filter(move |server| {
            let is_plugin_loaded = || self.serving(file).any(|host| host.loads_plugins);
            server.answers.iter().any(|group| group.contains(&answer))
                || server.plugin_answers.contains(&answer) && is_plugin_loaded()
        })
    }

    /// A component is a module to TypeScript only with its framework's server or plugin.
    fn reads(&self, server: &Server, module: &FilePath) -> bool {
        matches!(module.language(), Language::Script(_) | Language::Json)
            || self.serving(module).any(|other| other.name == server.name)
    }
}

fn has_extension(file: &FilePath, extension: &str) -> bool {
    file.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

impl Snapshot {
    pub fn neighbour_answers(&self, answer: Answer, file: &FilePath) -> bool {
        self.configuration_of(file).neighbours.giving(answer, file).next().is_some()
    }

    /// Whether a neighbour that gives an answer in a file can follow an import of `module` to do so.
    pub fn neighbour_imports(&self, answer: Answer, file: &FilePath, module: &FilePath) -> bool {
        let neighbours = &self.configuration_of(file).neighbours;
        neighbours.giving(answer, file).any(|server| {
            neighbours.reads(server, module) || server.also_imports.split(' ').any(|it| has_extension(module, it))
        })
    }

    /// Whether a neighbour that gives an answer in a file knows what `other` holds, as it must to search it.
    pub fn neighbour_reads(&self, answer: Answer, file: &FilePath, other: &FilePath) -> bool {
        let neighbours = &self.configuration_of(file).neighbours;
        neighbours.giving(answer, file).any(|server| neighbours.reads(server, other))
    }
}
