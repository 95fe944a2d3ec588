use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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
    UnresolvedAlias,
    UnknownHook,
    UnusedEndpoint,
    UnknownComponent,
    MissingAttribute,
    InvalidAttributeValue,
    Deprecated,
    InvalidData,
    InvalidConfig,
    LimitExceeded,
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
    pub fn usual_severity(self) -> Severity {
        match self {
            _ if self.is_unused() => Severity::Hint,
            Code::Deprecated => Severity::Hint,
            _ => Severity::Warning,
        }
    }

    pub fn is_unused(self) -> bool {
        matches!(self, Code::UnusedClass | Code::UnusedGlobalClass | Code::UnusedEndpoint)
    }
}
