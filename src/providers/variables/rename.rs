//! A custom property is global, so every spelling of it in the project must be a mention or prose.

use super::declared::{DeclaredProperties, can_be_filled, has_fixed_text};
use super::{Form, VariableMention, Variables, tokens};
use crate::project::manifest::Manifest;
use crate::providers::{MatchReader, Mention, Provider, Reading, Refusal, Role, TextMatch, mentions};
use crate::stylesheets::tailwind::Tailwind;
use crate::syntax::Language;
use crate::syntax::sheet::escape_name;
use crate::text::Span;
use crate::workspace::{FilePath, Gap, Known, Snapshot, Why};

/// The mentions of a name that tie it to something which cannot be rewritten.
pub fn foreign_mentions(ws: &Snapshot, from: &FilePath, name: &str) -> Vec<Gap> {
    let (all, mut gaps) = mentions_of(ws, from, name).into_parts();
    for (file, mention) in all {
        let is_in_theme =
            || ws.document(&file).is_some_and(|it| mention.data.context.of(it.text()).starts_with("@theme"));
        let why = match mention.data.form {
            _ if file.is_in_dependency() && !from.is_in_dependency() => Why::Dependency,
            // `define:vars={{ columns }}` declares `--columns` without spelling it.
            Form::Key => Why::Elsewhere("this key of a script declares it"),
            // The files that Tailwind scans may include packages, so a token is never called unused.
            _ if is_in_theme() => {
                gaps.push(Gap::new(file.at(mention.span), Why::Generated).hiding_name(name).allowing_rename());
                continue;
            }
            _ => continue,
        };
        gaps.push(Gap::new(file.at(mention.span), why).hiding_name(name));
    }
    gaps
}

/// A name that the project only reads, or only declares, is likely to be that of a library.
pub fn missing_half(ws: &Snapshot, from: &FilePath, name: &str) -> Option<Gap> {
    let all = mentions_of(ws, from, name).ignoring_gaps();
    let Some((file, first)) = all.iter().find(|(_, mention)| mention.role == Role::Declaration) else {
        return Some(Gap::new(from.at(Span::default()), Why::Elsewhere("nothing here declares it, so a library may")));
    };
    let is_read = all.iter().any(|(_, mention)| mention.role == Role::Use);
    let is_read = is_read || !tokens::utilities_of(ws, from, name).is_empty();
    (!is_read).then(|| Gap::new(file.at(first.span), Why::Elsewhere("nothing here reads it, so a library may")))
}

fn mentions_of(ws: &Snapshot, from: &FilePath, name: &str) -> Known<(FilePath, Mention<VariableMention>)> {
    let mut files = Variables::files_to_search(ws, from, &[name.into()]);
    files.extend(DeclaredProperties::of(ws, from).of_packages.iter().cloned());
    files.then(|file| {
        let all = mentions::<Variables>(ws, &file);
        Known::all(all.iter().filter(|it| it.data.name == name).map(|it| (file.clone(), it.clone())).collect())
    })
}

pub struct PropertyReader<'a> {
    pub ws: &'a Snapshot,
    pub from: &'a FilePath,
}

impl MatchReader for PropertyReader<'_> {
    fn read(&self, found: &TextMatch<'_>) -> Reading {
        // `&--primary` and `#{$block}--primary` are the suffixes of classes.
        if found.before().ends_with(['&', '}']) {
            return Reading::Harmless;
        }
        if found.assembled.is_none() && found.written() != found.name {
            return self.read_utility(found);
        }
        let is_in_var = found.before().trim_end().ends_with("var(");
        if let Some(pattern) = &found.assembled {
            // `--${key}` is this name only if something spells the rest, and `#{$prefix}-gap` if something spells the start.
            let has_dashes = pattern.pieces().next().is_some_and(|start| start.starts_with("--"));
            let is_filled = || {
                // A package may have the words itself, as it has the `mat` of `--#{$prefix}-#{$key}`.
                let package = Manifest::nearest(self.ws, found.file).filter(|_| found.file.is_in_dependency());
                let may_make = |package: Manifest| {
                    Option::as_ref(&self.ws.package_words(&package.folder))
                        .is_none_or(|words| words.may_make(found.name))
                };
                can_be_filled(self.ws, self.from, pattern, found.name) || package.is_some_and(may_make)
            };
            let may_be_property = has_dashes || is_in_var || found.after().starts_with(':');
            return Reading::doubt_if(
                may_be_property && (has_dashes && has_fixed_text(pattern) || is_filled()),
                Why::ComputedKey,
            );
        }
        match found.file.language() {
            _ if found.file.is_in_dependency() => Reading::Doubt(Why::Dependency),
            _ if found.is_in_markdown() && is_in_var => Reading::Use,
            // The scripts of a manifest are shell commands, whose flags look the same.
            Language::Json if found.file.name() == "package.json" => Reading::Harmless,
            language if language.is_source() || language == Language::Json => Reading::UNEXPLAINED,
            _ => {
                let is_quoted =
                    found.before().ends_with(['`', '"', '\'']) && found.after().starts_with(['`', '"', '\'']);
                Reading::doubt_if(is_in_var || is_quoted || found.after().starts_with([':', '=']), Why::Unexplained)
            }
        }
    }

    fn spellings(&self, name: &str) -> Vec<String> {
        let utilities = tokens::utilities_of(self.ws, self.from, name);
        // `@source inline("bg-{brand,ink}")` and `theme(colors.brand)` have only the key.
        let keys = shared_key(name, &utilities);
        let negative = utilities.iter().map(|utility| format!("-{utility}"));
        let prefixed = Option::as_ref(&Tailwind::of(self.ws, self.from)).and_then(|it| it.prefixed(name));
        negative.chain(prefixed).chain(keys).chain(utilities.clone()).chain([name.to_owned()]).collect()
    }

    fn reads_assembled_names(&self) -> bool {
        true
    }
}

/// The `brand` that `--color-brand` and `bg-brand` both end in.
fn shared_key(token: &str, utilities: &[String]) -> Option<String> {
    let mut endings = token.match_indices('-').map(|(at, _)| &token[at..]);
    endings
        .find(|ending| !utilities.is_empty() && utilities.iter().all(|it| it.ends_with(ending)))
        .map(|it| it[1..].to_owned())
}

impl PropertyReader<'_> {
    /// Reads a match of one of a token's utilities, or of its key alone.
    fn read_utility(&self, found: &TextMatch<'_>) -> Reading {
        let all = mentions::<Variables>(self.ws, found.file);
        if found.file.is_in_dependency()
            || all.iter().any(|it| it.span.meets(found.span) && it.data.form == Form::InUtility)
        {
            return Reading::Harmless;
        }
        if !found.name.ends_with(&format!("-{}", found.written())) {
            return Reading::UNEXPLAINED;
        }
        let mut items = found.document.iter().flat_map(|it| it.sheets()).flat_map(|sheet| &sheet.items);
        let is_in_source = items.any(|item| item.head.of(found.text) == "@source" && item.value.contains(found.span));
        let is_in_path = found.before().rsplit_once("theme(").is_some_and(|(_, path)| !path.contains([')', '\n']));
        Reading::doubt_if(is_in_source || is_in_path, Why::Unexplained)
    }
}

pub fn new_name(ws: &Snapshot, from: &FilePath, old: &str, typed: &str) -> Result<String, Refusal> {
    let name = if typed.starts_with("--") { typed.to_owned() } else { format!("--{typed}") };
    if name.len() <= 2 || escape_name(&name) != name {
        return Err(Refusal(format!(
            "`{typed}` is not the name of a custom property: use letters, digits, `-` and `_`."
        )));
    }
    let mut files = ws.candidates(from, &[&name], Language::is_source).ignoring_gaps();
    files.extend_from_slice(&DeclaredProperties::of(ws, from).of_packages);
    let taken = files.iter().filter(|_| name != old).find_map(|file| {
        mentions::<Variables>(ws, file)
            .iter()
            .find(|mention| mention.data.name == name)
            .map(|mention| file.at(mention.span))
    });
    match taken {
        Some(place) => Err(Refusal(format!("{}: `{name}` is taken.", ws.display_line(&place)))),
        None => Ok(name),
    }
}
