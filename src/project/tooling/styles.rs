//! What a config says about stylesheets.

use globset::GlobBuilder;

use super::modules::{Convention, ModuleRules};
use super::reader::ConfigReader;
use crate::project::manifest::Manifest;
use crate::project::{files_below, packages};
use crate::semantics::Value;
use crate::syntax::Language;
use crate::syntax::script::Kind;
use crate::syntax::sheet::SheetSyntax;
use crate::workspace::{FilePath, sorted_set};

pub const SASS: &[SheetSyntax] = &[SheetSyntax::Scss, SheetSyntax::Sass];
pub const LESS: &[SheetSyntax] = &[SheetSyntax::Less];
const LATEST_CSS_LOADER: u32 = 7;

#[derive(Default)]
pub struct StyleFacts {
    /// One for each way in which it compiles modules.
    pub modules: Vec<ModuleRules>,
    /// The stylesheets that every page gets, as the config writes them.
    pub global_sheets: Vec<String>,
    pub load_paths: Vec<FilePath>,
    /// The projects of a config that builds several, each with options of its own.
    pub projects: Vec<ProjectStyles>,
    pub additional_data: Vec<(SheetSyntax, String)>,
    pub postcss_mixins: PostcssMixins,
    /// Whether the classes of a stylesheet without `.module.` in its name stay global, however it is imported.
    pub needs_module_name: bool,
    /// What PostCSS plugins do, whichever bundler runs them.
    pub inlines_imports: bool,
    pub flattens_nesting: bool,
    pub has_suffixes: bool,
}

pub struct ProjectStyles {
    pub root: FilePath,
    pub load_paths: Vec<FilePath>,
    /// Whether the styles that its components have in their scripts are Sass.
    pub compiles_inline_styles: bool,
}

/// The mixins that postcss-mixins knows in every stylesheet.
#[derive(Default)]
pub struct PostcssMixins {
    pub files: Vec<FilePath>,
    /// The names of those that only put something around their block.
    pub wrappers: Vec<&'static str>,
}

impl StyleFacts {
    /// The innermost project that holds a file.
    pub fn project_of(&self, file: &FilePath) -> Option<&ProjectStyles> {
        self.projects.iter().filter(|project| file.is_in(&project.root)).max_by_key(|it| it.root.folders().count())
    }
}

impl ConfigReader<'_> {
    /// Takes the stylesheets that a loader such as style-resources-loader puts before every other.
    pub fn add_resources(&mut self, options: &[Value], path: &str) {
        for file in
            self.texts_at(options, path).iter().flat_map(|pattern| self.files_matching(pattern)).collect::<Vec<_>>()
        {
            let Language::Sheet(own) = file.language() else { continue };
            let import = format!("@import '{}';", file.relative_to(&self.config.folder));
            let syntaxes = if own.is_sass() { SASS } else { &[own][..] };
            self.styles.additional_data.extend(syntaxes.iter().map(|syntax| (*syntax, import.clone())));
        }
    }

    /// The files that a path or a glob names, counted from the folder in which the tool runs.
    pub fn files_matching(&self, pattern: &str) -> Vec<FilePath> {
        let Some(wild) = pattern.find(['*', '?', '{']) else { return vec![self.config.folder.join(pattern)] };
        let (fixed, rest) = pattern.split_at(pattern[..wild].rfind(['/', '\\']).map_or(0, |slash| slash + 1));
        let Ok(glob) = GlobBuilder::new(rest).literal_separator(true).build() else { return Vec::new() };
        let (top, matcher) = (self.config.folder.join(fixed), glob.compile_matcher());
        let mut files = files_below(self.eval.ws, &top);
        files.retain(|file| matcher.is_match(file.relative_to(&top)));
        sorted_set(files)
    }

    /// Takes the options that Sass and Less, and their loaders, have in common.
    pub fn add_preprocessor(&mut self, options: &[Value], path: &str, syntaxes: &[SheetSyntax]) {
        let options = if path.is_empty() { options.to_vec() } else { self.at(options, path).ignoring_gaps() };
        for holder in ["", "sassOptions.", "lessOptions."] {
            for name in ["loadPaths", "includePaths", "paths"] {
                let folders = self.texts_at(&options, &format!("{holder}{name}"));
                self.styles.load_paths.extend(folders.iter().map(|folder| self.config.folder.join(folder)));
            }
        }
        for text in ["additionalData", "prependData", "data", "modifyVars.hack", "lessOptions.modifyVars.hack"]
            .iter()
            .flat_map(|name| self.texts_in(&options, name))
            .collect::<Vec<_>>()
        {
            self.styles.additional_data.extend(syntaxes.iter().map(|syntax| (*syntax, text.clone())));
        }
    }

    /// The text of an option, or else the strings in the function or the call that makes it.
    fn texts_in(&mut self, options: &[Value], path: &str) -> Vec<String> {
        let values = self.at(options, path).ignoring_gaps();
        let of_value = |value: &Value| {
            let texts = self.eval.strings_of(value);
            let code = if let Value::Literal(code) = value { Some(code) } else { value.as_call() };
            match code.filter(|_| !texts.is_sure()) {
                Some(code) => {
                    let nodes = std::iter::once(code.node()).chain(code.node().descendants());
                    let strings = nodes.filter(|node| matches!(node.kind(), Kind::String | Kind::TemplateString));
                    strings.map(|string| string.name_span().of(code.document().text()).to_owned()).collect()
                }
                None => texts.map(|text| text.value.to_string()).ignoring_gaps(),
            }
        };
        values.iter().flat_map(of_value).collect()
    }

    /// The conventions that an option may name; none if that cannot be read.
    pub fn conventions(&mut self, options: &[Value], path: &str, unset: &[Convention]) -> Vec<Convention> {
        let values = self.option(options, path);
        let of_value = |value: &Value| match value {
            Value::Nothing => Some(unset.to_vec()),
            _ => Convention::named(&self.eval.strings_of(value).only()?.value).map(|it| vec![it]),
        };
        let all: Option<Vec<_>> = values.found().iter().map(of_value).collect();
        self.has_read_convention |= values.found().iter().any(|value| !matches!(value, Value::Nothing));
        all.filter(|_| values.is_sure()).unwrap_or_default().concat()
    }

    /// Rules whose convention is an option, which a config that cannot be read in full may have set.
    pub fn rules_by_option(&mut self, options: &[Value], path: &str, unset: &[Convention]) -> ModuleRules {
        let conventions = self.conventions(options, path, unset);
        let values = self.option(options, path).ignoring_gaps();
        let is_written = values.iter().any(|value| !matches!(value, Value::Nothing));
        let is_custom = values.iter().any(|value| value.as_function().is_some());
        // `exportGlobals` stands beside the convention, in css-loader and in Vite.
        let beside =
            path.rsplit_once('.').map_or("exportGlobals".into(), |(owner, _)| format!("{owner}.exportGlobals"));
        ModuleRules {
            is_custom,
            exports_globals: self
                .at(options, &beside)
                .iter_ignoring_gaps()
                .any(|value| matches!(value, Value::Boolean(true))),
            is_guess: conventions.is_empty() && !is_written,
            ..ModuleRules::with_conventions(conventions)
        }
    }

    /// For the options of css-loader, in each major version that may run.
    pub fn add_css_loader(&mut self, options: &[Value], versions: &[u32]) {
        for &version in versions {
            let is_new = version >= LATEST_CSS_LOADER;
            let by_default = if is_new { self.flags(options, "esModule", &[true]) } else { vec![false] };
            for has_named_exports in self.flags(options, "modules.namedExport", &by_default) {
                let unset = if has_named_exports == is_new { Convention::AsIs } else { Convention::CamelCaseOnly };
                let path = if version <= 3 { "localsConvention" } else { "modules.exportLocalsConvention" };
                let rules = self.rules_by_option(options, path, &[unset]);
                self.styles.modules.push(ModuleRules {
                    lacks_default_export: has_named_exports,
                    renames_default: is_new && has_named_exports,
                    ..rules
                });
            }
        }
    }

    /// The major version of a package: as installed, or as asked for.
    pub fn major_version(&self, name: &str) -> Option<u32> {
        let (ws, file) = (self.eval.ws, &self.config.root.file);
        let installed = packages::installed(ws, file, name).and_then(|folder| Manifest::at(ws, &folder));
        let manifests = Manifest::above(ws, file);
        let asked = || manifests.iter().find_map(|manifest| manifest.requirement(name));
        let version = installed.as_ref().and_then(|manifest| manifest.get("version").as_str()).or_else(asked)?;
        let listed = packages::catalog_entry(ws, file, name, version).map(|(_, version)| version);
        listed.as_deref().unwrap_or(version).trim_start_matches(['^', '~', '=', 'v']).split('.').next()?.parse().ok()
    }

    pub fn css_loader_versions(&self) -> Vec<u32> {
        self.major_version("css-loader").map_or(vec![LATEST_CSS_LOADER - 1, LATEST_CSS_LOADER], |version| vec![version])
    }

    /// What a switch may be.
    fn flags(&mut self, options: &[Value], path: &str, unset: &[bool]) -> Vec<bool> {
        let (found, gaps) = self.option(options, path).into_parts();
        let of_value = |value: &Value| match value {
            Value::Nothing => unset.to_vec(),
            Value::Boolean(flag) => vec![*flag],
            _ => vec![false, true],
        };
        let unknown = gaps.iter().flat_map(|_| [false, true]);
        sorted_set(found.iter().flat_map(of_value).chain(unknown))
    }
}
