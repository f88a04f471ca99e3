//! Helpers that the test files share.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub(crate) const DIXON: &str = env!("CARGO_BIN_EXE_dixon");
pub(crate) const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures");

/// `program` with `arguments`, in the directory of the fixtures.
pub(crate) fn program(program: &str, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .current_dir(FIXTURES)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub(crate) fn command(arguments: &str) -> Command {
    program(DIXON, arguments)
}

pub(crate) fn feed(command: &mut Command, input: impl AsRef<[u8]>) -> std::io::Result<Output> {
    let mut child = command.stdin(Stdio::piped()).spawn()?;
    child.stdin.take().unwrap().write_all(input.as_ref())?;
    child.wait_with_output()
}

pub(crate) fn with_input(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    feed(&mut command(arguments), input).unwrap()
}

pub(crate) fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

/// What a run prints that has to succeed.
pub(crate) fn printed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", text(&output.stderr));
    text(&output.stdout).to_owned()
}

#[track_caller]
pub(crate) fn assert_fails(output: std::io::Result<Output>, status: i32, phrase: &str) {
    let Output { status: found, stdout, stderr } = output.unwrap();
    assert_eq!((found.code(), stdout.len()), (Some(status), 0), "{}", text(&stderr));
    assert!(text(&stderr).contains(phrase), "{}", text(&stderr));
}

/// An empty directory.
pub(crate) fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    drop(std::fs::remove_dir_all(&path));
    std::fs::create_dir_all(&path).unwrap();
    path
}
