//! "Did you mean" for a name that is not defined.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::mention::{Mention, Name};
use super::modules::keys;
use super::name_edits;
use crate::providers::Diagnostic;
use crate::text::names::{is_within_three_edits, nearest};
use crate::workspace::{FilePath, Known, Snapshot};

/// Each way to spell a name, with the name as its stylesheet has it.
pub type Spellings = FxHashMap<SmolStr, SmolStr>;

/// Adds suggestions to the warning for one mention.
#[derive(Clone, Copy)]
pub struct Suggester<'a> {
    pub ws: &'a Snapshot,
    pub file: &'a FilePath,
    pub mention: &'a Mention,
    /// False once a file has had its share of suggestions.
    pub suggests: bool,
}

impl Suggester<'_> {
    pub fn with_suggestions(&self, diagnostic: Diagnostic, typed: &str, known: &Spellings) -> Diagnostic {
        let document = self.ws.document(self.file).filter(|_| matches!(self.mention.data.name, Name::Written(_)));
        let mut names = if self.suggests { nearest_names(typed, known) } else { Vec::new() };
        if names.is_empty() && self.suggests {
            let within_reach = known.iter().filter(|(spelling, _)| is_within_three_edits(typed, spelling));
            names =
                Known::all(within_reach.map(|(_, name)| name.as_str()).collect()).sorted().only().into_iter().collect();
        }
        diagnostic.offer_for(self.file, typed, &names, |name| {
            let key = keys::to_write(self.ws, self.file, self.mention, name)?;
            Some(vec![name_edits::write(document.as_ref()?, self.mention, &key)?])
        })
    }
}

pub fn nearest_names<'a>(typed: &str, known: &'a Spellings) -> Vec<&'a str> {
    // With camel case turned off, the typed name may be a spelling itself.
    let near = known
        .get_key_value(typed)
        .map_or_else(|| nearest(typed, known.keys().map(SmolStr::as_str)), |(same, _)| vec![same]);
    let mut names: Vec<&str> = near.into_iter().map(|spelling| known[spelling].as_str()).collect();
    names.sort_unstable();
    names.dedup();
    names
}
