//! weft-ls and its peers, in turn, on vkui and on Bootstrap.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::measure::{
    Figures, RUNS, Server, Site, class_of, follow_class, megabytes, milliseconds, ripgrep, table, typical,
};
use crate::projects::{BOOTSTRAP, VKUI, unpacked, write};

pub fn run() {
    let root = unpacked(VKUI);
    let mut servers = vec![("weft-ls", Server::weft())];
    if let Some(omena) = on_path("omena-lsp-server") {
        servers.push(("omena-lsp-server", Server { command: vec![omena.display().to_string()], options: Value::Null }));
    }
    // The plugin is looked for in the node_modules that holds the server.
    let typescript = on_path("typescript-language-server").and_then(|server| {
        let modules =
            server.canonicalize().ok()?.ancestors().find(|folder| folder.ends_with("node_modules"))?.to_owned();
        modules.join("typescript-plugin-css-modules").exists().then_some((server, modules))
    });
    if let Some((server, modules)) = typescript {
        let plugin = json!({ "name": "typescript-plugin-css-modules", "options": { "goToDefinition": true } });
        let config = json!({ "compilerOptions": { "jsx": "react-jsx", "plugins": [plugin] }, "include": ["src"] });
        write(&root, "tsconfig.json", &config.to_string());
        let options = json!({
            "disableAutomaticTypingAcquisition": true,
            "plugins": [{ "name": plugin["name"], "location": modules }],
            "tsserver": { "path": modules.join("typescript/lib"), "useSyntaxServer": "never" },
        });
        servers.push((
            "tsserver with its CSS Modules plugin",
            Server { command: vec![server.display().to_string(), "--stdio".into()], options },
        ));
    }
    let mut columns: Vec<_> = servers.iter().map(|(name, _)| (name.to_string(), Figures::default())).collect();
    for _ in 0..RUNS {
        for ((_, server), (_, figures)) in servers.iter().zip(&mut columns) {
            follow_class(server, &root, &class_of(&root), figures);
            // A server's child processes take a moment to end.
            std::thread::sleep(Duration::from_secs(2));
        }
        columns[0].1.add("ripgrep over the tree, ms", ripgrep(&root, "stretched"));
    }
    table(&columns);
}

/// A variable of Bootstrap, which a partial sees only through the sheets that import it.
pub fn sass() {
    let root = unpacked(BOOTSTRAP);
    let mut servers = vec![("weft-ls", Server::weft())];
    if let Some(peer) = on_path("some-sass-language-server") {
        let command = vec![peer.display().to_string(), "--stdio".into()];
        servers.push(("some-sass-language-server", Server { command, options: Value::Null }));
    }
    let sites =
        [("_buttons.scss", "$btn-padding-"), ("_card.scss", "$card-spacer-"), ("_navbar.scss", "$navbar-padding-")];
    let (target, mut columns) = (root.join("scss/_variables.scss"), Vec::new());
    for (name, server) in &servers {
        let mut figures = Figures::default();
        for (file, lead) in sites.iter().cycle().take(RUNS * sites.len()) {
            let (site, began) = (Site::after(root.join("scss").join(file), lead), Instant::now());
            let mut client = server.start(&root);
            assert!(site.comes_to_lead_to(&mut client, "definition", &target), "{name} in {file}");
            figures.add("start to first right definition, ms", milliseconds(began));
            figures.add(
                "definition, warm, ms",
                typical(21, || assert!(site.leads_to(&mut client, "definition", &target))),
            );
            figures.add("peak memory, MB", megabytes(client.process.id(), "VmHWM"));
        }
        columns.push((name.to_string(), figures));
    }
    table(&columns);
}

fn on_path(program: &str) -> Option<PathBuf> {
    std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(program)).find(|path| path.is_file())
}
