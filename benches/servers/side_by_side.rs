//! weft-ls and its peers, in turn, on the same places.

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::measure::{Figures, RUNS, Server, Site, let_rest, megabytes, milliseconds, on_path, table, timed, typical};
use crate::projects::{BOOTSTRAP, DOCUSAURUS, JETPACK, VKUI, unpacked, write};
use crate::sites;

const SITES: usize = 40;

pub fn run() {
    for package in [VKUI, DOCUSAURUS, JETPACK] {
        let root = unpacked(package);
        let (servers, sites) = (servers_for(&root), sites::sample(sites::classes(&root), SITES));
        let mut columns: Vec<_> = servers.iter().map(|(name, _)| (name.to_string(), Figures::default())).collect();
        for site in sites::sample(sites.iter().collect(), RUNS) {
            servers
                .iter()
                .zip(&mut columns)
                .for_each(|((_, server), (_, figures))| start(server, &root, site, figures));
        }
        servers.iter().zip(&mut columns).for_each(|((_, server), (_, figures))| browse(server, &root, &sites, figures));
        println!("{package}, {} sites\n", sites.len());
        table(&columns);
        println!();
    }
}

fn servers_for(root: &Path) -> Vec<(&'static str, Server)> {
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
        let compiler = json!({ "jsx": "react-jsx", "plugins": [plugin] });
        let config = json!({ "compilerOptions": compiler, "include": ["src", "components"] });
        write(root, "tsconfig.json", &config.to_string());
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
    servers
}

/// A new process, which follows one class both ways.
fn start(server: &Server, root: &Path, (class, rule): &(Site, Site), figures: &mut Figures) {
    let began = Instant::now();
    let mut client = server.start(root);
    if class.comes_to_lead_to(&mut client, "definition", &rule.file) {
        figures.add("start to first right definition, ms", milliseconds(began));
        if rule.comes_to_lead_to(&mut client, "references", &class.file) {
            figures.add("start to references, ms", milliseconds(began));
        }
    }
    drop(client);
    // A server's child processes take a moment to end.
    std::thread::sleep(Duration::from_secs(1));
}

/// One process for all the sites. A wrong answer is counted and not timed.
fn browse(server: &Server, root: &Path, sites: &[(Site, Site)], figures: &mut Figures) {
    let (mut client, mut right) = (server.start(root), 0.0);
    sites[0].0.comes_to_lead_to(&mut client, "definition", &sites[0].1.file);
    client.close(&sites[0].0.file);
    for (class, rule) in sites {
        let_rest(client.process.id());
        let began = Instant::now();
        if class.comes_to_lead_to(&mut client, "definition", &rule.file) {
            right += 1.0;
            figures.add("opening a file to its first definition, ms", milliseconds(began));
            let_rest(client.process.id());
            let again = typical(5, || assert!(class.comes_to_lead_to(&mut client, "definition", &rule.file)));
            figures.add("the same definition again, ms", again);
            let keystroke = timed(|| {
                class.type_at_end(&mut client);
                assert!(class.comes_to_lead_to(&mut client, "definition", &rule.file));
            });
            figures.add("keystroke to next definition, ms", keystroke);
        }
        client.close(&class.file);
    }
    figures.add("sites answered right", right);
    figures.add("peak memory, MB", megabytes(client.process.id(), "VmHWM"));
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
