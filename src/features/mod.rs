//! Each feature, written once for all providers.

pub mod actions;
pub mod completion;
pub mod coverage;
pub mod definition;
pub mod diagnostics;
pub mod edits;
pub mod hover;
pub mod inline;
pub mod lenses;
pub mod links;
pub mod moves;
mod occurrences;
pub mod outline;
mod possible_uses;
pub mod references;
pub mod rename;
mod suppression;
pub mod symbols;
mod text_matches;

/// Joins the answers of a generic function for every provider that has a capability, is on and reads the file.
/// With `specific`, a fallback provider is asked only if there is no answer yet.
macro_rules! ask_providers {
    (specific $capability:ident, $ws:expr, $file:expr, $question:ident $arguments:tt) => {{
        use $crate::providers::with_providers;
        with_providers!($capability, ask_providers!(@each $ws, $file, true, $question $arguments))
    }};
    ($capability:ident, $ws:expr, $file:expr, $question:ident $arguments:tt) => {{
        use $crate::providers::with_providers;
        with_providers!($capability, ask_providers!(@each $ws, $file, false, $question $arguments))
    }};
    (@each $ws:expr, $file:expr, $specific:expr, $question:ident $arguments:tt; [$($provider:ty,)*]) => {{
        use $crate::providers::Provider;
        let (configuration, language) = ($ws.configuration_of($file), $file.language());
        let mut answers = Vec::new();
        $(
            let is_wanted = !($specific && <$provider>::IS_FALLBACK) || answers.is_empty();
            if is_wanted && configuration.settings.enables(<$provider>::NAME) && <$provider>::reads(language) {
                answers.extend($question::<$provider> $arguments);
            }
        )*
        answers
    }};
}
use ask_providers;
