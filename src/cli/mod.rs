//! The terminal front end.

mod check;
mod doctor;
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
  weft-ls                                   serve an editor on stdin and stdout
  weft-ls check                             report the problems of the project in this folder
  weft-ls doctor                            show what was found, and from which file
  weft-ls rename src/Card.module.css:3:2 tile --write
  weft-ls definition src/Card.tsx:12:31     where a name is declared
  weft-ls references src/Card.module.css:3:2

Lines and columns count from 1, columns in characters. WEFT_LOG=debug logs to stderr.
Exit status: 0 on success, 1 if a query found nothing or `check` found something, 2 if the command could not run.";

/// A language server that follows the links in web projects that other servers cannot.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Serve on stdin and stdout, as is the default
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
    /// Report what an editor would, for a project or some of its files
    Check(check::Options),
    /// Show the settings, aliases, apis and data that were found, and the files that are skipped
    #[command(
        after_help = "Examples:\n  weft-ls doctor\n  weft-ls doctor src/Card.tsx    only what bears on that file"
    )]
    Doctor {
        #[arg(default_value = ".")]
        path: PathBuf,
    },
    /// Print the diff that renames a class, a Sass or Less member, a custom property or an RTK Query endpoint
    #[command(after_help = "Example:\n  weft-ls rename src/Card.module.css:3:2 tile --write")]
    Rename {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
        #[arg(value_name = "NEW", allow_hyphen_values = true)]
        name: String,
        /// Apply it too
        #[arg(long)]
        write: bool,
        /// Make the edits that are sure although there are doubts, and list those
        #[arg(long)]
        force: bool,
    },
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  weft-ls completions bash > ~/.local/share/bash-completion/completions/weft-ls")]
    Completions { shell: clap_complete::Shell },
    /// Print where the name at a place is declared
    Definition {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
    },
    /// Print the uses of the name at a place
    References {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
    },
    /// Print what an editor shows for the name at a place
    Hover {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
    },
    /// Print the token at a place, its language and the scopes around it
    Scope {
        #[arg(value_name = "FILE:LINE:COLUMN")]
        place: Place,
        #[arg(long, value_enum, default_value_t)]
        format: scope::Format,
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
