//! Reading the input and writing the result.

use std::io::{self, Read, Write};
use std::path::Path;

use crate::failure::Failure;

pub(crate) fn read(path: &Path) -> Result<String, Failure> {
    let mut text = String::new();
    let read = match path == Path::new("-") {
        true => io::stdin().read_to_string(&mut text).map(|_| text),
        false => std::fs::read_to_string(path),
    };
    read.map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))
}

pub(crate) fn write(path: Option<&Path>, text: &str) -> Result<(), Failure> {
    let written = match path {
        Some(path) => std::fs::write(path, text),
        None => io::stdout().write_all(text.as_bytes()),
    };
    written.map_err(|error| Failure::no_answer(format!("cannot write the result: {error}")))
}
