//! `--grammar`: a language for this run alone.

use super::Failure;
use crate::providers::outline::grammars::{self, GrammarSource};

#[derive(clap::Args)]
pub struct GrammarFlags {
    /// Add a language: a tree-sitter grammar's name, its extensions joined by commas, and the
    /// absolute paths of its compiled library and its query file
    #[arg(long, global = true, num_args = 4, value_names = ["NAME", "EXTENSIONS", "LIBRARY", "QUERY"])]
    grammar: Vec<String>,
}

impl GrammarFlags {
    pub(super) fn apply(&self) -> Result<(), Failure> {
        let sources = self.grammar.as_chunks().0.iter().map(|[name, extensions, library, query]| {
            GrammarSource::from_flag(name, extensions, library, query)
                .map_err(|cause| Failure::Input(format!("--grammar {name}: {cause}")))
        });
        grammars::set_flags(sources.collect::<Result<_, _>>()?);
        Ok(())
    }
}
