use std::path::Path;

use strum::VariantArray;

use super::markup::Dialect;
use super::script::Grammar;
use super::sheet::SheetSyntax;

/// What a file is written in, by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Script(Grammar),
    Sheet(SheetSyntax),
    Markup(Dialect),
    Json,
    /// Only the imports and links of an MDX file are analyzed.
    Mdx,
    Other,
}

impl Language {
    pub fn all() -> impl Iterator<Item = Self> {
        let scripts = Grammar::VARIANTS.iter().copied().map(Self::Script);
        let sheets = SheetSyntax::VARIANTS.iter().copied().map(Self::Sheet);
        let markup = Dialect::VARIANTS.iter().copied().map(Self::Markup);
        scripts.chain(sheets).chain(markup).chain([Self::Json, Self::Mdx, Self::Other])
    }

    /// Whether such a file may hold script.
    pub fn has_script(self) -> bool {
        matches!(self, Self::Script(_) | Self::Markup(_))
    }

    /// Whether such a file may hold stylesheets.
    pub fn has_sheets(self) -> bool {
        matches!(self, Self::Sheet(_) | Self::Markup(_))
    }

    pub fn is_source(self) -> bool {
        self.has_script() || self.has_sheets()
    }

    /// Whether a file of this name is Markdown, with or without components.
    pub fn is_markdown(path: &Path) -> bool {
        path.extension().is_some_and(|own| ["md", "mdx", "markdown"].iter().any(|it| own.eq_ignore_ascii_case(it)))
    }

    pub fn of(path: &Path) -> Self {
        path.extension().and_then(|extension| extension.to_str()).map_or(Self::Other, Self::of_extension)
    }

    /// Maps an editor's language id to a file extension. JSON is left out, because a config is recognized by its file
    /// name.
    pub fn extension_for_language_id(language_id: &str) -> Option<&str> {
        Some(match language_id {
            "javascript" | "javascriptreact" => "jsx",
            "typescript" => "ts",
            "typescriptreact" => "tsx",
            "htmlangular" | "htmldjango" | "django-html" | "jinja-html" | "nunjucks" | "eruby" | "blade" => "html",
            "aspnetcorerazor" => "razor",
            id if Self::of_extension(id).is_source() => id,
            _ => return None,
        })
    }

    pub fn of_extension(extension: &str) -> Self {
        if extension.bytes().any(|byte| byte.is_ascii_uppercase()) {
            return Self::of_extension(&extension.to_ascii_lowercase());
        }
        match extension {
            // Most paths without an extension are folders, so the search among the dialects is skipped for them.
            "" => Self::Other,
            "js" | "jsx" | "mjs" | "cjs" => Self::Script(Grammar::JavaScript),
            "ts" | "mts" | "cts" => Self::Script(Grammar::TypeScript),
            "tsx" => Self::Script(Grammar::Tsx),
            "css" | "pcss" | "postcss" => Self::Sheet(SheetSyntax::Css),
            "scss" => Self::Sheet(SheetSyntax::Scss),
            "sass" => Self::Sheet(SheetSyntax::Sass),
            "less" => Self::Sheet(SheetSyntax::Less),
            "styl" | "stylus" => Self::Sheet(SheetSyntax::Stylus),
            "json" | "jsonc" => Self::Json,
            "mdx" => Self::Mdx,
            _ => {
                let dialect = Dialect::VARIANTS.iter().find(|dialect| dialect.rules().extensions.contains(&extension));
                dialect.map_or(Self::Other, |dialect| Self::Markup(*dialect))
            }
        }
    }
}
