//! The terminal front end.

mod check;
mod doctor;
mod explain;
mod grammars;
mod place;
mod query;
mod rename;
mod scope;
mod terminal;
mod write;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::text::limits::STACK_BYTES;
use place::Place;

const EXAMPLES: &str = "\
Examples:
  weft-ls                                   run as a language server for an editor
  weft-ls check                             report the problems of the project in this folder
  weft-ls doctor                            show what was found, and from which file
  weft-ls rename src/Card.module.css:3:2 tile --write
  weft-ls definition src/Card.tsx:12:31     where a name is declared
  weft-ls references src/Card.module.css:3:2

Lines and columns count from 1, columns in characters. WEFT_LOG=debug logs to stderr.
Exit status: 0 on success, 1 if a query found nothing or `check` found something, 2 if the command could not run.";

/// A language server and checker for CSS classes, import aliases, RTK Query and custom elements.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Run as a language server on stdin and stdout (the default)
    #[arg(long)]
    stdio: bool,
    /// Passed by some editors; the server ends with its input instead
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
    #[command(flatten)]
    grammars: grammars::GrammarFlags,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Check a project or some of its files, and report the problems that an editor would show
    Check(check::Options),
    /// Show the settings, aliases and data that weft-ls found, and why some names are not checked
    #[command(
        after_help = "Examples:\n  weft-ls doctor\n  weft-ls doctor src/Card.tsx    only what applies to that file"
    )]
    Doctor {
        #[arg(default_value = ".")]
        path: PathBuf,
    },
    /// Rename a class, keyframes, a Sass or Less member, a custom property or an RTK Query endpoint, and print the diff
    #[command(after_help = "Example:\n  weft-ls rename src/Card.module.css:3:2 tile --write")]
    Rename {
        /// The position of the name, or of one of its uses
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
        /// The new name
        #[arg(value_name = "NEW", allow_hyphen_values = true)]
        name: String,
        /// Also write the changes to the files
        #[arg(long)]
        write: bool,
        /// Rename the uses that weft-ls is sure of, and list the other places without changing them
        #[arg(long)]
        force: bool,
    },
    /// Explain a diagnostic code with an example, or list all codes
    #[command(after_help = "Example:\n  weft-ls explain unknown-class")]
    Explain { code: Option<String> },
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  weft-ls completions bash > ~/.local/share/bash-completion/completions/weft-ls")]
    Completions { shell: clap_complete::Shell },
    /// Print the definition of the name at a position
    Definition {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
    },
    /// Print the references to the name at a position
    References {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
    },
    /// Print the hover text for the name at a position
    Hover {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
    },
    /// Print the token at a position, its language and the scopes around it
    Scope {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
        #[arg(long, value_enum, default_value_t)]
        format: scope::ScopeFormat,
    },
}

/// Why a command could not run.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Input(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

type Outcome = Result<ExitCode, Failure>;

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let level = std::env::var("WEFT_LOG").ok().and_then(|level| level.parse().ok()).unwrap_or(tracing::Level::WARN);
    tracing_subscriber::fmt().with_writer(io::stderr).with_max_level(level).log_internal_errors(false).init();
    let outcome = arguments.grammars.apply().and_then(|()| match arguments.command {
        None => crate::server::serve().map_err(Failure::from),
        Some(command) => on_large_stack(|| run(command)),
    });
    match outcome {
        Ok(status) => status,
        Err(Failure::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            terminal::tell("error", &failure.to_string());
            ExitCode::from(2)
        }
    }
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Check(options) => check::run(&options),
        Command::Doctor { path } => doctor::run(&path),
        Command::Rename { place, name, write, force } => rename::run(&place, &name, write, force),
        Command::Explain { code } => explain::run(code.as_deref()),
        Command::Completions { shell } => completions(shell),
        Command::Definition { place } => query::definition(&place),
        Command::References { place } => query::references(&place),
        Command::Hover { place } => query::hover(&place),
        Command::Scope { place, format } => scope::scope(&place, format),
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_PKG_NAME"), &mut script);
    io::Write::write_all(&mut io::stdout(), &script)?;
    Ok(ExitCode::SUCCESS)
}

fn on_large_stack(work: impl FnOnce() -> Outcome + Send + 'static) -> Outcome {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work)?;
    thread.join().unwrap_or_else(|_| Err(Failure::Input("an internal error ended the command".into())))
}
