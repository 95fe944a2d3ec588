use super::{PLAIN, Tool, script_stem, vite};
use crate::project::alias::Reach;
use crate::project::tooling::reader::ConfigReader;
use crate::semantics::Value;

pub const TOOL: &Tool = &Tool {
    name: "electron-vite",
    is_config: |name| script_stem(name) == Some("electron.vite.config"),
    imports: Some(imports),
    styles: Some(styles),
    rebases_sass_urls: true,
    ..PLAIN
};

const BUILDS: [&str; 3] = ["renderer", "main", "preload"];

fn imports(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let folders = BUILDS.map(|name| {
        let own = (name == "renderer").then(|| reader.folder_at(options, "renderer.root")).flatten();
        own.filter(|root| *root != reader.root).unwrap_or_else(|| reader.root.join("src").join(name))
    });
    for (name, own) in BUILDS.iter().zip(&folders) {
        reader.reach = Reach::Outside(folders.iter().filter(|folder| *folder != own).cloned().collect());
        reader.add_all(options, &[&format!("{name}.resolve.alias")]);
    }
    reader.table.probing.extensions = vite::EXTENSIONS.map(String::from).into();
}

fn styles(reader: &mut ConfigReader<'_>, options: &[Value]) {
    let renderer = reader.at(options, "renderer").ignoring_gaps();
    vite::styles(reader, &renderer);
}
