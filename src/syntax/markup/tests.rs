use crate::syntax::Document;

/// Each element as `name[attribute=value]`, with `§` for each hole.
fn elements(extension: &str, text: &str) -> String {
    let document = Document::for_test(extension, text);
    let mut all = String::new();
    for element in document.elements() {
        all += element.name.of(text);
        for attribute in &element.attributes {
            let value = attribute.value.as_ref().map(|value| {
                value
                    .holes
                    .iter()
                    .fold(value.span.of(text).to_owned(), |shown, hole| shown.replacen(hole.of(text), "§", 1))
            });
            all += &format!("[{}={}]", attribute.name.of(text), value.unwrap_or_default());
        }
        all += " ";
    }
    all.trim_end().into()
}

#[test]
fn expressions_hide_no_tag_and_make_none() {
    for (extension, text, expected) in [
        (
            "html",
            r#"<a class="x {% if a == "b" %}y{% endif %}" <%= z %>><!-- <b> --><I C=d>"#,
            "a[class=x §y§][=§] I[C=d]",
        ),
        ("html", "<script>'<a>'</script><b>", "script b"),
        ("vue", r#"<a :b="c > 1" d="{{e}}">{{ f<g }}<h/></a>"#, "a[:b=§][d={{e}}] h"),
        ("svelte", r#"{#if a<b}<c d={e > "}"} f="g {h}" {i} {...j}/>{/if}"#, "c[d=§][f=g §][i=§][=§]"),
        ("astro", "---\nlet a: B<c>\n---\n{d<e && f.map(g => <h i={j}>it's</h>)}<k l=`m ${n}`/>", "h[i=§] k[l=m §]"),
        ("tsx", r#"<a b="c" d={e} {...f}><g /></a>"#, "a[b=c][d=§][=§] g"),
        ("js", "html`<a ?b=${c > 1}>${html`<d e=\"f ${g}\">`}</a>`", "a[?b=§] d[e=f §]"),
    ] {
        assert_eq!(elements(extension, text), expected, "{text}");
    }
}

#[test]
fn an_unclosed_quote_or_tag_ends_at_the_next_tag() {
    assert_eq!(elements("html", "<a b=\"c\n  <d e=\"f\">\n<g\n</d>"), "a[b=c] d[e=f] g");
}

#[test]
fn a_components_scripts_and_expressions_share_one_scope() {
    let text = "<p :a=\"{ b: c }\">{{ c }}</p><script>import c from 'c'</script><script setup lang=ts>c as 1</script>";
    let document = Document::for_test("vue", text);
    let uses = document.script().nodes().filter(|node| node.kind().is_name() && node.text() == "c");
    let declarations: Vec<_> = uses.map(|node| node.binding().unwrap().span().start as usize).collect();
    assert_eq!(declarations, [text.find("c from").unwrap(); 4]);
    assert_eq!(document.script().damage(), 0);
}

#[test]
fn a_template_in_a_string_has_expressions_of_its_own() {
    let text = r#"const tone = 1; @Component({ template: `@for (row of rows; track row) {
        <p [class]="[tone, row, 'a' | pad:2]" [id]="no such code"></p> }` }) class A {}"#;
    let document = Document::for_test("ts", text);
    let held = |key| {
        let element = document.elements().next().unwrap();
        document.script().expression_in(element.attributes_for(text, key).next().unwrap().holes()[0])
    };
    let items: Vec<_> = held("class").unwrap().children().collect();
    assert_eq!(items.iter().map(|item| item.text()).collect::<Vec<_>>(), ["tone", "row", "'a' | pad:2"]);
    assert_eq!(items[0].binding(), None);
    assert_eq!([items[0], items[1]].map(|name| document.is_rebound(name)), [false, true]);
    assert_eq!((held("id"), document.script().damage()), (None, 0));
}
