//! What a value is, and where it goes.
//!
//! [`Eval`] works backwards, from an expression to the literals and imports behind it. [`Flow`]
//! works forwards, from a value to its uses. Each needs the other: a literal is trusted only after
//! its uses have been searched for writes, and a use in a call leads into whatever is called.
//! Both answer with what they found and with the gaps that they met.
//!
//! How a specifier leads to a file is for a [`Linker`] to say, since that depends on configs, which
//! are evaluated here too. What a framework does with a value is for a [`Runtime`] to say.

mod access_path;
mod eval;
mod exports;
mod expr;
mod flow;
mod importers;
mod library;
mod linker;
mod narrowing;
mod runtime;
mod value;

pub use access_path::AccessPath;
pub use eval::{Entry, Eval, MOCK_FUNCTIONS, ObjectPart};
pub use exports::{Exported, exports_of, find_export, search_export};
pub use expr::{Expr, NodeRef};
pub use flow::{Flow, Use, UseKind};
pub use importers::{Held, receivers, walk_importers};
pub use library::Library;
pub use linker::{Import, Linker, NoImports};
pub use narrowing::may_be_narrowed;
pub use runtime::{NoRuntime, Runtime};
pub use value::{Distance, External, Key, Source, Text, Value};
