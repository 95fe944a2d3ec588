use serde_json::json;

use crate::support::client::{Client, edits_by_file};
use crate::support::project::Project;
use crate::support::text::{edited, position};

const API: &str = "\
import { createApi } from '@reduxjs/toolkit/query/react';
export const api = createApi({
  endpoints(b) {
    const getBook = b.query({ query: () => 'book' });
    return { getBook };
  },
});
export const { useGetBookQuery, useLazyGetBookQuery: useLater } = api;
";

const USER: &str = "\
import { api, useGetBookQuery, useLater } from './api';
const { getBook = null } = api.endpoints;
const { endpoints: { getBook: findTitle } } = api;
export const hooks = { useGetBookQuery, later: useLater };
hooks.useGetBookQuery(getBook.select(), findTitle.select(), api.util.prefetch('getBook'));
";

const MOCK: &str = "\
const useGetBookQuery = vi.fn();
vi.mock('./api', () => ({ useGetBookQuery }));
";

/// Renames at the first `word` after `landmark` in `api.js`, and saves the result.
fn rename(project: &Project, landmark: &str, word: &str, name: &str) -> Result<(), String> {
    let (mut client, text) = (Client::start(&project.root), project.read("api.js"));
    let from = text.find(landmark).unwrap();
    let at = position(&text, from + text[from..].find(word).unwrap());
    let answer = client.try_ask("rename", &project.path("api.js"), json!({ "position": at, "newName": name }));
    for (file, edits) in edits_by_file(&answer.map_err(|error| error["message"].to_string())?) {
        let name = file.file_name().unwrap().to_str().unwrap();
        project.write(name, edited(&project.read(name), &edits));
    }
    Ok(())
}

#[test]
fn renaming_back_restores_every_file() {
    let files = [("api.js", API), ("user.js", USER), ("user.test.js", MOCK)];
    let project = Project::new(&files);
    rename(&project, "return", "getBook", "findTitle").unwrap();
    assert!(project.read("api.js").contains("return { findTitle: getBook };"));
    assert!(project.read("user.test.js").contains("({ useFindTitleQuery: useGetBookQuery })"));
    assert_eq!(
        project.read("user.js"),
        "\
import { api, useFindTitleQuery, useLater } from './api';
const { findTitle: getBook = null } = api.endpoints;
const { endpoints: { findTitle } } = api;
export const hooks = { useGetBookQuery: useFindTitleQuery, later: useLater };
hooks.useGetBookQuery(getBook.select(), findTitle.select(), api.util.prefetch('findTitle'));
"
    );
    rename(&project, "export const {", "useFindTitleQuery", "useGetBookQuery").unwrap();
    for (name, text) in files {
        assert_eq!(project.read(name), text);
    }
}

#[test]
fn a_refusal_names_the_place_that_cannot_be_followed() {
    let middleware = "export const isBook = (action) =>\n  action.meta.arg.endpointName === 'getBook';";
    let project = Project::new(&[("api.js", API), ("middleware.js", middleware)]);
    let refusal = rename(&project, "return", "getBook", "findTitle").unwrap_err();
    assert!(refusal.contains("middleware.js:2: `getBook`"), "{refusal}");
}

#[test]
fn the_shop_leads_from_a_hook_to_its_endpoint() {
    let shop = Project::shop();
    let (_, definition, _) = shop.run(&["definition", "src/components/ProductList.tsx:6:25"]);
    assert!(definition.contains("catalogue.ts:22:5: addToBasket"), "{definition}");
    let (_, hover, _) = shop.run(&["hover", "src/components/ProductList.tsx:6:25"]);
    assert!(hover.contains("PUT basket/${id}") && hover.contains("queries: getBasket, listProducts"), "{hover}");
}
