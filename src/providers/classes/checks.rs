//! Names that surely are not there.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::resolve::ClassSymbol;
use super::sheets::globals::Globals;
use super::sheets::module_status::module_status;
use super::sheets::{NameKind, Unit};
use super::uses::{Fragment, Name, Namespace};
use super::{Classes, Mention, keys, needs_no_rule, new_rule, resolve, spelling, values};
use crate::project::build::module_rules;
use crate::providers::{Diagnostic, Findings, mentions};
use crate::semantics::{Expr, may_be_narrowed};
use crate::syntax::Language;
use crate::text::Span;
use crate::text::limits::Exceeded;
use crate::text::names::{NamePattern, camel_case, is_within_three_edits, nearest};
use crate::workspace::settings::Code;
use crate::workspace::{Claim, FilePath, Gap, Known, Snapshot, Why};

/// Each suggestion compares with every known name, so only so many are worked out for a file.
const MOST_SUGGESTIONS: usize = 200;

pub fn check(ws: &Snapshot, file: &FilePath) -> Findings {
    let checks_global = ws.configuration_of(file).settings.classes.check_global;
    let mut found = Vec::new();
    let mut reported = 0;
    // A stylesheet's own names are not checked, and few take any from elsewhere.
    let only_declares =
        || ws.document(file).is_some_and(|it| !it.text().contains("compose") && !it.text().contains("@value"));
    let is_idle = matches!(file.language(), Language::Sheet(_)) && only_declares();
    for mention in (if is_idle { Arc::default() } else { mentions::<Classes>(ws, file) }).iter() {
        let checker = ClassChecker { ws, file, mention, suggests: reported < MOST_SUGGESTIONS };
        let own = match &mention.data.namespace {
            Namespace::Sheet { must_exist: true, .. } => checker.composed(),
            Namespace::Page(NameKind::Class) if checks_global => checker.global().map(|it| vec![it].into()),
            _ => resolve::modules(ws, file, mention).and_then(|modules| checker.key(&modules)),
        };
        reported += own.as_ref().map_or(0, |own: &Findings| own.diagnostics.len());
        found.extend(own);
    }
    let is_refused = |gap: &Gap| gap.why == Why::Limit(Exceeded::Expansion);
    if Unit::all_in(ws, file).iter().any(|unit| unit.table(ws).gaps.iter().any(is_refused)) {
        let message = format!("The classes of this file are not analysed: {}.", Exceeded::Expansion);
        found.push(vec![Diagnostic::new(Code::LimitExceeded, Span::default(), message)].into());
    }
    found.into_iter().collect()
}

/// Whether a script can read a key. Under `camelCaseOnly`, `.big-box` is there and `styles['big-box']` is not.
pub fn is_exported(ws: &Snapshot, file: &FilePath, units: &[Unit], key: &str) -> bool {
    let is_spelt_so = |symbol: &ClassSymbol| {
        symbol.name().as_exact().is_none_or(|class| module_rules(ws, file).may_export(class, key))
    };
    resolve::keys(ws, file, units, &NamePattern::exact(key)).iter().any(is_spelt_so)
}

struct ClassChecker<'a> {
    ws: &'a Snapshot,
    file: &'a FilePath,
    mention: &'a Mention,
    suggests: bool,
}

impl ClassChecker<'_> {
    fn key(&self, modules: &Known<Unit>) -> Option<Findings> {
        let ClassChecker { ws, file, mention, .. } = *self;
        if values::is_class_prop(ws, file, mention) {
            return None;
        }
        let (units, mut eval) = (&modules.found[..], values::evaluator(ws).nearby());
        let names = values::names(&mut eval, file, mention);
        let is_missing = |name: &&SmolStr| match keys::is_exported_key(file, mention) {
            _ if name.is_empty() => false,
            true => !is_exported(ws, file, units, name),
            false => resolve::keys(ws, file, units, &NamePattern::exact(name)).is_empty(),
        };
        let mut missing: Vec<&SmolStr> = names.found.iter().filter(is_missing).collect();
        // A default, or one of the values that callers give, may be meant to have no rule.
        let is_beyond_doubt = names.gaps.iter().all(|gap| gap.why == Why::Escapes)
            && (!eval.has_merged() || missing.len() == names.found.len());
        if missing.is_empty() || !is_beyond_doubt || self.is_narrowed() {
            return Some(self.unchecked(names.gaps.iter().find(|gap| gap.may_hide.is_any())?));
        }
        let tables: Vec<_> = units.iter().map(|unit| unit.table(ws)).collect();
        let gaps = || modules.gaps.iter().chain(tables.iter().flat_map(|table| &table.gaps));
        let keys = if self.suggests { keys_of(ws, units) } else { Spellings::default() };
        let globals = matches!(mention.data.namespace, Namespace::Bound(_)).then(|| Globals::seen_from(ws, file));
        let mut obstacle = None;
        missing.retain(|name| {
            let words = || name.split_whitespace();
            if globals.as_ref().is_some_and(|globals| words().all(|word| needs_no_rule::is_global(globals, word))) {
                return false;
            }
            // A global class that cannot be read is not likely to be one letter from a key.
            let is_meant_as_key =
                || words().any(|word| keys.contains_key(word)) || !suggestions(name, &keys).is_empty();
            let global_gaps = globals.iter().flat_map(|globals| globals.gaps()).take_while(|_| !is_meant_as_key());
            let own = Claim::Unknown.obstacle(name, gaps().chain(global_gaps));
            obstacle = obstacle.take().or(own.cloned());
            let is_excused = |word| {
                needs_no_rule::is_key_of_receiver(ws, &file.at(mention.span), word)
                    || !needs_no_rule::script_hooks(ws, file, word).is_empty()
            };
            own.is_none() && !(globals.is_some() && words().all(is_excused))
        });
        if missing.is_empty() {
            return Some(self.unchecked(&obstacle?));
        }
        let sheets: Vec<String> = units.iter().map(|unit| unit.file.name().to_owned()).collect();
        let verb = if missing.len() == 1 { "is not a class" } else { "are not classes" };
        let listed: Vec<&str> = missing.iter().map(|name| name.as_str()).collect();
        let mut message = format!("`{}` {verb} of {}.", listed.join("`, `"), sheets.join(" or "));
        if let ([name], Some(class)) = (&listed[..], keys.get(listed[0]))
            && let Some(key) = keys::to_write(ws, file, mention, class).filter(|key| key != name)
        {
            message += &format!(" This build exports `.{class}` as `{key}`.");
        }
        let mut diagnostic =
            self.with_suggestions(Diagnostic::new(Code::UnknownClass, mention.span, message), missing.first()?, &keys);
        if self.suggests {
            let rules =
                missing.iter().flat_map(|name| units.iter().filter_map(|unit| new_rule::in_unit(ws, unit, name)));
            diagnostic.fixes.extend(rules);
        }
        Some(vec![diagnostic].into())
    }

    fn unchecked(&self, gap: &Gap) -> Findings {
        Findings::unchecked(Code::UnknownClass, self.mention.span, gap)
    }

    /// Only in a sheet that is nothing but a module: `composes` means nothing in any other.
    fn composed(&self) -> Option<Findings> {
        let hosts = &module_status(self.ws, self.file).hosts;
        let units: Vec<Unit> =
            hosts.iter().map(|host| host.is_private.then(|| host.unit.clone())).collect::<Option<_>>()?;
        if units.is_empty() { None } else { self.key(&Known::all(units)) }
    }

    fn global(&self) -> Option<Diagnostic> {
        let ClassChecker { ws, file, mention, .. } = *self;
        let Name::Written(name) = &mention.data.name else { return None };
        if resolve::resolve(ws, file, mention).iter().any(|symbol| !symbol.targets(ws, file).is_empty()) {
            return None;
        }
        let globals = Globals::seen_from(ws, file);
        let sheets = globals.tiers().into_iter().flatten().filter(|_| self.suggests);
        let shown = sheets.flat_map(|sheet| {
            sheet.table.definitions.iter().filter(|definition| sheet.shows(definition, NameKind::Class))
        });
        let known = shown
            .filter_map(|definition| definition.name.as_exact())
            .map(|name| (name.clone(), name.clone()))
            .collect();
        let diagnostic = Diagnostic::new(
            Code::UnknownGlobalClass,
            mention.span,
            format!("No stylesheet defines the class `{name}`."),
        );
        Some(self.with_suggestions(diagnostic, name, &known))
    }

    fn with_suggestions(&self, diagnostic: Diagnostic, typed: &str, known: &Spellings) -> Diagnostic {
        let document = self.ws.document(self.file).filter(|_| matches!(self.mention.data.name, Name::Written(_)));
        let mut names = if self.suggests { suggestions(typed, known) } else { Vec::new() };
        if names.is_empty() && self.suggests {
            let within_reach = known.iter().filter(|(spelling, _)| is_within_three_edits(typed, spelling));
            names =
                Known::all(within_reach.map(|(_, name)| name.as_str()).collect()).sorted().only().into_iter().collect();
        }
        diagnostic.offer_for(self.file, typed, &names, |name| {
            let key = keys::to_write(self.ws, self.file, self.mention, name)?;
            Some(vec![spelling::write(document.as_ref()?, self.mention, &key)?])
        })
    }

    /// Whether the code tests a value that the name is made from, which may rule a member of its union out.
    fn is_narrowed(&self) -> bool {
        let Name::Computed(fragments) = &self.mention.data.name else { return false };
        fragments.iter().any(|fragment| match fragment {
            Fragment::Value(id) => Expr::load(self.ws, self.file, *id).is_some_and(|it| may_be_narrowed(self.ws, &it)),
            _ => false,
        })
    }
}

/// Each way to spell a name, with the name as its sheet has it.
type Spellings = FxHashMap<SmolStr, SmolStr>;

fn keys_of(ws: &Snapshot, units: &[Unit]) -> Spellings {
    let mut spellings = Spellings::default();
    for table in units.iter().map(|unit| unit.table(ws)) {
        for name in
            table.definitions.iter().filter(|definition| definition.is_key()).filter_map(|key| key.name.as_exact())
        {
            spellings.entry(camel_case(name, &['-']).into()).or_insert_with(|| name.clone());
            spellings.insert(name.clone(), name.clone());
        }
    }
    spellings
}

fn suggestions<'a>(typed: &str, known: &'a Spellings) -> Vec<&'a str> {
    // With camel case turned off, the typed name may be a spelling itself.
    let near = known
        .get_key_value(typed)
        .map_or_else(|| nearest(typed, known.keys().map(SmolStr::as_str)), |(same, _)| vec![same]);
    let mut names: Vec<&str> = near.into_iter().map(|spelling| known[spelling].as_str()).collect();
    names.sort_unstable();
    names.dedup();
    names
}
