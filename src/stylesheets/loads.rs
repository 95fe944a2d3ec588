//! `@use`, `@forward` and `@import`, and what each does to the names that it loads.

use std::sync::Arc;

use smol_str::SmolStr;

use super::normalized;
use crate::project::tooling::additional_data;
use crate::project::{Flavor, in_each_project, is_external, resolve_file};
use crate::syntax::Language;
use crate::syntax::sheet::{Host, Item, Load, LoadKind, Sheet, SheetSyntax, TokenKind};
use crate::text::Span;
use crate::workspace::{FilePath, Snapshot};

#[derive(Clone)]
pub struct ModuleLoad {
    pub rule: LoadRule,
    pub specifier: SmolStr,
    pub flavor: Flavor,
    pub span: Span,
    /// The names after `show` or `hide`, each with whether it is a variable's.
    pub listed: Vec<(bool, Span)>,
    /// The scope that it stands in. Any but the first is that of a block.
    pub scope: usize,
    /// Whether it is configured by a map that is not written out: `load-css('skin', $with: $options)`.
    pub is_configured_by_value: bool,
    /// Less's `@import (optional)`.
    pub is_optional: bool,
    /// Whether `as` gives it a name.
    pub has_alias: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub enum LoadRule {
    Import,
    /// `meta.load-css`, which gives rules and no members.
    Css,
    /// `None` for `as *`.
    Use {
        namespace: Option<SmolStr>,
    },
    Forward {
        prefix: SmolStr,
        names: Vec<(bool, SmolStr)>,
        shows_only_those: bool,
    },
}

impl ModuleLoad {
    fn new(text: &str, sheet: &Sheet, load: Load, rule: LoadRule) -> Self {
        let flavor = Flavor::of_load(&load, sheet.syntax);
        let specifier = load.path.of(text).into();
        Self {
            rule,
            specifier,
            flavor,
            span: load.path,
            listed: Vec::new(),
            scope: 0,
            is_configured_by_value: false,
            is_optional: false,
            has_alias: false,
        }
    }

    /// Whether it hides no members if it leads nowhere: it is left to the browser, is plain CSS, or may be missing.
    pub fn needs_no_file(&self) -> bool {
        self.is_optional || self.specifier.contains("//") || self.specifier.ends_with(".css")
    }

    /// A partial that several projects share may lead to another file in each of them.
    pub fn targets(&self, ws: &Snapshot, importer: &FilePath) -> Vec<FilePath> {
        let mut files = Vec::from_iter(self.target(ws, importer));
        let others = in_each_project(ws, importer, &self.specifier, self.flavor);
        if files.first().is_some_and(|first| others.contains(first)) {
            files.extend(others.into_iter().filter(|other| *other != files[0]).collect::<Vec<_>>());
        }
        files
    }

    pub fn target(&self, ws: &Snapshot, importer: &FilePath) -> Option<FilePath> {
        let file = (!is_external(&self.specifier)).then(|| resolve_file(ws, importer, &self.specifier, self.flavor))?;
        file.filter(|file| matches!(file.language(), Language::Sheet(_)))
    }
}

/// The `colors` of `@use 'theme/_colors.scss'`.
pub fn default_namespace(path: &str) -> &str {
    let last = path.trim_end_matches('/').rsplit(['/', ':', '~']).next().unwrap_or_default();
    last.trim_start_matches('_').split('.').next().unwrap_or_default()
}

pub fn of_src(text: &str, sheet: &Sheet, src: Load) -> ModuleLoad {
    ModuleLoad::new(text, sheet, src, LoadRule::Import)
}

pub fn of_item(text: &str, sheet: &Sheet, item: &Item) -> Vec<ModuleLoad> {
    let loads = sheet
        .loads_of(text, item)
        .into_iter()
        .filter(|load| matches!(load.kind, LoadKind::Rules | LoadKind::Reference));
    let tokens: Vec<_> = sheet.tokens(text, item.value).take_while(|token| !token.is(b'(')).collect();
    let after = |word: &str| tokens.iter().position(|token| token.span.of(text) == word).map(|at| &tokens[at + 1..]);
    let alias = after("as").and_then(<[_]>::first).map(|token| token.span.of(text));
    let of_load = |load: Load| match item.keyword(text).as_deref()? {
        "import" => {
            let is_optional = sheet.tokens(text, item.value).any(|option| option.span.of(text) == "optional");
            Some(ModuleLoad { is_optional, ..ModuleLoad::new(text, sheet, load, LoadRule::Import) })
        }
        "include" => Some(ModuleLoad::new(text, sheet, load, LoadRule::Css)),
        "use" => {
            let namespace = Some(alias.unwrap_or(default_namespace(load.path.of(text)))).filter(|name| *name != "*");
            let rule = LoadRule::Use { namespace: namespace.map(Into::into) };
            Some(ModuleLoad { has_alias: alias.is_some(), ..ModuleLoad::new(text, sheet, load, rule) })
        }
        "forward" => {
            let list =
                after("show").or(after("hide")).unwrap_or_default().iter().take_while(|it| it.span.of(text) != "with");
            let words = list.filter(|token| token.kind == TokenKind::Word);
            let listed: Vec<_> =
                words.map(|word| (text[..word.span.start as usize].ends_with('$'), word.span)).collect();
            let names = listed.iter().map(|&(is_variable, span)| (is_variable, normalized(span.of(text)))).collect();
            let prefix = normalized(alias.unwrap_or_default());
            let rule = LoadRule::Forward { prefix, names, shows_only_those: after("show").is_some() };
            Some(ModuleLoad { listed, ..ModuleLoad::new(text, sheet, load, rule) })
        }
        _ => None,
    };
    loads.filter_map(of_load).collect()
}

/// The loads that the build puts before each stylesheet of a syntax, as `additionalData` does.
pub fn prelude(ws: &Snapshot, file: &FilePath, syntax: SheetSyntax) -> Arc<Vec<ModuleLoad>> {
    ws.memo_with(file, syntax.name(), |ws, file, name| {
        let mut syntaxes = [SheetSyntax::Scss, SheetSyntax::Sass, SheetSyntax::Less].into_iter();
        let Some(syntax) = syntaxes.find(|syntax| syntax.name() == name) else { return Vec::new() };
        let mut loads = Vec::new();
        for text in additional_data(ws, file, syntax) {
            let Ok(sheet) = Sheet::parse(&text, Span::new(0, text.len()), syntax, Host::File) else { continue };
            loads.extend(sheet.items.iter().flat_map(|item| of_item(&text, &sheet, item)));
        }
        loads
    })
}
