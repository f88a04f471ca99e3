//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use dixon::Method;

/// Eliminates variables from polynomial systems with parameters.
#[derive(Debug, Parser)]
#[command(name = "dixon", version)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Eliminate n variables from n + 1 equations
    Eliminate {
        #[command(flatten)]
        common: Common,
        /// Eliminate in the order given, instead of choosing one
        #[arg(long)]
        keep_order: bool,
    },
    /// Solve a linear system with parameters, given as equations or as an augmented matrix
    Linsolve {
        #[command(flatten)]
        common: Common,
    },
}

#[derive(Debug, Args)]
pub(crate) struct Common {
    /// The input file, or - for standard input
    pub(crate) file: PathBuf,
    /// The variables to eliminate
    #[arg(long, value_name = "NAMES", help_heading = "Headers")]
    pub(crate) eliminate: Option<String>,
    /// The main variable: factors free of it are left out
    #[arg(long, value_name = "NAME", help_heading = "Headers")]
    pub(crate) main: Option<String>,
    /// The unknowns to solve for
    #[arg(long, value_name = "NAMES", help_heading = "Headers")]
    pub(crate) unknowns: Option<String>,
    /// Expressions that are assumed not to vanish
    #[arg(long, value_name = "EXPRESSIONS", help_heading = "Headers", allow_hyphen_values = true)]
    pub(crate) nonzero: Option<String>,
    /// Work modulo this prime, or over the rationals for 0
    #[arg(long, value_name = "PRIME", help_heading = "Headers")]
    pub(crate) modulus: Option<String>,
    /// Values for parameters, as in a=5,b=1/2
    #[arg(long, value_name = "VALUES", help_heading = "Headers")]
    pub(crate) at: Option<String>,
    /// The form of the result
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
    /// Write the result to this file
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The method
    #[arg(long, default_value = "auto", value_parser = named(Method::ALL, Method::name))]
    pub(crate) method: Method,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) threads: Option<u16>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Print what was done to standard error
    #[arg(long)]
    pub(crate) stats: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

/// Parses one of `all` by its name.
fn named<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |text: String| {
        all.iter().copied().find(|&value| name(value) == text).ok_or("unknown value")
    };
    PossibleValuesParser::new(all.iter().map(move |&value| name(value))).try_map(find)
}
