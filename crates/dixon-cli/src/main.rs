//! The `dixon` command.
#![allow(clippy::print_stderr)]

mod arguments;
mod commands;
mod failure;
mod files;
mod report;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::run(&arguments::Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
