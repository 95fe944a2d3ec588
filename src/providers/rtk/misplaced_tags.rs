//! Tags that stand in the request, where RTK Query never reads them:
//!
//! ```js
//! build.mutation({ query: () => ({ url: 'books', invalidatesTags: ['Book'] }) })
//! ```

use super::api::Api;
use super::evaluator;
use super::hover::{INVALIDATES, PROVIDES};
use crate::providers::Diagnostic;
use crate::semantics::{Eval, Key};
use crate::syntax::script::{Kind, Node};
use crate::workspace::settings::Code;
use crate::workspace::{FilePath, Snapshot, sorted_set};

pub fn check(ws: &Snapshot, file: &FilePath) -> Vec<Diagnostic> {
    if !ws.may_hold(file, &[PROVIDES, INVALIDATES]) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for api in Api::all_in(ws, file) {
        for definition in api.last().endpoints.all.iter().filter_map(|it| it.definition.as_ref()?.load(ws)) {
            let mut eval = evaluator(ws).without_importer_search();
            let Some(query) = definition.node().property("query") else { continue };
            let requests = eval.callback_results(&definition.with(query), &[]).ignoring_gaps();
            for request in requests.iter().filter_map(|it| it.as_literal(Kind::Object)).filter(|it| it.file == *file) {
                let entries = eval.entries(request).ignoring_gaps();
                let tags =
                    entries.iter().filter(|it| matches!(&*it.name, PROVIDES | INVALIDATES) && it.key.file == *file);
                let lost = tags.filter(|entry| !base_query_may_read(&mut eval, &api, &entry.name));
                found.extend(lost.map(|entry| (entry.key.location().span, entry.name.clone())));
            }
        }
    }
    let report = |(span, option)| {
        let message = format!("RTK Query does not read `{option}` in the request. Move it beside `query`.");
        Diagnostic::new(Code::MisplacedTags, span, message)
    };
    sorted_set(found).into_iter().map(report).collect()
}

/// A base query of the project's own is given the request, and may do anything with its keys.
fn base_query_may_read(eval: &mut Eval<'_>, api: &Api, key: &str) -> bool {
    let Some(options) = api.first().options(eval.ws).filter(|_| api.hooks().is_some()) else { return true };
    let bases = eval.at(&options, &[Key::named("baseQuery")]).ignoring_gaps();
    let names_key = |node: Node<'_>| node.text() == key;
    bases.iter().filter_map(|base| base.as_function()).any(|function| function.node().descendants().any(names_key))
}
