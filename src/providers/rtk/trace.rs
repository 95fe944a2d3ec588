//! Follows a lead through imports, and through the functions that return its value.

use smol_str::SmolStr;

use super::lead::{Distance, Lead, Start};
use crate::project::{Exported, Expr, Flavor, find_export, find_export_in_layers, resolve};
use crate::syntax::script::Imported;
use crate::text::limits::CHAIN_DEPTH;
use crate::workspace::{FilePath, Snapshot};

/// Files and functions entered for one lead.
const STEPS: usize = 4 * CHAIN_DEPTH;

pub enum End {
    Expr(Expr),
    /// A script of the project, as a whole.
    Script(FilePath),
    /// A module that is not entered: an installed package, or one that cannot be found.
    Package {
        specifier: SmolStr,
        is_found: bool,
    },
    Unknown,
}

pub struct Trace {
    pub end: End,
    /// The members that are read from the end.
    pub path: Vec<SmolStr>,
    pub distance: Distance,
}

impl Trace {
    /// The expression that is the value itself, and not something that holds it.
    pub fn into_value(self) -> Option<Expr> {
        match self.end {
            End::Expr(expr) if self.path.is_empty() => Some(expr),
            _ => None,
        }
    }
}

pub fn trace(ws: &Snapshot, file: &FilePath, lead: &Lead) -> Trace {
    Tracer { ws, steps: 0, forks: Vec::new() }.run(file.clone(), lead.clone())
}

/// What [`trace`] gives, and then the ends in the other layers of each import on the way.
pub fn trace_layers(ws: &Snapshot, file: &FilePath, lead: &Lead) -> Vec<Trace> {
    let mut tracer = Tracer { ws, steps: 0, forks: vec![(file.clone(), lead.clone())] };
    let mut traces = Vec::new();
    while traces.len() < STEPS
        && let Some((file, lead)) = tracer.forks.get(traces.len()).cloned()
    {
        tracer.steps = 0;
        traces.push(tracer.run(file, lead));
    }
    traces
}

pub fn trace_expr(ws: &Snapshot, expr: &Expr) -> Trace {
    trace(ws, &expr.file, &Lead::of(expr.node()))
}

/// The value that an object, however it is put together, gives to a key.
pub fn member(ws: &Snapshot, object: &Expr, key: &str) -> Option<Expr> {
    trace(ws, &object.file, &Lead::along(object.node(), vec![key.into()])).into_value()
}

struct Tracer<'a> {
    ws: &'a Snapshot,
    steps: usize,
    /// Where the layers that were not taken go on.
    forks: Vec<(FilePath, Lead)>,
}

enum Next {
    Lead(FilePath, Lead),
    End(End),
}

impl Tracer<'_> {
    fn run(&mut self, mut file: FilePath, mut lead: Lead) -> Trace {
        loop {
            self.steps += 1;
            let next = if self.steps > STEPS { None } else { self.step(&file, &mut lead) };
            match next.unwrap_or(Next::End(End::Unknown)) {
                Next::Lead(next_file, next) => {
                    lead = Lead { distance: lead.distance.max(next.distance), ..next };
                    file = next_file;
                }
                Next::End(end) => return Trace { end, path: lead.path, distance: lead.distance },
            }
        }
    }

    fn step(&mut self, file: &FilePath, lead: &mut Lead) -> Option<Next> {
        match lead.start.clone() {
            Start::Unknown => None,
            Start::OwnExports => self.export(file, lead),
            Start::Module(specifier) => {
                let found = resolve(self.ws, file, &specifier, Flavor::Script);
                let enters = |script: &&FilePath| {
                    script.language().has_script() && (!script.is_in_dependency() || specifier.starts_with('.'))
                };
                for layer in found.files.iter().skip(1).filter(enters) {
                    let mut lead = lead.clone();
                    if let Some(name) = lead.path.first()
                        && find_export(self.ws, layer, name).is_none()
                        && self.assigned_exports(layer).is_none()
                    {
                        continue;
                    }
                    lead.start = Start::OwnExports;
                    self.fork(layer.clone(), lead);
                }
                match found.files.first().filter(enters) {
                    Some(script) => self.export(script, lead),
                    None => Some(Next::End(End::Package { specifier, is_found: !found.files.is_empty() })),
                }
            }
            Start::Node(id) => {
                let expr = Expr::load(self.ws, file, id)?;
                Some(match self.only_result(&expr) {
                    Some(result) => Next::Lead(result.file.clone(), Lead::along(result.node(), lead.path.clone())),
                    None => Next::End(End::Expr(expr)),
                })
            }
        }
    }

    fn fork(&mut self, file: FilePath, lead: Lead) {
        let fork = (file, lead);
        if !self.forks.contains(&fork) {
            self.forks.push(fork);
        }
    }

    fn export(&mut self, script: &FilePath, lead: &mut Lead) -> Option<Next> {
        let Some((name, rest)) = lead.path.split_first() else { return Some(Next::End(End::Script(script.clone()))) };
        let layers = find_export_in_layers(self.ws, script, name);
        let (export, path) = match layers.first() {
            Some(export) => (export.clone(), rest.to_vec()),
            None => (self.assigned_exports(script)?, lead.path.clone()),
        };
        if path.is_empty() {
            lead.distance = lead.distance.max(Distance::Stored);
        }
        for layer in layers.iter().skip(1) {
            if let Some((file, next)) = self.enter(layer.clone(), path.clone()) {
                self.fork(file, Lead { distance: lead.distance.max(next.distance), ..next });
            }
        }
        self.enter(export, path).map(|(file, lead)| Next::Lead(file, lead))
    }

    fn enter(&self, export: Exported, mut path: Vec<SmolStr>) -> Option<(FilePath, Lead)> {
        Some(match export {
            Exported::Declared { file, node, .. } => {
                let lead = Lead::along(Expr::load(self.ws, &file, node)?.node(), path);
                (file, lead)
            }
            Exported::Import { importer, specifier, imported } => {
                if let Imported::Name(name) = imported {
                    path.insert(0, name);
                }
                (importer, Lead::new(Start::Module(specifier), path))
            }
        })
    }

    /// After `module.exports = api`, the members of the api are the exports.
    fn assigned_exports(&self, script: &FilePath) -> Option<Exported> {
        let default = find_export(self.ws, script, "default")?;
        self.ws.document(script)?.text().contains("module.exports").then_some(default)
    }

    /// What a call gives, if it calls a function of the project that has one `return`.
    fn only_result(&mut self, call: &Expr) -> Option<Expr> {
        let callee = call.node().callee()?;
        if callee.as_member().is_some_and(|(_, method)| matches!(&*method, "injectEndpoints" | "enhanceEndpoints")) {
            return None;
        }
        let forks = self.forks.len();
        let function = self.run(call.file.clone(), Lead::of(callee));
        // Those lead to a function, and not to what it gives.
        self.forks.truncate(forks);
        let function = function.into_value()?;
        match function.node().returned()[..] {
            [result] => Some(function.with(result)),
            _ => None,
        }
    }
}
