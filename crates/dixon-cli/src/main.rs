//! The `dixon` command.
#![allow(clippy::print_stderr)]

mod arguments;
mod commands;
mod failure;
mod files;
mod job;
mod picture;
mod report;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    // Freeing one large block makes glibc keep later ones for reuse, where it would otherwise map
    // and unmap each. No page of it is touched.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
    match commands::run(&arguments::Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
