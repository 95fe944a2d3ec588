//! CSS custom properties: from `var(--x)` to every declaration of `--x`.

mod checks;
mod colors;
mod declared;
mod describe;
mod mentions;
mod rename;
mod tokens;
mod unused;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{
    Checks, Color, Completes, Completion, CountedDeclaration, Describes, Findings, HasColors, Icon, MatchReader,
    Mention, Placed, Provider, Purpose, Refusal, Renames, Role, TracksUses, mention_at, mentions, neighbour_sees,
};
use crate::project::loaded_sheets;
use crate::syntax::{Document, Language};
use crate::text::names::words;
use crate::text::parallel::InParallel;
use crate::text::{Markdown, Snippet, Span, TextEdit};
use crate::workspace::settings::{Answer, Code, ProviderName};
use crate::workspace::{Claim, FilePath, Gap, Known, Location, Snapshot};
use declared::DeclaredProperties;
use describe::show;

pub struct Variables;

#[derive(Clone)]
pub struct VariableMention {
    name: SmolStr,
    /// Of a declaration: its value, and the selector or at-rule around it.
    value: Span,
    context: Span,
    form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    InVar {
        has_fallback: bool,
    },
    /// A name that is being typed in a value, and still needs its `var()`.
    InValue,
    /// A utility that a token of Tailwind makes, such as `bg-brand`. Its `value` is the key, `brand`.
    InUtility,
    /// A declaration for the whole page, which a theme or a media query may override.
    Default,
    /// Without its dashes.
    Key,
    Other,
}

impl Provider for Variables {
    const NAME: ProviderName = ProviderName::Variables;
    const CAN_BE_UNCHECKED: bool = true;
    type MentionData = VariableMention;
    type Symbol = SmolStr;

    fn reads(language: Language) -> bool {
        language.is_source()
    }

    fn find_mentions(ws: &Snapshot, file: &FilePath, document: &Arc<Document>) -> Vec<Mention<VariableMention>> {
        [mentions::find(document), tokens::utilities_in(ws, file, document)].concat()
    }

    fn resolve(_: &Snapshot, _: &FilePath, mention: &Mention<VariableMention>) -> Vec<SmolStr> {
        vec![mention.data.name.clone()]
    }

    fn declarations(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Vec<Location> {
        declared(ws, from, names).into_iter().map(|(file, mention)| file.at(mention.span)).collect()
    }

    fn definitions(
        ws: &Snapshot,
        file: &FilePath,
        mention: &Mention<VariableMention>,
        names: &[SmolStr],
    ) -> Vec<Location> {
        let mut found = Self::declarations(ws, file, names);
        // A neighbour leads to the first that it sees.
        let is_seen = |place: &Location| {
            place.file == *file && neighbour_sees(ws, Answer::SheetDefinitions, file, mention.span, place.span)
        };
        if let Some(first) = found.iter().position(is_seen) {
            found.remove(first);
        }
        found
    }

    fn is_listed_by_neighbour(
        ws: &Snapshot,
        (file, asked): Placed<'_, Self>,
        (other, found): Placed<'_, Self>,
    ) -> bool {
        file == other && neighbour_sees(ws, Answer::SheetReferences, file, asked.span, found.span)
    }

    fn files_to_search(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Known<FilePath> {
        let utilities = names.iter().flat_map(|name| tokens::utilities_of(ws, from, name)).map(SmolStr::from);
        ws.candidates(from, &Vec::from_iter(names.iter().cloned().chain(utilities)), Self::reads)
    }

    fn may_name(mention: &Mention<VariableMention>, name: &SmolStr) -> bool {
        mention.data.name == *name
    }
}

impl Describes for Variables {
    fn describe(ws: &Snapshot, file: &FilePath, mention: &Mention<VariableMention>) -> Option<Markdown> {
        Some(show(ws, file, &declared(ws, file, std::slice::from_ref(&mention.data.name))))
    }
}

impl Completes for Variables {
    fn complete(ws: &Snapshot, file: &FilePath, marker: Span) -> Vec<Completion> {
        let Some(typed) = mention_at::<Self>(ws, file, marker.start).filter(|it| it.data.form != Form::InUtility)
        else {
            return Vec::new();
        };
        let sheets = declared::files_with_sheets(ws, &ws.project_of(file));
        let mut by_name = FxHashMap::<SmolStr, Vec<_>>::default();
        for (place, mention) in declarations_in(ws, file, sheets, |name| !name.contains('{')) {
            by_name.entry(mention.data.name.clone()).or_default().push((place, mention));
        }
        by_name
            .retain(|_, found| !found.iter().any(|declaration| is_offered_by_neighbour(ws, file, &typed, declaration)));
        let complete = |(name, found): (SmolStr, Vec<Declaration>)| {
            // A package may declare hundreds, which would bury the project's own.
            let rank = u16::from(found.iter().all(|(place, _)| place.is_in_dependency()));
            let mut item = Completion { rank, ..Completion::new(&name, Icon::Variable, typed.span) };
            let file = file.clone();
            if typed.data.form == Form::InValue {
                item.text = Snippet::new().text(&format!("var({name})"));
            }
            item.documented(move |ws| show(ws, &file, &found))
        };
        by_name.into_iter().map(complete).collect()
    }
}

impl Checks for Variables {
    fn check(ws: &Snapshot, file: &FilePath) -> Findings {
        checks::check(ws, file)
    }

    fn may_find_in_script(ws: &Snapshot, file: &FilePath, text: &str) -> bool {
        let after_brackets =
            memchr::memmem::find_iter(text.as_bytes(), "--").filter(|&at| text[..at].trim_end().ends_with('('));
        after_brackets
            .filter_map(|at| words(&text[at..]).next())
            .any(|name| checks::is_suspect(ws, file, name.trim_end_matches('$')))
    }
}

impl HasColors for Variables {
    fn colors(ws: &Snapshot, file: &FilePath) -> Vec<Color> {
        colors::of_file(ws, file)
    }
}

impl TracksUses for Variables {
    fn name_of(name: &SmolStr) -> Option<&str> {
        Some(name)
    }

    fn match_reader<'a>(
        ws: &'a Snapshot,
        from: &'a FilePath,
        _: &'a [SmolStr],
        _: Claim,
    ) -> Option<Box<dyn MatchReader + 'a>> {
        Some(Box::new(rename::PropertyReader { ws, from }))
    }

    fn untracked_uses(ws: &Snapshot, from: &FilePath, names: &[SmolStr], _: Claim) -> Vec<Gap> {
        names.iter().flat_map(|name| rename::foreign_mentions(ws, from, name)).collect()
    }

    fn unseen_users(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Vec<Gap> {
        unused::unseen_readers(ws, from, names)
    }

    fn counted_declarations(ws: &Snapshot, file: &FilePath, purpose: Purpose) -> Vec<CountedDeclaration<SmolStr>> {
        if purpose == Purpose::Unused(Code::UnusedCustomProperty) { unused::candidates(ws, file) } else { Vec::new() }
    }
}

impl Renames for Variables {
    fn name_to_rename(_: &Snapshot, _: &FilePath, mention: &Mention<VariableMention>) -> Option<String> {
        Some(mention.data.name.to_string()).filter(|name| !name.contains('{'))
    }

    fn other_meanings(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Vec<Gap> {
        names
            .iter()
            .filter_map(|name| tokens::other_reader(ws, from, name).or_else(|| rename::missing_half(ws, from, name)))
            .collect()
    }

    fn new_name(
        ws: &Snapshot,
        (file, origin): Placed<'_, Self>,
        _: &[SmolStr],
        typed: &str,
    ) -> Result<String, Refusal> {
        let name = rename::new_name(ws, file, &origin.data.name, typed)?;
        tokens::check_new_name(ws, file, &origin.data.name, &name)?;
        Ok(name)
    }

    fn rename_edits(
        _: &Snapshot,
        _: &FilePath,
        mention: &Mention<VariableMention>,
        _: &[SmolStr],
        name: &str,
    ) -> Result<Vec<TextEdit>, Refusal> {
        match mention.data.form {
            Form::Key => Err(Refusal("this key of a script declares it, and cannot be renamed with it.".into())),
            Form::InUtility => Ok(vec![tokens::rename_key(mention, name)?]),
            _ => Ok(vec![TextEdit::replace(mention.span, name)]),
        }
    }
}

type Declaration = (FilePath, Mention<VariableMention>);

fn is_offered_by_neighbour(
    ws: &Snapshot,
    file: &FilePath,
    typed: &Mention<VariableMention>,
    (place, declaration): &Declaration,
) -> bool {
    let is_in_var = matches!(typed.data.form, Form::InVar { .. });
    if place == file {
        let is_read = is_in_var || typed.data.form == Form::InValue;
        return is_read && neighbour_sees(ws, Answer::PropertyCompletion, file, typed.span, declaration.span);
    }
    let is_in_theme = |document: Arc<Document>| {
        declaration.data.context.of(document.text()).split_whitespace().next() == Some("@theme")
    };
    let has_braces = matches!(file.language(), Language::Sheet(syntax) if !syntax.is_indented());
    let is_token_of_package = || place.is_in_dependency() && ws.document(place).is_some_and(is_in_theme);
    is_in_var && has_braces && ws.neighbour_answers(Answer::ThemeCompletion, file) && is_token_of_package()
}

fn declared(ws: &Snapshot, from: &FilePath, names: &[SmolStr]) -> Vec<Declaration> {
    let found = declarations_in(ws, from, ws.candidates(from, names, Variables::reads).ignoring_gaps(), |name| {
        names.contains(name)
    });
    if found.is_empty() {
        names.iter().flat_map(|name| DeclaredProperties::of(ws, from).fitting(ws, name)).collect()
    } else {
        found
    }
}

/// Those of `from` come first, then those of the stylesheets it loads, those of `others`, and last those
/// of the packages' stylesheets that the project loads.
fn declarations_in(
    ws: &Snapshot,
    from: &FilePath,
    others: Vec<FilePath>,
    wanted: impl Fn(&SmolStr) -> bool + Sync,
) -> Vec<Declaration> {
    let files = loaded_sheets::by_nearness(ws, from, others);
    let in_file = |file: &FilePath| {
        let mentions = mentions::<Variables>(ws, file);
        let own = mentions.iter().filter(|mention| mention.role == Role::Declaration && wanted(&mention.data.name));
        own.map(|mention| (file.clone(), mention.clone())).collect::<Vec<_>>()
    };
    files.par_flat_map(in_file)
}
