use super::selector::{self, PartKind};
use super::*;

fn parse(text: &str, syntax: SheetSyntax) -> Sheet {
    Sheet::parse(text, Span::new(0, text.len()), syntax, Host::File).unwrap()
}

/// One word an item: its depth, the first letter of its kind and its head.
fn outline(text: &str, syntax: SheetSyntax) -> (String, bool) {
    let sheet = parse(text, syntax);
    let items = sheet.items.iter().enumerate().map(|(index, item)| {
        format!("{}{}:{}", sheet.ancestors(index).count(), &format!("{:?}", item.kind)[..1], item.head.of(text))
    });
    (items.collect::<Vec<_>>().join(" "), sheet.incomplete)
}

#[test]
fn complete_sheets_are_read_whole() {
    for (syntax, text, expected) in [
        (SheetSyntax::Css, "a:hover{b:url(//x;y)}@media x{.c{d:e}}", "0R:a:hover 1D:b 0A:@media 1R:.c 2D:d"),
        (
            SheetSyntax::Scss,
            ".a-#{$b} { font: { size: 1 } // }\n c: \"#{f(\"}\")}\" }",
            "0R:.a-#{$b} 1D:font 2D:size 1D:c",
        ),
        (SheetSyntax::Less, "@f: ~`(function () {\n a(/[(']/); })()`; .b {}", "0D:@f 0R:.b"),
        (SheetSyntax::Less, "@a: 1; .m(@b; @c) { .n({ d: e; }); }", "0D:@a 0R:.m(@b; @c) 1C:.n( 2D:d 1C:)"),
        (SheetSyntax::Sass, "=m\n  .a,\n  .b\n    +n(1,\n      2)\n// c\n  .d\n.e", "0A:= 1R:.a,\n  .b 2A:+ 0R:.e"),
    ] {
        assert_eq!(outline(text, syntax), (expected.into(), false), "{text}");
    }
}

#[test]
fn half_typed_text_costs_only_its_own_line() {
    for (text, expected) in [
        (".a { @include m(1,\n &-b { c: d } } .e {}", "0R:.a 1A:@include 1R:&-b 2D:c 0R:.e"),
        (".a { b: var(--c;\n d: e } .f {}", "0R:.a 1D:b 1D:d 0R:.f"),
        (".a { b: c\n .d { e: f } }", "0R:.a 1D:b 1R:.d 2D:e"),
        (".a { b:\n .d { e: f } }", "0R:.a 1D:b 1R:.d 2D:e"),
        (".a { b\n c: d; }", "0R:.a 1D:b 1D:c"),
        (".a { .b {}", "0R:.a 1R:.b"),
    ] {
        assert_eq!(outline(text, SheetSyntax::Scss), (expected.into(), true), "{text}");
    }
}

#[test]
fn the_subject_is_the_rightmost_compound() {
    let text = ".a .b:not(.c):is(.d > .e, .f)[x='.g'] , .h > * , :global( .i )";
    let selectors = selector::parse(text, Span::new(0, text.len()), SheetSyntax::Css);
    let classes = selectors.iter().flat_map(|selector| &selector.parts).filter(|part| part.kind == PartKind::Class);
    let subjects: Vec<_> = classes.filter(|part| part.is_subject).map(|part| part.name.of(text)).collect();
    assert_eq!(subjects, ["b", "e", "f", "i"]);
}

#[test]
fn names_survive_escaping() {
    for name in ["sm:flex", "w-1/2", "2xl", "-3", "größe", "a b"] {
        assert_eq!(word_pattern(&escape_name(name)).as_exact().unwrap(), name);
    }
    assert_eq!(word_pattern("a-#{$b}-@{c}").to_string(), "a-*-*");
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let text = ".a{".repeat(limits::NESTING_DEPTH + 1);
    assert_eq!(
        Sheet::parse(&text, Span::new(0, text.len()), SheetSyntax::Scss, Host::File).err(),
        Some(Exceeded::Nesting)
    );
}

#[test]
fn a_nested_rule_stands_for_its_complete_selector() {
    for (text, expected) in [
        (".a, .b { @media x { &-c > d, e { f: g } } }", ".a-c > d, .a e, .b-c > d, .b e"),
        (".a { .b & + & { c: d } }", ".b .a + .a"),
        (".a { @at-root .b { c: d } }", ".b"),
        ("@media x { a: b }", ""),
    ] {
        let sheet = parse(text, SheetSyntax::Scss);
        assert_eq!(sheet.complete_selector(text, sheet.items.len() - 1), expected);
    }
}
