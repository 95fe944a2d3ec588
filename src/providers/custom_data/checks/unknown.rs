//! Tags that look like a library's, and that nothing declares.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{TagChecker, error_or, registered};
use crate::providers::custom_data::mentions::TagUse;
use crate::providers::custom_data::naming;
use crate::providers::{Findings, Proof};
use crate::syntax::markup::{Element, TagNames};
use crate::text::{TextEdit, names};
use crate::workspace::Gap;
use crate::workspace::settings::{Code, Severity};

/// What was decided for each name of a file, as a tag tends to come many times.
#[derive(Default)]
pub struct Verdicts {
    prefixes: Option<FxHashMap<String, Prefix>>,
    by_name: FxHashMap<SmolStr, Option<Verdict>>,
}

/// The known tags that start with one word.
#[derive(Default)]
struct Prefix {
    /// What follows the word and its dash.
    endings: FxHashSet<String>,
    /// Whether Vue Types claim the word, and so list every such tag.
    is_exact: bool,
}

struct Verdict {
    is_exact: bool,
    meant: Vec<String>,
    gaps: Vec<Gap>,
}

impl Verdicts {
    pub fn check(&mut self, checker: &TagChecker<'_>, element: &Element, tag: &TagUse) -> Option<Findings> {
        // A name that is still being typed is no mistake yet.
        if tag.local.is_some() || !element.open_tag.of(checker.document.text()).ends_with('>') {
            return None;
        }
        let prefixes = self.prefixes.get_or_insert_with(|| prefixes(checker));
        let verdict = self.by_name.entry(tag.name.clone()).or_insert_with(|| judge(checker, prefixes, tag)).as_ref()?;
        let meant: Vec<&str> = verdict.meant.iter().map(String::as_str).collect();
        let spans = [Some(element.name), element.closing_name].into_iter().flatten();
        let message = format!("`<{}>` is not a known component.", tag.name);
        let proof = match Proof::new(Code::UnknownComponent, element.name, [tag.name.as_str()], &verdict.gaps) {
            Ok(proof) => proof,
            Err(unchecked) => return Some(unchecked.into()),
        };
        let diagnostic = proof.report(message).offer_for(checker.file, &tag.name, &meant, |name| {
            Some(spans.clone().map(|span| TextEdit::replace(span, name)).collect())
        });
        Some(vec![error_or(verdict.is_exact, Severity::Warning, diagnostic)].into())
    }
}

fn prefixes(checker: &TagChecker<'_>) -> FxHashMap<String, Prefix> {
    let mut prefixes = FxHashMap::<String, Prefix>::default();
    for (source, data) in checker.catalogue.files().iter().filter(|(source, _)| !source.is_guess()) {
        let tags = data.tags.iter().filter(|tag| !tag.is_extension);
        let names: Vec<_> = tags.flat_map(|tag| tag.entry.names()).map(|name| naming::kebab_case(name)).collect();
        let mut counts = FxHashMap::<&str, usize>::default();
        for (word, ending) in names.iter().filter_map(|name| name.split_once('-')) {
            *counts.entry(word).or_default() += 1;
            prefixes.entry(word.into()).or_default().endings.insert(ending.into());
        }
        // A word that starts only a few of a library's names, as in `DataTable`, is not its prefix.
        for (word, _) in counts.into_iter().filter(|(_, count)| 2 * count >= names.len()) {
            prefixes.entry(word.into()).or_default().is_exact |= source.format.is_exact();
        }
    }
    prefixes
}

fn judge(checker: &TagChecker<'_>, prefixes: &FxHashMap<String, Prefix>, tag: &TagUse) -> Option<Verdict> {
    let has_two_cases = tag.names() == TagNames::Registered;
    let name = if has_two_cases { naming::kebab_case(&tag.name) } else { tag.name.to_ascii_lowercase() };
    let (word, ending) = name.split_once('-')?;
    let prefix = prefixes.get(word)?;
    // A server's placeholder has cut the name short.
    if ending.is_empty() || ending.ends_with('-') || prefix.endings.contains(ending) {
        return None;
    }
    let mut nearest = names::nearest(ending, prefix.endings.iter().map(String::as_str));
    nearest.sort_unstable();
    let typos = if ending.len() < 8 { 1 } else { 2 };
    let is_typo = nearest.first().is_some_and(|meant| strsim::osa_distance(ending, meant) <= typos);
    // Other lists have holes, and other packages share their prefixes: Ionic's data lacks `ion-icon`.
    let is_suspect = prefix.is_exact || is_typo;
    if !is_suspect || registered::is_registered(checker.ws, checker.file, checker.catalogue, &name) {
        return None;
    }
    let respell = |ending: &&str| match format!("{word}-{ending}") {
        name if has_two_cases && naming::is_capitalized(&tag.name) => naming::pascal_case(&name),
        name => name,
    };
    let gaps = registered::possible_registrations(checker.ws, checker.file, &name);
    Some(Verdict { is_exact: prefix.is_exact, meant: nearest.iter().map(respell).collect(), gaps })
}
