use super::*;
use crate::syntax::Document;

/// The offset of the declaration that the last `name` in the text refers to.
fn declared_at(extension: &str, text: &str, name: &str) -> Option<usize> {
    let document = Document::for_test(extension, text);
    let last = document.script().nodes().filter(|node| node.kind().is_name() && node.text() == name).last();
    last.unwrap().binding().map(|declaration| declaration.span().start as usize)
}

#[test]
fn names_refer_to_the_innermost_declaration() {
    for (text, expected) in [
        ("import a from 'x'; (a) => a", Some(20)),
        ("import a from 'x'; { const a = 1 } a", Some(7)),
        ("function f() { { var a } a }", Some(21)),
        ("const a = 1; for (const [a] of b) a", Some(25)),
        ("const a = 1; try {} catch ({ b: a }) { a }", Some(32)),
        ("const a = 1; ({ b = a }) => 0", Some(6)),
        ("import { a as b } from 'x'; a", None),
        ("const a = 1; export { a } from 'x'", None),
        ("const a = 1; <a />", None),
    ] {
        for extension in ["jsx", "tsx"] {
            assert_eq!(declared_at(extension, text, "a"), expected, "{extension}: {text}");
        }
    }
}

#[test]
fn a_type_and_a_value_may_share_a_name() {
    assert_eq!(declared_at("ts", "const A = 1; type A = 2; let x: A", "A"), Some(18));
    assert_eq!(declared_at("ts", "type A = 2; const A = 1; f(A)", "A"), Some(18));
}

#[test]
fn a_bare_ampersand_in_jsx_is_no_error() {
    for extension in ["jsx", "tsx"] {
        let text = "const a = <a href=\"/p?a=1&b=2\">Terms & prices, Q&A {x & y} {x && y}</a>;";
        assert_eq!(Document::for_test(extension, text).script().damage(), 0, "{extension}");
    }
}

#[test]
fn every_export_form_is_read() {
    let text = "export const { a, b: [c] } = x, d = 1; export default class E {}
        export { f as g } from './f'; export * from './h'; export * as i from './i';
        export interface J {} export declare function k(): void; exports.l = 1;";
    let exports = Exports::of(Document::for_test("ts", text).script());
    let names: Vec<_> = exports.named.iter().map(|export| export.name.as_str()).collect();
    assert_eq!(names, ["a", "c", "d", "default", "g", "i", "J", "k", "l"]);
    assert_eq!(exports.stars, ["./h"]);
}

#[test]
fn string_escapes_are_decoded() {
    let document = Document::for_test("js", r"'a\x2d\u0062\u{63}\''");
    assert_eq!(document.script().nodes_of(Kind::String).next().unwrap().string_value().unwrap(), "a-bc'");
}
