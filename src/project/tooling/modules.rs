//! What a build makes of a CSS Module: above all, under which keys it exports a class.

use std::fmt;

use crate::text::names::capitalize;

/// The values of css-loader's `exportLocalsConvention` and of Vite's `localsConvention`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display, strum::VariantArray)]
#[strum(serialize_all = "camelCase")]
pub enum Convention {
    AsIs,
    CamelCase,
    CamelCaseOnly,
    Dashes,
    DashesOnly,
}

/// Where builds differ and it is not known which runs, a fact is `None` and every reading counts.
#[derive(Clone, Debug)]
pub struct ModuleRules {
    /// Each that may be in force.
    pub conventions: Vec<Convention>,
    /// Whether nothing is known of the conventions. The ones that drop a name as written have to be asked for.
    pub is_guess: bool,
    /// Whether a function of the project's makes the keys. It is taken to change only case and separators.
    pub is_custom: bool,
    /// Whether only a key that could be a variable is a named export.
    pub exports_identifiers_only: bool,
    /// Whether there surely are named exports alone.
    pub lacks_default_export: bool,
    /// Whether `.default` may be exported as `_default`.
    pub renames_default: bool,
    /// Whether a plain CSS `@import` gives the module the classes of the other stylesheet.
    pub inlines_imports: Option<bool>,
    /// Whether grid areas, containers and their like are keys.
    pub exports_custom_idents: Option<bool>,
    /// Whether the classes in `:global` may be keys too.
    pub exports_globals: bool,
    /// Whether `&-x` may build a class in plain CSS.
    pub has_suffixes: bool,
    /// Whether nested CSS is surely flattened before its names are scoped.
    pub flattens_nesting: bool,
}

impl Convention {
    /// In either spelling: `camelCaseOnly` or `camel-case-only`.
    pub fn named(name: &str) -> Option<Self> {
        let mut all = <Self as strum::VariantArray>::VARIANTS.iter().copied();
        all.find(|convention| convention.to_string().eq_ignore_ascii_case(&name.replace('-', "")))
    }

    /// The keys of a class.
    pub fn keys(self, class: &str) -> Vec<String> {
        match self {
            Self::AsIs => vec![class.into()],
            Self::CamelCase => vec![class.into(), camel_case(class)],
            Self::CamelCaseOnly => vec![camel_case(class)],
            Self::Dashes => vec![class.into(), dashes(class)],
            Self::DashesOnly => vec![dashes(class)],
        }
    }
}

impl ModuleRules {
    pub fn unknown() -> Self {
        Self {
            conventions: <Convention as strum::VariantArray>::VARIANTS.into(),
            is_guess: true,
            is_custom: false,
            exports_identifiers_only: false,
            lacks_default_export: false,
            renames_default: true,
            inlines_imports: None,
            exports_custom_idents: None,
            exports_globals: false,
            has_suffixes: false,
            flattens_nesting: false,
        }
    }

    /// As css-loader and postcss-modules have it. No convention stands for one that cannot be read.
    pub fn with_conventions(conventions: Vec<Convention>) -> Self {
        Self {
            conventions: if conventions.is_empty() { Self::unknown().conventions } else { conventions },
            is_guess: false,
            renames_default: false,
            inlines_imports: Some(false),
            exports_custom_idents: Some(false),
            ..Self::unknown()
        }
    }

    /// For a package that either may build.
    pub fn or(self, other: Self) -> Self {
        let agreed = |a: Option<bool>, b: Option<bool>| a.filter(|_| a == b);
        let mut conventions = [&self.conventions[..], &other.conventions].concat();
        conventions.sort();
        conventions.dedup();
        Self {
            conventions,
            is_guess: (self.is_guess || other.is_guess) && self.keeps_names() && other.keeps_names(),
            is_custom: self.is_custom || other.is_custom,
            exports_identifiers_only: self.exports_identifiers_only || other.exports_identifiers_only,
            lacks_default_export: self.lacks_default_export && other.lacks_default_export,
            renames_default: self.renames_default || other.renames_default,
            inlines_imports: agreed(self.inlines_imports, other.inlines_imports),
            exports_custom_idents: agreed(self.exports_custom_idents, other.exports_custom_idents),
            exports_globals: self.exports_globals || other.exports_globals,
            has_suffixes: self.has_suffixes || other.has_suffixes,
            flattens_nesting: self.flattens_nesting && other.flattens_nesting,
        }
    }

    /// `classes.camelCase` overrules the build.
    pub(super) fn with_setting(self, camel_case: Option<bool>) -> Self {
        match camel_case {
            Some(false) => Self { conventions: vec![Convention::AsIs], is_guess: false, ..self },
            Some(true) if self.conventions == [Convention::AsIs] => {
                Self { conventions: vec![Convention::CamelCase, Convention::Dashes], ..self }
            }
            _ => self,
        }
    }

    /// Whether a class is taken to be exported as it is written.
    pub(super) fn keeps_names(&self) -> bool {
        self.is_guess
            || self.conventions.iter().all(|it| !matches!(it, Convention::CamelCaseOnly | Convention::DashesOnly))
    }

    pub fn may_change_case(&self) -> bool {
        self.conventions != [Convention::AsIs]
    }

    /// The conventions under which a class has this key.
    pub fn exporting(&self, class: &str, key: &str) -> impl Iterator<Item = Convention> {
        let is_default = self.renames_default && (class, key) == ("default", "_default");
        let letters = |name: &str| name.to_lowercase().replace(['-', '_'], "");
        let fits_all = is_default || self.is_custom && letters(class) == letters(key);
        self.conventions.iter().copied().filter(move |it| fits_all || it.keys(class).iter().any(|own| own == key))
    }

    pub fn may_export(&self, class: &str, key: &str) -> bool {
        self.exporting(class, key).next().is_some()
    }

    /// The keys that a class has under every convention, the name as written first.
    pub fn sure_keys(&self, class: &str) -> Vec<String> {
        let mut keys = self.conventions.first().map(|first| first.keys(class)).unwrap_or_default();
        keys.retain(|key| self.exporting(class, key).count() == self.conventions.len());
        keys.retain(|_| !self.is_custom || class.chars().all(char::is_lowercase));
        if keys.is_empty() && self.is_guess && self.may_export(class, class) {
            keys.push(class.into());
        }
        keys
    }

    /// Whether `import { key }` works.
    pub fn is_named_export(&self, key: &str) -> bool {
        let is_plain = key.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$'));
        key != "default"
            && (!self.exports_identifiers_only || is_plain && !NO_VARIABLES.split(' ').any(|word| word == key))
    }
}

/// The words that Vite makes no variable of, and so no named export.
const NO_VARIABLES: &str = "arguments await break case catch class const continue debugger delete do else enum escape \
    eval export extends false finally for function if implements import in instanceof interface let new null package \
    private protected public return static super switch this throw true try typeof undefined unescape var void while \
    with yield Array Boolean Date Error Function Infinity Intl JSON Map Math NaN Number Object Promise Proxy Reflect \
    RegExp Set String Symbol";

impl fmt::Display for ModuleRules {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let conventions: Vec<String> = self.conventions.iter().map(Convention::to_string).collect();
        let is_open = conventions.len() == Self::unknown().conventions.len();
        write!(
            out,
            "naming convention of CSS Module keys: {}",
            if is_open { "any convention".into() } else { conventions.join(" or ") }
        )?;
        let facts = [
            (self.inlines_imports == Some(true), "`@import` is inlined"),
            (self.inlines_imports == Some(false), "`@import` is not inlined"),
            (self.exports_custom_idents == Some(true), "custom identifiers are keys"),
        ];
        facts.iter().filter(|(holds, _)| *holds).try_for_each(|(_, fact)| write!(out, "; {fact}"))
    }
}

/// `Card-title` as `cardTitle`, `is-URL` as `isUrl`, and `col-2xl` as `col2Xl`.
fn camel_case(class: &str) -> String {
    let chars: Vec<char> = class.chars().collect();
    let mut words = vec![String::new()];
    for (index, &c) in chars.iter().enumerate() {
        let (before, after) = (index.checked_sub(1).map_or('-', |index| chars[index]), chars.get(index + 1));
        // The `H` of `XMLHttp`.
        let ends_capitals = before.is_uppercase() && after.is_some_and(|after| after.is_lowercase());
        let is_separator = matches!(c, '-' | '_' | '.' | ' ');
        let is_first_capital = c.is_uppercase() && (before.is_lowercase() || ends_capitals);
        if is_separator || is_first_capital || before.is_numeric() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| !is_separator) {
            word.extend(c.to_lowercase());
        }
    }
    let mut words = words.into_iter().filter(|word| !word.is_empty());
    let first = words.next().unwrap_or_default();
    words.fold(first, |all, word| all + &capitalize(&word))
}

/// `nav__link--open` as `nav__linkOpen`.
fn dashes(class: &str) -> String {
    let mut cased = String::new();
    for c in class.chars() {
        if cased.ends_with('-') && (c.is_ascii_alphanumeric() || c == '_') {
            cased.truncate(cased.trim_end_matches('-').len());
            cased.push(c.to_ascii_uppercase());
        } else {
            cased.push(c);
        }
    }
    cased
}
