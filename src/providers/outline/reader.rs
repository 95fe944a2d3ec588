//! Chooses how a file is read, and whether the settings want it read.

use std::sync::Arc;

use super::findings::OutlineFindings;
use super::grammars::{self, UserGrammar};
use super::query::OutlineQuery;
use super::scope::Surroundings;
use super::tree::PlacedTree;
use super::{markup, sheets};
use crate::syntax::script::{Grammar, Region};
use crate::syntax::{Document, Language};
use crate::text::limits::Budget;
use crate::text::limits::{Exceeded, PARSE_STEPS, QUERY_STEPS};
use crate::text::names;
use crate::workspace::settings::{Languages, ProviderName, Settings};
use crate::workspace::{FilePath, Snapshot};

/// Editors' names for a part of JavaScript and TypeScript, which `outline.enable` may list too.
const JSX_NAMES: [&str; 2] = ["jsx", "javascriptreact"];
const TSX_NAMES: [&str; 2] = ["tsx", "typescriptreact"];

pub enum OutlineReader {
    BuiltIn,
    User(Arc<UserGrammar>),
}

/// Whether the outline is on for any language.
pub fn is_on(settings: &Settings) -> bool {
    settings.enables(ProviderName::Outline)
        && match &settings.outline.enable {
            Languages::All(is_on) => *is_on,
            Languages::Only(names) => !names.is_empty(),
        }
}

/// Whether the outline is on for this file's language. No library is loaded to find that out.
pub fn is_on_for(ws: &Snapshot, file: &FilePath) -> bool {
    let project = ws.project_of(file);
    let configuration = ws.configuration(&project);
    if !is_on(&configuration.settings) {
        return false;
    }
    let Languages::Only(listed) = &configuration.settings.outline.enable else { return true };
    ws.memo(&project, notice_unknown_languages);
    let is_listed = |name: &str| listed.iter().any(|listed| listed.eq_ignore_ascii_case(name));
    if let Some(name) = grammars::name_for(ws, file) {
        return is_listed(&name);
    }
    let has_extension = |wanted| file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
    let is_listed_jsx = has_extension("jsx") && JSX_NAMES.into_iter().any(is_listed);
    let is_listed_tsx = has_extension("tsx") && TSX_NAMES.into_iter().any(is_listed);
    name_of(file.language()).is_some_and(is_listed) || is_listed_jsx || is_listed_tsx
}

fn notice_unknown_languages(ws: &Snapshot, project: &FilePath) {
    let configuration = ws.configuration(project);
    let Languages::Only(listed) = &configuration.settings.outline.enable else { return };
    let sources = grammars::sources(ws, project);
    let mut known: Vec<&str> = Language::all().filter_map(name_of).chain(JSX_NAMES).chain(TSX_NAMES).collect();
    known.extend(sources.iter().map(|source| source.name.as_str()));
    let known = || known.iter().copied();
    for name in listed.iter().filter(|name| !known().any(|known| known.eq_ignore_ascii_case(name))) {
        let hint = names::nearest(name, known()).first().map(|near| format!(" Did you mean `{near}`?"));
        ws.notice(format!(
            "`outline.enable` lists `{name}`, which is neither built in nor one of your grammars.{}",
            hint.unwrap_or_default()
        ));
    }
}

fn name_of(language: Language) -> Option<&'static str> {
    Some(match language {
        Language::Script(Grammar::JavaScript) => "javascript",
        Language::Script(Grammar::TypeScript | Grammar::Tsx) => "typescript",
        Language::Sheet(syntax) => syntax.name(),
        Language::Markup(dialect) => dialect.rules().name,
        _ => return None,
    })
}

impl OutlineReader {
    /// Whatever `outline.enable` says. A user's grammar goes before a built-in language.
    pub fn of(ws: &Snapshot, file: &FilePath) -> Option<Self> {
        grammars::for_file(ws, file).map(Self::User).or(file.language().is_source().then_some(Self::BuiltIn))
    }

    pub fn read(&self, document: &Document) -> Result<OutlineFindings, Exceeded> {
        let (text, mut found) = (document.text(), OutlineFindings::default());
        if let Self::User(grammar) = self {
            let tree = PlacedTree::of_text(&grammar.language, text)?;
            grammar.query.run(text, &tree, &Budget::new(QUERY_STEPS), &mut found)?;
            if !grammar.query.marks_references() {
                found.references = tree.words(text);
            }
            return Ok(found);
        }
        if let Language::Markup(dialect) = document.language() {
            markup::read(text, document.markup(), dialect, &mut found);
        }
        for sheet in document.sheets() {
            sheets::read(text, sheet, &mut found);
        }
        // A template's expression can only add something if it has lines to fold.
        let matters = |region: &Region| !region.is_expression || region.span.of(text).contains(['\n', '\r']);
        let budget = &Budget::new(PARSE_STEPS);
        let regions = document.script_regions().into_iter().filter(matters);
        let trees = regions.map(|region| Ok((region.grammar, PlacedTree::of_region(document, region, budget)?)));
        let trees = trees.collect::<Result<Vec<_>, Exceeded>>()?;
        let budget = &Budget::new(QUERY_STEPS);
        for (grammar, tree) in &trees {
            OutlineQuery::of_script(*grammar).run(text, tree, budget, &mut found)?;
        }
        Ok(found)
    }

    /// What holds the character at each offset.
    pub fn surround(&self, document: &Document, offsets: &[u32]) -> Result<Vec<Surroundings>, Exceeded> {
        let text = document.text();
        let mut all: Vec<Surroundings> = offsets.iter().map(|_| Surroundings::default()).collect();
        match self {
            Self::User(grammar) => {
                let tree = PlacedTree::of_text(&grammar.language, text)?;
                for (&offset, around) in offsets.iter().zip(&mut all) {
                    around.language = grammar.name.clone();
                    tree.surround(text, offset, around);
                }
            }
            Self::BuiltIn => {
                offsets.iter().zip(&mut all).for_each(|(&offset, around)| surround_in_host(document, offset, around));
                surround_in_scripts(document, offsets, &mut all)?;
            }
        }
        all.iter_mut().for_each(Surroundings::finish);
        Ok(all)
    }
}

fn surround_in_host(document: &Document, offset: u32, around: &mut Surroundings) {
    let text = document.text();
    around.language = name_of(document.language()).unwrap_or_default().into();
    if let Language::Markup(dialect) = document.language() {
        markup::surround(text, document.markup(), dialect, offset, around);
    }
    // The end of a stylesheet counts only where nothing else begins there, or where it is an attribute's quote.
    let is_open_ended = !matches!(text.as_bytes().get(offset as usize), Some(b'<'));
    let mut holders = document.sheets().iter().filter(|sheet| sheet.span.touches(offset));
    if let Some(sheet) = holders.find(|sheet| offset < sheet.span.end || is_open_ended) {
        around.token.take_if(|_| offset < sheet.span.end);
        sheets::surround(text, sheet, offset, around);
    }
}

/// Parses only the regions that hold an offset, each once.
fn surround_in_scripts(document: &Document, offsets: &[u32], all: &mut [Surroundings]) -> Result<(), Exceeded> {
    let budget = &Budget::new(PARSE_STEPS);
    for region in document.script_regions() {
        let holds = |offset: u32| region.span.start <= offset && offset < region.span.end;
        if !offsets.iter().any(|&offset| holds(offset)) {
            continue;
        }
        let tree = PlacedTree::of_region(document, region, budget)?;
        for (&offset, around) in offsets.iter().zip(&mut *all).filter(|(offset, _)| holds(**offset)) {
            around.language = name_of(Language::Script(region.grammar)).unwrap_or_default().into();
            (around.token, around.style) = (None, None);
            tree.surround(document.text(), offset, around);
        }
    }
    Ok(())
}
