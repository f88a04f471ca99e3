//! The binary, as a user runs it.

use std::io::Write;
use std::process::{Command, Output, Stdio};

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dixon"));
    command
        .args(arguments.split(' '))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures"));
    command
}

fn with_input(arguments: &str, input: impl AsRef<[u8]>) -> Output {
    let mut child = command(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    child.wait_with_output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[test]
fn flags_override_headers() {
    let output = command("eliminate triangle.sys --at a=5,b=5,c=6").output().unwrap();
    assert_eq!((output.status.code(), text(&output.stdout)), (Some(0), "A^2 - 144\n"));
}

#[test]
fn back_ends_and_thread_counts_print_the_same() {
    let run = |backend: &zp_arith::Backend, threads: usize| {
        let arguments = format!(
            "eliminate heron5d.sys --method interpolation --format json --threads {threads}"
        );
        let output = command(&arguments).env("DIXON_SIMD", backend.to_string()).output().unwrap();
        assert!(output.status.success());
        output.stdout
    };
    let outputs: Vec<_> =
        zp_arith::Backend::available().iter().flat_map(|b| [run(b, 1), run(b, 3)]).collect();
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn exit_statuses_tell_bad_input_from_no_answer() {
    let bad = with_input("eliminate - --eliminate x", "x + (a\nx");
    assert_eq!((bad.status.code(), bad.stdout.len()), (Some(2), 0));
    assert!(text(&bad.stderr).contains("line 1, column 5: this `(` is never closed"));
    assert_eq!(with_input("eliminate - --eliminate x", "x + a, 2*x + 2*a").status.code(), Some(1));
    assert_eq!(command("eliminate missing.sys").output().unwrap().status.code(), Some(2));
    assert_eq!(
        command("eliminate triangle.sys").env("DIXON_SIMD", "neon").output().unwrap().status.code(),
        Some(2)
    );
}
