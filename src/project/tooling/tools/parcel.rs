use super::{BUNDLER, Tool};
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::{Convention, ModuleRules};
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool { name: "Parcel", packages: &["parcel"], styles: Some(styles), ..BUNDLER };

fn styles(reader: &mut ConfigReader<'_>, _: &[Value]) {
    // Parcel merges the keys of an `@import`ed module but keeps a plain stylesheet global, so `inlines_imports` has no
    // single value.
    let rules = ModuleRules::with_conventions(vec![Convention::AsIs]);
    reader.styles.modules.push(ModuleRules { inlines_imports: None, exports_custom_idents: Some(true), ..rules });
}
