//! What a component's template does with names, out of sight of its script's tree.

use super::{Dialect, Markup};
use crate::text::Span;
use crate::text::names::words;

/// A Vue template in another language, such as Pug.
pub fn foreign_template(text: &str, markup: &Markup) -> Option<Span> {
    let mut templates =
        markup.elements.iter().filter(|element| element.dialect == Dialect::Vue && element.is(text, "template"));
    templates
        .find(|template| template.literal(text, "lang").is_some_and(|lang| lang.of(text) != "html"))
        .map(|template| template.span)
}

/// Where a name is used with no expression to show for it: in a foreign template, or as Vue's `:name`.
pub fn unparsed_use(text: &str, markup: &Markup, name: &str) -> Option<Span> {
    let attributes = markup.elements.iter().flat_map(|element| &element.attributes);
    let mut bare = attributes.filter(|attribute| attribute.value.is_none()).map(|attribute| attribute.name);
    let shorthand = bare.find(|span| span.of(text).trim_start_matches("v-bind").strip_prefix(':') == Some(name));
    shorthand.or_else(|| foreign_template(text, markup).filter(|template| template.of(text).contains(name)))
}

/// Whether a tag renders the component of this name, as `<user-card>` does `UserCard`.
fn same_component(tag: &str, name: &str) -> bool {
    tag == name
        || name.starts_with(char::is_uppercase) && tag.contains('-') && tag.replace('-', "").eq_ignore_ascii_case(name)
}

/// The spans of the elements that may be a Vue component's root.
pub fn roots(text: &str, markup: &Markup) -> Vec<Span> {
    let renders_nothing = |tag: &str| {
        matches!(&*tag.to_ascii_lowercase().replace('-', ""), "template" | "transition" | "keepalive" | "suspense")
    };
    let mut roots = Vec::<Span>::new();
    for element in markup.elements.iter().filter(|element| !renders_nothing(element.name.of(text))) {
        if !roots.last().is_some_and(|outer| outer.contains(element.span)) {
            roots.push(element.span);
        }
    }
    roots
}

/// A tag that renders the component of this name.
pub fn tag_named(text: &str, markup: &Markup, name: &str) -> Option<Span> {
    let mut tags =
        markup.elements.iter().filter(|element| element.dialect != Dialect::Html).map(|element| element.name);
    tags.find(|tag| {
        let first = tag.of(text).split('.').next().unwrap_or_default();
        same_component(first, name) && (first != tag.of(text) || name.starts_with(char::is_uppercase))
    })
}

/// Whether an expression is what `v-model` or `bind:value` writes to.
pub fn is_two_way_binding(text: &str, markup: &Markup, expression: Span) -> bool {
    markup.elements.iter().flat_map(|element| &element.attributes).any(|attribute| {
        let name = attribute.name.of(text);
        (name.starts_with("v-model") || name.starts_with("bind:") || name.ends_with(".sync"))
            && attribute.value.as_ref().is_some_and(|value| value.span.contains(expression))
    })
}

/// Where a loop, a slot or a block of the template may have given a name another meaning.
pub fn rebindings(text: &str, markup: &Markup, name: &str) -> Vec<Span> {
    let declares = |pattern: &str| words(pattern).any(|word| word == name);
    let by_attributes = markup.elements.iter().filter(|element| {
        element.attributes.iter().any(|attribute| {
            let (written, value) = (attribute.name.of(text), attribute.value.as_ref().map(|value| value.span.of(text)));
            let value = value.unwrap_or(written);
            match written {
                "v-for" => value.split(" in ").flat_map(|part| part.split(" of ")).next().is_some_and(declares),
                _ => {
                    ["#", "v-slot", "slot-scope", "let:"].iter().any(|start| written.starts_with(start))
                        && declares(value)
                }
            }
        })
    });
    // Svelte's blocks are not paired up, so each is taken to reach the end of the file.
    let by_blocks = markup.expressions.iter().filter(|block| {
        let pattern = match block.of(text).trim().split_once(char::is_whitespace) {
            Some(("#each", rest)) => rest.split_once(" as ").map(|(_, pattern)| pattern),
            Some(("#await", rest)) => rest.split_once(" then ").map(|(_, pattern)| pattern),
            Some(("@const", rest)) => rest.split('=').next(),
            Some((":then" | ":catch" | "#snippet", rest)) => Some(rest),
            _ => None,
        };
        pattern.is_some_and(declares)
    });
    by_attributes
        .map(|element| element.span)
        .chain(by_blocks.map(|block| Span::new(block.end as usize, text.len())))
        .collect()
}

/// Whether HTML or SVG has the element. `<Button>` is a component.
pub fn is_standard_tag(tag: &str) -> bool {
    const TAGS: &str = "a abbr address area article aside audio b base bdi bdo blockquote body br button canvas \
        caption cite code col colgroup data datalist dd del details dfn dialog div dl dt em embed fieldset figcaption \
        figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html i iframe img input ins kbd label legend li link \
        main map mark menu meta meter nav noscript object ol optgroup option output p picture pre progress q rp rt ruby \
        s samp script search section select slot small source span strong style sub summary sup table tbody td template \
        textarea tfoot th thead time title tr track u ul var video wbr animate animateTransform circle clipPath defs \
        ellipse filter foreignObject g image line linearGradient marker mask path pattern polygon polyline \
        radialGradient rect stop svg symbol text textPath tspan use";
    // Pug's `.card` is a `div`.
    tag.is_empty() || TAGS.split(' ').any(|standard| standard == tag)
}
