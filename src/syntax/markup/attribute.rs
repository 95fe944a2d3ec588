//! An attribute, with its prefix and its modifiers decoded. Nothing else looks at `:x`, `v-bind:x` or `[x]`.

use super::Dialect;
use super::dialects::Holes;
use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Attribute {
    /// As written, with any `:`, `@` or modifier. It is empty for a spread or a template's placeholder.
    pub name: Span,
    /// The name without them: the `title` of `v-model:title.trim`, and the `open` of `[class.open]`.
    pub key: Span,
    pub binding: Binding,
    pub effect: Effect,
    pub value: Option<AttributeValue>,
}

#[derive(Clone, Debug)]
pub struct AttributeValue {
    /// Without quotes.
    pub span: Span,
    pub quoted: bool,
    /// What is computed, each with its delimiters. The value of `:x="y"` or `[x]="y"` is one hole.
    /// [`Script::expression_in`](crate::syntax::script::Script::expression_in) gives the script in a hole, if it is one.
    pub holes: Vec<Span>,
}

/// What the syntax around an attribute's name makes of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Plain,
    /// Its value is an expression, for an attribute or else a property.
    Bound,
    /// The same, for a property first.
    Property,
    /// Its value is read and also written: `v-model:title`, `bind:value`, `[(size)]`.
    TwoWay,
    /// A bare `v-model`.
    Model,
    Event,
    /// It names one of the slots of a component.
    Slot,
    /// A spread, a placeholder or a computed name, which may give any attribute.
    Spread,
    /// Its key is a class that its value turns on: `class:open`, `[class.open]`.
    ClassToggle,
    /// Its key is a CSS property that its value sets: `style:--gap`, `[style.--gap]`.
    StyleProperty,
}

/// What an attribute's value is to a stylesheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    Classes,
    /// An object with a list of classes for each part of a component.
    ClassesByPart,
    Id,
    /// An object whose keys are custom properties without their dashes.
    CustomProperties,
}

impl Attribute {
    pub(super) fn decode(text: &str, dialect: Dialect, name: Span, mut value: Option<AttributeValue>) -> Self {
        let (binding, key) = read_name(name.of(text), dialect);
        let is_directive = key.len() < name.len() as usize || name.of(text).starts_with("v-");
        let has_script_values = matches!(dialect.rules().holes, Holes::Mustaches | Holes::Placeholders);
        if let Some(value) = value.as_mut().filter(|_| is_directive && has_script_values) {
            value.holes = vec![value.span];
        }
        let sets_value = matches!(binding, Binding::Plain | Binding::Bound | Binding::Property);
        let effect = if sets_value { effect_of(key, dialect) } else { Effect::None };
        Self { name, key: Span::locate(text, key), binding, effect, value }
    }

    /// `{...props}`, or a placeholder that stands between the attributes.
    pub(super) fn spread(hole: Span) -> Self {
        let value = Some(AttributeValue { span: hole, quoted: false, holes: vec![hole] });
        let name = Span::empty(hole.start);
        Self { name, key: name, binding: Binding::Spread, effect: Effect::None, value }
    }

    pub fn is_two_way(&self) -> bool {
        matches!(self.binding, Binding::TwoWay | Binding::Model)
    }

    /// The span of its value, if it has one with nothing computed in it.
    pub fn literal(&self) -> Option<Span> {
        self.value.as_ref().filter(|value| value.holes.is_empty()).map(|value| value.span)
    }

    pub fn holes(&self) -> &[Span] {
        self.value.as_ref().map_or(&[], |value| &value.holes)
    }
}

fn read_name(written: &str, dialect: Dialect) -> (Binding, &str) {
    let prefixes = dialect.rules().prefixes;
    let prefixed = prefixes.iter().find_map(|(prefix, binding)| Some((*binding, written.strip_prefix(prefix)?)));
    let Some((binding, rest)) = prefixed else { return read_plain_name(written, dialect) };
    let ends: &[char] = if binding == Binding::ClassToggle { &['|', ']'] } else { &['.', '|', ']', ')'] };
    // Angular's `[animate.enter]` has a dot that starts no modifier.
    let whole = rest.trim_end_matches(']');
    let is_whole = dialect.rules().class_attributes.contains(&whole);
    let key = if is_whole { whole } else { rest.split(ends).next().unwrap_or(rest) };
    let is_computed = key.is_empty() || key.starts_with('[');
    match binding {
        Binding::Event | Binding::Slot | Binding::ClassToggle => (binding, key),
        _ if is_computed => (Binding::Spread, key),
        Binding::Bound if rest.ends_with(".sync") => (Binding::TwoWay, key),
        _ => (binding, key),
    }
}

fn read_plain_name(written: &str, dialect: Dialect) -> (Binding, &str) {
    // A directive may have an argument and modifiers: `v-tip:top.fast`.
    let key = if written.starts_with("v-") { written.split([':', '.']).next().unwrap_or(written) } else { written };
    let binding = match key {
        "" | "v-bind" | "x-bind" => Binding::Spread,
        "v-model" => Binding::Model,
        // Svelte's `<Card --gap="1em">` needs no prefix.
        _ if key.starts_with("--") && dialect.rules().holes == Holes::Braces => Binding::StyleProperty,
        _ => Binding::Plain,
    };
    (binding, key)
}

fn effect_of(key: &str, dialect: Dialect) -> Effect {
    let fits = |pattern: &&str| pattern.strip_prefix('*').map_or(*pattern == key, |ending| key.ends_with(ending));
    // Some compilers look the words of `localClass` up in a CSS Module.
    let is_class_prop = key.ends_with("Class") && key != "localClass";
    let is_class =
        key.eq_ignore_ascii_case("class") || key == "className" || key.ends_with("ClassName") || is_class_prop;
    if is_class || dialect.rules().class_attributes.iter().any(fits) {
        Effect::Classes
    } else if matches!(key, "classNames" | "class-names") {
        Effect::ClassesByPart
    } else if key.eq_ignore_ascii_case("id") {
        Effect::Id
    } else if dialect.rules().style_variables == Some(key) {
        Effect::CustomProperties
    } else {
        Effect::None
    }
}

/// Whether a placeholder is a statement of a server's template, such as `{% if %}`, which writes nothing.
pub fn is_statement(placeholder: &str) -> bool {
    const OUTPUTS: [&str; 7] = ["@", "{{", "${", "<%=", "<%-", "<?=", "<?php echo"];
    const BLOCKS: [&str; 8] = ["{{#", "{{/", "{{else", "{{ if ", "{{if ", "{{ else", "{{ end", "{{end"];
    let starts_with = |openings: &[&str]| openings.iter().any(|opening| placeholder.starts_with(opening));
    !starts_with(&OUTPUTS) || starts_with(&BLOCKS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prefixes_and_modifiers_are_no_part_of_a_key() {
        for (written, dialect, binding, key) in [
            ("v-model:title.trim", Dialect::Vue, Binding::TwoWay, "title"),
            (":title.sync", Dialect::Vue, Binding::TwoWay, "title"),
            ("v-model.lazy", Dialect::Vue, Binding::Model, "v-model"),
            ("v-tip:top.fast", Dialect::Vue, Binding::Plain, "v-tip"),
            (":[key]", Dialect::Vue, Binding::Spread, "[key"),
            ("on:close|once", Dialect::Svelte, Binding::Event, "close"),
            ("style:--gap|important", Dialect::Svelte, Binding::StyleProperty, "--gap"),
            ("hx-on::load", Dialect::Html, Binding::Plain, "hx-on::load"),
            ("[class.is-open]", Dialect::Html, Binding::ClassToggle, "is-open"),
            ("[style.--gap.px]", Dialect::Html, Binding::StyleProperty, "--gap"),
            ("[animate.enter]", Dialect::Html, Binding::Property, "animate.enter"),
        ] {
            assert_eq!(read_name(written, dialect), (binding, key), "{written}");
        }
    }
}
