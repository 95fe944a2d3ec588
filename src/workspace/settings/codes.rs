use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const MANUAL: &str = include_str!("../../../docs/diagnostics.md");

/// What a diagnostic is about. Users name these in settings and comments, so none may change.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Deserialize,
    Serialize,
    JsonSchema,
    strum::Display,
    strum::EnumIter,
    strum::EnumString,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Code {
    UnknownClass,
    UnusedClass,
    UnknownGlobalClass,
    UnusedGlobalClass,
    UnknownMember,
    UnknownCustomProperty,
    UnresolvedAlias,
    MissingFile,
    UnknownHook,
    UnusedEndpoint,
    DuplicateEndpoint,
    UnknownTag,
    UnknownComponent,
    MissingAttribute,
    InvalidAttributeValue,
    Deprecated,
    InvalidData,
    InvalidConfig,
    LimitExceeded,
    UnusedMember,
    UnusedCustomProperty,
    UnknownAttribute,
    UnusedSuppression,
    MisplacedTags,
    DuplicateReducerPath,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
    Off,
}

impl Code {
    /// Whether the code says that a name is missing or unused, which a gap may make untrue.
    pub fn needs_proof(self) -> bool {
        !matches!(
            self,
            Code::DuplicateEndpoint
                | Code::MisplacedTags
                | Code::DuplicateReducerPath
                | Code::InvalidAttributeValue
                | Code::Deprecated
                | Code::InvalidData
                | Code::InvalidConfig
                | Code::LimitExceeded
                | Code::UnusedSuppression
        )
    }

    pub fn summary(self) -> &'static str {
        match self {
            Code::UnknownClass => "A CSS Module has no such class, or a scoped class has a typo.",
            Code::UnusedClass => "Nothing uses a class of a CSS Module or of a scoped style.",
            Code::UnknownGlobalClass => "No stylesheet defines a class that markup uses.",
            Code::UnusedGlobalClass => "No markup or script uses a global class.",
            Code::UnknownMember => "No stylesheet declares this Sass or Less variable, mixin or function.",
            Code::UnknownCustomProperty => "Nothing declares a custom property.",
            Code::UnresolvedAlias => "An import matches an alias, but the file does not exist.",
            Code::MissingFile => "A relative path to a stylesheet or an asset leads to no file.",
            Code::UnknownHook => "An RTK Query api does not generate this hook.",
            Code::UnusedEndpoint => "Nothing uses an RTK Query endpoint.",
            Code::DuplicateEndpoint => "An RTK Query api has an endpoint of this name already.",
            Code::UnknownTag => "An RTK Query api does not declare this cache tag.",
            Code::MisplacedTags => {
                "The tags of an RTK Query endpoint are inside the request, where they have no effect."
            }
            Code::DuplicateReducerPath => "Two RTK Query apis of one store have the same `reducerPath`.",
            Code::UnknownComponent => "A component library has no such tag.",
            Code::MissingAttribute => "A component lacks a required attribute.",
            Code::InvalidAttributeValue => "A value does not fit the type of its attribute.",
            Code::Deprecated => "Custom data marks this as deprecated.",
            Code::InvalidData => "A custom data file, or an entry of it, cannot be read.",
            Code::InvalidConfig => "A setting or a config file cannot be read.",
            Code::LimitExceeded => "A file is past a limit, and is not analyzed.",
            Code::UnusedMember => "Nothing uses a Sass or Less variable, mixin or function, or a `@value`.",
            Code::UnusedCustomProperty => "Nothing reads a custom property.",
            Code::UnknownAttribute => "An attribute of a custom element has a typo.",
            Code::UnusedSuppression => "A `weft-ignore` comment has an unknown code, or hides nothing.",
        }
    }

    /// Returns the manual's section on the code, as Markdown.
    pub fn explanation(self) -> &'static str {
        let (_, rest) = MANUAL.split_once(&format!("### `{self}`")).unwrap_or_default();
        rest.split("\n##").next().unwrap_or_default().trim()
    }

    /// Returns the address of that section, if Cargo.toml names a repository.
    pub fn documentation_url(self) -> Option<String> {
        self.url_in(env!("CARGO_PKG_REPOSITORY"))
    }

    fn url_in(self, repository: &str) -> Option<String> {
        let repository = repository.trim_end_matches('/').trim_end_matches(".git");
        (!repository.is_empty()).then(|| format!("{repository}/blob/HEAD/docs/diagnostics.md#{self}"))
    }

    pub fn usual_severity(self) -> Severity {
        match self {
            _ if self.is_unused() => Severity::Hint,
            Code::Deprecated => Severity::Hint,
            _ => Severity::Warning,
        }
    }

    pub fn is_unused(self) -> bool {
        matches!(
            self,
            Code::UnusedClass
                | Code::UnusedGlobalClass
                | Code::UnusedEndpoint
                | Code::UnusedMember
                | Code::UnusedCustomProperty
                | Code::UnusedSuppression
        )
    }
}

#[cfg(test)]
mod tests {
    use strum::IntoEnumIterator;

    use super::*;

    #[test]
    fn the_manual_has_a_section_on_every_code() {
        let missing: Vec<_> = Code::iter().filter(|code| code.explanation().is_empty()).collect();
        assert_eq!(missing, []);
    }

    #[test]
    fn a_code_links_to_its_section_only_if_there_is_a_repository() {
        assert_eq!(Code::MissingFile.url_in(""), None);
        let url = Code::MissingFile.url_in("https://example.com/weft.git");
        assert_eq!(url.unwrap(), "https://example.com/weft/blob/HEAD/docs/diagnostics.md#missing-file");
    }
}
