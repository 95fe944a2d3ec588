//! The class lists in a table of variants, as `cva()` and `tv()` take it:
//!
//! ```js
//! cva('chip', { variants: { tone: { loud: 'chip-loud' } }, compoundVariants: [{ tone: 'loud', class: 'bold' }] })
//! ```

use super::class_list::ClassListReader;
use crate::syntax::script::{Kind, Node, Property};

/// Reads the arguments of any function that joins classes.
pub fn read_call<'a>(reader: &mut ClassListReader<'a, '_>, call: Node<'a>) {
    let name = call.callee_name();
    let takes_table = matches!(name.as_deref(), Some("cva" | "tv"));
    for (index, argument) in call.arguments().map(Node::unwrapped).enumerate() {
        let has = |key, kind| argument.property(key).is_some_and(|value| value.unwrapped().kind() == kind);
        let is_table = has("variants", Kind::Object) || has("slots", Kind::Object);
        if is_table || takes_table && (index > 0 || argument.kind() == Kind::Object) {
            // Only tailwind-variants has slots. In cva, an object is a list whose keys are the classes.
            read_table(reader, argument, name.as_deref() != Some("cva"));
        } else {
            reader.list(argument);
        }
    }
}

fn read_table<'a>(reader: &mut ClassListReader<'a, '_>, table: Node<'a>, has_slots: bool) {
    let of_variants = table.property("variants").into_iter().flat_map(values).flat_map(values);
    let compounds = ["compoundVariants", "compoundSlots"].into_iter().filter_map(|key| table.property(key));
    let of_compounds = compounds
        .flat_map(|list| list.unwrapped().children())
        .flat_map(|compound| [compound.property("class"), compound.property("className")])
        .flatten();
    let own = ["base", "slots"].into_iter().filter_map(|key| table.property(key));
    for classes in own.chain(of_variants).chain(of_compounds) {
        if has_slots && classes.unwrapped().kind() == Kind::Object {
            read_parts(reader, classes);
        } else {
            reader.list(classes);
        }
    }
}

/// Reads an object that has a class list for each part of a component: `{ label: 'menu-text' }`.
pub fn read_parts<'a>(reader: &mut ClassListReader<'a, '_>, object: Node<'a>) {
    values(object).for_each(|classes| reader.list(classes));
}

fn values(object: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    object.unwrapped().properties().filter_map(|property| match property {
        Property::Named { value, .. } => Some(value),
        _ => None,
    })
}
