//! Each command, from its arguments to its result.

use dixon::{Options, Reader};

use crate::arguments::{Arguments, Command, Common};
use crate::failure::Failure;
use crate::{files, report};

pub(crate) fn run(arguments: &Arguments) -> Result<(), Failure> {
    zp_arith::Backend::selected().map_err(Failure::usage)?;
    let Command::Eliminate { common, keep_order } = &arguments.command;
    let threads =
        rayon::ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from));
    threads.use_current_thread().build_global().map_err(Failure::no_answer)?;
    let system = reader(common).system(&files::read(&common.file)?)?;
    let answer = dixon::eliminate(
        &system,
        &Options::default().method(common.method).seed(common.seed).keep_order(*keep_order),
    )?;
    system
        .warnings()
        .iter()
        .chain(&answer.warnings)
        .for_each(|warning| eprintln!("warning: {warning}"));
    if common.stats {
        eprintln!("{}", report::stats(&answer.stats));
    }
    files::write(
        common.output.as_deref(),
        &report::eliminant(&answer, system.names(), common.format),
    )
}

fn reader(common: &Common) -> Reader {
    let mut reader = Reader::default();
    let mut set = |value: &Option<String>, setter: fn(Reader, String) -> Reader| {
        reader = value.iter().cloned().fold(std::mem::take(&mut reader), setter);
    };
    set(&common.eliminate, Reader::eliminate);
    set(&common.main, Reader::main);
    set(&common.unknowns, Reader::unknowns);
    set(&common.nonzero, Reader::nonzero);
    set(&common.modulus, Reader::modulus);
    set(&common.at, Reader::at);
    reader
}
