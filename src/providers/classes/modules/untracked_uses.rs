//! The places that may use a key with no mention to show for it, or with none that can be rewritten.

use rustc_hash::FxHashSet;

use super::{owners, reach};
use crate::project::pattern_imports;
use crate::providers::classes::given_classes;
use crate::providers::classes::mention::{Classes, Mention, Name, Namespace};
use crate::providers::classes::sheets::module_status::module_status;
use crate::providers::classes::sheets::unit::Unit;
use crate::providers::classes::symbol::ClassSymbol;
use crate::providers::classes::{generated, resolve, values};
use crate::providers::mentions;
use crate::stylesheets::table::{Block, NameKind};
use crate::text::names::NamePattern;
use crate::workspace::{Claim, FilePath, Gap, Snapshot, Why};

pub fn find(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let reach = reach::of_unit(ws, unit);
    let mut gaps: Vec<Gap> = reach.iter().flat_map(|reach| reach.gaps.iter().cloned()).collect();
    let mut has_unknown_callers = false;
    for (file, mention) in reach.iter().flat_map(|reach| reach.found()) {
        let mut own = match &mention.data.name {
            Name::Written(name) => unconfirmed(ws, unit, file, mention, name),
            Name::Computed(_) => computed(ws, unit, file, mention),
        };
        if values::is_class_prop(ws, file, mention) {
            has_unknown_callers |= own.extract_if(.., |gap| gap.may_hide.is_any()).count() > 0;
        }
        gaps.extend(own.into_iter().flat_map(|gap| as_defined(ws, unit, file, gap)));
    }
    let open: Vec<&str> =
        names.iter().copied().filter(|name| Claim::Renameable.obstacle(name, &gaps).is_none()).collect();
    if has_unknown_callers && !open.is_empty() {
        gaps.extend(given_classes::find(ws, &unit.file, &open));
    }
    if !open.is_empty() {
        gaps.extend(generated::find(ws, unit, &open));
    }
    if unit.block == Block::Plain {
        gaps.extend(pattern_imports::loading(ws, &unit.file).into_iter().map(|call| Gap::new(call, Why::Escapes)));
    }
    gaps.extend(borrowed(ws, unit, &open));
    gaps
}

fn computed(ws: &Snapshot, unit: &Unit, file: &FilePath, mention: &Mention) -> Vec<Gap> {
    // A rename finds `card--${size}` as a mention, and rewrites it or says why not.
    let is_rewritten = values::has_stem(mention) && unconfirmed(ws, unit, file, mention, "").is_empty();
    let gaps = values::computed_gaps(ws, file, mention).into_iter();
    gaps.map(|gap| if is_rewritten && !gap.may_hide.is_any() { gap.allowing_rename() } else { gap }).collect()
}

/// A key that the module is seen to reach must be a mention of its file, and of nothing unknown besides.
fn unconfirmed(ws: &Snapshot, unit: &Unit, file: &FilePath, reached: &Mention, name: &str) -> Vec<Gap> {
    let own = mentions::<Classes>(ws, file);
    let at_span = &own[own.partition_point(|it| it.span < reached.span)..];
    let modules =
        at_span.iter().take_while(|it| it.span == reached.span).filter_map(|it| owners::modules_of(ws, file, it));
    let is_sure =
        modules.filter(|it| it.found().contains(unit)).any(|it| Claim::Renameable.obstacle(name, &it.gaps).is_none());
    Vec::from_iter((!is_sure).then(|| Gap::new(file.at(reached.span), Why::Unexplained).hiding_name(name)))
}

/// A gap by the names that the stylesheet has, which a script may spell in camel case.
fn as_defined(ws: &Snapshot, unit: &Unit, file: &FilePath, gap: Gap) -> Vec<Gap> {
    if gap.may_hide.is_any() {
        return vec![gap];
    }
    let symbols = owners::keys_named(ws, file, std::slice::from_ref(unit), &gap.may_hide);
    let names: FxHashSet<&NamePattern> = symbols.iter().map(ClassSymbol::name).collect();
    names.into_iter().map(|name| gap.clone().hiding(name.clone())).collect()
}

/// Less's `@import (reference)` lends a class as a mixin without making it the importer's.
fn borrowed(ws: &Snapshot, unit: &Unit, names: &[&str]) -> Vec<Gap> {
    let names: FxHashSet<&str> = names.iter().copied().collect();
    let in_file = |file: &FilePath| {
        let mentions = mentions::<Classes>(ws, file);
        let calls = mentions.iter().filter_map(|call| {
            let Name::Written(name) = &call.data.name else { return None };
            let is_borrowed = matches!(call.data.namespace, Namespace::Sheet { kind: NameKind::Class, .. })
                && names.contains(&name[..])
                && resolve::resolve(ws, file, call).is_empty();
            is_borrowed.then(|| Gap::new(file.at(call.span), Why::Unexplained).hiding_name(name))
        });
        calls.collect::<Vec<_>>()
    };
    module_status(ws, &unit.file).hosts.iter().flat_map(|host| in_file(&host.unit.file)).collect()
}
