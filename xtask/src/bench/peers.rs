//! Whole processes of ours and of other tools, on the same files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use dixon::System;
use serde_json::{Value, json};

use super::capped::{Caps, End};
use super::{cases, figure, markdown_head, markdown_row};
use crate::{Result, cargo, root, succeed};

const PEERS: [&str; 3] = ["FLINT baseline", "Singular", "DRSolve"];

fn command(program: impl AsRef<std::ffi::OsStr>, arguments: &[&str], out: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(out).env("PYTHONDONTWRITEBYTECODE", "1");
    command
}

fn drsolve() -> std::ffi::OsString {
    std::env::var_os("DRSOLVE").unwrap_or_else(|| "drsolve".into())
}

/// The names, the eliminated ones and the equations, in names that every tool takes.
fn plain(system: &System) -> (Vec<String>, Vec<String>, String) {
    let names: Vec<String> = (0..system.names().len()).map(|i| format!("x{i}")).collect();
    let equations: Vec<String> =
        system.equations().iter().map(|f| f.display(&names).to_string()).collect();
    let eliminated = system.eliminated().iter().map(|&v| names[v].clone()).collect();
    (names, eliminated, equations.join(",\n"))
}

fn characteristic(system: &System) -> u64 {
    system.ring().field().map_or(0, |field| field.characteristic())
}

fn singular(system: &System, out: &Path) -> Result<Command> {
    let (names, eliminated, equations) = plain(system);
    let ring = format!("ring r = {}, ({}), dp;", characteristic(system), names.join(","));
    fs::write(
        out.join("peer.sing"),
        format!("{ring}\nideal i = {equations};\neliminate(i, {});\nquit;\n", eliminated.join("*")),
    )?;
    Ok(command("Singular", &["-q", "peer.sing"], out))
}

fn has_singular(out: &Path) -> bool {
    command("Singular", &["--dump-versiontuple"], out).output().is_ok()
}

/// Singular's time on a system of the tables, if it is installed.
pub(super) fn time_singular(name: &str, caps: Caps, out: &Path) -> Result<Option<End>> {
    has_singular(out)
        .then(|| {
            caps.run(
                &mut singular(&cases::inputs::system(name)?.parse()?, out)?,
                &out.join("case.log"),
            )
        })
        .transpose()
}

/// The ways in which a peer can run `task` on `file`.
fn entries(peer: usize, task: &str, file: &Path, out: &Path) -> Result<Vec<Command>> {
    let system = || -> Result<System> { Ok(fs::read_to_string(file)?.parse()?) };
    Ok(match (peer, task) {
        (0, _) => {
            let script = root().join("benches/peers/flint_baseline.py");
            vec![command(
                "python3",
                &[&script.to_string_lossy(), task, &file.to_string_lossy()],
                out,
            )]
        }
        (1, "eliminate") => vec![singular(&system()?, out)?],
        (2, "eliminate") => {
            let system = system()?;
            let (_, eliminated, equations) = plain(&system);
            fs::write(
                out.join("peer.dr"),
                format!("{}\n{}\n{equations}\n", eliminated.join(","), characteristic(&system)),
            )?;
            let threads = rayon::current_num_threads().to_string();
            let run = |method: &[&str]| {
                command(drsolve(), &[&["--threads", &threads], method, &["peer.dr"]].concat(), out)
            };
            vec![run(&[]), run(&["--method", "0"])]
        }
        _ => Vec::new(),
    })
}

/// The seconds of the fastest command, at its best of three if it is quick; or why there are none.
fn best(commands: Vec<Command>, mut caps: Caps, out: &Path) -> Result<Value> {
    let mut best = Value::Null;
    for mut command in commands {
        for _ in 0..3 {
            match caps.run(&mut command, &out.join("peer.log"))? {
                End::Done(seconds) => {
                    best = best.as_f64().map_or(seconds, |known| known.min(seconds)).into();
                    caps.time = caps.time.min(std::time::Duration::from_secs_f64(2.0 * seconds));
                    if seconds < 0.3 {
                        continue;
                    }
                }
                End::Capped(cap) if !best.is_number() => best = cap.into(),
                End::Failed if best.is_null() => best = "failed".into(),
                _ => {}
            }
            break;
        }
    }
    Ok(best)
}

fn task(file: &Path) -> Option<&'static str> {
    let tasks = [("sys", "eliminate"), ("mat", "det"), ("lin", "linsolve")];
    tasks
        .into_iter()
        .find(|task| file.extension().is_some_and(|end| end == task.0))
        .map(|task| task.1)
}

fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (fixtures, mut files) = ([root().join("fixtures")], Vec::new());
    for path in if paths.is_empty() { &fixtures } else { paths } {
        let path = path.canonicalize().map_err(|error| format!("{}: {error}", path.display()))?;
        match fs::read_dir(&path) {
            Ok(entries) => files.extend(entries.flatten().map(|entry| entry.path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    Ok(files)
}

pub(super) fn race(paths: &[PathBuf], caps: Caps, out: &Path) -> Result<()> {
    let (files, out) = (files(paths)?, &out.canonicalize()?);
    succeed(&mut cargo("build --release --package dixon-cli"))?;
    let dixon = std::env::current_exe()?.with_file_name("../release/dixon");
    let has_flint = command("python3", &["-c", "import flint"], out)
        .output()
        .is_ok_and(|output| output.status.success());
    let installed =
        [has_flint, has_singular(out), command(drsolve(), &["--help"], out).output().is_ok()];
    let mut markdown = format!(
        "## peers\n\nSeconds of whole processes, and in brackets as multiples of ours. Peers' answers are not checked.\n\n{}",
        markdown_head(&[&["file", "dixon"], &PEERS[..]].concat())
    );
    print!("{markdown}");
    let mut rows = Vec::new();
    for (file, task) in files.iter().filter_map(|file| Some((file, task(file)?))) {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let ours = best(vec![command(&dixon, &[task, &file.to_string_lossy()], out)], caps, out)?;
        let cell = |time: &Value, own: Option<f64>| match (time.as_f64(), own) {
            (Some(seconds), Some(own)) => {
                format!("{} ({}×)", figure(seconds), figure(seconds / own))
            }
            (Some(seconds), None) => figure(seconds),
            _ => time.as_str().unwrap_or("–").to_owned(),
        };
        let (mut cells, mut row) =
            (vec![name.to_string(), cell(&ours, None)], json!({"file": name, "dixon": ours}));
        for (peer, title) in PEERS.into_iter().enumerate() {
            row[title] = if installed[peer] {
                best(entries(peer, task, file, out)?, caps, out)?
            } else {
                "not installed".into()
            };
            cells.push(cell(&row[title], ours.as_f64()));
        }
        print!("{}", markdown_row(&cells));
        markdown += &markdown_row(cells);
        rows.push(row);
    }
    fs::write(out.join("peers.md"), markdown)?;
    Ok(fs::write(out.join("peers.json"), serde_json::to_string_pretty(&rows)?)?)
}
