//! The terminal front end.

mod place;
mod query;
mod terminal;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::text::limits::STACK_BYTES;
use place::Place;

const EXAMPLES: &str = "\
Examples:
  weft-ls                                   serve an editor on stdin and stdout
  weft-ls definition src/Card.tsx:12:31     where a name is declared
  weft-ls references src/Card.module.css:3:2

Lines and columns count from 1, columns in characters. WEFT_LOG=debug logs to stderr.
Exit status: 0 on success, 1 if nothing was found, 2 if the command could not run.";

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
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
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
    _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build_global();
    let outcome = match arguments.command {
        None => crate::server::serve().map_err(Failure::from),
        Some(command) => on_large_stack(|| run(command)),
    };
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
        Command::Definition { place } => query::definition(&place),
        Command::References { place } => query::references(&place),
        Command::Hover { place } => query::hover(&place),
    }
}

fn on_large_stack(work: impl FnOnce() -> Outcome + Send + 'static) -> Outcome {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work)?;
    thread.join().unwrap_or_else(|_| Err(Failure::Input("an internal error ended the command".into())))
}
