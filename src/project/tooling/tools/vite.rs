use super::{BUNDLER, PLAIN, Tool, postcss, rollup, svelte_kit};
use crate::project::served::Mount;
use crate::project::tooling::reader::ConfigReader;
use crate::project::tooling::{Convention, ModuleRules};
use crate::semantics::Value;
use crate::syntax::sheet::SheetSyntax;

pub const TOOL: &Tool = &Tool {
    name: "Vite",
    config_stems: &["vite"],
    imports: Some(imports),
    styles: Some(styles),
    rebases_sass_urls: true,
    ..BUNDLER
};
/// It says nothing of how the app is built.
pub const VITEST: &Tool = &Tool { name: "Vitest", config_stems: &["vitest"], imports: Some(imports), ..PLAIN };

pub const EXTENSIONS: [&str; 7] = [".mjs", ".js", ".mts", ".ts", ".jsx", ".tsx", ".json"];

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    reader.root = reader.folder_at(options, "root").unwrap_or_else(|| reader.root.clone());
    let public = reader.text_at(options, "publicDir").unwrap_or("public".into());
    reader.imports.served = vec![Mount::public(reader.root.join(public)), Mount::sources(reader.root.clone())];
    reader.add_all(options, &["test.alias", "resolve.alias"]);
    reader.table.probing.extensions = EXTENSIONS.map(String::from).into();
    // Without an argument, the plugin reads svelte.config.js.
    for kit in reader.plugin_options(&["sveltekit"]) {
        svelte_kit::add_kit(reader, &[kit]);
    }
    rollup::imports(reader, options);
    reader.add_resolve(options);
}

pub fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    for syntax in [SheetSyntax::Scss, SheetSyntax::Sass, SheetSyntax::Less] {
        reader.add_preprocessor(options, &format!("css.preprocessorOptions.{}", syntax.name()), &[syntax]);
    }
    postcss::styles(reader, options);
    let rules = if reader.text_at(options, "css.transformer").is_some_and(|name| name == "lightningcss") {
        ModuleRules { exports_custom_idents: Some(true), ..ModuleRules::with_conventions(vec![Convention::AsIs]) }
    } else {
        ModuleRules {
            inlines_imports: Some(true),
            ..reader.rules_by_option(options, "css.modules.localsConvention", &[Convention::AsIs])
        }
    };
    reader.styles.modules.push(ModuleRules { exports_identifiers_only: true, ..rules });
}

/// For a framework that hands its `vite` option on.
pub fn styles_below(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let own = reader.option(options, "vite");
    reader.styles.modules.extend((!own.is_sure()).then(ModuleRules::unknown));
    styles(reader, own.found());
}
